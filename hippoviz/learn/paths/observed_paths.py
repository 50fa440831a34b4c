"""What is remembered of recorded paths: their steps, and which nodes they had in common."""

from typing import Any, NamedTuple

import numpy as np

from hippoviz.arrays import Bools, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.observed_graph import ObservedGraph, faded
from hippoviz.learn.paths.markov_test import MarkovTest
from hippoviz.learn.paths.pair_counts import faded_pairs, thinned, with_hubs_discounted, with_pairs
from hippoviz.learn.paths.segments import Segments, Visits

_REACH = 12  # two visits of a path are a pair if they are at most this many steps apart
_MOST_STEPS, _MOST_PAIRS = 128, 64  # that are remembered for each node
_HELD_OUT = 48  # visits in a row at the most, so that a single long path can be tested too
_MOST_TESTED = 4000  # visits in one trial
_RECOGNISED = 8  # the latest segments, for each node, that are known if they come again


class _Counts(NamedTuple):
    steps: Graph
    pairs: Graph
    test: MarkovTest
    seen: Ints  # the fingerprints of the latest segments

    def for_review(self) -> Graph:
        return with_hubs_discounted(self.pairs) if self.test.paths_say_more else self.steps


class ObservedPaths(ObservedGraph):
    """It counts pairs beside steps, and gives a review the pairs where those say more."""

    def __init__(self, steps: ObservedGraph, seed: int) -> None:
        """Go on from the steps so far, which are then the only pairs that are known."""
        self.index, self._graph, self._steps = steps.index, steps.graph(), []
        self._pairs, self._test = self._graph, MarkovTest()
        self._recent: list[Segments] = []  # those that are not yet counted
        self._seen: Ints = np.empty(0, dtype=np.int64)
        self._seed, self._rounds = seed, 0

    def state(self) -> tuple[Any, ...]:
        recent = [tuple(batch) for batch in self._recent]
        own = self._pairs, tuple(self._test), recent, self._seen, self._seed, self._rounds
        return super().state() + own

    @property
    def paths_say_more(self) -> bool:
        """As of the last `consolidate`."""
        return self._test.paths_say_more

    def add(self, batch: Segments) -> None:
        self._recent.append(batch)

    def steps_alone(self) -> ObservedGraph:
        return ObservedGraph.restored(list(self.index), self._counted(self._rng()).steps, [])

    def graph(self) -> Graph:
        """The steps or the pairs so far, as weighted edges. Asking changes nothing."""
        return self._counted(self._rng()).for_review()

    def consolidate(self) -> Graph:
        """Return `graph()`, and keep the counts in place of the paths, faded and bounded."""
        counts = self._counted(rng := self._rng())
        self._graph = thinned(faded(counts.steps), _MOST_STEPS, rng)
        self._pairs = thinned(faded_pairs(counts.pairs), _MOST_PAIRS, rng)
        self._test, self._recent, self._rounds = counts.test, [], self._rounds + 1
        self._seen = counts.seen[-_RECOGNISED * len(self.index) :].copy()
        return counts.for_review()

    def _rng(self) -> np.random.Generator:
        return np.random.default_rng([self._seed, self._rounds])

    def _counted(self, rng: np.random.Generator) -> _Counts:
        """The counts with the recent paths added, half of them after they have been tested."""
        if not self._recent:
            return _Counts(self._graph, self._pairs, self._test, self._seen)
        ids, segments = tuple(self.index), Segments.joined(self._recent)
        visits, seen = Visits.of(segments), np.append(self._seen, segments.fingerprints())
        repeats = np.ones(len(seen), dtype=np.bool_)
        repeats[np.unique(seen, return_index=True)[1]] = False
        repeated = repeats[len(self._seen) + visits.segments]
        stretches = visits.paths + np.arange(len(visits.paths)) // _HELD_OUT
        held_out = (rng.random(stretches[-1] + 1) < 0.5)[stretches] | repeated
        firsts, seconds = visits.pairs(_REACH)
        is_step, later = seconds - firsts == 1, held_out[firsts] | held_out[seconds]
        tested = rng.permutation(firsts[is_step & held_out[firsts]])[:_MOST_TESTED]
        firsts, seconds = visits.nodes[firsts], visits.nodes[seconds]

        def added(counts: Graph, chosen: Bools) -> Graph:
            return with_pairs(counts, ids, firsts[chosen], seconds[chosen])

        steps, pairs = added(self._graph, is_step & ~later), added(self._pairs, ~later)
        # Random walks that are given a second time look like fixed routes. So if the new ones have
        # shown that steps suffice, the repeated ones do not count.
        test, new = self._test, tested[~repeated[tested] & ~repeated[tested + 1]]
        if not test.paths_say_more and len(new) < len(tested):
            test = test.after(visits, new, steps, pairs, rng)
        if not test.steps_suffice or len(new) == len(tested):
            test = self._test.after(visits, tested, steps, pairs, rng)
        return _Counts(added(steps, is_step & later), added(pairs, later), test, seen)


def restored(state: tuple[Any, ...]) -> ObservedGraph:
    """An `ObservedGraph` or an `ObservedPaths`, from what its `state` gave."""
    steps = ObservedGraph.restored(*state[:3])
    if len(state) == 3:
        return steps
    pairs, test, recent, seen, seed, rounds = state[3:]
    paths = ObservedPaths(steps, seed)
    paths._graph, paths._pairs, paths._test = state[1], pairs, MarkovTest(*test)
    paths._recent, paths._rounds = [Segments(*batch) for batch in recent], rounds
    paths._seen = seen
    return paths
