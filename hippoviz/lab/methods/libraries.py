"""The methods that other libraries provide. Each is imported only when it runs.

Louvain, Leiden and label propagation run on NetworKit if it is installed, and otherwise on
networkx, which is far slower.
"""

from collections.abc import Callable, Iterable
from functools import partial
from time import perf_counter

import numpy as np
from numpy.typing import ArrayLike

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.lab.methods.method import Clustering
from hippoviz.lab.methods.seeded_networkit import has_networkit, seeded_networkit
from hippoviz.learn.weights.table import UNASSIGNED

# Walktrap keeps a vector over all nodes for each cluster, and compares two for every edge.
WALKTRAP_NODES, WALKTRAP_EDGES = 10_000, 200_000


def louvain(graph: Graph, seed: int, k: int | None) -> Clustering:
    if has_networkit():
        return _networkit(graph, seed, "PLM")
    from networkx.algorithms.community import louvain_communities

    return _networkx(graph, seed, louvain_communities)


def leiden(graph: Graph, seed: int, k: int | None) -> Clustering:
    if has_networkit():
        return _networkit(graph, seed, "ParallelLeiden")
    from hippoviz.lab.methods.leiden import leiden_communities

    return _networkx(graph, seed, leiden_communities, "hippoviz on networkx")


def label_propagation(graph: Graph, seed: int, k: int | None) -> Clustering:
    if has_networkit():
        return _networkit(graph, seed, "PLP")
    from networkx.algorithms.community import fast_label_propagation_communities

    return _networkx(graph, seed, partial(fast_label_propagation_communities, weight="weight"))


def infomap(graph: Graph, seed: int, k: int | None) -> Clustering:
    from infomap import Infomap

    nodes, sources, targets, weights = _shuffled(graph, seed)
    model = Infomap(two_level=True, seed=1 + seed % (2**31 - 1))  # its seeds begin at 1
    model.add_links(np.column_stack([sources, targets, weights]))
    started = perf_counter()
    result = model.run()
    seconds, modules = perf_counter() - started, result.modules()
    return _result(graph, nodes[list(modules)], list(modules.values()), seconds, "Infomap")


def walktrap(graph: Graph, seed: int, k: int | None) -> Clustering:
    if graph.n_nodes > WALKTRAP_NODES or graph.n_edges > WALKTRAP_EDGES:
        raise InputError(
            f"Walktrap's memory grows with the square of the nodes, so it runs on at most "
            f"{WALKTRAP_NODES:,} nodes and {WALKTRAP_EDGES:,} edges. This graph has "
            f"{graph.n_nodes:,} nodes and {graph.n_edges:,} edges."
        )
    import igraph

    nodes, sources, targets, weights = _shuffled(graph, seed)
    network = igraph.Graph(len(nodes), np.column_stack([sources, targets]))
    network.es["weight"] = weights.tolist()
    started = perf_counter()
    clusters = network.community_walktrap("weight").as_clustering().membership
    return _result(graph, nodes, clusters, perf_counter() - started, "igraph")


def _networkit(graph: Graph, seed: int, algorithm: str) -> Clustering:
    nodes, sources, targets, weights = _shuffled(graph, seed)
    ends = sources.astype(np.uint64), targets.astype(np.uint64)
    with seeded_networkit(seed) as networkit:
        network = networkit.GraphFromCoo((weights, ends), n=len(nodes), weighted=True)
        started = perf_counter()
        detector = getattr(networkit.community, algorithm)(network)
        detector.run()
        seconds = perf_counter() - started
        return _result(graph, nodes, detector.getPartition().getVector(), seconds, "NetworKit")


def _networkx(
    graph: Graph, seed: int, find: Callable[..., Iterable[set[int]]], library: str = "networkx"
) -> Clustering:
    import networkx as nx

    nodes, sources, targets, weights = _shuffled(graph, seed)
    network = nx.empty_graph(len(nodes))
    network.add_weighted_edges_from(
        zip(sources.tolist(), targets.tolist(), weights.tolist(), strict=True)
    )
    started = perf_counter()
    communities = list(find(network, seed=seed))
    seconds = perf_counter() - started
    clusters = np.empty(len(nodes), dtype=np.int64)
    for cluster, members in enumerate(communities):
        clusters[list(members)] = cluster
    return _result(graph, nodes, clusters, seconds, library)


def _shuffled(graph: Graph, seed: int) -> tuple[Ints, Ints, Ints, Floats]:
    """The nodes that have edges, in a seeded order, and the edges by places in that order.

    Some of the libraries visit the nodes in order. Unshuffled, they would give one answer for
    every seed, and gain from a file that lists its nodes community by community.
    """
    nodes = np.random.default_rng(seed).permutation(np.flatnonzero(graph.degrees))
    places = np.empty(len(graph.ids), dtype=np.int64)
    places[nodes] = np.arange(len(nodes))
    tails, heads = places[graph.tails], places[graph.indices]
    once = np.flatnonzero(tails < heads)
    once = once[np.argsort(tails[once] * len(nodes) + heads[once])]
    return nodes, tails[once], heads[once], graph.weights[once] / graph.weights.max()


def _result(graph: Graph, nodes: Ints, found: ArrayLike, seconds: float, by: str) -> Clustering:
    """`found` has a cluster for each of `nodes`, and `by` names the library."""
    labels = np.full(len(graph.ids), UNASSIGNED)
    labels[nodes] = np.unique(found, return_inverse=True)[1]
    return Clustering(labels, graph.n_nodes, seconds, by)
