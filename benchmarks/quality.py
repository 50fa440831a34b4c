"""Extended mode's quality beside Leiden and Infomap, and with each piece off in turn.

python -m benchmarks.quality
"""

from functools import partial

import numpy as np

from benchmarks.peers import (
    SEEDS,
    networkit_lfr,
    ours,
    print_row,
    real_graphs,
    run_infomap,
    run_leiden,
    score,
)
from hippoviz.graph.generate.generators import generate
from hippoviz.learn.draws import REVIEWS, stream
from hippoviz.learn.extended.evidence import Scoring, edges_of
from hippoviz.learn.extended.plan import Plan
from hippoviz.learn.extended.review import current_clusters, review
from hippoviz.learn.pieces import PIECES
from hippoviz.learn.settings import resolve
from hippoviz.learn.weights.table import WeightTable


def no_learner(graph, seed, reviews):
    """From one cluster a node, with no walks: one vote, after so many reviews."""
    size, edges, settings = len(graph.ids), edges_of(graph), resolve({}, graph)
    labels, scoring = np.arange(size, dtype=np.int32), Scoring(1.0)

    def table():
        return WeightTable(
            np.arange(size + 1), labels.clip(0).astype(np.int32), np.ones(size), 2 * size
        )

    for turn in range(reviews):
        alive = np.bincount(labels.clip(0), minlength=2 * size) > 0
        clusters = current_clusters(edges, table(), settings, scoring)
        plan = Plan(edges, *clusters, settings, stream(seed, REVIEWS, turn))
        labels, scoring = review(plan, alive).labels, plan.tally.scoring
    return current_clusters(edges, table(), settings, scoring)[0], 0.0


def mean(method, graphs, measure="nmi"):
    runs = zip(graphs, SEEDS, strict=True)
    return float(np.mean([score(graph, method(graph, seed)[0], measure) for graph, seed in runs]))


def main() -> None:
    synthetic = {
        f"paper {n}": [generate("paper", n=n, seed=seed) for seed in SEEDS]
        for n in (500, 1000, 2000, 4000)
    }
    for mu in (0.3, 0.5, 0.6):
        synthetic[f"μ {mu}"] = [networkit_lfr(4000, mu, seed) for seed in SEEDS]
    for mu in (0.3, 0.5, 0.6):
        synthetic[f"wide, μ {mu}"] = [
            networkit_lfr(4000, mu, seed, 50, (20, 100)) for seed in SEEDS
        ]
    real = {name: [graph] * len(SEEDS) for name, graph in real_graphs().items()}
    rivals = {"extended mode": ours, "Infomap": run_infomap, "Leiden": run_leiden}

    print_row("NMI", *synthetic)
    for name, method in rivals.items():
        print_row(name, *(mean(method, graphs) for graphs in synthetic.values()))

    rivals["extended mode, k given"] = partial(ours, k_given=True)
    rivals["paper mode, k given"] = partial(ours, k_given=True, mode="paper")
    rivals["paper mode, k by modularity"] = partial(ours, mode="paper")
    print_row("AMI", *real, "mean")
    for name, method in rivals.items() if real else ():
        scores = [mean(method, graphs, "ami") for graphs in real.values()]
        print_row(name, *scores, float(np.mean(scores)))

    ablation = {"all pieces": ours}
    ablation |= {f"without {piece}": partial(ours, without=[piece]) for piece, *_ in PIECES}
    ablation["η fixed at 0.05"] = partial(ours, learning_rate=0.05)
    ablation["the authors' walks, 20 to 75"] = partial(ours, min_walk_length=20, max_walk_length=75)
    ablation["no learner: the vote alone"] = partial(no_learner, reviews=0)
    for reviews in (1, 10):
        ablation[f"no learner: {reviews} × review"] = partial(no_learner, reviews=reviews)
    shown = "paper 500", "μ 0.5", "μ 0.6"
    print_row("ablation", *shown, "real graphs, AMI")
    for name, method in ablation.items():
        scores = [mean(method, graphs, "ami") for graphs in real.values()]
        cells = (mean(method, synthetic[column]) for column in shown)
        print_row(name, *cells, float(np.mean(scores)) if real else "")


if __name__ == "__main__":
    main()
