"""A frame as a Plotly figure, for a notebook."""

from html import escape

import numpy as np
import plotly.graph_objects as go

from hippoviz.io.export.pictures.key import largest_clusters
from hippoviz.io.export.pictures.palette import INK, hexadecimal
from hippoviz.io.export.pictures.picture import NAME_SIZE, Picture, picture
from hippoviz.io.export.pictures.sheet import sheet_for
from hippoviz.run.frame import Frame
from hippoviz.ui.offline import tooltip

_MOST_EDGES, _MOST_IN_KEY, _HEIGHT = 20_000, 20, 640
_WEBGL_FROM = 5_000  # nodes
_SYMBOLS = {"dot": "circle", "triangle": "triangle-up", "triangleDown": "triangle-down"}
_SYMBOLS["ring"] = "circle-open"


def figure(frame: Frame) -> go.Figure:
    shown = picture(frame, sheet_for(frame.graph, _HEIGHT), _MOST_EDGES)
    clusters, more = largest_clusters(frame, _MOST_IN_KEY)
    groups: dict[int | None, list[int]] = {cluster: [] for cluster in clusters}
    for node in np.flatnonzero(frame.graph.present).tolist():
        cluster = int(frame.read_out.labels[node])
        groups.setdefault(cluster if cluster in clusters or cluster < 0 else None, []).append(node)
    names: dict[int | None, str] = {-1: "Unassigned", None: more or "No edges"}
    names.update(clusters.items())
    nodes = (_nodes(frame, shown, members, names[key]) for key, members in groups.items())
    hidden = {"visible": False}
    return go.Figure(
        [*_lines(shown), *nodes],
        {
            "title": {"text": f"{escape(shown.title)}<br><sup>{escape(shown.figures)}</sup>"},
            "template": "plotly_white",
            "height": _HEIGHT,
            "margin": {"l": 10, "r": 10, "b": 10, "t": 70},
            "legend": {"itemsizing": "constant"},
            "xaxis": hidden,
            "yaxis": hidden | {"scaleanchor": "x", "autorange": "reversed"},
            "annotations": [
                {
                    "x": x,
                    "y": y - 4,
                    "text": escape(text),
                    "showarrow": False,
                    "bgcolor": "rgba(255, 255, 255, 0.7)",
                    "font_size": NAME_SIZE,
                }
                for x, y, text, *_ in shown.names.values()
            ],
        },
    )


def _lines(shown: Picture) -> list[go.Scatter]:
    """The edges, and an arena's walls."""
    groups = [(shown.sheet.points[ends], opacity, width) for ends, opacity, width in shown.edges]
    if shown.floor:
        corners = np.array([box[:4] for box in shown.floor.walls]).reshape(-1, 2, 2)
        thin = (np.ptp(corners, axis=1) == np.ptp(corners, axis=1).min(axis=1)[:, None])[:, None]
        groups.append((np.where(thin, corners.mean(axis=1)[:, None], corners), 1, 3))
    traces = []
    for ends, opacity, width in groups:
        x, y = np.pad(ends, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2).T
        line = {"color": f"rgba{(*INK, round(opacity, 3))}", "width": width}
        traces.append(
            go.Scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip", showlegend=False)
        )
    return traces


def _nodes(frame: Frame, shown: Picture, nodes: list[int], name: str) -> go.Scatter | go.Scattergl:
    marks = [shown.marks[node] for node in nodes]
    trace = go.Scattergl if frame.graph.n_nodes > _WEBGL_FROM else go.Scatter
    return trace(
        x=[mark.x for mark in marks],
        y=[mark.y for mark in marks],
        mode="markers",
        name=escape(name),
        showlegend=True,
        marker={
            "size": [max(2 * mark.radius, 3) for mark in marks],
            "color": [hexadecimal(mark.colour) for mark in marks],
            "symbol": [_SYMBOLS.get(mark.shape, mark.shape) for mark in marks],
            "opacity": 1,
            "line_width": 0,
        },
        hovertext=[escape(tooltip(frame, node)).replace("\n", "<br>") for node in nodes],
        hoverinfo="text",
    )
