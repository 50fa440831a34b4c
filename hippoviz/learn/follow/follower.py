"""One step through time. It costs the live graph, however long the stream has been."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn import fitting
from hippoviz.learn.algorithm import Batch
from hippoviz.learn.draws import UPDATES, stream
from hippoviz.learn.extended.evidence import Edges, Scoring, edges_of, noise_of, tally_of
from hippoviz.learn.extended.faint import stands_out
from hippoviz.learn.extended.learner import ExtendedLearner
from hippoviz.learn.extended.plan import largest_overlaps
from hippoviz.learn.extended.recruit import novel_walks
from hippoviz.learn.extended.region import Adjacency, Disturbance, review_around
from hippoviz.learn.extended.rewrite import weights_state
from hippoviz.learn.follow.fading import FadingEdges
from hippoviz.learn.follow.recall import overrule, with_recalled
from hippoviz.learn.follow.steps import StepEdges, TimeSteps
from hippoviz.learn.settings import Options, Settings, resolve
from hippoviz.learn.walks.sampling import Walks
from hippoviz.learn.walks.steps import choices_of, take_steps
from hippoviz.learn.walks.vectors import unit_vectors
from hippoviz.learn.weights.competition import Competition
from hippoviz.learn.weights.matrix import Weights
from hippoviz.learn.weights.table import WeightTable, strongest

_WALKS = 4  # from each node that is active in a step; together they count as one
_LONGER = 4  # the half-life of a weight, as a multiple of that of an edge
_LEAST_OWN, _LEAST_SHARE = 0.05, 0.03  # of a node's weight to its own neuron, and to another
_GIANT = 0.75  # a cluster with this share of the nodes may hide faint groups
_HEIR = 1 / 3  # to take a cluster's number, its successor must have this share of its nodes from it


def _none(kind: type = np.int64) -> NDArray[Any]:
    return np.empty(0, dtype=kind)


@dataclass(frozen=True, eq=False)
class Follower:
    """All that is known after some steps. Nodes are positions in the whole stream's graph."""

    steps: int = 0
    edges: FadingEdges = field(default_factory=lambda: FadingEdges(_none(), _none(np.float64)))
    nodes: Ints = field(default_factory=_none)  # those that have an edge, in order
    clusters: Ints = field(default_factory=_none)  # the number of each one's cluster and neuron
    # W, as counts: the node and the neuron of each weight, and its value.
    weight_nodes: Ints = field(default_factory=_none)
    weight_neurons: Ints = field(default_factory=_none)
    weight_values: Floats = field(default_factory=lambda: _none(np.float64))
    numbered: int = 0  # how many clusters there have been; no number is given twice
    faint: bool = False  # whether the model for faint groups is in use

    def after(
        self, step: StepEdges, memory: float, settings: Settings, seed: int
    ) -> tuple["Follower", Batch]:
        """The follower one step later, and the walks that it took."""
        fading, key = self.edges.after(step, memory), stream(seed, UPDATES, self.steps)
        nodes, graph = fading.graph()
        edges, active = edges_of(graph), np.searchsorted(nodes, step.nodes())
        # Within a step, nodes and neurons are numbered from 0.
        numbers, before, weights = self._on(nodes, 0.5 ** (1 / (_LONGER * memory)))
        weights, batch = _replay(graph, active, weights, settings, key)

        due = self.steps % math.ceil(memory) == 0
        if fresh := _fresh_start(graph, edges, before, settings, seed, due=due):
            labels, faint = fresh
        else:
            faint = self.faint and settings.uses("faint")
            labels = _reviewed(edges, active, before, weights, settings, key, faint=faint)
        labels = np.unique(labels, return_inverse=True)[1]
        weights = _inherited(weights, before, labels)
        renumbered = _numbers(before, labels, numbers, self.numbered)

        walks = replace(batch.walks, nodes=nodes[batch.walks.nodes].astype(np.int32))
        winners = np.append(np.where(np.isin(numbers, renumbered), numbers, -1), -1)[batch.winners]
        held = nodes[weights.nodes], renumbered[weights.neurons], weights.values
        numbered = max(self.numbered, int(renumbered.max()) + 1)
        later = Follower(self.steps + 1, fading, nodes, renumbered[labels], *held, numbered, faint)
        return later, Batch(walks, winners.astype(np.int32))

    def moves_since(self, earlier: "Follower") -> Ints:
        """Of shape (2, moves): the nodes that changed cluster, and where to. -1 means it left."""
        nodes = np.union1d(earlier.nodes, self.nodes)
        old, new = earlier.clusters_of(nodes), self.clusters_of(nodes)
        return np.array([nodes, new], dtype=np.int32)[:, old != new]

    def clusters_of(self, nodes: Ints) -> Ints:
        return np.append(self.clusters, -1)[_places(self.nodes, nodes)]

    def _on(self, nodes: Ints, kept: float) -> tuple[Ints, Ints, WeightTable]:
        """The neurons' numbers, and the labels and the faded weights of these nodes alone."""
        clusters = self.clusters_of(nodes)
        numbers = np.unique(clusters[clusters >= 0])
        rows, columns = _places(nodes, self.weight_nodes), _places(numbers, self.weight_neurons)
        weights = table_of(rows, columns, kept * self.weight_values, len(nodes), len(numbers))
        return numbers, _places(numbers, clusters).astype(np.int32), weights


