import networkx as nx
import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from hippoviz import Hippocluster, Run
from hippoviz.graph.convert import as_graph
from hippoviz.learn.extended.connect import connected
from hippoviz.learn.extended.evidence import edges_of
from hippoviz.learn.pieces import PIECES

OTHERS = [piece.name for piece in PIECES if piece.name != "connect"]


@st.composite
def graphs(draw):
    """From scattered pairs to dense, with weights and hubs."""
    size, seed = draw(st.integers(4, 70)), draw(st.integers(0, 999))
    graph = nx.gnm_random_graph(size, int(size * draw(st.floats(0.5, 4))), seed)
    graph.add_edges_from((0, node) for node in range(1, draw(st.integers(1, size)), 2))
    if draw(st.booleans()):
        weights = np.random.default_rng(seed).lognormal(size=graph.number_of_edges())
        nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


def assert_in_one_piece(graph, clusters):
    for cluster in set(clusters.values()) - {-1}:
        assert nx.is_connected(graph.subgraph(n for n in clusters if clusters[n] == cluster))


@settings(max_examples=120)
@given(graphs(), st.integers(0, 99), st.sets(st.sampled_from(OTHERS), max_size=2))
def test_every_cluster_is_in_one_piece(graph, seed, without):
    model = Hippocluster(random_state=seed, without=without).fit(graph)
    clusters = dict(zip(model.nodes_, model.labels_, strict=True))
    assert_in_one_piece(graph, clusters)
    if not without:
        assert all((clusters[node] >= 0) == (degree > 0) for node, degree in graph.degree)


@settings(max_examples=120)
@given(graphs(), st.integers(0, 99), st.integers(0, 5))
def test_k_clusters_are_in_one_piece_if_there_are_no_more_components(graph, seed, more):
    graph.remove_nodes_from(list(nx.isolates(graph)))
    sizes = [len(component) for component in nx.connected_components(graph)]
    k = min(len(sizes) + more, len(graph) // 2)
    model = Hippocluster(k, random_state=seed).fit(graph)
    assert sorted(set(model.labels_)) == list(range(k))
    if min(sizes) >= 0.05 * len(graph) / k:
        assert_in_one_piece(graph, dict(zip(model.nodes_, model.labels_, strict=True)))


@given(graphs(), st.integers(0, 99))
def test_a_run_shows_no_cluster_in_two_pieces_at_any_batch(graph, seed):
    run = Run(graph, Hippocluster(random_state=seed))
    for batch in range(24):
        run.step()
        if batch == 12 and graph.number_of_edges() > graph.degree[0]:
            run.remove_nodes([0])
        assert_in_one_piece(graph, run.assignments())


def test_a_stray_joins_its_neighbours_and_one_with_none_is_pointed_out():
    graph = nx.path_graph(8)
    graph.add_edge(8, 9)
    labels = np.array([0, 0, 0, 1, 1, 0, 0, -1, 1, 2], dtype=np.int32)
    graph.add_edge(10, 11)
    labels, cut_off = connected(edges_of(as_graph(graph)), np.append(labels, np.int32([0, 0])))
    assert labels.tolist() == [0, 0, 0, 1, 1, 1, 1, -1, 2, 2, 0, 0]
    assert np.flatnonzero(cut_off).tolist() == [10, 11]
