"""A review's plan for the clusters, which each of its pieces revises in turn."""

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.learn.extended.evidence import Edges, Tally


class Plan:
    """It begins as the clusters are. Clusters may be cut into parts, and parts joined into groups.

    Each cluster is a part, under its neuron's number. A part that is cut off gets a new number
    after those. A group has the number of one of its parts.
    """

    def __init__(self, edges: Edges, labels: Ints, tally: Tally, k: int, key: np.uint64) -> None:
        self.edges, self.key = edges, key
        self.k = k  # the number of clusters that was asked for, or 0
        self.before = labels  # each node's cluster going in, or -1
        self.labels, self.tally = labels, tally  # each node's group as planned, and their sums
        self.n_neurons = len(tally.sums)
        self.part_sizes: Floats = tally.sizes
        self.group_of_part: Ints = np.arange(self.n_neurons, dtype=np.int32)
        # The clusters that are cut, in the order of their new parts, and the nodes of those parts.
        self.cut: Ints = np.empty(0, dtype=np.int64)
        self.leaving: Bools = np.zeros(len(labels), dtype=np.bool_)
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
