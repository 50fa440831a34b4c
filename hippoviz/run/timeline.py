"""The timeline of a run. Any moment is reached by replaying events from a checkpoint."""

import copy
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.learn.algorithm import Batch
from hippoviz.learn.settings import Options
from hippoviz.learn.weights.table import ReadOut, WeightTable
from hippoviz.run.checkpoints import Checkpoints
from hippoviz.run.commands import Command
from hippoviz.run.following import FollowingState, first_state
from hippoviz.run.frame import Annotations, Event, Frame
from hippoviz.run.history import History, Scores, score
from hippoviz.run.settling import is_settled
from hippoviz.run.state import Moment, RunState, Snapshot

# Scoring reads the whole graph, so at least this many walks per node are taken between two scores.
_WALKS_BETWEEN_SCORES = 1 / 25


class Timeline:
    def __init__(self, graph: Graph, options: Options, k: int | None = None) -> None:
        """If paper mode's search for k has been made before, `k` gives its result."""
        self.state = first_state(graph, options, k)
        self.start = self.state.snapshot()
        self.events: list[Event] = []
        self.undone: list[Event] = []  # the next to redo is last
        self.end = 0  # the furthest batch reached
        self.moves: list[Ints] = []  # in a run through time: who changed cluster, in each step
        self.checkpoints = Checkpoints(self.start)
        self.history = History()
        self.annotations = Annotations()
        self.observer: Callable[[RunState, Batch], None] | None = None
        self._frame: Frame | None = None
        self._measures: tuple[WeightTable, ReadOut, Scores] | None = None
        self.record_scores()

    @property
    def moment(self) -> Moment:
        return self.state.moment

    @property
    def is_over(self) -> bool:
        """Only a run through time ever is."""
        return self.state.steps is not None and self.moment.batch == len(self.state.steps)

    @property
    def is_settled(self) -> bool:
        return is_settled(self.state, self.events[: self.moment.events])

    def step(self, batches: int = 1) -> None:
        self._advance(self._moment_after(self.moment.batch + batches))

    def seek(self, batch: int) -> None:
        """Go to just after the commands of that batch. `go_to` can also stop between them."""
        self.go_to(self._moment_after(batch))

    def go_to(self, moment: Moment) -> None:
        checkpoint = self.checkpoints.latest(moment)
        # An observer must see every batch on the way.
        if moment < self.moment or (self.moment < checkpoint.moment and not self.observer):
            self.show(checkpoint)
        self._advance(moment)

    def show(self, snapshot: Snapshot) -> None:
        """Go straight to a snapshot of this timeline."""
        self.state.restore(snapshot)
        self._frame = self._measures = None

    def apply(self, command: Command) -> None:
        """Carry out a command now. What lay ahead on the timeline is forgotten."""
        before, command = self.moment, command.seeded(self.state.learner.seed, *self.moment)
        summary = self.state.apply(command)
        self._forget_after(before)
        self.events.append(Event(before.batch, command, summary))
        self.undone = []
        self.record_scores()

    def undo(self) -> None:
        """Go back to just before the last command, and take it off the timeline."""
        if not self.moment.events:
            raise InputError("There is no change to undo before this batch.")
        kept = self.moment.events - 1
        self.go_to(Moment(self.events[kept].batch, kept))
        self.undone += reversed(self.events[kept:])
        self._forget_after(self.moment)

    def redo(self) -> None:
        """Give the last undone command again: at its batch, or now if the run is past that."""
        if not self.undone:
            raise InputError("There is no change to redo.")
        *rest, event = self.undone
        self.seek(max(event.batch, self.moment.batch))
        self.apply(event.command)
        self.undone = rest

    def adopt(self, events: Sequence[Event], batch: int) -> None:
        """Replace the events and go to `batch`, replaying only from the first that differs."""
        pairs = enumerate(zip(self.events, events, strict=False))
        same = next((i for i, (a, b) in pairs if a != b), min(len(self.events), len(events)))
        if changed := [*self.events[same : same + 1], *events[same : same + 1]]:
            parting = Moment(min(event.batch for event in changed), same)
            self.go_to(min(parting, self.moment))
            self._forget_after(parting)
            self.events = list(events)
        self.seek(batch)

    def restarted(self, options: Options) -> "Timeline":
        """A new run from batch 0, with the edits so far already made."""
        fresh = Timeline(self.start.graph, options)
        fresh.annotate(names=self.annotations.names)
        for event in self.events[: self.moment.events]:
            if event.command.is_edit:
                fresh.apply(event.command)
        return fresh

    def annotate(self, **changes: Any) -> None:
        """Change some of the `Annotations`. Unlike a command, this holds at every moment."""
        self.annotations, self._frame = replace(self.annotations, **changes), None

    def copy(self) -> "Timeline":
        twin = copy.copy(self)
        twin.state, twin.history = self.state.copy(), History(self.history.points)
        twin.checkpoints = self.checkpoints.copy()
        twin.events, twin.undone, twin.moves = (
            list(self.events),
            list(self.undone),
            list(self.moves),
        )
        return twin

    def resume(self, snapshot: Snapshot, events: list[Event], history: History, end: int) -> None:
        """Continue a saved run, which must have begun with this timeline's graph and options."""
        self.show(snapshot)
        self.events, self.history, self.end = events, history, end
        if snapshot.moment > self.start.moment:
            self.checkpoints.add(snapshot)

    def frame(self) -> Frame:
        if self._frame is None:
            state, learner = self.state, self.state.learner
            table, read_out, scores = self._measured()
            self._frame = Frame(
                graph=learner.graph,
                options=state.options,
                settings=learner.settings,
                table=table,
                read_out=read_out,
                scores=scores,
                neurons=np.flatnonzero(learner.alive),
                wins=learner.competition.wins * learner.alive,
                anchors=learner.anchors.copy(),
                styles=state.styles,
                last=state.last,
                report=state.report,
                history=tuple(self.history.points),
                events=tuple(self.events),
                end=self.end,
                time=state.steps.label(scores.batch - 1) if state.steps and scores.batch else "",
                settled=self.is_settled,
                annotations=self.annotations,
            )
        return self._frame

    def _moment_after(self, batch: int) -> Moment:
        batch = min(batch, len(self.state.steps)) if self.state.steps else batch
        return Moment(batch, bisect_right(self.events, batch, key=lambda event: event.batch))

    def _advance(self, goal: Moment) -> None:
        while (now := self.moment) < goal:
            self._frame = self._measures = None
            try:
                if now.events < goal.events and self.events[now.events].batch == now.batch:
                    self.state.apply(self.events[now.events].command)
                    self.record_scores()
                else:
                    self._learn()
            except KeyboardInterrupt:  # the batch may be half done
                self.show(self.checkpoints.latest(now))
                self._advance(now)
                raise

    def _learn(self) -> None:
        state = self.state
        batch = state.step()
        if self.observer:
            self.observer(state, batch)
        self.end = max(self.end, state.moment.batch)
        if isinstance(state, FollowingState) and len(self.moves) < state.moment.batch:
            self.moves.append(state.moves)
        walks = _WALKS_BETWEEN_SCORES * state.learner.graph.n_nodes
        if state.moment.batch % (1 + int(walks / state.learner.settings.batch_size)) == 0:
            self.record_scores()
        if self.checkpoints.due(state.moment):
            self.checkpoints.add(state.snapshot())

    def record_scores(self) -> None:
        if self.history.lacks(self.moment):
            self.history.add(self._measured()[2])

    def _measured(self) -> tuple[WeightTable, ReadOut, Scores]:
        """Computing these reads the whole graph, so the history and the frame share one copy."""
        if self._measures is None:
            table, read_out = self.state.learner.table_and_read_out()
            self._measures = table, read_out, score(self.state, table, read_out)
        return self._measures

    def _forget_after(self, moment: Moment) -> None:
        del self.events[moment.events :], self.moves[moment.batch :]
        self.checkpoints.drop_after(moment)
        self.history.drop_after(moment)
        self.end = min(self.end, moment.batch)
        self._frame = self._measures = None
