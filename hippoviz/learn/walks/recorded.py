"""Recorded paths as walks. A path that is longer than a walk may be is cut into pieces."""

import math
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.graph.recording import RecordedPaths

_CUT: "WeakKeyDictionary[RecordedPaths, tuple[int, Pieces]]" = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Pieces:
    """Piece `i` is `paths.nodes[firsts[i] : stops[i]]`, and begins where the one before ended."""

    firsts: Ints
    stops: Ints
    taken: Ints  # the running sum of how often each was taken
    stride: int

    @classmethod
    def of(cls, paths: RecordedPaths, longest: int) -> "Pieces":
        if paths not in _CUT or _CUT[paths][0] != longest:
            _CUT[paths] = longest, cls._cut(paths, longest)
        return _CUT[paths][1]

    @classmethod
    def _cut(cls, paths: RecordedPaths, longest: int) -> "Pieces":
        steps = max(longest - 1, 1)
        counts = np.maximum(-((1 - np.diff(paths.indptr)) // steps), 1)
        path = np.repeat(np.arange(len(counts)), counts)
        firsts = paths.indptr[path] + steps * (
            np.arange(len(path)) - (np.cumsum(counts) - counts)[path]
        )
        taken = np.cumsum(paths.counts[path])
        # A track plays in its own order. Other files are often sorted, so their paths are mixed.
        stride = 1 if paths.times is not None else int(0.618 * taken[-1]) + 1
        while math.gcd(stride, int(taken[-1])) > 1:
            stride += 1
        return cls(firsts, np.minimum(firsts + longest, paths.indptr[path + 1]), taken, stride)

    def of_walks(self, first_walk: int, count: int) -> Ints:
        """The piece that each of these walks is. After the last, they begin again."""
        total = int(self.taken[-1])
        turns = [walk * self.stride % total for walk in range(first_walk, first_walk + count)]
        return np.searchsorted(self.taken, turns, side="right")
