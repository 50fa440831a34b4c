"""Keeping a fitted model's clusters up to date as its graph changes."""

from functools import partial
from typing import Any

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn import fitting
from hippoviz.learn.algorithm import Learner
from hippoviz.learn.draws import UPDATES, stream
from hippoviz.learn.extended.evidence import Noise, Scoring, edges_of, fitted, sums_of
from hippoviz.learn.extended.learner import ExtendedLearner
from hippoviz.learn.extended.plan import largest_overlaps
from hippoviz.learn.extended.region import MUCH, Disturbance, review_around
from hippoviz.learn.extended.rewrite import TYPICAL_COUNT, weights_state
from hippoviz.learn.extended.vote import support
from hippoviz.learn.settings import Options, resolve
from hippoviz.learn.update.change import Change
from hippoviz.learn.update.live_graph import LiveGraph, Touched
from hippoviz.learn.update.replay import own_weights, replay
from hippoviz.learn.walks.sampling import WalkCursor
from hippoviz.learn.weights.table import WeightTable, strongest

# Once this share of the edges has changed, the whole graph is walked and reviewed again.
_STALE = 0.5


class Updater:
    """Extended mode's clusters, on a graph that changes in place.

    Of each node's weights it keeps only the one to the node's own neuron, which is most of them.
    """

    def __init__(self, graph: Graph, options: Options, state: dict[str, Any]) -> None:
        """`state` is what `state` gave, or else has "labels", "counts" and "noise" from a fit."""
        self.options, self.seed = options, fitting.seed_of(options)
        self._begin(graph, state)

    @classmethod
    def after(cls, learner: ExtendedLearner, result: fitting.Result, options: Options) -> "Updater":
        return cls(learner.graph, options, _state_of(learner, result, result.read_out.labels))

    def _begin(self, graph: Graph, state: dict[str, Any]) -> None:
        self.settings, self.graph = (
            resolve(self.options, graph),
            LiveGraph(graph, state.get("units")),
        )
        self.labels: Ints = state["labels"].astype(np.int32)  # these two follow the live graph
        self.counts: Floats = state["counts"].copy()
        noise = state["noise"] and Noise(*state["noise"])
        self.scoring = Scoring(self.settings.resolution, noise, state.get("subgroups", False))
        self.updates, self.changed_entries = state.get("progress", (0, 0))
        if "sums" in state:
            self.sums, self.wear = state["sums"].copy(), state["wear"].copy()
        else:
            self.sums = sums_of(state["edges"], self.labels, int(self.labels.max()) + 1)
            # The volume of each cluster that has changed since it was last reviewed whole.
            self.wear = np.zeros(len(self.sums))

    def state(self) -> dict[str, Any]:
        """An identical updater can be made from this, `graph.frozen()` and the options."""
        nodes = self.graph.nodes()
        return {
            "labels": self.labels[nodes],
            "counts": self.counts[nodes],
            "units": self.graph.adjacency.units[nodes],
            "noise": self.scoring.noise and tuple(self.scoring.noise),
            "subgroups": self.scoring.subgroups,
            "progress": (self.updates, self.changed_entries),
            "sums": self.sums,
            "wear": self.wear,
        }

    def update(self, change: Change) -> None:
        """A change that cannot be made raises an error, and leaves everything as it was."""
        touched = self.graph.apply(change)
        more = (0, len(self.graph.present) - len(self.labels))
        if more[1]:
            self.labels, self.counts = (
                np.pad(self.labels, more, constant_values=-1),
                np.pad(self.counts, more),
            )
        self.updates += 1
        self.changed_entries += len(touched.edges) + len(change.removed_nodes)
        local = self.settings.uses("replay") and not self.settings.n_clusters
        if local and self.changed_entries <= _STALE * self.graph.n_entries:
            self._review_around(touched)
        elif len(touched.nodes):
            self._learn_everywhere()

    def current_labels(self) -> Ints:
        return self.labels[self.graph.nodes()]

    def learner(self, graph: Graph) -> ExtendedLearner:
        """A learner on `graph.frozen()` with these clusters as its neurons."""
        labels, counts = self.current_labels(), self.counts[self.graph.nodes()]
        labels[graph.degrees == 0] = -1
        table = own_weights(labels, counts, max(int(labels.max()) + 1, 1))
        learner = fitting.resumed(graph, resolve(self.options, graph), self.seed, table)
        assert isinstance(learner, ExtendedLearner)
        learner.faint = self.scoring.noise is not None
        learner.subgroups = self.scoring.subgroups
        return learner

    def result(self) -> fitting.Result:
        """This costs the whole graph. A number that no cluster has now is an empty row of W."""
        graph, labels = self.graph.frozen(), self.current_labels()
        counts = own_weights(labels, self.counts[self.graph.nodes()], int(labels.max()) + 1)
        scale = weights_state(counts)["scale"][counts.neurons]
        weights = WeightTable(
            counts.indptr, counts.neurons, counts.values * scale, counts.n_neurons
        )
        memberships = support(edges_of(graph), counts.shares(), labels).shares()
        return fitting.Result(weights, memberships, strongest(memberships, graph.present))

    def _review_around(self, touched: Touched) -> None:
        nodes, shares, growth, edges = touched
        labels, sums, volumes = self.labels, self.sums, self.graph.adjacency.volumes
        assigned = labels[nodes] >= 0
        own = labels[nodes[assigned]]
        np.add.at(sums[:, 1], own, growth[assigned])
        np.add.at(self.wear, own, (shares * volumes[nodes])[assigned])
        ends, left = labels[edges], volumes[nodes] <= 0
        weakened = np.setdiff1d(
            np.append(ends[ends[:, 0] == ends[:, 1], 0], labels[nodes[left]]), -1
        )
        doubted = np.unique(own[self.wear[own] > MUCH * sums[own, 1]])
        self.wear[doubted], labels[nodes[left]] = 0, -1

        nodes, shares, key = nodes[~left], shares[~left], stream(self.seed, UPDATES, self.updates)
        tally = fitted(sums, float(volumes.sum()), self.scoring)
        walk = partial(
            replay, nodes=nodes, shares=shares, counts=self.counts, settings=self.settings, key=key
        )
        self.sums = review_around(
            self.graph.adjacency,
            labels,
            tally,
            Disturbance(nodes, weakened, doubted),
            self.settings,
            key,
            walk,
        )
        self.wear = np.pad(self.wear, (0, len(self.sums) - len(self.wear)))

    def _learn_everywhere(self) -> None:
        graph, before = self.graph.frozen(), self.current_labels()
        learner = self.learner(graph)
        learner.reviews = self.updates * 1000  # so that these reviews draw numbers of their own
        fitting.train(learner)
        learner = learner.finished()
        result = fitting.result(learner)
        state = _state_of(learner, result, _numbered_like(before, result.read_out.labels))
        self._begin(graph, state | {"progress": (self.updates, 0)})


