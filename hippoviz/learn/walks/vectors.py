"""Step 3: a walk as a sparse unit vector."""

from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import allocating_kernel, in_parallel
from hippoviz.learn.walks.sampling import Walks


class Vectors(NamedTuple):
    """Vector `i` has `values[i, :sizes[i]]` at `nodes[i, :sizes[i]]`, and zero elsewhere."""

    nodes: Ints
    values: Floats
    sizes: Ints


def unit_vectors(walks: Walks, emphasis: Floats | None = None) -> Vectors:
    """The paper's x for each walk: 1/√n at each of its n distinct nodes, and zero elsewhere.

    With `emphasis`, of shape (nodes,), the entries are in proportion to it, and still of length 1.
    """
    x = Vectors(np.empty_like(walks.nodes), np.empty(walks.nodes.shape), walks.lengths.copy())
    known = np.empty(0) if emphasis is None else emphasis

    def fill(_: int, first: int, stop: int) -> None:
        _fill(walks.nodes, known, x, first, stop)

    in_parallel(fill, len(walks), walks.nodes.size // 2)
    return x


@allocating_kernel
def _fill(paths: Ints, emphasis: Floats, x: Vectors, first: int, stop: int) -> None:
    nodes, values, sizes = x
    # Repeats are found with a small hash set, in which `holder` says which walk filled a slot. A
    # mark for every node of the graph would make a batch cost as much as the graph is large.
    mask = 63
    while mask < 16 * paths.shape[1]:
        mask = 2 * mask + 1
    held = np.empty(mask + 1, dtype=np.int32)
    holder = np.empty(mask + 1, dtype=np.int32)
    holder[:] = -1
    for walk in range(first, stop):
        size = 0
        for step in range(sizes[walk]):
            node = paths[walk, step]
            slot = (node * 2654435761 >> 12) & mask
            while (holder[slot] == walk) & (held[slot] != node):
                slot = (slot + 1) & mask
            nodes[walk, size] = node
            size += holder[slot] != walk
            holder[slot], held[slot] = walk, node
        sizes[walk] = size
        if len(emphasis) == 0:
            unit = 1 / np.sqrt(size)
            for entry in range(size):
                values[walk, entry] = unit
            continue
        squares = 0.0
        for entry in range(size):
            node = nodes[walk, entry]
            values[walk, entry] = emphasis[node] if node < len(emphasis) else 1.0
            squares += values[walk, entry] ** 2
        unit = 1 / np.sqrt(squares)
        for entry in range(size):
            values[walk, entry] *= unit
