"""Timed edges, cut into steps of equal length. A step in which nothing happens is left out."""

from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.recording import TimedEdges

_MOST_STEPS_OF_LASTING_EDGES = 100_000


class StepEdges(NamedTuple):
    """What happened in one step. A typical event has the weight 1."""

    sources: Ints
    targets: Ints
    weights: Floats

    def nodes(self) -> Ints:
        return np.union1d(self.sources, self.targets)


def step_numbers(times: Floats, edges: TimedEdges, every: float) -> Ints:
    # The allowance keeps a time such as 0.3 out of the step before, when steps are 0.1 long.
    return np.floor((times - float(edges.times[0])) / every + 1e-9).astype(np.int64)


class TimeSteps:
    """A sequence of `StepEdges`. An edge that lasts is in every step that it overlaps."""

    def __init__(self, edges: TimedEdges) -> None:
        assert edges.pace is not None
        self.edges, self.pace, every = edges, edges.pace, edges.pace.every
        self._firsts, self._lasts = step_numbers(edges.times, edges, every), None
        self._unit = 1.0 if edges.weights is None else float(np.median(edges.weights))
        if edges.ends is None:
            self._numbers = np.unique(self._firsts)
        else:
            self._lasts = step_numbers(edges.ends.clip(edges.times, edges.span[1]), edges, every)
            self._numbers = _covered(self._firsts, self._lasts)
        self.starts: Floats = edges.times[0] + every * self._numbers

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, step: int) -> StepEdges:
        edges, number = self.edges, self._numbers[step]
        first, stop = np.searchsorted(self._firsts, [number, number + 1])
        if self._lasts is None:
            events = np.arange(first, stop)
        else:
            events = np.flatnonzero(self._lasts[:stop] >= number)
        weights = np.ones(len(events)) if edges.weights is None else edges.weights[events]
        return StepEdges(edges.sources[events], edges.targets[events], weights / self._unit)

    def label(self, step: int) -> str:
        """The step's start, for the screen."""
        return self.edges.screen_text(float(self.starts[step]))


def _covered(firsts: Ints, lasts: Ints) -> Ints:
    size = int(lasts.max()) + 2
    if size > _MOST_STEPS_OF_LASTING_EDGES:
        raise InputError(f"That step gives {size - 1:,} steps. Choose a longer one.")
    changes = np.bincount(firsts, minlength=size) - np.bincount(lasts + 1, minlength=size)
    return np.flatnonzero(np.cumsum(changes))
