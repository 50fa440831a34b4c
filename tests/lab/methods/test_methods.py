import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest

from hippoviz import InputError, generate
from hippoviz.analysis.metrics import Overlap
from hippoviz.graph.edit.edits import remove_nodes
from hippoviz.graph.graph import build_graph
from hippoviz.lab.methods import k_algorithm, k_starts, libraries, rrws
from hippoviz.lab.methods.catalogue import METHODS
from hippoviz.lab.trials import Trial, carry_out
from hippoviz.learn import fitting
from hippoviz.learn.draws import shuffle, stream

EITHER_LIBRARY = "louvain", "leiden", "label-propagation"
# A method's name, its settings, and whether NetworKit is hidden from it.
VARIANTS = {
    **{name: (name, {}, False) for name in METHODS},
    "k-algorithm-density": ("k-algorithm", {"start": "density"}, False),
    **{f"{name}-networkx": (name, {}, True) for name in EITHER_LIBRARY},
}
CAVES = generate("caves", caves=5, size=10)
LFR = generate("lfr", n=150, mu=0.3)
KEY = stream(3, 0)


@pytest.fixture(params=VARIANTS)
def run(request, monkeypatch):
    name, settings, hidden = VARIANTS[request.param]
    if hidden:
        monkeypatch.setitem(sys.modules, "networkit", None)
    if not METHODS[name].available():
        pytest.skip("the peers extra is not installed")
    return lambda graph, seed, k: METHODS[name].run(graph, seed, k, **settings)


def graph_of(size, edges, weights=None):
    return build_graph(range(size), *zip(*edges, strict=True), weights)


def random_graph(seed, size=24, edges=50):
    rng = np.random.default_rng(seed)
    return build_graph(range(size), *rng.integers(size, size=(2, edges)), rng.uniform(1, 3, edges))


def nmi(truth, labels):
    return Overlap.of(np.asarray(truth), labels).nmi()


def test_every_method_labels_every_node_and_reports_its_costs(run):
    found = run(LFR, 1, 4)
    assert found.labels.shape == (150,) and found.labels.dtype == np.int32
    assert found.labels.min() >= -1
    assert found.stored > 0 and found.seconds > 0


def test_one_seed_gives_one_result_whatever_the_truth(run):
    first, second = run(LFR, 2**32 - 1, 4), run(replace(LFR, truth=object()), 2**32 - 1, 4)
    assert first.labels.tolist() == second.labels.tolist()
    assert first.stored == second.stored


def test_every_method_finds_plain_caves(run):
    assert np.median([nmi(CAVES.truth, run(CAVES, seed, 5).labels) for seed in range(5)]) > 0.9


def test_deleted_and_isolated_nodes_have_no_cluster(run):
    graph = remove_nodes(build_graph(range(52), *CAVES.edges()), [3, 51])
    assert np.flatnonzero(run(graph, 1, 5).labels < 0).tolist() == [3, 50, 51]


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_weights_alone_can_make_the_clusters(run, unit):
    pairs, truth = list(combinations(range(24), 2)), np.arange(24) % 3
    graph = graph_of(24, pairs, [unit * (500 if truth[a] == truth[b] else 1) for a, b in pairs])
    assert np.median([nmi(truth, run(graph, seed, 3).labels) for seed in range(3)]) > 0.9


def test_two_linked_nodes_are_both_labelled(run):
    assert run(graph_of(2, [(0, 1)]), 1, 1).labels.tolist() in ([0, 0], [0, 1], [1, 0])


def test_direction_is_ignored(run):
    directed = build_graph(range(150), *LFR.edges(), directed=True)
    assert run(directed, 1, 4).labels.tolist() == run(LFR, 1, 4).labels.tolist()


def test_a_graph_with_no_edges_is_refused(run):
    with pytest.raises(InputError, match="no edges"):
        run(build_graph(range(3), [], []), 1, 1)


