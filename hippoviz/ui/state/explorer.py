"""One tab's state: its run, and how the run is being watched. Nothing here needs Streamlit."""

import copy
import secrets
import time
from dataclasses import dataclass, replace
from typing import Any

from hippoviz.errors import InputError
from hippoviz.learn.settings import TRUE_K, Options
from hippoviz.parameters import Value
from hippoviz.run.commands import SET, Command
from hippoviz.run.fork import Fork
from hippoviz.run.frame import Frame
from hippoviz.run.layers import layer_options
from hippoviz.run.scenarios import Playback, Scenario
from hippoviz.run.state import KEPT_WALKS, needs_restart
from hippoviz.run.timeline import Timeline
from hippoviz.ui.state.insights import Insights
from hippoviz.ui.state.new_run import begin, first_options, prepared
from hippoviz.ui.state.sources import Source, drawable
from hippoviz.ui.state.view_state import FAST, ONE_WALK, SPEEDS, View
from hippoviz.ui.views.scene import Atlas

FROM_PRESET = "min_walk_length", "max_walk_length", "learning_rate", "threshold", "batch_size"
LAST_STEP = 9  # of Algorithm 1
# A frame's batches stop after this long, so that Pause, and other tabs, never wait for many.
_SECONDS_OF_LEARNING = 0.01


@dataclass(frozen=True, eq=False)
class Shelved:
    """A run that another has replaced."""

    source: Source
    timeline: Timeline


