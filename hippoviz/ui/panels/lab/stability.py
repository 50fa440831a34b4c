"""Which nodes change cluster from seed to seed."""

from typing import cast

import numpy as np
import streamlit as st

from hippoviz.io.csv_output import encode_for_excel
from hippoviz.lab.stability import Stability
from hippoviz.ui.lab.files import stability_csv
from hippoviz.ui.lab.jobs import Job
from hippoviz.ui.lab.thumbnails import OFTEN, clusters_of, matching_styles, thumbnail
from hippoviz.ui.panels.lab.job import (
    check_load,
    controls_row,
    explorer_clusters,
    job_panel,
    new_job,
)
from hippoviz.ui.panels.widgets import note, table
from hippoviz.ui.state.explorer import Explorer

_LISTED = 8


def stability_panel(explorer: Explorer) -> None:
    graph = explorer.frame.graph
    note(
        f"The explorer's graph ({graph.name}, {graph.n_nodes:,} nodes) and settings, with other "
        "seeds. Which nodes can be relied on?"
    )
    row = controls_row()
    seeds = row.number_input(
        "Seeds",
        2,
        100,
        20,
        width=160,
        key="stability.seeds",
        persist_state="session",
        help="How many runs to compare.",
    )

    def start() -> Job:
        check_load(seeds, graph.n_nodes)
        return new_job(Stability(graph, explorer.options, seeds), clusters_of(explorer.frame))

    job_panel("stability", "Compare seeds", start, _show, row)


def _show(job: Job) -> None:
    study, done = cast(Stability, job.runner.study), list(job.runner.done)
    graph, (labels, shares) = study.graph, study.disagreement(done)
    left, right = st.columns([3, 2])
    clusters = matching_styles(graph, labels, explorer_clusters(job))
    left.image(thumbnail(graph, clusters, 600, shares))
    with right:
        st.write(study.finding(done))
        note(
            "The picture is the most typical run. Steady nodes are in full colour, and those that "
            f"wander are paler. A ring marks one that {OFTEN:.0%} or more of the other runs put "
            "elsewhere."
        )
        worst = [n for n in np.argsort(-shares, kind="stable")[:_LISTED].tolist() if shares[n]]
        if worst:
            rows = [(graph.label(n), str(graph.degrees[n]), f"{shares[n]:.0%}") for n in worst]
            table(("Node", "Edges", "Runs that put it elsewhere"), rows)
        st.download_button(
            "Download CSV",
            lambda: encode_for_excel(stability_csv(study, done)),
            "stability.csv",
            "text/csv",
            on_click="ignore",
        )
