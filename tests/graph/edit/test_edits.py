import copy
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from hippoviz.errors import InputError
from hippoviz.graph.edit import edits, regroup
from hippoviz.graph.generate.generators import generate
from hippoviz.graph.graph import build_graph
from hippoviz.graph.layout.positions import laid_out


@pytest.fixture(scope="module")
def lfr():
    return laid_out(generate("lfr", n=600, mu=0.15))


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture
def path():
    return build_graph(
        list("abcd"),
        [0, 1, 2],
        [1, 2, 3],
        [2, 3, 50],
        labels=tuple("ABCD"),
        attributes={"colour": ("red", "red", None, "blue")},
        positions=np.array([[0.0, 0], [1, 0], [2, 0], [3, 0]]),
    ).with_truth(["x", "y", "y", None])


def members(graph, community):
    return np.flatnonzero((graph.truth == community) & graph.present)


def sizes(graph):
    return np.bincount(graph.truth[graph.present])


def mixing(graph, nodes=slice(None)):
    arcs = graph.adjacency()[nodes].tocoo()
    return np.mean(graph.truth[nodes][arcs.row] != graph.truth[arcs.col])


def edges_between(graph, first, second):
    return graph.adjacency()[first][:, second].nnz


def closest(graph):
    points = graph.positions[graph.present]
    return KDTree(points).query(points, k=2)[0][:, 1].min()


def test_a_deleted_node_keeps_its_position_and_loses_its_edges(path):
    graph = edits.remove_nodes(path, [1])
    assert graph.ids == path.ids
    assert graph.present.tolist() == [True, False, True, True]
    assert [part.tolist() for part in graph.edges()] == [[2], [3], [50]]


def test_a_new_node_is_appended_with_its_neighbours_class_and_a_typical_weight(path, rng):
    graph = edits.add_node(path, "e", [0, 1, 2, 3, 3], rng)
    assert graph.ids[-1] == graph.label(4) == "e"
    assert graph.attributes["colour"][4] is None
    assert graph.truth_names[graph.truth[4]] == "y"
    assert graph.adjacency().toarray()[4].tolist() == [3, 3, 3, 3, 0]


def test_a_deleted_id_comes_back_at_its_position_with_only_its_new_edges(path, rng):
    graph = edits.add_node(edits.remove_nodes(path, [0]), "a", [2], rng)
    assert (graph.ids, graph.labels) == (path.ids, path.labels)
    assert graph.present.all()
    assert graph.neighbors(0).tolist() == [2]
    assert graph.truth[0] == graph.truth[2]


def test_fresh_ids_skip_those_of_deleted_nodes(path, rng):
    graph = edits.remove_nodes(edits.add_node(path, None, [0], rng), [4])
    assert edits.add_node(graph, None, [], rng).ids[4:] == ("new-1", "new-2")


@pytest.mark.parametrize("scale", [1, 1e-4, 1e5])
def test_a_new_node_lands_beside_its_community_at_any_scale(lfr, rng, scale):
    scaled = replace(lfr, positions=lfr.positions * scale)
    graph = edits.add_node(scaled, None, [*members(lfr, 3)[:4], members(lfr, 7)[0]], rng)
    distance, nearest = KDTree(scaled.positions).query(graph.positions[-1])
    assert 0.7 < distance / scale < 1.6
    assert lfr.truth[nearest] == 3


def test_nodes_find_room_where_all_coordinates_are_the_same(path, rng):
    graph = edits.add_nodes(replace(path, positions=np.zeros((4, 2))), 30, rng)
    assert len(np.unique(graph.positions, axis=0)) == 31


@pytest.mark.parametrize(("edit", "sign"), [(edits.remove_share, -1), (edits.add_share, 1)])
def test_a_share_is_spread_evenly_over_the_communities(lfr, rng, edit, sign):
    graph = edit(lfr, 0.1, rng)
    assert graph.n_nodes == 600 + sign * 60
    assert np.abs(sizes(graph) - (1 + sign * 0.1) * sizes(lfr)).max() < 1


@pytest.mark.parametrize("truth", [None, np.full(120, -1)])
def test_without_ground_truth_a_share_follows_the_structure(rng, truth):
    caves = generate("caves", caves=12, size=10)
    graph = edits.remove_share(replace(caves, truth=truth), 0.2, rng)
    assert np.bincount(caves.truth[graph.present]).tolist() == [8] * 12


def test_new_nodes_have_degrees_and_mixing_like_the_others_and_sit_among_their_own(lfr, rng):
    graph, new = edits.add_share(lfr, 0.25, rng), np.arange(600, 750)
    assert graph.degrees[new].mean() == pytest.approx(lfr.degrees.mean(), rel=0.2)
    assert mixing(graph, new) == pytest.approx(mixing(lfr), abs=0.04)
    nearest = KDTree(lfr.positions).query(graph.positions[new])[1]
    assert np.mean(lfr.truth[nearest] == graph.truth[new]) > 0.95
    assert closest(graph) > 0.7


