"""One level of the Louvain method: single nodes change group while that raises the modularity."""

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import kernel

_MOST_PASSES = 32


def louvain_level(tails: Ints, heads: Ints, weights: Floats, size: int) -> Ints:
    """A group number, from 0, for each of `size` nodes. The same links give the same groups.

    The links are sorted by tail, have positive weights, and are listed in both directions. A loop
    adds its weight to the strength of its node.
    """
    starts = np.concatenate([[0], np.cumsum(np.bincount(tails, minlength=size))])
    strengths = np.bincount(tails, weights, size).astype(np.float64)
    # Copies of one type, so that the kernel is compiled only once.
    links = starts, heads.astype(np.int32), weights.astype(np.float64)
    groups, volumes, pulls = np.arange(size), strengths.copy(), np.zeros(size)
    total, rng = strengths.sum(), np.random.default_rng(0)
    for _ in range(_MOST_PASSES):
        if not _move_nodes(rng.permutation(size), *links, strengths, total, groups, volumes, pulls):
            break
    return np.unique(groups, return_inverse=True)[1]


@kernel
def _move_nodes(
    order: Ints,
    starts: Ints,
    heads: Ints,
    weights: Floats,
    strengths: Floats,
    total: float,
    groups: Ints,
    volumes: Floats,
    pulls: Floats,
) -> bool:
    """Move each node in `order` to the neighbouring group that gains most, and say if any moved.

    A group's volume is the sum of its nodes' strengths. `pulls` holds the weight from one node to
    each group, and is all zeros before and after.
    """
    moved = False
    for turn in range(len(order)):
        node = order[turn]
        own, strength = groups[node], strengths[node]
        for link in range(starts[node], starts[node + 1]):
            if heads[link] != node:
                pulls[groups[heads[link]]] += weights[link]
        volumes[own] -= strength
        share = strength / total
        # Staying wins a tie, even if rounding has put it slightly behind.
        best, most = own, pulls[own] - share * volumes[own] + 1e-12 * strength
        for link in range(starts[node], starts[node + 1]):
            group = groups[heads[link]]
            gain = pulls[group] - share * volumes[group]
            if gain > most:
                best, most = group, gain
            pulls[group] = 0.0  # if the group comes up again, it gains less than it just did
        volumes[best] += strength
        groups[node] = best
        moved |= best != own
    return moved
