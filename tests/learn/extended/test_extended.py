import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import normalized_mutual_info_score as nmi

from hippoviz import Hippocluster, InputError, compiled
from hippoviz.analysis.event_words import describe
from hippoviz.graph.convert import as_graph
from hippoviz.graph.edit import edits, regroup
from hippoviz.graph.generate.generators import generate
from hippoviz.learn import fitting
from hippoviz.learn.choose_k import best_k
from hippoviz.learn.extended.evidence import Scoring, edges_of, tally_of
from hippoviz.learn.extended.merge import merged
from hippoviz.learn.extended.split import best_cuts
from hippoviz.learn.neuron_events import NeuronEvents
from hippoviz.learn.pieces import PIECES

LFR = generate("lfr", n=600, mu=0.25, seed=5)
CAVES = generate("caves", caves=6, size=8)


def groups(graph, **options):
    labels = Hippocluster(random_state=0, **options).fit_predict(graph)
    return sorted(np.flatnonzero(labels == label).tolist() for label in set(labels) - {-1})


def run(learner, walks_per_node):
    batches = walks_per_node * learner.graph.n_nodes // learner.settings.batch_size
    return [learner.step().events for _ in range(batches)]


@pytest.mark.parametrize("seed", range(3))
def test_the_defaults_find_the_planted_communities_and_their_number(seed):
    model = Hippocluster(random_state=seed).fit(LFR)
    assert nmi(LFR.truth, model.labels_) > 0.98
    assert sorted(set(model.labels_)) == list(range(model.n_clusters_))
    assert model.n_clusters_ == len(LFR.truth_names)


@pytest.mark.parametrize("k", [1, 2, 7, 40, 150])
def test_a_given_k_is_met_exactly(k):
    assert sorted(set(Hippocluster(k, random_state=0).fit_predict(LFR))) == list(range(k))


def test_resolution_sets_the_scale():
    grid = generate("grid")
    coarse, usual, fine = (len(groups(grid, resolution=r)) for r in (0.3, 1, 4))
    assert coarse < usual < fine


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(2),
        nx.complete_graph(3),
        nx.complete_graph(40),
        nx.star_graph(5),
        nx.star_graph(400),
    ],
)
def test_a_clique_or_a_star_is_one_cluster(graph):
    assert groups(graph) == [list(graph)]


def test_each_small_component_is_a_cluster_and_isolated_nodes_have_none():
    parts = [nx.path_graph(2), nx.complete_graph(5), nx.star_graph(6), nx.path_graph(3)] * 25
    graph = nx.disjoint_union_all([*parts, nx.empty_graph(30)])
    assert groups(graph) == sorted(sorted(c) for c in nx.connected_components(graph) if len(c) > 1)


@pytest.mark.parametrize(("cliques", "size"), [(2, 3), (2, 4), (10, 4), (30, 5), (200, 6)])
def test_cliques_in_a_ring_stay_apart(cliques, size):
    graph = nx.barbell_graph(size, 0) if cliques == 2 else nx.ring_of_cliques(cliques, size)
    assert groups(graph) == np.arange(cliques * size).reshape(cliques, size).tolist()


