"""Random numbers as a pure function of (seed, purpose, item, turn).

Drawing a number changes no state. So walks can be sampled on any number of threads, looked at ahead
of time or replayed, and two runs with one seed share their draws. The mixer is SplitMix64's.
"""

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.compiled import inlined, kernel

WALKS, STARTS, SEEDING, REVIEWS, UPDATES = range(5)

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


def stream(seed: int, *purpose: int) -> np.uint64:
    """The key of an independent stream of draws."""
    key: np.uint64 = np.random.SeedSequence([seed, *purpose]).generate_state(1, np.uint64)[0]
    return key


@inlined
def branch(key: np.uint64, item: int) -> np.uint64:
    """The key for one item of a stream."""
    z = key + _GOLDEN * np.uint64(item + 1)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@inlined
def uniform(key: np.uint64, turn: int) -> float:
    """A number in [0, 1)."""
    return float(np.int64(branch(key, turn) >> np.uint64(11))) * 2.0**-53


@kernel
def shuffle(items: Ints, key: np.uint64, item: int) -> None:
    key = branch(key, item)
    for last in range(len(items) - 1, 0, -1):
        other = int(uniform(key, last) * (last + 1))
        items[last], items[other] = items[other], items[last]