def test_steady_churn_keeps_the_pictures_size_and_the_graphs_density(lfr, rng):
    graph = lfr
    for _ in range(30):
        graph = edits.add_nodes(edits.remove_share(graph, 0.1, rng), 60, rng)
    assert graph.positions[graph.present].std() == pytest.approx(lfr.positions.std(), rel=0.1)
    assert graph.n_edges == pytest.approx(lfr.n_edges, rel=0.25)
    assert closest(graph) > 0.7


def test_edges_are_added_and_cut_once_whichever_way_they_are_given(path):
    graph = edits.add_edges(path, [(3, 0), (0, 3), (0, 1)])
    assert graph.adjacency().toarray()[0].tolist() == [0, 2, 0, 3]
    restored = edits.remove_edges(graph, [(3, 0), (0, 2)])
    assert (restored.adjacency() != path.adjacency()).nnz == 0


def test_where_direction_is_kept_a_new_edge_runs_both_ways():
    graph = edits.add_edges(build_graph("abc", [0, 1], [1, 2], directed=True), [(0, 2)])
    assert sorted(zip(*graph.edges(), strict=True)) == [(0, 1, 1), (0, 2, 1), (1, 2, 1), (2, 0, 1)]


def test_moving_a_node_moves_only_that_one(path):
    assert edits.move_node(path, 1, (5, 6)).positions.tolist() == [[0, 0], [5, 6], [2, 0], [3, 0]]


@pytest.mark.parametrize("attached", [True, False])
def test_a_new_community_is_a_connected_class_of_its_own_in_free_space(lfr, rng, attached):
    graph, new = regroup.add_community(lfr, 30, rng, attached=attached), np.arange(600, 630)
    assert members(graph, len(lfr.truth_names)).tolist() == new.tolist()
    assert len(set(graph.truth_names)) == len(lfr.truth_names) + 1
    assert connected_components(graph.adjacency()[new][:, new])[0] == 1
    assert 0 < mixing(graph, new) < 0.3 if attached else mixing(graph, new) == 0
    assert 2 < KDTree(lfr.positions).query(graph.positions[new])[0].min() < 6
    assert closest(graph) > 0.8


def test_merged_communities_are_linked_as_one_and_keep_their_degrees(lfr, rng):
    first, second = members(lfr, 2), members(lfr, 5)
    graph = regroup.merge_communities(lfr, first, second, rng)
    both = np.union1d(first, second)
    assert members(graph, 2).tolist() == both.tolist()
    assert 2 * edges_between(graph, first, second) > 0.45 * edges_between(graph, both, both)
    assert (graph.degrees == lfr.degrees).all()


def test_a_split_makes_two_classes_side_by_side_with_few_edges_between(lfr, rng):
    graph = regroup.split_community(lfr, *regroup.halves(lfr, members(lfr, 0)), rng)
    first, second = members(graph, 0), members(graph, len(lfr.truth_names))
    assert abs(len(first) - len(second)) <= 1
    assert 1 <= edges_between(graph, first, second) <= 2
    # Most edges between the halves turn inwards; those of hubs find no room and are cut.
    assert lfr.n_edges - graph.n_edges < edges_between(lfr, first, second) / 2
    assert np.hypot(*(graph.positions[first].mean(0) - graph.positions[second].mean(0))) > 2.5


def test_a_split_leaves_no_node_without_edges(rng):
    star = build_graph(range(9), [0] * 8, range(1, 9))
    assert regroup.split_community(star, *regroup.halves(star, range(9)), rng).degrees.min() == 1


