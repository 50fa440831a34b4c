import numpy as np
import pytest
from scipy import sparse

from hippoviz.graph.louvain_level import louvain_level


def groups_of(matrix):
    links = sparse.coo_array(matrix)
    return louvain_level(links.row, links.col, links.data, len(matrix))


def modularity(matrix, groups):
    chance = np.outer(matrix.sum(axis=0), matrix.sum(axis=0)) / matrix.sum()
    return (matrix - chance)[groups == groups[:, None]].sum() / matrix.sum()


@pytest.mark.parametrize("seed", range(10))
def test_no_node_would_gain_by_joining_the_group_of_a_neighbour(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.uniform(1, 5, (40, 40)) * (rng.random((40, 40)) < 0.06)
    matrix += matrix.T
    groups = groups_of(matrix)
    for node, neighbour in np.argwhere(matrix):
        moved = np.where(np.arange(40) == node, groups[neighbour], groups)
        assert modularity(matrix, moved) <= modularity(matrix, groups) + 1e-9


@pytest.mark.parametrize(("loop", "expected"), [(0.9, [0, 0, 1]), (1.1, [0, 1, 2])])
def test_two_nodes_stay_apart_once_their_loops_outweigh_their_link(loop, expected):
    matrix = np.array([[loop, 1, 0], [1, loop, 0], [0, 0, 0]])
    assert groups_of(matrix).tolist() == expected
