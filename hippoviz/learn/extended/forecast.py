"""How far a fit has come, when it will stop as soon as its reviews find nothing more."""

import math

from hippoviz.learn.extended.learner import ExtendedLearner

_WALKING = 0.5  # the share of a round that comes before its review
_AFTER_THE_FIRST = 1.5  # rounds; clear groups need one more, and others several
_BRISK = 0.05  # while a review adds this share to the evidence, the end is not in sight


class Forecast:
    """A round is a walk for each node, and then a review. Each gives a new estimate."""

    def __init__(self, learner: ExtendedLearner, most_rounds: float) -> None:
        self._learner, self._most = learner, most_rounds
        self._reviews, self._evidence = learner.reviews, learner.evidence
        self._left, self._done = min(1 + _AFTER_THE_FIRST, most_rounds), 0.0

    def share_done(self) -> float:
        """It never falls. When more rounds seem needed, they share what is left of the way."""
        learner = self._learner
        if learner.reviews > self._reviews:
            self._done += (1 - self._done) / max(self._left, 1.1)
            self._left = min(self._rounds_left(), self._most - learner.reviews)
            self._reviews, self._evidence = learner.reviews, learner.evidence
        walked = _WALKING * min(learner.since_review / learner.graph.n_nodes, 1)
        return self._done + (1 - self._done) * walked / max(self._left, 1.1)

    def _rounds_left(self) -> float:
        learner = self._learner
        if learner.fruitless_reviews or learner.reviews == 1:
            return _AFTER_THE_FIRST
        gain = (learner.evidence - self._evidence) / (abs(learner.evidence) or 1)
        pace = min(gain / _BRISK, 1) if math.isfinite(gain) else 1
        return 2 + 2 * learner.reviews * pace
