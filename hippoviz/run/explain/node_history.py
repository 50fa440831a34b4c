"""One node's recent past, found by playing the run again on a copy."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from hippoviz.learn.algorithm import Batch
from hippoviz.run.state import RunState
from hippoviz.run.timeline import Timeline

_KEPT = 5  # walks, and changes of cluster
# The limit on batches × nodes that are replayed. That is a fraction of a second's work.
_MOST_REPLAYED = 300_000


@dataclass(frozen=True)
class Visit:
    """A walk that passed through the node, and the neuron that won it."""

    batch: int
    nodes: list[int]
    winner: int


@dataclass(frozen=True)
class Switch:
    batch: int
    old: int  # the node's cluster before this batch
    new: int


class NodeHistory:
    """The latest walks through a node and changes of its cluster, from batch `since` on."""

    def __init__(self, timeline: Timeline, node: int) -> None:
        self.node = node
        self._begin(timeline)

    def follow(self, timeline: Timeline) -> None:
        """Catch up with the run, or begin again if it has been rewound or is far ahead."""
        replay, batch = self._replay, timeline.moment.batch
        past = replay.events[: replay.moment.events]
        same = timeline.start is replay.start and timeline.events[: len(past)] == past
        if same and 0 <= batch - replay.moment.batch <= self._window(timeline):
            replay.adopt(timeline.events[: timeline.moment.events], batch)
        else:
            self._begin(timeline)

    def _window(self, timeline: Timeline) -> int:
        return max(8, _MOST_REPLAYED // timeline.state.learner.graph.n_nodes)

    def _begin(self, timeline: Timeline) -> None:
        self.visits: deque[Visit] = deque(maxlen=_KEPT)
        self.switches: deque[Switch] = deque(maxlen=_KEPT)
        self.since = max(0, timeline.moment.batch - min(self._window(timeline), 500))
        self._seen, self._replay = self.since, timeline.copy()
        self._replay.seek(self.since)
        self._label = self._label_in(self._replay.state)
        self._replay.observer = self._observe
        self._replay.go_to(max(timeline.moment, self._replay.moment))

    def _label_in(self, state: RunState) -> int:
        labels = state.learner.read_out().labels
        return int(labels[self.node]) if self.node < len(labels) else -1

    def _observe(self, state: RunState, batch: Batch) -> None:
        walks, number = batch.walks, state.moment.batch
        if number <= self._seen:
            return  # a replay, after an edit was undone
        self._seen = number
        taken = np.arange(walks.nodes.shape[1]) < walks.lengths[:, None]
        for walk in np.flatnonzero(((walks.nodes == self.node) & taken).any(axis=1))[-_KEPT:]:
            self.visits.append(Visit(number, walks[walk].tolist(), int(batch.winners[walk])))
        label, origins = self._label_in(state), batch.events.origins
        if self._label != (label if origins is None or label < 0 else origins[label]):
            self.switches.append(Switch(number, self._label, label))
        self._label = label
