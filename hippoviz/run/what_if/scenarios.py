"""Scenarios for a demo: edits that are made automatically while a run plays."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hippoviz.errors import InputError
from hippoviz.graph.graph import NodeId
from hippoviz.graph.partition import communities, group_links
from hippoviz.run.commands import Command
from hippoviz.run.frame import Frame
from hippoviz.run.timeline import Timeline

# The batches to wait after the previous edit, and a function that chooses the next one.
TimedEdit = tuple[int, Callable[[Frame], Command]]


@dataclass(frozen=True)
class Scenario:
    label: str
    help: str
    edits: tuple[TimedEdit, ...]
    batches_after: int | None  # to play after the last edit; with None the edits repeat for ever
    from_start: bool = False


@dataclass(frozen=True)
class Playback:
    """How far a scenario has got."""

    scenario: Scenario
    since: int  # the batch of the last edit
    done: int = 0  # the edits made

    @property
    def next_batch(self) -> int:
        """The batch at which the next edit is made, or the scenario ends."""
        return self.since + self._next()[0]

    def advanced(self, timeline: Timeline) -> "Playback | None":
        """Make the edit that is due, if one is. Returns None once the scenario is over."""
        if timeline.moment.batch < self.next_batch:
            return self
        if not (choose := self._next()[1]):
            return None
        timeline.apply(choose(timeline.frame()))
        return replace(self, since=timeline.moment.batch, done=self.done + 1)

    def _next(self) -> TimedEdit | tuple[int, None]:
        edits, after = self.scenario.edits, self.scenario.batches_after
        if after is not None and self.done == len(edits):
            return after, None
        return edits[self.done % len(edits)]


def new_community(frame: Frame) -> Command:
    """Add a community about as large as the present clusters."""
    size = frame.graph.n_nodes // max(frame.scores.clusters, 4)
    return Command.of("add_community", size=min(max(size, 6), 200))


def _remove(share: float) -> Callable[[Frame], Command]:
    return lambda frame: Command.of("remove_share", share=share)


def _replace_removed(frame: Frame) -> Command:
    removal = max(i for i, e in enumerate(frame.past_events) if e.command.action == "remove_share")
    before = next(point for point in reversed(frame.history) if point.events <= removal)
    return Command.of("add_nodes", count=max(before.nodes - frame.graph.n_nodes, 1))


def _merge_closest(frame: Frame) -> Command:
    graph, groups = frame.graph, communities(frame.graph)
    links = group_links(groups, graph.tails, graph.indices, np.ones(len(graph.indices)))
    between = np.where(links.row == links.col, 0, links.data)
    if not between.any():
        raise InputError("This graph has no two linked communities to merge.")

    def members(group: int) -> list[NodeId]:
        return [graph.ids[node] for node in np.flatnonzero((groups == group) & graph.present)]

    pair = between.argmax()
    first, second = members(links.row[pair]), members(links.col[pair])
    return Command.of("merge_communities", first=first, second=second)


SCENARIOS = {
    "figure-8": Scenario(
        "The paper's figure 8 (restarts)",
        "From the start: 100 batches, remove 10% of the nodes, 100 batches, replace them.",
        ((100, _remove(0.1)), (100, _replace_removed)), 100, from_start=True,
    ),
    "birth": Scenario(
        "A community is born",
        "After 40 batches a new community appears. Only extended mode has a neuron to spare for "
        "it.",
        ((40, new_community),), 100,
    ),
    "merge": Scenario(
        "Two merge",
        "After 40 batches the two most closely linked communities are rewired into one.",
        ((40, _merge_closest),), 100,
    ),
    "churn": Scenario(
        "Steady churn",
        "Again and again, 3% of the nodes leave and as many new ones come.",
        ((15, _remove(0.03)), (15, _replace_removed)), None,
    ),
}  # fmt: skip
