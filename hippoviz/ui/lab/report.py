"""The lab's report: one HTML file that works offline."""

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from typing import Any

from plotly.offline import get_plotlyjs

from hippoviz.lab.figures import ClaimVerdict, Figure
from hippoviz.ui.views.tree import table, to_html

ReportTable = tuple[str, Sequence[str], Sequence[Sequence[object]]]  # a title, a header and rows
_STYLE = Path(__file__).with_name("report.css")


def verdict_html(verdict: ClaimVerdict) -> str:
    kind = ("held" if verdict.held else "failed") if verdict.clear else "unclear"
    return (
        f'<div class="hv-verdict hv-{kind}"><b>{verdict.outcome}</b>'
        f"<p><span>The paper:</span> {escape(verdict.claim)}</p>"
        f"<p><span>Measured:</span> {escape(verdict.measured)}</p></div>"
    )


def sample_caveat(figures: Iterable[Figure]) -> str:
    """A warning if any verdict comes from the quick version, and otherwise the empty string."""
    small = any(verdict.small_sample for figure in figures for verdict in figure.verdicts)
    return small * "These verdicts rest on a few runs on the smaller graphs. A full run may differ."


def report(title: str, charts: Sequence[tuple[Figure, Any]], tables: Sequence[ReportTable]) -> str:
    parts = [f"<h1>{escape(title)}</h1>", f"<p>{sample_caveat(f for f, _ in charts)}</p>"]
    for figure, chart in charts:
        drawn = chart.update_layout(template="plotly_white").to_html(
            full_html=False, include_plotlyjs=False, config={"displayModeBar": False}
        )
        words = "".join(map(verdict_html, figure.verdicts)) + f"<p>{escape(figure.method)}</p>"
        parts.append(f"<h2>{escape(figure.title)}</h2><section>{drawn}<div>{words}</div></section>")
    for heading, header, rows in tables:
        if rows:
            cells = (map(str, row) for row in rows)
            parts.append(f"<h2>{escape(heading)}</h2>{to_html(table(header, cells))}")
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>'
        f'<link rel="icon" href="data:,"><style>{_STYLE.read_text(encoding="utf-8")}</style>'
        f'<script>{get_plotlyjs()}</script><body class="hv-report">{"".join(parts)}</html>'
    )
