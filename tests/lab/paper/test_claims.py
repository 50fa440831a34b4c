from dataclasses import astuple

import pytest

from hippoviz.lab.paper.claims import paper_figures
from hippoviz.lab.paper.experiments import FULL, QUICK, RRWS
from hippoviz.lab.paper.walks_needed import walks_needed
from hippoviz.lab.runner import Runner
from hippoviz.ui.lab.files import paper_files


def trials_of(study):
    return [trial for trials in study.rounds([]) for trial in trials]


def pretended(study, nmi=lambda trial: 0.9):
    """A finished runner, with made-up results."""
    runner, rest = Runner(study), {"stored": 9, "seconds": 1.0, "curve": [0.9] * 300}
    runner.done = [(trial, {"nmi": nmi(trial), **rest}) for trial in trials_of(study)]
    return runner


def test_the_walks_needed_are_read_between_the_budgets_tried():
    assert astuple(walks_needed([{1: 0.5, 4: 0.9, 16: 1.0}])) == pytest.approx((8, 8, 8))


def test_a_hair_either_side_of_95_percent_hardly_moves_the_walks_needed():
    under, over = (walks_needed([{4: 0.9, 16: nmi, 64: 1.0}]).walks for nmi in (0.949, 0.951))
    assert over < 16 < under < 1.1 * over


def test_noise_widens_the_interval_but_a_harder_graph_does_not():
    run = {1: 0.5, 4: 0.9, 16: 1.0}
    harder = walks_needed([run, run, {x: 0.9 * nmi for x, nmi in run.items()}])
    noisy = walks_needed([run, run | {4: 0.85}, run | {4: 0.95}])
    assert noisy.low < 4 < harder.low < 8 < harder.high < noisy.high


def test_a_run_with_a_failed_trial_is_left_out_of_the_walks_needed():
    assert walks_needed([{1: 0.5, 4: 0.9, 16: 1.0}, {4: 0.1}]).walks == pytest.approx(8)


@pytest.mark.parametrize(
    ("noise", "outcomes"),
    [(0, ["Held"] * 3), (0.3, ["Too close to call", "Held", "Held"])],
)
def test_a_claim_on_walks_is_called_only_if_its_interval_decides_it(noise, outcomes):
    def nmi(trial):
        walks = trial.tags.get("x", 0)
        if trial.tags["line"] == RRWS:
            return 0.9 if walks >= 38 else 0.5
        unlucky = trial.options["random_state"] == 1 and walks <= 8
        return (0.9 if walks >= 4 else 0.5) - noise * unlucky

    figure = paper_figures(pretended(FULL, nmi).done, judged=True)[3]
    assert [verdict.outcome for verdict in figure.verdicts] == outcomes


def test_quick_runs_only_trials_that_full_runs():
    assert {trial.key for trial in trials_of(QUICK)} < {trial.key for trial in trials_of(FULL)}


@pytest.mark.parametrize(("study", "marked"), [(QUICK, 11), (FULL, 0)], ids=["quick", "full"])
def test_only_quicks_verdicts_are_marked_as_from_a_small_sample(study, marked):
    files = paper_files(pretended(study))
    assert files["report.html"].count("in this small sample") == marked
    assert files["claims.csv"].count(",small") == marked


def test_figure_5_draws_the_k_algorithm_once_since_both_starts_store_the_same():
    quality, memory, *_ = paper_figures(pretended(QUICK).done, judged=False)
    drawn = [sum("K-algorithm" in curve.name for curve in f.curves) for f in (quality, memory)]
    assert drawn == [2, 1]
