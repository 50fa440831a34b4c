import numpy as np
import pytest

from hippoviz.analysis.colours import colour_of
from hippoviz.lab.figures import Figure, curves
from hippoviz.lab.sweep import Sweep
from hippoviz.lab.trials import Recipe
from hippoviz.ui.lab.charts import curves_chart
from hippoviz.ui.lab.thumbnails import matching_styles, thumbnail
from hippoviz.ui.state.new_run import drawable
from hippoviz.ui.state.sources import Generated


@pytest.fixture(scope="module")
def caves():
    return drawable(Generated("caves", {"caves": 3, "size": 4}).load())


def test_clusters_take_the_styles_of_those_they_overlap_most(caves):
    like = np.repeat([1, 1, 0], 4), np.array([7, 5])
    like[0][4] = -1
    _, styles = matching_styles(caves, np.repeat([2, 0, 1], 4), like)
    assert (styles[2], styles[1]) == (5, 7)
    assert colour_of(styles[0]) not in (colour_of(5), colour_of(7))


def test_steady_nodes_are_strong_and_a_wanderer_has_a_light_ring_and_a_dark_one(caves):
    def colours(share):
        shares = np.array([share] + [0.0] * 11)
        picture = thumbnail(caves, (np.zeros(12, int), np.array([0])), 680, shares)
        return {f"#{bytes(rgba).hex()}" for n, rgba in picture.getcolors(10_000) if n > 40}

    assert colour_of(0) + "ff" in colours(0)
    assert {"#ffffffff", "#14181fff"} <= colours(0.5) - colours(0)


def test_a_log_axis_spells_out_its_numbers():
    figure = Figure("", "", "x", "y", curves([("a", 1, 500.0), ("a", 2, 3e4)]), log_y=True)
    axis = curves_chart(figure).layout.yaxis
    labels = dict(zip(axis.tickvals, axis.ticktext, strict=True))
    assert [labels[y] for y in (0.002, 500, 2000, 20_000)] == ["0.002", "500", "2,000", "20,000"]


def test_a_sweeps_band_stays_between_nmi_0_and_1():
    sweep = Sweep(Recipe.of("lfr"), {}, {"k": [9]}, 2)
    (trials,) = sweep.rounds([])
    done = list(zip(trials, [{"nmi": 1.0}, {"nmi": 0.7}], strict=True))
    band, line = curves_chart(sweep.figure(done, "nmi")).data
    assert (band.y, line.y) == ((1, 0), pytest.approx((0.85,)))
