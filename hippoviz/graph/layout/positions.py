"""Where to draw each node, from the edges alone: never from the ground truth or a learner.

Groups are packed as discs, and each group's nodes fill its disc as a "blob". A component with no
groups, such as a grid, a ring or a tree, is drawn by its distances instead and packed as one disc.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.graph.graph import Graph, build_graph
from hippoviz.graph.layout import geometry
from hippoviz.graph.layout.geometry import GAP, Points
from hippoviz.graph.layout.packing import pack
from hippoviz.graph.layout.stress import Matrix, by_distance, distances_from
from hippoviz.graph.partition import group_links, structural_groups, tempered_weights
from hippoviz.graph.wiring import pair_up

NOTE = "The layout comes from the edges alone, not from the ground truth or the learner."

FAINT_NOTE = "Its islands are hardly better than chance: a random graph would get such islands too."

_MOST_DRAWN = 24  # components that are examined one by one; the rest become blobs
_SMALLEST_DRAWN = 5
_CLEARLY_ABOVE_CHANCE = 1.2  # times its modularity
_LARGEST_DRAWN_TREE = 128  # a larger tree with short paths is clearer with a blob for each branch
_TREE_DEGREE = 2.2  # below this mean degree a component has hardly a cycle


def laid_out(graph: Graph) -> Graph:
    """The graph with `positions`. Coordinates that it has already are kept as they are.

    The same edges always give the same picture. Neighbours in it are about 1 apart.
    """
    if graph.positions is not None:
        return graph
    points, faint = _layout(graph) if graph.ids else (np.empty(0, dtype=np.complex128), False)
    notes = (*graph.notes, NOTE, *[FAINT_NOTE] * faint)
    return replace(graph, positions=geometry.as_pairs(points), notes=notes)


def has_own_positions(graph: Graph) -> bool:
    """Whether the coordinates came with the graph. They then mean something, and must not move."""
    return graph.positions is not None and NOTE not in graph.notes


def _layout(graph: Graph) -> tuple[Points, bool]:
    """The points, and whether they show groups that are hardly better than chance."""
    rng = np.random.default_rng(0)
    groups, drawn, offsets = _parts(graph, rng)
    sizes, weights = np.bincount(groups), tempered_weights(graph)
    # A blob's outermost nodes lie half a spacing inside its area; large blobs need wider gaps.
    extents = np.maximum(1.04 * geometry.disc_radius(sizes) - 0.5, 0)
    np.maximum.at(extents, groups[drawn], np.abs(offsets[drawn]))
    inner = groups[graph.tails] == groups[graph.indices]
    links = group_links(groups, graph.tails, graph.indices, weights * ~inner).tocsr()
    links.eliminate_zeros()
    centres = pack(extents + GAP / 2, links, rng)
    if not drawn.all():
        offsets = np.where(drawn, offsets, _blobs(graph, weights, groups, centres, rng))
    points = centres[groups] + offsets + 0.03 * ~drawn * geometry.jitter(len(groups), rng)
    if drawn[groups == extents.argmax()].all() and len(sizes) > 1:
        points = _gaps_closed(points, groups, int(extents.argmax()))
    faint = drawn.mean() < 0.5 and graph.n_edges > 0 and _is_faint(graph, groups)
    return geometry.relax(points, groups, rounds=10), bool(faint)


def _is_faint(graph: Graph, groups: Ints) -> bool:
    found = _modularity(graph.tails, graph.indices, groups)
    chance = _chance_modularity(graph.tails, found, np.random.default_rng(0))
    return found < _CLEARLY_ABOVE_CHANCE * chance


def _parts(graph: Graph, rng: np.random.Generator) -> tuple[Ints, Bools, Points]:
    """Each node's group, whether that is a component drawn whole, and if so where in it."""
    from scipy.sparse.csgraph import connected_components

    size = len(graph.ids)
    groups = structural_groups(graph)
    hops = graph.adjacency().sign()
    components = connected_components(hops, directed=False)[1]
    sizes = np.bincount(components)
    drawn, offsets = np.zeros(size, dtype=np.bool_), np.zeros(size, dtype=np.complex128)
    largest = np.argsort(-sizes, kind="stable")[:_MOST_DRAWN]
    for component in largest[sizes[largest] >= _SMALLEST_DRAWN]:
        nodes = np.flatnonzero(components == component)
        part = hops[nodes][:, nodes]
        diameter = distances_from(part, int(distances_from(part, 0).argmax())).max()
        long = diameter >= max(min(8, len(nodes) // 2), np.sqrt(len(nodes)))
        if not _has_groups(part, groups[nodes], long, rng):
            groups[nodes], drawn[nodes] = groups[nodes[0]], True
            offsets[nodes] = _drawing(part, long, rng)
    alone = graph.degrees == 0
    if alone.mean() > 0.2:  # too many for the gaps, so they share one blob
        groups[alone] = -1
    return np.unique(groups, return_inverse=True)[1], drawn, offsets


def _has_groups(part: Matrix, groups: Ints, long: bool, rng: np.random.Generator) -> bool:
    """Whether the groups are real. Louvain also cuts up trees, meshes and random graphs."""
    edges = part.tocoo()
    if part.nnz < _TREE_DEGREE * len(groups):
        return not long and len(groups) > _LARGEST_DRAWN_TREE
    if long:  # a mesh, unless the groups are nearly cliques
        inner = np.count_nonzero(groups[edges.row] == groups[edges.col])
        return bool(inner > 0.5 * (np.bincount(groups)[groups] - 1).sum())
    found = _modularity(edges.row, edges.col, groups)
    return found > 1.1 * _chance_modularity(edges.row, found, rng) + 0.01


def _chance_modularity(tails: Ints, found: float, rng: np.random.Generator) -> float:
    """That of a random graph with the same degrees, or 0 if `found` is plainly far above it."""
    degrees = np.bincount(tails)
    # A random graph of mean degree d reaches about 1/√d. Only a close call needs a real one.
    if found > 1.5 * np.sqrt(degrees).sum() / len(tails):
        return 0.0
    shuffled = build_graph(range(len(degrees)), *pair_up(tails, rng))
    return _modularity(shuffled.tails, shuffled.indices, structural_groups(shuffled))


def _modularity(tails: Ints, heads: Ints, groups: Ints) -> float:
    shares = np.bincount(groups[tails]) / len(tails)
    return float(np.mean(groups[tails] == groups[heads]) - (shares**2).sum())


def _drawing(part: Matrix, long: bool, rng: np.random.Generator) -> Points:
    """One component by its distances, scaled so that its nodes have room."""
    size = part.shape[0]
    tree = part.nnz < _TREE_DEGREE * size
    points = by_distance(part, rng)
    if long:
        edges = part.tocoo()
        along = points[edges.row] - points[edges.col]
        squareness = np.mean(np.exp(4j * np.angle(along)))
        if abs(squareness) > 0.5:  # a lattice: set it upright
            points = points * np.exp(-0.25j * np.angle(squareness))
        branching = tree and np.diff(part.indptr).max() > 2
        points = points * (1.6 if branching else 1.1) / np.median(np.abs(along))
        length = np.ptp(points.real)
        if length > max(30, 8 * np.ptp(points.imag)):  # a chain: bend it into a horseshoe
            points = 1j * (length / 5 + points.imag) * np.exp(-5j * points.real / length)
    else:
        # Distances in a small world say little, and would heap the nodes up in the middle.
        square = geometry.spread(points, np.zeros(size, dtype=np.int64), np.ones(size))
        even = geometry.widened(geometry.to_disc(square)) * geometry.disc_radius(size)
        share = min(0.4 if tree else 1, 0.3 + size / 300)
        points = share * even + (1 - share) * points * even.std() / points.std()
        points *= 1.4 if tree else 1.15
    xy = geometry.as_pairs(points)
    # In a grid of spacing 1, a node's eighth neighbour is √2 away.
    eighth = np.quantile(geometry.tree_of(xy).query(xy, k=[min(9, size)])[0], 0.15)
    points = points * np.clip(np.sqrt(2) / max(eighth, 1e-9), 1, 3)
    points = geometry.relax(points, np.zeros(size, dtype=np.int64), rounds=6)
    xy = geometry.as_pairs(points)
    return points - complex(*(xy.min(axis=0) + xy.max(axis=0)) / 2)


def _blobs(
    graph: Graph, weights: Floats, groups: Ints, centres: Points, rng: np.random.Generator
) -> Points:
    """Each node's offset from its group's centre: near its neighbours, facing its outer edges."""
    size, tails, heads = len(groups), graph.tails, graph.indices
    inner = groups[tails] == groups[heads]
    within = sparse.csr_array((weights * inner, heads, graph.indptr), shape=(size, size))
    towards = (centres[groups[heads]] - centres[groups[tails]])[~inner]
    outwards = geometry.sums(tails[~inner], weights[~inner] * towards / np.abs(towards), size)
    degrees = np.maximum(np.bincount(tails, weights, size), 1e-9)
    sizes = np.bincount(groups)
    points = 0.3 * geometry.jitter(size, rng)
    for _ in range(8):
        for _ in range(3):
            points = (points + (within @ points + 0.5 * outwards) / degrees) / 2
        points = geometry.spread(points, groups, np.ones(size))
    disc, radii = geometry.to_disc(points), geometry.disc_radius(sizes)
    # Radii follow from ranks, or a small group would still show the square cells of `spread`.
    ranks = geometry.ranks_within(groups, np.abs(disc))
    disc = np.sqrt((ranks + 0.25) / sizes[groups]) * np.exp(1j * np.angle(disc))
    # Two waves along each rim, small enough to fit the gap, make the blobs less perfectly round.
    waves = sum(
        np.cos(lobes * np.angle(disc) + rng.uniform(0, 2 * np.pi, len(sizes))[groups]) / lobes
        for lobes in (2, 3)
    )
    blobs: Points = disc * (radii[groups] + np.minimum(0.16 * radii, 1.2)[groups] * waves)
    return blobs


def _gaps_closed(points: Points, groups: Ints, widest: int) -> Points:
    """Slide groups towards the widest until they meet something: a drawing is not a full disc."""
    sizes = np.bincount(groups)
    middle = points[groups == widest].mean()
    step = max(0.3, float(np.abs(points - middle).max()) / 80)
    for _ in range(70):
        tree = geometry.tree_of(geometry.as_pairs(points))
        near = tree.query_pairs(GAP + step, output_type="ndarray")
        first, second = np.vstack([near, near[:, ::-1]]).T
        away = geometry.sums(groups, points - middle, len(sizes))
        moves = -step * away / np.maximum(np.abs(away), 1e-9)
        ahead = ((points[second] - points[first]) * moves[groups[first]].conj()).real > 0
        # Only the outer of two groups waits, or both could wait for ever.
        remoteness = np.abs(away) / sizes
        behind = remoteness[groups[first]] > remoteness[groups[second]]
        moves[groups[first[ahead & behind]]] = moves[widest] = 0
        if not moves.any():
            break
        points = points + moves[groups]
    return points
