"""Measurements of the place fields, from the weights and the edges alone."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.weights.table import WeightTable


class NeuronPairs(NamedTuple):
    """NeuronPairs of neurons, with `first < second`, and how much each pair has in common."""

    first: Ints
    second: Ints
    overlap: Floats  # the cosine of their fields, summed over the nodes of their two clusters
    mixing: Floats  # the edge weight between their clusters, over that expected in one community


def spill(table: WeightTable, labels: Ints) -> float:
    """The share of the weight on assigned nodes that goes to neurons other than their own."""
    owners = labels[table.nodes]
    total = table.values @ (owners >= 0)
    return float(1 - table.values @ (owners == table.neurons) / total) if total else 0.0


def crossing_share(graph: Graph, labels: Ints) -> float:
    """The chance that a step of a long walk goes from one cluster to another."""
    here, there = labels[graph.tails], labels[graph.indices]
    crosses = (here != there) & (here >= 0) & (there >= 0)
    return float(graph.weights @ crosses / graph.weights.sum())


def overlapping_pairs(graph: Graph, table: WeightTable, labels: Ints, least: float) -> NeuronPairs:
    """The pairs whose `overlap` is at least `least`. The cost is linear in weights and edges."""
    k, owners = table.n_neurons, labels[table.nodes]
    own = owners == table.neurons
    strongest = np.bincount(table.nodes[own], table.values[own], table.n_nodes)
    other = np.flatnonzero(~own & (owners >= 0))
    products = strongest[table.nodes[other]] * table.values[other]
    pair = owners[other], table.neurons[other]
    shared = sparse.csr_array((products, (np.minimum(*pair), np.maximum(*pair))), (k, k)).tocoo()
    norms = np.sqrt(np.bincount(table.neurons, table.values**2, k))
    overlap = shared.data / (norms[shared.row] * norms[shared.col])
    close = overlap >= least
    first, second = shared.row[close], shared.col[close]
    return NeuronPairs(first, second, overlap[close], _mixing(graph, labels, first, second, k))


def _mixing(graph: Graph, labels: Ints, first: Ints, second: Ints, k: int) -> Floats:
    if not len(first):
        return np.empty(0)
    wanted = np.isin(labels, [first, second])
    edges = np.flatnonzero(wanted[graph.tails] & wanted[graph.indices])
    ends = labels[graph.tails[edges]], labels[graph.indices[edges]]
    links = sparse.csr_array((graph.weights[edges], ends), (k, k))
    between, inside = links[first, second], links.diagonal()
    one, other = inside[first] + between, inside[second] + between
    mixing: Floats = np.zeros(len(first))
    linked = between > 0
    mixing[linked] = between[linked] / one[linked] + between[linked] / other[linked]
    return mixing