@pytest.mark.parametrize(
    ("name", "seed", "k", "settings", "message"),
    [
        ("k-algorithm", 1, None, {}, "needs the number of clusters"),
        ("k-algorithm", 1, 51, {}, "more than the graph's 50 nodes"),
        ("k-algorithm", 1, 2, {"cost": "cut"}, "cost"),
        ("paper", 1, 0, {}, "at least 1"),
        ("paper", 1, 2, {"mode": "extended"}, "no setting called 'mode'"),
        ("rrws", 1, None, {"similarity": 0}, "similarity"),
        ("rrws", 1, None, {"window": 2, "least_new": 3}, "cannot add 3"),
        ("louvain", -1, None, {}, "seed"),
    ],
)
def test_bad_requests_are_refused_by_name(name, seed, k, settings, message):
    with pytest.raises(InputError, match=message):
        METHODS[name].run(CAVES, seed, k, **settings)


def test_a_missing_package_names_the_extra():
    method = replace(METHODS["infomap"], package="not_an_installed_package")
    assert not method.available()
    with pytest.raises(InputError, match=r"hippoviz\[peers\]"):
        method.run(CAVES, 1)


@pytest.mark.parametrize("name", EITHER_LIBRARY)
def test_networkit_runs_where_it_is_installed(name):
    pytest.importorskip("networkit")
    assert METHODS[name].run(CAVES, 1).library == "NetworKit"


@pytest.mark.parametrize("name", EITHER_LIBRARY)
def test_without_networkit_a_trial_says_that_it_ran_on_networkx(name, monkeypatch):
    monkeypatch.setitem(sys.modules, "networkit", None)
    result = carry_out(Trial("method", CAVES, {"method": name, "random_state": 1}))
    assert result["library"] == ("hippoviz on networkx" if name == "leiden" else "networkx")


def test_walktrap_refuses_a_large_graph():
    size = libraries.WALKTRAP_NODES + 1
    with pytest.raises(InputError, match="at most 10,000 nodes"):
        libraries.walktrap(graph_of(size, pairwise(range(size))), 1, None)


@pytest.mark.parametrize("name", ["paper", "rrws", "k-algorithm"])
def test_every_point_of_a_grid_runs(name):
    method = METHODS[name]
    assert 1 < len(method.grid) <= 12
    assert all(method.run(CAVES, 1, 5, **point).labels.max() >= 0 for point in method.grid)


def test_the_catalogue_imports_no_heavy_library():
    code = "import sys, hippoviz.lab.methods.catalogue; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    assert not {"networkit", "igraph", "infomap", "sklearn"} & set(loaded.decode().split())


@pytest.mark.parametrize("k", [None, 4])
@pytest.mark.parametrize("mode", ["paper", "extended"])
def test_hippocluster_gives_the_labels_of_an_ordinary_fit(mode, k):
    learner = fitting.fit(LFR, {"mode": mode, "n_clusters": k or "auto", "random_state": 5})
    found = METHODS[mode].run(LFR, 5, k)
    assert found.labels.tolist() == fitting.result(learner).read_out.labels.tolist()


def test_hippocluster_reports_the_most_weights_it_held():
    options = {"preset": "authors", "batch_size": 15, "walks_per_node": 5}
    learner = fitting.start(LFR, {**options, "mode": "paper", "n_clusters": 4, "random_state": 5})
    counts = []
    for _ in range(50):
        learner.step()
        counts.append(len(learner.table().values))
    assert METHODS["paper"].run(LFR, 5, 4, **options).stored == max(counts)


def splitmix(key, item):
    z = (key + 0x9E3779B97F4A7C15 * (item + 1)) % 2**64
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
    return z ^ z >> 31


def plain_set(graph, start, rule):
    weights, passes = graph.adjacency().toarray(), Counter()
    for number in range(rule.walks if graph.degrees[start] else 0):
        key, walk = splitmix(int(KEY), start * rule.walks + number), [start]
        while len(walk) < rule.length:
            added = set(walk) - set(walk[: -rule.window])
            if len(walk) >= rule.window and len(added) < rule.least_new:
                break
            odds, chance = np.cumsum(weights[walk[-1]]), (splitmix(key, len(walk)) >> 11) / 2**53
            walk.append(int(np.argmax(odds > chance * odds[-1])))
        passes.update(set(walk))
    return {node for node, count in passes.items() if count >= rule.least_walks}


