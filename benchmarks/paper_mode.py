"""Paper mode on the paper's graphs, with the true k and 15 walks a node.

python -m benchmarks.paper_mode
"""

import numpy as np

from hippoviz import Hippocluster
from hippoviz.analysis.metrics import overlap
from hippoviz.graph.generate.generators import generate

SIZES, SEEDS = (500, 1000, 2000, 4000), range(1, 11)


def main() -> None:
    graphs = {n: [generate("paper", n=n, seed=seed) for seed in SEEDS] for n in SIZES}
    print("| NMI (unassigned) |", " | ".join(f"n = {n}" for n in SIZES), "|")
    for preset in ("graph", "authors"):
        cells = []
        for n in SIZES:
            scores = []
            for seed, graph in zip(SEEDS, graphs[n], strict=True):
                k = len(graph.truth_names)
                model = Hippocluster(k, mode="paper", preset=preset, random_state=seed)
                labels = model.fit_predict(graph)
                scores.append((overlap(graph, labels).nmi(), np.mean(labels < 0)))
            cells.append("{:.3f} ({:.1%})".format(*np.mean(scores, axis=0)))
        print(f"| preset {preset} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
