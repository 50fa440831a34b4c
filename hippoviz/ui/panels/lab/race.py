"""All methods on the open graph."""

from typing import cast

import numpy as np
import streamlit as st

from hippoviz.graph.graph import Graph
from hippoviz.lab.methods.catalogue import METHODS
from hippoviz.lab.race import Race
from hippoviz.lab.trials import TrialResult
from hippoviz.learn.fitting import seed_of
from hippoviz.run.frame import Frame
from hippoviz.ui.lab.jobs import Job
from hippoviz.ui.lab.thumbnails import clusters_of, matching_styles, thumbnail
from hippoviz.ui.panels.lab.job import (
    METHOD_NAMES,
    check_load,
    explorer_clusters,
    job_panel,
    new_job,
)
from hippoviz.ui.panels.widgets import note, table
from hippoviz.ui.state.explorer import Explorer

_ACROSS = 4
_ANY_K = 8


def race_panel(explorer: Explorer) -> None:
    frame = explorer.frame
    graph, (k, origin) = frame.graph, _k_to_give(frame)
    missing = [method.label for method in METHODS.values() if not method.available()]
    note(
        f"Every method on the explorer's graph ({graph.name}, {graph.n_nodes:,} nodes). Paper mode "
        f"and the K-algorithm must be told how many clusters to find: they get k = {k:,}, {origin}."
        + (f" Install the peers extra to add {' and '.join(missing)}." if missing else "")
    )

    def start() -> Job:
        race = Race(graph, k, seed_of(explorer.options))
        check_load(race.size, graph.n_nodes)
        return new_job(race, clusters_of(frame))

    job_panel("race", "Race them", start, _show)


def _k_to_give(frame: Frame) -> tuple[int, str]:
    """The k for the methods that need one, and a phrase that says where it comes from."""
    graph, k = frame.graph, len(frame.neurons)
    true = 0 if graph.truth is None else len(set(graph.truth[graph.present].tolist()) - {-1})
    if not k and true:
        return true, "the number in the ground truth"
    if not k:
        return _ANY_K, "a guess, since the explorer has no neurons yet"
    origin = "the explorer's current k"
    if true == k:
        return k, "as in the explorer and the ground truth"
    return k, f"which is only {origin}. The ground truth has {true:,}" if true else origin


def _show(job: Job) -> None:
    race = cast(Race, job.runner.study)
    graph, entries = race.graph, race.entries(job.runner.done)
    _scores(graph, entries)
    pictures = [(line, np.array(result["labels"])) for line, result in entries]
    if graph.truth is not None:
        pictures.insert(0, ("Ground truth", graph.truth))
    # The first picture takes the explorer's colours, and the others take the first picture's.
    like = matching_styles(graph, pictures[0][1], explorer_clusters(job))
    for first in range(0, len(pictures), _ACROSS):
        for column, (line, labels) in zip(st.columns(_ACROSS), pictures[first:], strict=False):
            column.image(
                thumbnail(graph, matching_styles(graph, labels, like), 360), line, width="stretch"
            )


def _scores(graph: Graph, entries: list[tuple[str, TrialResult]]) -> None:
    known = entries[0][1]["nmi"] is not None
    columns = ("NMI", "AMI", "Modularity") if known else ("Modularity",)
    rows = []
    for line, result in entries:
        scores = [f"{result[name.lower()]:z.3f}" for name in columns]
        milliseconds = f"{1000 * result['seconds']:,.1f}"
        rows.append((line, *scores, f"{result['clusters']:,}", milliseconds, result["library"]))
    left, right = st.columns([3, 2])
    with left:
        table(("Method", *columns, "Clusters", "Milliseconds", "Library"), rows, most_characters=60)
    with right:
        note(f"On {graph.name}, with the best {columns[0] if known else 'modularity'} first.")
        if known:
            note(
                "NMI (normalised mutual information) is agreement with the ground truth, up to 1. "
                "AMI (adjusted mutual information) is the same, less what chance would score."
            )
        note("Modularity is how much more of the edges lie inside clusters than by chance.")
        note(f"{METHOD_NAMES} Those two try a few settings, and enter their best modularity.")
        if any("networkx" in result["library"] for _, result in entries):
            note(
                "networkx is plain Python and the other methods are compiled, so its times say "
                "little about the algorithms. Install the peers extra to run them on NetworKit."
            )
