"""Counts of pairs of nodes, held as a graph's weights: adding to them, bounding and using them."""

from dataclasses import replace

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph, NodeId, build_graph
from hippoviz.learn.observed_graph import faded_by, node_means
# A hub keeps this share of a typical node's emphasis, so that its memberships are still known.
_LEAST_EMPHASIS = 0.05


def with_pairs(counts: Graph, ids: tuple[NodeId, ...], firsts: Ints, seconds: Ints) -> Graph:
    """The counts with one added for each of these pairs. `ids` may have new nodes at its end."""
    sources, targets, weights = counts.edges()
    ends = np.concatenate([sources, firsts]), np.concatenate([targets, seconds])
    return build_graph(ids, *ends, np.concatenate([weights, np.ones(len(firsts))]))


def volumes_of(counts: Graph) -> Floats:
    return np.bincount(counts.tails, counts.weights, len(counts.ids)).astype(np.float64)


def faded_pairs(counts: Graph) -> Graph:
    """The counts, each fading at the pace of its quieter node.

    A hub goes at the pace of its typical partner. At its own it would keep only the latest paths.
    """
    means = node_means(counts, counts.weights)
    of_partners = 1 / np.maximum(node_means(counts, 1 / means[counts.indices]), 1e-300)
    return faded_by(counts, np.minimum(means, of_partners), np.minimum)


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

    A node's emphasis is the information that it gives about its partners, over its total count.
    The information is the Kullback-Leibler divergence of its partners from those of all nodes. It
    is near zero for a hub that every kind of path passes through, even if they seldom do.
    """
    if not counts.n_edges:
        return counts
    volumes, tails, heads = volumes_of(counts), counts.tails, counts.indices
    surprise = np.log(counts.weights * volumes.sum() / (volumes[tails] * volumes[heads]))
    emphasis = np.bincount(tails, counts.weights * surprise / volumes[tails] ** 2, len(volumes))
    emphasis = np.maximum(emphasis, _LEAST_EMPHASIS * np.median(emphasis[volumes > 0]))
    return replace(counts, weights=counts.weights * (emphasis[tails] * emphasis[heads]))
