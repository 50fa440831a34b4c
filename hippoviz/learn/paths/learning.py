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
    width, size = len(observed.index), learner.settings.batch_size
    if isinstance(observed, ObservedPaths) and paths:
        segments = Segments.of(paths)
        if _needs_seeding(learner, len(segments.lengths)):
            _seed(learner, segments.walks(width))
        for first in range(0, len(segments.lengths), size):
            observed.add(part := segments.between(first, first + size))
            learner.learn(part.walks(width))
            _review_if_due(learner, observed)
        return
    if _needs_seeding(learner, len(paths)):
        _seed(learner, Walks.of(paths, width))
    for first in range(0, len(paths), size):
        learner.learn(batch := Walks.of(paths[first : first + size], width))
        if isinstance(learner, ExtendedLearner):
            observed.count_steps(batch)
        _review_if_due(learner, observed)


def _needs_seeding(learner: Learner, n_walks: int) -> bool:
    return not learner.seeded and n_walks >= learner.settings.first_neurons


def _seed(learner: Learner, walks: Walks) -> None:
    """Choose the first rows from all of the walks, as one batch may cover only one corner."""
    learner.weights.add_nodes(walks.width)
    learner.seed_rows(learner.vectors(walks))


def _review_if_due(learner: Learner, observed: ObservedGraph) -> None:
    if isinstance(learner, ExtendedLearner) and learner.review_due(len(observed.index)):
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
