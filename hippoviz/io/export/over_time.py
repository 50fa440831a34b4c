"""The clusters at each step of time, and the events in their lives, as tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hippoviz.analysis.cluster_events import ClusterEvent, ClusterLives
from hippoviz.arrays import Ints
from hippoviz.graph.graph import Graph
from hippoviz.io.csv_output import encode_for_excel, escape_formula, to_csv
from hippoviz.learn.follow.steps import TimeSteps
from hippoviz.run.timeline import Timeline

EVENT_COLUMNS = "time", "event", "cluster", "other", "size"


@dataclass(frozen=True, eq=False)
class ClustersOverTime:
    graph: Graph
    steps: TimeSteps
    moves: Sequence[Ints]  # for each step so far, as `Follower.moves_since` gives them

    @classmethod
    def of(cls, timeline: Timeline) -> "ClustersOverTime":
        assert timeline.state.steps is not None
        moves = timeline.moves[: timeline.moment.batch]
        return cls(timeline.start.graph, timeline.state.steps, moves)

    def active(self) -> Iterator[tuple[Ints, Ints]]:
        """For each step, the nodes that were active in it, and their clusters."""
        labels = np.full(len(self.graph.ids), -1)
        for step, (moved, clusters) in enumerate(self.moves):
            labels[moved], nodes = clusters, self.steps[step].nodes()
            yield nodes, labels[nodes]

    def events(self) -> list[ClusterEvent]:
        lives = ClusterLives(len(self.graph.ids))
        for moves in self.moves:
            lives.add(moves)
        return lives.events

    def clusters_csv(self) -> str:
        names = [escape_formula(str(node)) for node in self.graph.ids]
        rows = (
            (time, names[node], cluster)
            for time, (nodes, clusters) in zip(self._times(), self.active(), strict=True)
            for node, cluster in zip(nodes.tolist(), clusters.tolist(), strict=True)
        )
        return to_csv(("time", "node", "cluster"), rows)

    def events_csv(self) -> str:
        times = self._times()
        rows = ((times[e.step], e.kind, e.cluster, e.other, e.size) for e in self.events())
        return to_csv(EVENT_COLUMNS, rows)

    def _times(self) -> list[str]:
        return list(map(self.steps.edges.csv_text, self.steps.starts[: len(self.moves)].tolist()))


def clusters_csv(timeline: Timeline) -> bytes:
    return encode_for_excel(ClustersOverTime.of(timeline).clusters_csv())


def events_csv(timeline: Timeline) -> bytes:
    return encode_for_excel(ClustersOverTime.of(timeline).events_csv())