def test_weights_count_whatever_their_scale_in_each_region():
    graph = nx.Graph()
    for first, scale in ((0, 1e-9), (12, 1.0), (24, 1e9)):
        for a, b in nx.complete_graph(range(first, first + 12)).edges:
            graph.add_edge(a, b, weight=scale * (1 if a // 6 == b // 6 else 0.02))
    assert groups(graph) == np.arange(36).reshape(6, 6).tolist()


@given(
    graph=st.builds(
        nx.gnm_random_graph, st.integers(2, 25), st.integers(1, 60), st.integers(0, 99)
    ),
    without=st.sets(st.sampled_from([piece.name for piece in PIECES])),
    k=st.sampled_from(["auto", 1, 2]),
    rate=st.sampled_from([None, 0.1]),
)
def test_any_pieces_on_any_small_graph_give_sound_results(graph, without, k, rate):
    model = Hippocluster(k, without=without, learning_rate=rate, random_state=0).fit(graph)
    assert np.isfinite(model.weights_.data).all()
    assert (model.weights_.data > 0).all()
    assert all(model.labels_[node] == -1 for node in nx.isolates(graph))
    assert 0 <= model.labels_.max() < model.n_clusters_


@pytest.mark.parametrize(
    ("piece", "field"),
    [("recruit", "recruited"), ("merge", "merged"), ("split", "split"), ("retire", "retired")],
)
def test_a_piece_that_is_off_does_nothing(piece, field):
    def happens(without):
        learner = fitting.start(LFR, {"without": without})
        news = run(learner, 3)
        learner.use(
            regroup.split_community(
                LFR, *regroup.halves(LFR, np.flatnonzero(LFR.truth == 0)), np.random.default_rng(0)
            )
        )
        return any(getattr(item, field) for item in news + run(learner, 3))

    assert happens(())
    assert not happens((piece,))


@pytest.mark.parametrize("piece", ["hubs", "vote", "rehearse", "stop"])
def test_each_quiet_piece_changes_the_weights(piece):
    on, off = (Hippocluster(without=w, random_state=0).fit(CAVES).weights_ for w in ([], [piece]))
    assert on.shape != off.shape or (on != off).nnz


def test_the_read_out_needs_the_neurons():
    learner = fitting.start(CAVES, {})
    assert (learner.read_out().labels == -1).all()
    learner.step()
    weighted = np.diff(learner.table().indptr) > 0
    assert np.array_equal(learner.read_out().labels >= 0, weighted)
    assert not weighted.all()


@pytest.mark.parametrize("attached", [True, False])
def test_a_new_community_gets_a_neuron_and_frees_it_when_deleted(attached):
    learner = fitting.fit(LFR, {})
    neurons, new = learner.alive.sum(), np.arange(600, 630)
    learner.use(regroup.add_community(LFR, 30, np.random.default_rng(0), attached=attached))
    run(learner, 3)
    labels = learner.read_out().labels
    assert np.flatnonzero(labels == labels[-1]).tolist() == new.tolist()
    assert learner.alive.sum() == neurons + 1
    learner.use(edits.remove_nodes(learner.graph, new))
    run(learner, 2)
    assert learner.alive.sum() == neurons


def test_settled_neurons_keep_their_numbers():
    learner = fitting.fit(LFR, {})
    before = learner.read_out().labels
    run(learner, 10)
    assert np.mean(learner.read_out().labels == before) > 0.98


def test_merging_joins_the_halves_of_a_cave_and_cutting_parts_two_caves():
    edges, halves, pairs = edges_of(CAVES), np.arange(48, dtype=np.int32) // 4, CAVES.truth // 2
    roots, _ = merged(
        edges, halves, tally_of(edges, halves, 12, Scoring(1.0)), 0, np.zeros(12, bool)
    )
    assert nmi(CAVES.truth, roots[halves]) == 1
    gains, leaving = best_cuts(
        edges, pairs, tally_of(edges, pairs, 3, Scoring(1.0)), np.arange(3), np.uint64(1)
    )
    assert (gains > 0).all()
    assert nmi(CAVES.truth, 2 * pairs + leaving) == 1


def test_the_thread_count_does_not_change_the_result(monkeypatch):
    results = []
    for threads in (1, 2):
        monkeypatch.setattr(compiled, "_SMALLEST_SHARE", 1 if threads > 1 else 10**12)
        results.append(Hippocluster(random_state=0).fit(LFR).weights_.toarray())
    assert np.array_equal(*results)


def test_walks_alone_find_k_even_one_region_after_another():
    graph, model = nx.connected_caveman_graph(5, 10), Hippocluster(random_state=0)
    rng = np.random.default_rng(0)
    for node in graph:
        walks = [[node] for _ in range(20)]
        for walk in walks:
            for _ in range(5):
                walk.append(int(rng.choice(list(graph[walk[-1]]))))
        model.partial_fit(walks)
    assert nmi([node // 10 for node in model.nodes_], model.labels_) == 1


def test_reading_a_result_does_not_change_what_partial_fit_learns():
    walks = list(nx.generate_random_paths(nx.karate_club_graph(), 400, 5, seed=0))
    looked, unseen = Hippocluster(random_state=0), Hippocluster(random_state=0)
    for first in range(0, 400, 50):
        assert looked.partial_fit(walks[first : first + 50]).n_clusters_
        unseen.partial_fit(walks[first : first + 50])
    assert not (looked.weights_ != unseen.weights_).nnz


def test_paper_mode_chooses_k_by_modularity():
    model = Hippocluster(mode="paper", random_state=0).fit(CAVES)
    assert nmi(CAVES.truth, model.labels_) == 1
    with pytest.raises(InputError, match="n_clusters"):
        Hippocluster(mode="paper").partial_fit([[1, 2]])


@pytest.mark.parametrize("peak", [1, 2, 9, 23, 500])
def test_the_search_for_k_ends_near_the_peak_in_few_trials(peak):
    scores = []

    def score(k):
        scores.append(-abs(np.log(k / peak)))
        return scores[-1]

    k = best_k(score, 500)
    assert k == pytest.approx(peak, rel=0.05)
    assert len(scores) < 22


def test_progress_rises_to_one():
    for mode in ("paper", "extended"):
        seen = []
        Hippocluster(mode=mode, random_state=0).fit(as_graph(CAVES), progress=seen.append)
        assert seen == sorted(seen)
        assert (seen[0], seen[-1]) == (0, 1)


def test_news_is_put_in_words():
    assert describe(NeuronEvents(merged=((9, 4),))) == "neurons 4 and 9 merged"
    assert describe(NeuronEvents(merged=((1, 2), (1, 3), (4, 5)), retired=(7,))) == (
        "5 neurons merged into 2; neuron 7 was retired, having no nodes"
    )
