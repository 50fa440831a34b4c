"""A follower in the shape of a learner, so that a run can play, rewind and save it."""

from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from hippoviz.arrays import Bools
from hippoviz.graph.graph import Graph, build_graph
from hippoviz.learn.algorithm import Batch, Learner
from hippoviz.learn.extended.evidence import edges_of
from hippoviz.learn.extended.rewrite import weights_state
from hippoviz.learn.extended.vote import support
from hippoviz.learn.follow.fading import FadingEdges
from hippoviz.learn.follow.follower import Follower, table_of
from hippoviz.learn.follow.steps import TimeSteps
from hippoviz.learn.neuron_events import NeuronEvents
from hippoviz.learn.settings import Settings
from hippoviz.learn.weights.matrix import State
from hippoviz.learn.weights.table import ReadOut, WeightTable


class TimedLearner(Learner):
    """A batch is one step of time, and a neuron has the number of its cluster.

    Its graph has a position for every node of the stream, but only the live ones are present.
    """

    def __init__(self, graph: Graph, settings: Settings, seed: int, steps: TimeSteps) -> None:
        super().__init__(graph, replace(settings, first_neurons=1), seed)
        self.settings, self.steps, self.follower = settings, steps, Follower()

    def step(self) -> Batch:
        steps, size = self.steps, len(self.graph.ids)
        now, batch = self.follower.after(
            steps[self.follower.steps], steps.pace.memory, self.settings, self.seed
        )
        low, high = now.edges.ends()
        live = build_graph(self.graph.ids, low, high, now.edges.weights())
        edges: dict[str, Any] = {n: getattr(live, n) for n in ("indptr", "indices", "weights")}
        self.use(
            replace(self.graph, **edges, present=live.degrees > 0, forward=None, weighted=True)
        )

        held = now.weight_nodes, now.weight_neurons, now.weight_values
        wins = np.bincount(batch.winners + 1, minlength=now.numbered + 1)[1:]
        wins[: len(self.anchors)] += self.competition.wins
        anchors = np.full(now.numbered, -1)
        anchors[now.clusters] = now.nodes
        place = np.array([self.walker.cursor.drawn + len(batch.walks), 0, 0])
        neurons = {"wins": wins, "anchors": anchors, "place": place}
        super().restore(weights_state(table_of(*held, size, now.numbered)) | neurons)
        self.follower, events = now, NeuronEvents(origins=np.arange(now.numbered))
        return Batch(replace(batch.walks, width=size), batch.winners, events)

    @property
    def alive(self) -> Bools:
        return self.anchors >= 0

    def memberships(self) -> WeightTable:
        labels = self.follower.clusters_of(np.arange(len(self.graph.ids))).astype(np.int32)
        self.weights.add_nodes(len(labels))
        return support(edges_of(self.graph), self.weights.table(raw=True).shares(), labels)

    def table_and_read_out(self) -> tuple[WeightTable, ReadOut]:
        return self.table(), self.read_out()

    def state(self) -> dict[str, NDArray[Any]]:
        now = self.follower
        return super().state() | {
            "followed": np.array([now.steps, now.numbered, now.faint]),
            "edge_keys": now.edges.keys,
            "edge_sums": now.edges.sums,
            "live_nodes": now.nodes,
            "live_clusters": now.clusters,
        }

    def restore(self, state: State) -> None:
        super().restore(state)
        steps, numbered, faint = state["followed"].tolist()
        weights = self.weights.table(raw=True)
        self.follower = Follower(
            steps,
            FadingEdges(state["edge_keys"], state["edge_sums"]),
            state["live_nodes"],
            state["live_clusters"],
            weights.nodes,
            weights.neurons,
            weights.values,
            numbered,
            bool(faint),
        )

    def copy(self) -> Self:
        twin = type(self)(self.graph, self.settings, self.seed, self.steps)
        twin.restore(self.state())
        return twin
