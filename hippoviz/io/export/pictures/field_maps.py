"""One small map of each neuron's weights, as pixels."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from PIL import Image, ImageOps

from hippoviz.analysis.colours import FAINTEST_WEIGHT
from hippoviz.arrays import Floats
from hippoviz.graph.generate.floor import Floor
from hippoviz.io.export.pictures import palette
from hippoviz.io.export.pictures.floor_plan import rim, tile, walls
from hippoviz.io.export.pictures.palette import GREY, INK, RGB, WEIGHTLESS, weight_colour
from hippoviz.io.export.pictures.picture import drawn_edges
from hippoviz.io.export.pictures.raster import draw, draw_edges, paper
from hippoviz.io.export.pictures.shapes import RING, EdgeGroup, Mark
from hippoviz.io.export.pictures.sheet import Sheet
from hippoviz.run.frame import Frame

DENSITY = 2
_ZOOM = 3 * DENSITY
_MOST_EDGES = 3_000  # more would hide the nodes of so small a map


def rate_maps(frame: Frame, sheet: Sheet, neurons: Sequence[int]) -> Iterator[Image.Image]:
    floor = Floor(frame.graph)
    around = walls(floor, sheet, min(max(0.16 * sheet.gap, 1), 3), GREY)
    edges, _ = drawn_edges(frame.graph, sheet, _MOST_EDGES, floor)
    loose = np.ones(len(frame.graph.ids), dtype=bool)
    loose[list(floor.tiles.values())] = False
    for neuron in neurons:
        rates, image = _rates(frame, neuron), paper(sheet, _ZOOM)
        colours = [palette.rate_colour(rate) for rate in rates.round(2).tolist()]
        draw(image, [tile(sheet, node, colours[node]) for node in floor.tiles.values()], _ZOOM)
        draw_edges(image, sheet, edges, GREY)
        nodes = np.flatnonzero(loose & (frame.graph.present | (rates >= FAINTEST_WEIGHT))).tolist()
        marks = [_mark(frame, sheet, node, colours[node]) for node in nodes]
        draw(image, [*around, *map(rim, marks), *marks], _ZOOM)
        yield image.reduce(_ZOOM // DENSITY)


def weight_maps(frame: Frame, sheet: Sheet, neurons: Sequence[int]) -> Iterator[Image.Image]:
    graph, ground = frame.graph, paper(sheet, _ZOOM)
    # Without a border, one copy of the graph runs into the next.
    ground = ImageOps.expand(ImageOps.crop(ground, _ZOOM), _ZOOM, WEIGHTLESS)
    if graph.n_edges <= _MOST_EDGES:
        edges, _ = drawn_edges(graph, sheet, _MOST_EDGES, None)
        draw_edges(ground, sheet, [EdgeGroup(e.ends, 0.3 * e.opacity) for e in edges], INK)
    sheet = replace(sheet, gap=1.3 * sheet.gap)  # larger nodes, whose colour shows when small
    present = np.flatnonzero(graph.present).tolist()
    draw(ground, [_mark(frame, sheet, node, WEIGHTLESS) for node in present], _ZOOM)
    for neuron in neurons:
        rates, image = _rates(frame, neuron), ground.copy()
        colour = palette.fill(frame.styles[neuron])
        nodes = np.flatnonzero(rates >= FAINTEST_WEIGHT)
        strongest_last = nodes[np.argsort(rates[nodes], kind="stable")].tolist()
        marks = (_mark(frame, sheet, n, weight_colour(colour, rates[n])) for n in strongest_last)
        draw(image, marks, _ZOOM)
        yield image.reduce(_ZOOM // DENSITY)


def _rates(frame: Frame, neuron: int) -> Floats:
    """Each node's weight as a share of the neuron's strongest."""
    weights = frame.table.field(neuron)
    return weights / (float(weights.max()) or 1.0)


def _mark(frame: Frame, sheet: Sheet, node: int, colour: RGB) -> Mark:
    x, y = sheet.points[node].tolist()
    return Mark(x, y, sheet.radius, "dot" if frame.graph.present[node] else RING, colour)
