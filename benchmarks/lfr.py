"""What LFR graphs are like, and how long they take to make and to partition.

python -m benchmarks.lfr

Where NetworKit is installed, its edge switching also wires the same communities, for comparison.
"""

import time
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from hippoviz.analysis.metrics import Overlap
from hippoviz.graph.generate.generators import generate
from hippoviz.graph.generate.lfr import planted
from hippoviz.graph.partition import structural_groups
from hippoviz.lab.methods.seeded_networkit import has_networkit, seeded_networkit

SEEDS = range(1, 31)


def properties(graph):
    """Mean degree, μ, inner assortativity, inner triangles a node, pieces a community, and NMI."""
    inner = graph.truth[graph.tails] == graph.truth[graph.indices]
    tails, heads = graph.tails[inner], graph.indices[inner]
    links = sparse.csr_array((np.ones(len(tails)), (tails, heads)), shape=(graph.n_nodes,) * 2)
    degrees = links.sum(axis=1)
    return (
        graph.degrees.mean(),
        1 - inner.mean(),
        np.corrcoef(degrees[tails], degrees[heads])[0, 1],
        (links @ links * links).sum() / 6 / graph.n_nodes,
        connected_components(links)[0] / len(graph.truth_names),
        Overlap.of(graph.truth, structural_groups(graph)).nmi(),
    )


def wired_by_networkit(graph, seed):
    """The same graph, but for the edges inside its communities."""
    edges = np.array(graph.edges()[:2])
    inner = graph.truth[edges[0]] == graph.truth[edges[1]]
    with seeded_networkit(seed) as networkit:
        generator = networkit.generators.LFRGenerator(graph.n_nodes)
        degrees = np.bincount(edges[:, inner].ravel(), minlength=graph.n_nodes)
        generator.setDegreeSequence(degrees.tolist())
        generator.setPartition(networkit.Partition(graph.n_nodes, graph.truth.tolist()))
        generator.setMu(0.0)
        wired = generator.generate()
    within = np.array(list(wired.iterEdges())).T
    return planted("LFR", graph.truth, *np.concatenate([within, edges[:, ~inner]], axis=1))


def milliseconds(work):
    """The least processor time of three."""
    times = []
    for _ in range(3):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return f"{1000 * min(times):,.0f}"


def main() -> None:
    print("| μ | Wired by | Mean degree | Realised μ | Assortativity | Triangles | Pieces | NMI |")
    for mu in (0.1, 0.4, 0.6):
        rows = {"hippoviz": [generate("lfr", n=2_000, mu=mu, seed=seed) for seed in SEEDS]}
        if has_networkit():
            rows["NetworKit"] = list(map(wired_by_networkit, rows["hippoviz"], SEEDS))
        for name, graphs in rows.items():
            means = np.mean([properties(graph) for graph in graphs], axis=0)
            print(f"| {mu} | {name} |", " | ".join(f"{mean:.3f}" for mean in means), "|")
    print("\n| Nodes | ms to generate | ms to find the groups |")
    for n in (300, 2_000, 10_000, 50_000, 500_000):
        make = partial(generate, "lfr", n=n)
        cells = milliseconds(make), milliseconds(partial(structural_groups, make()))
        print(f"| {n:,} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