def listed(sets):
    return [set(sets.members[first:stop].tolist()) for first, stop in pairwise(sets.starts)]


@pytest.mark.parametrize("rule", [(10, 12, 4, 2, 3), (6, 8, 3, 0, 1), (5, 9, 2, 2, 5)])
def test_rrws_sets_match_a_plain_transcription(rule, monkeypatch):
    monkeypatch.setattr(rrws, "_BLOCK", 100)
    graph, rule = random_graph(1, edges=30), rrws.SetRule(*rule)
    expected = [plain_set(graph, start, rule) for start in range(24)]
    assert listed(rrws.frequent_sets(graph, rule, KEY)) == expected


@pytest.mark.parametrize("similarity", [0.01, 0.2, 1 / 3, 0.5, 0.7, 1])
def test_rrws_links_the_pairs_that_comparing_all_would(similarity):
    found = rrws.frequent_sets(LFR, rrws.SetRule(20, 10, 5, 2, 4), KEY)
    sets, expected = listed(found), nx.empty_graph(150)
    for a, b in combinations(range(150), 2):
        if len(sets[a] & sets[b]) / len(sets[a] | sets[b]) >= similarity:
            expected.add_edge(a, b)
    roots, links = rrws.communities(found, similarity)
    assert links == expected.number_of_edges()
    assert roots.tolist() == [min(nx.node_connected_component(expected, n)) for n in range(150)]


def test_rrws_counts_both_entries_of_each_link_in_a_star():
    # With walks of two nodes a leaf's set is itself and the hub, so two leaves have 1/3.
    star = graph_of(301, [(0, leaf) for leaf in range(1, 301)])
    joined = METHODS["rrws"].run(star, 1, length=2, share=1, similarity=0.3)
    apart = METHODS["rrws"].run(star, 1, length=2, share=1, similarity=0.4)
    assert (joined.stored, apart.stored) == (301 * 300, 2 * 300)


def plain_cost(weights, labels, cost):
    members = labels == np.arange(labels.max() + 1)[:, None]
    inside, total = ((members @ weights) * members).sum(axis=1), (members @ weights).sum(axis=1)
    return {
        "inverse-internal-weight": 1 / np.maximum(inside, weights[weights > 0].min()),
        "mean-internal-weight": -inside / members.sum(axis=1),
        "conductance": (total - inside) / total,
    }[cost].sum()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("cost", k_algorithm.COSTS)
def test_the_k_algorithm_matches_a_plain_transcription(cost, seed):
    graph = random_graph(seed, edges=70)
    weights, order = graph.adjacency().toarray(), np.flatnonzero(graph.degrees).astype(np.int32)
    first = np.full(24, -1)
    first[order] = np.arange(len(order)) % 3
    labels, before, turn = first.copy(), None, 0
    while not np.array_equal(labels, before):
        before = labels.copy()
        shuffle(order, KEY, turn)
        turn += 1
        for node in order:
            if np.count_nonzero(labels == labels[node]) > 1:
                moved = [np.where(np.arange(24) == node, to, labels) for to in range(3)]
                labels = min([labels, *moved], key=lambda option: plain_cost(weights, option, cost))
    assert k_algorithm.improved(graph, first, cost, KEY).tolist() == labels.tolist()
    assert plain_cost(weights, labels, cost) < plain_cost(weights, first, cost)


def test_the_density_start_grows_from_the_densest_free_node_along_heavy_edges():
    # Nodes 4 and 5 are densest and take 3; then 1 takes 0 and 2. Nodes 6 and 7 are left over.
    path = graph_of(8, pairwise(range(8)), [3, 2, 1, 2, 9, 1, 1])
    assert k_starts.from_density(path, 2).tolist() == [1, 1, 1, 0, 0, 0, 0, 0]


@pytest.mark.parametrize("k", [1, 2, 7, 12])
@pytest.mark.parametrize("start", ["k-means++", "density"])
def test_the_k_algorithm_gives_k_clusters_on_a_graph_in_pieces(start, k):
    pieces = graph_of(12, [(node, node + 1) for node in range(0, 12, 2)])
    assert set(METHODS["k-algorithm"].run(pieces, 1, k, start=start).labels) == set(range(k))
