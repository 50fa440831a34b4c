"""Teaching a learner from recorded paths, and finishing it when its results are wanted."""

import numpy as np

from hippoviz.learn.algorithm import Learner
from hippoviz.learn.extended.learner import ExtendedLearner
from hippoviz.learn.observed_graph import ObservedGraph
from hippoviz.learn.paths.observed_paths import ObservedPaths
from hippoviz.learn.paths.segments import Segments
from hippoviz.learn.walks.sampling import Walks

_MOST_LAST_REVIEWS = 60


def learn(learner: Learner, observed: ObservedGraph, paths: list[list[int]]) -> None:
    """Take the paths in batches. In extended mode, count them and hold reviews as well."""
    if not paths:
        return
    width, size = len(observed.index), learner.settings.batch_size
    segments = Segments.of(paths) if isinstance(observed, ObservedPaths) else None
    count = len(segments.lengths) if segments else len(paths)
    if not learner.seeded and count >= learner.settings.first_neurons:
        # From all of the walks: the first batch alone may cover one corner of the graph.
        learner.weights.add_nodes(width)
        walks = segments.walks(width) if segments else Walks.of(paths, width)
        learner.seed_rows(learner.vectors(walks))
    for first in range(0, count, size):
        if segments and isinstance(observed, ObservedPaths):
            observed.add(batch := segments.between(first, first + size))
            learner.learn(batch.walks(width))
        else:
            learner.learn(walks := Walks.of(paths[first : first + size], width))
            if isinstance(learner, ExtendedLearner):
                observed.count_steps(walks)
        if isinstance(learner, ExtendedLearner) and learner.review_due(width):
            learner.use(observed.consolidate())
            learner.review()


def suited(observed: ObservedGraph, learner: Learner) -> ObservedGraph:
    """What has been observed, in the form that this learner goes on with."""
    if isinstance(observed, ObservedPaths):
        return observed if learner.settings.uses("paths") else observed.steps_alone()
    return ObservedPaths(observed, learner.seed) if learner.settings.uses("paths") else observed


def up_to_date(learner: Learner, observed: ObservedGraph) -> Learner:
    """A copy of the learner on all that has been observed.

    A few hundred paths bring only a review or two, so with `paths` it holds more, until they stop
    improving.
    """
    twin = learner.copy()
    twin.use(observed.graph())
    if isinstance(twin, ExtendedLearner) and twin.settings.uses("paths") and twin.graph.n_edges:
        twin.evidence, twin.fruitless_reviews = -np.inf, 0  # they were those of another graph
        for _ in range(_MOST_LAST_REVIEWS):
            twin.review()
            if twin.converged:
                break
    return twin
