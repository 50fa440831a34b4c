"""Checks on a loaded run. The compiled kernels never check an index, so these must."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hippoviz.analysis.colours import N_STYLES
from hippoviz.graph.edit.splice import entry_keys
from hippoviz.graph.graph import Graph
from hippoviz.graph.recording import RecordedPaths
from hippoviz.learn.settings import resolve
from hippoviz.run.frame import Event
from hippoviz.run.history import Scores
from hippoviz.run.state import Moment, Snapshot


def require(holds: object, what: str) -> None:
    if not holds:
        raise ValueError(f"{what} do not fit the rest")


def within(values: NDArray[Any], low: int, stop: float) -> bool:
    return values.dtype.kind == "i" and bool(((values >= low) & (values < stop)).all())


def check_graph(graph: Graph) -> None:
    truth, positions, weights, size = graph.truth, graph.positions, graph.weights, len(graph.ids)
    columns = [graph.present, truth, graph.labels, positions, *graph.attributes.values()]
    require(all(len(c) == size for c in columns if c is not None), "the nodes' values")
    require(len(graph.index) == size and graph.present.dtype == np.bool_, "the nodes")
    require(graph.n_edges > 0 and graph.present[graph.indices].all(), "the edges")
    require((np.diff(entry_keys(graph.tails, graph.indices)) > 0).all(), "the edges")
    forward = weights if graph.forward is None else graph.forward
    require(
        (np.isfinite(weights) & (weights > 0) & (forward >= 0) & (forward <= weights)).all(),
        "the edges' weights",
    )
    require(truth is None or within(truth, -1, len(graph.truth_names)), "the classes")
    require(
        positions is None or (positions.shape[1:] == (2,) and np.isfinite(positions).all()),
        "the positions",
    )


def check_snapshot(snapshot: Snapshot) -> None:
    state, graph, settings = snapshot.learner, snapshot.graph, snapshot.settings
    options = asdict(settings) | {"n_clusters": settings.n_clusters or "auto"}
    del options["first_neurons"]
    require(resolve(options, None) and 0 < settings.first_neurons <= len(graph.ids), "the settings")
    require(settings.mode == "extended" or settings.learning_rate, "the settings")
    require(settings.walk_kind != "directed" or graph.forward is not None, "the settings")
    has_paths = isinstance(graph.recording, RecordedPaths)
    require(settings.walk_kind != "recorded" or has_paths, "the settings")

    counts, neurons, raw, size = (
        state["counts"],
        state["neurons"],
        state["raw"],
        len(state["scale"]),
    )
    require(all(array.ndim == 1 for array in state.values()), "the arrays")
    require(within(counts, 0, size + 1) and len(counts) <= len(graph.ids), "the weights")
    require(within(neurons, 0, size) and counts.sum() == len(neurons) == len(raw), "the weights")
    entries = np.repeat(np.arange(len(counts)), counts) * size + neurons
    require((np.diff(entries) > 0).all(), "the weights")
    for values in (raw, state["scale"]):
        require(
            values.dtype == np.float64 and ((values > 1e-300) & (values < 1e150)).all(),
            "the weights",
        )
    require(
        state["squares"].dtype == np.float64 and np.isfinite(state["squares"]).all(), "the weights"
    )
    by_neuron = [state[n] for n in ("squares", "wins", "anchors", "reviewed_wins") if n in state]
    require(size and all(len(array) == size for array in by_neuron), "the neurons")
    require(
        within(state["wins"], 0, 2**59) and within(state["anchors"], -1, len(graph.ids)),
        "the neurons",
    )
    require(within(state["place"], 0, 2**59) and state["place"][2] <= graph.n_nodes, "the walks")
    waiting = np.append(state["place"][3:], state.get("disturbed", state["place"][:0]))
    require(within(waiting, 0, len(graph.ids)), "the edits that await their walks")
    n_styled = len(snapshot.styles)
    require(within(snapshot.styles, -1, N_STYLES) and within(neurons, 0, n_styled), "the colours")
    if last := snapshot.last:
        require(within(last.walks.nodes, -1, len(graph.ids)), "the walks")
        require(
            within(last.winners, -1, n_styled) and len(last.winners) == len(last.walks), "the walks"
        )


def check_following(
    snapshot: Snapshot, moves: Sequence[NDArray[Any]], end: int, n_steps: int
) -> None:
    state, size = snapshot.learner, len(snapshot.graph.ids)
    steps, numbered, _ = state["followed"].tolist()
    require(steps == snapshot.moment.batch and len(moves) == end <= n_steps, "the steps")
    require(max(numbered, 1) == len(state["scale"]), "the neurons")
    require(all(within(m[0], 0, size) and within(m[1], -1, 2**31) for m in moves), "the moves")
    keys, sums, nodes = state["edge_keys"], state["edge_sums"], state["live_nodes"]
    require(within(keys >> 32, 0, size) and within(keys & 0xFFFFFFFF, 0, size), "the fading edges")
    require((keys >> 32 < keys & 0xFFFFFFFF).all() and len(keys) == len(sums), "the fading edges")
    require(((sums > 0) & (sums < np.inf)).all() and (np.diff(keys) > 0).all(), "the fading edges")
    live = np.flatnonzero(snapshot.graph.present & (steps > 0))
    require(np.array_equal(nodes, live) and len(state["live_clusters"]) == len(live), "the nodes")
    require(within(state["live_clusters"], 0, numbered), "the clusters")


def check_timeline(
    now: Moment, events: Sequence[Event], scores: Sequence[Scores], end: int
) -> None:
    require(within(np.array([*now, end]), 0, 2**40) and now.events <= len(events), "the batches")
    batches = [event.batch for event in events]
    batches.insert(now.events, now.batch)
    require([0, *batches, end] == sorted([0, *batches, end]), "the events")
    moments = [point.moment for point in scores]
    require(moments and moments == sorted(moments), "the scores")
    require(
        all(point.nodes > 0 and np.isfinite(point.modularity) for point in scores), "the scores"
    )
