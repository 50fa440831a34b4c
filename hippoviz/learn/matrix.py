"""How W is stored, so that a batch costs its walks, not N or k; and the kernels that change it.

- Weights are kept by node, so a walk's response reads only the nodes that it visited.
- `W[c, j] = scale[c] * raw`, so shrinking or normalising a row changes one number. `squares[c]`
  is the running sum of the row's raw squares.
- Each neuron has a min-heap of its nodes, keyed by a raw value that the weight once had. Raw
  values only grow, so pruning need look only at the top of the heap.
- Most new weights are pruned in the batch that made them, so they wait outside until then.
"""

from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import inlined, kernel
from hippoviz.learn.rows import Records, Rows, extend, find, look_ahead, sift_down, sift_up
from hippoviz.learn.vectors import Vectors

# Below this a scale is multiplied into its row, long before the raw squares could overflow.
_SMALLEST_SCALE = 1e-100

# Up to this many weights of a node are sorted by counting, and more by insertion.
_MOST_RANKED = 32


class Matrix(NamedTuple):
    by_node: Rows
    by_neuron: Rows
    scale: Floats
    squares: Floats


class NewWeights(NamedTuple):
    neurons: Ints
    nodes: Ints
    raw: Floats


@kernel
def tune(
    w: Matrix, x: Vectors, winners: Ints, order: Ints, rate: float, amounts: Floats, new: NewWeights
) -> int:
    """Take the walks in `order`, which keeps each neuron's together. Returns how many are `new`."""
    (heads, cells, _), _, scale, squares = w
    nodes, values, sizes = x
    new_neurons, new_nodes, new_raw = new
    first = stop = 0  # the nodes of this neuron's walks so far are `new_nodes[first:stop]`
    for turn in range(len(order)):
        walk = order[turn]
        neuron = winners[walk]
        scale[neuron] *= 1 - rate
        if scale[neuron] < _SMALLEST_SCALE:
            for at in range(first, stop):
                amounts[new_nodes[at]] = amounts[new_nodes[at]] * scale[neuron] + 1e-300
            _fold_scale(w, neuron)
        gain = rate / scale[neuron] if rate else 1.0
        for entry in range(sizes[walk]):
            new_nodes[stop] = node = nodes[walk, entry]
            stop += amounts[node] == 0
            amounts[node] += gain * values[walk, entry]
        if turn + 1 < len(order) and winners[order[turn + 1]] == neuron:
            continue
        for at in range(first, stop):
            node = new_nodes[at]
            amount, amounts[node] = amounts[node], 0.0
            cell = find(heads, cells, node, neuron)
            squares[neuron] += amount * amount
            if cell < 0:
                new_neurons[first], new_nodes[first], new_raw[first] = neuron, node, amount
                first += 1
            else:
                squares[neuron] += 2 * amount * cells[cell]["value"]
                cells[cell]["value"] += amount
        stop = first
    return first


@inlined
def _fold_scale(w: Matrix, neuron: int) -> None:
    (heads, cells, _), (heaps, keys, _), scale, squares = w
    for key in range(heaps[neuron]["start"], heaps[neuron]["start"] + heaps[neuron]["count"]):
        cells[find(heads, cells, keys[key]["other"], neuron)]["value"] *= scale[neuron]
        keys[key]["value"] *= scale[neuron]
    squares[neuron] *= scale[neuron] ** 2
    scale[neuron] = 1.0


@kernel
def store(w: Matrix, new: NewWeights, threshold: float, first: int) -> tuple[int, int, int]:
    (heads, cells, usage), (heaps, keys, heap_usage), scale, squares = w
    neurons, nodes, raw = new
    for at in range(first, len(raw)):
        neuron = neurons[at]
        if raw[at] * scale[neuron] < threshold:
            squares[neuron] -= raw[at] * raw[at]
            continue
        if usage[0] + 2 * usage[1] > len(cells) or heap_usage[0] + 2 * heap_usage[1] > len(keys):
            return at, 2 * usage[1], 2 * heap_usage[1]
        cell = extend(heads, cells, usage, nodes[at])
        cells[cell]["other"], cells[cell]["value"] = neuron, raw[at]
        key = extend(heaps, keys, heap_usage, neuron)
        sift_up(keys, heaps[neuron]["start"], key, nodes[at], raw[at])
    return len(raw), 0, 0


@kernel
def count(w: Matrix, x: Vectors, winners: Ints, first: int) -> tuple[int, int, int]:
    """Add each walk to its winner's raw row, in a matrix that has no heaps."""
    (heads, cells, usage), _, _, squares = w
    nodes, values, sizes = x
    for walk in range(first, len(winners)):
        look_ahead(heads, cells, nodes, sizes, walk)
        neuron, needed = winners[walk], 2 * sizes[walk] * usage[1]
        if usage[0] + needed > len(cells):
            return walk, needed, 0
        for entry in range(sizes[walk] * (neuron >= 0)):
            cell = find(heads, cells, nodes[walk, entry], neuron)
            if cell < 0:
                cell = extend(heads, cells, usage, nodes[walk, entry])
                cells[cell]["other"], cells[cell]["value"] = neuron, 0.0
            squares[neuron] += values[walk, entry] * (
                2 * cells[cell]["value"] + values[walk, entry]
            )
            cells[cell]["value"] += values[walk, entry]
    return len(winners), 0, 0


@kernel
def normalise(scale: Floats, squares: Floats, neurons: Ints) -> None:
    for neuron in neurons:
        scale[neuron] = 1 / np.sqrt(squares[neuron]) if squares[neuron] > 0 else 1.0


@kernel
def prune(w: Matrix, neurons: Ints, threshold: float) -> None:
    (heads, cells, _), (heaps, keys, _), scale, squares = w
    for neuron in neurons:
        start, count = heaps[neuron]["start"], heaps[neuron]["count"]
        while count > 0 and keys[start]["value"] * scale[neuron] < threshold:
            node = keys[start]["other"]
            cell = find(heads, cells, node, neuron)
            raw = cells[cell]["value"]
            # A stale key is always renewed first, so weights leave smallest first and `squares`
            # rounds the same way in a restored learner as in the original.
            if raw == keys[start]["value"]:
                squares[neuron] -= raw * raw
                heads[node]["count"] -= 1
                cells[cell] = cells[heads[node]["start"] + heads[node]["count"]]
                count -= 1
                node, raw = keys[start + count]["other"], keys[start + count]["value"]
            sift_down(keys, start, count, node, raw)
        heaps[neuron]["count"] = count
        if count == 0:
            squares[neuron] = 0.0


@kernel
def copy_sorted(
    heads: Records, cells: Records, scale: Floats, indptr: Ints, neurons: Ints, values: Floats
) -> None:
    """Copy each node's weights out, in order of neuron."""
    for node in range(len(indptr) - 1):
        start, count = heads[node]["start"], heads[node]["count"]
        for offset in range(count):
            cell = cells[start + offset]
            at = indptr[node]
            if count <= _MOST_RANKED:  # counting the smaller ones has no branch to mispredict
                for other in range(start, start + count):
                    at += cells[other]["other"] < cell["other"]
            else:
                at += offset
                while at > indptr[node] and neurons[at - 1] > cell["other"]:
                    neurons[at], values[at] = neurons[at - 1], values[at - 1]
                    at -= 1
            neurons[at], values[at] = cell["other"], cell["value"] * scale[cell["other"]]
