import copy
import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.exceptions import NotFittedError

from hippoviz import Hippocluster, InputError, Run, generate
from hippoviz.learn.extended.evidence import Edges, sums_of
from hippoviz.learn.update.updater import Updater

CAVES = nx.ring_of_cliques(40, 10)  # clique c has the nodes 10c to 10c + 9


def clique(nodes):
    return list(nx.complete_graph(nodes).edges)


def clusters(model):
    return dict(zip(model.nodes_, model.labels_.tolist(), strict=True))


@pytest.fixture(scope="module")
def fitted():
    return Hippocluster(random_state=0).fit(CAVES)


@pytest.fixture
def model(fitted, monkeypatch):
    """Its updates must stay local."""
    monkeypatch.delattr(Updater, "_learn_everywhere")
    return copy.deepcopy(fitted)


def changed_by(model, **change):
    """The clusters afterwards, and the nodes whose number is not what it was."""
    before = clusters(model)
    assert model.update(**change) is model
    after = clusters(model)
    return after, {node for node in after if after[node] != before.get(node)}


def test_a_node_that_moves_joins_its_new_neighbours_and_no_other_changes(model):
    after, changed = changed_by(
        model, remove_edges=CAVES.edges(5), add_edges=[(5, other) for other in range(72, 79)]
    )
    assert changed == {5}
    assert after[5] == after[72]
    assert CAVES.degree[5] == 9


def test_a_new_community_gets_a_cluster_and_the_number_of_one_that_died(model):
    freed = clusters(model)[30]
    after, changed = changed_by(model, remove_nodes=range(30, 40))
    assert (changed, len(after), model.n_clusters_) == (set(), 390, 39)
    assert model.memberships_.shape == (390, 40) == model.weights_.T.shape
    after, changed = changed_by(model, add_edges=[*clique("abcdefgh"), ("a", 0)])
    assert changed == set("abcdefgh")
    assert {after[node] for node in changed} == {freed}


def test_two_communities_merge_and_split_again(model):
    across = [(a, b) for a in range(100, 110) for b in range(200, 210)]
    after, changed = changed_by(model, add_edges=across)
    assert after[100] == after[200]
    assert changed in (set(range(100, 110)), set(range(200, 210)))
    after, changed = changed_by(model, remove_edges=across[1:])
    assert (after[100] != after[200], len(changed), model.n_clusters_) == (True, 10, 40)


def test_a_merger_is_noticed_though_it_comes_an_edge_at_a_time(model):
    for a in range(100, 110):
        for b in range(200, 210):
            model.update(add_edges=[(a, b)])
    assert model.n_clusters_ == 39


def test_a_node_that_loses_its_edges_stays_but_has_no_cluster(model):
    after, changed = changed_by(model, remove_edges=CAVES.edges(5))
    assert (changed, after[5], model.confidence_[5]) == ({5}, -1, 0)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"remove_nodes": [3, "3"]}, "no node '3'"),
        ({"remove_nodes": "abc"}, "must be a list"),
        ({"remove_edges": [(0, 2), (0, 77)]}, "no edge between 0 and 77"),
        ({"remove_edges": [(0, 9999)]}, "no node 9999"),
        ({"add_edges": (0, 1)}, r"must be \(u, v\)"),
        ({"add_edges": ["ab"]}, r"must be \(u, v\)"),
        ({"add_edges": [(0, [1])]}, "cannot be the id"),
        ({"add_edges": [(0, float("nan"))]}, "cannot be the id"),
        *(({"add_edges": [(0, "x", w)]}, "weight") for w in (-1, 0, np.nan, np.inf, "2", None)),
        ({"remove_nodes": range(400)}, "no edges"),
    ],
)
def test_a_bad_change_names_its_cause_and_leaves_the_model_as_it_was(model, change, cause):
    model.update(remove_nodes=[399]).update(add_edges=[(399, 398)])
    before = pickle.dumps(model)
    with pytest.raises(InputError, match=cause):
        model.update(**{"remove_edges": [(1, 2)], **change})
    assert pickle.dumps(model) == before


def test_update_needs_a_graph():
    with pytest.raises(NotFittedError):
        Hippocluster().update(add_edges=[(0, 1)])
    with pytest.raises(InputError, match="not walks"):
        Hippocluster().partial_fit([[0, 1, 2]]).update(add_edges=[(0, 1)])


