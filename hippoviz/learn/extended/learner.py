"""Algorithm 1 with our additions. It takes the same steps, and from time to time holds a review."""

import zlib
from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.algorithm import Batch, Learner
from hippoviz.learn.draws import REVIEWS, stream
from hippoviz.learn.extended.connect import connected, may_share
from hippoviz.learn.extended.evidence import Edges, Scoring, edges_of, noise_of
from hippoviz.learn.extended.plan import Plan
from hippoviz.learn.extended.recruit import novel_walks
from hippoviz.learn.extended.region import Adjacency, Disturbance, changed_nodes, review_around
from hippoviz.learn.extended.review import ReviewOutcome, current_clusters, outcome_of, review
from hippoviz.learn.extended.rewrite import counts_of, retire, rewrite
from hippoviz.learn.extended.vote import support
from hippoviz.learn.neuron_events import NeuronEvents
from hippoviz.learn.settings import Settings
from hippoviz.learn.walks.sampling import Walks, replay_starts
from hippoviz.learn.walks.vectors import Vectors, unit_vectors
from hippoviz.learn.weights.matrix import State
from hippoviz.learn.weights.table import ReadOut, WeightTable

_NEVER = 2**60  # the wins of a neuron that does not exist, so that no tie goes to it
_LEAST_PROGRESS = 0.002  # a review that adds less than this share to the evidence is fruitless
_PATIENCE = 2  # fruitless reviews in a row, after which a fit may stop
_MOST_LAST_REVIEWS = 24


