"""The graph of a level's cells, in which a link's weight counts the edges between two cells."""

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.learn.extended.evidence import Edges
from hippoviz.learn.extended.merge import contract

_COARSER = 0.7  # a level has at most this share of the linked clusters of the one below


def links_between(edges: Edges, labels: Ints) -> Edges:
    """The graph of the clusters, in which a cluster's volume counts only its links to others."""
    size = int(labels.max()) + 1
    links = contract(edges, labels.astype(np.int32), size)
    volumes = np.bincount(tails_of(links), links.weights, size).astype(np.float64)
    return links._replace(volumes=volumes)


def tails_of(edges: Edges) -> Ints:
    """The node that each entry of `indices` is a neighbour of."""
    return np.repeat(np.arange(len(edges.volumes)), np.diff(edges.indptr))


def clearly_coarser(links: Edges, groups: Ints, finer: Ints | None = None) -> bool:
    """Whether the cells' `groups` are far fewer than the `finer` ones, or else than the cells.

    Cells with no links can never be grouped, so they are not counted.
    """
    linked = np.flatnonzero(links.volumes)
    below = linked if finer is None else np.unique(finer[linked])
    return len(np.unique(groups[linked])) <= _COARSER * len(below)


def in_order(labels: Ints) -> Ints:
    """The same clusters, numbered from 0 in the order of their first members. -1 stays."""
    assigned, ordered = labels >= 0, np.full(len(labels), -1)
    _, firsts, slots = np.unique(labels[assigned], return_index=True, return_inverse=True)
    ordered[assigned] = np.argsort(np.argsort(firsts))[slots]
    return ordered
