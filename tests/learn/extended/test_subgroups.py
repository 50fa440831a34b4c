"""The piece that cuts a cluster into its distinct subgroups."""

import numpy as np
from sklearn.neighbors import kneighbors_graph

from hippoviz import Hippocluster, Run, generate
from hippoviz.analysis.metrics import Overlap

CLOSE_KNIT = generate("two-levels", size=32, inside=16, near=12, far=4)


def clusters(graph, **options):
    return Hippocluster(random_state=0, **options).fit(graph).n_clusters_


def test_small_groups_are_found_inside_close_knit_large_ones():
    labels = Hippocluster(random_state=0).fit_predict(CLOSE_KNIT)
    assert Overlap.of(CLOSE_KNIT.truth, labels).nmi() > 0.95
    assert clusters(CLOSE_KNIT, without=["subgroups"]) == 4


def test_a_given_k_or_a_low_resolution_still_gets_the_large_groups():
    assert clusters(CLOSE_KNIT, n_clusters=4) == clusters(CLOSE_KNIT, resolution=0.8) == 4


def test_subgroups_keep_their_neurons_as_a_run_goes_on(tmp_path):
    run = Run(CLOSE_KNIT, Hippocluster(random_state=0))
    run.step(100)
    found = set(run.assignments().values())
    run.save(tmp_path / "run.hippo")
    run = Run.load(tmp_path / "run.hippo")
    run.step(100)
    assert len(found) == 16
    assert set(run.assignments().values()) == found


def test_a_cloud_of_points_is_not_cut_up():
    rng = np.random.default_rng(0)
    points = rng.normal(size=(600, 10)) + np.repeat(4 * rng.normal(size=(4, 10)), 150, axis=0)
    assert clusters(kneighbors_graph(points, 10)) == 4
