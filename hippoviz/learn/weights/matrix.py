"""The weight matrix W, with steps 2 and 6 to 8. `updates` has their arithmetic."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hippoviz.arrays import Floats, Ints
from hippoviz.learn.walks.vectors import Vectors
from hippoviz.learn.weights import updates
from hippoviz.learn.weights.row_pool import rows_of, with_free_cells, with_rows
from hippoviz.learn.weights.table import WeightTable
from hippoviz.learn.weights.updates import NewWeights, StoredWeights

State = Mapping[str, NDArray[Any]]

# Weights below this are pruned even with a threshold of zero, before they underflow.
_SMALLEST_WEIGHT = 1e-200


class Weights:
    """W, with steps 2 and 6 to 8 of Algorithm 1."""

    def __init__(self, state: State, *, prunable: bool = True) -> None:
        """A W that is not `prunable` is quicker, but allows no threshold and no fixed rate."""
        counts, neurons, raw = state["counts"], state["neurons"], state["raw"]
        self.width, n_neurons = len(counts), len(state["scale"])
        by_neuron = rows_of(counts[:0], neurons[:0], raw[:0])
        if prunable:
            order = np.lexsort((raw, neurons))  # a sorted row is a heap
            nodes = np.repeat(np.arange(self.width), counts)[order]
            by_neuron = rows_of(np.bincount(neurons, minlength=n_neurons), nodes, raw[order])
        self.stored = StoredWeights(
            rows_of(counts, neurons, raw),
            by_neuron,
            state["scale"].copy(),
            state["squares"].copy(),
        )
        # Rows that nothing has touched are still normal and pruned, so steps 7 and 8 skip them.
        self._tuned: list[Ints] = []
        self._pruned: list[Ints] = [np.arange(n_neurons, dtype=np.int32)]
        self._threshold, self._prunable = -1.0, prunable
        self._new: list[NewWeights] = []
        self._amounts = np.zeros(0)  # scratch by node, zero between batches

    @classmethod
    def empty(cls, n_neurons: int) -> "Weights":
        none = np.empty(0, dtype=np.int32)
        rows = {"scale": np.ones(n_neurons), "squares": np.zeros(n_neurons)}
        return cls({"counts": none, "neurons": none, "raw": np.empty(0), **rows})

    def state(self) -> dict[str, NDArray[Any]]:
        """Arrays from which an equal W can be made. They do not depend on how it lies in memory."""
        raw = self.table(raw=True)
        return {
            "counts": np.diff(raw.indptr).astype(np.int32),
            "neurons": raw.neurons,
            "raw": raw.values,
            "scale": self.stored.scale.copy(),
            "squares": self.stored.squares.copy(),
        }

    def table(self, *, raw: bool = False) -> WeightTable:
        """A copy of W; or with `raw`, of its rows before they are scaled to length 1."""
        return self._copy(np.ones_like(self.stored.scale) if raw else self.stored.scale)

    def add_nodes(self, width: int) -> None:
        """Make room for nodes numbered below `width`."""
        if width > self.width:
            self.width = width
            self.stored = self.stored._replace(by_node=with_rows(self.stored.by_node, width))

    def tune(self, x: Vectors, winners: Ints, rate: float | None) -> None:
        """Equation 3, once a walk and in order. A walk whose winner is -1 is passed over.

        With no rate, each walk is simply added to the raw row. After step 7 that is the same as
        equation 3 with η = 1/(1 + ‖raw‖), so a neuron learns more slowly as it sees more.
        """
        self._tuned.append(winners[winners >= 0])
        if not self._prunable:
            self._with_room(updates.add_walks, len(winners), x, winners)
            return
        if len(self._amounts) < self.width:
            self._amounts = np.zeros(2 * self.width)
        order = np.argsort(winners, kind="stable")[len(winners) - len(self._tuned[-1]) :]
        room = x.nodes.size + 1
        new = NewWeights(np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room))
        count = updates.tune(self.stored, x, winners, order, rate or 0.0, self._amounts, new)
        self._new.append(NewWeights(new.neurons[:count], new.nodes[:count], new.raw[:count]))

    def normalise(self) -> None:
        """Give every row length 1."""
        for neurons in self._tuned + self._pruned:
            updates.normalise(self.stored.scale, self.stored.squares, neurons)

    def prune(self, threshold: float) -> None:
        """Drop every weight below `threshold`."""
        self.store_new(threshold)
        if threshold != self._threshold:
            self._tuned = [np.arange(len(self.stored.scale), dtype=np.int32)]
        for neurons in self._tuned if self._prunable else ():
            updates.prune(self.stored, neurons, max(threshold, _SMALLEST_WEIGHT))
        self._tuned, self._pruned, self._threshold = [], self._tuned, threshold

    def store_new(self, threshold: float = 0.0) -> None:
        """Store the weights that `tune` made, unless they are to be pruned at once."""
        for new in self._new:
            self._with_room(updates.store, len(new.raw), new, max(threshold, _SMALLEST_WEIGHT))
        self._new = []

    def _with_room(
        self, work: Callable[..., tuple[int, int, int]], items: int, *given: Any
    ) -> None:
        """Run a kernel that stores weights. Whenever it stops for lack of room, make more."""
        done = 0
        while True:
            done, node_cells, neuron_cells = work(self.stored, *given, done)
            if done == items:
                return
            self.stored = self.stored._replace(
                by_node=with_free_cells(self.stored.by_node, node_cells),
                by_neuron=with_free_cells(self.stored.by_neuron, neuron_cells),
            )

    def _copy(self, scale: Floats) -> WeightTable:
        heads, cells, _ = self.stored.by_node
        indptr = np.zeros(self.width + 1, dtype=np.int64)
        np.cumsum(heads["count"][: self.width], out=indptr[1:])
        neurons, values = np.empty(indptr[-1], dtype=np.int32), np.empty(indptr[-1])
        updates.copy_sorted(heads, cells, scale, indptr, neurons, values)
        return WeightTable(indptr, neurons, values, len(scale))
