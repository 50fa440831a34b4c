"""A frame is all that can be shown of a run at one moment. Views and exports read only this."""

import zlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from hippoviz.analysis.cluster_names import NamedGroup, names_of
from hippoviz.analysis.steadiness import Steadiness, steadiness
from hippoviz.arrays import Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.algorithm import Batch
from hippoviz.learn.settings import Options, Settings
from hippoviz.learn.weights.table import ReadOut, WeightTable
from hippoviz.run.commands import Command
from hippoviz.run.history import Scores
from hippoviz.run.state import NeuronReport


@dataclass(frozen=True)
class Event:
    """A command, given after `batch` batches, and a few words on what it did."""

    batch: int
    command: Command
    summary: str


class OtherSeeds(NamedTuple):
    """The settled labels of runs that had this graph and these settings, but other seeds."""

    edges: int  # a checksum of the graph's edges
    settings: Settings
    labels: tuple[Ints, ...]


@dataclass(frozen=True, eq=False)
class Annotations:
    """What a person has added to a run. None of it changes what is learned."""

    names: tuple[NamedGroup, ...] = ()
    other_seeds: OtherSeeds | None = None


@dataclass(frozen=True, eq=False)
class Frame:
    graph: Graph
    options: Options  # as they were given
    settings: Settings  # the same, with every default filled in
    table: WeightTable
    read_out: ReadOut
    scores: Scores
    neurons: Ints  # the numbers of the neurons that exist
    wins: Ints  # by neuron: how many walks it has won
    anchors: Ints  # by neuron: one node of its field
    styles: Ints  # by neuron: its colour and shape; see analysis/colours.py
    last: Batch | None  # the first walks of the last batch
    report: NeuronReport
    history: tuple[Scores, ...]  # after a rewind, these three reach into the future
    events: tuple[Event, ...]
    end: int  # the furthest batch reached
    time: str = ""  # in a run through time: when this batch's step began, for the screen
    settled: bool = False  # whether a fit would have stopped by now; see settling.py
    annotations: Annotations = field(default_factory=Annotations)

    @property
    def batch(self) -> int:
        return self.scores.batch

    @property
    def past_events(self) -> tuple[Event, ...]:
        return self.events[: self.scores.events]

    @cached_property
    def names(self) -> dict[int, str]:
        """The names that a person has given, by neuron. Most clusters have none."""
        return names_of(self.annotations.names, self.read_out.labels)

    def name(self, neuron: int) -> str:
        """What to call a neuron's cluster."""
        return self.names.get(neuron, f"Cluster {neuron}")

    @cached_property
    def other_labels(self) -> tuple[Ints, ...]:
        """Those of the runs with other seeds, if they were made for this graph and settings."""
        others = self.annotations.other_seeds
        fits = others and (others.edges, others.settings) == (checksum(self.graph), self.settings)
        return others.labels if others and fits else ()

    @cached_property
    def steadiness(self) -> Steadiness | None:
        return steadiness(self.read_out.labels, self.other_labels) if self.other_labels else None


def checksum(graph: Graph) -> int:
    return zlib.crc32(b"".join(a.tobytes() for a in (graph.indptr, graph.indices, graph.weights)))
