"""A review of only the region that a change has disturbed.

First the nodes whose edges changed vote, and each cluster that may have come apart is checked.
Then the clusters that have changed much may split or merge, round after round, until none does.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.extended.connect import connected, pieces_of
from hippoviz.learn.extended.evidence import Edges, Tally, sums_of
from hippoviz.learn.extended.merge import merged
from hippoviz.learn.extended.plan import largest_overlaps
from hippoviz.learn.extended.split import best_cuts
from hippoviz.learn.extended.vote import vote
from hippoviz.learn.settings import Settings
from hippoviz.learn.weights.table import WeightTable

MUCH = 0.1  # a cluster that has changed by this share is reviewed whole
_MOST_ROUNDS = 10


class Adjacency(NamedTuple):
    """Node `i` has the neighbours `indices[starts[i]:stops[i]]`.

    A row that has changed lies in the spare arrays, which are numbered on from the first ones.
    """

    starts: Ints
    stops: Ints
    indices: Ints
    weights: Floats
    units: Floats  # a review divides each weight by the units of its two ends
    volumes: Floats  # the sum of each node's weights, so divided
    spare_indices: Ints = np.empty(0, dtype=np.int32)
    spare_weights: Floats = np.empty(0)

    @classmethod
    def of(cls, edges: Edges) -> "Adjacency":
        indptr, indices, weights, volumes = edges
        return cls(indptr[:-1], indptr[1:], indices, weights, np.ones(len(volumes)), volumes)

    def rows(self, nodes: Ints) -> tuple[Ints, Ints, Floats]:
        """How many edges each of `nodes` has; and all those edges' other ends, and weights."""
        counts = self.stops[nodes] - self.starts[nodes]
        entries = np.repeat(self.starts[nodes] - (np.cumsum(counts) - counts), counts)
        entries += np.arange(len(entries))
        heads = self.indices.take(entries, mode="clip")
        weights = self.weights.take(entries, mode="clip")
        spare = np.flatnonzero(entries >= len(self.indices))
        places = entries[spare] - len(self.indices)
        heads[spare], weights[spare] = self.spare_indices[places], self.spare_weights[places]
        return counts, heads, weights


class Region:
    """A part of the graph, with its nodes and its clusters numbered from 0.

    The first `n_free` nodes have their edges and may move. The others have none here.
    """

    def __init__(
        self, graph: Adjacency, labels: Ints, tally: Tally, free: Ints, whole: Bools
    ) -> None:
        """`whole` marks the clusters that have all their nodes in `free`."""
        counts, heads, weights = graph.rows(free)
        numbers = np.zeros(len(labels), dtype=np.int32)
        numbers[heads], numbers[free] = 1, 0
        self.nodes, self.n_free = np.concatenate([free, np.flatnonzero(numbers > 0)]), len(free)
        numbers[self.nodes] = np.arange(len(self.nodes))
        weights /= np.repeat(graph.units[free], counts) * graph.units[heads]
        indptr = np.full(len(self.nodes) + 1, len(heads))
        indptr[: len(free)] = np.cumsum(counts) - counts
        self.edges = Edges(indptr, numbers[heads], weights, graph.volumes[self.nodes])
        # An edge to a fixed node is listed from one end only, so in a tally it counts twice.
        self._counted = self.edges._replace(
            weights=weights * (1 + (self.edges.indices >= len(free)))
        )

        held = np.zeros(len(whole) + 1, dtype=np.bool_)
        held[labels[self.nodes]] = True
        self.clusters = np.flatnonzero(held[:-1])
        renumbered = np.append(np.cumsum(held[:-1], dtype=np.int32) - 1, np.int32(-1))
        self.before = self.labels = renumbered[labels[self.nodes]]
        self.whole, self._tally = whole[self.clusters], replace(tally, fixed=True)
        self._was_whole = self.whole
        # What each cluster has outside the region.
        self._outside = tally.sums[self.clusters] - sums_of(
            self._counted, self.labels, len(self.whole)
        )
        self._outside[self.whole] = 0
        self.shares: WeightTable | None = None  # the nodes' own weights, if they have a say
        self.joined_to: Ints = np.arange(len(self.clusters))  # each cluster's number after merges

    def new_clusters(self, count: int) -> Ints:
        self.whole = np.pad(self.whole, (0, count), constant_values=True)
        self._outside = np.pad(self._outside, ((0, count), (0, 0)))
        return np.arange(len(self.whole) - count, len(self.whole), dtype=np.int32)

    def tally(self) -> Tally:
        return self._tally.with_sums(
            self._outside + sums_of(self._counted, self.labels, len(self.whole))
        )

    def vote(self) -> None:
        none = WeightTable(
            np.zeros(len(self.nodes) + 1, np.int64), np.empty(0, np.int32), np.empty(0), 0
        )
        self.labels = vote(self.edges, self.shares or none, self.labels, self.tally(), 0)[0]

    def split(self, key: np.uint64) -> None:
        tally = self.tally()
        tried = np.flatnonzero(self.whole & (tally.sizes >= 4))
        gains, leaving = best_cuts(self.edges, self.labels, tally, tried, key)
        self._part(leaving & (gains > 0)[self.labels], self.labels)

    def merge(self) -> None:
        count = len(self.whole)
        into, _ = merged(self.edges, self.labels, self.tally(), 0, np.zeros(count, dtype=np.bool_))
        self.labels, self.joined_to = (
            np.append(into, np.int32(-1))[self.labels],
            into[self.joined_to],
        )
        self._outside = np.column_stack([np.bincount(into, one, count) for one in self._outside.T])
        self.whole = np.bincount(into, ~self.whole, count) == 0

    def connect(self, *, attaching: bool) -> None:
        """Strays join other clusters if `attaching`, and otherwise become clusters themselves."""
        own = np.where(np.append(self.whole, False)[self.labels], self.labels, np.int32(-1))
        labels, cut_off = connected(self.edges, self.labels, self.whole)
        if attaching:
            self.labels = labels
        else:
            cut_off |= labels != self.labels
        if cut_off.any():
            self._part(cut_off, pieces_of(self.edges, np.where(cut_off, own, np.int32(-1))))

    def _part(self, leaving: Bools, groups: Ints) -> None:
        """Make a new cluster of the `leaving` nodes of each of the `groups`."""
        kinds, slots = np.unique(groups[leaving], return_inverse=True)
        self.labels = self.labels.copy()
        self.labels[leaving] = self.new_clusters(len(kinds))[slots]

    def write(self, labels: Ints, sums: Floats) -> tuple[Floats, Ints]:
        """Put the outcome into the graph's `labels`. Returns its sums, and the unsettled clusters.

        A cluster's number goes to the one that has most of it, and a new one takes a free number.
        """
        own, was_whole = self.tally().sums, self._was_whole
        old, new = largest_overlaps(self.before, self.labels)
        successors = self.joined_to.copy()
        successors[old] = np.where(was_whole[old], new, successors[old])
        claims = np.argsort(sums[self.clusters, 2], kind="stable")
        numbers = np.full(len(own) + 1, -1, dtype=np.int32)
        numbers[successors[claims]] = self.clusters[claims]  # the last written, the largest, stays
        born = np.flatnonzero((numbers[:-1] < 0) & (own[:, 2] > 0.5))
        free = np.flatnonzero(sums[:, 2] < 0.5)
        free = free[~np.isin(free, self.clusters)][: len(born)]
        more = len(born) - len(free)
        numbers[born] = np.append(free, np.arange(len(sums), len(sums) + more))
        sums = np.pad(sums, ((0, more), (0, 0))) if more else sums

        was = labels[self.nodes]
        if len(lost := np.flatnonzero(~was_whole & (numbers[successors] != self.clusters))):
            table = np.append(np.arange(len(sums), dtype=np.int32), np.int32(-1))
            table[self.clusters[lost]] = numbers[successors[lost]]
            labels[:] = table[labels]
        labels[self.nodes] = now = numbers[self.labels]
        named = np.flatnonzero(numbers >= 0)
        sums[self.clusters], sums[numbers[named]] = 0, own[named]
        return sums, self._unsettled(was, now, sums[:, 2])

    def _unsettled(self, was: Ints, now: Ints, sizes: Floats) -> Ints:
        """The clusters that changed much, or that may have come apart outside the region."""
        moved = np.flatnonzero(was != now)
        clusters, moves = np.unique(np.append(was[moved], now[moved]), return_counts=True)
        much = clusters[moves > MUCH * sizes[clusters]]
        # A cluster is still connected if it lost no node, and each new one touches an old one.
        counts, heads, _ = Adjacency.of(self.edges).rows(moved)
        tails = np.repeat(moved, counts)
        loose = np.setdiff1d(moved, tails[(now[heads] == now[tails]) & (was[heads] == now[heads])])
        checked = (
            np.append(self.whole, True)[self.labels],
            np.append(self._was_whole, True)[self.before],
        )
        risky = now[loose[~checked[0][loose]]], was[moved[~checked[1][moved]]]
        unsettled: Ints = np.setdiff1d(np.concatenate([much, *risky]), -1)
        return unsettled


