"""Repeating a run with other seeds, a little at a time so that the page stays alive."""

import time
from collections.abc import Iterator

from hippoviz.arrays import Ints
from hippoviz.run.frame import OtherSeeds, checksum
from hippoviz.run.settling import settled_labels
from hippoviz.run.timeline import Timeline

SEEDS = 10
_SECONDS_AT_A_TIME = 0.1


class SeedCheck:
    def __init__(self, timeline: Timeline) -> None:
        learner = timeline.state.learner
        graph, settings, seed = learner.graph, learner.settings, learner.seed
        self._key = checksum(graph), settings
        self.done: list[Ints] = []
        self._batches: Iterator[Ints | None] = (
            labels
            for later in range(1, SEEDS + 1)
            for labels in settled_labels(graph, settings, seed + later)
        )

    def go_on(self) -> OtherSeeds | None:
        """Work for a moment. The last call gives the result."""
        stop = time.perf_counter() + _SECONDS_AT_A_TIME
        for labels in self._batches:
            if labels is not None:
                self.done.append(labels)
            if time.perf_counter() > stop:
                return None
        return OtherSeeds(*self._key, tuple(self.done))
