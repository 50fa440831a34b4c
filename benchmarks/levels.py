"""Stacked levels beside Leiden and Infomap: on planted, flat and real graphs, and their cost.

python -m benchmarks.levels [planted] [flat] [real] [cost]
"""

import random
import sys
import time
from pathlib import Path
from unittest.mock import patch

import igraph
import infomap
import numpy as np
import pandas as pd

from benchmarks.peers import networkit_lfr, print_row
from hippoviz import Hippocluster, generate
from hippoviz.analysis.metrics import Overlap
from hippoviz.graph.generate.nested import nested_edges
from hippoviz.graph.graph import build_graph
from hippoviz.learn.levels import layer
from hippoviz.learn.levels.stack import stack_levels

SEEDS = range(1, 6)  # constants were chosen on seeds from 101 up
RESOLUTIONS = 0.25, 0.5, 1, 2
PLANTED_RESOLUTIONS = 0.25, 0.5, 1, 2, 4, 8, 16
STATIC = Path(__file__).parents[2] / "shared" / "benchmarks" / "static"
TUNING = "dolphins polbooks football email cora school news2 eurosis citeseer"
SET_ASIDE = "news5 cora_systems lastfm digits flights flights:continent"
# Nodes in a group at each level and in all; a node's edges inside its group, and at each remove.
NESTED = (
    ((20, 80, 320), (9, 2, 0.4)),
    ((20, 80, 320), (8, 4, 2)),
    ((16, 64, 256), (7, 7, 2)),
    ((32, 128, 512), (16, 16, 8)),
    ((10, 40, 640), (6, 3, 1)),
    ((25, 50, 1000), (10, 3, 2)),
    ((100, 400, 1600), (12, 6, 3)),
    ((20, 1000, 2000), (8, 3, 1)),
    ((20, 200, 10_000), (8, 3, 1)),
    ((20, 60, 180, 540), (10, 3, 1, 0.3)),
    ((20, 100, 500, 2500), (10, 4, 2, 1)),
)


