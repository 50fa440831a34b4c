"""Each neuron's place field as a small map, all on one sheet."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from PIL import Image

from hippoviz.analysis.colours import shape_of
from hippoviz.arrays import Floats, Ints
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.io.export.pictures import palette
from hippoviz.io.export.pictures.field_maps import DENSITY, rate_maps, weight_maps
from hippoviz.io.export.pictures.palette import INK, MUTED, PAPER, RGB, fill
from hippoviz.io.export.pictures.picture import figures, heading
from hippoviz.io.export.pictures.raster import draw, encoded, write
from hippoviz.io.export.pictures.shapes import Box, Mark, TextLine
from hippoviz.io.export.pictures.sheet import BOTTOM, HEIGHT, MARGIN, NARROWEST, TOP, extent, fitted
from hippoviz.io.export.text import ems
from hippoviz.run.timeline import Timeline
from hippoviz.words import count

MOST_MAPS = 48
_ROOM = HEIGHT * 16 // 9 - 2 * MARGIN, HEIGHT - TOP - BOTTOM  # for the maps, to fit a slide
_GUTTER, _LABEL = 16, 28  # beside a map, and above it
_NARROWEST_MAP = 96  # that has room for a label
_KEY = 160  # the length of the colour key


class _Grid(NamedTuple):
    """How the maps are arranged on the sheet. `width` and `height` are those of one map."""

    scale: float
    columns: int
    rows: int
    width: int
    height: int

    @property
    def across(self) -> int:
        return self.columns * (self.width + _GUTTER) - _GUTTER

    @property
    def page(self) -> tuple[int, int]:
        down = self.rows * (self.height + _LABEL)
        return max(self.across + 2 * MARGIN, NARROWEST), TOP + down + BOTTOM

    def corner(self, at: int) -> tuple[int, int]:
        """The upper left of a map."""
        row, column = divmod(at, self.columns)
        left = (self.page[0] - self.across) // 2
        return left + column * (self.width + _GUTTER), TOP + _LABEL + row * (self.height + _LABEL)


def place_fields(timeline: Timeline) -> bytes:
    frame = timeline.frame()
    arena, labels = is_arena(frame.graph), frame.read_out.labels
    sizes = np.bincount(labels[labels >= 0], minlength=frame.table.n_neurons)
    neurons = shown_neurons(frame.neurons, sizes)
    grid = _grid(max(len(neurons), 1), extent(frame.graph), 4 if arena else 12)
    width, height = grid.page
    ramp = palette.rate_colour if arena else partial(palette.weight_colour, fill(0))
    key, words = _key(ramp, height - 22)
    words += heading(f"Place fields: {frame.graph.name}", figures(frame), width)
    words.append(TextLine(width - MARGIN, height - 22, note(len(frame.neurons)), 13, MUTED, "end"))
    if not neurons:
        words.append(
            TextLine(width / 2, height / 2, "There are no neurons yet", 18, MUTED, "middle")
        )
    swatches = []
    for at, neuron in enumerate(neurons):
        (x, y), style = grid.corner(at), int(frame.styles[neuron])
        swatches.append(Mark(x + 7, y - 9.5, 4.5, shape_of(style), fill(style)))
        words += _label(neuron, int(sizes[neuron]), x, y - 5, grid.width)
    page = Image.new("RGB", (2 * DENSITY * width, 2 * DENSITY * height), PAPER)
    draw(page, [*key, *swatches], 2 * DENSITY)
    page = page.reduce(2)
    sheet = fitted(frame.graph, grid.width, grid.height, grid.scale, grid.height / 2)
    for at, one in enumerate((rate_maps if arena else weight_maps)(frame, sheet, neurons)):
        x, y = grid.corner(at)
        page.paste(one, (DENSITY * x, DENSITY * y))
    write(page, words, DENSITY)
    return encoded(page)


def shown_neurons(neurons: Ints, sizes: Ints) -> list[int]:
    """The neurons with the most nodes, in the order of their numbers."""
    return sorted(neurons[np.argsort(-sizes[neurons], kind="stable")[:MOST_MAPS]].tolist())


def note(neurons: int) -> str:
    if neurons > MOST_MAPS:
        return f"The {MOST_MAPS} of {neurons:,} neurons that have the most nodes"
    return "Each map is scaled to its own peak"


def _grid(maps: int, size: Floats, padding: int) -> _Grid:
    """The rows and columns that make the maps largest."""
    across, down = size.tolist()
    grids = []
    for columns in range(1, min(maps, _ROOM[0] // (_NARROWEST_MAP + _GUTTER)) + 1):
        rows = math.ceil(maps / columns)
        room = (_ROOM[0] + _GUTTER) / columns - _GUTTER, _ROOM[1] / rows - _LABEL
        scale = min((room[0] - padding) / across, (room[1] - padding) / down, 60)
        width = max(int(scale * across) + padding, _NARROWEST_MAP)
        grids.append(_Grid(scale, columns, rows, width, int(scale * down) + padding))
    return max(grids, key=lambda grid: (grid.scale, -grid.rows, -grid.columns))


def _label(neuron: int, nodes: int, x: float, y: float, width: float) -> Iterator[TextLine]:
    name, size = f"Neuron {neuron}", count(nodes, "node")
    yield TextLine(x + 17, y, name, 13, INK)
    if 25 + 13 * ems(name + size) < width:
        yield TextLine(x + 25 + 13 * ems(name), y, size, 13, MUTED)


def _key(ramp: Callable[[float], RGB], y: float) -> tuple[list[Box], list[TextLine]]:
    left = MARGIN + 66
    boxes = [
        Box(left + at, y - 11, left + at + 1, y + 2, ramp(at / (_KEY - 1))) for at in range(_KEY)
    ]
    return boxes, [
        TextLine(left - 8, y, "no weight", 13, MUTED, "end"),
        TextLine(left + _KEY + 8, y, "the neuron's strongest", 13, MUTED),
    ]
