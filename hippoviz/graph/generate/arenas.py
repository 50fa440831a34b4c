"""Graphs that are places: a node for each tile of the floor, linked unless a wall is between."""

import math
from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from hippoviz.graph.graph import Graph, build_graph

# The two attributes that mark a graph as an arena, wherever it has been saved in between.
ROOM, DOOR = "arena room", "arena door"

Tile = tuple[int, int]
Doors = Mapping[str, Sequence[tuple[Tile, Tile]]]


def open_field(*, size: int) -> Graph:
    return _arena("Open field", _block("field", 0, 0, size, size))


def linear_track(*, length: int) -> Graph:
    return _arena("Linear track", _block("track", 0, 0, length, 3))


def two_rooms(*, size: int) -> Graph:
    rooms = _block("west", 0, 0, size, size) | _block("east", size, 0, size, size)
    return _arena("Two rooms", rooms, {"middle": [((size - 1, size // 2), (size, size // 2))]})


def four_rooms(*, size: int) -> Graph:
    rooms: dict[Tile, str] = {}
    for index, name in enumerate(("south-west", "south-east", "north-west", "north-east")):
        rooms |= _block(name, index % 2 * size, index // 2 * size, size, size)
    near, far = size // 2, size + size // 2
    doors = {
        "north": [((size - 1, far), (size, far))],
        "south": [((size - 1, near), (size, near))],
        "west": [((near, size - 1), (near, size))],
        "east": [((far, size - 1), (far, size))],
    }
    return _arena("Four rooms", rooms, doors)


def t_maze(*, length: int) -> Graph:
    rooms = _block("stem", length, 0, 3, length) | _block("junction", length, length, 3, 3)
    rooms |= _block("left", 0, length, length, 3) | _block("right", length + 3, length, length, 3)
    return _arena("T-maze", rooms, hall="junction")


def radial_maze(*, length: int) -> Graph:
    """Eight arms. The diagonal ones are staircases of tiles."""
    names = "east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"
    hub, rooms = 4.5, {}
    for x, y in product(range(-length - 5, length + 6), repeat=2):
        arm = round(math.atan2(y, x) / (math.pi / 4)) % 8
        cos, sin = math.cos(arm * math.pi / 4), math.sin(arm * math.pi / 4)
        along, across = x * cos + y * sin, x * sin - y * cos
        if math.hypot(x, y) <= hub:
            rooms[x, y] = "centre"
        elif along <= hub + length and abs(across) < 1.5:
            rooms[x, y] = names[arm]
    return _arena("Radial maze", rooms, hall="centre")


def tile_id(tile: Sequence[int]) -> str:
    return f"x{tile[0]}y{tile[1]}"


def is_arena(graph: Graph) -> bool:
    return ROOM in graph.attributes and graph.positions is not None


def arena_options(graph: Graph) -> dict[str, int | float]:
    """Paper-mode settings that suit a floor. A walk of n steps strays only about √n tiles."""
    tiles = 28 if graph.truth is None else graph.n_nodes / len(graph.truth_names)
    length = min(round(tiles), 200)
    return {
        "n_clusters": max(2, min(round(graph.n_nodes / tiles), 48)),
        "min_walk_length": length,
        "max_walk_length": 2 * length,
    }


def _block(room: str, left: int, bottom: int, width: int, height: int) -> dict[Tile, str]:
    return dict.fromkeys(product(range(left, left + width), range(bottom, bottom + height)), room)


def _arena(
    name: str, rooms: Mapping[Tile, str], doors: Doors | None = None, hall: str = ""
) -> Graph:
    """Rooms are walled off from each other, except at `doors` and towards the `hall`.

    The ground truth is the room, where there are several. Doorways and the hall have none.
    """
    index = {tile: node for node, tile in enumerate(rooms)}
    doorways = {tile: door for door, gaps in (doors or {}).items() for gap in gaps for tile in gap}
    edges = [
        (index[tile], index[other])
        for tile in rooms
        for other in ((tile[0] + 1, tile[1]), (tile[0], tile[1] + 1))
        if other in rooms and (rooms[tile] == rooms[other] or hall in (rooms[tile], rooms[other]))
    ]
    edges += [(index[a], index[b]) for gaps in (doors or {}).values() for a, b in gaps]
    graph = build_graph(
        [tile_id(tile) for tile in rooms],
        *np.array(edges).T,
        positions=np.array(list(rooms), dtype=np.float64),
        attributes={ROOM: tuple(rooms.values()), DOOR: tuple(map(doorways.get, rooms))},
        name=name,
        notes=("Each node is a tile of the floor, and a wall is a missing edge.",),
    )
    if len(set(rooms.values())) == 1:
        return graph
    classes = [None if tile in doorways or room == hall else room for tile, room in rooms.items()]
    return graph.with_truth(classes)
