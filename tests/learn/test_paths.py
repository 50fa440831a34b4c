import pickle
import tracemalloc
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import adjusted_mutual_info_score

from hippoviz import Hippocluster, InputError
from hippoviz.graph.graph import build_graph
from hippoviz.learn import observed_graph
from hippoviz.learn.paths import observed_paths
from hippoviz.learn.paths.pair_counts import thinned, with_hubs_discounted
from hippoviz.learn.paths.segments import Segments, Visits

HUB = 1000  # the number of the first hub
PLANTED = nx.planted_partition_graph(10, 20, 0.3, 0.015, seed=0)


def journeys(count, groups=5, size=20, hubs=6, length=9, in_a_row=1, noise=0.0, seed=0):
    """Stop `s` is in group `s // size`. Between any two stops a journey passes through hubs."""
    rng, shape = np.random.default_rng(seed), (count, length)
    stops = size * rng.integers(groups, size=(count, 1)) + rng.integers(size, size=shape)
    stops = np.where(rng.random(shape) < noise, rng.integers(groups * size, size=shape), stops)
    is_hub = np.arange(length) % (in_a_row + 1) > 0
    return np.where(is_hub, HUB + rng.integers(hubs, size=shape), stops).tolist()


def random_walks(graph, count, length):
    rng, walks = np.random.default_rng(0), []
    neighbours = {node: list(graph[node]) for node in graph}
    for start in rng.integers(len(graph), size=count).tolist():
        walks.append(walk := [start])
        for draw in rng.random(length - 1):
            walk.append(neighbours[walk[-1]][int(draw * len(neighbours[walk[-1]]))])
    return walks


