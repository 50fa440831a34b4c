"""Edits of nodes and edges. Nodes are given as positions in `Graph.ids`, not as ids.

A deleted node keeps its position in `ids`, new nodes are appended, and no other node moves.
"""

from collections.abc import Hashable

import numpy as np
from numpy.typing import ArrayLike

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.edit import floors, splice
from hippoviz.graph.edit.placement import spots_near
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.graph import Graph, NodeId
from hippoviz.graph.layout.geometry import sums
from hippoviz.graph.partition import communities
from hippoviz.graph.wiring import attach
from hippoviz.parameters import Parameter

_COUNT = Parameter("count", "Number of new nodes", "", int, 1, 1, 1_000_000)


def remove_nodes(graph: Graph, nodes: ArrayLike) -> Graph:
    """Delete nodes and their edges."""
    chosen = splice.checked_nodes(graph, nodes)
    if not chosen.size:
        raise InputError("Choose at least one node to delete.")
    emptier = splice.with_values(graph, chosen, present=False)
    if not emptier.n_nodes:
        raise InputError("That would delete every node. Keep at least two that are linked.")
    return _cut(emptier, np.flatnonzero(~emptier.present[graph.tails]))


def remove_share(graph: Graph, share: float, rng: np.random.Generator) -> Graph:
    """Delete a share of the nodes, at least one, and the same share of each community."""
    count = _share_of_nodes(graph, share)
    nodes = np.flatnonzero(graph.present)
    return remove_nodes(graph, _spread_over(nodes, communities(graph), count, rng))


def add_node(
    graph: Graph, node_id: NodeId | None, neighbors: ArrayLike, rng: np.random.Generator
) -> Graph:
    """Add a node linked to `neighbors`, near them and in their most common class.

    None picks a fresh id. The id of a deleted node brings that node back, at its position in `ids`.
    """
    linked = np.unique(splice.checked_nodes(graph, neighbors))
    if node_id is None:
        node_id = splice.fresh_ids(graph, 1)[0]
    if not isinstance(node_id, Hashable) or not str(node_id).strip():
        raise InputError(f"{node_id!r} cannot be a node's id. Give a name or a number.")
    node = graph.index.get(node_id)
    # 7 beside "7" would be one node twice in every exported file.
    taken = str(node_id) in map(str, graph.ids) if node is None else graph.present[node]
    if taken:
        raise InputError(f"The graph already has a node {str(node_id)!r}. Choose another id.")
    groups = np.zeros(len(graph.ids), np.int64) if graph.truth is None else graph.truth + 1
    kind = splice.majority_class(graph, linked)
    kinds = np.array([0 if kind is None else kind + 1])
    candidates = linked[groups[linked] == kinds] if len(linked) else np.flatnonzero(graph.present)
    anchors = _most_central(graph, np.zeros_like(candidates), rng.permutation(candidates))
    spots = spots_near(graph, anchors, kinds, groups)
    if node is None:
        node, graph = len(graph.ids), splice.with_nodes(graph, [node_id])
    graph = splice.with_values(graph, np.array([node]), present=True, truth=kind, positions=spots)
    return splice.with_edges(graph, np.full(len(linked), node), linked)


def add_share(graph: Graph, share: float, rng: np.random.Generator) -> Graph:
    """Add new nodes, at least one, that number a share of the present ones; see `add_nodes`."""
    return add_nodes(graph, _share_of_nodes(graph, share), rng)


