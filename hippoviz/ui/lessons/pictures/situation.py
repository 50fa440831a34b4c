"""All that a picture is made from."""

from dataclasses import dataclass, replace

from hippoviz.analysis.trace import Trace
from hippoviz.learn.weights.table import strongest
from hippoviz.run.frame import Frame
from hippoviz.ui.state.explorer import Explorer


@dataclass(frozen=True)
class Situation:
    explorer: Explorer
    opening: Explorer  # as it was when the step opened
    acted: bool  # whether the step's action has begun
    task: str  # what a challenge asks the reader to do, if there is one
    picks: tuple[int, ...]  # the reader's answer to it so far

    @property
    def trace(self) -> Trace:
        """The batch that was next when the step opened."""
        return self.opening.analyses.trace(self.opening.timeline)

    def seeded(self, frame: Frame) -> Frame:
        """The frame, or before the first batch one with the weights that the neurons start from.

        The learner chooses those as part of its first batch, but they are not learning.
        """
        if frame.batch:
            return frame
        ahead, table = self.opening.timeline.copy(), self.trace.before
        ahead.step()
        first, read_out = ahead.frame(), strongest(table, frame.graph.present)
        return replace(
            first, table=table, read_out=read_out, scores=frame.scores, wins=frame.wins, last=None
        )
