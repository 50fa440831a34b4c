"""One tab's state: its run, and how the run is being watched."""

import copy
import secrets
import time
from dataclasses import dataclass, replace
from typing import Any

from hippoviz.errors import InputError
from hippoviz.graph.layout import learned
from hippoviz.graph.layout.positions import has_own_positions
from hippoviz.graph.recording import RecordedPaths
from hippoviz.learn.settings import TRUE_K, Options
from hippoviz.parameters import Value
from hippoviz.run.commands import SET, Command
from hippoviz.run.frame import Frame
from hippoviz.run.other_truth import with_truth_of
from hippoviz.run.state import KEPT_WALKS, needs_restart
from hippoviz.run.timeline import Timeline
from hippoviz.run.what_if.fork import Fork
from hippoviz.run.what_if.layers import layer_options
from hippoviz.ui.state.caches.analyses import AnalysisCache
from hippoviz.ui.state.caches.levels import Levels
from hippoviz.ui.state.caches.over_time import TimeCache
from hippoviz.ui.state.demo import Demo
from hippoviz.ui.state.new_run import checked_options, first_mode, first_options, start_run
from hippoviz.ui.state.screen_layout import ScreenLayout
from hippoviz.ui.state.sources import Generated, GraphSource, drawable
from hippoviz.ui.state.tuning.ghosts import Ghost, with_ghost
from hippoviz.ui.state.tuning.seed_check import SeedCheck
from hippoviz.ui.state.tuning.side_effects import FROM_PRESET, SideEffects, side_effects
from hippoviz.ui.state.tuning.what_if import WhatIf
from hippoviz.ui.state.view_state import (
    FAST,
    NORMAL,
    ONE_WALK,
    PANELS,
    PANELS_OVER_TIME,
    SPEEDS,
    ViewState,
)

LAST_STEP = 9  # of Algorithm 1
# A frame stops learning after this long, so that Pause and other tabs are answered quickly.
_SECONDS_OF_LEARNING = 0.01
_SECONDS_OF_FINISHING = 0.08
_SECONDS_OF_SEEKING = 3.0  # into steps of time that have not been learned yet


@dataclass(frozen=True, eq=False)
class PreviousRun:
    """A run that another has replaced."""

    source: GraphSource
    timeline: Timeline


