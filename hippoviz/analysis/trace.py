"""One batch of a learner, with the weights as they stand between its steps."""

from dataclasses import dataclass

import numpy as np

from hippoviz.arrays import Floats
from hippoviz.learn.algorithm import Batch, Learner
from hippoviz.learn.walks.sampling import Walks
from hippoviz.learn.walks.vectors import Vectors
from hippoviz.learn.weights.table import ReadOut, WeightTable


@dataclass(frozen=True, eq=False)
class Trace:
    x: Vectors
    batch: Batch
    before: WeightTable  # with any first rows or recruits of this batch
    tuned: WeightTable
    normalised: WeightTable
    pruned: WeightTable
    read_out: ReadOut


def trace_next_batch(learner: Learner, walks: Walks | None = None) -> Trace:
    """Go through the next batch, or these walks, step by step on a copy of the learner."""
    twin = learner.copy()
    weights_of, settings = twin.table, twin.settings
    x, batch = twin.compete(walks or twin.walker.sample(settings, settings.batch_size)[0])
    before = weights_of()
    twin.weights.tune(x, batch.winners, settings.learning_rate)
    twin.weights.store_new()
    tuned = weights_of()
    twin.weights.normalise()
    normalised = weights_of()
    twin.weights.prune(settings.threshold)
    return Trace(x, batch, before, tuned, normalised, weights_of(), twin.read_out())


def vector_of(learner: Learner, walk: list[int]) -> Vectors:
    return learner.vectors(Walks.of([walk], len(learner.graph.ids)))


def responses(table: WeightTable, x: Vectors, walk: int) -> Floats:
    """Equation 1: y = W·x."""
    nodes, values = x.nodes[walk, : x.sizes[walk]], x.values[walk, : x.sizes[walk]]
    return np.asarray(table.by_node()[nodes].T @ values, dtype=np.float64)
