"""The K-algorithm's two first partitions. Each has k clusters, and -1 for nodes with no edges."""

import heapq
from dataclasses import replace

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import allocating_kernel, kernel
from hippoviz.graph.graph import Graph
from hippoviz.learn.draws import SEEDING, stream
from hippoviz.learn.settings import resolve
from hippoviz.learn.walks.sampling import WalkCursor, Walker
from hippoviz.learn.walks.vectors import unit_vectors
from hippoviz.learn.weights.seeding import spread_walks

_GROWN = 0.8  # of an even share of the nodes


def from_walks(graph: Graph, k: int, seed: int) -> Ints:
    """Clusters around the k walks that paper mode would start from."""
    linked = replace(graph, present=graph.degrees > 0)
    settings = resolve({"mode": "paper", "n_clusters": k}, linked)
    x = unit_vectors(Walker(linked, seed, WalkCursor()).sample(settings, settings.init_size)[0])
    chosen = spread_walks(x, np.zeros(len(x.sizes)), k, stream(seed, SEEDING))
    # A node on several of the walks goes to the one that reaches it soonest.
    turns, clusters = np.nonzero(np.arange(x.nodes.shape[1])[:, None] < x.sizes[chosen])
    nodes, firsts = np.unique(x.nodes[chosen[clusters], turns], return_index=True)
    labels = np.full(len(graph.ids), -1)
    labels[nodes] = clusters[firsts]
    return _completed(graph, labels, k)


def from_density(graph: Graph, k: int) -> Ints:
    """Clusters grown one after another, each from the densest node that is still free."""
    adjacency = graph.adjacency() / graph.weights.max()
    density = adjacency @ adjacency.sum(axis=1)
    linked = np.flatnonzero(graph.degrees)
    order = linked[np.argsort(-density[linked], kind="stable")]
    labels, size = np.full(len(graph.ids), -1), max(1, int(_GROWN * len(linked) / k))
    _grow(graph.indptr, graph.indices, graph.weights, order, k, size, labels)
    return _completed(graph, labels, k)


@allocating_kernel
def _grow(
    indptr: Ints, indices: Ints, weights: Floats, order: Ints, k: int, size: int, labels: Ints
) -> None:
    """Each cluster takes the free node with the most weight to it, until it has `size`."""
    pulls, pulled_by = np.empty(len(labels)), np.empty(len(labels), dtype=np.int64)
    pulled_by[:] = -1
    densest = 0
    for cluster in range(k):
        while labels[order[densest]] >= 0:
            densest += 1
        frontier, grown = [(0.0, int(order[densest]))], 0
        while len(frontier) and grown < size:
            node = heapq.heappop(frontier)[1]
            if labels[node] >= 0:  # an older entry, from when its pull was weaker
                continue
            labels[node] = cluster
            grown += 1
            for edge in range(indptr[node], indptr[node + 1]):
                other = indices[edge]
                if labels[other] < 0:
                    if pulled_by[other] != cluster:
                        pulled_by[other], pulls[other] = cluster, 0.0
                    pulls[other] += weights[edge]
                    heapq.heappush(frontier, (-pulls[other], other + 0))


def _completed(graph: Graph, labels: Ints, k: int) -> Ints:
    """Give every node with an edge a cluster, and every cluster a node."""
    queue = np.empty(len(labels), dtype=np.int64)
    _flood(graph.indptr, graph.indices, k, queue, labels)
    linked = np.flatnonzero(labels >= 0)
    clusters, firsts = np.unique(labels[linked], return_index=True)
    empty = np.setdiff1d(np.arange(k), clusters)
    labels[np.delete(linked, firsts)[: len(empty)]] = empty
    return labels


@kernel
def _flood(indptr: Ints, indices: Ints, k: int, queue: Ints, labels: Ints) -> None:
    """A free node joins the nearest cluster. Components with none are dealt out in turn."""
    head = tail = dealt = 0
    for node in range(len(labels)):
        if labels[node] >= 0:
            queue[tail] = node
            tail += 1
    for node in range(len(labels)):
        while head < tail:
            here = queue[head]
            head += 1
            for edge in range(indptr[here], indptr[here + 1]):
                if labels[indices[edge]] < 0:
                    labels[indices[edge]], queue[tail] = labels[here], indices[edge]
                    tail += 1
        if labels[node] < 0 and indptr[node] < indptr[node + 1]:
            labels[node], queue[tail] = dealt % k, node
            dealt += 1
            tail += 1
