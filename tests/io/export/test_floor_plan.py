import numpy as np
import pytest
from PIL import ImageSequence

from hippoviz.analysis.colours import by_neuron
from hippoviz.graph.generate.floor import Floor
from hippoviz.graph.generate.generators import generate
from hippoviz.io.export.pictures.palette import ACCENT, INK, UNASSIGNED_TILE, fill
from hippoviz.io.export.pictures.sheet import sheet_for
from hippoviz.run.commands import Command
from tests.io.export.files import image, svg_group
from tests.io.export.runs import arena_run, run_on


def colours_at(shown, graph, places, height=720, density=1):
    """The pixels at these coordinates of the arena."""
    points = density * sheet_for(graph, height).place(np.array(places))
    pixels = shown.convert("RGB")
    return [pixels.getpixel((round(x), round(y))) for x, y in points]


def test_png_fills_each_tile_with_its_colour_and_has_the_walls():
    timeline = arena_run()
    frame, png = timeline.frame(), image("png", timeline)
    colours = list(map(fill, *by_neuron(frame.read_out, frame.styles)))
    assert len(set(colours)) > 1
    # An edge of the lattice would pass through these points.
    assert (
        colours_at(png, frame.graph, frame.graph.positions + np.array([0.3, 0]), 860, 2) == colours
    )
    assert colours_at(png, frame.graph, [(-0.5, 0), (3.5, 0), (7, 3.5)], 860, 2) == [INK] * 3


def test_svg_has_tiles_and_walls_and_neither_names_nor_lattice():
    timeline = arena_run()
    assert len(svg_group(timeline, "tiles")) == 32
    assert len(svg_group(timeline, "walls")) == len(Floor(timeline.frame().graph).walls())
    assert len(svg_group(timeline, "nodes")) == len(svg_group(timeline, "names")) == 0
    assert sum(map(len, svg_group(timeline, "edges"))) == 0


def test_what_is_not_floor_is_drawn_as_nodes_and_edges():
    timeline = arena_run()
    timeline.apply(Command.of("add_edges", pairs=[["x0y0", "x7y3"]]))
    timeline.apply(Command.of("add_node", node="new", neighbors=["x1y1", "x2y1"]))
    timeline.apply(Command.of("remove_nodes", nodes=["x5y0"]))
    assert sum(map(len, svg_group(timeline, "edges"))) == 3
    assert [mark.get("fill") == "none" for mark in svg_group(timeline, "nodes")] == [True, False]
    assert len(svg_group(timeline, "tiles")) == 31


def test_the_legend_names_only_the_doors_that_there_are():
    def legend():
        return "".join(svg_group(timeline, "caption").itertext())

    timeline = arena_run()
    assert ("open door" in legend(), "shut door" in legend()) == (True, False)
    timeline.apply(Command.of("remove_edges", pairs=[["x3y2", "x4y2"]]))
    assert ("open door" in legend(), "shut door" in legend()) == (False, True)


def test_gif_shows_a_wall_a_shut_door_and_a_moved_tile_only_after_their_edits():
    timeline = arena_run()
    timeline.apply(Command.of("remove_edges", pairs=[["x3y2", "x4y2"], ["x0y0", "x1y0"]]))
    timeline.apply(Command.of("move_node", node="x6y1", to=[1.5, 2.5]))
    graph, places = timeline.frame().graph, [(0.5, 0), (3.53, 2), (6, 1)]
    frames = ImageSequence.Iterator(image("gif", timeline))
    first, *_, before, last = (colours_at(one, graph, places) for one in frames)
    assert first == [UNASSIGNED_TILE] * 3
    assert not {INK, ACCENT, UNASSIGNED_TILE} & set(before)
    assert last == [INK, ACCENT, (255, 255, 255)]


@pytest.mark.parametrize("name", ["png", "place_fields"])
def test_a_node_far_from_the_floor_is_still_in_view(name):
    timeline = arena_run()
    timeline.apply(Command.of("move_node", node="x0y0", to=[0.5, 1e9]))
    sheet = sheet_for(timeline.frame().graph)
    assert 0 < sheet.points[0, 1] < sheet.points[1, 1] < sheet.height
    assert image(name, timeline).height <= 1720


def test_a_track_leaves_no_empty_half_of_a_sheet():
    assert image("png", run_on(generate("linear-track"))).height < 860
