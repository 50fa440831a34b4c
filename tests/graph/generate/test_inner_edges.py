from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import chisquare

from hippoviz.graph.generate.inner_edges import inner_edges


def pairs(edges):
    return [tuple(sorted(edge)) for edge in edges.T.tolist()]


@settings(max_examples=100)
@given(st.lists(st.tuples(st.integers(1, 30), st.floats(0, 1)), min_size=1), st.integers(0, 99))
def test_degrees_that_some_graph_has_are_met_exactly(communities, seed):
    rng = np.random.default_rng(seed)
    model = nx.disjoint_union_all(nx.gnp_random_graph(n, p, seed) for n, p in communities)
    order = rng.permutation(len(model))
    degrees = np.array([degree for _, degree in model.degree])[order]
    truth = np.repeat(np.arange(len(communities)), [n for n, _ in communities])[order]
    edges = inner_edges(degrees, truth, rng)
    assert np.bincount(edges.ravel(), minlength=len(degrees)).tolist() == degrees.tolist()


@settings(max_examples=200)
@given(st.lists(st.tuples(st.integers(0, 12), st.integers(0, 3)), min_size=1, max_size=40))
def test_any_degrees_give_a_simple_graph_inside_the_communities_and_no_extra_edge(nodes):
    degrees, truth = np.array(nodes).T
    edges = inner_edges(degrees, truth, np.random.default_rng(0))
    assert len(set(pairs(edges))) == edges.shape[1]
    assert (edges[0] != edges[1]).all()
    assert (truth[edges[0]] == truth[edges[1]]).all()
    assert (np.bincount(edges.ravel(), minlength=len(degrees)) <= degrees).all()


def test_every_graph_with_the_degrees_is_equally_likely():
    degrees, copies = [3, 3, 2, 2, 1, 1], 5000
    possible = [
        graph
        for graph in combinations(combinations(range(6), 2), 6)
        if np.bincount(np.ravel(graph), minlength=6).tolist() == degrees
    ]
    truth = np.repeat(np.arange(copies), 6)
    edges = inner_edges(np.tile(degrees, copies), truth, np.random.default_rng(0))
    made = [[] for _ in range(copies)]
    for community, pair in zip(truth[edges[0]], pairs(edges % 6), strict=True):
        made[community].append(pair)
    counts = Counter(tuple(sorted(graph)) for graph in made)
    assert set(counts) == set(possible)
    assert chisquare(list(counts.values())).pvalue > 0.001


def test_hubs_do_not_prefer_each_other_in_a_large_community():
    rng = np.random.default_rng(0)
    degrees = rng.choice([2, 4, 12], 5000)
    edges = inner_edges(degrees, np.zeros(5000, dtype=np.int64), rng)
    assert abs(np.corrcoef(degrees[edges].ravel(), degrees[edges[::-1]].ravel())[0, 1]) < 0.03
