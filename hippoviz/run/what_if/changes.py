"""Edits that need nothing selected, and whether each makes sense on the graph as it is."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.edit import floors, regroup
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.graph import Graph, NodeId
from hippoviz.graph.layout.positions import has_own_positions
from hippoviz.graph.partition import communities, group_links
from hippoviz.run.commands import Command

_SMALLEST_TO_SPLIT = 12


class Change(NamedTuple):
    """`command` takes the graph and a share of it. The words for an arena come second."""

    labels: tuple[str, str]
    helps: tuple[str, str]
    command: Callable[[Graph, float], Command]
    suits: Callable[[Graph], bool] = lambda _: True


def new_community(graph: Graph) -> Command:
    """Add a community about as large as the present ones."""
    groups = len(_groups(graph)) if _has_groups(graph) else 1
    size = min(max(graph.n_nodes // max(groups, 4 - 2 * is_arena(graph)), 6), 200)
    return Command.of("add_community", size=round(size**0.5) ** 2 if is_arena(graph) else size)


def merge(graph: Graph, first: Ints, second: Ints) -> Command:
    return Command.of("merge_communities", first=_ids(graph, first), second=_ids(graph, second))


def split(graph: Graph, group: Ints) -> Command:
    first, second = regroup.halves(graph, group)
    return Command.of("split_community", first=_ids(graph, first), second=_ids(graph, second))


def merge_closest(graph: Graph) -> Command:
    if not (pair := _closest(graph)):
        raise InputError("This graph has no two neighbouring communities to merge.")
    return merge(graph, *pair)


def _ids(graph: Graph, nodes: Ints) -> list[NodeId]:
    return [graph.ids[node] for node in nodes]


def _has_groups(graph: Graph) -> bool:
    """A lattice or a floor has communities only if they are known."""
    return graph.truth is not None or not has_own_positions(graph)


def _groups(graph: Graph) -> list[Ints]:
    labels = graph.truth if is_arena(graph) and graph.truth is not None else communities(graph)
    nodes = np.flatnonzero((labels >= 0) & (graph.degrees > 0))
    nodes = nodes[np.argsort(labels[nodes], kind="stable")]
    return np.split(nodes, np.flatnonzero(np.diff(labels[nodes])) + 1)


def _closest(graph: Graph) -> tuple[Ints, Ints] | None:
    """The two communities with the most edges between them, or the rooms with the longest wall."""
    groups = [group for group in _groups(graph) if len(group) > 2] if _has_groups(graph) else []
    if len(groups) < 3:  # one community would be left, and no score could judge that
        return None
    labels = np.full(len(graph.ids), len(groups))
    for label, group in enumerate(groups):
        labels[group] = label
    tails, heads = graph.tails, graph.indices
    if is_arena(graph):
        tails, heads = floors.touching(graph, graph.present, graph.present).T
    links = group_links(labels, tails, heads, np.ones(len(tails)))
    between = links.data * ((links.row < links.col) & (links.col < len(groups)))
    best = between.argmax() if between.any() else None
    return None if best is None else (groups[links.row[best]], groups[links.col[best]])


def _can_split(graph: Graph) -> bool:
    return _has_groups(graph) and max(map(len, _groups(graph))) >= _SMALLEST_TO_SPLIT


def _add(graph: Graph, share: float) -> Command:
    if is_arena(graph):
        return Command.of("add_nodes", count=len(floors.missing_tiles(graph)))
    return Command.of("add_share", share=share)


CHANGES = {
    "remove": Change(
        ("Remove nodes", "Remove tiles"),
        ("Their weights are not erased: watch them fade",) * 2,
        lambda _, share: Command.of("remove_share", share=share),
    ),
    "add": Change(
        ("Add nodes", "Put tiles back"),
        ("New nodes are grey until a neuron learns them", "Mend the holes in the floor"),
        _add,
        lambda graph: not is_arena(graph) or len(floors.missing_tiles(graph)) > 0,
    ),
    "rewire": Change(
        ("Rewire edges", ""),
        ("Swap the ends of this share of the edges at random", ""),
        lambda _, share: Command.of("rewire", share=share),
        lambda graph: not is_arena(graph),
    ),
    "community": Change(
        ("New community", "Add a room"),
        ("Add a group of new nodes, linked mostly to each other", "Build a room, with one door"),
        lambda graph, _: new_community(graph),
    ),
    "merge": Change(
        ("Merge two", "Take down a wall"),
        (
            "Rewire two communities into one: those of the selected nodes, or else the closest",
            "Join two rooms: those of the selected tiles, or else any two neighbours",
        ),
        lambda graph, _: merge_closest(graph),
        lambda graph: _closest(graph) is not None,
    ),
    "split": Change(
        ("Split one", "Divide a room"),
        (
            "Rewire a community into two: that of the selected node, or else the largest",
            "Build a wall across a room: that of the selected tile, or else the largest",
        ),
        lambda graph, _: split(graph, max(_groups(graph), key=len)),
        _can_split,
    ),
}
