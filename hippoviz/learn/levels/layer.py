"""A layer of neurons whose place cells are the clusters of the level below.

Seen from above, a walk is the clusters that it passes through, so it is a walk on their links. The
layer learns from such walks as extended mode does, and then holds a review.
"""

from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.graph.graph import build_graph
from hippoviz.learn import fitting
from hippoviz.learn.draws import REVIEWS, stream
from hippoviz.learn.extended.connect import pieces_of
from hippoviz.learn.extended.evidence import Edges, Scoring, noise_of, tally_of
from hippoviz.learn.extended.faint import PROOF
from hippoviz.learn.extended.merge import members, merge
from hippoviz.learn.extended.plan import Plan
from hippoviz.learn.extended.split import split
from hippoviz.learn.extended.subgroups import edges_among
from hippoviz.learn.extended.vote import vote_by_edges
from hippoviz.learn.levels.chance import surplus_of
from hippoviz.learn.levels.links import clearly_coarser, in_order, tails_of
from hippoviz.learn.settings import resolve

FEWEST_CELLS = 4  # any links among three cells are explained by their degrees
REVIEW, _REVIEWS = (split, merge, vote_by_edges), 4
_PROBES = 8  # the largest groups, in which a level between two others must first show itself


class Grouping(NamedTuple):
    groups: Ints  # each cell's group, numbered from 0 with no gaps
    surplus: float  # in nats: what the groups gain over chance, less what it takes to name them


def one_each(links: Edges) -> Ints:
    """Labels that put each linked cell in a group of its own."""
    return np.where(links.volumes > 0, np.arange(len(links.volumes)), -1)


class Layer:
    """Groups the cells of a level. `links` is their graph, with weights that count edges."""

    def __init__(self, walk_kind: str, seed: int, dispersion: float) -> None:
        self._options = fitting.with_seed({"walk_kind": walk_kind, "random_state": seed})
        self._seed, self.dispersion = seed, dispersion

    def group(self, links: Edges) -> Grouping:
        """The best groups that are found. A cell with no links is a group of its own."""
        if np.count_nonzero(links.volumes) < FEWEST_CELLS:
            return Grouping(np.arange(len(links.volumes)), 0.0)
        best = self._best_from(links, self.learned(links))
        if best.surplus > PROOF:
            return best
        # One neuron can swallow all the cells of a small, dense graph. A review seldom undoes it.
        return max(best, self._best_from(links, one_each(links)), key=lambda one: one.surplus)

    def _best_from(self, links: Edges, labels: Ints) -> Grouping:
        # The usual model suits many small groups, and the one for faint groups a few large ones.
        scorings = Scoring(1.0), Scoring(1.0, noise_of(links)._replace(dispersion=1.0))
        found = [self.reviewed(links, labels, scoring) for scoring in scorings]
        judged = [Grouping(one, surplus_of(links, one, self.dispersion)) for one in found]
        return max(judged, key=lambda one: one.surplus)

    def learned(self, links: Edges) -> Ints:
        """Each cell's neuron, after extended mode has learned from walks over the links."""
        tails = tails_of(links)
        once = tails < links.indices
        ends = tails[once], links.indices[once]
        graph = build_graph(range(len(links.volumes)), *ends, links.weights[once])
        return fitting.result(fitting.fit(graph, self._options)).read_out.labels

    def reviewed(self, links: Edges, labels: Ints, scoring: Scoring) -> Ints:
        """The learner takes a typical link as its unit. Here a link counts for all of its edges."""
        settings, labels = resolve(self._options, None), labels.astype(np.int32)
        for turn in range(_REVIEWS):
            tally = tally_of(links, labels, int(labels.max(initial=0)) + 1, scoring)
            plan = Plan(links, labels, tally, settings, stream(self._seed, REVIEWS, turn))
            for revise in REVIEW:
                revise(plan)
            labels = plan.labels
        return in_order(pieces_of(links, labels))

    def between(self, links: Edges, groups: Ints) -> Ints | None:
        """A level between the cells and their `groups`, if the groups have parts that stand out."""
        starts, cells = members(groups.astype(np.int32), int(groups.max()) + 1)
        middle, count, surplus = groups.copy(), len(starts), 0.0
        for rank, group in enumerate(np.argsort(-np.diff(starts), kind="stable")):
            if rank == _PROBES and surplus <= PROOF:
                return None
            own = cells[starts[group] : starts[group + 1]]
            parts = self.group(edges_among(links, own))
            if parts.surplus > 0:
                middle[own] = count + parts.groups
                count, surplus = count + len(own), surplus + parts.surplus
        return in_order(middle) if surplus > PROOF and clearly_coarser(links, middle) else None
