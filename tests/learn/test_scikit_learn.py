"""The estimator among scikit-learn's tools."""

import networkx as nx
import numpy as np
import pytest
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score
from sklearn.model_selection import GridSearchCV, KFold
from sklearn.neighbors import KNeighborsTransformer
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import check_estimator

from hippoviz import Hippocluster, Run, generate
from tests.browser.driver import ROOT

INAPPLICABLE = {
    "check_clustering": "It gives points, and not a square matrix.",
    "check_estimators_partial_fit_n_features": "partial_fit takes walks, of any length.",
    "check_n_features_in_after_fitting": "Its last step expects partial_fit to refuse short walks.",
}


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
def test_every_check_passes_but_those_that_the_manual_lists():
    results = check_estimator(Hippocluster(), on_fail=None)
    failed = {one["check_name"]: one["exception"] for one in results if one["status"] == "failed"}
    assert failed.keys() == INAPPLICABLE.keys(), failed
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert all(f"`{name}`" in manual for name in failed)


def test_a_pipeline_clusters_points_by_their_neighbours():
    points, truth = make_blobs(120, centers=[[0, 0], [20, 0], [0, 20]], random_state=0)
    neighbours = KNeighborsTransformer(mode="connectivity", n_neighbors=25)
    pipeline = make_pipeline(neighbours, Hippocluster(random_state=0))
    assert adjusted_rand_score(truth, pipeline.fit_predict(points)) == 1
    assert pipeline.score(points) == pytest.approx(2 / 3)


@pytest.mark.parametrize("folds", [2, 5, "none"])
def test_a_grid_search_finds_the_number_of_groups(folds):
    matrix = nx.to_scipy_sparse_array(nx.planted_partition_graph(4, 40, 0.5, 0.02, seed=0))
    whole = [(np.arange(160), np.arange(160))]
    cv = whole if folds == "none" else KFold(folds, shuffle=True, random_state=0)
    search = GridSearchCV(Hippocluster(random_state=0), {"n_clusters": [1, 2, 4, 16]}, cv=cv)
    assert search.fit(matrix).best_params_ == {"n_clusters": 4}
    assert search.best_estimator_.n_features_in_ == search.n_features_in_ == 160


@pytest.mark.parametrize("kind", [np.random.RandomState, np.random.default_rng])
def test_a_generator_gives_each_fit_a_seed_of_its_own(kind):
    graph = generate("karate")
    model, twin = (Hippocluster(3, mode="paper", random_state=kind(1)) for _ in range(2))
    first, second, again = (one.fit(graph).weights_.toarray() for one in (model, model, twin))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, second)
    assert model.partial_fit([["0", "1"]]).partial_fit([["1", "new"]]).nodes_[-1] == "new"
    runs = [Run(graph, Hippocluster(random_state=kind(1))) for _ in range(2)]
    for run in runs:
        run.step(5)
    assert runs[0].assignments() == runs[1].assignments()
