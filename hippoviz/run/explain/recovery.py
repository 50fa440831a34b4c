"""How long the learner took to recover from an edit, and how long starting again would take."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean

from hippoviz.learn import fitting
from hippoviz.run.frame import Frame
from hippoviz.run.history import Scores, above_chance
from hippoviz.run.state import Moment

TOLERANCE = 0.01
# Scores wobble from batch to batch, so a dip counts only if it goes below the wobble before the
# edit, or below this much.
_MOST_WOBBLE = 0.03
_POINTS_BEFORE, _POINTS_IN_A_MEAN = 20, 5


@dataclass(frozen=True)
class Recovery:
    """What the score did from an edit until the next one, or until now."""

    before: float
    lowest: float
    last: float
    batches: int | None  # until it was back for good; None if it is not
    walks_per_node: float


def recovery(frame: Frame, event: int) -> Recovery:
    """A run has recovered once its score is back to what it was, and stays there.

    No more nodes may be unassigned than before, either. Commands given at the same batch as
    `frame.events[event]` count as one change with it.
    """
    before, after = _around(frame, event)
    scores, earlier = ([point.above_chance for point in part] for part in (after, before))
    usual = min(fmean(earlier[-_POINTS_IN_A_MEAN:]), earlier[-1])
    target = max(min(earlier), usual - _MOST_WOBBLE) - TOLERANCE
    most_unassigned = (
        max(p.unassigned for p in before[-_POINTS_IN_A_MEAN:]) + after[0].nodes // 1000
    )
    back = next(
        (
            index
            for index, point in enumerate(after)
            if scores[index] >= usual - TOLERANCE and point.unassigned <= most_unassigned
        ),
        len(after),
    )
    for end in range(back + _POINTS_IN_A_MEAN, len(after) + 1):
        if fmean(scores[end - _POINTS_IN_A_MEAN : end]) < target:
            back = end
    batches = after[back].batch - after[0].batch if back < len(after) else None
    walks = (after[min(back, len(after) - 1)].walks - after[0].walks) / after[0].nodes
    return Recovery(earlier[-1], min(scores), scores[-1], batches, walks)


def from_scratch(frame: Frame, goal: float, most: int) -> Iterator[int]:
    """Start a new learner on the frame's graph. This yields 0 after each batch, `most` at most.

    If it reaches the score `goal` with every linked node assigned, it ends by yielding that batch.
    """
    learner = fitting.make(frame.graph, frame.settings, fitting.seed_of(frame.options))
    for batch in range(1, most + 1):
        learner.step()
        labels = learner.read_out().labels
        assigned = (labels < 0).sum() <= (frame.read_out.labels < 0).sum() + len(labels) // 1000
        if assigned and above_chance(frame.graph, labels) >= goal - TOLERANCE:
            yield batch
            return
        yield 0


def _around(frame: Frame, event: int) -> tuple[list[Scores], list[Scores]]:
    """The last scores before an edit, and those from it until the next."""
    batch, events = frame.events[event].batch, frame.past_events
    earlier = bisect_left(events, batch, key=lambda other: other.batch)
    given = bisect_right(events, batch, key=lambda other: other.batch)
    later = (
        Moment(other.batch, index)
        for index, other in enumerate(events[given:], given)
        if other.command.is_edit and other.command.action != "move_node"
    )
    last = next(later, frame.scores.moment)
    history = [*(p for p in frame.history if p.moment < frame.scores.moment), frame.scores]
    stop, first = (
        bisect_left(history, Moment(batch, count), key=lambda point: point.moment)
        for count in (earlier + 1, given)
    )
    end = max(bisect_right(history, last, key=lambda point: point.moment), first + 1)
    return history[max(0, stop - _POINTS_BEFORE) : stop], history[first:end]
