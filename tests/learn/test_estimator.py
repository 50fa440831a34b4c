import pickle
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from sklearn.base import clone
from sklearn.cluster import KMeans
from sklearn.exceptions import NotFittedError
from sklearn.metrics import normalized_mutual_info_score as nmi

from hippoviz import Hippocluster, InputError, compiled
from hippoviz.graph.convert import as_graph
from hippoviz.learn.parameters import PARAMETERS
from hippoviz.learn.weights import competition

CAVES = nx.connected_caveman_graph(4, 10)
TRUTH = [node // 10 for node in CAVES]
MODES = ["paper", "extended"]


@pytest.fixture(params=MODES)
def model(request):
    return Hippocluster(4, mode=request.param, random_state=0)


def walks_on(graph, count, seed=0):
    return list(nx.generate_random_paths(graph, count, path_length=6, seed=seed))


def test_a_graph_a_networkx_graph_and_a_matrix_give_the_same_labels(model):
    forms = as_graph(CAVES), CAVES, nx.to_scipy_sparse_array(CAVES), nx.to_numpy_array(CAVES)
    first, *others = (model.fit_predict(form) for form in forms)
    assert nmi(TRUTH, first) == 1
    assert all(np.array_equal(first, other) for other in others)


def test_memberships_add_up_to_one_and_peak_at_the_label(model):
    memberships = model.fit(CAVES).memberships_.toarray()
    assert memberships.shape == (40, model.n_clusters_) == model.weights_.shape[::-1]
    assert memberships.sum(axis=1) == pytest.approx(1)
    assert np.array_equal(memberships.argmax(axis=1), model.labels_)
    assert memberships.max(axis=1) == pytest.approx(model.confidence_)


def test_walks_alone_are_enough_and_the_node_map_grows(model):
    named = nx.relabel_nodes(CAVES, lambda node: f"{node // 10}:{node}")
    for seed in range(6):
        model.partial_fit(walks_on(named, 100, seed))
    assert nmi([name[0] for name in model.nodes_], model.labels_) == 1
    model.partial_fit([["0:2", "0:3", "late", "0:4"]] * 40)
    labels = dict(zip(model.nodes_, model.labels_, strict=True))
    assert model.nodes_[-1] == "late"
    assert labels["late"] == labels["0:2"]


def test_partial_fit_goes_on_from_a_fit(model):
    before = model.fit_predict(CAVES)
    model.partial_fit([[12, "new", 13, 14]] * 20)
    assert model.labels_.tolist() == [*before, before[12]]


@pytest.mark.parametrize(
    ("walks", "cause"),
    [
        ([["c", "d"], "ef"], "Walk 1 is 'ef'"),
        ([["c", "d"], np.array(1)], "Walk 1 is"),
        ([["c", "d"], [("e", ["f"])]], "Walk 1 holds something"),
        ([["c", "d"], ["e", None]], "Walk 1 holds None"),
        (np.array([[1, 2], [3, np.nan]]), "Walk 1 holds nan"),
        (nx.grid_2d_graph(3, 3), "use fit"),
        (nx.to_scipy_sparse_array(CAVES), "use fit"),
        ({("c", "d"): 2}, "not dict"),
    ],
)
def test_unsound_walks_are_refused_before_anything_is_learned(model, walks, cause):
    model.partial_fit([["a", "b"], []])
    with pytest.raises(InputError, match=cause):
        model.partial_fit(walks)
    assert model.nodes_ == ["a", "b"]


def test_the_seed_decides_the_result(model):
    weights = [model.set_params(random_state=s).fit(CAVES).weights_.toarray() for s in (1, 1, 2)]
    assert np.array_equal(weights[0], weights[1])
    assert not np.array_equal(weights[0], weights[2])


def test_it_follows_scikit_learns_conventions(model):
    assert model.get_params() == clone(model).get_params()
    assert Hippocluster().get_params() == {p.name: p.default for p in PARAMETERS}
    with pytest.raises(NotFittedError):
        _ = model.labels_
    twin = pickle.loads(pickle.dumps(model.fit(CAVES)))
    assert np.array_equal(twin.labels_, model.labels_)


@pytest.mark.parametrize(
    ("options", "graph", "cause"),
    [
        ({"n_clusters": 41}, CAVES, "40 nodes"),
        ({"n_clusters": 0}, CAVES, "n_clusters"),
        ({"n_clusters": 2.5}, CAVES, "n_clusters"),
        ({"learning_rate": float("nan")}, CAVES, "learning_rate"),
        ({"mode": "best"}, CAVES, "'best'"),
        ({"threshold": 1}, CAVES, "prunes every weight"),
        ({"min_walk_length": 9, "max_walk_length": 3}, CAVES, "longer than"),
        ({"batch_size": 10**6, "max_walk_length": 1000}, CAVES, "memory"),
        ({}, nx.empty_graph(9), "no edges"),
        ({"learning_rate": 10**400}, CAVES, "learning_rate"),
        ({}, np.ones((5, 6)), "square"),
        ({}, np.full((5, 5), 1 + 1j), "complex"),
        ({}, nx.Graph([(1, 2, {"weight": -1})]), "weight -1"),
        ({}, "graph.gml", "read_graph"),
    ],
)
def test_what_cannot_work_is_refused_by_name(model, options, graph, cause):
    with pytest.raises(InputError, match=cause):
        model.set_params(**options).fit(graph)


def test_the_core_loads_no_ui_library():
    libraries = {"streamlit", "plotly", "pyvis"}
    code = f"import sys; from hippoviz import *; print({libraries} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_scikit_learn_takes_the_matrices_that_are_handed_out(model):
    model.fit(CAVES)
    for matrix in (as_graph(CAVES).adjacency(), model.memberships_, model.weights_.T):
        assert nmi(TRUTH, KMeans(4, n_init=10, random_state=0).fit_predict(matrix)) > 0.9


def test_changing_an_adjacency_matrix_leaves_the_graph_as_it_was():
    graph = as_graph(CAVES)
    graph.adjacency().data[:] = 0
    assert graph.adjacency().sum() == 2 * CAVES.number_of_edges()


def test_a_pickled_model_learns_on_where_there_are_more_threads(model, monkeypatch):
    def use_threads(count):
        for module in (compiled, competition):
            monkeypatch.setattr(module, "THREADS", count)

    walks = walks_on(CAVES, 100) * 100
    use_threads(1)
    pickled = pickle.dumps(model.set_params(batch_size=len(walks)).fit(CAVES))
    expected = model.partial_fit(walks).weights_.toarray()
    use_threads(3)
    assert np.array_equal(pickle.loads(pickled).partial_fit(walks).weights_.toarray(), expected)


def test_no_walks_give_no_labels_and_no_warning(model):
    assert model.partial_fit([]).labels_.tolist() == []


@pytest.mark.parametrize("fitted", [False, True])
def test_partial_fit_takes_up_a_changed_learning_rate(model, fitted):
    model.fit(CAVES) if fitted else model.partial_fit(walks_on(CAVES, 400))
    model.set_params(learning_rate=1.0).partial_fit([[11, 12, 13, 14]])
    winner = model.weights_[:, [model.nodes_.index(11)]].toarray().argmax()
    strongest = np.argsort(-model.weights_.toarray()[winner])[:4]
    assert {model.nodes_[node] for node in strongest} == {11, 12, 13, 14}
    assert model.weights_.toarray()[winner, strongest] == pytest.approx(0.5, abs=0.06)


def test_partial_fit_takes_up_a_changed_k_in_extended_mode():
    model = Hippocluster(random_state=0).partial_fit(walks_on(CAVES, 400))
    assert model.n_clusters_ == 4
    assert model.set_params(n_clusters=2).partial_fit(walks_on(CAVES, 100)).n_clusters_ == 2


@pytest.mark.parametrize("change", [{"mode": "extended"}, {"n_clusters": 3}, {"random_state": 1}])
def test_partial_fit_refuses_a_change_that_it_cannot_take_up(change):
    model = Hippocluster(2, mode="paper", random_state=0).partial_fit([["a", "b"], ["c", "d"]])
    with pytest.raises(InputError, match=rf"\({next(iter(change))}\) cannot change"):
        model.set_params(**change).partial_fit([["e", "f"]])
    assert model.nodes_ == ["a", "b", "c", "d"]
