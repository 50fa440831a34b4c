"""A read-only copy of W, and step 9: reading clusters out of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from hippoviz.arrays import Bools, Floats, Ints, csr_copy
from hippoviz.compiled import kernel

UNASSIGNED = -1


@dataclass(frozen=True, eq=False)
class WeightTable:
    """Node `j` has the weights `values[indptr[j]:indptr[j + 1]]`, to the `neurons` beside them."""

    indptr: Ints
    neurons: Ints
    values: Floats
    n_neurons: int

    @property
    def n_nodes(self) -> int:
        return len(self.indptr) - 1

    @cached_property
    def nodes(self) -> Ints:
        """The node of each weight."""
        return np.repeat(np.arange(self.n_nodes, dtype=np.int32), np.diff(self.indptr))

    @cached_property
    def relative(self) -> Floats:
        """Each weight as a share of its neuron's strongest."""
        peaks = np.zeros(self.n_neurons)
        np.maximum.at(peaks, self.neurons, self.values)
        return self.values / peaks[self.neurons]

    def field(self, neuron: int) -> Floats:
        """One row of W: the neuron's place field."""
        own = self.neurons == neuron
        weights = np.zeros(self.n_nodes)
        weights[self.nodes[own]] = self.values[own]
        return weights

    def by_node(self) -> "sparse.csr_array[np.float64]":
        """W transposed, of shape (nodes, neurons)."""
        matrix = csr_copy(self.values, self.neurons, self.indptr, self.n_neurons)
        matrix.sort_indices()
        return matrix

    def of_neurons(self, kept: Bools) -> "WeightTable":
        """Only these neurons, numbered from 0."""
        entries = kept[self.neurons]
        indptr = np.concatenate([[0], np.cumsum(entries)])[self.indptr]
        numbers = (np.cumsum(kept) - 1).astype(np.int32)
        return WeightTable(
            indptr, numbers[self.neurons[entries]], self.values[entries], int(kept.sum())
        )

    def shares(self) -> "WeightTable":
        """Each node's weights as shares of their sum: its soft memberships."""
        totals = np.bincount(self.nodes, self.values, minlength=self.n_nodes)
        return WeightTable(
            self.indptr, self.neurons, self.values / totals[self.nodes], self.n_neurons
        )


@dataclass(frozen=True, eq=False)
class ReadOut:
    """Each node's neuron, or `UNASSIGNED`, and that neuron's share of the node's membership."""

    labels: Ints  # shape (nodes,)
    confidence: Floats  # shape (nodes,)


def strongest(table: WeightTable, present: Bools) -> ReadOut:
    """Step 9: the argmax of each node's weights. A node that is not `present` is unassigned."""
    labels, confidence = np.empty(table.n_nodes, dtype=np.int32), np.empty(table.n_nodes)
    _strongest(table.indptr, table.neurons, table.values, labels, confidence)
    labels[~present] = UNASSIGNED
    return ReadOut(labels, confidence)


@kernel
def _strongest(indptr: Ints, neurons: Ints, values: Floats, labels: Ints, shares: Floats) -> None:
    for node in range(len(labels)):
        label, best, total = UNASSIGNED, 0.0, 0.0
        for entry in range(indptr[node], indptr[node + 1]):
            total += values[entry]
            if values[entry] > best:
                label, best = neurons[entry], values[entry]
        labels[node], shares[node] = label, best / total if total > 0 else 0.0
