"""A frame is all that can be shown of a run at one moment. Views and exports read only this."""

from dataclasses import dataclass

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

    @property
    def batch(self) -> int:
        return self.scores.batch

    @property
    def past_events(self) -> tuple[Event, ...]:
        return self.events[: self.scores.events]
