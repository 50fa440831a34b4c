"""Taking steps along edges, each with a chance in proportion to the edge's weight."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import allocating_kernel, inlined, kernel, prefetch
from hippoviz.graph.graph import Graph
from hippoviz.learn.draws import branch, uniform

# This many walks take their steps in turn, so that their waits for memory overlap.
_GROUP = 32


class Choices(NamedTuple):
    """From node `i` a walk can step to `indices[indptr[i]:indptr[i + 1]]`."""

    indptr: Ints
    indices: Ints
    running_sums: Floats  # of each node's weights; empty where all edges weigh the same


class Transitions:
    """The steps that a graph allows. Each table is made when a kind of walk first asks for it."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph

    @cached_property
    def either_way(self) -> Choices:
        return choices_of(self.graph.indptr, self.graph.indices, self.graph.weights)

    @cached_property
    def along_arrows(self) -> Choices:
        sources, targets, weights = self.graph.edges()
        indptr = np.searchsorted(sources, np.arange(len(self.graph.ids) + 1))
        return choices_of(indptr, targets, weights)


def choices_of(indptr: Ints, indices: Ints, weights: Floats) -> Choices:
    if not len(weights) or weights.min() == weights.max() > 0:
        return Choices(indptr, indices, np.empty(0))
    running_sums = weights.copy()
    _accumulate(indptr, running_sums)
    return Choices(indptr, indices, running_sums)


@kernel
def _accumulate(indptr: Ints, running_sums: Floats) -> None:
    # Node by node: one running sum over the graph would lose the light edges to rounding.
    for node in range(len(indptr) - 1):
        for edge in range(indptr[node] + 1, indptr[node + 1]):
            running_sums[edge] += running_sums[edge - 1]


@inlined
def choose_edge(running_sums: Floats, first: int, stop: int, chance: float) -> int:
    """The edge in `range(first, stop)` that a `chance` between 0 and 1 falls on."""
    low, high = first, stop - 1
    if len(running_sums) == 0:
        low += int(chance * (stop - first))
    else:
        mark = chance * running_sums[high]
        while low < high:
            middle = (low + high) >> 1
            if running_sums[middle] > mark:
                high = middle
            else:
                low = middle + 1
    return low


@allocating_kernel
def take_steps(
    indptr: Ints,
    indices: Ints,
    running_sums: Floats,
    key: np.uint64,
    first_walk: int,
    shortest: int,
    nodes: Ints,
    lengths: Ints,
) -> None:
    """Walk on from `nodes[:, 0]` to a random length, or until there is no edge to take."""
    longest = nodes.shape[1]
    keys = np.empty(_GROUP, dtype=np.uint64)
    edges = np.empty(_GROUP, dtype=np.int64)
    for group in range(0, len(lengths), _GROUP):
        end = min(group + _GROUP, len(lengths))
        for walk in range(group, end):
            keys[walk - group] = branch(key, first_walk + walk)
            lengths[walk] = shortest + int(
                uniform(keys[walk - group], 0) * (longest - shortest + 1)
            )
            prefetch(indptr, nodes[walk, 0])
        for step in range(1, longest):
            for walk in range(group, end):
                if step < lengths[walk]:
                    here = nodes[walk, step - 1]
                    first, stop = indptr[here], indptr[here + 1]
                    if first == stop:
                        lengths[walk] = step
                    else:
                        chance = uniform(keys[walk - group], step)
                        edges[walk - group] = choose_edge(running_sums, first, stop, chance)
                        prefetch(indices, edges[walk - group])
            for walk in range(group, end):
                if step < lengths[walk]:
                    nodes[walk, step] = indices[edges[walk - group]]
                    prefetch(indptr, nodes[walk, step])
