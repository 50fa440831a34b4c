"""The paper's five experiments."""

import streamlit as st

from hippoviz.lab.claims import paper_figures
from hippoviz.lab.paper import CONTESTANTS, FULL, QUICK
from hippoviz.ui.charts import curves_chart
from hippoviz.ui.jobs import Job
from hippoviz.ui.lab_files import paper_files
from hippoviz.ui.panels.lab.job import CHART, job_panel
from hippoviz.ui.panels.widgets import note
from hippoviz.ui.report import verdict_html

_SCALES = {"Quick: under a minute": QUICK, "Full: a few minutes": FULL}


def paper_panel(_: object) -> None:
    note(
        "Figures 4 to 8 of Chalmers and Luczak, run again, each beside the paper's claim. RRWS "
        "and the K-algorithm are our reconstructions, so their results may differ from the "
        "originals'."
    )
    scale = st.radio(
        "Size",
        _SCALES,
        horizontal=True,
        help="Quick has fewer and smaller graphs, and 5 runs for 10.",
    )
    job_panel("paper", "Run the experiments", lambda: Job(_SCALES[scale]), _show)


def _show(job: Job) -> None:
    complete = not job.busy and not job.runner.cancelled.is_set()
    for figure in paper_figures(list(job.runner.done), judged=complete):
        st.subheader(figure.title, anchor=False)
        left, right = st.columns([2, 1])
        left.plotly_chart(curves_chart(figure, list(CONTESTANTS)), config=CHART, key=figure.name)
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
