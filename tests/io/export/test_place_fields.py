import numpy as np
import pytest

from hippoviz.analysis.colours import RATE_STOPS, colour_of
from hippoviz.io.export.pictures import place_fields
from hippoviz.io.export.pictures.field_maps import DENSITY, rate_maps, weight_maps
from hippoviz.io.export.pictures.palette import WEIGHTLESS, channels, rate_colour
from hippoviz.io.export.pictures.sheet import fitted
from hippoviz.ui.state.screen_layout import ScreenLayout
from hippoviz.ui.views.scene import scene
from tests.io.export.files import image
from tests.io.export.runs import arena_run, awkward_run, edited_run, ring, run_on


def nodes_in_maps(maps, frame):
    """For each neuron, its weights and the colour at each node of its map."""
    sheet, neurons = fitted(frame.graph, 400, 400, 16, 200), frame.neurons.tolist()
    points = (DENSITY * sheet.points).astype(int).tolist()
    for neuron, one in zip(neurons, maps(frame, sheet, neurons), strict=True):
        yield neuron, frame.table.field(neuron), [one.getpixel((x, y)) for x, y in points]


def test_a_rate_map_colours_each_tile_by_its_share_of_the_peak():
    for _, weights, colours in nodes_in_maps(rate_maps, arena_run().frame()):
        assert colours[weights.argmax()] == RATE_STOPS[-1]
        expected = [rate_colour(rate) for rate in (weights / weights.max()).tolist()]
        assert np.abs(np.array(colours) - expected).max() <= 3


def test_the_ramp_is_the_one_that_the_stage_is_sent():
    graph = arena_run().frame().graph
    stops = scene(ScreenLayout(graph), graph)["palette"]["rateStops"]
    assert [list(rate_colour(at / 4)) for at in range(5)] == stops


def test_another_graph_is_grey_but_for_the_field_in_the_neurons_colour():
    frame = run_on(ring(range(40)), 10).frame()
    for neuron, weights, colours in nodes_in_maps(weight_maps, frame):
        assert colours[weights.argmax()] == channels(colour_of(frame.styles[neuron]))
        assert colours[weights.argmin()] == WEIGHTLESS


def test_the_sheet_has_a_map_in_each_neurons_colour():
    timeline = edited_run()
    frame, sheet = timeline.frame(), image("place_fields", timeline)
    areas = {colour: area for area, colour in sheet.getcolors(1 << 24)}
    for style in frame.styles[frame.neurons]:
        assert areas[channels(colour_of(style))] > 600  # more than its label's swatch


def test_too_many_neurons_are_cut_to_the_largest_and_the_sheet_says_so():
    sizes = np.arange(60)
    assert place_fields.shown_neurons(np.arange(1, 60), sizes) == list(range(12, 60))
    assert "48 of 59 neurons" in place_fields.note(59)
    assert "48" not in place_fields.note(48)


@pytest.mark.parametrize(
    "make",
    [
        awkward_run,
        lambda: run_on(ring("abc")),
        lambda: run_on(ring("abc", positions=np.ones((3, 2))), 1),
        lambda: run_on(ring(range(60)), 1, mode="paper", n_clusters=55),
    ],
    ids=["awkward text", "no neurons", "one point", "many neurons"],
)
def test_odd_runs_give_a_sheet_that_fits_a_slide(make):
    sheet = image("place_fields", make())
    assert sheet.width <= 3056
    assert sheet.height <= 1720
