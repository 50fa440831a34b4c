"""What one browser tab has open across its pages, and the answers to its stage's requests.

Two threads reach a tab: Streamlit's, which draws the page, and the socket's. Each holds the tab's
lock while it reads or changes a run.
"""

import copy
import gc
import logging
import secrets
import threading
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol
from urllib.parse import urlencode

from hippoviz.ui.lab.jobs import Job
from hippoviz.ui.lessons.lesson import Lesson
from hippoviz.ui.lessons.progress import LessonProgress
from hippoviz.ui.messages.handlers import handle
from hippoviz.ui.state.address import explorer_at, query_of
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.presence import Presence
from hippoviz.ui.views.packing import Json
from hippoviz.ui.views.payload import payload


@dataclass(frozen=True)
class Message:
    """One thing that a person did on the stage. It is sent until a reply says that it was taken."""

    number: int
    subject: str  # the key of what was on the stage, so that it cannot reach what came next
    kind: str
    fields: Mapping[str, Any]


@dataclass(frozen=True)
class Request:
    """The stage's new messages, and its wish for a frame."""

    client: str  # names one load of the page, whose messages are numbered from 1
    previous: str  # the token that this tab had before a reload, if any
    watching: str  # "explorer", "lesson", or empty on a page with no stage
    scene: str  # the key of the geometry that the browser has
    advance: bool  # whether a playing run should move on
    messages: list[Message]


class Subject(Protocol):
    """What the stage can show: the explorer's run, or a lesson."""

    @property
    def key(self) -> str: ...

    @property
    def explorer(self) -> Explorer: ...

    def take(self, kind: str, fields: Mapping[str, Any]) -> None:
        """Act on one of the stage's messages."""

    def extras(self) -> Json:
        """What this adds to each frame."""

    def page_state(self) -> object:
        """What Streamlit's page shows of this. When it changes, the page is drawn again."""


@dataclass(frozen=True)
class Exploring:
    """The explorer's run, as the stage's subject."""

    explorer: Explorer
    key = "explorer"

    def take(self, kind: str, fields: Mapping[str, Any]) -> None:
        handle(self.explorer, kind, fields)

    def extras(self) -> Json:
        return {"address": urlencode(query_of(self.explorer))}

    def page_state(self) -> object:
        return self.explorer.options, self.explorer.screen.graph_key, self.explorer.previous_run


class TabSession:
    def __init__(self, query: Mapping[str, str], *, on_explorer: bool = True) -> None:
        """`query` is that of the address at which the tab was opened."""
        self.token = secrets.token_urlsafe(24)
        self.lock, self.presence = threading.RLock(), Presence()
        self.run: Explorer | None = None
        self.lesson: LessonProgress | None = None
        self.own_lesson: Lesson | None = None
        self.lessons_done: set[str] = set()
        self.jobs: dict[str, Job] = {}
        self.newest_socket: object = None
        self._first_query, self._opened_on_explorer = query, on_explorer
        self._client, self._taken = "", 0
        self._page_states: dict[str, object] = {}
        self._inherited = False  # since the page was last drawn

    def explorer(self, query: Mapping[str, str]) -> Explorer:
        """The explorer's run. If there is none yet, it is the one that `query` describes."""
        with self.lock:
            if self.run is None:
                self.run = explorer_at(query)
            return self.run

    def open(self, explorer: Explorer) -> None:
        """A run from a lesson or the lab takes the place of the explorer's."""
        with self.lock:
            explorer.previous_run = None
            if self.run:
                explorer.keep_as_previous(self.run)
            self.run = explorer

    def page_is_current(self) -> None:
        """Note that the page shows the run and the lesson as they are, or is about to."""
        with self.lock:
            self._page_states = {s.key: s.page_state() for s in self._subjects().values()}
            self._inherited = False

    def answer(self, request: Request) -> Json:
        """Take each new message once, and give the frame that follows."""
        with self.lock:
            if not self._client and (earlier := TABS.find(request.previous)):
                self._inherit(earlier)
            if request.client != self._client:
                self._client, self._taken = request.client, 0
            for message in request.messages:
                if message.number > self._taken:
                    self._taken = message.number
                    self._take(message.subject, message.kind, message.fields)
            reply: Json = {"taken": self._taken, "frame": None, "redraw": self._inherited}
            if subject := self._subjects().get(request.watching):
                if request.advance:
                    self._take(subject.key, "advance", {})
                names = {"watching": request.watching, "subject": subject.key}
                reply["frame"] = payload(subject.explorer, request.scene) | subject.extras() | names
                reply["redraw"] |= subject.page_state() != self._page_states.get(subject.key)
            return reply

    def free(self) -> None:
        """Streamlit's widgets still refer to the runs, so these are emptied, not just let go."""
        with self.lock:
            for subject in self._subjects().values():
                vars(subject.explorer).clear()
            if self.lesson:
                vars(self.lesson.player).clear()
            self.run, self.lesson, self.jobs, self._page_states = None, None, {}, {}

    def _subjects(self) -> dict[str, Subject]:
        subjects: dict[str, Subject] = {"explorer": Exploring(self.run)} if self.run else {}
        return subjects | ({"lesson": self.lesson} if self.lesson else {})

    def _take(self, key: str, kind: str, fields: Mapping[str, Any]) -> None:
        for subject in self._subjects().values():
            if subject.key == key:
                try:
                    subject.take(kind, fields)
                except Exception:  # a fault of ours must not cut the person off from their run
                    logging.getLogger(__name__).exception("The message %r failed.", kind)
                    subject.explorer.set_view(playing=False)
                    subject.explorer.notice = "That went wrong, through a fault in hippoviz."

    def _inherit(self, earlier: "TabSession") -> None:
        """After a reload, take over the run and the lesson, unless the address asks for others.

        They are copied, since a duplicated tab looks like a reloaded one, and its source lives on.
        """
        if earlier is self:
            return
        with earlier.lock:
            self.jobs, self.own_lesson = dict(earlier.jobs), earlier.own_lesson
            self.lessons_done |= earlier.lessons_done
            self._client, self._taken = earlier._client, earlier._taken
            run, progress = earlier.run, earlier.lesson
            if run and (not self._opened_on_explorer or query_of(run) == self._first_query):
                self.run = copy.copy(run)
            if progress and progress.query == self._first_query:
                self.lesson = copy.copy(progress)
                self.lesson.done = self.lessons_done
        self._inherited = True
        for job in self.jobs.values():
            job.attend(self.presence)


class Tabs:
    """All the server's tabs, by their tokens."""

    def __init__(self) -> None:
        self._by_token: dict[str, TabSession] = {}

    def add(self, tab: TabSession) -> TabSession:
        self._by_token[tab.token] = tab
        return tab

    def find(self, token: str) -> TabSession | None:
        return self._by_token.get(token)

    def free_those_away_for(self, seconds: float) -> None:
        """Streamlit itself drops a closed tab's session only when another one ends."""
        gone = [
            tab for tab in list(self._by_token.values()) if tab.presence.seconds_away() > seconds
        ]
        for tab in gone:
            del self._by_token[tab.token]
            tab.free()
        if gone:
            gc.collect()


TABS = Tabs()
