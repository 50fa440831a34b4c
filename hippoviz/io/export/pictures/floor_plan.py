"""An arena on a sheet, drawn as the stage's floor-painter.js draws it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hippoviz.arrays import Floats
from hippoviz.graph.generate.floor import Floor
from hippoviz.io.export.pictures.palette import ACCENT, GREY, INK, PAPER, RGB, UNASSIGNED_TILE, tint
from hippoviz.io.export.pictures.shapes import RING, Box, Mark
from hippoviz.io.export.pictures.sheet import Sheet

GLYPH_FROM = 13  # from this many pixels a tile, it also shows its cluster's shape
_DASH = 3


@dataclass(frozen=True, eq=False)
class FloorPlan:
    """Tiles and glyphs lie under a picture's edges and nodes, and walls and doors over them."""

    tiles: dict[int, Box]
    glyphs: list[Mark]
    walls: list[Box]
    doors: list[Box]


def floor_plan(floor: Floor, sheet: Sheet, marks: Mapping[int, Mark]) -> FloorPlan:
    """`marks` has each node as it would look in a graph that is no arena."""
    tiles, glyphs = {}, []
    for node in floor.tiles.values():
        mark = marks[node]
        assigned = mark.colour != GREY
        tiles[node] = tile(sheet, node, mark.colour if assigned else UNASSIGNED_TILE)
        if assigned and sheet.gap >= GLYPH_FROM:
            glyphs.append(mark._replace(radius=0.11 * sheet.gap, colour=tint(mark.colour, 0.5)))
    glyphs += [rim(mark) for node, mark in marks.items() if node not in tiles]
    thickness = 2 * round(min(max(0.08 * sheet.gap, 1), 3))  # even, to lie on whole pixels
    doors = [
        box
        for one in floor.doors()
        for pair in one.pairs
        for box in door(sheet.place(floor.gap(pair)), thickness, is_open=one.is_open)
    ]
    return FloorPlan(tiles, glyphs, walls(floor, sheet, thickness, INK), doors)


def tile(sheet: Sheet, node: int, colour: RGB) -> Box:
    (x, y), half = sheet.points[node].tolist(), sheet.gap / 2
    return Box(x - half, y - half, x + half, y + half, colour)


def rim(mark: Mark) -> Mark:
    """A white rim for a node, without which it would vanish on tiles of its own colour."""
    shape = "dot" if mark.shape == RING else mark.shape
    return mark._replace(radius=1.2 * mark.radius, shape=shape, colour=PAPER)


def walls(floor: Floor, sheet: Sheet, thickness: float, colour: RGB) -> list[Box]:
    return [_around(ends, thickness / 2, colour) for ends in sheet.place(floor.walls())]


def door(ends: Floats, thickness: float, *, is_open: bool) -> list[Box]:
    """An open door is a row of dashes. A shut one is a bar, thicker than the wall's `thickness`."""
    along = np.abs(np.sign(np.round(ends[1] - ends[0], 3)))
    if not is_open:
        return [_around(ends, (thickness / 2 + 2) * (1 - along), ACCENT)]
    dashes = max(1, round(float(np.ptp(ends, axis=0).max()) / (2 * _DASH)))
    centres = np.linspace(ends[0], ends[1], 2 * dashes + 1)[1::2]
    return [_around(centre[None], np.where(along, _DASH / 2, 1), INK) for centre in centres]


def _around(points: Floats, reach: float | Floats, colour: RGB) -> Box:
    left, top = (points.min(axis=0) - reach).tolist()
    right, bottom = (points.max(axis=0) + reach).tolist()
    return Box(left, top, right, bottom, colour)
