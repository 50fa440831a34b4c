"""Snapshots to rewind from, in bounded memory."""

import copy
from bisect import bisect_right
from collections.abc import Callable, Iterator

from hippoviz.run.state import Moment, Snapshot

MEMORY = 48 * 2**20  # bytes
_MEMORY_PER_NODE = 24_000  # a small graph replays quickly, so it needs few snapshots
_FEWEST = 4


class Checkpoints:
    """The start, and a snapshot every `interval` batches. The interval doubles as memory fills."""

    def __init__(self, start: Snapshot) -> None:
        self.interval = 32
        self._kept = [start]
        self._budget = min(MEMORY, _MEMORY_PER_NODE * max(start.graph.n_nodes, 100))

    def __iter__(self) -> Iterator[Snapshot]:
        return iter(self._kept)

    def copy(self) -> "Checkpoints":
        return self.mapped(lambda snapshot: snapshot)

    def mapped(self, change: Callable[[Snapshot], Snapshot]) -> "Checkpoints":
        twin = copy.copy(self)
        twin._kept = list(map(change, self._kept))
        return twin

    def due(self, moment: Moment) -> bool:
        return moment.batch % self.interval == 0 and moment.batch > self.latest(moment).moment.batch

    def add(self, snapshot: Snapshot) -> None:
        self._kept.insert(self._after(snapshot.moment), snapshot)
        while len(self._kept) > _FEWEST and self.size() > self._budget:
            self.interval *= 2
            self._kept = [s for s in self._kept if s.moment.batch % self.interval == 0]

    def latest(self, moment: Moment) -> Snapshot:
        """The last snapshot that is not after `moment`."""
        return self._kept[self._after(moment) - 1]

    def drop_after(self, moment: Moment) -> None:
        del self._kept[self._after(moment) :]

    def size(self) -> int:
        """Roughly, the bytes held. Snapshots between two edits share one graph."""
        graphs = {id(s.graph): s.graph for s in self._kept if s.graph is not self._kept[0].graph}
        edges = sum(16 * len(graph.indices) + 120 * len(graph.ids) for graph in graphs.values())
        return edges + sum(8000 + sum(a.nbytes for a in s.learner.values()) for s in self._kept)

    def _after(self, moment: Moment) -> int:
        return bisect_right(self._kept, moment, key=lambda snapshot: snapshot.moment)
