"""One person's open lesson, and the stage's messages to it."""

import copy
import secrets
from collections.abc import Mapping
from typing import Any

from hippoviz.errors import InputError
from hippoviz.ui.lessons.lesson import CONTROLS, Lesson, built_in
from hippoviz.ui.lessons.player import Player
from hippoviz.ui.messages.fields import Handler, one_of, optional, whole
from hippoviz.ui.messages.handlers import handle
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.lesson import lesson_panel
from hippoviz.ui.views.packing import Json


class Sitting:
    def __init__(self, name: str, lesson: Lesson, step: int, *, bare: bool) -> None:
        """With `bare`, the controls that the lesson does not need are hidden."""
        self.name, self.bare, self.player = name, bare, Player(lesson, step)
        self.leaving_for: str | None = None
        self.addressed = self.player.index  # the step that was last written into the address
        self.key = f"lesson {secrets.token_hex(4)}"
        names = list(built_in())
        self.following = names[names.index(name) + 1] if name in names[:-1] else None

    def __copy__(self) -> "Sitting":
        twin = object.__new__(Sitting)
        vars(twin).update(vars(self), player=copy.copy(self.player))
        return twin

    @property
    def explorer(self) -> Explorer:
        return self.player.explorer

    @property
    def query(self) -> dict[str, str]:
        """The query of the address that leads to this step."""
        controls = {"controls": "needed"} if self.bare else {}
        return {"lesson": self.name, **controls, "step": str(self.player.index + 1)}

    def follow_address(self, index: int) -> None:
        """Go to the step in the address, which the browser's Back and Forward change.

        If the lesson has moved on since the address was last written, the address is just behind.
        """
        if self.player.index == self.addressed != index:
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
        lesson = self.player.lesson
        following = built_in()[self.following].title if self.following else None
        explorer = self.player.explorer
        unbegun = not explorer.frame.batch and explorer.view.panel != "slow"
        return ({"caption": "Nothing has been learned yet."} if unbegun else {}) | {
            "lesson": lesson_panel(self.player, following),
            "watch": self.player.step.watch,
            "hide": " ".join(name for name in CONTROLS if self.bare and name not in lesson.needs),
            "advice": [],  # a lesson may go wrong on purpose
        }


_HANDLERS = {
    "lesson run": Handler(
        lambda sitting, prediction: sitting.player.start(prediction), prediction=optional(whole(0))
    ),
    "lesson next": Handler(lambda sitting: sitting.player.next()),
    "lesson back": Handler(lambda sitting: sitting.player.go_to(sitting.player.index - 1)),
    "lesson leave": Handler(
        lambda sitting, to: setattr(sitting, "leaving_for", to),
        to=one_of(("next", "list", "explorer")),
    ),
}
