"""Testing whether paths say more than their steps do.

A random walk forgets where it came from, so its steps say all that there is to say, and pairs of
nodes that are farther apart only blur them. A journey keeps to its group of stops even across a
hub. To tell the two apart, some paths are held out. A pair of their nodes scores how often the
other paths had that pair, over how often chance would give it.
"""

import math
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.paths.pair_counts import volumes_of
from hippoviz.learn.paths.segments import Visits

_FARTHEST = 5  # the far pairs of the test are from 2 to this many steps apart
_HIGHEST_SCORE = 30.0  # or a few pairs of rare nodes would decide the test
_UNEXPLAINED = 0.1  # the share of the far pairs' score that a random walk must fall short by
_AS_STRONG = 0.5  # the share of the steps' score that the far pairs must reach
_CERTAIN = 3.0  # standard errors
_KEPT = 0.8  # of the earlier trials' weight, at each new trial


class MarkovTest(NamedTuple):
    """Two sums of differences in score, their variances, and what they have shown so far."""

    unexplained: float = 0.0  # above 0 if far pairs score more than those of a random walk
    unexplained_variance: float = 0.0
    strength: float = 0.0  # above 0 if far pairs score enough beside steps
    strength_variance: float = 0.0
    paths_say_more: bool = False

    @property
    def steps_suffice(self) -> bool:
        """Whether far pairs have proved to be weaker than steps."""
        return self.strength < -_CERTAIN * math.sqrt(self.strength_variance)

    def after(
        self, visits: Visits, starts: Ints, steps: Graph, pairs: Graph, rng: np.random.Generator
    ) -> "MarkovTest":
        """The test after a trial on the visits at `starts`, which the two graphs do not count."""
        if not len(starts) or not steps.n_edges or not pairs.n_edges:
            return self
        far, walked, step = _scores(visits, starts, steps, pairs, rng)
        first, second = (1 - _UNEXPLAINED) * far - walked, far - _AS_STRONG * step
        test = MarkovTest(
            _KEPT * self.unexplained + float(first.sum()),
            _KEPT**2 * self.unexplained_variance + float(np.sum(first**2)),
            _KEPT * self.strength + float(second.sum()),
            _KEPT**2 * self.strength_variance + float(np.sum(second**2)),
        )
        if self.paths_say_more:
            # While the journeys of only one group come in, they look like random walks. So the
            # answer stands until it is disproved.
            return test._replace(paths_say_more=not test.steps_suffice)
        proved = test.unexplained > _CERTAIN * math.sqrt(test.unexplained_variance)
        return test._replace(paths_say_more=proved and test.strength > 0)


def _scores(
    visits: Visits, starts: Ints, steps: Graph, pairs: Graph, rng: np.random.Generator
) -> tuple[Floats, Floats, Floats]:
    """For each start, the scores of its far pairs, of a random walk's, and of its first step.

    The random walk takes the same first step. The score of a partner drawn by chance is taken off.
    """
    ahead = starts + np.arange(2, _FARTHEST + 1)[:, None]
    on_path = visits.paths.take(ahead, mode="clip") == visits.paths[starts]
    on_path &= ahead < len(visits.nodes)
    own, following = visits.nodes[starts], visits.nodes[starts + 1]
    far, walked = visits.nodes.take(ahead, mode="clip"), _walk_on(steps, following, rng)
    volumes = volumes_of(pairs)
    by_chance = np.searchsorted(np.cumsum(volumes), rng.random(far.shape) * volumes.sum())
    partners = np.vstack([far, walked, by_chance.clip(max=len(volumes) - 1), following])

    keys = pairs.tails.astype(np.int64) * len(volumes) + pairs.indices
    wanted = own.astype(np.int64) * len(volumes) + partners
    at = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
    expected = np.maximum(volumes[own] * volumes[partners] / volumes.sum(), 1e-12)
    scores = np.minimum(pairs.weights[at] * (keys[at] == wanted) / expected, _HIGHEST_SCORE)

    # A node is never paired with itself, so a return to the start says nothing either way.
    counted = on_path & (far != own) & (walked != own) & (following != own)
    far_score, walked_score, chance = np.split(scores[:-1], 3)
    real, random, step = (
        np.sum((score - chance) * counted, axis=0)
        for score in (far_score, walked_score, scores[-1])
    )
    return real, random, step


def _walk_on(steps: Graph, nodes: Ints, rng: np.random.Generator) -> Ints:
    """Where a random walk from each node is after each step. One with nowhere to go stays put."""
    sums, visited = np.concatenate([[0], np.cumsum(steps.weights)]), []
    for draws in rng.random((_FARTHEST - 1, len(nodes))):
        low, high = sums[steps.indptr[nodes]], sums[steps.indptr[nodes + 1]]
        edges = np.searchsorted(sums, low + draws * (high - low), side="right") - 1
        nodes = np.where(high > low, steps.indices.take(edges, mode="clip"), nodes)
        visited.append(nodes)
    return np.array(visited)
