"""Trying a few values of one setting, a little at a time so that the page stays alive."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from hippoviz.arrays import Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.fitting import seed_of
from hippoviz.learn.settings import Options, resolve
from hippoviz.run.frame import Frame
from hippoviz.run.history import above_chance
from hippoviz.run.settling import settled_labels
from hippoviz.ui.state.sources import Generated, GraphSource, drawable
from hippoviz.ui.state.tuning.knobs import KNOBS, values_to_try, with_own

MIXING = "mu"
SEEDS = 4  # the run's own, whose pictures come first, and others to show what chance does
_MIXINGS = [0.1, 0.3, 0.45, 0.6, 0.75]
_SECONDS_AT_A_TIME = 0.15


@dataclass(eq=False)
class Attempt:
    """One value. `scores` has an entry for each seed so far, and `labels` are of the first."""

    value: float
    text: str
    is_own: bool
    scores: list[float] = field(default_factory=list)
    graph: Graph | None = None
    labels: Ints | None = None


class WhatIf:
    def __init__(self, name: str, frame: Frame, source: GraphSource) -> None:
        """`name` is one of `KNOBS`, or `MIXING` for a generated graph that has that setting."""
        self.name, self.frame, self._source = name, frame, source
        if name == MIXING and isinstance(source, Generated):
            self.label, own = "Mixing μ", float(str(source.setting(MIXING)))
            texts = {value: f"{value:g}" for value in with_own(_MIXINGS, own)}
        else:
            self.label, own = KNOBS[name].label, KNOBS[name].value(frame.settings)
            texts = {v: KNOBS[name].text(v, frame.settings) for v in values_to_try(name, frame)}
        self.attempts = [Attempt(value, text, value == own) for value, text in texts.items()]
        self._work = self._run()

    @property
    def is_done(self) -> bool:
        return len(self.attempts[-1].scores) == SEEDS

    def go_on(self) -> None:
        stop = time.perf_counter() + _SECONDS_AT_A_TIME
        for _ in self._work:
            if time.perf_counter() > stop:
                return

    def source_for(self, attempt: Attempt) -> GraphSource:
        if self.name == MIXING and isinstance(source := self._source, Generated):
            return replace(source, values={**source.values, MIXING: attempt.value})
        return self._source

    def changes_for(self, attempt: Attempt) -> Options:
        unchanged = self.name == MIXING or attempt.is_own
        return {} if unchanged else KNOBS[self.name].changes(attempt.value)

    def _run(self) -> Iterator[None]:
        frame = self.frame
        found = {
            "n_clusters": frame.settings.n_clusters or "auto"
        }  # as paper mode's search gave it
        for seed in range(seed_of(frame.options), seed_of(frame.options) + SEEDS):
            for attempt in self.attempts:
                if attempt.graph is None:
                    other = self.name == MIXING
                    attempt.graph = (
                        drawable(self.source_for(attempt).load()) if other else frame.graph
                    )
                options = {**frame.options, **found, **self.changes_for(attempt)}
                for labels in settled_labels(attempt.graph, resolve(options, attempt.graph), seed):
                    if labels is not None:
                        attempt.labels = labels if attempt.labels is None else attempt.labels
                        attempt.scores.append(above_chance(attempt.graph, labels))
                    yield
