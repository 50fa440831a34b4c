"""The lab's Louvain, Leiden and label propagation, with NetworKit and without it.

python -m benchmarks.libraries
"""

import sys
from itertools import product
from unittest.mock import patch

import numpy as np

from hippoviz.lab.methods.catalogue import METHODS
from hippoviz.lab.methods.seeded_networkit import has_networkit
from hippoviz.lab.trials import Recipe, Trial, carry_out

SEEDS = range(1, 6)


def medians(name, n):
    """NMI, modularity and seconds."""
    graphs = {seed: Recipe.of("lfr", n=n, mu=0.3, seed=seed) for seed in SEEDS}
    results = [
        carry_out(Trial("method", graph, {"method": name, "random_state": seed}))
        for seed, graph in graphs.items()
    ]
    return np.median([[r["nmi"], r["modularity"], r["seconds"]] for r in results], axis=0)


def main() -> None:
    if not has_networkit():
        sys.exit("This comparison needs NetworKit. Install hippoviz[peers].")
    print("| Method | Nodes | NMI with, without | Modularity with, without | Time without ÷ with |")
    for name, n in product(("louvain", "leiden", "label-propagation"), (300, 10_000)):
        fast = medians(name, n)
        with patch("hippoviz.lab.methods.libraries.has_networkit", return_value=False):
            slow = medians(name, n)
        scores = " | ".join(f"{fast[score]:.3f}, {slow[score]:.3f}" for score in (0, 1))
        print(f"| {METHODS[name].label} | {n:,} | {scores} | {slow[2] / fast[2]:.0f} |")


if __name__ == "__main__":
    main()
