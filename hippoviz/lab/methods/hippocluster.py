"""Hippocluster as a contestant: the usual fit, with its weights counted off the clock."""

import math
from time import perf_counter

from hippoviz.graph.graph import Graph
from hippoviz.lab.methods.method import Found
from hippoviz.learn import fitting, parameters
from hippoviz.learn.algorithm import Learner
from hippoviz.learn.extended.learner import ExtendedLearner
from hippoviz.parameters import Value

PARAMETERS = tuple(
    parameter
    for parameter in parameters.PARAMETERS
    if parameter.name not in ("mode", "n_clusters", "random_state")
)

# A count reads every node, which would dwarf a run of very small batches.
_MOST_COUNTS = 2000


def hippocluster(mode: str, graph: Graph, seed: int, k: int | None, **settings: Value) -> Found:
    """The labels are those of `fitting.fit`. A sweep for k adds to the seconds alone."""
    options = {**settings, "mode": mode, "n_clusters": k or "auto", "random_state": seed}
    started = perf_counter()
    learner = fitting.start(graph, options)
    extended = learner if isinstance(learner, ExtendedLearner) else None
    budget = learner.settings.walks_per_node * graph.n_nodes
    batches = math.ceil(budget / learner.settings.batch_size)
    stored, counting, stride = 0, 0.0, math.ceil(batches / _MOST_COUNTS)
    for batch in range(batches):
        # Extended mode's own step would review at once, and W is fullest just before a review.
        Learner.step(learner)
        due = extended and extended.review_due(graph.n_nodes)
        if due or batch % stride == 0 or batch == batches - 1:
            paused = perf_counter()
            stored = max(stored, _stored(learner))
            counting += perf_counter() - paused
        if extended and due:
            extended.review()
        if extended and extended.converged:
            break
    fitting.check_weights_left(learner)
    labels = fitting.result(learner).read_out.labels
    return Found(labels, stored, perf_counter() - started - counting)


def _stored(learner: Learner) -> int:
    heads = learner.weights.stored.by_node[0]
    return int(heads["count"][: learner.weights.width].sum())
