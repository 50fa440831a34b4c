"""Faint groups, random graphs and hub-ruled graphs, beside Leiden and Infomap.

python -m benchmarks.faint
"""

import networkx as nx
import numpy as np

from benchmarks.peers import PUBLIC, ours, print_row, run_infomap, run_leiden, score
from hippoviz import Hippocluster, read_graph
from hippoviz.analysis.metrics import is_chance
from hippoviz.graph.convert import as_graph
from hippoviz.graph.graph import build_graph
from hippoviz.learn.modularity import modularity

SEEDS = range(1, 6)
WEIGHTS = {
    "plain": lambda rng, mean: rng.random(len(mean)) < mean,
    "counts": lambda rng, mean: rng.poisson(mean),
    "normal": lambda rng, mean: rng.normal(mean, 0.15).clip(0),
    "exponential": lambda rng, mean: rng.exponential(mean),
}
# Sizes, the mean weight inside and between, and how weights are drawn.
IN_VIEW = [
    ([250] * 4, 0.1, 0.04, "plain"),
    ([250] * 4, 0.1, 0.05, "plain"),
    ([100] * 8, 0.2, 0.07, "plain"),
    ([400, 200, 100, 50], 0.15, 0.06, "plain"),
    ([60] * 3, 0.7, 0.5, "plain"),
    ([20] * 4, 0.7, 0.5, "normal"),
    ([50] * 4, 3, 2.2, "counts"),
]
SET_ASIDE = [
    ([400] * 5, 0.06, 0.025, "plain"),
    ([300] * 2, 0.12, 0.07, "plain"),
    ([120] * 12, 0.22, 0.065, "plain"),
    ([40] * 6, 0.5, 0.22, "plain"),
    ([250, 150, 150, 80], 0.25, 0.13, "plain"),
    ([8] * 4, 0.8, 0.55, "normal"),
    ([80] * 5, 1.6, 1, "exponential"),
    ([100] * 3, 0.6, 0.4, "counts"),
]
RANDOM = [([1000], 0.02), ([300], 0.03), ([100], 0.5), ([50], 0.16), ([2000], 0.0015)]


def planted(sizes, inside, between, weights, seed):
    truth = np.repeat(np.arange(len(sizes)), sizes)
    first, second = np.triu_indices(len(truth), 1)
    means = np.where(truth[first] == truth[second], inside, between)
    drawn = WEIGHTS[weights](np.random.default_rng(seed), means)
    return build_graph(range(len(truth)), first, second, drawn).with_truth(list(map(str, truth)))


METHODS = {
    "extended mode": ours,
    "k given": lambda graph, seed: ours(graph, seed, k_given=True),
    "without faint": lambda graph, seed: ours(graph, seed, without=["faint"]),
    "Leiden": run_leiden,
    "Infomap": run_infomap,
}


def main() -> None:
    for title, cases in (("in view", IN_VIEW), ("set aside", SET_ASIDE)):
        print_row(f"AMI, {title}", *METHODS)
        rows = []
        for case in cases:
            graphs = [(planted(*case, seed), seed) for seed in SEEDS]
            rows.append(
                [
                    np.mean([score(g, run(g, seed)[0], "ami") for g, seed in graphs])
                    for run in METHODS.values()
                ]
            )
            print_row(case, *rows[-1])
        print_row("mean", *np.mean(rows, axis=0))
    print_row("random", "clusters", "called chance", "largest of 4")
    for sizes, chance in RANDOM:
        rows = []
        for seed in SEEDS:
            graph = planted(sizes, chance, 0, "plain", seed)
            labels, four = (
                ours(graph, seed)[0],
                Hippocluster(4, random_state=seed).fit_predict(graph),
            )
            rows.append(
                (
                    labels.max() + 1,
                    is_chance(graph, labels),
                    np.bincount(four + 1).max() / len(four),
                )
            )
        print_row(f"{sizes[0]} nodes, p {chance}", *np.mean(rows, axis=0))
    real = {"Florentine families": as_graph(nx.florentine_families_graph())}
    if PUBLIC.is_dir():
        real |= {
            name: read_graph(PUBLIC / name) for name in ("migration-matrix.csv", "USAir97.net")
        }
    shown = {name: run for name, run in METHODS.items() if name != "k given"}
    print_row("modularity", *shown)
    for name, graph in real.items():
        print_row(
            name,
            *(
                np.mean([modularity(graph, run(graph, seed)[0]) for seed in SEEDS])
                for run in shown.values()
            ),
        )


if __name__ == "__main__":
    main()
