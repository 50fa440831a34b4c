"""Steps 6 to 8 on a W that is stored so that a batch costs its walks, and not N or k.

- Weights are kept by node, so the response to a walk reads only the nodes that it visited.
- A weight is `W[c, j] = scale[c] * raw`, so shrinking or normalising a row changes one number.
- `squares[c]` is the running sum of the squares of row c's raw values.
- Each neuron has a min-heap of its nodes, keyed by a raw value that the weight once had. Raw
  values only grow, so pruning has to look only at the top of the heap.
- Most new weights are pruned in the batch that made them, so they are not stored until then.
"""

from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import inlined, kernel
from hippoviz.learn.walks.vectors import Vectors
from hippoviz.learn.weights.row_pool import (
    Records,
    RowPool,
    extend,
    find,
    look_ahead,
    sift_down,
    sift_up,
)

# Below this a scale is multiplied into its row, long before the raw squares could overflow.
_SMALLEST_SCALE = 1e-100

# Up to this many weights of a node are sorted by counting, and more by insertion.
_MOST_RANKED = 32


class StoredWeights(NamedTuple):
    by_node: RowPool  # for each node, its neurons and raw values
    by_neuron: RowPool  # for each neuron, the heap of its nodes
    scale: Floats  # shape (neurons,)
    squares: Floats  # shape (neurons,)


class NewWeights(NamedTuple):
    """Weights that a batch has made, and that are not yet stored."""

    neurons: Ints
    nodes: Ints
    raw: Floats


@kernel
def tune(
    w: StoredWeights,
    x: Vectors,
    winners: Ints,
    order: Ints,
    rate: float,
    amounts: Floats,
    new: NewWeights,
) -> int:
    """Equation 3, W[c] ← (1 − η)·W[c] + η·x, for each walk and its winner c.

    The whole row shrinks when its scale is multiplied by 1 − η. Adding η·x / scale to the raw
    values then adds η·x to the weights. `order` keeps each neuron's walks together, so that their
    `amounts` are summed by node and stored once. Returns how many weights were put in `new`.
    """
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
def _fold_scale(w: StoredWeights, neuron: int) -> None:
    """Multiply a row's raw values by its scale, and make the scale 1. No weight changes."""
    (heads, cells, _), (heaps, keys, _), scale, squares = w
    for key in range(heaps[neuron]["start"], heaps[neuron]["start"] + heaps[neuron]["count"]):
        cells[find(heads, cells, keys[key]["other"], neuron)]["value"] *= scale[neuron]
        keys[key]["value"] *= scale[neuron]
    squares[neuron] *= scale[neuron] ** 2
    scale[neuron] = 1.0


@kernel
def store(w: StoredWeights, new: NewWeights, threshold: float, first: int) -> tuple[int, int, int]:
    """Store the new weights from `first` on, unless they are below the threshold.

    Returns how far it got, and how many more cells each of the two pools needs to go on.
    """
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
def add_walks(w: StoredWeights, x: Vectors, winners: Ints, first: int) -> tuple[int, int, int]:
    """Step 6 with no rate and no heaps: add each x to its winner's raw row. Returns as `store`."""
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
    """Step 7. A row has length scale·√squares, so a scale of 1/√squares gives it length 1."""
    for neuron in neurons:
        scale[neuron] = 1 / np.sqrt(squares[neuron]) if squares[neuron] > 0 else 1.0


@kernel
def prune(w: StoredWeights, neurons: Ints, threshold: float) -> None:
    """Step 8: remove each row's smallest weight for as long as that is below the threshold."""
    (heads, cells, _), (heaps, keys, _), scale, squares = w
    for neuron in neurons:
        start, count = heaps[neuron]["start"], heaps[neuron]["count"]
        while count > 0 and keys[start]["value"] * scale[neuron] < threshold:
            node = keys[start]["other"]
            cell = find(heads, cells, node, neuron)
            raw = cells[cell]["value"]
            # A weight that has grown since it entered the heap goes back in with its new value. So
            # weights leave smallest first, and `squares` rounds the same way in a restored learner.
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
