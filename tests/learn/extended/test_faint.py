import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import adjusted_mutual_info_score as ami

from hippoviz import Hippocluster, Run
from hippoviz.graph.convert import as_graph
from hippoviz.learn.extended.evidence import edges_of, noise_of
from hippoviz.learn.extended.faint import stands_out

SEEDS = range(3)


def planted(groups, size, inside, between, seed):
    truth = np.repeat(np.arange(groups), size)
    chances = np.where(truth[:, None] == truth, inside, between)
    return np.triu(np.random.default_rng(seed).random(chances.shape) < chances, 1) * 1.0, truth


def labels_of(graph, seed, k="auto", **options):
    return Hippocluster(k, random_state=seed, **options).fit_predict(graph)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("k", ["auto", 4])
def test_faint_groups_are_found_where_one_cluster_would_swallow_them(seed, k):
    graph, truth = planted(4, 150, 0.2, 0.1, seed)
    labels = labels_of(graph, seed, k)
    assert ami(truth, labels) > 0.85
    assert stands_out(edges_of(as_graph(graph)), labels.astype(np.int32))


@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
def test_a_full_matrix_of_similarities_is_parted_in_any_unit(scale):
    truth = np.repeat(np.arange(3), 10)
    assert ami(truth, labels_of(scale * np.where(truth[:, None] == truth, 0.9, 0.6), 0)) == 1


def test_a_graph_too_small_to_prove_its_groups_still_gets_them():
    graph = nx.florentine_families_graph()
    for seed in SEEDS:
        assert 1 < len(set(labels_of(graph, seed))) < 6


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("chance", [0.04, 0.5])
def test_a_random_graph_is_one_cluster_or_k_even_ones_that_do_not_stand_out(seed, chance):
    graph, _ = planted(1, 300, chance, 0, seed)
    assert set(labels_of(graph, seed)) == {0}
    labels = labels_of(graph, seed, 5)
    assert np.bincount(labels, minlength=5).min() > 30
    assert not stands_out(edges_of(as_graph(graph)), labels.astype(np.int32))


def test_noise_is_that_of_a_coin_in_a_plain_graph_and_next_to_none_in_an_even_matrix():
    assert noise_of(edges_of(as_graph(planted(1, 400, 0.3, 0, 0)[0]))).dispersion == pytest.approx(
        0.7, abs=0.01
    )
    assert noise_of(edges_of(as_graph(np.ones((20, 20))))).dispersion < 0.001


def test_faint_groups_are_given_up_once_they_have_been_rewired_away():
    graph, _ = planted(4, 150, 0.2, 0.1, 0)
    run = Run(graph, Hippocluster(random_state=0))
    run.step(160)
    assert run.scores()["clusters"] == 4
    for _ in range(2):
        run.apply("rewire", share=0.9)
    run.step(240)
    assert run.scores()["clusters"] == 1
