"""What the edits of nodes and communities mean on an arena's floor: tiles, rooms and walls."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from hippoviz.arrays import Bools, Ints
from hippoviz.errors import InputError
from hippoviz.graph.edit import splice
from hippoviz.graph.generate.arenas import DOOR, ROOM, Tile, tile_id
from hippoviz.graph.generate.floor import Floor
from hippoviz.graph.graph import Graph
from hippoviz.graph.layout.geometry import ASPECT

_SIDES = (1, 0), (0, 1), (-1, 0), (0, -1)


def missing_tiles(graph: Graph) -> Ints:
    return np.flatnonzero(Floor(graph).is_tile & ~graph.present)


def add_tiles(graph: Graph, count: int, rng: np.random.Generator) -> Graph:
    """Put back tiles that were deleted. If more are wanted, the floor grows at its outer edge."""
    back = rng.permutation(missing_tiles(graph))[:count]
    graph = _joined(splice.with_values(graph, back, present=True), back)
    while (count := count - len(back)) > 0:
        free = {spot: node for node, spot, _ in _outer_edge(graph)}
        spots = [list(free)[n] for n in rng.permutation(len(free))[:count]]
        truth = None if graph.truth is None else graph.truth[[free[spot] for spot in spots]]
        graph, back = _with_tiles(graph, spots)
        graph = _joined(splice.with_values(graph, back, truth=truth), back)
    return graph


def add_room(graph: Graph, size: int, *, attached: bool) -> Graph:
    """Add a nearly square room of `size` tiles where it fits best, with a door if `attached`."""
    floor, side = Floor(graph), math.ceil(math.sqrt(size))
    taken = _taken(graph)
    low, high = floor.positions.min(axis=0), floor.positions.max(axis=0)
    deep, along = np.divmod(np.arange(size), side)
    plans = []
    for node, (x, y), (dx, dy) in _outer_edge(graph):
        across = along - side // 2
        spots = np.column_stack([x + deep * dx + across * dy, y + deep * dy + across * dx])
        if taken.isdisjoint(map(tuple, spots.tolist())):
            width, height = np.maximum(high, spots.max(axis=0)) - np.minimum(low, spots.min(axis=0))
            behind = [floor.tiles.get((a - dx, b - dy)) for a, b in spots[:side].tolist()]
            alike = sum(n is not None and _same_room(graph, n, node) for n in behind)
            plans.append((max(width / ASPECT, height), width * height, -alike, node, spots))
    if not plans:
        raise InputError("There is no place beside this floor for a room of that size.")
    *_, doorway, spots = min(plans, key=lambda plan: plan[:4])
    grown, new = _with_tiles(graph, list(map(tuple, spots.tolist())))
    inside = np.isin(np.arange(len(grown.ids)), new)
    pairs = touching(grown, inside, inside)
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    if attached:
        pairs = np.vstack([pairs, [doorway, new[side // 2]]])
    return splice.with_new_class(splice.with_edges(grown, *pairs.T), new)


def take_down_wall(graph: Graph, first: Ints, second: Ints) -> Graph:
    """Join two rooms along all of the wall between them. They become one class."""
    pairs = touching(graph, _with_doorways(graph, first), _with_doorways(graph, second))
    pairs = pairs[splice.find_entries(graph, *pairs.T) < 0]
    if not len(pairs):
        raise InputError("Those two have no wall between them to take down. Choose neighbours.")
    kind = splice.majority_class(graph, first)
    return splice.with_values(
        splice.with_edges(graph, *pairs.T), np.append(first, second), truth=kind
    )


def halves(graph: Graph, nodes: Ints) -> tuple[Ints, Ints]:
    """A room cut straight across its longer side."""
    points = Floor(graph).positions[nodes]
    lengths = points[:, np.ptp(points, axis=0).argmax()]
    first = lengths < (lengths.min() + lengths.max()) / 2
    return nodes[first], nodes[~first]


def build_wall(graph: Graph, first: Ints, second: Ints) -> Graph:
    """Part two halves of a room, except for a gap in the middle. The second becomes a new class."""
    left = _with_doorways(graph, first)
    right = _with_doorways(graph, second) & ~left
    pairs = touching(graph, left, right)
    entries = splice.find_entries(graph, *pairs.T)
    if np.count_nonzero(entries >= 0) < 2:
        raise InputError("There is no room for a wall between those two halves.")
    points = Floor(graph).positions[pairs[entries >= 0, 0]]
    gap = np.abs(points - points.mean(axis=0)).sum(axis=1).argmin()
    walled = splice.without_edges(graph, np.delete(entries[entries >= 0], gap))
    return splice.with_new_class(walled, second)


def touching(graph: Graph, first: Bools, second: Bools) -> Ints:
    """The pairs of tiles, one of each group, that share a side. The shape is (pairs, 2)."""
    tiles = Floor(graph).tiles
    pairs = [
        (node, other)
        for ((x, y), node), (dx, dy) in product(tiles.items(), _SIDES)
        if first[node] and (other := tiles.get((x + dx, y + dy))) is not None and second[other]
    ]
    return np.array(pairs, dtype=np.int64).reshape(-1, 2)


def _with_doorways(graph: Graph, nodes: Ints) -> Bools:
    """A doorway is in no class. It counts with the tiles that most of its room's sides touch."""
    members = np.isin(np.arange(len(graph.ids)), nodes)
    rooms, doors = graph.attributes[ROOM], graph.attributes.get(DOOR, ())
    for doorway in (node for node, door in enumerate(doors) if door):
        beside = [members[n] for n in graph.neighbors(doorway) if rooms[n] == rooms[doorway]]
        members[doorway] |= 2 * sum(beside) > len(beside)
    return members


