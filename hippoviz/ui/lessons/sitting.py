"""One person's open lesson, and the stage's messages to it."""

import copy
from collections.abc import Mapping
from typing import Any

from hippoviz.errors import InputError
from hippoviz.ui.handlers import handle
from hippoviz.ui.lessons.lesson import CONTROLS, Lesson, built_in
from hippoviz.ui.lessons.player import Player
from hippoviz.ui.views.lesson import lesson_panel
from hippoviz.ui.views.packing import Json


class Sitting:
    def __init__(self, name: str, lesson: Lesson, step: int, *, bare: bool) -> None:
        """With `bare`, the controls that the lesson does not need are hidden."""
        self.name, self.bare, self.player = name, bare, Player(lesson, step)
        self.leaving_for: str | None = None
        self._addressed = self.player.index
        names = list(built_in())
        self.following = names[names.index(name) + 1] if name in names[:-1] else None

    def __copy__(self) -> "Sitting":
        twin = object.__new__(Sitting)
        vars(twin).update(vars(self), player=copy.copy(self.player))
        return twin

    @property
    def query(self) -> dict[str, str]:
        """Of the address that leads to this step."""
        return self.query_for(self.name) | {"step": str(self.player.index + 1)}

    def follow_address(self, index: int) -> None:
        """The browser's Back and Forward change the address; so does a step, but a little later."""
        if self.player.index == self._addressed != index:
            self.player.go_to(index)
        self._addressed = self.player.index

    def query_for(self, name: str) -> dict[str, str]:
        return {"lesson": name} | ({"controls": "needed"} if self.bare else {})

    def take(self, kind: str, fields: Mapping[str, Any]) -> None:
        player = self.player
        try:
            if kind == "lesson run":
                player.start(**fields)
            elif kind == "lesson next":
                player.next()
            elif kind == "lesson back":
                player.go_to(player.index - 1)
            elif kind == "lesson leave":
                self.leaving_for = fields["to"]
            elif kind == "play" and fields["playing"] and not (player.running or player.outcome):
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
