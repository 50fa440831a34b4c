"""Stacked levels: what they find, and what holds of them on any graph."""

import pickle
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

from hippoviz import Hippocluster, generate
from hippoviz.analysis.metrics import Overlap
from hippoviz.graph.convert import as_graph
from hippoviz.graph.generate.nested import nested_edges
from hippoviz.graph.graph import build_graph
from hippoviz.learn.levels.stack import MOST_LEVELS, stack_levels
from hippoviz.learn.settings import resolve


def nested(blocks, degrees, seed=1):
    nodes = np.arange(blocks[-1])
    edges = nested_edges(blocks, degrees, np.random.default_rng(seed))
    return build_graph(range(len(nodes)), *edges), [nodes // size for size in blocks[:-1]]


def assert_found(levels, truths):
    assert len(levels) == len(truths)
    assert min(Overlap.of(*pair).nmi() for pair in zip(truths, levels, strict=True)) >= 0.95


@pytest.mark.parametrize(
    ("blocks", "degrees"),
    [
        ((20, 80, 320), (9, 2, 0.4)),
        ((20, 600, 1200), (8, 3, 1)),
        ((25, 50, 500), (12, 2, 1)),
        ((20, 60, 180, 540), (10, 3, 1, 0.3)),
    ],
)
def test_every_planted_level_is_found(blocks, degrees):
    graph, truths = nested(blocks, degrees)
    assert_found(Hippocluster(random_state=0).fit(graph).levels_, truths)


@pytest.mark.parametrize(
    "graph",
    [
        generate("lfr"),
        generate("lfr", n=2000, mu=0.4),
        nested((32, 128), (10, 6))[0],
        nested((20, 1000), (8, 3))[0],
        nested((400,), (4,))[0],
        nx.path_graph(2),
    ],
)
def test_a_flat_graph_has_one_level(graph):
    assert len(Hippocluster(random_state=0).fit(graph).levels_) == 1


def test_paper_mode_has_levels_too():
    graph, truths = nested((20, 80, 320), (12, 1.5, 0.2))
    assert_found(Hippocluster(16, mode="paper", random_state=0).fit(graph).levels_, truths)


def test_levels_follow_recorded_walks():
    graph, truths = nested((20, 80, 320), (12, 1.5, 0.2))
    rng, walks = np.random.default_rng(0), [[node] for node in list(range(320)) * 8]
    for walk in walks:
        for _ in range(4):
            walk.append(int(rng.choice(graph.neighbors(walk[-1]))))
    model = Hippocluster(random_state=0).partial_fit(walks[:20])
    assert len(model.levels_[0]) == len(model.nodes_) < 320
    model.partial_fit(walks)
    assert_found(model.levels_, [truth[model.nodes_] for truth in truths])


def test_the_unit_of_the_weights_makes_no_difference():
    graph, truths = nested((20, 80, 320), (9, 2, 0.4))
    flat = generate("lfr", n=600, mu=0.3)
    for unit in (1e-6, 1e6):
        assert_found(Hippocluster(random_state=0).fit(graph.adjacency() * unit).levels_, truths)
        assert len(Hippocluster(random_state=0).fit(flat.adjacency() * unit).levels_) == 1


def test_a_full_matrix_of_similarities_has_its_levels():
    nodes, rng = np.arange(120), np.random.default_rng(0)
    truths = [nodes // 10, nodes // 40]
    matrix = 0.05 + rng.random((120, 120)) * 0.1
    matrix += 0.8 * np.equal.outer(truths[0], truths[0]) + 0.1 * np.equal.outer(*[truths[1]] * 2)
    graph = as_graph(matrix)
    assert_found(stack_levels(graph, truths[0], resolve({}, graph), 0), truths)


@pytest.mark.parametrize("seed", range(6))
def test_levels_are_nested_ever_coarser_and_connected(seed):
    graph = as_graph(nx.random_geometric_graph(700, 0.045 + 0.005 * seed, seed=seed))
    model = Hippocluster(random_state=seed).fit(graph)
    levels = model.levels_
    assert 1 < len(levels) <= MOST_LEVELS
    assert np.array_equal(levels[0], model.labels_)
    for fine, coarse in pairwise(levels):
        assigned = np.flatnonzero(fine >= 0)
        assert np.array_equal(coarse < 0, fine < 0)
        assert len(set(zip(fine, coarse, strict=True))) == len(set(fine))
        assert 2 <= len(set(coarse[assigned])) == coarse.max() + 1 < len(set(fine[assigned]))
        inside = graph.adjacency().multiply(np.equal.outer(coarse, coarse)).tocsr()
        inside.eliminate_zeros()
        assert connected_components(inside[assigned][:, assigned])[0] == coarse.max() + 1


def test_the_finest_labels_may_have_gaps():
    graph, (fine, coarse) = nested((20, 80, 320), (9, 2, 0.4))
    fine = 3 * fine + 5
    fine[0] = coarse[0] = -1
    levels = stack_levels(graph, fine, resolve({}, graph), 0)
    assert [level.tolist() for level in levels] == [fine.tolist(), coarse.tolist()]


def test_looking_at_the_levels_changes_nothing():
    model = Hippocluster(random_state=0).fit(generate("two-levels"))
    before = pickle.dumps(model)
    model.levels_[1][:] = 7
    assert pickle.dumps(model) == before
    assert np.array_equal(pickle.loads(before).levels_, model.levels_)


def test_levels_follow_an_update_and_subgroups_outlast_it():
    graph, truths = nested((32, 128, 512), (16, 12, 4))
    model = Hippocluster(random_state=0).fit(graph)
    assert_found(model.levels_, truths)
    model.update(remove_nodes=[*range(32), *range(32, 512, 4)])
    assert np.array_equal(model.levels_[0], model.labels_)
    assert_found(model.levels_, [truth[model.nodes_] for truth in truths])
