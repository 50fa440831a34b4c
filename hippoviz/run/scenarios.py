"""Stories for a demo: edits that are made by themselves as the run plays."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hippoviz.errors import InputError
from hippoviz.graph.graph import NodeId
from hippoviz.graph.partition import communities, group_links
from hippoviz.run.commands import Command
from hippoviz.run.frame import Frame
from hippoviz.run.timeline import Timeline

Cue = tuple[int, Callable[[Frame], Command]]


@dataclass(frozen=True)
class Scenario:
    """Each cue waits so many batches after the one before. With no `tail` the cues repeat."""

    label: str
    help: str
    cues: tuple[Cue, ...]
    tail: int | None  # batches to play after the last cue
    from_start: bool = False


@dataclass(frozen=True)
class Playback:
    scenario: Scenario
    since: int  # the batch of the last cue
    done: int = 0

    @property
    def next_batch(self) -> int:
        cues, tail = self.scenario.cues, self.scenario.tail
        over = tail is not None and self.done == len(cues)
        return self.since + (tail or 0 if over else cues[self.done % len(cues)][0])

    def advanced(self, timeline: Timeline) -> "Playback | None":
        """Give the cue that is due, if one is. None once the scenario is over."""
        cues, batch = self.scenario.cues, timeline.moment.batch
        if batch < self.next_batch:
            return self
        if self.scenario.tail is not None and self.done == len(cues):
            return None
        timeline.apply(cues[self.done % len(cues)][1](timeline.frame()))
        return replace(self, since=batch, done=self.done + 1)


def new_community(frame: Frame) -> Command:
    """About as large as the clusters that there are."""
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
    return Command.of(
        "merge_communities", first=members(links.row[pair]), second=members(links.col[pair])
    )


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
