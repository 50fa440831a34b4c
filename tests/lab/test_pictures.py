import pytest

from hippoviz.lab.figures import Figure, curves
from hippoviz.lab.sweep import Sweep
from hippoviz.lab.trials import Recipe
from hippoviz.ui.charts import curves_chart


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
