"""The lab's figures as Plotly charts, for its page and for the offline report."""

import html
from collections.abc import Sequence
from typing import Any

from plotly import graph_objects as go

from hippoviz.analysis.colours import COLOURS
from hippoviz.lab.figures import Figure

_DASHES = "solid", "dash", "dot", "dashdot"
_SYMBOLS = "circle", "square", "triangle-up", "diamond", "cross", "x"
_MOST_MARKERS, _MOST_TICKS = 30, 12
_ROUND = [digit * 10.0**power for power in range(-6, 10) for digit in (1, 2, 5)]


def curves_chart(figure: Figure, hues: Sequence[str] = ()) -> Any:
    """Curves whose names begin with the same one of `hues` share a colour, and differ by dash."""
    chart = _chart(figure.x_label, figure.y_label)
    seen: list[int] = []
    for place, curve in enumerate(figure.curves):
        matches = [i for i, start in enumerate(hues) if curve.name.startswith(start)]
        hue = max(matches, default=place)
        colour, points = COLOURS[hue % len(COLOURS)], curve.points
        x, means = [point.x for point in points], [point.mean for point in points]
        lows, highs = zip(*map(figure.interval, points), strict=True)
        if figure.log_y:  # a log axis cannot show 0
            lows = tuple(max(low, mean / 10) for low, mean in zip(lows, means, strict=True))
        chart.add_scatter(
            x=x + x[::-1],
            y=highs + lows[::-1],
            fill="toself",
            fillcolor=colour,
            opacity=0.16,
            mode="none",
            hoverinfo="skip",
            showlegend=False,
            legendgroup=curve.name,
        )
        chart.add_scatter(
            x=x,
            y=means,
            name=curve.name,
            legendgroup=curve.name,
            mode="lines+markers" if len(x) <= _MOST_MARKERS else "lines",
            line={"color": colour, "dash": _DASHES[seen.count(hue) % len(_DASHES)], "width": 2},
            marker={"symbol": _SYMBOLS[hue % len(_SYMBOLS)], "size": 7},
        )
        seen.append(hue)
    ticks = sorted({point.x for curve in figure.curves for point in curve.points})
    if figure.log_x:
        chart.update_xaxes(type="log", **_ticks(_ROUND))
    if len(ticks) <= _MOST_TICKS:
        chart.update_xaxes(**_ticks(ticks))
    if figure.log_y:
        title = f"{html.escape(figure.y_label)} (log scale)"
        chart.update_yaxes(type="log", title=title, **_ticks(_ROUND))
    return chart


def heatmap_chart(figure: Figure, y_label: str) -> Any:
    """Each curve as a row. Cells are at whole numbers, whatever the spacing of the values."""
    xs = sorted({point.x for curve in figure.curves for point in curve.points})
    cells = [
        [point.mean if (point := curve.at(x)) else None for x in xs] for curve in figure.curves
    ]
    chart = _chart(figure.x_label, y_label)
    chart.add_heatmap(
        z=cells,
        colorscale="Viridis",
        colorbar={"title": figure.y_label},
        texttemplate="%{z:.2f}",
        hoverinfo="skip",
    )
    names = [curve.name.removeprefix(f"{y_label} ") for curve in figure.curves]
    return chart.update_xaxes(_cell_axis([f"{x:g}" for x in xs])).update_yaxes(_cell_axis(names))


def _cell_axis(names: list[str]) -> dict[str, object]:
    places = list(range(len(names)))
    return {"tickvals": places, "ticktext": names, "showgrid": False, "zeroline": False}


def _ticks(values: Sequence[float]) -> dict[str, object]:
    """Ticks with their numbers in full. On a log axis Plotly labels both 2,000 and 20,000 as 2."""
    return {"tickvals": values, "ticktext": [f"{x:,.6f}".rstrip("0").rstrip(".") for x in values]}


def _chart(x_label: str, y_label: str) -> Any:
    layout = {
        "xaxis": {"title": {"text": html.escape(x_label)}},
        "yaxis": {"title": {"text": html.escape(y_label)}},
        "legend": {"orientation": "h", "yanchor": "bottom", "y": 1.02},
        "margin": {"l": 60, "r": 10, "t": 30, "b": 45},
        "height": 400,
        "hovermode": "closest",
    }
    return go.Figure(layout=layout)
