"""What pictures are made of. Lengths are in the pixels of a screen, with y pointing down."""

import math
from typing import NamedTuple

from hippoviz.arrays import Ints
from hippoviz.io.export.pictures.palette import RGB

RING = "ring"  # the shape of a deleted node
RING_WIDTH = 0.24
# The number of corners, the angle of the first in degrees, and their distance from the centre.
# ui/stage/graph/shapes.js has the same table.
_POLYGONS = {
    "square": (4, 45, 1.25),
    "diamond": (4, 0, 1.22),
    "triangle": (3, -90, 1.33),
    "triangleDown": (3, 90, 1.33),
    "hexagon": (6, 0, 1.08),
}


class Mark(NamedTuple):
    x: float
    y: float
    radius: float
    shape: str
    colour: RGB


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float
    colour: RGB


class TextLine(NamedTuple):
    x: float
    y: float  # of the baseline
    text: str
    size: float
    colour: RGB
    anchor: str = "start"


class EdgeGroup(NamedTuple):
    ends: Ints  # shape (edges, 2)
    opacity: float
    width: float = 1


def corners(shape: str) -> list[tuple[float, float]]:
    """The corners of a shape of radius 1 around the origin. A round shape has none."""
    number, first, reach = _POLYGONS.get(shape, (0, 0, 0))
    angles = (math.radians(first + 360 * corner / number) for corner in range(number))
    return [(reach * math.cos(angle), reach * math.sin(angle)) for angle in angles]
