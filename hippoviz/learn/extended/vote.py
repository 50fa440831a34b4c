"""The vote: a read-out in which a node's neighbours have a say beside its own weights."""

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import allocating_kernel, inlined
from hippoviz.learn.draws import uniform
from hippoviz.learn.extended.evidence import Edges, StepModel, Tally, cluster_score, prefetch_label
from hippoviz.learn.extended.plan import Plan
from hippoviz.learn.weights.table import WeightTable

Own = tuple[Ints, Ints, Floats]  # each node's own weights, as in a `WeightTable`

_NO_CHANCE = np.uint64(0)  # in place of a key for random draws
_ROUNDS = 6
# A neuron with less than this share of the leader's support is not worth weighing.
_CONTENDER = 0.4
_OWN = 0.5  # a node's own weights count for this many neighbours


def vote(
    edges: Edges, shares: WeightTable, labels: Ints, tally: Tally, k: int
) -> tuple[Ints, Tally]:
    """Move each assigned node in turn to the cluster that explains its edges best.

    `shares` are the nodes' own memberships. Where `k` is given, no cluster loses its last node.
    """
    own = shares.indptr, shares.neurons, shares.values * _OWN
    return _hold(edges, own, labels, tally, k, _NO_CHANCE)


def vote_by_edges(plan: Plan, key: np.uint64 = _NO_CHANCE) -> None:
    """A vote in which the nodes' own weights have no say."""
    no_weights = np.zeros(len(plan.labels) + 1, np.int64), np.empty(0, np.int32), np.empty(0)
    plan.labels, plan.tally = _hold(plan.edges, no_weights, plan.labels, plan.tally, plan.k, key)


def vote_by_chance(plan: Plan) -> None:
    """A vote in which each node draws its cluster by likelihood, to get out of a poor optimum."""
    vote_by_edges(plan, plan.key | np.uint64(1))


def _hold(
    edges: Edges, own: Own, labels: Ints, tally: Tally, k: int, key: np.uint64
) -> tuple[Ints, Tally]:
    labels, sums = labels.copy(), tally.sums.copy()
    _vote(edges, own, labels, sums, tally.model, k > 0, key)
    return labels, tally.with_sums(sums)


def support(edges: Edges, shares: WeightTable, labels: Ints) -> WeightTable:
    """Soft memberships after a vote, in proportion to the square of each neuron's support.

    A node's own cluster always comes first, also where it won on size rather than on support.
    """
    indptr = np.zeros(len(labels) + 1, dtype=np.int64)
    room = len(edges.indices) + len(shares.neurons) + len(labels)
    neurons, values = np.empty(room, dtype=np.int32), np.empty(room)
    own = shares.indptr, shares.neurons, shares.values * _OWN
    _support(edges, own, labels, shares.n_neurons, indptr, neurons, values)
    return WeightTable(
        indptr, neurons[: indptr[-1]].copy(), values[: indptr[-1]].copy(), shares.n_neurons
    )


@inlined
def _gather(edges: Edges, own: Own, labels: Ints, node: int, sums: Floats, candidates: Ints) -> int:
    """List the clusters that a node could join, its own first, and return how many there are.

    `sums[c]` gets the weight of the node's edges into cluster c, and its own weight to neuron c.
    """
    indptr, indices, weights, _ = edges
    starts, neurons, shares = own
    candidates[0], count = labels[node], 1
    sums[labels[node], 0] = 1e-300
    for edge in range(indptr[node], indptr[node + 1]):
        prefetch_label(indices, labels, edge)
        label = labels[indices[edge]]
        if label >= 0:
            candidates[count] = label
            count += sums[label, 0] == 0
            sums[label, 0] += weights[edge] + 1e-300
    for entry in range(starts[node], starts[node + 1]):
        if sums[neurons[entry], 0] > 0:
            sums[neurons[entry], 1] = shares[entry]
    return count


@allocating_kernel
def _vote(
    edges: Edges,
    own: Own,
    labels: Ints,
    totals: Floats,
    model: StepModel,
    keep: bool,
    key: np.uint64,
) -> None:
    indptr, indices, _, volumes = edges
    sums = np.zeros((len(totals), 2))
    candidates = np.empty(len(totals) + 1, dtype=np.int32)
    due = np.ones(len(labels), dtype=np.bool_)
    turn = 0
    for _ in range(_ROUNDS):
        for node in range(len(labels)):
            home, volume = labels[node], volumes[node]
            if home < 0 or not due[node] or (keep and totals[home, 2] < 1.5):
                continue
            due[node] = False
            count = _gather(edges, own, labels, node, sums, candidates)
            bar = 0.0
            for rank in range(count):
                bar = max(bar, _CONTENDER * sums[candidates[rank], 0])
            rivals = 0
            for rank in range(1, count):
                rivals += sums[candidates[rank], 0] >= bar
            if rivals:
                totals[home, 0] -= sums[home, 0]
                totals[home, 1] -= volume
                totals[home, 2] -= 1
                best, best_gain = home, -np.inf
                for rank in range(count):
                    label = candidates[rank]
                    if rank == 0 or sums[label, 0] >= bar:
                        e, v, n = totals[label, 0], totals[label, 1], totals[label, 2]
                        gain = cluster_score(model, e + sums[label, 0], v + volume, n + 1)
                        gain += sums[label, 1] - cluster_score(model, e, v, n)
                        if key:  # the best gain plus Gumbel noise is a draw by likelihood
                            gain -= np.log(-np.log(uniform(key, turn) + 1e-300))
                            turn += 1
                        if gain > best_gain + 1e-9:
                            best, best_gain = label, gain
                totals[best, 0] += sums[best, 0]
                totals[best, 1] += volume
                totals[best, 2] += 1
                if best != home:
                    labels[node] = best
                    for edge in range(indptr[node], indptr[node + 1]):
                        due[indices[edge]] |= labels[indices[edge]] != best
            for rank in range(count):
                sums[candidates[rank], 0] = sums[candidates[rank], 1] = 0.0


@allocating_kernel
def _support(
    edges: Edges,
    own: Own,
    labels: Ints,
    n_neurons: int,
    indptr: Ints,
    neurons: Ints,
    values: Floats,
) -> None:
    sums = np.zeros((n_neurons, 2))
    candidates = np.empty(n_neurons + 1, dtype=np.int32)
    at = 0
    for node in range(len(labels)):
        if labels[node] >= 0:
            for rank in range(_gather(edges, own, labels, node, sums, candidates)):
                neuron = candidates[rank]
                neurons[at], values[at] = neuron, (sums[neuron, 0] + sums[neuron, 1]) ** 2 + 1e-12
                values[indptr[node]] = max(values[indptr[node]], 1.001 * values[at] * (rank > 0))
                sums[neuron, 0] = sums[neuron, 1] = 0.0
                at += 1
        indptr[node + 1] = at