def _state_of(learner: ExtendedLearner, result: fitting.Result, labels: Ints) -> dict[str, Any]:
    weights = result.weights
    # Rows have length 1, so this scales each as if its weights had been counted.
    counted = weights.values * np.bincount(weights.neurons, weights.values)[weights.neurons]
    counts = TYPICAL_COUNT * np.bincount(weights.nodes, counted, len(labels)).clip(0.1)
    return {
        "labels": labels,
        "counts": counts,
        "noise": learner.scoring.noise,
        "subgroups": learner.scoring.subgroups,
        "edges": learner.edges,
    }


def _numbered_like(before: Ints, labels: Ints) -> Ints:
    """Each old number goes to the cluster that has most of its nodes. The others take free ones."""
    old, new = largest_overlaps(before, labels)
    numbers = np.full(int(labels.max()) + 2, -1)
    numbers[new] = old  # the last written, which is the largest overlap, stays
    born = np.flatnonzero(numbers[:-1] < 0)
    numbers[born] = np.setdiff1d(np.arange(len(numbers)), numbers)[: len(born)]
    return numbers[labels]


def learned_on(learner: Learner, graph: LiveGraph, change: Change) -> Learner:
    """Paper mode's update: the same neurons take Algorithm 1's steps over the changed graph."""
    graph.apply(change)
    rows: Any = learner.table().by_node()
    rows.resize((len(graph.ids), rows.shape[1]))
    rows = rows[graph.nodes()]
    table = WeightTable(
        rows.indptr.astype(np.int64), rows.indices.astype(np.int32), rows.data, rows.shape[1]
    )
    twin = fitting.resumed(graph.frozen(), learner.settings, learner.seed, table)
    twin.walker.cursor = WalkCursor(learner.walker.cursor.drawn, learner.walker.cursor.epoch + 1)
    fitting.train(twin)
    return twin
