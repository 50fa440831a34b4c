from collections import Counter
from itertools import pairwise

import networkx as nx
import pytest
from sklearn.metrics import normalized_mutual_info_score as nmi

from hippoviz import Hippocluster, InputError
from hippoviz.graph.convert import as_graph
from hippoviz.learn import fitting
from hippoviz.learn.parameters import BY_NAME
from hippoviz.learn.walks.kinds import KINDS


def sample(graph, kind, length, count=400):
    options = {"walk_kind": kind, "min_walk_length": length, "max_walk_length": length}
    learner = fitting.start(as_graph(graph), options)
    walks, _ = learner.walker.sample(learner.settings, count)
    return [walks[i].tolist() for i in range(count)]


def test_a_restrained_walk_is_the_plain_one_cut_where_it_stops_finding_nodes():
    graph = nx.connected_caveman_graph(4, 5)
    cut = 0
    for plain, walk in zip(
        sample(graph, "plain", 20), sample(graph, "restrained", 20), strict=True
    ):
        stale = [n for n in range(10, 21) if len(set(plain[:n])) - len(set(plain[: n - 10])) < 2]
        assert walk == plain[: min(stale, default=20)]
        cut += len(walk) < 20
    assert cut


def test_directed_walks_follow_the_arrows_and_every_sink_is_reached():
    graph = nx.DiGraph([(0, 1), (1, 2), (2, 0), (2, 3), (4, 5), (4, 6)])
    walks = sample(graph, "directed", 8, count=7)
    assert all(graph.has_edge(*step) for walk in walks for step in pairwise(walk))
    assert all(len(walk) == 8 or graph.out_degree(walk[-1]) == 0 for walk in walks)
    assert {node for walk in walks if len(walk) > 1 for node in walk} == set(graph)


def test_directed_walks_need_a_directed_graph():
    with pytest.raises(InputError, match="direction"):
        sample(nx.path_graph(3), "directed", 3)


@pytest.mark.parametrize("inner", [1.0, 1e9])
def test_diffusion_draws_a_node_by_its_edge_weight_to_the_whole_set(inner):
    graph = nx.empty_graph(4)
    graph.add_weighted_edges_from([(0, 1, inner), (0, 2, 1), (1, 2, 2), (1, 3, 1)])
    thirds = Counter(w[2] for w in sample(graph, "diffusion", 3, 20_000) if set(w[:2]) == {0, 1})
    assert thirds[2] / thirds.total() == pytest.approx(0.75, abs=0.03)


def test_diffusion_ends_when_it_has_filled_its_component():
    assert {tuple(sorted(walk)) for walk in sample(nx.caveman_graph(2, 3), "diffusion", 9)} == {
        (0, 1, 2),
        (3, 4, 5),
    }


@pytest.mark.parametrize("kind", ["restrained", "directed", "diffusion"])
def test_every_kind_finds_plain_communities(kind):
    graph = nx.planted_partition_graph(4, 20, 0.4, 0.01, seed=1, directed=True)
    labels = Hippocluster(walk_kind=kind, random_state=0).fit_predict(graph)
    assert nmi([node // 20 for node in graph], labels) > 0.95


def test_every_kind_that_can_be_asked_for_exists():
    assert tuple(KINDS) == BY_NAME["walk_kind"].words
