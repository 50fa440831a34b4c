import io
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageSequence

from hippoviz.analysis.colours import colour_of
from hippoviz.graph.generate.generators import generate
from hippoviz.io.export.pictures import animation
from hippoviz.io.export.pictures.palette import GREY, PAPER, channels, hexadecimal
from hippoviz.io.export.pictures.picture import picture
from hippoviz.io.export.pictures.sheet import sheet_for
from hippoviz.run.frame import Event
from hippoviz.run.state import Moment
from tests.io.export.files import image, svg_group
from tests.io.export.runs import AWKWARD, awkward_run, edited_run, ring, run_on


def test_png_has_each_sure_node_in_its_colour_and_deleted_nodes_hollow():
    timeline = edited_run()
    frame, png = timeline.frame(), image("png", timeline)
    centres = [png.getpixel((round(x), round(y))) for x, y in 2 * sheet_for(frame.graph).points]
    sure = np.flatnonzero((frame.read_out.confidence > 0.7) & frame.graph.present)
    colours = [channels(colour_of(style)) for style in frame.styles[frame.read_out.labels[sure]]]
    assert len(set(colours)) > 1
    assert [centres[node] for node in sure] == colours
    assert min(centres[0]) > 150


def test_svg_has_every_edge_and_node_and_says_the_batch_and_score():
    timeline = edited_run()
    frame = timeline.frame()
    assert sum(map(len, svg_group(timeline, "edges"))) == frame.graph.n_edges
    fills = Counter(mark.get("fill") for mark in svg_group(timeline, "nodes"))
    assert (fills.total(), fills["none"]) == (24, 2)
    caption = "".join(svg_group(timeline, "caption").itertext())
    assert f"Batch 22, not yet settled · agreement {frame.scores.ami:.2f}" in caption


def test_nodes_are_grey_before_any_learning():
    fills = {mark.get("fill") for mark in svg_group(run_on(ring("abc")), "nodes")}
    assert fills == {hexadecimal(GREY)}


def test_names_stay_text_in_svg():
    names = svg_group(awkward_run(), "names")
    assert {name.text for name in names} >= {*AWKWARD[:9], "two lines", "東京 Ελλάδα", "bell␇"}
    assert not any(map(len, names))


def test_a_picture_says_when_it_leaves_edges_out():
    frame = run_on(generate("caves", caves=4, size=6)).frame()
    shown = picture(frame, sheet_for(frame.graph), most_edges=20)
    assert sum(len(strokes.ends) for strokes in shown.edges) == 20
    assert f"20 of {frame.graph.n_edges} edges drawn" in shown.note


@pytest.mark.parametrize(
    "make",
    [
        awkward_run,
        lambda: run_on(ring("ab")),
        lambda: run_on(ring("abc", positions=np.ones((3, 2))), 1),
        lambda: run_on(ring("abc", positions=np.array([[0, 0], [1e-9, 0], [1e9, 0]])), 1),
    ],
    ids=["awkward text", "two nodes", "one point", "an outlier"],
)
def test_odd_graphs_give_pictures_with_their_nodes_in_view(make):
    timeline = make()
    for name, density in (("png", 2), ("gif", 1)):
        shown = image(name, timeline).convert("RGB")
        x, y = density * sheet_for(timeline.frame().graph, shown.height // density).points[0]
        assert shown.getpixel((round(x), round(y))) != PAPER


def test_gif_goes_from_grey_to_the_current_colours_and_pauses_at_the_edit():
    timeline = edited_run()
    frame, gif = timeline.frame(), image("gif", timeline)
    x, y = sheet_for(frame.graph, gif.height).points[-2].round().astype(int).tolist()
    frames = [(one.convert("RGB"), one.info["duration"]) for one in ImageSequence.Iterator(gif)]
    assert frames[0][0].getpixel((x, y)) == GREY
    colour = channels(colour_of(frame.styles[frame.read_out.labels[-2]]))
    assert frames[-1][0].getpixel((x, y)) == colour
    assert {one.getpixel((0, 0)) for one, _ in frames} == {PAPER}
    held = [at - len(frames) for at, (_, time) in enumerate(frames) if time > 1000]
    assert held == [-len(frames), -3, -1]
    assert timeline.moment == Moment(22, 1)


def test_a_gif_that_is_too_large_loses_frames(monkeypatch):
    timeline = run_on(generate("caves", caves=4, size=6), 6)
    most = len(animation.gif(timeline)) - 1
    monkeypatch.setattr(animation, "_MOST_BYTES", most)
    data = animation.gif(timeline)
    assert len(data) <= most
    assert 2 <= Image.open(io.BytesIO(data)).n_frames < 7


@given(st.lists(st.integers(0, 9999), max_size=30).map(sorted), st.integers(0, 9999))
def test_the_moments_of_a_gif_are_few_and_lie_on_the_timeline(batches, more):
    end = Moment(max(batches, default=0) + more, len(batches))
    stops = animation.moments(end, [Event(batch, None, "") for batch in batches])
    assert (stops[0], stops[-1]) == (Moment(0, 0), end)
    assert len(stops) <= 42
    for batch, events in stops:
        assert all(given <= batch for given in batches[:events])
        assert all(given >= batch for given in batches[events:])


def test_a_long_run_still_shows_its_first_batches():
    batches = [stop.batch for stop in animation.moments(Moment(5000, 0), [])]
    assert batches[:6] == [0, 1, 2, 3, 4, 5]
    assert len(batches) == 40