def _same_room(graph: Graph, first: int, second: int) -> bool:
    """Whether no wall belongs between two tiles that touch. A hall is open on all sides."""
    if graph.truth is None:
        return True
    pair, rooms = [first, second], graph.attributes[ROOM]
    if (graph.truth[pair] >= 0).all():
        return bool(graph.truth[first] == graph.truth[second])
    doors = [graph.attributes.get(DOOR, [None] * len(rooms))[node] for node in pair]
    in_hall = any(graph.truth[n] < 0 and not door for n, door in zip(pair, doors, strict=True))
    return in_hall or rooms[first] == rooms[second] or (doors[0] is not None and len({*doors}) == 1)


def _joined(graph: Graph, nodes: Ints) -> Graph:
    """Link these tiles, which have no edges yet, to those beside them in their rooms."""
    own = np.isin(np.arange(len(graph.ids)), nodes)
    pairs = np.unique(np.sort(touching(graph, own, graph.present), axis=1), axis=0)
    pairs = pairs[[_same_room(graph, *pair) for pair in pairs.tolist()]]
    return splice.with_edges(graph, *pairs.T)


def _taken(graph: Graph) -> set[Tile]:
    floor = Floor(graph)
    return set(map(tuple, floor.positions[floor.is_tile].astype(np.int64).tolist()))


def _outer_edge(graph: Graph) -> Iterator[tuple[int, Tile, Tile]]:
    """Each tile that has a free spot beside it, that spot, and the step that leads there."""
    tiles, taken = Floor(graph).tiles, _taken(graph)
    spots = [
        (node, (x + dx, y + dy), (dx, dy))
        for (dx, dy), ((x, y), node) in product(_SIDES, tiles.items())
        if (x + dx, y + dy) not in taken and tile_id((x + dx, y + dy)) not in graph.index
    ]
    if not spots:
        raise InputError("This floor has no outer edge left to build on.")
    return iter(spots)


def _with_tiles(graph: Graph, spots: list[Tile]) -> tuple[Graph, Ints]:
    new, ids = len(graph.ids) + np.arange(len(spots)), list(map(tile_id, spots))
    if taken := next(filter(graph.index.__contains__, ids), None):
        raise InputError(f"A new tile would be called {taken!r}, and another node already is.")
    grown = splice.with_nodes(graph, ids)
    return splice.with_values(grown, new, present=True, positions=np.array(spots, float)), new