def add_nodes(graph: Graph, count: int, rng: np.random.Generator) -> Graph:
    """Add nodes to each community in proportion to its size.

    Each is modelled on a present node: it joins that node's community, and has about as many edges
    into each community as that node has, but to members drawn at random. An arena gets tiles.
    """
    _COUNT.check(count)
    if is_arena(graph):
        return floors.add_tiles(graph, count, rng)
    if not graph.n_edges:
        raise InputError("The graph has no edges that new nodes could copy.")
    groups = communities(graph)
    linked = np.flatnonzero(graph.degrees)
    models = _spread_over(linked, groups, count, rng)
    kinds, new = groups[models], len(graph.ids) + np.arange(count)
    copied = graph.adjacency()[models].tocoo()
    # New nodes get no edges to each other. Extra edges make up for that, or the graph thins out.
    copies = 1 + (rng.random(copied.nnz) < min(count / len(linked) / 2, 0.1))
    owners, towards = np.repeat(copied.row, copies), np.repeat(groups[copied.col], copies)
    no_inner_edge = np.setdiff1d(np.arange(count), owners[towards == kinds[owners]])
    owners, towards = np.append(owners, no_inner_edge), np.append(towards, kinds[no_inner_edge])

    members = linked[np.argsort(groups[linked], kind="stable")]
    starts = np.searchsorted(groups[members], np.arange(groups.max() + 2))

    def draw(which: Ints) -> Ints:
        return members[rng.integers(starts[towards[which]], starts[towards[which] + 1])]

    sources, targets = attach(new[owners], draw)
    inner = groups[targets] == kinds[sources - new[0]]
    anchors = _most_central(graph, sources[inner] - new[0], targets[inner])
    spots = spots_near(graph, anchors, kinds, groups)
    truth = None if graph.truth is None else graph.truth[models]
    grown = splice.with_nodes(graph, splice.fresh_ids(graph, count))
    grown = splice.with_values(grown, new, present=True, truth=truth, positions=spots)
    return splice.with_edges(grown, sources, targets)


def add_edges(graph: Graph, pairs: ArrayLike) -> Graph:
    """Link pairs of nodes. Pairs that are linked already are skipped, unless all of them are."""
    sources, targets = _distinct_pairs(graph, pairs)
    for node in sources[sources == targets]:
        raise InputError(f"The node {graph.label(node)!r} cannot be linked to itself.")
    new = splice.find_entries(graph, sources, targets) < 0
    if not new.any():
        raise InputError("Those nodes are linked already.")
    return splice.with_edges(graph, sources[new], targets[new])


def remove_edges(graph: Graph, pairs: ArrayLike) -> Graph:
    """Cut the edges between pairs of nodes. Pairs with none are skipped, unless all have none."""
    entries = splice.find_entries(graph, *_distinct_pairs(graph, pairs))
    if (entries < 0).all():
        raise InputError("There is no edge between those nodes.")
    return _cut(graph, entries[entries >= 0])


def move_node(graph: Graph, node: int, xy: ArrayLike) -> Graph:
    """Put a node at other coordinates. A graph that has none stays as it is."""
    moved, spot = splice.checked_nodes(graph, [node]), splice.as_array(xy)
    if spot.shape != (2,) or spot.dtype.kind not in "iuf" or not np.isfinite(spot).all():
        raise InputError(f"A node's coordinates must be two finite numbers, not {xy!r}.")
    return splice.with_values(graph, moved, positions=spot)


def _cut(graph: Graph, entries: Ints) -> Graph:
    cut = splice.without_edges(graph, entries)
    if not cut.n_edges:
        raise InputError("That would remove the last edge, and walks need at least one.")
    return cut


def _distinct_pairs(graph: Graph, pairs: ArrayLike) -> tuple[Ints, Ints]:
    ends = splice.checked_nodes(graph, pairs)
    if not ends.size or ends.shape[1:] != (2,):
        raise InputError("Give at least one pair of nodes.")
    sources, targets = np.unique(np.sort(ends, axis=1), axis=0).T
    return sources, targets


def _share_of_nodes(graph: Graph, share: float) -> int:
    splice.check_share(share, "nodes")
    return max(1, round(share * graph.n_nodes))


def _spread_over(nodes: Ints, groups: Ints, count: int, rng: np.random.Generator) -> Ints:
    """Random nodes, each group's number of them within one of its fair share."""
    shuffled = rng.permutation(nodes)
    ordered = shuffled[np.argsort(groups[shuffled], kind="stable")]
    return ordered[(np.arange(count) * len(nodes) + rng.integers(len(nodes))) // count]


def _most_central(graph: Graph, owners: Ints, nodes: Ints) -> Ints:
    """Of each owner's nodes, the one nearest their mean. The mean may lie in another community."""
    points = np.zeros(len(nodes)) if graph.positions is None else graph.positions[nodes] @ [1, 1j]
    means = sums(owners, points.astype(np.complex128), 0) / np.bincount(owners)
    order = np.lexsort((np.abs(points - means[owners]), owners))
    return nodes[order[np.searchsorted(owners[order], np.arange(len(means)))]]
