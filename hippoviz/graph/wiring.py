"""Random edges that give nodes the degrees asked for, in a bounded number of steps."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hippoviz.arrays import Bools, Ints
from hippoviz.graph.graph import Graph

_ROUNDS = 20


def _pair_keys(sources: Ints, targets: Ints) -> Ints:
    """One number for each unordered pair of nodes."""
    low, high = np.minimum(sources, targets), np.maximum(sources, targets)
    keys: Ints = low.astype(np.int64) << 32 | high
    return keys


def _among(keys: Ints, ordered: Ints) -> Bools:
    """Which of `keys` are in the sorted array `ordered`."""
    if not len(ordered):
        return np.zeros(len(keys), dtype=np.bool_)
    found: Bools = ordered.take(np.searchsorted(ordered, keys), mode="clip") == keys
    return found


def rounded(values: NDArray[np.floating[Any]], rng: np.random.Generator) -> Ints:
    """Round up or down at random, so that the mean is kept."""
    return np.floor(values + rng.random(len(values))).astype(np.int64)


def pair_up(
    ends: Ints, rng: np.random.Generator, *, apart: Ints | None = None
) -> tuple[Ints, Ints]:
    """Join loose edge ends at random; `ends` names a node once for each edge that it lacks.

    No edge is a loop or a repeat, or joins two nodes with the same value in `apart`. Ends that
    find no partner in a few rounds are left out.
    """
    made = np.empty(0, dtype=np.int64)
    for _ in range(_ROUNDS):
        if len(ends) < 2:
            break
        ends = rng.permutation(ends)
        half = len(ends) // 2
        sources, targets = ends[:half], ends[half : 2 * half]
        keys = _pair_keys(sources, targets)
        good = _firsts(keys)
        good &= sources != targets if apart is None else apart[sources] != apart[targets]
        good &= ~_among(keys, made)
        made = np.sort(np.concatenate([made, keys[good]]), kind="stable")
        ends = np.concatenate([sources[~good], targets[~good], ends[2 * half :]])
    return made >> 32, made & 0xFFFFFFFF


def attach(sources: Ints, draw: Callable[[Ints], Ints]) -> tuple[Ints, Ints]:
    """Find each of `sources` a target that it has not got yet; `draw(which)` proposes some.

    `which` indexes `sources`. A source that finds none in a few rounds is left out.
    """
    targets = draw(np.arange(len(sources)))
    for _ in range(_ROUNDS):
        again = np.flatnonzero(~_firsts(_pair_keys(sources, targets)))
        if not len(again):
            break
        targets[again] = draw(again)
    good = _firsts(_pair_keys(sources, targets))
    return sources[good], targets[good]


def swap_ends(
    graph: Graph, left: Ints, right: Ints, swaps: int, rng: np.random.Generator
) -> tuple[Ints, Ints]:
    """Up to `swaps` times, turn a → b of `left` and c → d of `right` into a → d and c → b.

    `left` and `right` are entries of distinct edges. Returns the entries that change and their new
    heads. Every node keeps its degree, and no new edge is a loop, a repeat or in the graph already.
    """
    tails, heads = graph.tails, graph.indices
    taken = _pair_keys(tails, heads)[tails < heads]
    changed = np.empty((2, 0), dtype=np.int64)
    for _ in range(_ROUNDS):
        tries = min(swaps - changed.shape[1], len(left), len(right))
        if not tries:
            break
        left, right = rng.permutation(left), rng.permutation(right)
        pairs = np.array([left[:tries], right[:tries]])
        sources, targets = tails[pairs], heads[pairs[::-1]]
        keys = _pair_keys(sources, targets).ravel()
        fresh = (_firsts(keys) & ~_among(keys, taken)).reshape(2, -1)
        good = np.flatnonzero((fresh & (sources != targets)).all(axis=0))
        changed = np.concatenate([changed, pairs[:, good]], axis=1)
        taken = np.sort(np.append(taken, keys.reshape(2, -1)[:, good]), kind="stable")
        left, right = np.delete(left, good), np.delete(right, good)
    return changed.ravel(), heads[changed[::-1].ravel()]


def _firsts(keys: Ints) -> Bools:
    """Which keys are the first of their value."""
    firsts = np.zeros(len(keys), dtype=np.bool_)
    firsts[np.unique(keys, return_index=True)[1]] = True
    return firsts
