"""Which nodes change cluster from seed to seed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hippoviz.analysis.metrics import Overlap
from hippoviz.analysis.steadiness import steadiness
from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.lab.runner import Done
from hippoviz.lab.trials import Trial, seeds_from
from hippoviz.learn.settings import Options

_MOST_CANDIDATES = 20


@dataclass(frozen=True, eq=False)
class Stability:
    graph: Graph
    options: Options
    size: int  # the number of seeds

    def __post_init__(self) -> None:
        if self.size < 2:
            raise InputError("Stability compares runs, so it needs at least 2 seeds.")

    def rounds(self, done: Done) -> Iterator[Sequence[Trial]]:
        options = {**self.options, "keep_labels": True}
        yield [
            Trial("run", self.graph, {**options, "random_state": seed}, {"seed": seed})
            for seed in seeds_from(self.options, self.size)
        ]

    def disagreement(self, done: Done) -> tuple[Ints, Floats]:
        """The most typical run, and for each node the share of the others that put it elsewhere."""
        by_seed = sorted(done, key=lambda pair: pair[0].tags["seed"])
        runs = [np.array(result["labels"]) for _, result in by_seed]
        some = runs[:_MOST_CANDIDATES]
        typical = max(some, key=lambda run: sum(Overlap.of(run + 1, other).nmi() for other in some))
        others = [run for run in runs if run is not typical] or runs
        return typical, 1 - steadiness(typical, others).nodes

    def finding(self, done: Done) -> str:
        """In a sentence or two."""
        shares = self.disagreement(done)[1][self.graph.present]
        moved, often = np.count_nonzero(shares), np.count_nonzero(shares > 0.5)
        if not moved:
            return f"In {len(done):,} runs, no node changed cluster."
        return (
            f"In {len(done):,} runs, {moved:,} of {len(shares):,} nodes changed cluster at least "
            f"once, and {often:,} were more often elsewhere than in the most typical run."
        )
