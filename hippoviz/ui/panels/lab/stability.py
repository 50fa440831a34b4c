"""Which nodes change cluster from seed to seed."""

from typing import cast

import numpy as np
import streamlit as st

from hippoviz.io.csv_output import for_spreadsheets
from hippoviz.lab.stability import Stability
from hippoviz.ui.dots import dots, wander_colours
from hippoviz.ui.explorer import Explorer
from hippoviz.ui.jobs import Job
from hippoviz.ui.lab_files import stability_csv
from hippoviz.ui.panels.lab.job import check_load, job_panel
from hippoviz.ui.panels.widgets import note, table

_LISTED = 12


def stability_panel(explorer: Explorer) -> None:
    graph = explorer.frame.graph
    note(
        f"The explorer's graph ({graph.name}, {graph.n_nodes:,} nodes) and settings, with other "
        "seeds. Which nodes can be relied on?"
    )
    seeds = st.number_input("Seeds", 2, 100, 20, width=160, help="How many runs to compare.")

    def start() -> Job:
        check_load(seeds, graph.n_nodes)
        return Job(Stability(graph, explorer.options, seeds))

    job_panel("stability", "Compare seeds", start, _show)


def _show(job: Job) -> None:
    study, done = cast(Stability, job.runner.study), list(job.runner.done)
    graph, (labels, shares) = study.graph, study.wandering(done)
    left, right = st.columns([3, 2])
    caption = (
        "The most typical run. The stronger a node's colour, the more of the other runs put it "
        "elsewhere."
    )
    left.image(dots(graph, wander_colours(graph, labels, shares), 680), caption)
    with right:
        st.write(
            f"In {len(done)} runs, **{np.count_nonzero(shares):,} of {graph.n_nodes:,} nodes** "
            "changed cluster at least once."
        )
        worst = [
            node for node in np.argsort(-shares, kind="stable")[:_LISTED].tolist() if shares[node]
        ]
        if worst:
            table(
                ("Node", "Edges", "Runs that differ"),
                [(graph.label(n), str(graph.degrees[n]), f"{shares[n]:.0%}") for n in worst],
            )
        st.download_button(
            "Download CSV",
            lambda: for_spreadsheets(stability_csv(study, done)),
            "stability.csv",
            "text/csv",
            on_click="ignore",
        )
