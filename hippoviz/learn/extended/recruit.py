"""Recruiting: a walk through nodes that no neuron has claimed gets a neuron of its own."""

import numpy as np

from hippoviz.arrays import Bools, Ints
from hippoviz.compiled import kernel
from hippoviz.learn.walks.vectors import Vectors
from hippoviz.learn.weights.row_pool import Records
from hippoviz.learn.weights.updates import StoredWeights

_UNCLAIMED = 0.7


def novel_walks(w: StoredWeights, x: Vectors, marks: Bools) -> Ints:
    """The walks whose nodes mostly have no weight, and are in no earlier novel walk.

    `marks` is scratch with an entry a node, false before and after.
    """
    novel = np.zeros(len(x.sizes), dtype=np.bool_)
    _find(w.by_node.heads, x, marks, novel)
    return np.flatnonzero(novel)


@kernel
def _find(heads: Records, x: Vectors, marks: Bools, novel: Bools) -> None:
    nodes, _, sizes = x
    for walk in range(len(sizes)):
        unclaimed = 0
        for entry in range(sizes[walk]):
            node = nodes[walk, entry]
            unclaimed += (heads[node]["count"] == 0) & (not marks[node])
        novel[walk] = sizes[walk] > 1 and unclaimed >= _UNCLAIMED * sizes[walk]
        for entry in range(sizes[walk] * novel[walk]):
            marks[nodes[walk, entry]] = True
    for walk in range(len(sizes)):
        for entry in range(sizes[walk] * novel[walk]):
            marks[nodes[walk, entry]] = False
