"""What the views of a run through time need to know of all its steps, kept up to date."""

import math

import numpy as np

from hippoviz.analysis.cluster_events import ClusterLives
from hippoviz.arrays import Ints
from hippoviz.run.timeline import Timeline

_MOST_COLUMNS = 60


class TimeCache:
    """The events so far, and every node's cluster at evenly spaced steps. A rewind keeps both."""

    def __init__(self, timeline: Timeline) -> None:
        assert timeline.state.steps is not None
        self.steps = timeline.state.steps
        self.stride = math.ceil(len(self.steps) / _MOST_COLUMNS)
        self.lives = ClusterLives(len(timeline.start.graph.ids))
        self.styles: Ints = timeline.state.styles  # of every cluster that has been shown
        self._columns: dict[int, Ints] = {}
        self._last: Ints | None = None

    def holds_for(self, timeline: Timeline) -> bool:
        """A change of setting makes the run forget the steps that lay ahead."""
        taken, moves = self.lives.steps, timeline.moves
        return not taken or (taken <= len(moves) and moves[taken - 1] is self._last)

    def catch_up(self, timeline: Timeline) -> None:
        for moves in timeline.moves[self.lives.steps :]:
            step, self._last = self.lives.steps, moves
            self.lives.add(moves)
            if step % self.stride == 0:
                self._columns[step] = self.lives.labels.copy()
        styles = timeline.state.styles
        self.styles = np.append(styles, self.styles[len(styles) :])

    def columns(self) -> dict[int, Ints]:
        """By step. The latest step is always among them."""
        latest = {self.lives.steps - 1: self.lives.labels} if self.lives.steps else {}
        return self._columns | latest