def all_moves(steps: TimeSteps, options: Options, progress: fitting.Progress | None) -> list[Ints]:
    """Follow a stream to its end. Returns each step's moves, as `moves_since` gives them."""
    settings, seed = resolve(options, None), fitting.seed_of(options)
    follower, moves = Follower(), []
    for step in range(len(steps)):
        before = follower
        follower, _ = before.after(steps[step], steps.pace.memory, settings, seed)
        moves.append(follower.moves_since(before))
        if progress:
            progress((step + 1) / len(steps))
    return moves


def _places(ordered: Ints, wanted: Ints) -> Ints:
    """Where each of `wanted` is in `ordered`, or -1."""
    places = np.searchsorted(ordered, wanted)
    return np.where(np.append(ordered, -2)[places] == wanted, places, -1)


def table_of(nodes: Ints, neurons: Ints, values: Floats, size: int, count: int) -> WeightTable:
    """Repeated weights add up, and those whose node or neuron is -1 are dropped."""
    kept = (nodes >= 0) & (neurons >= 0)
    rows = sparse.csr_array((values[kept], (nodes[kept], neurons[kept])), (size, max(count, 1)))
    indptr, indices = rows.indptr.astype(np.int64), rows.indices.astype(np.int32)
    return WeightTable(indptr, indices, rows.data, max(count, 1))


def _replay(
    graph: Graph, active: Ints, known: WeightTable, settings: Settings, key: np.uint64
) -> tuple[WeightTable, Batch]:
    """Walks start at the active nodes, and each adds to the weights of the neuron that wins it."""
    starts = np.tile(np.random.default_rng(int(key)).permutation(active), _WALKS)
    paths = np.zeros((len(starts), max(settings.max_walk_length, 2)), dtype=np.int32)
    paths[:, 0], lengths = starts, np.empty(len(starts), dtype=np.int32)
    choices = choices_of(graph.indptr, graph.indices, graph.weights)
    take_steps(*choices, key, 0, settings.min_walk_length, paths, lengths)
    walks = Walks(paths, lengths, graph.n_nodes)
    x = unit_vectors(walks, 1 / np.sqrt(graph.degrees) if settings.uses("hubs") else None)

    weights = Weights(weights_state(known), prunable=False)
    competition = Competition(np.zeros(known.n_neurons, dtype=np.int64))
    winners = competition.strongest_responses(weights.stored, x)[0].clip(-1)
    # Nodes that no neuron has claimed stay apart, so that the review can make a cluster of them.
    winners[novel_walks(weights.stored, x, np.zeros(graph.n_nodes, dtype=np.bool_))] = -1
    x.values[np.arange(paths.shape[1]) < x.sizes[:, None]] /= _WALKS
    weights.tune(x, winners, None)
    return weights.table(raw=True), Batch(walks, winners)


