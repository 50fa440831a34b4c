from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import KDTree

from hippoviz.graph.generate.generators import generate
from hippoviz.graph.graph import build_graph
from hippoviz.graph.layout.positions import laid_out
from hippoviz.graph.partition import structural_groups


def from_networkx(*parts):
    whole = nx.disjoint_union_all(parts)
    return build_graph(list(whole), *np.array(whole.edges).reshape(-1, 2).T)


def nearest(graph, count=1):
    distances, nodes = KDTree(graph.positions).query(graph.positions, k=count + 1)
    return distances[:, 1:], nodes[:, 1:]


def edge_lengths(graph):
    return np.hypot(*(graph.positions[graph.tails] - graph.positions[graph.indices]).T)


def test_coordinates_are_kept_and_only_a_computed_layout_gets_a_note():
    grid = generate("grid")
    assert laid_out(grid) is grid
    assert "edges alone" in laid_out(generate("karate")).notes[-1]


def test_the_layout_is_repeatable_and_ignores_the_ground_truth():
    graph = generate("lfr", mu=0.3)
    blind = replace(graph, truth=None, truth_names=())
    assert np.array_equal(laid_out(graph).positions, laid_out(blind).positions)


@pytest.mark.parametrize(("n", "seed"), [(300, 4), (300, 5), (1000, 6), (5000, 7)])
def test_communities_are_even_blobs_apart_from_each_other_that_fill_the_canvas(n, seed):
    graph = laid_out(generate("lfr", n=n, mu=0.15, seed=seed))
    distances, nodes = nearest(graph, 5)
    assert np.mean(graph.truth[nodes] == graph.truth[:, None]) > 0.95
    assert 0.85 < distances[:, 0].min() < distances[:, 0].max() < 1.5
    width, height = np.ptp(graph.positions, axis=0)
    assert 1.1 < width / height < 1.6
    assert width * height < 3 * n


def test_linked_groups_are_near_each_other():
    graph = laid_out(generate("caves", caves=60, size=6))
    passages = edge_lengths(graph)[graph.truth[graph.tails] != graph.truth[graph.indices]]
    at_random = np.hypot(*(graph.positions - graph.positions[::-1]).T)
    assert passages.mean() < 0.3 * at_random.mean()


def test_a_grid_without_coordinates_comes_out_as_an_upright_grid():
    graph = laid_out(replace(generate("grid", columns=16, rows=10), positions=None))
    assert edge_lengths(graph).max() < 1.5
    assert np.ptp(graph.positions, axis=0) == pytest.approx([15 * 1.1, 9 * 1.1], rel=0.12)


def test_a_ring_is_round():
    points = laid_out(from_networkx(nx.cycle_graph(80))).positions
    radii = np.hypot(*(points - points.mean(axis=0)).T)
    assert radii.min() > 0.9 * radii.max()


def test_a_long_chain_is_bent_to_fit():
    graph = laid_out(from_networkx(nx.path_graph(200)))
    assert edge_lengths(graph).max() < 1.5
    assert np.ptp(graph.positions, axis=0).max() < 100


@pytest.mark.parametrize("leaves", [8, 60, 1000])
def test_a_stars_hub_is_in_the_middle(leaves):
    points = laid_out(from_networkx(nx.star_graph(leaves))).positions
    radii = np.hypot(*(points - points.mean(axis=0)).T)
    assert radii[0] < 0.25 * radii.max()


def test_a_random_graph_is_not_shown_as_if_it_had_communities():
    points = laid_out(from_networkx(nx.random_regular_graph(6, 400, seed=1))).positions
    assert nx.is_connected(nx.Graph(list(KDTree(points).query_pairs(1.8))))


@pytest.mark.parametrize("main", [nx.ring_of_cliques(8, 20), nx.grid_2d_graph(25, 8)])
def test_small_components_and_isolated_nodes_are_tucked_in(main):
    graph = laid_out(from_networkx(main, nx.empty_graph(12), *[nx.path_graph(3)] * 4))
    assert nearest(graph, 3)[0].max() < 9
    assert np.ptp(graph.positions, axis=0).prod() < 6 * graph.n_nodes


@given(st.integers(2, 60), st.integers(0, 150), st.integers(0, 10**6), st.booleans())
def test_nodes_never_overlap_whatever_the_edges_and_weights(nodes, edges, seed, extreme):
    rng = np.random.default_rng(seed)
    weights = 10 ** rng.uniform(-200, 200, edges) if extreme else None
    graph = laid_out(build_graph(range(nodes), *rng.integers(nodes, size=(2, edges)), weights))
    assert nearest(graph)[0].min() > 0.8


@pytest.mark.parametrize("nodes", [0, 1])
def test_a_graph_of_one_node_or_none_can_be_laid_out(nodes):
    positions = laid_out(build_graph(range(nodes), [], [])).positions
    assert positions.shape == (nodes, 2)
    assert np.isfinite(positions).all()


@pytest.mark.parametrize("size", [3, 5, 12])
def test_the_partition_keeps_small_communities_of_a_large_graph_apart(size):
    graph = generate("caves", caves=300, size=size)
    groups = structural_groups(graph)
    assert len(set(groups)) == len(set(zip(groups, graph.truth, strict=True))) == 300
