"""Taking a person through a lesson: set the scene, ask, run, and answer from what was measured."""

import copy
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from hippoviz.errors import InputError
from hippoviz.learn.parameters import BY_NAME
from hippoviz.run.commands import Command
from hippoviz.run.walls import door_command, wall_command
from hippoviz.ui.lessons.lesson import SPEED_NAMES, Lesson, Step, TomlTable
from hippoviz.ui.lessons.measures import MeasureReader, Measures, filled, holds, readings
from hippoviz.ui.lessons.pictures.catalogue import PICTURES
from hippoviz.ui.lessons.pictures.situation import Situation
from hippoviz.ui.state.explorer import Explorer, mode_defaults
from hippoviz.ui.state.sources import Generated
from hippoviz.ui.state.view_state import FAST


@dataclass(frozen=True)
class StepOutcome:
    choice: int | None  # the one that came true
    answer: str
    as_expected: bool
    why: str
    missed: bool  # whether a challenge was tried in vain; the answer is then its hint


class Player:
    def __init__(self, lesson: Lesson, index: int = 0, seed: int = 1) -> None:
        self.lesson, self.seed = lesson, seed
        self.prediction: int | None = None
        self.outcome: StepOutcome | None = None
        self.picks: tuple[int, ...] = ()  # the reader's answer to a challenge
        self.visit = 0  # counts the steps that were opened
        self._answered_at: tuple[object, ...] = ()
        self._queue: list[TomlTable] | None = None  # the actions still to take, while the step runs
        self.explorer = Explorer(Generated("karate"), {"n_clusters": 2, "random_state": seed})
        self.go_to(index)

    def __copy__(self) -> "Player":
        twin = object.__new__(Player)
        vars(twin).update(vars(self), _queue=copy.copy(self._queue))
        twin.explorer = copy.copy(self.explorer)
        twin.explorer.set_view(playing=twin.running)
        return twin

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.index]

    @property
    def running(self) -> bool:
        return self._queue is not None

    @property
    def situation(self) -> Situation:
        """Only a step with a picture or a challenge has one."""
        assert self._opening
        task = self.step.challenge.task if self.step.challenge else ""
        acted = self.running or bool(self.outcome and not self.outcome.missed)
        return Situation(self.explorer, self._opening, acted, task, self.picks)

    def go_to(self, index: int) -> None:
        """Open a step. It goes on from those since the last scene, so they are played first."""
        index = min(max(index, 0), len(self.lesson.steps) - 1)
        first = max(i for i in range(index + 1) if self.lesson.steps[i].scene)
        for earlier in range(first, index):
            self._enter(earlier)
            if not self.step.challenge:
                self.finish()
        self._enter(index)

    def next(self) -> None:
        """Open the next step. If the run has changed since the answer, it is first played anew."""
        if self.index + 1 == len(self.lesson.steps):
            return
        if self.step.challenge or (self.outcome and self._answered_at != self._place()):
            self.go_to(self.index + 1)
            return
        if not self.lesson.steps[self.index + 1].scene:
            self.finish()
        self._enter(self.index + 1)

    def start(self, prediction: int | None = None) -> None:
        if not self.running and not self.outcome:
            if self.step.challenge:
                self.step.challenge.carry_out(self.picks, self.explorer)
            self.prediction, self._queue = prediction, list(self.step.run)
            self.tick()

    def pick(self, value: int) -> None:
        """Add to the answer to a challenge. After a miss, that begins a new answer."""
        if (challenge := self.step.challenge) and not self.running:
            if self.outcome and not (self.outcome.missed or challenge.values):
                return  # a stray tap must not undo a solution
            if self.outcome:
                self.try_again()
            self.picks = challenge.with_pick(self.picks, value, self.explorer.frame.graph)

    def try_again(self) -> None:
        """Go back to how the challenge began. A slider stays where it is."""
        if (challenge := self.step.challenge) and self._opening:
            self.explorer, self.outcome, self._queue = copy.copy(self._opening), None, None
            self.picks = self.picks if challenge.values else ()

    def finish(self) -> None:
        """Run the rest of the step without showing it."""
        self.start()
        while self.running:
            self.explorer.timeline.seek(self.explorer.stop_at or 0)
            self.tick()

    def tick(self) -> None:
        """Take the step's next actions, once the batches that it was playing are done."""
        explorer = self.explorer
        while self._queue is not None and explorer.timeline.moment.batch >= (explorer.stop_at or 0):
            explorer.stop_at = None
            if not self._queue:
                self._queue = None
                explorer.set_view(playing=False)
                self.outcome = self._measure()
            elif "play" in (action := self._queue.pop(0)):
                explorer.stop_at = explorer.timeline.moment.batch + action["play"]
                explorer.set_view(playing=True)
            else:
                self._act(action)

    def _enter(self, index: int) -> None:
        self.index, explorer = index, self.explorer
        self.prediction = self.outcome = self._queue = None
        self.picks = self.step.challenge.first_picks if self.step.challenge else ()
        self.visit += 1
        self._opening: Explorer | None = None
        explorer.stop_at = None
        if scene := self.step.scene:
            options = {"mode": "paper", "random_state": self.seed, **scene["learner"]}
            explorer.load(Generated(scene["graph"], scene["settings"]), options)
            explorer.set_view(speed=FAST)
        for action in self.step.setup:
            self._act(action)
        explorer.set_view(playing=False)
        self._before = Measures(explorer.timeline)
        if self.step.picture or self.step.challenge:
            explorer.update_forks()
            self._opening = copy.copy(explorer)
        if self.step.picture:
            PICTURES[self.step.picture].check(self.step.picture, explorer.frame)
        # These texts describe the run as it is when the step opens.
        read = self._readings()
        self.text, self.question = filled(self.step.text, read), filled(self.step.question, read)
        self.choices = [filled(choice.text, read) for choice in self.step.choices]
        self.notes = [(kind, filled(text, read)) for kind, text in self.step.notes]
        if not (self.step.run or self.step.question or self.step.button or self.step.challenge):
            self.outcome = self._measure()

    def _readings(self) -> MeasureReader:
        self.explorer.update_forks()
        drawn = self.step.challenge and self.step.challenge.task == "walk"
        own = Measures(self.explorer.timeline, self.picks if drawn else ())
        runs = {"": own, "before": self._before}
        if forks := self.explorer.forks:
            runs |= {"other": Measures(forks[0].timeline), "last": Measures(forks[-1].timeline)}
        return readings(runs)

    def _place(self) -> tuple[object, ...]:
        explorer = self.explorer
        return explorer.timeline.moment, explorer.options, len(explorer.forks)

    def _measure(self) -> StepOutcome:
        self._answered_at = self._place()
        step, read = self.step, self._readings()
        if (challenge := step.challenge) and not (
            challenge.is_met(self.situation) and all(holds(goal, read) for goal in challenge.goal)
        ):
            return StepOutcome(None, filled(challenge.hint, read), True, "", missed=True)
        came_true = chain(
            (i for i, choice in enumerate(step.choices) if choice.right),
            (i for i, c in enumerate(step.choices) if all(holds(w, read) for w in c.when)),
        )
        expected = all(holds(condition, read) for condition in step.expect)
        answer, why = filled(step.answer, read), filled(step.why, read)
        return StepOutcome(next(came_true, None), answer, expected, why, missed=False)

    def _act(self, action: TomlTable) -> None:
        explorer, (kind, value) = self.explorer, next(iter(action.items()))
        if kind == "play":
            explorer.timeline.step(value)
        elif kind == "show":
            self._show(**value)
        elif kind == "set":
            explorer.configure(**self._with_defaults(value))
        elif kind == "fork":
            changes = self._with_defaults(value)
            title = ", ".join(f"{BY_NAME[name].label}: {shown}" for name, shown in value.items())
            if set(value) == {"min_walk_length", "max_walk_length"}:
                title = "Walk length: {min_walk_length} to {max_walk_length}".format_map(value)
            changes = {name: new for name, new in changes.items() if name != "batch_size" or new}
            explorer.fork(title, changes)
        elif kind == "layers":
            explorer.show_layers()
        elif kind == "edit":
            arguments = {name: given for name, given in value.items() if name != "action"}
            command = Command.of(value["action"], **arguments)
            if not command.is_edit:
                raise InputError("A lesson changes settings with `set`, not with `edit`.")
            explorer.apply(command)
        elif kind == "door":
            explorer.apply(door_command(explorer.frame.graph, value))
        else:
            explorer.apply(wall_command(explorer.frame.graph, np.array(value, float), erase=False))

    def _with_defaults(self, changes: TomlTable) -> dict[str, Any]:
        defaults = mode_defaults(self.explorer.frame, changes["mode"]) if "mode" in changes else {}
        return {**defaults, **changes}

    def _show(self, **shown: Any) -> None:
        if "speed" in shown:
            shown["speed"] = SPEED_NAMES.index(shown["speed"])
        if "line" in shown:
            shown["step"] = shown.pop("line")
        self.explorer.set_view(**shown)
