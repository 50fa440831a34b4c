"""All that a picture is made from."""

from dataclasses import dataclass

from hippoviz.analysis.trace import Trace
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