def ami(model, group_of=lambda stop: stop // 20):
    stops = [pair for pair in zip(model.nodes_, model.labels_, strict=True) if pair[0] < HUB]
    return adjusted_mutual_info_score([group_of(s) for s, _ in stops], [c for _, c in stops])


def learned(paths, **options):
    return Hippocluster(random_state=0, **options).partial_fit(paths)


def same(first, second):
    return first.nodes_ == second.nodes_ and np.array_equal(
        first.weights_.toarray(), second.weights_.toarray()
    )


@pytest.mark.parametrize(
    "kind",
    [
        {"count": 200},
        {"count": 600, "groups": 2},
        {"count": 1500, "groups": 25},
        {"count": 600, "hubs": 1},
        {"count": 600, "hubs": 40},
        {"count": 600, "in_a_row": 3},
        {"count": 600, "noise": 0.2},
        {"count": 1500, "length": 3},
        {"count": 40, "length": 200},
    ],
    ids=str,
)
def test_journeys_that_change_at_shared_hubs_are_told_apart(kind):
    assert ami(learned(journeys(**kind))) > 0.9


def test_their_steps_alone_do_not_tell_them_apart():
    assert ami(learned(journeys(600), without=["paths"])) < 0.2


def test_a_given_k_is_honoured():
    model = learned(journeys(600), n_clusters=5)
    assert model.n_clusters_ == 5
    assert ami(model) > 0.9


def test_journeys_may_come_one_at_a_time():
    model = Hippocluster(random_state=0)
    for path in journeys(400):
        model.partial_fit([path])
    assert ami(model) > 0.9


def test_journeys_may_come_one_group_after_another():
    assert ami(learned(sorted(journeys(6000), key=lambda path: path[0] // 20))) > 0.9


def test_a_few_fixed_routes_count_as_journeys():
    assert ami(learned(journeys(50) * 20)) > 0.9


def test_a_hub_belongs_partly_to_every_group_that_uses_it():
    model = learned(journeys(1000))
    nodes, memberships = np.array(model.nodes_), model.memberships_.toarray()
    groups = np.unique(model.labels_[nodes < HUB])
    assert len(groups) == 5
    assert memberships[nodes >= HUB][:, groups].min() > 0.05
    assert model.confidence_[nodes >= HUB].max() < 0.5 < 0.9 < model.confidence_[nodes < HUB].min()


def test_a_hub_does_not_belong_to_a_group_that_never_uses_it():
    paths = [
        [node + (path[0] >= 40) if node == HUB else node for node in path]
        for path in journeys(1000, groups=4, hubs=1)
    ]
    model = learned(paths)
    of_groups = model.labels_[[model.nodes_.index(stop) for stop in (0, 20, 40, 60)]]
    shares = model.memberships_.toarray()[model.nodes_.index(HUB), of_groups]
    assert shares == pytest.approx([0.5, 0.5, 0, 0], abs=0.25)


@pytest.mark.parametrize(("count", "length", "times"), [(1500, 5, 1), (300, 5, 5), (1, 20_000, 1)])
def test_random_walks_are_reviewed_by_their_steps_even_if_repeated(count, length, times):
    walks = random_walks(PLANTED, count, length) * times
    model = learned(walks)
    graph = model._observed.graph()
    remembered = {frozenset(pair) for pair in np.take(graph.ids, graph.edges()[:2]).T.tolist()}
    assert remembered <= {frozenset(edge) for edge in PLANTED.edges}
    assert ami(model) > ami(learned(walks, without=["paths"])) - 0.05


def test_a_change_in_the_stream_gets_through():
    model = learned(journeys(2000))
    regrouped = np.arange(100).reshape(20, 5).T.ravel().tolist()
    model.partial_fit([[regrouped[n] if n < HUB else n for n in p] for p in journeys(4000, seed=1)])
    assert ami(model, lambda stop: stop % 5) > 0.9


def test_journeys_go_on_from_a_fit_of_their_steps():
    paths = journeys(2500)
    model = Hippocluster(random_state=0).fit(nx.Graph(s for p in paths for s in pairwise(p)))
    assert ami(model.partial_fit(paths)) > 0.9


def test_looking_and_pickling_between_calls_change_nothing():
    paths, unseen, looked = journeys(420), learned([]), learned([])
    for first in range(0, len(paths), 70):
        unseen.partial_fit(paths[first : first + 70])
        assert looked.partial_fit(paths[first : first + 70]).n_clusters_
        pickled = pickle.dumps(looked)
        looked = pickle.loads(pickled)
    assert same(looked, unseen)
    assert b"hippoviz.learn.paths" not in pickled


def test_the_piece_can_be_switched_off_and_on_between_calls():
    model = learned(journeys(500))
    assert ami(model.set_params(without=["paths"]).partial_fit(journeys(1500, seed=1))) < 0.5
    assert ami(model.set_params(without=[]).partial_fit(journeys(2000, seed=2))) > 0.9


def test_a_generator_gives_what_a_list_does(monkeypatch):
    monkeypatch.setattr(observed_graph, "_CHUNK", 500)
    paths = journeys(300)
    assert same(learned(iter(path) for path in paths), learned(paths))


def test_a_bad_walk_late_in_a_list_changes_nothing(monkeypatch):
    monkeypatch.setattr(observed_graph, "_CHUNK", 500)
    model = learned(journeys(50))
    before = pickle.dumps(model)
    with pytest.raises(InputError, match="Walk 300 holds None"):
        model.partial_fit([*journeys(300, groups=9), [None]])
    assert pickle.dumps(model) == before


@pytest.mark.parametrize("error", [InputError, OSError])
def test_the_walks_of_a_generator_are_learned_up_to_an_error(error):
    def stream():
        yield from journeys(200)
        if error is OSError:
            raise OSError
        yield ["new", None]

    model = Hippocluster(random_state=0)
    with pytest.raises(error):
        model.partial_fit(stream())
    assert same(model, learned(journeys(200)))


@pytest.mark.parametrize("options", [{"without": ["paths"]}, {"mode": "paper", "n_clusters": 2}])
def test_without_the_piece_a_generator_with_a_bad_walk_changes_nothing(options):
    model = learned([[1, 2]], **options)
    with pytest.raises(InputError, match="Walk 1"):
        model.partial_fit(iter([[3, 4], [None]]))
    assert model.nodes_ == [1, 2]


def test_memory_does_not_grow_with_the_paths_or_their_distinct_pairs(monkeypatch):
    monkeypatch.setattr(observed_graph, "_CHUNK", 1000)
    for name in ("_MOST_STEPS", "_MOST_PAIRS"):
        monkeypatch.setattr(observed_paths, name, 8)

    def peak(count):
        rng = np.random.default_rng(0)
        tracemalloc.start()
        model = learned((rng.integers(300, size=4) for _ in range(count)), without=["faint"])
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert model._observed.graph().n_edges < 12 * 300
        return most

    learned(journeys(200))  # loading the compiled code must not count
    assert peak(8000) < 1.3 * peak(2000)


@pytest.mark.parametrize("paths", [[[1]], [[1, 1, 1]] * 30, [[1], [2]] * 30, [[1, 2]] * 30])
def test_paths_with_next_to_nothing_in_them_are_taken(paths):
    linked = len(set(paths[0])) > 1
    assert set(learned(paths).labels_) == {0 if linked else -1}


def test_segments_are_short_and_join_up_into_the_paths_again():
    paths = [list(range(size)) for size in (1, 2, 12, 13, 23, 24, 500)]
    segments = Segments.of(paths)
    visits = Visits.of(segments)
    assert segments.lengths[:5].tolist() == [1, 2, 12, 7, 7]
    assert segments.lengths.max() == 12
    assert [visits.nodes[visits.paths == n].tolist() for n in np.unique(visits.paths)] == paths


def test_pairs_stay_within_a_path_and_within_reach():
    firsts, seconds = Visits.of(Segments.of([[7, 7, 7, 7], [7, 7]])).pairs(2)
    pairs = sorted(zip(firsts.tolist(), seconds.tolist(), strict=True))
    assert pairs == [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (4, 5)]


def test_thinning_keeps_the_large_counts_and_about_the_same_total():
    sources, targets = np.triu_indices(200, 1)
    counts = build_graph(range(200), sources, targets, np.where(targets == sources + 1, 100, 1))
    kept = thinned(counts, 20, np.random.default_rng(0))
    assert kept.n_edges < 20 * 200
    assert np.all(kept.adjacency().diagonal(1) == 100)
    assert kept.weights.sum() == pytest.approx(counts.weights.sum(), rel=0.05)


def test_a_hub_is_discounted_although_its_counts_are_the_largest():
    counts = build_graph(range(5), [0, 2, 0, 1, 2, 3], [1, 3, 4, 4, 4, 4], [2, 2, 3, 3, 3, 3])
    weights = with_hubs_discounted(counts).adjacency()
    assert 0 < weights[0, 4] < weights[0, 1]
