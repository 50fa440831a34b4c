"""All that can be shown of a run at one moment. Immutable."""

from dataclasses import dataclass

from hippoviz.arrays import Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.algorithm import Batch
from hippoviz.learn.settings import Options, Settings
from hippoviz.learn.weights.table import ReadOut, WeightTable
from hippoviz.run.commands import Command
from hippoviz.run.history import Scores
from hippoviz.run.state import Report


@dataclass(frozen=True)
class Event:
    """A command, given after `batch` batches, and a few words on what it did."""

    batch: int
    command: Command
    summary: str


@dataclass(frozen=True, eq=False)
class Frame:
    graph: Graph
    options: Options
    settings: Settings
    table: WeightTable
    read_out: ReadOut
    scores: Scores
    neurons: Ints  # those that exist
    wins: Ints  # this and the next two are indexed by neuron
    anchors: Ints
    styles: Ints
    last: Batch | None  # the first walks of the last batch
    report: Report
    history: tuple[Scores, ...]  # after a rewind, these three reach into the future
    events: tuple[Event, ...]
    end: int

    @property
    def batch(self) -> int:
        return self.scores.batch

    @property
    def past_events(self) -> tuple[Event, ...]:
        return self.events[: self.scores.events]
