"""The review, held once every walk a node: which neurons split, merge or retire?"""

from dataclasses import dataclass

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.learn.extended.evidence import Edges, Tally, tally
from hippoviz.learn.extended.merge import merge
from hippoviz.learn.extended.split import cuts
from hippoviz.learn.extended.vote import lottery, vote
from hippoviz.learn.settings import Settings
from hippoviz.learn.table import Table, strongest

_IDLE = 0.002


@dataclass(frozen=True, eq=False)
class Verdict:
    """Neuron `c` goes on as `heirs[c]` (-1 if it retires), but its `leaving` nodes as `buds[c]`."""

    heirs: Ints
    buds: Ints  # -1 where the neuron was not split
    leaving: Bools
    before: Ints  # each node's cluster going in, and coming out
    after: Ints
    evidence: float  # of `before`
    idle: bool  # whether it found next to nothing to change


def clusters(edges: Edges, shares: Table, settings: Settings) -> tuple[Ints, Tally]:
    """Each node's strongest neuron, or the one that it is voted into. Isolated nodes have none."""
    labels = strongest(shares, edges.volumes > 0).labels
    counted = tally(edges, labels, shares.n_neurons, settings.resolution)
    if settings.uses("vote"):
        return vote(edges, shares, labels, counted, settings.n_clusters)
    return labels, counted


def review(
    edges: Edges, shares: Table, alive: Bools, settings: Settings, key: np.uint64
) -> Verdict:
    size, k = len(alive), settings.n_clusters
    labels, counted = clusters(edges, shares, settings)
    peopled, evidence = counted.sums[:, 2] > 0, counted.evidence

    # The smaller side of a cut is a piece of its own, numbered from `size`, which may merge too.
    parted, leaving = np.empty(0, dtype=np.int64), np.zeros(len(labels), dtype=np.bool_)
    if settings.uses("split"):
        parted, leaving = _splits(edges, labels, counted, k, key)
    pieces = labels.copy()
    pieces[leaving] = size + np.searchsorted(parted, labels[leaving])
    if len(parted):
        counted = tally(edges, pieces, size + len(parted), settings.resolution)

    roots: Ints = np.arange(len(counted.sums), dtype=np.int32)
    sizes = counted.sums[:, 2]
    if settings.uses("merge"):
        roots, counted = merge(edges, pieces, counted, k)
    groups = np.append(roots, np.int32(-1))[pieces]
    if settings.uses("vote"):
        groups = lottery(edges, groups, counted, k, key)

    names = _name_groups(roots, sizes, alive)
    heirs = np.where(peopled, names[:size], np.arange(size))
    heirs[~alive | (~peopled & settings.uses("retire"))] = -1
    buds = np.full(size, -1)
    buds[parted] = np.where(names[size:] == names[parted], -1, names[size:])
    after = np.append(names, -1)[groups]
    unsettled = (after != labels) | ((after < 0) & (edges.volumes > 0))
    changed = np.count_nonzero(unsettled) / max(len(labels), 1)
    idle = bool(changed < _IDLE) and k in (0, np.count_nonzero(peopled))
    return Verdict(heirs, buds, leaving & (buds[labels] >= 0), labels, after, evidence, idle)


def _splits(
    edges: Edges, labels: Ints, counted: Tally, k: int, key: np.uint64
) -> tuple[Ints, Bools]:
    """The clusters to cut: all where it pays, and as many more as k asks for."""
    sizes = counted.sums[:, 2]
    lacking = k - np.count_nonzero(sizes)
    tried = np.flatnonzero(sizes >= (2 if lacking > 0 else 4))
    gains, leaving = cuts(edges, labels, counted, tried, key)
    wanted = min(max(np.count_nonzero(gains > 0), lacking), len(tried))
    chosen = np.zeros(len(sizes), dtype=np.bool_)
    chosen[np.argsort(-gains, kind="stable")[:wanted]] = True
    return np.flatnonzero(chosen), leaving & chosen[labels]


def _name_groups(roots: Ints, sizes: Floats, alive: Bools) -> Ints:
    """For each piece, the neuron of its group: the largest that it holds, or else a free one."""
    size = len(alive)
    order = np.argsort(sizes[:size], kind="stable")
    names = np.full(len(roots), -1)
    names[roots[order]] = order  # the last written, which is the largest, stays
    nameless = np.unique(roots[names[roots] < 0])
    free = np.flatnonzero(np.append(~alive, np.ones(len(nameless), dtype=np.bool_)))
    names[nameless] = free[: len(nameless)]
    return names[roots]
