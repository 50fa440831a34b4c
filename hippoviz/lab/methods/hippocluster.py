"""Hippocluster as one of the lab's methods.

This repeats the loop of `fitting.fit`, because the stored weights must be counted between a batch
and its review, when they are most. The time spent counting is not included in the seconds.
"""

import math
from time import perf_counter

from hippoviz.graph.graph import Graph
from hippoviz.lab.methods.method import Clustering
from hippoviz.learn import fitting, parameters
from hippoviz.learn.algorithm import Learner
from hippoviz.learn.extended.learner import ExtendedLearner
from hippoviz.parameters import Value

_SET_BY_THE_LAB = "mode", "n_clusters", "random_state"
PARAMETERS = tuple(p for p in parameters.PARAMETERS if p.name not in _SET_BY_THE_LAB)

# A count reads every node, so counting after each very small batch would take most of the time.
_MOST_COUNTS = 2000


def hippocluster(mode: str, graph: Graph, seed: int, k: int | None, **given: Value) -> Clustering:
    """The labels are those of `fitting.fit`. A search for k counts only in the seconds."""
    options = {**given, "mode": mode, "n_clusters": k or "auto", "random_state": seed}
    started = perf_counter()
    learner = fitting.start(graph, options)
    extended = learner if isinstance(learner, ExtendedLearner) else None
    budget = learner.settings.walks_per_node * graph.n_nodes
    batches = math.ceil(budget / learner.settings.batch_size)
    stored, counting, stride = 0, 0.0, math.ceil(batches / _MOST_COUNTS)
    for batch in range(batches):
        Learner.step(learner)  # without extended mode's review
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
    return Clustering(labels, stored, perf_counter() - started - counting)


def _stored(learner: Learner) -> int:
    heads = learner.weights.stored.by_node[0]
    return int(heads["count"][: learner.weights.width].sum())
