from dataclasses import replace
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hippoviz import compiled
from hippoviz.graph.convert import as_graph
from hippoviz.graph.edit import edits
from hippoviz.graph.graph import build_graph
from hippoviz.learn import fitting
from hippoviz.learn.algorithm import Learner
from hippoviz.learn.settings import resolve
from hippoviz.learn.walks.sampling import Walks
from hippoviz.learn.walks.vectors import unit_vectors
from tests.learn.oracle import Oracle

CAVES = as_graph(nx.relaxed_caveman_graph(5, 12, 0.2, seed=1))


def paper_learner(graph=CAVES, **options):
    return fitting.start(graph, {"mode": "paper", "n_clusters": 5, "random_state": 0} | options)


def graphless_learner(**options):
    return Learner(build_graph([], [], []), resolve({"mode": "paper"} | options, None), 0)


def dense(learner):
    return learner.table().by_node().toarray().T


def lists(walks):
    return [walks[i].tolist() for i in range(len(walks))]


def seeded_pair(graph=CAVES, **options):
    """A learner and an oracle with the same first rows, each of them a walk of the first batch."""
    learner = paper_learner(graph, **options)
    walks, _ = learner.walker.sample(learner.settings, learner.settings.batch_size)
    learner.weights.add_nodes(walks.width)
    learner.seed_rows(unit_vectors(walks))
    rows = [np.flatnonzero(row).tolist() for row in dense(learner)]
    assert all(set(row) in map(set, lists(walks)) for row in rows)
    oracle = Oracle(len(rows))
    oracle.seed(rows)
    return learner, oracle


def assert_in_step(learner, oracle, batches):
    for _ in range(batches):
        batch, settings = learner.step(), learner.settings
        winners = oracle.learn(lists(batch.walks), settings.learning_rate, settings.threshold)
        assert batch.winners.tolist() == winners
        expected = oracle.weights(len(learner.graph.ids))
        np.testing.assert_allclose(dense(learner), expected, rtol=1e-8, atol=1e-150)


def test_one_batch_by_hand():
    learner = graphless_learner(n_clusters=2, learning_rate=0.5, threshold=0.3)
    learner.learn(Walks.of([[0], [1]], 4))
    first = int(np.argmax(dense(learner)[:, 0]))
    learner.learn(Walks.of([[0, 2, 0, 3, 4]], 5))
    # 0.5·(1, 0, 0, 0) + 0.5·(0.5, 0.5, 0.5, 0.5) has length √0.75, and 0.25/√0.75 < 0.3.
    assert dense(learner)[first, :5] == pytest.approx([0.75 / 0.75**0.5, 0, 0, 0, 0])
    assert dense(learner)[1 - first, :5] == pytest.approx([0, 1, 0, 0, 0])


@given(
    seed=st.integers(0, 1000),
    k=st.integers(1, 9),
    rate=st.sampled_from([0.01, 0.05, 0.31, 0.99, 1.0]),
    threshold=st.sampled_from([0.0, 0.002, 0.021, 0.13, 0.61]),
    longest=st.integers(1, 40),
    init=st.sampled_from(["k-means++", "random"]),
)
def test_weights_equal_the_oracles(seed, k, rate, threshold, longest, init):
    pair = seeded_pair(
        random_state=seed,
        n_clusters=k,
        learning_rate=rate,
        threshold=threshold,
        max_walk_length=longest,
        init=init,
    )
    assert_in_step(*pair, batches=25)


def test_weights_equal_the_oracles_across_edits_and_new_settings():
    learner, oracle = seeded_pair(preset="authors")
    rng = np.random.default_rng(0)
    assert_in_step(learner, oracle, 20)
    learner.use(edits.remove_nodes(learner.graph, np.arange(0, 60, 5)))
    assert_in_step(learner, oracle, 20)
    for _ in range(5):
        learner.use(edits.add_node(learner.graph, None, np.array([1, 2, 3]), rng))
    assert_in_step(learner, oracle, 20)
    learner.settings = replace(learner.settings, threshold=0.11, batch_size=1)
    assert_in_step(learner, oracle, 20)


def test_a_long_run_does_not_drift_from_the_oracle():
    assert_in_step(*seeded_pair(learning_rate=0.3), batches=600)