def test_rewiring_changes_the_share_asked_for_and_keeps_degrees_and_truth(lfr, rng):
    graph = regroup.rewire(lfr, 0.2, rng)
    kept = graph.adjacency().multiply(lfr.adjacency()).nnz / len(lfr.indices)
    assert kept == pytest.approx(0.8, abs=0.01)
    assert (graph.degrees == lfr.degrees).all()
    assert (graph.truth == lfr.truth).all()


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda g, rng: edits.remove_nodes(g, [0, 1, 2, 3]), "every node"),
        (lambda g, rng: edits.remove_nodes(g, [1, 2]), "last edge"),
        (lambda g, rng: edits.remove_nodes(g, []), "at least one"),
        (lambda g, rng: edits.remove_nodes(g, [-1]), "no node at position -1"),
        (lambda g, rng: edits.remove_nodes(g, ["a"]), "as positions"),
        (lambda g, rng: edits.remove_nodes(edits.remove_nodes(g, [0]), [0]), "'A' has been del"),
        (lambda g, rng: edits.remove_share(g, 1, rng), "every node"),
        (lambda g, rng: edits.remove_share(g, 0, rng), "above 0"),
        (lambda g, rng: edits.add_share(g, float("nan"), rng), "from 0 to 1"),
        (lambda g, rng: edits.add_nodes(g, 2.5, rng), "whole number"),
        (lambda g, rng: edits.add_node(g, "a", [1], rng), "already has"),
        (lambda g, rng: edits.add_node(edits.add_node(g, 7, [], rng), "7", [], rng), "already has"),
        (lambda g, rng: edits.add_node(g, " ", [1], rng), "cannot be a node's id"),
        (lambda g, rng: edits.add_edges(g, [(1, 1)]), "to itself"),
        (lambda g, rng: edits.add_edges(g, [(1, 0)]), "linked already"),
        (lambda g, rng: edits.add_edges(g, [0, 1, 2]), "pair of nodes"),
        (lambda g, rng: edits.add_edges(g, [(0, 1), (2,)]), "as positions"),
        (lambda g, rng: edits.remove_edges(g, [(0, 3)]), "no edge between"),
        (lambda g, rng: edits.remove_edges(g, [(0, 1), (1, 2), (2, 3)]), "last edge"),
        (lambda g, rng: edits.move_node(g, 0, (1, float("inf"))), "finite"),
        (lambda g, rng: edits.move_node(g, 0, (1, (2, 3))), "two finite numbers"),
        (lambda g, rng: regroup.add_community(g, 2, rng), r"\(size\)"),
        (lambda g, rng: regroup.merge_communities(g, [0, 1], [1, 2], rng), "in common"),
        (lambda g, rng: regroup.merge_communities(g, [0], [2, 3], rng), "an edge inside"),
        (lambda g, rng: regroup.split_community(g, [0], [1, 2], rng), "at least 4"),
        (lambda g, rng: regroup.rewire(edits.remove_nodes(g, [0]), 1, rng), "nothing was rewired"),
    ],
)
def test_an_edit_that_cannot_work_says_why(path, rng, edit, message):
    with pytest.raises(InputError, match=message):
        edit(path, rng)


EDITS = [
    lambda g, some, rng: edits.remove_nodes(g, some[:2]),
    lambda g, some, rng: edits.remove_share(g, 0.3, rng),
    lambda g, some, rng: edits.add_node(g, None, some[: rng.integers(4)], rng),
    lambda g, some, rng: edits.add_node(g, g.ids[g.present.argmin()], some[:2], rng),
    lambda g, some, rng: edits.add_share(g, 0.5, rng),
    lambda g, some, rng: edits.add_edges(g, [some[:2], some[-2:]]),
    lambda g, some, rng: edits.remove_edges(g, [(g.tails[0], g.indices[0])]),
    lambda g, some, rng: regroup.add_community(g, int(rng.integers(3, 9)), rng),
    lambda g, some, rng: regroup.merge_communities(g, some[::2], some[1::2], rng),
    lambda g, some, rng: regroup.split_community(g, *regroup.halves(g, some), rng),
    lambda g, some, rng: regroup.rewire(g, 0.5, rng),
]


@given(st.integers(0, 10**6), st.lists(st.sampled_from(EDITS), min_size=4), *[st.booleans()] * 3)
def test_any_edits_are_pure_repeatable_and_keep_the_graph_sound(
    seed, steps, directed, known, placed
):
    rng = np.random.default_rng(seed)
    graph = build_graph(
        range(16),
        *rng.integers(16, size=(2, 30)),
        rng.uniform(1, 5, 30),
        directed=directed,
        labels=tuple("abcdefghijklmnop"),
        attributes={"x": ("1",) * 16},
        positions=rng.random((16, 2)) if placed else None,
    )
    if known:
        graph = graph.with_truth(rng.choice(np.array(["a", "b", None]), 16))
    for step in steps:
        before, some = copy.deepcopy(graph), rng.permutation(np.flatnonzero(graph.present))
        try:
            after, again = (step(graph, some, copy.deepcopy(rng)) for _ in range(2))
        except InputError:
            continue
        for name in ("indptr", "indices", "weights", "forward", "present", "truth", "positions"):
            assert np.array_equal(getattr(graph, name), getattr(before, name))
            assert np.array_equal(getattr(after, name), getattr(again, name))
        assert_sound(after)
        assert after.ids[: len(graph.ids)] == graph.ids
        if placed:
            old = np.flatnonzero(graph.present)
            assert np.array_equal(after.positions[old], graph.positions[old])
        graph = after


def assert_sound(graph):
    rebuilt = build_graph(graph.ids, *graph.edges(), directed=graph.forward is not None)
    assert np.array_equal(graph.indptr, rebuilt.indptr)
    assert np.array_equal(graph.indices, rebuilt.indices)
    assert (graph.indptr.dtype, graph.indices.dtype) == (np.int64, np.int32)
    assert np.allclose(graph.weights, rebuilt.weights)
    assert graph.n_edges > 0
    assert not graph.degrees[~graph.present].any()
    per_node = [set(graph.ids), graph.labels, graph.attributes["x"], graph.truth, graph.positions]
    assert {len(values) for values in per_node if values is not None} == {len(graph.present)}
    assert graph.truth is None or graph.truth.max() < len(graph.truth_names)
    assert graph.positions is None or np.isfinite(graph.positions).all()
