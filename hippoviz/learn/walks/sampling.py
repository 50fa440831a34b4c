"""Step 1: sampling random walks. This chooses where each starts, and `kinds` does the rest."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.draws import STARTS, WALKS, shuffle, stream
from hippoviz.learn.settings import Settings
from hippoviz.learn.walks.kinds import KINDS, EmptyWalks
from hippoviz.learn.walks.steps import Transitions

_REPLAYS = 4  # walks from a node whose edges have all changed
_FEWEST_REPLAYS = 4  # in a batch


@dataclass(frozen=True, eq=False)
class Walks:
    """Walk `i` is `nodes[i, : lengths[i]]`. Nodes are numbered below `width`."""

    nodes: Ints  # int32
    lengths: Ints  # int32
    width: int

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, walk: int) -> Ints:
        return self.nodes[walk, : self.lengths[walk]]

    @classmethod
    def of(cls, walks: list[list[int]], width: int) -> "Walks":
        lengths = np.array([len(walk) for walk in walks], dtype=np.int32)
        nodes = np.zeros((len(walks), lengths.max(initial=1)), dtype=np.int32)
        nodes[np.arange(nodes.shape[1]) < lengths[:, None]] = [n for walk in walks for n in walk]
        return cls(nodes, lengths, width)


class WalkCursor(NamedTuple):
    """How far a walker has come. In an epoch, one walk starts at each node, in a random order."""

    drawn: int = 0  # walks in all
    epoch: int = 0
    started: int = 0  # walks of this epoch
    replays: tuple[int, ...] = ()  # nodes near an edit, at which walks start ahead of the others

    def as_array(self) -> Ints:
        return np.array([self.drawn, self.epoch, self.started, *self.replays])

    @classmethod
    def of(cls, array: Ints) -> "WalkCursor":
        drawn, epoch, started, *replays = array.tolist()
        return cls(drawn, epoch, started, tuple(replays))


def replay_starts(nodes: Ints, shares: Floats) -> Ints:
    """Where walks start after an edit, given the share of each node's edges that it changed.

    The more a node has changed, the earlier and the more often it is there.
    """
    order = np.argsort(-shares, kind="stable")
    return np.concatenate([nodes[order][shares[order] > n / _REPLAYS] for n in range(_REPLAYS)])


class Walker:
    """Samples the walks of one graph. Walk number `i` is the same whenever it is asked for."""

    def __init__(self, graph: Graph, seed: int, cursor: WalkCursor) -> None:
        self.graph, self.cursor, self._seed = graph, cursor, seed
        self._transitions = Transitions(graph)
        self._walk_key, self._start_key = stream(seed, WALKS), stream(seed, STARTS)
        self._order: tuple[int, Ints] | None = None

    def on(self, graph: Graph) -> "Walker":
        """A walker that goes on over an edited graph. If nodes came or went, a new epoch begins."""
        cursor = self.cursor
        if not np.array_equal(graph.present, self.graph.present):
            cursor = cursor._replace(epoch=cursor.epoch + 1, started=0)
        replays = tuple(node for node in cursor.replays if graph.present[node])
        return Walker(graph, self._seed, cursor._replace(replays=replays))

    def sample(self, settings: Settings, count: int) -> tuple[Walks, WalkCursor]:
        """The next `count` walks, and the cursor after them. The walker itself does not move."""
        nodes = np.empty((count, settings.max_walk_length), dtype=np.int32)
        lengths = np.empty(count, dtype=np.int32)
        nodes[:, 0], cursor = self._starts(count)
        walks = EmptyWalks(
            self._walk_key, self.cursor.drawn, settings.min_walk_length, nodes, lengths
        )
        KINDS[settings.walk_kind](self._transitions, walks)
        return Walks(nodes, lengths, len(self.graph.ids)), cursor

    def _starts(self, count: int) -> tuple[Ints, WalkCursor]:
        drawn, epoch, started, replays = self.cursor
        parts, wanted = [], count
        while wanted:
            if started == self.graph.n_nodes:
                epoch, started = epoch + 1, 0
            parts.append(self._shuffled(epoch)[started : started + wanted])
            started += len(parts[-1])
            wanted -= len(parts[-1])
        # Replays take the first places, so the other walks are those of a run with no replays. Half
        # of those that are left go in each batch, so that even a small edit can be watched.
        starts = np.concatenate(parts)
        first = min(max(len(replays) // 2, _FEWEST_REPLAYS), len(replays), count)
        starts[:first] = replays[:first]
        return starts, WalkCursor(drawn + count, epoch, started, replays[first:])

    def _shuffled(self, epoch: int) -> Ints:
        if self._order is None or self._order[0] != epoch:
            order = np.flatnonzero(self.graph.present).astype(np.int32)
            shuffle(order, self._start_key, epoch)
            self._order = epoch, order
        return self._order[1]