def _fresh_start(
    graph: Graph, edges: Edges, before: Ints, settings: Settings, seed: int, *, due: bool
) -> tuple[Ints, bool] | None:
    """The labels of a whole fit, and whether they are faint groups; or None if none is needed.

    It is needed when most nodes are new. It is also tried, when `due`, if one cluster has swallowed
    the graph, since no review of a region would undo that.
    """
    sizes = np.bincount(before + 1, minlength=2)
    mostly_new = 2 * sizes[0] > len(before)
    if not mostly_new and not (due and sizes[1:].max() > _GIANT * len(before)):
        return None
    kept = {name: getattr(settings, name) for name in ("resolution", "without")}
    learner = fitting.fit(graph, fitting.with_seed({**kept, "random_state": seed}))
    assert isinstance(learner, ExtendedLearner)
    labels = _alone_if_unassigned(fitting.result(learner).read_out.labels, 0)
    proven = stands_out(edges, labels)
    if mostly_new or (proven and np.bincount(labels).max() < _GIANT * len(labels)):
        return labels, learner.faint and proven
    return None


def _alone_if_unassigned(labels: Ints, in_use: int) -> Ints:
    first = max(int(labels.max()) + 1, in_use)
    return np.where(labels < 0, first + np.cumsum(labels < 0) - 1, labels).astype(np.int32)


def _reviewed(
    edges: Edges,
    active: Ints,
    before: Ints,
    weights: WeightTable,
    settings: Settings,
    key: np.uint64,
    *,
    faint: bool,
) -> Ints:
    """The labels after a review of the clusters that were active, as after an update."""
    claimed = strongest(weights, edges.volumes > 0).labels
    labels = _alone_if_unassigned(np.where(before < 0, claimed, before), weights.n_neurons)
    seen = with_recalled(edges, weights, labels, key) if settings.uses("recall") else edges
    scoring = Scoring(settings.resolution, noise_of(edges) if faint else None)
    tally = tally_of(seen, labels, int(labels.max()) + 1, scoring)
    touched = np.unique(labels[active])
    disturbance = Disturbance(active, touched, touched)
    review_around(Adjacency.of(seen), labels, tally, disturbance, settings, key)
    return overrule(edges, labels, scoring, settings, key) if seen is not edges else labels


def _inherited(weights: WeightTable, before: Ints, labels: Ints) -> WeightTable:
    """The weights, once each has gone to the neuron that succeeds its own.

    Where a cluster has split, each member's weight to it goes to that member's part.
    """
    count, nodes = int(labels.max()) + 1, weights.nodes
    successors, parents = np.full(weights.n_neurons, -1), np.full(count, -1)
    np.put(successors, *largest_overlaps(before, labels))
    np.put(parents, *largest_overlaps(labels, before))
    own = parents[labels[nodes]] == weights.neurons
    neurons = np.where(own, labels[nodes], successors[weights.neurons])
    neurons[~own & (weights.shares().values < _LEAST_SHARE)] = -1
    lacking = np.setdiff1d(np.arange(len(labels)), nodes[neurons == labels[nodes]])
    values = np.append(weights.values.clip(1e-9), np.full(len(lacking), _LEAST_OWN))
    ends = np.append(nodes, lacking), np.append(neurons, labels[lacking])
    return table_of(*ends, values, len(labels), count)


def _numbers(before: Ints, labels: Ints, numbers: Ints, numbered: int) -> Ints:
    """Each cluster's number: that of the earlier cluster which lives on in it, or a new one."""
    count = int(labels.max()) + 1
    old, new = largest_overlaps(before, labels)
    successors = np.full(len(numbers) + 1, -1)
    successors[old] = new
    stayed = np.bincount(before[successors[before] == labels], minlength=len(numbers))[old]
    heirs = stayed >= _HEIR * np.bincount(labels[before >= 0], minlength=count)[new]
    renumbered = np.full(count, -1)
    renumbered[new[heirs]] = numbers[old[heirs]]  # the last written, the largest overlap, stays
    born = np.flatnonzero(renumbered < 0)
    renumbered[born] = numbered + np.arange(len(born))
    return renumbered
