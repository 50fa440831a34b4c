"""A review of only the region that a change has disturbed.

The region has the nodes whose edges changed, and all of each cluster that may have come apart.
Their other neighbours are there too, but cannot move. If the review changes a cluster, the next
round takes in all of that cluster, and so on until nothing changes.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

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

_MOST_ROUNDS = 8


class Adjacency(NamedTuple):
    """Node `i` has the neighbours `indices[starts[i]:stops[i]]`, wherever those lie in the pool."""

    starts: Ints
    stops: Ints
    indices: Ints
    weights: Floats
    units: Floats  # a review divides each weight by the units of its two ends
    volumes: Floats  # the sum of each node's weights, so divided

    @classmethod
    def of(cls, edges: Edges) -> "Adjacency":
        indptr, indices, weights, volumes = edges
        return cls(indptr[:-1], indptr[1:], indices, weights, np.ones(len(volumes)), volumes)

    def entries(self, nodes: Ints) -> tuple[Ints, Ints]:
        """How many edges each of `nodes` has, and where all of those are in the pool."""
        counts = self.stops[nodes] - self.starts[nodes]
        offsets = self.starts[nodes] - (np.cumsum(counts) - counts)
        return counts, np.repeat(offsets, counts) + np.arange(counts.sum())


class Region:
    """A part of the graph, with its nodes and its clusters numbered from 0.

    The first `n_free` nodes have their edges and may move. The others have none here.
    """

    def __init__(
        self, graph: Adjacency, labels: Ints, tally: Tally, free: Ints, whole: Bools
    ) -> None:
        """`whole` marks the clusters that have all their nodes in `free`."""
        counts, entries = graph.entries(free)
        heads, numbers = graph.indices[entries], np.zeros(len(labels), dtype=np.int32)
        numbers[heads], numbers[free] = 1, 0
        self.nodes, self.n_free = np.concatenate([free, np.flatnonzero(numbers)]), len(free)
        numbers[self.nodes] = np.arange(len(self.nodes))
        weights = graph.weights[entries] / np.repeat(graph.units[free], counts) / graph.units[heads]
        indptr = np.full(len(self.nodes) + 1, len(entries))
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
        """Put the outcome into the graph's `labels`. Returns its sums, and the clusters that changed.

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
        changed = np.unique(np.concatenate([was[was != now], now[was != now]]))
        return sums, changed[changed >= 0]


def review_around(
    graph: Adjacency,
    labels: Ints,
    tally: Tally,
    nodes: Ints,
    clusters: Ints,
    settings: Settings,
    key: np.uint64,
    first: Callable[[Region], None] | None = None,
) -> Floats:
    """Review `nodes` and all of `clusters`, changing `labels` in place. Returns the new sums.

    `first` is given the first round's region before the review, to replay walks in.
    """
    sums = tally.sums
    for turn in range(_MOST_ROUNDS):
        whole = np.zeros(len(sums) + 1, dtype=np.bool_)
        whole[clusters] = True
        free = whole[labels]
        free[nodes] = True
        region = Region(graph, labels, replace(tally, sums=sums), np.flatnonzero(free), whole[:-1])
        sums[clusters[~np.isin(clusters, region.clusters)]] = 0  # they have lost all their nodes
        if first and not turn:
            first(region)
        last = turn == _MOST_ROUNDS - 1
        if not last and len(region.whole):
            if settings.uses("vote"):
                region.vote()
            if settings.uses("split"):
                region.split(key + np.uint64(turn))
            if settings.uses("merge"):
                region.merge()
        if settings.uses("connect"):
            region.connect(attaching=not last)
        sums, clusters = region.write(labels, sums)
        if not len(clusters):
            break
        nodes = nodes[:0]
    return sums


def changed_nodes(before: Graph, after: Graph) -> tuple[Ints, Floats]:
    """The nodes that still have edges, but other ones; and the share of their weight that differs."""
    old, new = before.adjacency(), after.adjacency()
    old.resize(new.shape)
    differing = abs(new - old).sum(axis=1)
    nodes = np.flatnonzero((differing > 0) & (after.degrees > 0))
    strengths = np.maximum(old.sum(axis=1), new.sum(axis=1))
    return nodes, np.minimum(differing[nodes] / strengths[nodes], 1)
