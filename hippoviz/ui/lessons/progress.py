"""One person's open lesson, and the stage's messages to it."""

import copy
import secrets
from collections.abc import Mapping
from functools import partial
from typing import Any

from hippoviz.errors import InputError
from hippoviz.ui.lessons.lesson import CONTROLS, Lesson, built_in
from hippoviz.ui.lessons.panel import lesson_panel
from hippoviz.ui.lessons.pictures.catalogue import PICTURES
from hippoviz.ui.lessons.player import Player
from hippoviz.ui.messages.fields import Handler, one_of, optional, whole
from hippoviz.ui.messages.handlers import handle
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.packing import Json
from hippoviz.ui.views.tree import Tree


class LessonProgress:
    def __init__(
        self,
        name: str,
        lesson: Lesson,
        step: int,
        *,
        hide_unneeded: bool,
        done: set[str] | None = None,
    ) -> None:
        """With `hide_unneeded`, the controls that the lesson does not need are hidden.

        The lesson's name is added to `done` when it has been finished.
        """
        self.done = set() if done is None else done
        self.name, self.hide_unneeded, self.player = name, hide_unneeded, Player(lesson, step)
        self.leaving_for: str | None = None  # "next", "list" or "explorer"
        self.step_in_address = self.player.index  # the step that was last written into the address
        self.key = f"lesson {secrets.token_hex(4)}"
        names = list(built_in())
        self.next_lesson = names[names.index(name) + 1] if name in names[:-1] else None

    def __copy__(self) -> "LessonProgress":
        twin = object.__new__(LessonProgress)
        vars(twin).update(vars(self), player=copy.copy(self.player))
        return twin

    @property
    def explorer(self) -> Explorer:
        return self.player.explorer

    @property
    def query(self) -> dict[str, str]:
        """The query of the address that leads to this step."""
        controls = {"controls": "needed"} if self.hide_unneeded else {}
        return {"lesson": self.name, **controls, "step": str(self.player.index + 1)}

    @property
    def is_done(self) -> bool:
        """Whether the last step has been finished, and its challenge met if it has one."""
        outcome, steps = self.player.outcome, self.player.lesson.steps
        return self.player.index + 1 == len(steps) and bool(outcome and not outcome.missed)

    def follow_address(self, index: int) -> None:
        """Go to the step in the address, which the browser's Back and Forward change.

        If the lesson has moved on since the address was last written, the address is just behind.
        """
        if self.player.index == self.step_in_address != index:
            self.player.go_to(index)

    def page_state(self) -> object:
        return self.player.index, self.leaving_for

    def take(self, kind: str, fields: Mapping[str, Any]) -> None:
        player = self.player
        begins = kind == "play" and fields.get("playing") is True
        try:
            if kind in _HANDLERS:
                player.explorer.notice = ""
                _HANDLERS[kind](self, fields)
            elif begins and not (player.running or player.outcome):
                player.start()
            elif not player.step.picture or (player.running and kind in ("advance", "play")):
                handle(player.explorer, kind, fields)
                player.tick()
        except InputError as error:
            answering = player.step.challenge and kind in ("lesson run", "play")
            cause = "" if answering else "This step of the lesson cannot be done. "
            player.explorer.notice = f"{cause}{error}"
        if self.is_done:
            self.done.add(self.name)

    def extras(self) -> Json:
        """What the lesson adds to each frame."""
        lesson, explorer = self.player.lesson, self.explorer
        following = built_in()[self.next_lesson].title if self.next_lesson else None
        hidden = [name for name in CONTROLS if self.hide_unneeded and name not in lesson.needs]
        at_start = not explorer.frame.batch and explorer.view.panel != "slow"
        panel = partial(lesson_panel, self.player, self.name, following)
        return ({"caption": "Nothing has been learned yet."} if at_start else {}) | {
            "lesson": panel(),
            "picture": self._picture(panel(meanwhile=True)) if self.player.step.picture else None,
            "knobs": [],
            "demo": [],
            "watch": self.player.step.watch,
            "hide": " ".join(hidden),
            "advice": [],  # a lesson may go wrong on purpose
        }

    def _picture(self, meanwhile: list[Tree]) -> Json:
        """`meanwhile` is the lesson's column for as long as the picture acts out the step."""
        player = self.player
        now = player.situation
        return PICTURES[player.step.picture].shown(now) | {
            "name": player.step.picture,
            "key": f"{self.key} {player.visit}",
            "acted": now.acted,
            "running": player.running,
            "task": now.task,
            "picks": list(now.picks),
            "solved": now.acted and not player.running,
            "meanwhile": meanwhile,
        }


_HANDLERS = {
    "lesson run": Handler(
        lambda p, prediction: p.player.start(prediction), prediction=optional(whole(0))
    ),
    "lesson hurry": Handler(lambda p: p.player.running and p.player.finish()),
    "lesson pick": Handler(lambda progress, value: progress.player.pick(value), value=whole(0)),
    "lesson again": Handler(lambda progress: progress.player.try_again()),
    "lesson next": Handler(lambda progress: progress.player.next()),
    "lesson back": Handler(lambda progress: progress.player.go_to(progress.player.index - 1)),
    "lesson leave": Handler(
        lambda progress, to: setattr(progress, "leaving_for", to),
        to=one_of(("next", "list", "explorer")),
    ),
}
