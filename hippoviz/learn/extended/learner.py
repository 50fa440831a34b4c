"""Algorithm 1 with the extensions: the same steps, and a review after every walk a node."""

from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.algorithm import Batch, Learner
from hippoviz.learn.draws import REVIEWS, stream
from hippoviz.learn.extended.evidence import Edges, edges_of
from hippoviz.learn.extended.recruit import novel_walks
from hippoviz.learn.extended.review import clusters, review
from hippoviz.learn.extended.rewrite import counts_of, rewrite
from hippoviz.learn.extended.vote import support
from hippoviz.learn.news import News
from hippoviz.learn.settings import Settings
from hippoviz.learn.table import ReadOut, Table
from hippoviz.learn.vectors import Vectors, unit_vectors
from hippoviz.learn.walks import Walks
from hippoviz.learn.weights import State

_NEVER = 2**60  # the wins of a neuron that does not exist, so that no tie goes to it
_LEAST_PROGRESS = 0.002  # a review that adds less than this share to the evidence is calm
_CALM_ENOUGH = 2
_MOST_LAST_REVIEWS = 24


class ExtendedLearner(Learner):
    """Neurons are slots, some of them free; a free slot has no anchor."""

    def __init__(self, graph: Graph, settings: Settings, seed: int) -> None:
        super().__init__(graph, settings, seed)
        self.since_review = self.reviews = self.calm = 0
        self.evidence = -np.inf  # the most that any review has found
        self.reviewed_wins: Ints = np.zeros(len(self.anchors), dtype=np.int64)
        self._marks = np.zeros(0, dtype=np.bool_)
        self._free: Ints = np.empty(0, dtype=np.int64)
        self._derived: tuple[Graph, Edges, Floats] | None = None
        self.restore(self.state())

    def step(self) -> Batch:
        batch = super().step()
        if not self.review_due(self.graph.n_nodes):
            return batch
        news, heirs = self._review()
        winners = np.append(heirs, -1)[batch.winners]
        return Batch(batch.walks, winners, replace(news, recruited=batch.news.recruited))

    def compete(self, walks: Walks) -> tuple[Vectors, Batch]:
        self.weights.widen(walks.width)
        x = self.vectors(walks)
        recruited: tuple[int, ...] = ()
        if self.settings.uses("recruit"):
            recruited = self._recruit(x)
        elif not self.seeded:
            self.seed_rows(self.first_walks() if self.graph.n_edges else x)
        winners = self.contest.winners(self.weights.matrix, x)
        # An isolated node belongs nowhere.
        winners[(x.sizes < 2) | (self.anchors[winners] < 0)] = -1
        self.since_review += len(walks)
        return x, Batch(walks, winners, News(recruited))

    def vectors(self, walks: Walks) -> Vectors:
        return unit_vectors(walks, self._derive()[1] if self.settings.uses("hubs") else None)

    def table_and_read_out(self) -> tuple[Table, ReadOut]:
        return self.table(), self.read_out()

    def memberships(self) -> Table:
        edges, shares = self._derive()[0], self._counts().shares()
        if not self.settings.uses("vote"):
            return shares
        return support(edges, shares, clusters(edges, shares, self.settings)[0])

    def review_due(self, n_nodes: int) -> bool:
        return self.since_review >= n_nodes

    def review(self) -> None:
        self._review()

    def finished(self) -> Self:
        """A copy after a last review, or as many as it takes to reach a given k."""
        k = self.settings.n_clusters
        if not self.since_review and k in (0, np.count_nonzero(self.alive)):
            return self
        twin, counts = self.copy(), [-1]
        while len(counts) < _MOST_LAST_REVIEWS:
            twin.review()
            counts.append(int(np.count_nonzero(twin.alive)))
            if not k or counts[-1] in (k, counts[-2]):
                break
        return twin

    @property
    def converged(self) -> bool:
        return self.settings.uses("stop") and self.calm >= _CALM_ENOUGH

    @property
    def seeded(self) -> bool:
        return self.settings.uses("recruit") or len(self._free) < len(self.anchors)

    @property
    def alive(self) -> Bools:
        return self.anchors >= 0

    def found(self, x: Vectors, walks: Ints, neurons: Ints) -> None:
        """`neurons` are the first of the free slots."""
        super().found(x, walks, neurons)
        self._free = self._free[len(neurons) :]
        self.contest.wins[neurons] = 0
        self.contest.forget_fewest()

    def state(self) -> dict[str, NDArray[Any]]:
        return super().state() | {
            "wins": np.where(self.alive, self.contest.wins, 0),
            "reviewed_wins": self.reviewed_wins,
            "reviews": np.array([self.since_review, self.reviews, self.calm]),
            "evidence": np.array([self.evidence]),
        }

    def restore(self, state: State) -> None:
        super().restore({**state, "wins": np.where(state["anchors"] < 0, _NEVER, state["wins"])})
        self.since_review, self.reviews, self.calm = state["reviews"].tolist()
        self.evidence, self.reviewed_wins = float(state["evidence"][0]), state["reviewed_wins"]
        self._free = np.flatnonzero(self.anchors < 0)

    def _derive(self) -> tuple[Edges, Floats]:
        """The graph as the reviews see it, and each node's emphasis in a walk's vector."""
        if self._derived is None or self._derived[0] is not self.graph:
            emphasis = 1 / np.sqrt(np.maximum(self.graph.degrees, 1))
            self._derived = self.graph, edges_of(self.graph), emphasis
        return self._derived[1:]

    def _counts(self) -> Table:
        """How much each neuron has seen of each node."""
        self.weights.widen(len(self.graph.ids))
        return counts_of(self.weights, self.settings)

    def _recruit(self, x: Vectors) -> tuple[int, ...]:
        if len(self._marks) < self.weights.width:
            self._marks = np.zeros(2 * self.weights.width, dtype=np.bool_)
        walks = novel_walks(self.weights.matrix, x, self._marks)
        if len(walks) > len(self._free):
            state, more = self.state(), 2 * len(walks) + len(self.anchors)
            blanks = {"scale": 1, "squares": 0, "wins": 0, "reviewed_wins": 0, "anchors": -1}
            for name, blank in blanks.items():
                state[name] = np.pad(state[name], (0, more), constant_values=blank)
            self.restore(state)
        neurons = self._free[: len(walks)]
        if len(walks):
            self.found(x, walks, neurons)
        return tuple(neurons.tolist())

    def _review(self) -> tuple[News, Ints]:
        """Returns the news, and the number under which each neuron goes on."""
        counts, key = self._counts(), stream(self.seed, REVIEWS, self.reviews)
        verdict = review(self._derive()[0], counts.shares(), self.alive, self.settings, key)
        wins = np.where(self.alive, self.contest.wins, 0)
        neurons = self.anchors, wins, wins - self.reviewed_wins
        state, news, heirs = rewrite(counts, verdict, *neurons, self.settings)
        progress = verdict.evidence - self.evidence > _LEAST_PROGRESS * abs(verdict.evidence)
        calm = _CALM_ENOUGH if verdict.idle else 0 if progress else self.calm + 1
        self.restore(
            state
            | {
                "place": self.walker.place.as_array(),
                "reviewed_wins": state["wins"],
                "reviews": np.array([0, self.reviews + 1, calm]),
                "evidence": np.array([max(verdict.evidence, self.evidence)]),
            }
        )
        return news, heirs