def test_a_deleted_nodes_weights_decay_and_are_then_pruned():
    learner = paper_learner()
    for _ in range(50):
        learner.step()
    before = dense(learner)[:, 7].max()
    learner.use(edits.remove_nodes(learner.graph, np.array([7])))
    for _ in range(3):
        learner.step()
    assert 0 < dense(learner)[:, 7].max() < before
    assert learner.read_out().labels[7] == -1
    for _ in range(500):
        learner.step()
    assert not dense(learner)[:, 7].any()


def test_walks_that_excite_nobody_go_to_the_neurons_with_the_fewest_wins():
    learner = graphless_learner(n_clusters=3)
    busy = learner.learn(Walks.of([[0], [1], [2], [0], [0]], 3)).winners[0]
    winners = learner.learn(Walks.of([[3], [4], [5], [6]], 7)).winners
    idle = [neuron for neuron in range(3) if neuron != busy]
    assert winners.tolist() == idle * 2


def test_a_restored_learner_goes_on_bit_for_bit():
    learner = paper_learner(threshold=0.02)
    for _ in range(30):
        learner.step()
    twin = learner.copy()
    for _ in range(60):
        learner.step()
        twin.step()
    assert np.array_equal(dense(learner), dense(twin))


def test_the_thread_count_does_not_change_the_result(monkeypatch):
    results = []
    for smallest_share in (1, 10**12):
        monkeypatch.setattr(compiled, "_SMALLEST_SHARE", smallest_share)
        learner = paper_learner(batch_size=101)
        for _ in range(10):
            learner.step()
        results.append(dense(learner))
    assert np.array_equal(*results)


def test_batches_smaller_than_k_fill_the_rows_in_turn():
    learner = graphless_learner(n_clusters=5)
    filled = []
    for first in (0, 2, 4):
        learner.learn(Walks.of([[first], [first + 1]], first + 2))
        filled.append(int(dense(learner).any(axis=1).sum()))
    assert filled == [2, 4, 5]


def test_kmeans_plus_plus_puts_one_first_row_in_each_of_far_apart_groups():
    graph = as_graph(nx.caveman_graph(20, 4))
    learner = paper_learner(graph, n_clusters=20, min_walk_length=40)
    learner.step()
    assert sorted(learner.anchors // 4) == list(range(20))


def test_starts_cycle_through_a_shuffle_of_the_present_nodes():
    learner = paper_learner(edits.remove_nodes(CAVES, np.arange(10)), batch_size=20)
    starts = np.concatenate([learner.step().walks.nodes[:, 0] for _ in range(5)]).reshape(2, 50)
    assert np.array_equal(np.sort(starts), [np.arange(10, 60)] * 2)
    assert not np.array_equal(*starts)


def test_walks_follow_edges_and_have_every_length_in_the_range():
    learner = paper_learner(min_walk_length=3, max_walk_length=6, batch_size=300)
    walks = lists(learner.step().walks)
    assert {len(walk) for walk in walks} == {3, 4, 5, 6}
    assert all(b in CAVES.neighbors(a) for w in walks for a, b in pairwise(w))


def test_steps_follow_edge_weights_even_beside_far_heavier_edges():
    graph = build_graph(range(5), [0, 2, 2], [1, 3, 4], [1e9, 1e-9, 3e-9])
    learner = paper_learner(graph, min_walk_length=2, max_walk_length=2, batch_size=20_000)
    nodes = learner.step().walks.nodes
    assert np.mean(nodes[nodes[:, 0] == 2, 1] == 4) == pytest.approx(0.75, abs=0.03)


@pytest.mark.parametrize("kind", ["plain", "directed", "diffusion"])
def test_a_fit_that_samples_ahead_equals_one_that_takes_a_batch_at_a_time(kind):
    rng = np.random.default_rng(0)
    graph = build_graph(range(200), *rng.integers(200, size=(2, 500)), directed=True)
    options = {"mode": "paper", "n_clusters": 5, "preset": "authors", "walk_kind": kind}
    fitted, stepped = fitting.fit(graph, options), fitting.start(graph, options)
    for _ in range(200):
        stepped.step()
    np.testing.assert_equal(fitted.state(), stepped.state())
