import pytest

from hippoviz import generate
from hippoviz.learn.fitting import with_seed
from hippoviz.run.timeline import Timeline


def started(graph, mode):
    return Timeline(graph, with_seed({"mode": mode, "n_clusters": 9, "random_state": 0}))


@pytest.mark.parametrize("mode", ["paper", "extended"])
@pytest.mark.parametrize("name", ["lfr", "lesmis"])
def test_the_score_is_0_before_anything_is_learned_and_then_rises(name, mode):
    run = started(generate(name), mode)
    assert run.frame().scores.above_chance == 0
    run.step(100)
    assert run.frame().scores.above_chance > 0.4


def test_a_seeded_but_untrained_network_scores_about_0_where_nmi_flatters_it():
    run = started(generate("lfr", mu=0.6), "paper")
    run.step()
    scores = run.frame().scores
    assert scores.nmi > 0.3
    assert scores.above_chance < 0.05
