"""Recall: the neurons' weights outlast the edges, and a review counts them as edges too.

A few hours of contacts show circles of friends, where a week shows the class. Each weight from a
node to a neuron therefore stands for some edges from that node to members of the neuron's cluster.
So the weights have a say in which groups there are. They give way where the live edges are plain:
`overrule` has the last word.
"""

import numpy as np
from scipy import sparse

from hippoviz.arrays import Floats, Ints
from hippoviz.learn.extended.evidence import Edges, Scoring, Tally, tally_of
from hippoviz.learn.extended.merge import contract, members
from hippoviz.learn.extended.split import best_cuts
from hippoviz.learn.extended.vote import vote
from hippoviz.learn.settings import Settings
from hippoviz.learn.weights.table import WeightTable

_PARTNERS = 6  # the recalled edges of a node, which are shared among its neurons
_HALF_LEARNED = 4.0  # with this sum of weights a node recalls half of a typical node's edges
_PLAIN_CUT, _PROOF = 0.6, 3.0  # a cut that gains so many nats a node, and so many more, is made
_MIXED = 0.55  # two clusters are one if they have this share of the links of a perfect mixture


def with_recalled(edges: Edges, weights: WeightTable, labels: Ints, key: np.uint64) -> Edges:
    """The edges, and those that the weights stand for. A node recalls at most a typical volume."""
    size, shares = len(labels), weights.shares().values
    starts, by_cluster = members(labels, max(weights.n_neurons, int(labels.max()) + 1))
    sizes = np.diff(starts)[weights.neurons]
    copies = np.ceil(_PARTNERS * shares).astype(np.int64) * (sizes > 0)
    entries = np.repeat(np.arange(len(copies)), copies)
    draws = np.random.default_rng(int(key)).random(len(entries))
    tails = weights.nodes[entries]
    heads = by_cluster[starts[weights.neurons[entries]] + (draws * sizes[entries]).astype(np.int64)]
    totals = np.bincount(weights.nodes, weights.values, size)
    amounts = edges.volumes.mean() * (totals / (totals + _HALF_LEARNED))[tails]
    amounts *= shares[entries] / copies[entries] / 2 * (tails != heads)
    recalled = sparse.csr_array((amounts, (tails, heads)), shape=(size, size))
    live = sparse.csr_array((edges.weights, edges.indices, edges.indptr), shape=(size, size))
    both = sparse.csr_array(live + recalled + recalled.T)
    volumes = np.asarray(both.sum(axis=1), dtype=np.float64)
    return Edges(both.indptr.astype(np.int64), both.indices.astype(np.int32), both.data, volumes)


def overrule(
    edges: Edges, labels: Ints, scoring: Scoring, settings: Settings, key: np.uint64
) -> Ints:
    """The labels after the splits, merges and moves that the live edges alone call for."""

    def tally() -> Tally:
        return tally_of(edges, labels, int(labels.max()) + 1, scoring)

    if settings.uses("split"):
        labels = _with_plain_cuts(edges, labels, tally(), key)
    if settings.uses("merge"):
        labels = _mixed_together(edges, labels, tally().sums[:, 0])
    if settings.uses("vote"):
        own = WeightTable(np.arange(len(labels) + 1), labels, np.ones(len(labels)), 0)
        labels = vote(edges, own, labels, tally(), 0)[0]
    return labels


def _with_plain_cuts(edges: Edges, labels: Ints, tally: Tally, key: np.uint64) -> Ints:
    gains, leaving = best_cuts(edges, labels, tally, np.flatnonzero(tally.sizes >= 4), key)
    leaving &= (gains > _PLAIN_CUT * tally.sizes + _PROOF)[labels]
    return np.where(leaving, len(gains) + labels, labels).astype(np.int32)


def _mixed_together(edges: Edges, labels: Ints, inside: Floats) -> Ints:
    """Join the pairs that mix so freely that, as a graph of their own, they are one group."""
    size = len(inside)
    links = contract(edges, labels, size)
    tails, heads = np.repeat(np.arange(size), np.diff(links.indptr)), links.indices
    first, second = 2 * inside[tails] + links.weights, 2 * inside[heads] + links.weights
    mixing = links.weights * (first + second) / (first * second)
    mixed = np.flatnonzero((mixing > _MIXED) & (inside[tails] > 0) & (inside[heads] > 0))
    mixed = mixed[np.argsort(mixing[mixed], kind="stable")]
    partners, own = np.arange(size, dtype=np.int32), np.arange(size, dtype=np.int32)
    partners[tails[mixed]] = heads[mixed]  # the last one written, which mixes best, stays
    joined: Ints = np.where(partners[partners] == own, np.minimum(own, partners), own)[labels]
    return joined
