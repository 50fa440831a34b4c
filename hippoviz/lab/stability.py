"""Which nodes change cluster from seed to seed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hippoviz.analysis.metrics import Overlap, misplaced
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
        names = tuple(map(str, range(typical.max() + 1)))
        as_truth = replace(self.graph, truth=typical, truth_names=names)
        moves = [misplaced(as_truth, labels) | ((typical < 0) & (labels >= 0)) for labels in runs]
        return typical, np.sum(moves, axis=0) / max(len(runs) - 1, 1)