def nested(blocks, degrees, seed):
    nodes = np.arange(blocks[-1])
    graph = build_graph(range(len(nodes)), *nested_edges(blocks, degrees, _rng(seed)))
    return graph, [nodes // size for size in blocks[:-1]]


def nested_lfr(seed):
    """Uneven sizes and degrees: LFR, with 3 more edges a node inside each of 8 large groups."""
    graph, rng = networkit_lfr(3000, 0.1, seed, 40, (20, 80)), _rng(seed)
    large = rng.integers(8, size=graph.truth.max() + 1)[graph.truth]
    added = [np.array(graph.edges()[:2])]
    for group in range(8):
        ends = graph.tails[large[graph.tails] == group]
        added.append(rng.choice(ends, (2, int(0.15 * len(ends)))))
    edges = np.unique(np.sort(np.concatenate(added, axis=1), axis=0), axis=1)
    return build_graph(graph.ids, *edges), [graph.truth, large]


def _rng(seed):
    return np.random.default_rng(seed)


def fitted(graph, seed, **options):
    return Hippocluster(random_state=seed, **options).fit(graph)


def without_walks(graph, labels, model, *, reviewing):
    """The levels that come of starting each layer from one group a cell."""

    def one_each(_, links):
        return layer.one_each(links)

    pieces = layer.REVIEW if reviewing else (layer.merge,)
    with (
        patch.object(layer.Layer, "learned", one_each),
        patch.object(layer, "REVIEW", pieces),
    ):
        return stack_levels(graph, labels, model._learner.settings, model.random_state)


def leiden_levels(graph, seed, resolutions):
    sources, targets, weights = graph.edges()
    network = igraph.Graph(len(graph.ids), np.column_stack([sources, targets]))
    igraph.set_random_number_generator(random.Random(seed))
    return [
        np.array(network.community_leiden("modularity", weights.tolist(), one).membership)
        for one in resolutions
    ]


def infomap_levels(graph, seed):
    model = infomap.Infomap(seed=seed)
    model.add_links(np.column_stack(graph.edges()))
    result, levels = model.run(), []
    for depth in range(1, max(result.num_levels, 2)):
        modules, labels = result.modules(depth), np.full(len(graph.ids), -1)
        labels[list(modules)] = list(modules.values())
        levels.append(labels)
    return levels


def best(truth, levels, measure):
    known = truth >= 0
    return max(getattr(Overlap.of(truth[known], one[known]), measure)() for one in levels)


def methods(graph, seed, resolutions):
    model = fitted(graph, seed)
    return {
        "ours": model.levels_,
        "Leiden": leiden_levels(graph, seed, resolutions),
        "Infomap": infomap_levels(graph, seed),
        "no walks": without_walks(graph, model.labels_, model, reviewing=True),
        "merging alone": without_walks(graph, model.labels_, model, reviewing=False),
        "labels_": [model.labels_],
        "labels_ without subgroups": [fitted(graph, seed, without=["subgroups"]).labels_],
    }


def planted():
    cases = {f"{b} {d}": lambda seed, b=b, d=d: nested(b, d, seed) for b, d in NESTED}
    for row, (name, make) in enumerate((cases | {"LFR in 8 groups": nested_lfr}).items()):
        scores, right = {}, 0
        for seed in SEEDS:
            graph, truths = make(seed)
            found = methods(graph, seed, PLANTED_RESOLUTIONS)
            right += len(found["ours"]) == len(truths)
            for method, levels in found.items():
                wanted = truths[:1] if method.startswith("labels_") else truths
                scores.setdefault(method, []).append([best(t, levels, "nmi") for t in wanted])
        if not row:
            print_row("NMI at each planted level", "right number of levels", *scores)
        cells = (", ".join(f"{x:.2f}" for x in np.mean(one, axis=0)) for one in scores.values())
        print_row(name, f"{right} of {len(SEEDS)}", *cells)


def flat():
    kinds = {
        "LFR": [
            lambda seed, n=n, mu=mu: generate("lfr", n=n, mu=mu, seed=seed)
            for n in (300, 1000, 5000)
            for mu in (0.1, 0.3, 0.5, 0.6)
        ],
        "LFR, wide sizes": [
            lambda seed, mu=mu: networkit_lfr(2000, mu, seed, 50, (20, 100))
            for mu in (0.1, 0.3, 0.5, 0.6)
        ],
        "the paper's": [lambda seed, n=n: generate("paper", n=n, seed=seed) for n in (500, 2000)],
        "planted partitions": [
            lambda seed, b=blocks, d=degrees: nested(b, d, seed)[0]
            for blocks, degrees in (
                ((32, 128), (10, 6)),
                ((50, 300), (10, 3)),
                ((100, 800), (20, 49)),
                ((250, 1000), (25, 30)),
                ((20, 2000), (8, 4)),
            )
        ],
        "random": [lambda seed, d=d: nested((1000,), (d,), seed)[0] for d in (2, 4, 10)],
    }
    print_row("flat graphs", "tried", "with one level")
    for name, makers in kinds.items():
        counts = [len(fitted(make(seed), seed).levels_) for make in makers for seed in SEEDS]
        print_row(name, len(counts), counts.count(1))


def read_static(name):
    name, _, column = name.partition(":")
    edges, nodes = (pd.read_csv(STATIC / f"{name}{end}.csv.gz") for end in ("", ".truth"))
    size = 1 + max(edges.source.max(), edges.target.max())
    truth = np.full(size, -1)
    truth[nodes.node] = pd.factorize(nodes[column or "class"])[0]
    return build_graph(range(size), edges.source, edges.target, edges.get("weight")), truth


def real():
    if not STATIC.is_dir():
        print("The real graphs are skipped: there is no ../shared/benchmarks.")
        return
    for share, names in (("tuning", TUNING), ("set aside", SET_ASIDE)):
        means = []
        for name in names.split():
            graph, truth = read_static(name)
            runs = [methods(graph, seed, RESOLUTIONS) for seed in SEEDS]
            if not means:
                print_row(f"AMI of the best level, {share}", "clusters, first seed", *runs[0])
            scores = [[best(truth, levels, "ami") for levels in run.values()] for run in runs]
            means.append(np.mean(scores, axis=0))
            counts = ", ".join(str(level.max() + 1) for level in runs[0]["ours"])
            print_row(name, counts, *means[-1].tolist())
        print_row("mean", "", *np.mean(means, axis=0).tolist())


def cost():
    def seconds(work):
        started = time.process_time()
        return work(), time.process_time() - started

    fitted(generate("two-levels"), 0).levels_  # noqa: B018  (this compiles the kernels)
    print_row("CPU time, as a share of a fit", "levels_", "the subgroups piece")
    for name, graph in {
        "LFR, 1,000 nodes": generate("lfr", n=1000, mu=0.3),
        "LFR, 100,000 nodes": generate("lfr", n=100_000, mu=0.3),
        "two levels, 320 nodes": generate("two-levels"),
        "two levels, 100,000 nodes": generate("two-levels", groups=200, subgroups=25),
    }.items():
        times = []
        for seed in SEEDS:
            plain = seconds(lambda g=graph, s=seed: fitted(g, s, without=["subgroups"]).labels_)[1]
            model, fit = seconds(lambda g=graph, s=seed: fitted(g, s))
            fit += seconds(lambda m=model: m.labels_)[1]
            times.append((seconds(lambda m=model: m.levels_)[1] / fit, 1 - plain / fit))
        print_row(name, *(f"{share:.2f}" for share in np.median(times, axis=0)))


if __name__ == "__main__":
    for part in (planted, flat, real, cost):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
