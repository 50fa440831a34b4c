"""The K-algorithm (Sieranoja and Fränti 2022), reconstructed from its description.

Each node in turn moves to the cluster that lowers the cost most, until a pass moves none. With W a
cluster's internal weight (each edge twice), T its total degree and n its size, the cost is a sum
over the clusters of 1/W, of -W/n or of (T - W)/T. The constant factors change no move.
"""

from time import perf_counter
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import inlined, kernel
from hippoviz.graph.graph import Graph
from hippoviz.lab.methods.k_starts import from_density, from_walks
from hippoviz.lab.methods.method import Clustering
from hippoviz.learn.draws import STARTS, shuffle, stream
from hippoviz.parameters import Parameter

COSTS = ("inverse-internal-weight", "mean-internal-weight", "conductance")
_INVERSE, _MEAN = 0, 1

PARAMETERS = (
    Parameter(
        "start", "Start",
        "The first clusters: around walks chosen by k-means++, as in the Hippocluster paper, or "
        "grown from the densest nodes, as by the K-algorithm's authors.",
        str, "k-means++", words=("k-means++", "density"),
    ),
    Parameter(
        "cost", "Cost",
        "What a move must improve. Inverse internal weight favours clusters of even weight, mean "
        "internal weight dense ones, and conductance ones that few edges leave.",
        str, COSTS[0], words=COSTS,
    ),
)  # fmt: skip

# Rounding must not pass for a gain, or two equal partitions could swap for ever.
_ROUNDING = 1e-12
_MOST_PASSES = 1000


class ClusterSums(NamedTuple):
    inside: Floats  # W
    total: Floats  # T
    sizes: Ints  # n


def k_algorithm(graph: Graph, seed: int, k: int, *, start: str, cost: str) -> Clustering:
    k = min(k, int(np.count_nonzero(graph.degrees)))
    started = perf_counter()
    labels = from_density(graph, k) if start == "density" else from_walks(graph, k, seed)
    labels = improved(graph, labels, cost, stream(seed, STARTS))
    return Clustering(labels, graph.n_nodes, perf_counter() - started)


def improved(graph: Graph, labels: Ints, cost: str, key: np.uint64) -> Ints:
    """Move nodes until no move gains. Each pass has its own random order. No cluster empties."""
    labels, k = labels.astype(np.int64), int(labels.max()) + 1
    weights = graph.weights / graph.weights.max()
    # An edge inside adds twice its weight, so this guard makes W = 0 worse than any other W.
    least = max(float(weights.min()), _ROUNDING)
    edges, order = (graph.indptr, graph.indices, weights), np.flatnonzero(graph.degrees)
    order = order.astype(np.int32)
    pulls, near = np.zeros(k), np.empty(k + 1, dtype=np.int64)
    clusters = ClusterSums(np.zeros(k), np.zeros(k), np.zeros(k, dtype=np.int64))
    _measure(*edges, labels, clusters)
    for turn in range(_MOST_PASSES):
        shuffle(order, key, turn)
        if not _move(*edges, order, COSTS.index(cost), least, pulls, near, clusters, labels):
            break
    return labels


@kernel
def _measure(
    indptr: Ints, indices: Ints, weights: Floats, labels: Ints, clusters: ClusterSums
) -> None:
    for node in range(len(labels)):
        own = labels[node]
        if own >= 0:
            clusters.sizes[own] += 1
            for edge in range(indptr[node], indptr[node + 1]):
                clusters.total[own] += weights[edge]
                clusters.inside[own] += weights[edge] * (labels[indices[edge]] == own)


@inlined
def _term(cost: int, least: float, inside: float, total: float, size: int) -> float:
    if cost == _INVERSE:
        return 1 / max(inside, least)
    return -inside / size if cost == _MEAN else 1 - inside / max(total, least)


@kernel
def _move(
    indptr: Ints,
    indices: Ints,
    weights: Floats,
    order: Ints,
    cost: int,
    least: float,
    pulls: Floats,  # by cluster: the node's weight to it; zero between nodes
    near: Ints,
    clusters: ClusterSums,
    labels: Ints,
) -> int:
    """One pass. Returns the number of moves."""
    inside, total, sizes = clusters
    moves = 0
    for node in order:
        own = labels[node]
        if sizes[own] == 1:
            continue
        count, degree = 0, 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            if weights[edge] > 0:
                cluster = labels[indices[edge]]
                near[count] = cluster
                count += pulls[cluster] == 0
                pulls[cluster] += weights[edge]
                degree += weights[edge]
        now = _term(cost, least, inside[own], total[own], sizes[own])
        left = inside[own] - 2 * pulls[own]
        leaving = now - _term(cost, least, left, total[own] - degree, sizes[own] - 1)
        best, best_gain = own, _ROUNDING * abs(now)
        for rank in range(count + len(sizes)):
            # A cluster gains nothing from a node with no edge to it, so beyond the node's
            # neighbours no move can gain more than leaving does.
            if rank >= count and leaving <= best_gain:
                break
            to = near[rank] if rank < count else rank - count
            if to != own:
                joined = inside[to] + 2 * pulls[to]
                before = _term(cost, least, inside[to], total[to], sizes[to])
                after = _term(cost, least, joined, total[to] + degree, sizes[to] + 1)
                if leaving + (before - after) > best_gain:
                    best, best_gain = to, leaving + (before - after)
        if best != own:
            inside[own], inside[best] = left, inside[best] + 2 * pulls[best]
            total[own], total[best] = total[own] - degree, total[best] + degree
            sizes[own], sizes[best] = sizes[own] - 1, sizes[best] + 1
            labels[node] = best
            moves += 1
        for rank in range(count):
            pulls[near[rank]] = 0.0
    return moves
