"""All methods on the open graph."""

from typing import cast

import numpy as np
import streamlit as st

from hippoviz.lab.methods.catalogue import METHODS
from hippoviz.lab.race import Race
from hippoviz.learn.fitting import seed_of
from hippoviz.ui.dots import cluster_colours, dots
from hippoviz.ui.explorer import Explorer
from hippoviz.ui.jobs import Job
from hippoviz.ui.panels.lab.job import check_load, job_panel
from hippoviz.ui.panels.widgets import note, table

_ACROSS = 4


def race_panel(explorer: Explorer) -> None:
    frame = explorer.frame
    graph, k = frame.graph, len(frame.neurons) or len(frame.graph.truth_names) or 8
    missing = [method.label for method in METHODS.values() if not method.available()]
    note(
        f"Every method on the graph that is open in the explorer: {graph.name}, {graph.n_nodes:,} "
        f"nodes. Those that need k are given its {k:,}. RRWS and the K-algorithm are our "
        "reconstructions; each tries a few settings and enters its best modularity."
        + (f" Install the peers extra to add {' and '.join(missing)}." if missing else "")
    )

    def start() -> Job:
        race = Race(graph, k, seed_of(explorer.options))
        check_load(race.size, graph.n_nodes)
        return Job(race)

    job_panel("race", "Race them", start, _show)


def _show(job: Job) -> None:
    race = cast(Race, job.runner.study)
    graph, entries = race.graph, race.entries(job.runner.done)
    columns = {"NMI": "nmi", "AMI": "ami"} if entries[0][1]["nmi"] is not None else {}
    columns["Modularity"] = "modularity"
    rows = [
        (
            line,
            *(f"{r[key]:.3f}" for key in columns.values()),
            f"{r['clusters']:,}",
            f"{1000 * r['seconds']:,.1f}",
        )
        for line, r in entries
    ]
    table(("Method", *columns, "Clusters", "Milliseconds"), rows, most_characters=60)
    partitions = [(line, np.array(result["labels"])) for line, result in entries]
    if graph.truth is not None:
        partitions.insert(0, ("Ground truth", graph.truth))
    for first in range(0, len(partitions), _ACROSS):
        for column, (line, labels) in zip(st.columns(_ACROSS), partitions[first:], strict=False):
            column.image(
                dots(graph, cluster_colours(graph, labels, partitions[0][1]), 360),
                line,
                width="stretch",
            )