class Explorer:
    """Methods that take settings raise `InputError`, and change nothing, if those cannot work."""

    def __init__(self, source: Source, options: Options, timeline: Timeline | None = None) -> None:
        self.view = View()
        self.notice = ""
        self.forks: list[Fork] = []
        self.title = ""  # of the main run, while it is the first of several layers
        self.playback: Playback | None = None
        self.stop_at: int | None = None  # a batch at which to pause
        self.shelved: Shelved | None = None
        self._open(source, timeline or begin(source, options))

    @classmethod
    def at(cls, source: Source, options: Options, batch: int) -> "Explorer":
        """A trial of the lab, played to its end."""
        graph = drawable(source.load())
        if options["n_clusters"] == TRUE_K:
            options = {**options, "n_clusters": len(graph.truth_names)}
        explorer = cls(source, options, Timeline(graph, prepared(graph, options)))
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
        return self.view.panel == "slow" or self.view.speed == ONE_WALK

    def look(self, **changes: Any) -> None:
        self.view = replace(self.view, **changes)

    def load(self, source: Source, options: Options | None = None) -> None:
        """Start on another graph. With no `options`, only the mode and the seed carry over."""
        if options is None:
            options = {name: self.options[name] for name in ("mode", "random_state")}
        timeline = begin(source, options)
        self.shelve(self)
        self._open(source, timeline)

    def shelve(self, replaced: "Explorer") -> None:
        """Keep a run to go back to. One that was never played or edited is not worth the place."""
        used = replaced.timeline.end or replaced.timeline.events
        self.shelved = Shelved(replaced.source, replaced.timeline) if used else replaced.shelved

    def unshelve(self) -> None:
        if shelved := self.shelved:
            self.shelved = None
            self.shelve(self)
            self._open(shelved.source, shelved.timeline.copy())  # a reloaded tab may share it

    def _restart(self, timeline: Timeline) -> None:
        self.shelve(self)
        self._switch_to(timeline)

    def _open(self, source: Source, timeline: Timeline) -> None:
        self.source, self.atlas = source, Atlas(timeline.start.graph)
        self.view = View(speed=self.view.speed)
        self.compare_with([])
        self._switch_to(timeline)

    def __copy__(self) -> "Explorer":
        """A paused twin that shares nothing that can change."""
        twin = object.__new__(Explorer)
        vars(twin).update(vars(self), insights=Insights())
        twin.timeline, twin.atlas = self.timeline.copy(), Atlas(self.timeline.start.graph)
        twin.forks = [copy.copy(fork) for fork in self.forks]
        for fork in twin.forks:
            fork.timeline = fork.timeline.copy()
        twin.look(playing=False)
        return twin

    def configure(self, **changes: Value) -> None:
        """Change settings: in the running learner if it can take them up, or else by a restart."""
        options = prepared(self.frame.graph, {**self.options, **changes})
        if self.timeline.end and not needs_restart(self.options, options):
            self.apply(Command.of(SET, **changes))
        else:
            self._restart(self.timeline.restarted(options))

    def switch_mode(self, mode: str) -> None:
        self.configure(**mode_defaults(self.frame, mode))

    def reseed(self) -> None:
        self.configure(random_state=secrets.randbelow(1_000_000))

    def apply(self, command: Command) -> None:
        self.timeline.apply(command)

    def seek(self, batch: int) -> None:
        self.timeline.seek(min(max(batch, 0), self.timeline.end))
        self.look(walk=0, step=1)

    def start_scenario(self, scenario: Scenario) -> None:
        if scenario.from_start:
            self._restart(Timeline(self.timeline.start.graph, self.options))
        self.playback = Playback(scenario, self.frame.batch)
        self.look(playing=True, speed=FAST, panel="neurons")

    def compare_with(self, forks: list[Fork], title: str = "") -> None:
        self.forks, self.title = forks, title

    def show_layers(self) -> None:
        """Restart as the dorsal layer, with the others beside it."""
        (title, dorsal), *others = layer_options(self.frame.graph).items()
        timeline = self.timeline.restarted(prepared(self.frame.graph, {**self.options, **dorsal}))
        self.compare_with([])
        self._restart(timeline)
        self.compare_with([Fork.with_changes(name, timeline, own) for name, own in others], title)
        self.look(panel="compare")

    def step(self) -> None:
        """One batch; or one walk at the lowest speed, or one step in slow motion."""
        view = self.view
        if view.panel == "slow" and view.step < LAST_STEP:
            self.look(step=view.step + 1, own_walk=None)
        elif view.panel != "slow" and self.walk_by_walk and view.walk + 1 < self.walks_to_show:
            self.look(walk=view.walk + 1)
        else:
            self._learn()

    def advance(self) -> None:
        """One frame's worth of play."""
        stop = time.perf_counter() + _SECONDS_OF_LEARNING
        self.step()
        for _ in range(0 if self.walk_by_walk else SPEEDS[self.view.speed].batches - 1):
            if time.perf_counter() > stop or not self.view.playing:
                break
            self._learn()

    @property
    def walks_to_show(self) -> int:
        return min(self.timeline.state.learner.settings.batch_size, KEPT_WALKS)

    def bring_forks_along(self) -> None:
        for fork in list(self.forks):
            try:
                fork.follow(self.timeline)
            except InputError as error:
                self.forks.remove(fork)
                self.notice = f"The second run cannot follow that change, so it has ended. {error}"

    def _learn(self) -> None:
        self.timeline.step()
        self.look(walk=0, step=1)
        if self.timeline.moment.batch == self.stop_at:
            self.look(playing=False)
        if playback := self.playback:
            self.playback = None  # and stays so, if its cue cannot be given
            self.playback = playback.advanced(self.timeline)
            self.look(playing=self.view.playing and self.playback is not None)

    def _switch_to(self, timeline: Timeline) -> None:
        """Forks from the very start begin again beside the new run; the others end."""
        kept = [fork for fork in self.forks if not fork.parting.batch]
        self.timeline, self.playback, self.insights, self.forks = timeline, None, Insights(), []
        self.look(neuron=None, page=0, walk=0, step=1, dismissed=frozenset())
        seed = {"random_state": self.options["random_state"]}
        for fork in kept:
            command = replace(
                fork.event.command, arguments={**fork.event.command.arguments, **seed}
            )
            self.forks.append(Fork(fork.title, timeline, timeline.start.moment, command))


def mode_defaults(frame: Frame, mode: str) -> Options:
    """The changes that put a run in a mode, with that mode's own defaults."""
    return {"preset": "graph", **dict.fromkeys(FROM_PRESET), **first_options(frame.graph, mode)}
