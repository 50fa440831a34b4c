"""The page of a picture: how large it is, and where the graph lies on it."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.graph import Graph

RADIUS = 0.32  # of a node, as a share of the usual gap between two
MARGIN, TOP, BOTTOM = 28, 84, 52
HEIGHT, NARROWEST = 860, 900
KEY_WIDTH = 230  # of the column at the right


@dataclass(frozen=True, eq=False)
class Sheet:
    """The size of a picture, and the place of each node on it."""

    width: int
    height: int
    points: Floats  # shape (nodes, 2), in pixels
    gap: float  # the usual distance between two nodes, in pixels
    origin: Floats  # where the graph's (0, 0) lies

    @property
    def radius(self) -> float:
        return min(max(RADIUS * self.gap, 0.9), 10)

    def place(self, places: Floats) -> Floats:
        """Turn an arena's coordinates into pixels. In an arena, the gap is the side of a tile."""
        points: Floats = self.origin + places * (self.gap, -self.gap)
        return points


def positions(graph: Graph) -> Floats:
    if graph.positions is None:
        raise ValueError("The graph has no positions to draw it by. Use `laid_out(graph)`.")
    return graph.positions


def edge_ends(graph: Graph) -> Ints:
    """Each edge once, whatever its direction, with the shape (edges, 2)."""
    once = graph.tails < graph.indices
    return np.column_stack([graph.tails[once], graph.indices[once]])


def usual_gap(points: Floats) -> float:
    """The median distance to the nearest point, with a lower bound for points that are bunched."""
    spread = float(np.ptp(points, axis=0).max())
    if not spread:
        return 1.0
    places = np.unique(points, axis=0)  # a tree of many equal points is slow
    nearest = float(np.median(KDTree(places).query(places, [2])[0]))
    return max(nearest, spread / len(points) ** 0.5 / 4)


def extent(graph: Graph) -> Floats:
    """The width and height, in gaps, that hold every node that the graph has had."""
    size: Floats = np.ptp(_points_in_gaps(graph), axis=0) + (1 if is_arena(graph) else 1.2)
    return size


def sheet_for(graph: Graph, height: int = HEIGHT) -> Sheet:
    """A sheet that holds every node that the graph has had, and a key beside them."""
    sheet = _without_key(graph, height)
    return replace(sheet, width=sheet.width + KEY_WIDTH)


def _without_key(graph: Graph, height: int) -> Sheet:
    across, down = extent(graph)
    room = height - TOP - BOTTOM
    width = round(
        np.clip(
            room * across / down + 2 * MARGIN,
            NARROWEST - KEY_WIDTH / 2,
            height * 16 / 9 - KEY_WIDTH,
        )
    )
    scale = float(min((width - 2 * MARGIN) / across, room / down, 120))
    if not is_arena(graph):
        return fitted(graph, width, height, scale, TOP + room / 2)
    # Tiles lie on whole pixels, so that their sides are sharp, and leave room for the outer walls.
    scale = min(scale, (room - 8) / down)
    scale = math.floor(scale) if scale > 4 else scale
    room = min(room, math.ceil(scale * down) + 2 * MARGIN)  # a track needs little of the height
    sheet = fitted(graph, width, TOP + room + BOTTOM, scale, TOP + room / 2)
    shift = (sheet.origin + scale / 2) % 1
    return replace(sheet, points=sheet.points - shift, origin=sheet.origin - shift)


def fitted(graph: Graph, width: int, height: int, scale: float, level: float) -> Sheet:
    """The graph at `scale` pixels a gap, midway across the sheet and centred on y = `level`."""
    points, centre = _points_in_gaps(graph), (width / 2, level)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    return Sheet(width, height, (points - middle) * scale + centre, scale, centre - middle * scale)


def _points_in_gaps(graph: Graph) -> Floats:
    gap = 1 if is_arena(graph) else usual_gap(positions(graph))
    points: Floats = positions(graph) / gap * (1, -1)
    return points