class ExtendedLearner(Learner):
    """Neurons come and go, so the rows of W are slots. A free slot has no anchor."""

    def __init__(self, graph: Graph, settings: Settings, seed: int) -> None:
        super().__init__(graph, settings, seed)
        self.since_review = self.reviews = self.fruitless_reviews = 0
        self.evidence = -np.inf  # the most that any review has found
        self.reviewed_wins: Ints = np.zeros(len(self.anchors), dtype=np.int64)
        self.faint = False  # whether the model for faint groups is in use
        self.searched = 0  # `_search_mark()` when a search for faint groups last failed
        self.disturbed: Ints = np.empty(0, dtype=np.int64)  # the nodes of edits not yet reviewed
        self.subgroups = False  # whether clusters have been cut into subgroups
        self.probed = 0  # a checksum of the graph and the clusters at the last search for subgroups
        self._marks = np.zeros(0, dtype=np.bool_)
        self._free: Ints = np.empty(0, dtype=np.int64)
        self._derived: tuple[Graph, Edges, Floats] | None = None
        self.restore(self.state())

    def step(self) -> Batch:
        batch = super().step()
        if self.review_due(self.graph.n_nodes):
            events, successors = self.review()
        elif len(self.disturbed) and not self.walker.cursor.replays:
            events, successors = self._review_the_edit()
        else:
            return batch
        winners = np.append(successors, -1)[batch.winners]
        return Batch(batch.walks, winners, replace(events, recruited=batch.events.recruited))

    def replay_edit(self, before: Graph) -> None:
        """Have the next walks start where the graph differs from `before`. A review follows."""
        if not self.settings.uses("replay") or not self.alive.any():
            return
        nodes, shares = changed_nodes(before, self.graph)
        cursor, most = self.walker.cursor, max(self.graph.n_nodes // 4, 16)
        starts = (*replay_starts(nodes, shares).tolist(), *cursor.replays)[:most]
        self.walker.cursor = cursor._replace(replays=starts)
        if not self.settings.n_clusters:  # keeping to a given k takes a review of the whole graph
            self.disturbed = np.union1d(self.disturbed, nodes)

    def compete(self, walks: Walks) -> tuple[Vectors, Batch]:
        self.weights.add_nodes(walks.width)
        x = self.vectors(walks)
        recruited: tuple[int, ...] = ()
        if self.settings.uses("recruit"):
            recruited = self._recruit(x)
        elif not self.seeded:
            self.seed_rows(self.first_walks() if self.graph.n_edges else x)
        winners = self.competition.winners(self.weights.stored, x)
        # An isolated node belongs nowhere.
        winners[(x.sizes < 2) | (self.anchors[winners] < 0)] = -1
        self.since_review += len(walks)
        return x, Batch(walks, winners, NeuronEvents(recruited))

    def vectors(self, walks: Walks) -> Vectors:
        return unit_vectors(walks, self._derive()[1] if self.settings.uses("hubs") else None)

    def table_and_read_out(self) -> tuple[WeightTable, ReadOut]:
        return self.table(), self.read_out()

    def memberships(self) -> WeightTable:
        edges, shares = self.edges, self._counts().shares()
        if not self.settings.uses("vote") and not self.settings.uses("connect"):
            return shares
        labels = current_clusters(edges, shares, self.settings, self.scoring)[0]
        if self.settings.uses("connect"):
            labels, cut_off = connected(edges, labels)
            if cut_off.any():  # they wait for a review, unless k leaves no neuron for them
                k = self.settings.n_clusters
                labels[cut_off & ~may_share(edges, k) if k else cut_off] = -1
        return support(edges, shares, labels)

    @property
    def edges(self) -> Edges:
        return self._derive()[0]

    @property
    def scoring(self) -> Scoring:
        faint = self.faint and self.settings.uses("faint")
        # A low resolution asks for large clusters, so subgroups may then merge again.
        subgroups = self.subgroups and self.settings.uses("subgroups")
        subgroups &= self.settings.resolution >= 1
        return Scoring(self.settings.resolution, noise_of(self.edges) if faint else None, subgroups)

    def review_due(self, n_nodes: int) -> bool:
        """A review is held each time that there have been as many walks as there are nodes."""
        return self.since_review >= n_nodes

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
        """Whether a fit may stop before it has taken all the walks that it is allowed."""
        return self.settings.uses("stop") and self.fruitless_reviews >= _PATIENCE

    @property
    def seeded(self) -> bool:
        return self.settings.uses("recruit") or len(self._free) < len(self.anchors)

    @property
    def alive(self) -> Bools:
        return self.anchors >= 0

    def start_rows(self, x: Vectors, walks: Ints, neurons: Ints) -> None:
        """`neurons` are the first of the free slots."""
        super().start_rows(x, walks, neurons)
        self._free = self._free[len(neurons) :]
        self.competition.wins[neurons] = 0
        self.competition.wins_were_lowered()

    def state(self) -> dict[str, NDArray[Any]]:
        wins = np.where(self.alive, self.competition.wins, 0)
        return (
            super().state() | self._progress() | {"wins": wins, "reviewed_wins": self.reviewed_wins}
        )

    def _progress(self) -> dict[str, NDArray[Any]]:
        """The part of the state that is not about single neurons."""
        return {
            "reviews": np.array([self.since_review, self.reviews, self.fruitless_reviews]),
            "evidence": np.array([self.evidence]),
            "faint": np.array([self.faint, self.searched]),
            "subgroups": np.array([self.subgroups, self.probed]),
            "disturbed": self.disturbed,
        }

    def restore(self, state: State) -> None:
        super().restore({**state, "wins": np.where(state["anchors"] < 0, _NEVER, state["wins"])})
        self.since_review, self.reviews, self.fruitless_reviews = state["reviews"].tolist()
        self.evidence, self.reviewed_wins = float(state["evidence"][0]), state["reviewed_wins"]
        self.disturbed = state.get("disturbed", self.disturbed[:0])
        faint, self.searched = state["faint"].tolist() if "faint" in state else (0, 0)
        subgroups, self.probed = state["subgroups"].tolist() if "subgroups" in state else (0, 0)
        self.subgroups = bool(subgroups)
        self.faint, self._free = bool(faint), np.flatnonzero(self.anchors < 0)

    def reviewed_graph(self) -> Graph:
        return self.graph

    def _derive(self) -> tuple[Edges, Floats]:
        """The graph as the reviews see it, and each node's emphasis in a walk's vector."""
        if self._derived is None or self._derived[0] is not self.graph:
            emphasis = 1 / np.sqrt(np.maximum(self.graph.degrees, 1))
            self._derived = self.graph, edges_of(self.reviewed_graph()), emphasis
        return self._derived[1:]

    def _counts(self) -> WeightTable:
        """How much each neuron has seen of each node."""
        self.weights.add_nodes(len(self.graph.ids))
        return counts_of(self.weights, self.settings)

    def _recruit(self, x: Vectors) -> tuple[int, ...]:
        if len(self._marks) < self.weights.width:
            self._marks = np.zeros(2 * self.weights.width, dtype=np.bool_)
        walks = novel_walks(self.weights.stored, x, self._marks)
        if len(walks) > len(self._free):
            state, more = self.state(), 2 * len(walks) + len(self.anchors)
            blanks = {"scale": 1, "squares": 0, "wins": 0, "reviewed_wins": 0, "anchors": -1}
            for name, blank in blanks.items():
                state[name] = np.pad(state[name], (0, more), constant_values=blank)
            self.restore(state)
        neurons = self._free[: len(walks)]
        if len(walks):
            self.start_rows(x, walks, neurons)
        return tuple(neurons.tolist())

    def review(self) -> tuple[NeuronEvents, Ints]:
        """Hold a review. Returns what happened, and the number under which each neuron goes on."""
        counts, plan = self._plan()
        plan.searched = self.searched == self._search_mark()
        plan.probed = self.probed
        outcome = review(plan, self.alive)
        evidence = plan.tally_before.evidence
        progress = evidence - self.evidence > _LEAST_PROGRESS * abs(evidence)
        self.fruitless_reviews = (
            _PATIENCE if outcome.settled else 0 if progress else self.fruitless_reviews + 1
        )
        self.evidence = max(evidence, self.evidence)
        if plan.tally.scoring != plan.tally_before.scoring:  # the two models' scores do not compare
            self.evidence, self.fruitless_reviews = -np.inf, 0
        self.faint = plan.tally.scoring.noise is not None
        self.subgroups, self.probed = plan.tally.scoring.subgroups, plan.probed
        self.searched, self.since_review = self._search_mark() * plan.searched, 0
        return self._carry_out(counts, outcome)

    def _review_the_edit(self) -> tuple[NeuronEvents, Ints]:
        counts, plan = self._plan()
        labels, tally = plan.labels.copy(), replace(plan.tally, sums=plan.tally.sums.copy())
        clusters = np.setdiff1d(labels[self.disturbed], -1)
        graph = Adjacency.of(self.edges)
        review_around(
            graph,
            labels,
            tally,
            Disturbance(self.disturbed, clusters, clusters),
            self.settings,
            plan.key,
        )
        plan.regroup(labels)
        if self.settings.uses("retire"):
            retire(plan)
        return self._carry_out(counts, outcome_of(plan, self.alive))

    def _plan(self) -> tuple[WeightTable, Plan]:
        counts = self._counts()
        clusters = current_clusters(self.edges, counts.shares(), self.settings, self.scoring)
        key = stream(self.seed, REVIEWS, self.reviews)
        return counts, Plan(self.edges, *clusters, self.settings, key)

    def _carry_out(self, counts: WeightTable, outcome: ReviewOutcome) -> tuple[NeuronEvents, Ints]:
        wins = np.where(self.alive, self.competition.wins, 0)
        neurons = self.anchors, wins, wins - self.reviewed_wins
        state, events, successors = rewrite(counts, outcome, *neurons, self.settings)
        self.reviews += 1
        self.disturbed = self.disturbed if self.walker.cursor.replays else self.disturbed[:0]
        place = self.walker.cursor.as_array()
        self.restore(self._progress() | state | {"place": place, "reviewed_wins": state["wins"]})
        return events, successors

    def _search_mark(self) -> int:
        """A number that changes with the graph, k or the resolution, as a search's result may."""
        given = np.array([self.settings.n_clusters, self.settings.resolution])
        return 1 + zlib.crc32(self.edges.volumes.tobytes() + given.tobytes())
