"""Step 4: choosing the walks that become the first rows of W."""

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import allocating_kernel, inlined
from hippoviz.learn.draws import shuffle, uniform
from hippoviz.learn.walks.vectors import Vectors

# Walks are compared through at most this many of a node's walks, or a hub would make it quadratic.
_MOST_VISITS = 256
# Short walks overlap little, so the usual 2 + ln k trials often put two rows in one community.
_TRIALS = 32


def random_walks(x: Vectors, turn: int, count: int, key: np.uint64) -> Ints:
    """Choose `count` walks at random. Each `turn` gives another choice."""
    order = np.arange(len(x.sizes), dtype=np.int32)
    shuffle(order, key, turn)
    return order[:count]


def spread_walks(x: Vectors, likeness: Floats, count: int, key: np.uint64) -> Ints:
    """Choose `count` walks by greedy k-means++ (Arthur and Vassilvitskii 2007).

    Each is the best of a few drawn in proportion to their squared distance from the nearest row,
    which on the unit sphere is 2 - 2 cos. `likeness` is each walk's cosine with the rows so far.
    Only walks that share a node with a new row come closer, so each choice costs its overlaps.
    """
    filled = np.arange(x.nodes.shape[1]) < x.sizes[:, None]
    nodes = x.nodes[filled]
    order = np.argsort(nodes, kind="stable")
    starts = np.flatnonzero(np.diff(nodes[order], prepend=-1, append=-1))
    groups = np.zeros(x.nodes.shape, dtype=np.int64)
    groups.reshape(-1)[np.flatnonzero(filled)[order]] = np.repeat(
        np.arange(len(starts) - 1), np.diff(starts)
    )
    visitors, amounts = np.nonzero(filled)[0][order], x.values[filled][order]
    # No gap is quite zero, so that a chosen walk's twin can be taken once nothing else is left.
    gaps = np.maximum(1 - likeness, 1e-9)
    chosen = np.empty(count, dtype=np.int64)
    _spread(x, groups, starts, visitors, amounts, gaps, key, chosen)
    return chosen


@inlined
def _set_gap(tree: Floats, leaf: int, gap: float) -> None:
    tree[leaf] = gap
    while leaf > 1:
        leaf >>= 1
        tree[leaf] = tree[2 * leaf] + tree[2 * leaf + 1]


@allocating_kernel
def _spread(
    x: Vectors,
    groups: Ints,
    starts: Ints,
    visitors: Ints,
    amounts: Floats,
    gaps: Floats,
    key: np.uint64,
    chosen: Ints,
) -> None:
    _, values, sizes = x
    leaves = 1
    while leaves < len(gaps):
        leaves *= 2
    tree = np.zeros(2 * leaves)  # a binary tree of sums, with walk i's gap at leaves + i
    for walk in range(len(gaps)):
        _set_gap(tree, leaves + walk, gaps[walk])
    cosines = np.zeros(len(gaps))
    near = np.empty(len(gaps) + 1, dtype=np.int64)
    for row in range(len(chosen)):
        best, best_gain = 0, -1.0
        for trial in range(_TRIALS + 1):  # the last round applies the best of the others
            walk = best
            if trial < _TRIALS:
                mark, at = uniform(key, row * _TRIALS + trial) * tree[1], 1
                while at < leaves:
                    at *= 2
                    if mark >= tree[at] and tree[at + 1] > 0:
                        mark -= tree[at]
                        at += 1
                walk = at - leaves
            count = 0
            for entry in range(sizes[walk]):
                first = starts[groups[walk, entry]]
                for visit in range(
                    first, min(starts[groups[walk, entry] + 1], first + _MOST_VISITS)
                ):
                    near[count] = visitors[visit]
                    count += cosines[visitors[visit]] == 0
                    cosines[visitors[visit]] += amounts[visit] * values[walk, entry]
            gain = 0.0
            for rank in range(count):
                other = near[rank]
                gap = max(1 - cosines[other], 1e-9)
                cosines[other] = 0.0
                if gap < tree[leaves + other]:
                    gain += tree[leaves + other] - gap
                    if trial == _TRIALS:
                        _set_gap(tree, leaves + other, gap)
            if trial < _TRIALS and gain > best_gain:
                best, best_gain = walk, gain
        chosen[row] = best
        _set_gap(tree, leaves + best, 0.0)
