"""How large a picture is, and where the graph lies on it."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from hippoviz.arrays import Floats
from hippoviz.graph.graph import Graph

RADIUS = 0.32  # of a node, as a share of the usual gap between two
MARGIN, TOP, BOTTOM = 28, 84, 52


@dataclass(frozen=True, eq=False)
class Sheet:
    """The size of a picture, and the place of each node on it."""

    width: int
    height: int
    points: Floats
    gap: float

    @property
    def radius(self) -> float:
        return min(max(RADIUS * self.gap, 0.9), 10)


def positions(graph: Graph) -> Floats:
    if graph.positions is None:
        raise ValueError("An export needs positions: run on `laid_out(graph)`.")
    return graph.positions


def gap(graph: Graph) -> float:
    """The usual distance between two nodes. Bunched coordinates must not make it vanish."""
    points = positions(graph)
    spread = float(np.ptp(points, axis=0).max())
    if not spread:
        return 1.0
    places = np.unique(points, axis=0)  # a tree of many equal points is slow
    nearest = float(np.median(KDTree(places).query(places, [2])[0]))
    return max(nearest, spread / len(points) ** 0.5 / 4)


def sheet_for(graph: Graph, height: int = 860) -> Sheet:
    """A sheet that holds every node that the graph has had, as wide as its shape asks for."""
    unit = gap(graph)
    points = positions(graph) / unit * (1, -1)
    low, high = points.min(axis=0), points.max(axis=0)
    across, down = high - low + 1.2
    room = height - TOP - BOTTOM
    width = round(np.clip(room * across / down + 2 * MARGIN, 900, height * 16 / 9))
    scale = float(min((width - 2 * MARGIN) / across, room / down, 120))
    centre = width / 2, TOP + room / 2
    return Sheet(width, height, (points - (low + high) / 2) * scale + centre, scale)
