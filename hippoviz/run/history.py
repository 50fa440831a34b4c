"""Scores over time."""

from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hippoviz.analysis.metrics import overlap
from hippoviz.arrays import Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.modularity import modularity
from hippoviz.learn.weights.table import ReadOut, WeightTable
from hippoviz.run.state import Moment, RunState

_MOST_POINTS = 4000


class Scores(NamedTuple):
    batch: int
    events: int  # the commands given so far
    walks: int  # the walks taken so far
    nodes: int
    nmi: float | None  # None where there is no ground truth
    modularity: float
    clusters: int
    unassigned: int
    stored_weights: int
    ami: float | None  # NMI adjusted for chance; None where NMI is

    @property
    def moment(self) -> Moment:
        return Moment(self.batch, self.events)

    @property
    def quality(self) -> float:
        """NMI, or modularity where there is no ground truth. Lesson files call it this."""
        return self.modularity if self.nmi is None else self.nmi

    @property
    def above_chance(self) -> float:
        """The score on screen: 0 for clusters drawn by lot and for none at all, and at most 1.

        It is AMI, or modularity where there is no ground truth. NMI would not do, since it rewards
        many small clusters, and so is high before anything has been learned.
        """
        return max(0.0, self.modularity if self.ami is None else self.ami) if self.clusters else 0.0

    @property
    def measure(self) -> str:
        """What `above_chance` is called on screen."""
        return "Modularity" if self.ami is None else "Agreement"


def above_chance(graph: Graph, labels: Ints) -> float:
    """`Scores.above_chance`, without the other scores."""
    if not (labels >= 0).any():
        return 0.0
    truth = overlap(graph, labels)
    return max(0.0, modularity(graph, labels) if truth is None else truth.ami())


def score(state: RunState, table: WeightTable, read_out: ReadOut) -> Scores:
    graph, labels = state.learner.graph, read_out.labels
    truth, assigned = overlap(graph, labels), labels[labels >= 0]
    return Scores(
        *state.moment,
        walks=state.learner.walker.cursor.drawn,
        nodes=graph.n_nodes,
        nmi=None if truth is None else truth.nmi(),
        modularity=modularity(graph, labels),
        clusters=int(np.count_nonzero(np.bincount(assigned))),
        unassigned=graph.n_nodes - len(assigned),
        stored_weights=len(table.values),
        ami=None if truth is None else truth.ami(),
    )


class History:
    """Scores in order of time. In a long run the older ones are thinned, to bound the memory."""

    def __init__(self, points: Iterable[Scores] = ()) -> None:
        self.points = list(points)

    def lacks(self, moment: Moment) -> bool:
        return not self.points or moment > self.points[-1].moment

    def add(self, scores: Scores) -> None:
        self.points.append(scores)
        if len(self.points) > _MOST_POINTS:
            old, recent = self.points[: -_MOST_POINTS // 4], self.points[-_MOST_POINTS // 4 :]
            stretch = 1 + old[-1].batch // (_MOST_POINTS // 3)
            # Keep the first point in each stretch of batches, so that the rest are evenly spaced.
            firsts = {point.batch // stretch: point for point in reversed(old)}
            self.points = [*reversed(firsts.values()), *recent]

    def drop_after(self, moment: Moment) -> None:
        del self.points[bisect_right(self.points, moment, key=lambda point: point.moment) :]
