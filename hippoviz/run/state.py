"""The state of a run, and the two things that change it: a batch of walks, and a command."""

import copy
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hippoviz.analysis.colours import COLOURS, fill_styles, large_ones_apart, without_repeats
from hippoviz.analysis.event_words import describe
from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.learn import fitting
from hippoviz.learn.algorithm import Batch, Learner
from hippoviz.learn.follow.steps import TimeSteps
from hippoviz.learn.neuron_events import NeuronEvents
from hippoviz.learn.parameters import BY_NAME
from hippoviz.learn.settings import Options, Settings, resolve
from hippoviz.learn.walks.sampling import Walks
from hippoviz.learn.weights.matrix import State
from hippoviz.run.commands import SET, Command, edit
from hippoviz.words import listed

# A frame shows no more of the last batch's walks than this.
KEPT_WALKS = 64
_BATCHES_BETWEEN_COLOUR_CHECKS = 16


class Moment(NamedTuple):
    """A point on the timeline: after `batch` batches and the first `events` events."""

    batch: int
    events: int


class NeuronReport(NamedTuple):
    """The last time that neurons were recruited, merged, split or retired, in words."""

    batch: int
    text: str


@dataclass(frozen=True, eq=False)
class Snapshot:
    """All that is needed to restore a `RunState`. `learner` holds the learner's arrays."""

    moment: Moment
    graph: Graph
    options: Options
    settings: Settings
    learner: State
    styles: Ints
    last: Batch | None
    report: NeuronReport


class RunState:
    """The live state. `origin` is the graph that the run began with; defaults follow from it."""

    steps: TimeSteps | None = None  # where the graph follows timed edges; see following.py

    def __init__(self, origin: Graph, options: Options, k: int | None = None) -> None:
        self.origin, self.moment = origin, Moment(0, 0)
        self.last: Batch | None = None
        self._begin(fitting.start(origin, {**options, "n_clusters": k} if k else options), options)

    def copy(self) -> "RunState":
        twin = copy.copy(self)
        twin.learner = self.learner.copy()
        return twin

    def snapshot(self) -> Snapshot:
        learner = self.learner
        parts = learner.graph, self.options, learner.settings, learner.state()
        return Snapshot(self.moment, *parts, self.styles, self.last, self.report)

    def restore(self, snapshot: Snapshot) -> None:
        seed = fitting.seed_of(snapshot.options)
        self.learner = self._make(snapshot.graph, snapshot.settings, seed)
        self.learner.restore(snapshot.learner)
        self.moment, self.options = snapshot.moment, snapshot.options
        self.styles, self.last, self.report = snapshot.styles, snapshot.last, snapshot.report

    def step(self) -> Batch:
        batch = self.learner.step()
        self.last = _first_walks(batch)
        if text := describe(batch.events):
            self.report = NeuronReport(self.moment.batch + 1, text)
        if text or batch.events.origins is not None:
            self.styles = _restyled(self.styles, self.learner, batch.events)
        self.moment = Moment(self.moment.batch + 1, self.moment.events)
        if text or self.moment.batch % _BATCHES_BETWEEN_COLOUR_CHECKS == 0:
            self.styles = _told_apart(self.styles, self.learner)
        return batch

    def apply(self, command: Command) -> str:
        """Carry out a command and say what it did, or raise an error and change nothing."""
        summary = self._carry_out(command)
        self.moment = Moment(self.moment.batch, self.moment.events + 1)
        return summary

    def _carry_out(self, command: Command) -> str:
        if not command.is_edit:
            return (self._set if command.action == SET else self._restart)(command.arguments)
        graph, summary = edit(self.learner.graph, command)
        fitting.follow_edit(self.learner, graph)
        return summary

    def _make(self, graph: Graph, settings: Settings, seed: int) -> Learner:
        return fitting.make(graph, settings, seed)

    def _begin(self, learner: Learner, options: Options) -> None:
        # Neurons have their colours from the start, by where the first batch will put them.
        self.styles = _restyled(np.empty(0, np.int64), _after_trial_batch(learner), NeuronEvents())
        self.learner, self.options, self.report = learner, options, NeuronReport(0, "")
        self.last = None

    def _restart(self, changes: Options) -> str:
        options = fitting.with_seed({**self.options, **changes})
        learner = fitting.start(self.learner.graph, options)
        learner.walker.cursor = self.learner.walker.cursor
        self._begin(learner, options)
        return changes_in_words(changes, options) or "the learner forgot everything"

    def _set(self, changes: Options) -> str:
        options = fitting.with_seed({**self.options, **changes})
        check_changeable(self.options, options)
        k = options["n_clusters"]
        if options["mode"] == "paper":  # it can neither add nor remove neurons
            k = int(np.count_nonzero(self.learner.alive))
            if self.options["mode"] != "paper":
                if not k:
                    return self._restart(changes)
                options = {**options, "n_clusters": k}
        outgrown = isinstance(k, int) and k > self.origin.n_nodes
        graph = self.learner.graph if outgrown else self.origin
        settings = resolve({**options, "n_clusters": k}, graph)
        learner, events = fitting.reconfigured(self.learner, settings)
        if settings.threshold > self.learner.settings.threshold:
            _after_trial_batch(learner)
        if events.origins is not None:
            self.styles, self.last = _restyled(self.styles, learner, events), None
        self.learner, self.options = learner, options
        return changes_in_words(changes, options)


