"""Counts of pairs of nodes, held as a graph's weights: adding to them, bounding and using them."""

from dataclasses import replace

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph, NodeId, build_graph
from hippoviz.learn.observed_graph import faded, node_means

# A hub keeps this share of a typical node's emphasis, so that its memberships are still known.
_LEAST_EMPHASIS = 0.02


def with_pairs(counts: Graph, ids: tuple[NodeId, ...], firsts: Ints, seconds: Ints) -> Graph:
    """The counts with one added for each of these pairs. `ids` may have new nodes at its end."""
    sources, targets, weights = counts.edges()
    ends = np.concatenate([sources, firsts]), np.concatenate([targets, seconds])
    return build_graph(ids, *ends, np.concatenate([weights, np.ones(len(firsts))]))


def volumes_of(counts: Graph) -> Floats:
    return np.bincount(counts.tails, counts.weights, len(counts.ids)).astype(np.float64)


def faded_pairs(counts: Graph) -> Graph:
    """The counts once they have faded, at no node faster than at its average partner.

    At its own pace, a hub would forget all but the latest paths.
    """
    means = node_means(counts, counts.weights)
    return faded(counts, np.minimum(means, node_means(counts, means[counts.indices])))


def thinned(counts: Graph, most: int, rng: np.random.Generator) -> Graph:
    """A sample of the pairs, of which about `most` a node are left at the most.

    Between two nodes with more partners than that, a small count is either dropped or rounded up,
    at odds that leave its mean as it was. If the smallest were always dropped, no new pair could
    ever get in.
    """
    crowded = counts.degrees > most
    if not crowded.any():
        return counts
    sources, targets, weights = counts.edges()
    least = crowded * volumes_of(counts) / most
    least = np.minimum(least[sources], least[targets])
    kept = rng.random(len(weights)) * least < weights
    return build_graph(counts.ids, sources, targets, np.maximum(weights, least) * kept)


def with_hubs_discounted(counts: Graph) -> Graph:
    """Each count times the emphasis of its two nodes.

    A node's emphasis is the information that it gives about its partners: the Kullback-Leibler
    divergence of those from the partners of all nodes. That is near zero for a hub that every kind
    of path passes through. A hub that only a few groups share does give some, so the emphasis also
    falls as a node's total count rises above the mean.
    """
    if not counts.n_edges:
        return counts
    volumes, tails, heads = volumes_of(counts), counts.tails, counts.indices
    surprise = np.log(counts.weights * volumes.sum() / (volumes[tails] * volumes[heads]))
    emphasis = np.bincount(tails, counts.weights * surprise / volumes[tails], len(volumes))
    emphasis = emphasis / (volumes + volumes[volumes > 0].mean())
    emphasis = np.maximum(emphasis, _LEAST_EMPHASIS * np.median(emphasis[volumes > 0]))
    return replace(counts, weights=counts.weights * (emphasis[tails] * emphasis[heads]))
