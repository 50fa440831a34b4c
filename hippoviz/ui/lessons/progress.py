"""One person's open lesson, and the stage's messages to it."""

import copy
import secrets
from collections.abc import Mapping
from typing import Any

from hippoviz.errors import InputError
from hippoviz.ui.lessons.lesson import CONTROLS, Lesson, built_in
from hippoviz.ui.lessons.panel import lesson_panel
from hippoviz.ui.lessons.player import Player
from hippoviz.ui.messages.fields import Handler, one_of, optional, whole
from hippoviz.ui.messages.handlers import handle
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.packing import Json


class LessonProgress:
    def __init__(self, name: str, lesson: Lesson, step: int, *, hide_unneeded: bool) -> None:
        """With `hide_unneeded`, the controls that the lesson does not need are hidden."""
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
                _HANDLERS[kind](self, fields)
            elif begins and not (player.running or player.outcome):
                player.start()
            else:
                handle(player.explorer, kind, fields)
                player.tick()
        except InputError as error:
            player.explorer.notice = f"This step of the lesson cannot be done. {error}"

    def extras(self) -> Json:
        """What the lesson adds to each frame."""
        lesson, explorer = self.player.lesson, self.explorer
        following = built_in()[self.next_lesson].title if self.next_lesson else None
        hidden = [name for name in CONTROLS if self.hide_unneeded and name not in lesson.needs]
        at_start = not explorer.frame.batch and explorer.view.panel != "slow"
        return ({"caption": "Nothing has been learned yet."} if at_start else {}) | {
            "lesson": lesson_panel(self.player, following),
            "watch": self.player.step.watch,
            "hide": " ".join(hidden),
            "advice": [],  # a lesson may go wrong on purpose
        }


_HANDLERS = {
    "lesson run": Handler(
        lambda p, prediction: p.player.start(prediction), prediction=optional(whole(0))
    ),
    "lesson next": Handler(lambda progress: progress.player.next()),
    "lesson back": Handler(lambda progress: progress.player.go_to(progress.player.index - 1)),
    "lesson leave": Handler(
        lambda progress, to: setattr(progress, "leaving_for", to),
        to=one_of(("next", "list", "explorer")),
    ),
}
