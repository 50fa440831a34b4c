"""A scenario as the explorer plays it: where it began, how far it has got, and how it ended."""

import time
from dataclasses import dataclass, replace

from hippoviz.run.explain.recovery import Recovery, from_scratch, recovery
from hippoviz.run.state import Moment
from hippoviz.run.timeline import Timeline
from hippoviz.run.what_if.scenarios import Playback, Scenario

_SECONDS_FOR_A_FRESH_START = 3.0


@dataclass(frozen=True)
class Ending:
    """How the run took the last edit, beside a learner that starts afresh on the edited graph."""

    moment: Moment
    recovery: Recovery
    fresh_batches: int  # that the fresh learner took to reach the same score, or was given in vain
    fresh_arrived: bool


@dataclass(frozen=True)
class Demo:
    scenario: Scenario
    began: Moment
    playback: Playback | None
    ending: Ending | None = None

    def advanced(self, timeline: Timeline) -> "Demo":
        if self.playback is None or (playback := self.playback.advanced(timeline)) is self.playback:
            return self
        return replace(self, playback=playback, ending=None if playback else _ending(timeline))


def _ending(timeline: Timeline) -> Ending:
    frame = timeline.frame()
    edit = max(index for index, event in enumerate(frame.past_events) if event.command.is_edit)
    took, stop = recovery(frame, edit), time.perf_counter() + _SECONDS_FOR_A_FRESH_START
    settings, goal = frame.settings, min(took.before, took.last)
    most = round(2 * settings.walks_per_node * frame.graph.n_nodes / settings.batch_size) + 1
    batches = 0
    for arrived in from_scratch(frame, goal, most):
        batches += 1
        if arrived or time.perf_counter() > stop:
            break
    return Ending(timeline.moment, took, batches, bool(arrived))