class Disturbance(NamedTuple):
    nodes: Ints  # those whose edges changed
    weakened: Ints  # the clusters that lost a node, or in which an edge changed
    doubted: Ints  # the clusters that have changed so much that they may have to split or merge


def review_around(
    graph: Adjacency,
    labels: Ints,
    tally: Tally,
    disturbance: Disturbance,
    settings: Settings,
    key: np.uint64,
    replay: Callable[[Region], None] | None = None,
) -> Floats:
    """Review the disturbed region, changing `labels` in place. Returns the clusters' new sums."""
    sums, (nodes, clusters, doubted) = tally.sums, disturbance
    for turn in range(_MOST_ROUNDS):
        first, last = turn == 0, turn == _MOST_ROUNDS - 1
        whole = np.zeros(len(sums) + 1, dtype=np.bool_)
        whole[clusters] = True
        free = whole[labels]
        free[nodes] = True
        region = Region(graph, labels, replace(tally, sums=sums), np.flatnonzero(free), whole[:-1])
        sums[np.setdiff1d(clusters, region.clusters)] = 0  # they have lost all their nodes
        if first and replay:
            replay(region)
        if not last and settings.uses("vote"):
            region.vote()
        if not first and not last and settings.uses("split"):
            region.split(key + np.uint64(turn))
        if not first and not last and settings.uses("merge"):
            region.merge()
        if settings.uses("connect"):
            region.connect(attaching=not last)
        sums, unsettled = region.write(labels, sums)
        nodes, clusters = nodes[:0], np.union1d(unsettled, doubted if first else doubted[:0])
        if not len(clusters):
            break
    return sums


def changed_nodes(before: Graph, after: Graph) -> tuple[Ints, Floats]:
    """The nodes that now have other edges, and the share of each one's weight that differs."""
    old: Any = before.adjacency()
    new: Any = after.adjacency()
    old.resize(new.shape)
    differing = abs(new - old).sum(axis=1)
    nodes = np.flatnonzero((differing > 0) & (after.degrees > 0))
    strengths = np.maximum(old.sum(axis=1), new.sum(axis=1))
    return nodes, np.minimum(differing[nodes] / strengths[nodes], 1)
