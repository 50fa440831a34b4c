"""An arena's floor plan, read from its graph: tiles, walls and doors."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.graph.generate.arenas import DOOR, ROOM, Tile, tile_id
from hippoviz.graph.graph import Graph

Pair = tuple[int, int]


@dataclass(frozen=True)
class Door:
    name: str
    pairs: tuple[Pair, ...]  # the nodes that face each other across it
    is_open: bool


class Floor:
    """Tiles have whole coordinates. A node that an edit put anywhere else is not a tile."""

    def __init__(self, graph: Graph) -> None:
        if graph.positions is None:
            raise ValueError("An arena has coordinates.")
        self.graph, self.positions = graph, graph.positions
        whole = (self.positions == np.rint(self.positions)).all(axis=1)
        in_a_room = np.array([room is not None for room in graph.attributes[ROOM]])
        for node in np.flatnonzero(whole & ~in_a_room):  # a tile that was laid later has no room
            in_a_room[node] = graph.ids[node] == tile_id(self.positions[node].astype(np.int64))
        self.is_tile: Bools = whole & in_a_room
        nodes = np.flatnonzero(self.is_tile & graph.present)
        spots = map(tuple, self.positions[nodes].astype(np.int64).tolist())
        self.tiles: dict[Tile, int] = dict(zip(spots, nodes.tolist(), strict=True))
        self._edges = set(zip(graph.tails.tolist(), graph.indices.tolist(), strict=True))

    def linked(self, pair: Pair) -> bool:
        return pair in self._edges

    def shortcuts(self, edges: Ints) -> Ints:
        """Those of the edges, of shape (edges, 2), that do not just join two tiles that touch."""
        steps = np.abs(self.positions[edges[:, 0]] - self.positions[edges[:, 1]]).sum(axis=1)
        found: Ints = edges[(steps != 1) | ~self.is_tile[edges].all(axis=1)]
        return found

    def walls(self) -> Floats:
        """Both ends of each stretch of wall, of shape (walls, 2, 2)."""
        ends = []
        for (x, y), node in self.tiles.items():
            for dx, dy in ((1, 0), (0, 1), (-1, 0), (0, -1)):
                other = self.tiles.get((x + dx, y + dy))
                if other is None or (dx + dy > 0 and not self.linked((node, other))):
                    ends.append(_side(x, y, dx, dy))
        return np.array(ends, dtype=np.float64).reshape(-1, 2, 2)

    def doors(self) -> list[Door]:
        rooms = self.graph.attributes[ROOM]
        names = self.graph.attributes.get(DOOR, (None,) * len(rooms))
        gaps: dict[str, list[Pair]] = {}
        for (x, y), node in self.tiles.items():
            if not (name := names[node]):
                continue
            for other in map(self.tiles.get, ((x + 1, y), (x, y + 1))):
                if other is not None and names[other] == name and rooms[other] != rooms[node]:
                    gaps.setdefault(name, []).append((node, other))
        doors = (Door(name, tuple(p), any(map(self.linked, p))) for name, p in sorted(gaps.items()))
        return [door for door in doors if not door.is_open or self._has_wall(door)]

    def _has_wall(self, door: Door) -> bool:
        """An open door is no door once the wall on both sides of it has been taken down."""
        for pair in door.pairs:
            ends = self.positions[list(pair)].astype(np.int64)
            for along in np.outer([1, -1], (ends[1] - ends[0])[::-1]):
                first, second = (self.tiles.get((x, y), -1) for x, y in (ends + along).tolist())
                if not self.linked((first, second)):
                    return True
        return False

    def gap(self, pair: Pair) -> Floats:
        """Both ends of the side that two tiles share."""
        here, there = self.positions[list(pair)]
        return np.array(_side(*here, *(there - here)))

    def along(self, stroke: Floats) -> list[Pair]:
        """The pairs of tiles that a line separates, once it is snapped to the tiles' sides."""
        low, high = self.positions.min(axis=0) - 1, self.positions.max(axis=0) + 1
        corners = np.rint(np.clip(stroke, low, high) + 0.5).astype(np.int64).tolist()
        pairs = []
        # Corner (x, y) is tile (x, y)'s lower left.
        for (x, y), (goal_x, goal_y) in pairwise(corners):
            while (x, y) != (goal_x, goal_y):
                if abs(goal_x - x) >= abs(goal_y - y):
                    x, column = (x + 1, x) if goal_x > x else (x - 1, x - 1)
                    sides = (column, y - 1), (column, y)
                else:
                    y, row = (y + 1, y) if goal_y > y else (y - 1, y - 1)
                    sides = (x - 1, row), (x, row)
                if all(side in self.tiles for side in sides):
                    pairs.append((self.tiles[sides[0]], self.tiles[sides[1]]))
        return list(dict.fromkeys(pairs))


def _side(x: float, y: float, dx: float, dy: float) -> list[list[float]]:
    return [[x + (dx + turn * dy) / 2, y + (dy + turn * dx) / 2] for turn in (-1, 1)]