@pytest.mark.parametrize(
    "options", [{"mode": "paper", "n_clusters": 6}, {"n_clusters": 6}, {"without": ["replay"]}]
)
def test_a_model_that_cannot_stay_local_learns_on_and_keeps_its_numbers(options):
    model = Hippocluster(random_state=0, **options).fit(nx.ring_of_cliques(6, 10))
    added = [("new", other) for other in range(42, 49)]
    after, changed = changed_by(model, add_edges=added, remove_nodes=[3])
    assert (changed, after["new"], 3 in after) == ({"new"}, after[42], False)
    assert model.weights_.shape == (6, 60)


def test_memberships_walks_and_a_new_fit_follow_an_update(model):
    before, _ = changed_by(model, add_edges=[("new", 2), ("new", 3)])
    assert np.array_equal(model.memberships_.toarray().argmax(axis=1), model.labels_)
    assert clusters(model.partial_fit([[2, 3, "newer", 4]] * 3))["newer"] == before[2]
    assert len(model.fit(CAVES).nodes_) == 400


@st.composite
def histories(draw):
    seed = draw(st.integers(0, 9999))
    graph = nx.planted_partition_graph(draw(st.integers(2, 12)), 12, 0.4, 0.01, seed=seed)
    return graph, np.random.default_rng(seed), draw(st.booleans())


def random_change(graph, rng, weighted):
    """Made to `graph` too."""
    edges, nodes = list(graph.edges), list(graph)
    cut = [edges[i] for i in rng.permutation(len(edges))[: min(rng.integers(8), len(edges) // 4)]]
    gone = [nodes[i] for i in rng.permutation(len(nodes))[: rng.integers(3)]]
    ends = rng.integers(max(nodes) + 4, size=(rng.integers(1, 12), 2)).tolist()
    added = [(a, b, rng.lognormal() if weighted else 1) for a, b in [*ends, (0, 1)] if a != b]
    graph.remove_edges_from(cut)
    graph.remove_nodes_from(gone)
    for a, b, weight in added:
        old = graph.get_edge_data(a, b, {"weight": 0}).get("weight", 1)
        graph.add_edge(a, b, weight=old + weight)
    return {"add_edges": added, "remove_edges": cut, "remove_nodes": gone}


@settings(max_examples=25)
@given(histories())
def test_after_any_changes_the_graph_is_right_and_each_cluster_is_in_one_piece(history):
    graph, rng, weighted = history
    model = Hippocluster(random_state=0).fit(graph)
    for turn in range(12):
        change = random_change(graph, rng, weighted)
        twin = pickle.loads(pickle.dumps(model)) if turn == 6 else None
        found = clusters(model.update(**change))
        assert twin is None or clusters(twin.update(**change)) == found
        assert {node for node in found if found[node] >= 0} == {n for n, d in graph.degree if d}
        assert found.keys() == set(graph)
        for cluster in set(found.values()) - {-1}:
            assert nx.is_connected(graph.subgraph(n for n in found if found[n] == cluster))
        assert model.n_clusters_ == len(set(found.values()) - {-1})
    updater = model._updater
    now, units = updater.graph.frozen(), updater.state()["units"]
    assert now.adjacency().toarray() == pytest.approx(nx.to_numpy_array(graph, now.ids))
    scaled = now.weights / units[now.tails] / units[now.indices]
    edges = Edges(now.indptr, now.indices, scaled, np.bincount(now.tails, scaled, len(now.ids)))
    counted = sums_of(edges, updater.current_labels(), len(updater.sums))
    assert updater.sums == pytest.approx(counted, abs=1e-6)


def test_memory_follows_the_graph_and_not_the_number_of_updates(fitted):
    model, sizes = copy.deepcopy(fitted), []
    for turn in range(120):
        new = [(turn, node) for node in range(8)]
        old = [(turn - 1, node) for node in range(8)] if turn else []
        graph = model.update(add_edges=clique(new), remove_nodes=old)._updater.graph
        sizes.append(len(graph.ids) + graph.n_entries + graph._used + len(model._updater.sums))
    assert max(sizes[60:]) <= 1.1 * max(sizes[:60])


@pytest.mark.parametrize("without", [(), ("replay",)])
def test_in_a_run_the_walks_after_an_edit_start_there(without):
    run = Run(generate("lfr", n=2000, mu=0.1), Hippocluster(random_state=0, without=without))
    run.step(16 * 6 + 1)
    before = run.assignments()
    friends = [node for node in before if before[node] == before["0"]][:5]
    run.add_node("new", neighbors=friends)
    run.step()
    frame = run._timeline.frame()
    starts = {frame.graph.ids[node] for node in frame.last.walks.nodes[:4, 0]}
    assert (starts <= {"new", *friends}) == (not without)
    run.step(4)
    if not without:
        assert run.assignments() == {**before, "new": before["0"]}
