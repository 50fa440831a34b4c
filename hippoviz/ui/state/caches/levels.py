"""A frame's stacked levels, which are worked out only while they are looked at."""

import time
from dataclasses import dataclass

import numpy as np

from hippoviz.analysis.colours import COLOURS
from hippoviz.arrays import Ints
from hippoviz.learn.extended.plan import largest_overlaps
from hippoviz.learn.fitting import seed_of
from hippoviz.learn.levels.stack import stack_levels
from hippoviz.learn.weights.table import ReadOut
from hippoviz.run.frame import Frame

# During play, stacking is at least this far apart, and takes at most this share of the time.
_SECONDS_BETWEEN, _SHARE_OF_TIME = 1.0, 0.05
# The child that gave a cluster its colour goes on doing so until another is this much larger.
_INCUMBENCY = 1.5


@dataclass(frozen=True, eq=False)
class CoarseLevel:
    """A level above 0, as the graph shows it."""

    level: int
    clusters: int
    read_out: ReadOut


@dataclass(frozen=True, eq=False)
class Levels:
    """A cluster of any level goes by the number of one of its neurons, and has that one's style."""

    frame: Frame
    leaders: list[Ints]  # for each level, by neuron: its cluster, or -1 if it has no nodes
    sizes: Ints  # by neuron: its nodes

    def clusters(self, level: int) -> Ints:
        return np.setdiff1d(self.leaders[level], -1)

    def coarse(self, level: int) -> CoarseLevel:
        labels = np.append(self.leaders[level], -1)[self.frame.read_out.labels]
        # How sure a node is of its neuron says little about a larger cluster, so it is left out.
        read_out = ReadOut(labels.astype(np.int32), np.ones(len(labels)))
        return CoarseLevel(level, len(self.clusters(level)), read_out)


class LevelsCache:
    def __init__(self) -> None:
        self._stacked: tuple[Frame, float, list[Ints]] | None = None
        self._shown: Levels | None = None

    def of(self, frame: Frame, *, playing: bool) -> Levels:
        """During play the grouping may be a recent frame's, but the neurons are this one's."""
        if self._is_due(frame, playing=playing):
            started = time.monotonic()
            seed = seed_of(frame.options)
            stacked = stack_levels(frame.graph, frame.read_out.labels, frame.settings, seed)
            wait = max(_SECONDS_BETWEEN, (time.monotonic() - started) / _SHARE_OF_TIME)
            self._stacked = frame, started + wait, stacked
        elif self._shown and self._shown.frame is frame:
            return self._shown
        assert self._stacked
        self._shown = _carried_over(self._stacked[2], frame, self._shown)
        return self._shown

    def _is_due(self, frame: Frame, *, playing: bool) -> bool:
        if not self._stacked or self._stacked[0].graph is not frame.graph:
            return True
        _, kept_until, stacked = self._stacked
        recent = playing and time.monotonic() < kept_until
        return not recent and not np.array_equal(stacked[0], frame.read_out.labels)


def _carried_over(stacked: list[Ints], frame: Frame, earlier: Levels | None) -> Levels:
    """Each of the frame's neurons goes where most of its nodes were when they were `stacked`."""
    labels, count = frame.read_out.labels, len(frame.styles)
    sizes = np.bincount(labels + 1, minlength=count + 1)[1:]
    leaders = [np.where(sizes > 0, np.arange(count), -1)]
    for level, nodes in enumerate(stacked[1:], start=1):
        below = leaders[-1]
        children, most = largest_overlaps(np.append(below, -1)[labels], nodes)
        parents = nodes.max() + 1 + np.arange(count)  # a child that was not there stays alone
        parents[children] = most
        weights = np.bincount(below + 1, sizes, count + 1)[1:].astype(np.float64)
        if earlier and level < len(earlier.leaders):
            weights[np.intersect1d(earlier.clusters(level), np.arange(count))] *= _INCUMBENCY
        largest_first = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]
        parents = np.where(below < 0, -1, parents[below])
        candidates = np.append(largest_first, np.flatnonzero(sizes))
        leaders.append(_leaders_of(candidates, parents, frame.styles))
    return Levels(frame, leaders, sizes)


def _leaders_of(candidates: Ints, parents: Ints, styles: Ints) -> Ints:
    """By neuron, its parent's first candidate; or a later one, if that has a colour to itself."""
    leaders = np.full(int(parents.max()) + 2, -1)
    leaders[parents[candidates[::-1]]] = candidates[::-1]  # the last one written stays
    for _ in COLOURS:
        if len(candidates):
            first, colours = candidates[0], styles[candidates] % len(COLOURS)
            leaders[parents[first]] = first
            candidates = candidates[
                (parents[candidates] != parents[first]) & (colours != colours[0])
            ]
    return leaders[parents]
