"""How far runs with other seeds agree with a clustering, for each node and each cluster."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints


class Steadiness(NamedTuple):
    seeds: int  # the number of other runs
    nodes: Floats  # by node: the share of those runs that keep it with the bulk of its cluster
    clusters: Floats  # by cluster: its mean Jaccard overlap with its best match in those runs


def steadiness(labels: Ints, others: Sequence[Ints]) -> Steadiness:
    """Both measures are 1 only where every run agrees. A node that none assigns is steady too.

    Where another run joins two clusters, only the larger one's nodes count as staying.
    """
    sizes = np.bincount(labels + 1)[1:]
    stays, overlaps = np.zeros(len(labels)), np.zeros(len(sizes))
    for other in others:
        both, span = (labels >= 0) & (other >= 0), int(other.max(initial=0)) + 1
        keys = labels[both].astype(np.int64) * span + other[both]
        pairs, pair_of_node, shared = np.unique(keys, return_inverse=True, return_counts=True)
        ours, theirs = np.divmod(pairs, span)
        jaccard = shared / (sizes[ours] + np.bincount(other + 1)[1:][theirs] - shared)
        matched = _is_best(ours, jaccard) & _is_best(theirs, jaccard)
        stays[both] += matched[pair_of_node]
        stays += (labels < 0) & (other < 0)
        best = np.zeros(len(sizes))
        np.maximum.at(best, ours, jaccard)
        overlaps += best
    return Steadiness(len(others), stays / len(others), overlaps / len(others))


def _is_best(clusters: Ints, scores: Floats) -> Bools:
    """Whether each pair has the highest score among the pairs of its cluster."""
    order = np.lexsort((-scores, clusters))
    best = np.zeros(len(clusters), dtype=np.bool_)
    best[order[np.unique(clusters[order], return_index=True)[1]]] = True
    return best