class Explorer:
    """A run, any second runs that are compared with it, and the view of them.

    A method that is given settings which cannot work raises `InputError` and changes nothing.
    """

    source: GraphSource
    timeline: Timeline
    screen: ScreenLayout
    seed_check: SeedCheck | None  # runs with other seeds that are under way
    what_if: WhatIf | None
    side_effects: SideEffects | None

    def __init__(
        self, source: GraphSource, options: Options, timeline: Timeline | None = None
    ) -> None:
        self.view = ViewState()
        self.notice = ""  # an error to show on the stage
        self.forks: list[Fork] = []
        self.title = ""  # of the main run, while it is the first of several layers
        self.demo: Demo | None = None
        self.ghosts: tuple[Ghost, ...] = ()
        self.stop_at: int | None = None  # a batch at which to pause
        self.previous_run: PreviousRun | None = None
        self._open(source, timeline or start_run(source, options))

    @classmethod
    def from_trial(cls, source: GraphSource, options: Options, batch: int) -> "Explorer":
        """Repeat one of the lab's trials, up to this batch."""
        graph = drawable(source.load())
        if options["n_clusters"] == TRUE_K:
            options = {**options, "n_clusters": len(graph.truth_names)}
        explorer = cls(source, options, Timeline(graph, checked_options(graph, options)))
        explorer.timeline.step(batch)
        return explorer

    @property
    def frame(self) -> Frame:
        return self.timeline.frame()

    @property
    def options(self) -> Options:
        return self.timeline.state.options

    @property
    def walk_by_walk(self) -> bool:
        """Whether the stage shows one walk of the batch to come, rather than the last batch."""
        return not self.is_timed and (self.view.panel == "slow" or self.view.speed == ONE_WALK)

    @property
    def is_timed(self) -> bool:
        """Whether the graph follows timed edges."""
        return self.timeline.state.steps is not None

    @property
    def over_time(self) -> TimeCache | None:
        return self.analyses.over_time(self.timeline) if self.is_timed else None

    @property
    def track(self) -> RecordedPaths | None:
        """The animal's track, while that is what the walks are."""
        learner = self.timeline.state.learner
        paths, recorded = learner.graph.recording, learner.settings.walk_kind == "recorded"
        return (
            paths
            if recorded and isinstance(paths, RecordedPaths) and paths.times is not None
            else None
        )

    @property
    def layouts(self) -> tuple[str, ...]:
        """Those that can be chosen. A floor, a map or a graph through time keeps its own."""
        graph = self.frame.graph
        fixed = self.is_timed or self.forks or has_own_positions(graph)
        return ("edges",) if fixed or len(graph.ids) > learned.MOST_NODES else ("edges", "learner")

    @property
    def follows_learner(self) -> bool:
        return self.view.layout == "learner" and "learner" in self.layouts

    @property
    def panels(self) -> list[str]:
        return list(PANELS_OVER_TIME) if self.is_timed else [p for p in PANELS if p != "events"]

    @property
    def furthest(self) -> int:
        """The last batch that the timeline can be dragged to."""
        return len(self.timeline.state.steps or ()) or self.timeline.end

    @property
    def compared_frames(self) -> list[tuple[str, Frame]]:
        """The title and the frame of each fork."""
        return [(fork.title, fork.timeline.frame()) for fork in self.forks]

    @property
    def levels(self) -> Levels | None:
        """The frame's levels, while they are looked at. Runs that are compared show level 0."""
        if self.forks or not (self.view.level or self.view.panel == "tables"):
            return None
        return self.analyses.levels.of(self.frame, playing=self.view.playing)

    @property
    def level(self) -> int:
        """The level that is shown: the chosen one, or the coarsest if there are now fewer."""
        levels = self.levels
        return min(self.view.level, len(levels.leaders) - 1) if levels else 0

    def options_with(self, changes: Options) -> Options:
        """The options after these changes. This raises `InputError` if they cannot work."""
        return checked_options(self.frame.graph, {**self.options, **changes})

    def set_view(self, **changes: Any) -> None:
        view = replace(self.view, **changes)
        self.view = replace(view, finishing=view.finishing and view.playing)

    def load(self, source: GraphSource, options: Options | None = None) -> None:
        """Start on another graph. With no `options`, at most the mode and the seed carry over."""
        if options is None:
            mode = first_mode(source, self.source, str(self.options["mode"]))
            options = {"mode": mode, "random_state": self.options["random_state"]}
        timeline, before = start_run(source, options), self.source
        names = {one.name if isinstance(one, Generated) else None for one in (source, before)}
        related = len(names) == 1 and None not in names
        ghosts = with_ghost(self.ghosts, self.timeline, before) if related else ()
        self.keep_as_previous(self)
        self._open(source, timeline)
        self.ghosts = ghosts

    def use_truth_of(self, source: GraphSource) -> None:
        """Go on with the same run. `source` gives its graph with another ground truth."""
        self.timeline, self.source = with_truth_of(self.timeline, source.load()), source
        self.analyses, self.ghosts, self.what_if = AnalysisCache(), (), None
        self.compare_with([])
        self.screen.match_truth_styles(self.frame)

    def keep_as_previous(self, replaced: "Explorer") -> None:
        """Keep a run to go back to, unless it was never played or edited."""
        used = replaced.timeline.end or replaced.timeline.events
        run = PreviousRun(replaced.source, replaced.timeline)
        self.previous_run = run if used else replaced.previous_run

    def restore_previous(self) -> None:
        if previous := self.previous_run:
            self.previous_run = None
            self.keep_as_previous(self)
            self._open(previous.source, previous.timeline.copy())  # a reloaded tab may share it

    def restart(self, timeline: Timeline) -> None:
        self.keep_as_previous(self)
        self.ghosts = with_ghost(self.ghosts, self.timeline, self.source)
        self._switch_to(timeline)

    def _open(self, source: GraphSource, timeline: Timeline) -> None:
        self.source, self.screen = source, ScreenLayout(timeline.start.graph)
        self.view, self.ghosts = ViewState(speed=self.view.speed), ()
        self.compare_with([])
        self._switch_to(timeline)

    def __copy__(self) -> "Explorer":
        """A paused copy that shares no mutable state with this one."""
        twin = object.__new__(Explorer)
        vars(twin).update(vars(self), analyses=AnalysisCache(), seed_check=None, what_if=None)
        twin.timeline, twin.screen = self.timeline.copy(), ScreenLayout(self.timeline.start.graph)
        twin.forks = [copy.copy(fork) for fork in self.forks]
        for fork in twin.forks:
            fork.timeline = fork.timeline.copy()
        twin.set_view(playing=False)
        return twin

    def configure(self, **changes: Value) -> None:
        """Change the running learner's settings, or restart if they cannot change in mid-run."""
        options, before = self.options_with(changes), self.frame
        if before.batch and not needs_restart(self.options, options):
            self.apply(Command.of(SET, **changes))
        else:
            self.restart(self.timeline.restarted(options))
        self.what_if = None
        self.side_effects = side_effects(before, self.frame, changes)

    def ask_what_if(self, name: str | None) -> None:
        self.what_if = WhatIf(name, self.frame, self.source) if name else None
        self.set_view(playing=False)

    def switch_mode(self, mode: str) -> None:
        self.configure(**mode_defaults(self.frame, mode))

    def reseed(self) -> None:
        self.configure(random_state=secrets.randbelow(1_000_000))

    def apply(self, command: Command) -> None:
        self.timeline.apply(command)
        self.what_if = None

    def seek(self, batch: int) -> None:
        self.demo = None
        self.timeline.seek(min(max(batch, 0), self.timeline.end))
        stop = time.perf_counter() + _SECONDS_OF_SEEKING
        while self.timeline.moment.batch < min(batch, self.furthest) and time.perf_counter() < stop:
            self.timeline.step()
        self.set_view(walk=0, step=1)

    def compare_with(self, forks: list[Fork], title: str = "") -> None:
        self.forks, self.title = forks, title

    def fork(self, title: str, changes: Options) -> None:
        """Start a second run from this batch, with some settings changed."""
        self.options_with(changes)
        self.compare_with([Fork.with_changes(title, self.timeline, changes)])

    def show_layers(self) -> None:
        """Restart as the dorsal layer, with the others beside it."""
        (title, dorsal), *others = layer_options(self.frame.graph).items()
        timeline = self.timeline.restarted(self.options_with(dorsal))
        self.compare_with([])
        self.restart(timeline)
        self.compare_with([Fork.with_changes(name, timeline, own) for name, own in others], title)
        self.set_view(panel="compare")

    def step(self) -> None:
        """Go on by one batch, or by one walk at the lowest speed, or by one step in slow motion."""
        view = self.view
        if view.panel == "slow" and view.step < LAST_STEP:
            self.set_view(step=view.step + 1, own_walk=None)
        elif view.panel != "slow" and self.walk_by_walk and view.walk + 1 < self.walks_to_show:
            self.set_view(walk=view.walk + 1)
        else:
            self._learn()

    def advance(self) -> None:
        """Play as many batches as one frame has at the chosen speed."""
        stop = time.perf_counter() + _SECONDS_OF_LEARNING
        self.step()
        one_at_a_time = self.walk_by_walk or (
            self.view.speed == FAST and (self.is_timed or self.track)
        )
        # A scenario goes on at a pace at which its story can be read, and not much slower.
        batches = SPEEDS[self.view.speed].batches + (self.view.speed == NORMAL and bool(self.demo))
        for _ in range(0 if one_at_a_time else batches - 1):
            if time.perf_counter() > stop or not self.view.playing:
                break
            self._learn()

    def work(self) -> None:
        """What is done between two frames: playing, or else trying other values or seeds."""
        if self.view.finishing:
            self._finish()
        elif self.view.playing:
            self.advance()
        elif trial := self.what_if:
            self.what_if = None  # so that it ends if a value cannot work
            trial.go_on()
            self.what_if = trial
        elif self.seed_check and (others := self.seed_check.go_on()):
            self.timeline.annotate(other_seeds=others)
            self.seed_check = None
            self.set_view(colour_by="steadiness", neuron=None)

    @property
    def is_working(self) -> bool:
        """Whether `work` has something to do even while the run is paused."""
        return bool(self.seed_check or (self.what_if and not self.what_if.is_done))

    def run_to_the_end(self) -> None:
        self.demo = self.what_if = None
        self.set_view(playing=not self._has_ended, finishing=True)

    def check_seeds(self) -> None:
        if not self.is_timed:
            self.seed_check = SeedCheck(self.timeline)
            self.run_to_the_end()

    @property
    def _has_ended(self) -> bool:
        return self.timeline.is_over if self.is_timed else self.timeline.is_settled

    def _finish(self) -> None:
        stop = time.perf_counter() + _SECONDS_OF_FINISHING
        while self.view.playing and not self._has_ended and time.perf_counter() < stop:
            self._learn()
        self.set_view(playing=self.view.playing and not self._has_ended)

    @property
    def walks_to_show(self) -> int:
        return min(self.timeline.state.learner.settings.batch_size, KEPT_WALKS)

    def update_forks(self) -> None:
        """Bring each fork to the main run's batch, with the edits made on the way."""
        for fork in list(self.forks):
            try:
                fork.follow(self.timeline)
            except InputError as error:
                self.forks.remove(fork)
                self.notice = f"The second run cannot follow that change, so it has ended. {error}"

    def _learn(self) -> None:
        self.timeline.step()
        self.set_view(walk=0, step=1)
        if self.timeline.moment.batch == self.stop_at or self.timeline.is_over:
            self.set_view(playing=False)
        if (demo := self.demo) and not demo.ending:
            self.demo = None  # so that the scenario ends if its next command raises
            self.demo = demo.advanced(self.timeline)
            self.set_view(playing=self.view.playing and not self.demo.ending)
        else:
            self.demo = None

    def _switch_to(self, timeline: Timeline) -> None:
        """Replace the run. Forks made at batch 0 begin again beside the new one; the others end."""
        kept = [fork for fork in self.forks if not fork.forked_at.batch]
        self.timeline, self.demo, self.forks = timeline, None, []
        self.analyses = AnalysisCache()
        self.seed_check = self.what_if = self.side_effects = None
        self.set_view(neuron=None, page=0, walk=0, step=1, dismissed=frozenset())
        seed = {"random_state": self.options["random_state"]}
        for fork in kept:
            command = fork.event.command
            command = replace(command, arguments={**command.arguments, **seed})
            self.forks.append(Fork(fork.title, timeline, timeline.start.moment, command))


def mode_defaults(frame: Frame, mode: str) -> Options:
    """The changes that put a run in a mode, with that mode's own defaults."""
    return {"preset": "graph", **dict.fromkeys(FROM_PRESET), **first_options(frame.graph, mode)}
