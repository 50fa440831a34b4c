"""What one browser tab has open, across its pages; and giving that back after a reload.

A reload starts a new Streamlit session, but the old one is kept for `disconnectedSessionTTL`
seconds. The browser remembers the random name of the tab's last desk, which no link carries.
"""

import copy
import gc
import secrets
import threading
import time
from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING
from weakref import WeakValueDictionary

import streamlit as st

from hippoviz.ui.address import explorer_at, query_of
from hippoviz.ui.component import script
from hippoviz.ui.explorer import Explorer
from hippoviz.ui.panels.touches import touch
from hippoviz.ui.presence import Presence

if TYPE_CHECKING:  # not needed for the first page
    from hippoviz.ui.jobs import Job
    from hippoviz.ui.lessons.lesson import Lesson
    from hippoviz.ui.lessons.sitting import Sitting

_ROUND_SECONDS = 5


class Desk:
    def __init__(self, query: Mapping[str, str]) -> None:
        self.name, self.opened_at = secrets.token_urlsafe(16), query
        self.run: Explorer | None = None
        self.jobs: dict[str, Job] = {}
        self.sitting: Sitting | None = None
        self.own_lesson: Lesson | None = None
        self.tab = Presence()
        self.greeted = False

    def explorer(self, query: Mapping[str, str]) -> Explorer:
        if self.run is None:
            self.run = explorer_at(query)
        return self.run

    def open(self, explorer: Explorer) -> None:
        """A run from a lesson or the lab takes the place of the explorer's."""
        explorer.shelved = None
        if self.run:
            explorer.shelve(self.run)
        self.run = explorer

    def inherit(self, name: str) -> None:
        """Take a copy of an earlier desk's run and lesson, unless the address asks for others."""
        with _lock:
            earlier = None if self.greeted else _desks.get(name)
        self.greeted = True
        if not earlier or earlier is self:
            return
        self.jobs, self.own_lesson = dict(earlier.jobs), earlier.own_lesson
        for job in self.jobs.values():
            job.attend()
        if (run := earlier.run) and (self.run is None or query_of(run) == self.opened_at):
            self.run = copy.copy(run)
        if (sitting := earlier.sitting) and sitting.query == self.opened_at:
            self.sitting = copy.copy(sitting)

    def clear(self) -> None:
        """Streamlit's fragments still hold the explorers, so these are emptied, not just let go."""
        of_lesson = self.sitting.player.explorer if self.sitting else None
        for explorer in filter(None, (self.run, of_lesson)):
            with explorer.lock:
                vars(explorer).clear()
        if self.sitting:
            vars(self.sitting.player).clear()
        self.run, self.sitting, self.jobs = None, None, {}


_desks: WeakValueDictionary[str, Desk] = WeakValueDictionary()
_lock = threading.Lock()


def desk() -> Desk:
    if "desk" not in st.session_state:
        new = st.session_state["desk"] = Desk(st.query_params.to_dict())
        with _lock:
            _desks[new.name] = new
            _start_clearing(st.get_option("server.disconnectedSessionTTL"))
    own: Desk = st.session_state["desk"]
    return own


def clear_deserted(seconds: float) -> None:
    """Free the runs of tabs that have been gone for longer than Streamlit would take them back.

    Streamlit itself drops such a session only when another ends.
    """
    with _lock:
        deserted = [
            _desks.pop(name)
            for name, own in list(_desks.items())
            if own.tab.seconds_away() > seconds
        ]
    for own in deserted:
        own.clear()
    if deserted:
        gc.collect()


@cache
def _start_clearing(seconds: float) -> None:
    def keep_clearing() -> None:
        while True:
            time.sleep(_ROUND_SECONDS)
            clear_deserted(seconds + 2 * _ROUND_SECONDS)

    threading.Thread(target=keep_clearing, daemon=True).start()


def greet() -> None:
    """Exchange names with the browser. This shows nothing."""
    own, greeting = desk(), st.session_state.get("greeter", {}).get("greeting")
    if greeting and greeting["desk"] == own.name:  # not one left over from an expired session
        own.inherit(greeting["previous"])
    greeter = st.components.v2.component("hippoviz_greeter", js=script("greeter.js"))
    greeter(key="greeter", data=[own.name, own.greeted], on_greeting_change=touch)
