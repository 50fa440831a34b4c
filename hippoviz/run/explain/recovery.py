"""How long the learner took to recover from an edit."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from statistics import fmean

from hippoviz.run.frame import Frame
from hippoviz.run.state import Moment

TOLERANCE = 0.01
_BASELINE_POINTS = 5


@dataclass(frozen=True)
class Recovery:
    batches: int
    walks_per_node: float


def recovery(frame: Frame, event: int) -> Recovery | None:
    """The time from `frame.events[event]` to recovery, or None if the run has not recovered yet.

    A run has recovered when its quality is within `TOLERANCE` of what it was, and no more nodes are
    unassigned than before. Commands given at the same batch count as one change.
    """
    history, batch = frame.history, frame.events[event].batch
    earlier = bisect_left(frame.events, batch, key=lambda other: other.batch)
    given = bisect_right(frame.past_events, batch, key=lambda other: other.batch)
    stop, first = (
        bisect_left(history, Moment(batch, events), key=lambda point: point.moment)
        for events in (earlier + 1, given)
    )
    before = history[max(0, stop - _BASELINE_POINTS) : stop]
    # Not above the last score, or an edit that changed nothing would seem to need recovering from.
    scores = [point.above_chance for point in before]
    target = min(fmean(scores), scores[-1]) - TOLERANCE
    for point in history[first:]:
        if point.moment > frame.scores.moment:
            break
        most_unassigned = before[-1].unassigned + point.nodes // 1000
        if point.above_chance >= target and point.unassigned <= most_unassigned:
            walks = (point.walks - history[first].walks) / point.nodes
            return Recovery(point.batch - batch, walks)
    return None