def needs_restart(old: Options, new: Options) -> str | None:
    """The name of a setting that differs and that cannot change mid-run, if there is one."""
    fixed_k = old["mode"] == new["mode"] == "paper"
    fixed = (n for n, p in BY_NAME.items() if not p.live or (n == "n_clusters" and fixed_k))
    return next((name for name in fixed if old[name] != new[name]), None)


def check_changeable(old: Options, new: Options) -> None:
    if name := needs_restart(old, new):
        raise InputError(f"{BY_NAME[name].label} ({name}) cannot change during a run.")


def _after_trial_batch(learner: Learner) -> Learner:
    """A copy after one more batch. Raises an error if its settings would prune every weight."""
    trial = learner.copy()
    trial.step()
    fitting.check_weights_left(trial)
    return trial


def changes_in_words(changes: Options, options: Options) -> str:
    if "mode" in changes:
        return f"switched to {options['mode']} mode"
    if "preset" in changes:
        return f"settings taken from the {options['preset']}"
    phrases = []
    for name in changes:
        label, value = BY_NAME[name].label, options[name]
        if isinstance(value, tuple):
            phrases.append(f"switched off: {listed(value or ['nothing'])}")
        else:
            shown = "its default" if value is None else value
            phrases.append(f"{label[0].lower()}{label[1:]} set to {shown}")
    return ", ".join(phrases)


def _restyled(styles: Ints, learner: Learner, events: NeuronEvents) -> Ints:
    """Give new neurons a style. The others keep theirs, unless a renumbering frees a colour."""
    anchors, positions = learner.anchors, learner.graph.positions
    origins = np.arange(len(anchors)) if events.origins is None else events.origins
    styles = np.append(styles, -1)[np.where(origins < len(styles), origins, -1)]
    if events.renumbered:
        styles = without_repeats(styles)
    exists = np.flatnonzero(anchors >= 0)
    return fill_styles(styles, exists, None if positions is None else positions[anchors[exists]])


def _told_apart(styles: Ints, learner: Learner) -> Ints:
    colours = styles[learner.alive[: len(styles)]] % len(COLOURS)
    if len(np.unique(colours)) == len(colours):  # which spares reading the clusters out
        return styles
    sizes = np.bincount(learner.read_out().labels + 1, minlength=len(styles) + 1)
    return large_ones_apart(styles, sizes[1 : len(styles) + 1], learner.competition.wins)


def _first_walks(batch: Batch) -> Batch:
    walks = batch.walks
    kept = Walks(walks.nodes[:KEPT_WALKS].copy(), walks.lengths[:KEPT_WALKS].copy(), walks.width)
    return Batch(kept, batch.winners[:KEPT_WALKS].copy())
