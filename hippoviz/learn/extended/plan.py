"""A review's plan for the clusters, which each of its pieces revises in turn."""

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.learn.extended.evidence import Edges, Tally
from hippoviz.learn.settings import Settings


class Plan:
    """It begins as the clusters are. Clusters may be cut into parts, and parts joined into groups.

    Each cluster is a part, under its neuron's number. A part that is cut off gets a new number
    after those. A group has the number of one of its parts.
    """

    def __init__(
        self, edges: Edges, labels: Ints, tally: Tally, settings: Settings, key: np.uint64
    ) -> None:
        self.edges, self.settings, self.key = edges, settings, key
        self.k = settings.n_clusters  # the number of clusters that was asked for, or 0
        self.before, self.tally_before = labels, tally  # each node's cluster going in, or -1
        self.labels, self.tally = labels, tally  # each node's group as planned, and their sums
        self.n_neurons = len(tally.sums)
        self.part_sizes: Floats = tally.sizes
        self.group_of_part: Ints = np.arange(self.n_neurons, dtype=np.int32)
        # The clusters that are cut, in the order of their new parts, and the nodes of those parts.
        self.cut: Ints = np.empty(0, dtype=np.int64)
        self.leaving: Bools = np.zeros(len(labels), dtype=np.bool_)
        # The nodes that `regroup` moved, whose weights move with them.
        self.moved: Bools = np.zeros(len(labels), dtype=np.bool_)
        self.searched = False  # whether a search for faint groups has failed on this graph
        self.probed = 0  # a checksum of the graph and the clusters at the last search for subgroups
        self.retiring: Bools = np.zeros(self.n_neurons, dtype=np.bool_)
        self.rehearsed = 0.0  # the share of a node's weights that shifts to its own neuron

    def cut_off(self, clusters: Ints, leaving: Bools) -> None:
        """Make the `leaving` nodes of each of `clusters` a new part. Do this before any joining."""
        self.cut, self.leaving, self.labels = clusters, leaving, self.labels.copy()
        self.labels[leaving] = self.n_neurons + np.searchsorted(clusters, self.before[leaving])
        self.tally = self.tally.recounted(self.edges, self.labels, self.n_neurons + len(clusters))
        self.part_sizes = self.tally.sizes
        self.group_of_part = np.arange(len(self.part_sizes), dtype=np.int32)

    def join(self, into: Ints, tally: Tally) -> None:
        """Make each group `g` part of group `into[g]`. `tally` has the sums of the new groups."""
        self.group_of_part, self.tally = into[self.group_of_part], tally
        self.labels = np.append(into, np.int32(-1))[self.labels]

    def regroup(self, labels: Ints) -> None:
        """Replace the groups by any others. Each old one joins the new one that has most of it."""
        parts, count = len(self.group_of_part), int(labels.max(initial=-1)) + 1
        new = np.where(labels < 0, -1, parts + labels).astype(np.int32)
        into = np.arange(parts + count, dtype=np.int32)
        old, most = largest_overlaps(self.labels, new)
        into[old] = most
        self.moved |= (self.labels >= 0) & (into[self.labels] != new)
        # A label that no node has must not be given a neuron, so it is mapped to one in use.
        unused = np.flatnonzero(np.bincount(labels + 1, minlength=count + 1)[1:] == 0)
        into[parts + unused] = new.max()
        self.group_of_part = into[np.append(self.group_of_part, np.arange(parts, parts + count))]
        self.part_sizes = np.pad(self.part_sizes, (0, count))
        self.labels, self.tally = new, self.tally.recounted(self.edges, new, parts + count)


def largest_overlaps(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """Each cluster of `first`, and the one of `second` that holds most of it; the largest last."""
    both, span = (first >= 0) & (second >= 0), int(second.max(initial=0)) + 1
    pairs, shared = np.unique(
        first[both].astype(np.int64) * span + second[both], return_counts=True
    )
    clusters, others = np.divmod(pairs[np.argsort(shared, kind="stable")], span)
    lasts = np.sort(len(clusters) - 1 - np.unique(clusters[::-1], return_index=True)[1])
    return clusters[lasts], others[lasts]
