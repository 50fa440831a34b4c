"""The paper's five experiments."""

import streamlit as st

from hippoviz.lab.paper.claims import paper_figures
from hippoviz.lab.paper.experiments import FULL, LINES, QUICK
from hippoviz.ui.lab.charts import curves_chart
from hippoviz.ui.lab.files import paper_files
from hippoviz.ui.lab.jobs import Job
from hippoviz.ui.lab.report import sample_caveat, verdict_html
from hippoviz.ui.panels.lab.job import CHART, METHOD_NAMES, controls_row, job_panel, new_job
from hippoviz.ui.panels.widgets import note

_SCALES = {"Quick: under a minute": QUICK, "Full: a few minutes": FULL}


def paper_panel(_: object) -> None:
    note(
        "Figures 4 to 8 of Chalmers and Luczak, run again, each beside the paper's claim. "
        + METHOD_NAMES
    )
    row = controls_row()
    scale = row.radio(
        "Size",
        _SCALES,
        horizontal=True,
        key="paper.size",
        persist_state="session",
        help=f"Quick is a small sample of Full: the smaller graphs, and {QUICK.runs} runs of each "
        f"setting instead of {FULL.runs}.",
    )
    job_panel("paper", "Run the experiments", lambda: new_job(_SCALES[scale]), _show, row)


def _show(job: Job) -> None:
    complete = not job.busy and not job.runner.cancelled.is_set()
    figures = paper_figures(list(job.runner.done), judged=complete)
    if caveat := sample_caveat(figures):
        note(caveat)
    for figure in figures:
        st.subheader(figure.title, anchor=False)
        left, right = st.columns([2, 1])
        left.plotly_chart(curves_chart(figure, list(LINES)), config=CHART, key=figure.name)
        with right:
            st.html("<div>" + "".join(map(verdict_html, figure.verdicts)) + "</div>")
            note(figure.method)
    if complete:
        st.download_button(
            "Download the report",
            lambda: paper_files(job.runner)["report.html"],
            "report.html",
            "text/html",
            on_click="ignore",
        )
