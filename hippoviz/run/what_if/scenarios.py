"""Scenarios for a demo: edits that are made automatically while a run plays."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from hippoviz.run.commands import Command
from hippoviz.run.frame import Frame
from hippoviz.run.timeline import Timeline
from hippoviz.run.what_if.changes import merge_closest, new_community


class PlannedEdit(NamedTuple):
    """Each text is a pair: for a graph, and for an arena."""

    wait: int  # batches after the edit before
    choose: Callable[[Frame], Command]
    coming: tuple[str, str]
    watch: tuple[str, str]


@dataclass(frozen=True)
class Scenario:
    labels: tuple[str, str]
    help: str
    edits: tuple[PlannedEdit, ...]
    batches_after: int = 100  # to play after the last edit
    from_start: bool = False
    needs: str = "remove"  # it is offered where this one of the `CHANGES` is


@dataclass(frozen=True)
class Playback:
    """How far a scenario has got."""

    scenario: Scenario
    since: int  # the batch of the last edit
    done: int = 0  # the edits made

    @property
    def coming(self) -> PlannedEdit | None:
        return next(iter(self.scenario.edits[self.done :]), None)

    @property
    def next_batch(self) -> int:
        """The batch at which the next edit is made, or the scenario ends."""
        return self.since + (self.coming.wait if self.coming else self.scenario.batches_after)

    def advanced(self, timeline: Timeline) -> "Playback | None":
        """Make the edit that is due, if one is. Returns None once the scenario is over."""
        if timeline.moment.batch < self.next_batch:
            return self
        if not self.coming:
            return None
        timeline.apply(self.coming.choose(timeline.frame()))
        return replace(self, since=timeline.moment.batch, done=self.done + 1)


def _removal(wait: int, share: float) -> PlannedEdit:
    return PlannedEdit(
        wait,
        lambda _: Command.of("remove_share", share=share),
        (
            f"{share:.0%} of the nodes will be deleted",
            f"{share:.0%} of the tiles will be taken out",
        ),
        ("Walks no longer reach them, so their weights fade, and the rest keep their colours.",)
        * 2,
    )


def _replacement(wait: int) -> PlannedEdit:
    return PlannedEdit(
        wait,
        _replace_removed,
        ("as many new nodes will join", "the tiles will be put back"),
        ("Watch each take the colour of its neighbours as walks reach it.",) * 2,
    )


def _replace_removed(frame: Frame) -> Command:
    removal = max(i for i, e in enumerate(frame.past_events) if e.command.action == "remove_share")
    before = next(point for point in reversed(frame.history) if point.events <= removal)
    return Command.of("add_nodes", count=max(before.nodes - frame.graph.n_nodes, 1))


_BIRTH = PlannedEdit(
    60,
    lambda frame: new_community(frame.graph),
    ("a new community will appear", "a new room will be built"),
    ("Watch whether it gets a colour of its own.",) * 2,
)
_MERGE = PlannedEdit(
    60,
    lambda frame: merge_closest(frame.graph),
    ("two communities will be rewired into one", "a wall between two rooms will come down"),
    ("Watch whether their two colours become one.", "Watch the two fields spill into each other."),
)

SCENARIOS = {
    "figure-8": Scenario(
        ("Nodes leave and join", "Tiles go and return"),
        "The paper's figure 8. It starts again, deletes 10% of the nodes, and later replaces them.",
        (_removal(100, 0.1), _replacement(100)),
        from_start=True,
    ),
    "birth": Scenario(
        ("A community is born", "A room is built"),
        "A new group appears. Only extended mode can recruit a neuron for it.",
        (_BIRTH,),
    ),
    "merge": Scenario(
        ("Two merge", "Two rooms merge"),
        "Two neighbouring groups become one.",
        (_MERGE,),
        needs="merge",
    ),
    "churn": Scenario(
        ("Steady churn", "Steady churn"),
        "Four times over, 3% of the nodes leave and as many come.",
        (_removal(60, 0.03), *(_replacement(15), _removal(15, 0.03)) * 3, _replacement(15)),
        batches_after=60,
    ),
}
