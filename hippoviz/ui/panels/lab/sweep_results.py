"""A sweep's results, from which any run can be opened in the explorer."""

from typing import Any, cast

import streamlit as st

from hippoviz.analysis.colours import COLOURS
from hippoviz.lab.runner import Done
from hippoviz.lab.sweep import AXES, SCORES, Sweep
from hippoviz.lab.trials import Recipe, Trial
from hippoviz.ui.lab.charts import curves_chart, heatmap_chart
from hippoviz.ui.lab.files import sweep_files
from hippoviz.ui.lab.jobs import Job
from hippoviz.ui.page_links import pages
from hippoviz.ui.panels.current_tab import current_tab
from hippoviz.ui.panels.lab.job import CHART, controls_row
from hippoviz.ui.panels.widgets import attempt, error_slot, note
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated, GraphSource


def sweep_results(job: Job) -> None:
    sweep = cast(Sweep, job.runner.study)
    done = sorted(job.runner.done, key=lambda pair: list(pair[0].tags.values()))
    score, as_map = _how_to_draw(sweep, done)
    clicked = _chart(sweep, done, score, as_map, key=f"sweep.{len(done)}.{job.opened}")
    with controls_row():
        chosen = st.selectbox(
            "Or choose a run",
            range(len(done)),
            format_func=lambda i: _describe(done[i][0], done[i][1][score]),
            width=420,
            help="The same runs, as a list.",
        )
        wanted = chosen if st.button("Open it") else clicked
        st.download_button(
            "Download CSV",
            lambda: sweep_files(job.runner, sweep, score)["sweep.csv"],
            "sweep.csv",
            "text/csv",
            on_click="ignore",
        )
    if wanted is not None:
        job.opened += 1
        trial, result = done[wanted]
        _open(cast(GraphSource, job.context), trial, result["batches"])
    error_slot("open")


def _how_to_draw(sweep: Sweep, done: Done) -> tuple[str, bool]:
    """Ask which score to draw, and whether to draw it as a heatmap."""
    scores = [name for name in SCORES if done[0][1][name] is not None]
    with st.container(horizontal=True, gap="large"):
        score = scores[0]
        if len(scores) > 1:
            score = st.radio(
                "Score",
                scores,
                format_func=SCORES.__getitem__,
                horizontal=True,
                help="NMI is agreement with the ground truth; modularity needs only the edges.",
            )
        if len(sweep.axes) < 2:
            return score, False
        kinds = "A heatmap", "Curves"
        kind = st.radio("Show as", kinds, horizontal=True, help="How to draw the two parameters.")
    return score, kind == kinds[0]


def _chart(sweep: Sweep, done: Done, score: str, as_map: bool, key: str) -> int | None:
    """Draw the chart, and return the index in `done` of the run that was clicked."""
    figure = sweep.figure(done, score)
    if as_map:
        chart = heatmap_chart(figure, AXES[list(sweep.axes)[1]].label)
    else:
        chart = curves_chart(figure).update_traces(hoverinfo="skip")
    _add_runs(chart, sweep, done, score, as_map)
    state = st.plotly_chart(
        chart, config=CHART, on_select="rerun", selection_mode="points", key=key
    )
    what = "cell to open its first" if as_map else "dot to open that very"
    best = sweep.k_by_modularity(done)
    note(
        f"{figure.method} Click a {what} run in the explorer."
        + (f" Modularity is highest at k = {best}." if best else "")
    )
    points = state["selection"]["points"]
    return next((int(point["customdata"][0]) for point in points if "customdata" in point), None)


def _add_runs(chart: Any, sweep: Sweep, done: Done, score: str, as_map: bool) -> None:
    """A dot for each run; over a heatmap, an unseen one for the first run of each cell."""
    across, *second = sweep.axes
    places = {axis: sorted({trial.tags[axis] for trial, _ in done}) for axis in sweep.axes}
    runs = {
        tuple(t.tags[axis] for axis in sweep.axes) if as_map else i: (i, t, r)
        for i, (t, r) in reversed(list(enumerate(done)))
    }.values()
    rows = [places[second[0]].index(t.tags[second[0]]) if second else 0 for _, t, _ in runs]
    chart.add_scatter(
        x=[places[across].index(t.tags[across]) if as_map else t.tags[across] for _, t, _ in runs],
        y=rows if as_map else [r[score] for _, _, r in runs],
        customdata=[[i] for i, _, _ in runs],
        text=[_describe(t, r[score]) for _, t, r in runs],
        hoverinfo="text",
        mode="markers",
        showlegend=False,
        marker={
            "size": 40 if as_map else 8,
            "opacity": 0 if as_map else 0.45,
            "color": [COLOURS[row % len(COLOURS)] for row in rows],
        },
    )
    chart.update_layout(dragmode=False, showlegend=bool(second) and not as_map)


def _describe(trial: Trial, score: float) -> str:
    settings = ", ".join(f"{name.replace('_', ' ')} {value}" for name, value in trial.tags.items())
    return f"{settings}: {score:.3f}"


def _open(source: GraphSource, trial: Trial, batches: int) -> None:
    if isinstance(trial.graph, Recipe):
        source = Generated(trial.graph.name, dict(trial.graph.values))
    with attempt("open"):
        explorer = Explorer.from_trial(source, trial.options, batches)
        current_tab().open(explorer)
        st.switch_page(pages()["explore"])
