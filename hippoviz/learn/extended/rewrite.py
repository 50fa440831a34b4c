"""Making the weights follow a review. This is also when they fade, and faint ones are dropped."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.compiled import kernel
from hippoviz.learn.extended.plan import Plan, largest_overlaps
from hippoviz.learn.extended.review import ReviewOutcome
from hippoviz.learn.neuron_events import NeuronEvents
from hippoviz.learn.settings import Settings
from hippoviz.learn.weights.matrix import Weights
from hippoviz.learn.weights.table import WeightTable

# A walk adds about 0.45 to the count of each of its nodes, so a member's count is about 2.
TYPICAL_COUNT, _FAINTEST = 2.0, 0.06
_KEPT = 0.5  # of a neuron's counts, once it has won a walk for each of its nodes
_REHEARSED = 0.7  # the share of a node's counts that shifts to its own neuron


def retire(plan: Plan) -> None:
    plan.retiring = np.bincount(plan.before + 1, minlength=plan.n_neurons + 1)[1:] == 0


def rehearse(plan: Plan) -> None:
    plan.rehearsed = _REHEARSED


def counts_of(weights: Weights, settings: Settings) -> WeightTable:
    """How much each neuron has seen of each node.

    With no fixed rate, that is the raw rows. With one, rows are scaled as if they had been counted,
    so that a large field and a small one can be compared.
    """
    if settings.learning_rate is None:
        return weights.table(raw=True)
    table = weights.table()
    sums = np.bincount(table.neurons, table.values, table.n_neurons)
    counts = TYPICAL_COUNT * table.values * sums[table.neurons]
    return WeightTable(table.indptr, table.neurons, counts, table.n_neurons)


def weights_state(counts: WeightTable) -> dict[str, NDArray[Any]]:
    """The state of a W whose rows are these counts, normalised."""
    squares = np.bincount(counts.neurons, counts.values**2, counts.n_neurons).astype(np.float64)
    return {
        "counts": np.diff(counts.indptr),
        "neurons": counts.neurons,
        "raw": counts.values,
        "squares": squares,
        "scale": 1 / np.sqrt(np.where(squares > 0, squares, 1)),
    }


def rewrite(
    counts: WeightTable,
    outcome: ReviewOutcome,
    anchors: Ints,
    wins: Ints,
    new_wins: Ints,
    settings: Settings,
) -> tuple[dict[str, NDArray[Any]], NeuronEvents, Ints]:
    """The neurons' new state, what happened to them, and the number that each goes on under."""
    plan = outcome.plan
    kept = np.unique(
        np.concatenate(
            [
                outcome.successors,
                outcome.split_to,
                np.flatnonzero(np.bincount(outcome.labels + 1)[1:]),
            ]
        )
    )
    kept = kept[kept >= 0]
    numbers, renumbered = _numbers(kept, len(anchors), settings.n_clusters)
    successors, split_to, labels = (
        numbers[outcome.successors],
        numbers[outcome.split_to],
        numbers[outcome.labels],
    )
    size = int(numbers.max()) + 1 + max(8, len(kept) // 8)  # with free slots for recruits

    sizes = np.bincount(plan.before + 1, minlength=len(anchors) + 1)[1:]
    keep = _KEPT ** np.minimum(new_wins / np.maximum(sizes, 1), 1)
    room = len(counts.values) + counts.n_nodes
    new = np.zeros(counts.n_nodes + 1, np.int64), np.empty(room, np.int32), np.empty(room)
    # Where each node's weight to its old neuron goes, if that is not where the neuron goes.
    moves_to = np.where(plan.moved, labels, np.where(plan.leaving, split_to[plan.before], -1))
    old = counts.indptr, counts.neurons, counts.values
    _rewrite(old, keep, successors, plan.before, moves_to, labels, plan.rehearsed, new)
    table = WeightTable(new[0], new[1][: new[0][-1]], new[2][: new[0][-1]], size)

    stayed = np.flatnonzero(outcome.successors == np.arange(len(anchors)))
    origins = np.full(size, -1)
    origins[successors[stayed]] = stayed
    state = weights_state(table) | {
        "anchors": _anchors(np.append(anchors, -1)[origins], labels),
        "wins": np.bincount(successors + 1, wins, size + 1)[1:].astype(np.int64),
    }
    state["anchors"][split_to[split_to >= 0]] = np.maximum(
        state["anchors"][split_to[split_to >= 0]], 0
    )
    return state, _events(outcome, anchors >= 0, renumbered, origins), successors


def _numbers(kept: Ints, slots: int, k: int) -> tuple[Ints, bool]:
    """Each neuron's new number. The gaps are closed if there are many, or if numbers run past k."""
    top = int(kept.max(initial=-1)) + 1
    closing = top > len(kept) and (len(kept) <= k < top or len(kept) < 0.6 * top)
    numbers = np.full(max(top, slots) + 1, -1, dtype=np.int32)
    numbers[kept] = np.arange(len(kept)) if closing else kept
    return numbers, closing


def _anchors(anchors: Ints, labels: Ints) -> Ints:
    """A neuron whose anchor is not one of its nodes takes one that is."""
    member = np.full(len(anchors) + 1, -1)
    member[labels] = np.arange(len(labels))
    holds = (anchors >= 0) & (np.append(labels, -1)[anchors] == np.arange(len(anchors)))
    return np.where(holds | (member[:-1] < 0), anchors, member[:-1])


def _events(outcome: ReviewOutcome, alive: Bools, renumbered: bool, origins: Ints) -> NeuronEvents:
    successors, split_to = outcome.successors, outcome.split_to
    merged = np.flatnonzero((successors >= 0) & (successors != np.arange(len(successors))))
    cut = np.flatnonzero(split_to >= 0)
    splits = list(zip(cut.tolist(), split_to[cut].tolist(), strict=True))
    if outcome.plan.moved.any():
        new, old = largest_overlaps(outcome.labels, outcome.plan.before)
        born = ~np.isin(new, successors) & ~np.isin(new, split_to)
        splits += zip(old[born].tolist(), new[born].tolist(), strict=True)
    return NeuronEvents(
        merged=tuple(zip(successors[merged].tolist(), merged.tolist(), strict=True)),
        split=tuple(splits),
        retired=tuple(np.flatnonzero(alive & (successors < 0)).tolist()),
        renumbered=renumbered,
        origins=origins,
    )


@kernel
def _rewrite(
    old: tuple[Ints, Ints, Floats],
    keep: Floats,
    successors: Ints,
    before: Ints,
    moves_to: Ints,
    labels: Ints,
    shift: float,
    new: tuple[Ints, Ints, Floats],
) -> None:
    (starts, neurons, values), (ends, new_neurons, new_values) = old, new
    for node in range(len(labels)):
        first = stop = ends[node]
        moved = shift if labels[node] >= 0 else 0.0
        if labels[node] >= 0:
            new_neurons[first], new_values[first] = labels[node], 0.0
            stop += 1
        for entry in range(starts[node], starts[node + 1]):
            neuron = neurons[entry]
            moves = moves_to[node] >= 0 and neuron == before[node]
            successor = moves_to[node] if moves else successors[neuron]
            if successor >= 0:
                at = first
                while at < stop and new_neurons[at] != successor:
                    at += 1
                if at == stop:
                    new_neurons[at], new_values[at] = successor, 0.0
                    stop += 1
                new_values[at] += (1 - moved) * keep[neuron] * values[entry]
            if labels[node] >= 0:
                new_values[first] += moved * keep[neuron] * values[entry]
        if labels[node] >= 0:  # a node that still has edges is not forgotten
            new_values[first] = max(new_values[first], _FAINTEST)
        ends[node + 1] = first
        for at in range(first, stop):
            new_neurons[ends[node + 1]], new_values[ends[node + 1]] = (
                new_neurons[at],
                new_values[at],
            )
            ends[node + 1] += new_values[at] >= _FAINTEST
