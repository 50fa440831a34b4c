"""Time and quality of the layout, and the time of each edit: python benchmarks/layout.py"""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from scipy.spatial import KDTree

from hippoviz.graph.edit import edits, regroup
from hippoviz.graph.generate.generators import generate
from hippoviz.graph.graph import Graph
from hippoviz.graph.layout.positions import laid_out


def timed(work: Callable[[], Any], repeats: int = 1) -> tuple[Any, float]:
    """The result, and the shortest of the times in seconds."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return result, min(seconds)


def own_community(graph: Graph, positions: Any) -> float:
    """The share of each node's five nearest neighbours on screen that are in its community."""
    assert graph.truth is not None
    nearest = KDTree(positions).query(positions, k=range(2, 7))[1]
    return float(np.mean(graph.truth[nearest] == graph.truth[:, None]))


def layouts() -> None:
    print("| Graph | Nodes | Seconds | Own community | Closest pair |\n|---|---|---|---|---|")
    cases = [("lfr", n, 0.15) for n in (300, 2_000, 10_000, 50_000)]
    for name, n, mu in [*cases, ("lfr", 10_000, 0.4), ("paper", 4_000, None)]:
        graph = generate(name, n=n) if mu is None else generate(name, n=n, mu=mu)
        drawn, seconds = timed(partial(laid_out, graph), 3 if n < 5_000 else 1)
        closest = np.min(KDTree(drawn.positions).query(drawn.positions, k=[2])[0])
        title = graph.name if mu is None else f"LFR, μ {mu}"
        share = own_community(graph, drawn.positions)
        print(f"| {title} | {n:,} | {seconds:.2f} | {share:.1%} | {closest:.2f} |")


def against_springs() -> None:
    graph = generate("lfr", n=2_000, mu=0.15)
    network = nx.from_scipy_sparse_array(graph.adjacency())
    springs, theirs = timed(partial(nx.spring_layout, network, seed=0))
    ours = timed(partial(laid_out, graph))[1]
    share = own_community(graph, np.array(list(springs.values())))
    print(f"\nnetworkx.spring_layout, 2,000 nodes: {theirs / ours:.0f}× the time, {share:.1%}\n")


def edit_times() -> None:
    graph, rng = laid_out(generate("lfr", n=2_000)), np.random.default_rng(0)
    first, second = (np.flatnonzero(graph.truth == community) for community in (0, 1))
    cases: list[tuple[Callable[..., Graph], tuple[object, ...]]] = [
        (edits.remove_nodes, (first,)),
        (edits.remove_share, (0.1, rng)),
        (edits.add_node, (None, first[:5], rng)),
        (edits.add_share, (0.1, rng)),
        (regroup.add_community, (30, rng)),
        (regroup.merge_communities, (first, second, rng)),
        (regroup.split_community, (first[::2], first[1::2], rng)),
        (regroup.rewire, (0.1, rng)),
    ]
    print("| Edit at 2,000 nodes | ms | ms without ground truth |\n|---|---|---|")
    for edit, arguments in cases:
        known, unknown = (
            1000 * timed(partial(edit, version, *arguments), 5)[1]
            for version in (graph, replace(graph, truth=None))
        )
        print(f"| `{edit.__name__}` | {known:.1f} | {unknown:.1f} |")


if __name__ == "__main__":
    laid_out(generate("lfr"))  # loads the kernels
    layouts()
    against_springs()
    edit_times()
