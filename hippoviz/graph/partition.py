"""A quick partition from the edges alone, for the layout and for edits without ground truth."""

import numpy as np
from scipy import sparse

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph

# A link between two groups is faint if it has less than this share of the smaller one's edge ends.
_FAINT = 0.05
_REFINEMENTS = 12


def structural_groups(graph: Graph) -> Ints:
    """A group number, from 0, for each node; a node with no edges is a group of its own.

    This is the Louvain method, except that it ignores faint links. Plain modularity merges the
    small communities of a large graph on the strength of a single edge.
    """
    from hippoviz.graph.louvain_level import louvain_level  # late, as numba is slow to import

    groups = np.arange(len(graph.ids))
    if not graph.n_edges:
        return groups
    weights = tempered_weights(graph)
    links = sparse.coo_array((weights, (graph.tails, graph.indices)), shape=(len(groups),) * 2)
    moved = louvain_level(links.row, links.col, links.data, len(groups))
    while (count := int(moved.max()) + 1) < len(moved):
        groups = moved[groups]
        links = group_links(moved, links.row, links.col, links.data)
        volumes = np.bincount(links.row, links.data, count)
        faint = links.data < _FAINT * np.minimum(volumes[links.row], volumes[links.col])
        # A single edge between two cliques is faint, however small they are.
        sizes = np.bincount(groups)
        clique = (sizes > 2) & (links.diagonal() >= sizes * (sizes - 1))
        faint |= (links.data <= 1) & clique[links.row] & clique[links.col]
        # Faint links turn into loops, so that every group keeps its volume.
        heads = np.where(faint, links.row, links.col)
        kept = group_links(np.arange(count), links.row, heads, links.data)
        moved = louvain_level(kept.row, kept.col, kept.data, count)
    return _refined(groups, graph.tails, graph.indices, weights)


def communities(graph: Graph) -> Ints:
    """The ground truth where it is known, and structural groups for the other nodes."""
    if graph.truth is None:
        return structural_groups(graph)
    if (graph.truth[graph.present] >= 0).all():
        return np.maximum(graph.truth, 0)
    return np.where(graph.truth >= 0, graph.truth, graph.truth.max() + 1 + structural_groups(graph))


def tempered_weights(graph: Graph) -> Floats:
    """Edge weights near 1, so that a few very heavy edges do not decide everything."""
    roots = np.sqrt(graph.weights)
    tempered: Floats = np.clip(roots / np.median(roots), 0.1, 10) if len(roots) else roots
    return tempered


def group_links(
    groups: Ints, tails: Ints, heads: Ints, weights: Floats
) -> "sparse.coo_array[np.float64, tuple[int, int]]":
    """The summed weight from each group to each, itself included."""
    count = int(groups.max()) + 1
    return sparse.csr_array((weights, (groups[tails], groups[heads])), shape=(count, count)).tocoo()


def _refined(groups: Ints, tails: Ints, heads: Ints, weights: Floats) -> Ints:
    """Let single nodes change group again: the first level binds some to the wrong neighbour."""
    size = len(groups)
    strengths = np.bincount(tails, weights, size)
    rng = np.random.default_rng(0)
    for _ in range(_REFINEMENTS):
        votes = sparse.csr_array((weights, (tails, groups[heads]))).tocoo()
        nodes, options = votes.row, votes.col
        own = options == groups[nodes]
        others = np.bincount(groups, strengths)[options] - own * strengths[nodes]
        gains = votes.data - strengths[nodes] * others / strengths.sum() + 1e-9 * own
        best = np.full(size, -np.inf)
        np.maximum.at(best, nodes, gains)
        better = (gains == best[nodes]) & ~own
        if not better.any():
            break
        # If all moved at once, two neighbours could trade places for ever.
        better &= rng.random(len(nodes)) < 0.7
        groups[nodes[better]] = options[better]
    return np.unique(groups, return_inverse=True)[1]
