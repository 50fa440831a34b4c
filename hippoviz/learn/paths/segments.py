"""Cutting recorded paths into segments that a neuron can learn, and joining them up again."""

from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Bools, Ints
from hippoviz.learn.walks.sampling import Walks

# A longer path may cross many clusters, so no one neuron should win the whole of it.
_LONGEST = 12
_ODD_FACTOR = 0x2545F4914F6CDD1D  # of a polynomial hash, which wraps around at 64 bits


class Segments(NamedTuple):
    """Segment `i` is `nodes[i, : lengths[i]]`."""

    nodes: Ints
    lengths: Ints
    continues: Bools  # whether it goes on from the one before, whose last node is then its first

    @classmethod
    def of(cls, paths: list[list[int]]) -> "Segments":
        """Each path whole, or if it is long, in parts of nearly equal length."""
        flat = np.array([node for path in paths for node in path], dtype=np.int32)
        sizes = np.array([len(path) for path in paths])
        counts = np.maximum(-((1 - sizes) // (_LONGEST - 1)), 1)
        path = np.repeat(np.arange(len(paths)), counts)
        rank = np.arange(len(path)) - (np.cumsum(counts) - counts)[path]
        first, last = ((sizes[path] - 1) * turn // counts[path] for turn in (rank, rank + 1))
        lengths = (last - first + 1).astype(np.int32)
        places = ((np.cumsum(sizes) - sizes)[path] + first)[:, None] + np.arange(_LONGEST)
        return cls(flat.take(places, mode="clip"), lengths, rank > 0)

    def between(self, first: int, stop: int) -> "Segments":
        """A copy of some of them, which does not keep the rest in memory."""
        taken = np.arange(first, min(stop, len(self.lengths)))
        return Segments(self.nodes[taken], self.lengths[taken], self.continues[taken])

    @classmethod
    def joined(cls, batches: list["Segments"]) -> "Segments":
        return cls(*(np.concatenate(part) for part in zip(*batches, strict=True)))

    def fingerprints(self) -> Ints:
        """A number for each, which is the same for equal segments and hardly ever for others."""
        factors = np.cumprod(np.full(_LONGEST, _ODD_FACTOR, dtype=np.int64))
        sums: Ints = np.sum((self.nodes + 1) * self.filled() * factors, axis=1)
        return sums

    def filled(self) -> Bools:
        return np.arange(_LONGEST) < self.lengths[:, None]

    def walks(self, width: int) -> Walks:
        return Walks(self.nodes, self.lengths, width)


class Visits(NamedTuple):
    """Paths laid end to end."""

    nodes: Ints
    paths: Ints  # the number of the path that each visit is part of
    segments: Ints  # and that of its segment

    @classmethod
    def of(cls, segments: Segments) -> "Visits":
        taken, continues = segments.filled(), segments.continues.copy()
        continues[0] = False
        taken[continues, 0] = False
        numbers = np.nonzero(taken)[0]
        return cls(segments.nodes[taken], np.cumsum(~continues, dtype=np.int64)[numbers], numbers)

    def pairs(self, reach: int) -> tuple[Ints, Ints]:
        """The places of all pairs of visits that are on one path, at most `reach` steps apart."""
        firsts = [np.flatnonzero(self.paths[:-d] == self.paths[d:]) for d in range(1, reach + 1)]
        return np.concatenate(firsts), np.concatenate([at + d for d, at in enumerate(firsts, 1)])
