import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hippoviz import generate
from hippoviz.lab.methods.leiden import _refined, leiden_communities


def weighted(network, weights):
    nx.set_edge_attributes(network, dict(zip(network.edges, weights, strict=True)), "weight")
    return network


@settings(max_examples=100)
@given(st.integers(2, 80), st.integers(1, 200), st.integers(0, 10**6), st.booleans())
def test_clusters_are_connected_and_no_two_would_gain_by_merging(nodes, edges, seed, even):
    network = nx.gnm_random_graph(nodes, edges, seed)
    count = network.number_of_edges()
    weighted(network, [1.0] * count if even else np.random.default_rng(seed).lognormal(size=count))
    clusters = leiden_communities(network, seed=seed)
    assert nx.community.is_partition(network, clusters)
    assert all(nx.is_connected(network.subgraph(cluster)) for cluster in clusters)
    volumes = [nx.volume(network, cluster, "weight") for cluster in clusters]
    for a, b in combinations(range(len(clusters)), 2):
        between = nx.cut_size(network, clusters[a], clusters[b], "weight")
        assert between <= volumes[a] * volumes[b] / sum(volumes) + 1e-9


@pytest.mark.parametrize("seed", range(5))
def test_the_refinement_splits_a_cluster_that_is_held_together_only_from_outside(seed):
    # Two triangles are one cluster, but the node between them has left for another.
    network = nx.barbell_graph(3, 1)
    nx.add_path(network, [3, *range(7, 60)])
    weighted(network, [1.0] * network.number_of_edges())
    clusters = {node: int(node == 3 or node > 6) for node in network}
    parts = _refined(network, dict(network.degree), clusters, random.Random(seed))
    left, right = ({parts[node] for node in side} for side in ((0, 1, 2), (4, 5, 6)))
    assert not left & right
    assert parts[3] not in left | right


@pytest.mark.parametrize("mu", [0.2, 0.5])
def test_the_modularity_is_as_high_as_louvains(mu):
    gaps = []
    for seed in range(5):
        network = nx.from_scipy_sparse_array(generate("lfr", n=500, mu=mu, seed=seed).adjacency())
        ours = nx.community.modularity(network, leiden_communities(network, seed=seed))
        theirs = nx.community.louvain_communities(network, seed=seed)
        gaps.append(ours - nx.community.modularity(network, theirs))
    assert np.mean(gaps) > -0.01
