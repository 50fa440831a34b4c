"""Analyses of a run that are too slow to repeat for each frame. Each is kept while it holds."""

import time
from dataclasses import replace

import numpy as np

from hippoviz.analysis.attributes import Attribute, telling
from hippoviz.analysis.trace import Trace, trace_next_batch
from hippoviz.graph.graph import Graph
from hippoviz.graph.layout.learned import following
from hippoviz.run.explain.diagnoses import Diagnosis, diagnose
from hippoviz.run.explain.node_history import NodeHistory
from hippoviz.run.frame import Frame
from hippoviz.run.timeline import Timeline
from hippoviz.run.what_if.changes import CHANGES
from hippoviz.ui.state.caches.levels import LevelsCache
from hippoviz.ui.state.caches.over_time import TimeCache

# During play, diagnoses are at least this far apart, and take at most this share of the time.
_SECONDS_BETWEEN_DIAGNOSES, _SHARE_OF_TIME = 0.5, 0.02


class AnalysisCache:
    def __init__(self) -> None:
        self.levels = LevelsCache()
        self._over_time: TimeCache | None = None
        self._attributes: tuple[object, dict[str, Attribute]] | None = None
        self._changes: tuple[Graph, set[str]] | None = None
        self._following: tuple[Frame, Graph] | None = None
        self._trace: tuple[Frame, Trace] | None = None
        self._biography: NodeHistory | None = None
        self._diagnosed: tuple[Frame, float, list[Diagnosis]] | None = None

    def over_time(self, timeline: Timeline) -> TimeCache:
        if not self._over_time or not self._over_time.holds_for(timeline):
            self._over_time = TimeCache(timeline)
        self._over_time.catch_up(timeline)
        return self._over_time

    def attributes(self, graph: Graph) -> dict[str, Attribute]:
        if not self._attributes or self._attributes[0] is not graph.attributes:
            parsed = {name: Attribute.of(name, graph.attributes[name]) for name in telling(graph)}
            self._attributes = graph.attributes, parsed
        return self._attributes[1]

    def suited_changes(self, graph: Graph) -> set[str]:
        if not self._changes or self._changes[0] is not graph:
            self._changes = graph, {name for name, c in CHANGES.items() if c.suits(graph)}
        return self._changes[1]

    def following_the_learner(self, frame: Frame) -> Graph:
        """The frame's graph in that layout. It is the same object while no node changes cluster."""
        graph, labels = frame.graph, frame.read_out.labels
        if self._following:
            seen, shown = self._following
            if seen.graph is graph and np.array_equal(seen.read_out.labels, labels):
                return shown
        self._following = frame, replace(graph, positions=following(graph, labels))
        return self._following[1]

    def trace(self, timeline: Timeline) -> Trace:
        if not self._trace or self._trace[0] is not timeline.frame():
            self._trace = timeline.frame(), trace_next_batch(timeline.state.learner)
        return self._trace[1]

    def biography(self, timeline: Timeline, node: int) -> NodeHistory:
        if not self._biography or self._biography.node != node:
            self._biography = NodeHistory(timeline, node)
        self._biography.follow(timeline)
        return self._biography

    def diagnoses(self, frame: Frame, *, playing: bool) -> list[Diagnosis]:
        found: list[Diagnosis] = []
        if self._diagnosed:
            seen, kept_until, found = self._diagnosed
            recent = time.monotonic() < kept_until and seen.scores.events == frame.scores.events
            if seen is frame or (playing and recent):
                return found
        started = time.monotonic()
        found = diagnose(frame, [old.kind for old in found])
        wait = max(_SECONDS_BETWEEN_DIAGNOSES, (time.monotonic() - started) / _SHARE_OF_TIME)
        self._diagnosed = frame, started + wait, found
        return found
