"""Edits that change the community structure: add, merge, split and rewire.

On an arena they add a room, take down a wall and build one; see floors.py.
"""

import numpy as np
from numpy.typing import ArrayLike

from hippoviz.arrays import Bools, Ints
from hippoviz.errors import InputError
from hippoviz.graph.edit import floors, splice
from hippoviz.graph.edit.placement import free_blob, gathered, parted
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.graph import Graph
from hippoviz.graph.partition import communities
from hippoviz.graph.wiring import attach, pair_up, rounded, swap_ends
from hippoviz.parameters import Parameter

_SIZE = Parameter("size", "Community size", "", int, 30, 3, 10_000)
# A new community must hold together even in a graph as sparse as a tree.
_LEAST_DEGREE, _MOST_MIXING = 4, 0.3


def add_community(
    graph: Graph, size: int, rng: np.random.Generator, *, attached: bool = True
) -> Graph:
    """Add a connected group of new nodes in free space, with degrees and mixing like the graph's.

    It is a new class of the ground truth, if there is one. Unless `attached`, no edge leaves it.
    """
    _SIZE.check(size)
    if is_arena(graph):
        return floors.add_room(graph, size, attached=attached)
    present = np.flatnonzero(graph.present)
    new = len(graph.ids) + np.arange(size)
    degrees = np.sort(np.maximum(rng.choice(graph.degrees[present], size), _LEAST_DEGREE))[::-1]
    mixing = 0.0
    if attached and graph.n_edges:
        groups = communities(graph)
        mixing = min(float(np.mean(groups[graph.tails] != groups[graph.indices])), _MOST_MIXING)
    inside = np.minimum(rounded((1 - mixing) * degrees, rng), size - 1)
    ring = rng.permutation(new)
    inner = np.array(pair_up(np.repeat(new, np.maximum(inside - 2, 0)), rng))
    edges = np.unique(np.sort(np.hstack([[ring, np.roll(ring, 1)], inner]), axis=0), axis=1)
    if attached:
        outside = rounded(inside * mixing / (1 - mixing), rng)
        outside[0] = max(outside[0], 1)
        outer = attach(np.repeat(new, outside), lambda which: rng.choice(present, len(which)))
        edges = np.hstack([edges, np.array(outer)])
    grown = splice.with_nodes(graph, splice.fresh_ids(graph, size))
    grown = splice.with_values(grown, new, present=True, positions=free_blob(graph, size))
    return splice.with_new_class(splice.with_edges(grown, edges[0], edges[1]), new)


def merge_communities(
    graph: Graph, first_nodes: ArrayLike, second_nodes: ArrayLike, rng: np.random.Generator
) -> Graph:
    """Swap edge ends until the two groups are linked as if they had been wired as one.

    Every node keeps its degree. All take the first group's most common class.
    """
    first, second = _members(graph, first_nodes), _members(graph, second_nodes)
    if (first & second).any():
        raise InputError("The two groups to merge must have no node in common.")
    if is_arena(graph):
        return floors.take_down_wall(graph, np.flatnonzero(first), np.flatnonzero(second))
    left, right = _inside(graph, first, rng), _inside(graph, second, rng)
    if not len(left) or not len(right):
        raise InputError("Each of the two groups to merge needs an edge inside it.")
    between = len(_between(graph, first, second))
    # Random wiring would put 2·a·b / (a + b) edges between them, and each swap adds two.
    a, b = len(left) + between / 2, len(right) + between / 2
    swaps = max(0, int(np.ceil(a * b / (a + b) - between / 2)))
    merged = _with_heads(graph, *swap_ends(graph, left, right, swaps, rng))
    both = np.flatnonzero(first | second)
    kind = splice.majority_class(graph, np.flatnonzero(first))
    kind = splice.majority_class(graph, both) if kind is None else kind
    merged = splice.with_values(merged, np.arange(len(first)), positions=gathered(graph, both, rng))
    return splice.with_values(merged, both, truth=kind)


def halves(graph: Graph, nodes: ArrayLike) -> tuple[Ints, Ints]:
    """A group cut across its longest extent in the layout, so that a split can be seen."""
    members = np.flatnonzero(_members(graph, nodes))
    if is_arena(graph) and len(members):
        return floors.halves(graph, members)
    if graph.positions is not None and len(members):
        centred = graph.positions[members] - graph.positions[members].mean(axis=0)
        angle = np.angle(((centred @ np.array([1, 1j])) ** 2).sum()) / 2
        members = members[np.argsort(centred @ [np.cos(angle), np.sin(angle)], kind="stable")]
    return members[: len(members) // 2], members[len(members) // 2 :]


def split_community(
    graph: Graph, first_nodes: ArrayLike, second_nodes: ArrayLike, rng: np.random.Generator
) -> Graph:
    """Swap the ends of the edges between two halves of a group, so that each lies within a half.

    An edge that cannot be swapped is cut. One stays as a bridge, and so do those of a node that
    would be left with none. The second half becomes a new class of the ground truth.
    """
    first, second = _members(graph, first_nodes), _members(graph, second_nodes)
    if min(first.sum(), second.sum()) < 2 or (first & second).any():
        raise InputError("A split needs at least 4 nodes, in two halves with none in common.")
    sides = np.flatnonzero(first), np.flatnonzero(second)
    if is_arena(graph):
        return floors.build_wall(graph, *sides)
    crossing = rng.permutation(_between(graph, first, second))[1:]
    left, right = crossing[::2], splice.opposite(graph, crossing[1::2])
    split = _with_heads(graph, *swap_ends(graph, left, right, len(right), rng))
    rest = rng.permutation(_between(split, first, second))[1:]
    ends = np.array([split.tails[rest], split.indices[rest]])
    cut_off = np.bincount(ends.ravel(), minlength=len(graph.ids)) == split.degrees
    split = splice.without_edges(split, rest[~cut_off[ends].any(axis=0)])
    split = splice.with_values(split, np.arange(len(first)), positions=parted(graph, *sides))
    return splice.with_new_class(split, sides[1])


def rewire(graph: Graph, share: float, rng: np.random.Generator) -> Graph:
    """Swap the ends of a share of the edges at random; degrees and the ground truth stay."""
    splice.check_share(share, "edges")
    edges = rng.permutation(_inside(graph, graph.present, rng))
    swaps = max(1, round(share * len(edges) / 2))
    entries, heads = swap_ends(graph, edges[::2], edges[1::2], swaps, rng)
    if not len(entries):
        raise InputError("No two edges were found that could swap ends, so nothing was rewired.")
    return _with_heads(graph, entries, heads)


def _members(graph: Graph, nodes: ArrayLike) -> Bools:
    members = np.zeros(len(graph.ids), dtype=np.bool_)
    members[splice.checked_nodes(graph, nodes)] = True
    return members


def _between(graph: Graph, first: Bools, second: Bools) -> Ints:
    return np.flatnonzero(first[graph.tails] & second[graph.indices])


def _inside(graph: Graph, members: Bools, rng: np.random.Generator) -> Ints:
    """One entry for each edge among the members, from a random end."""
    entries = _between(graph, members, members)
    ranks = rng.permutation(len(graph.ids))
    return entries[ranks[graph.tails[entries]] < ranks[graph.indices[entries]]]


def _with_heads(graph: Graph, entries: Ints, heads: Ints) -> Graph:
    """Point each entry's edge at a new head; it keeps its weight and direction."""
    forward = None if graph.forward is None else graph.forward[entries]
    cut = splice.without_edges(graph, entries)
    return splice.with_edges(cut, graph.tails[entries], heads, graph.weights[entries], forward)
