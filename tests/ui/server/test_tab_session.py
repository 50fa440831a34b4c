import time
import weakref

import pytest

from hippoviz.lab.sweep import Sweep
from hippoviz.lab.trials import Recipe
from hippoviz.ui.lab import jobs
from hippoviz.ui.lessons.lesson import built_in
from hippoviz.ui.lessons.progress import LessonProgress
from hippoviz.ui.server import tab_session
from hippoviz.ui.server.tab_session import Message, Request, Tabs, TabSession
from hippoviz.ui.state.address import query_of
from hippoviz.ui.state.presence import Presence


@pytest.fixture(autouse=True)
def tabs(monkeypatch):
    monkeypatch.setattr(tab_session, "TABS", Tabs())
    return tab_session.TABS


def new_tab(query, **options):
    tab = tab_session.TABS.add(TabSession(query, **options))
    tab.explorer(query)
    tab.page_is_current()
    return tab


def ask(tab, *messages, client="a", previous="", watching="explorer"):
    return tab.answer(Request(client, previous, watching, "", False, list(messages)))


def steps(*numbers):
    return [Message(number, "explorer", "step", {}) for number in numbers]


def test_a_message_is_taken_once_however_often_it_is_sent():
    tab = new_tab({"graph": "caves"})
    for numbers in ([1], [1], [1, 2, 3], [2, 3], [3, 4]):
        reply = ask(tab, *steps(*numbers))
    assert (reply["taken"], reply["frame"]["batch"]) == (4, 4)
    assert ask(tab, *steps(1), client="reloaded")["frame"]["batch"] == 5


def test_a_message_is_not_taken_again_by_the_session_that_replaces_its_own():
    old = new_tab({"graph": "caves"})
    ask(old, *steps(1))
    new = new_tab(query_of(old.run))
    assert ask(new, *steps(1, 2), previous=old.token)["frame"]["batch"] == 2


def test_a_message_reaches_only_what_was_on_the_stage_when_it_was_sent():
    tab = new_tab({"graph": "caves"})
    left, tab.lesson = (
        LessonProgress("winner", built_in()["winner"], 0, hide_unneeded=False) for _ in range(2)
    )
    reply = ask(tab, Message(1, left.key, "lesson next", {}), *steps(2), watching="lesson")
    assert (reply["taken"], tab.lesson.player.index, tab.run.frame.batch) == (2, 0, 1)
    ask(tab, Message(3, reply["frame"]["subject"], "lesson next", {}))
    assert tab.lesson.player.index == 1


def test_the_page_is_to_be_redrawn_only_while_it_shows_other_settings():
    tab = new_tab({"graph": "caves"})
    assert not ask(tab, *steps(1))["redraw"]
    assert ask(tab, Message(2, "explorer", "reseed", {}))["redraw"]
    tab.page_is_current()
    assert not ask(tab)["redraw"]


def test_a_fault_in_a_handler_is_logged_and_the_run_can_still_be_used(monkeypatch, caplog):
    tab = new_tab({"graph": "caves"})
    monkeypatch.setattr(tab.run.timeline, "redo", lambda: 1 / 0)
    assert "fault" in ask(tab, Message(1, "explorer", "redo", {}))["frame"]["notice"]
    assert "ZeroDivisionError" in caplog.text
    assert ask(tab, *steps(2))["frame"]["batch"] == 1


def test_a_closed_tabs_run_is_freed_after_its_time_and_an_open_ones_is_not(tabs):
    closed, still_open = new_tab({"graph": "caves"}), new_tab({"graph": "karate"})
    still_open.presence.arrive()
    held_by_streamlit, timeline = closed.run, weakref.ref(closed.run.timeline)
    tabs.free_those_away_for(600)
    assert timeline() is held_by_streamlit.timeline
    time.sleep(0.02)  # past one tick of a coarse clock
    tabs.free_those_away_for(0)
    assert (timeline(), tabs.find(closed.token)) == (None, None)
    assert tabs.find(still_open.token).run.frame.graph.n_nodes == 34


def test_a_reloaded_tab_gets_a_copy_of_its_run_unless_its_address_asks_for_another():
    old = new_tab({"graph": "caves"})
    old.run.timeline.step(3)
    same, other = new_tab(query_of(old.run)), new_tab({"graph": "karate"})
    in_the_lab = new_tab({}, on_explorer=False)
    for new in (same, other, in_the_lab):
        assert ask(new, previous=old.token, watching="")["redraw"]
    same.run.step()
    assert [tab.run.frame.batch for tab in (old, same, other, in_the_lab)] == [3, 4, 0, 3]


def test_studies_take_turns_and_a_closed_tabs_is_cancelled(monkeypatch):
    sweep = Sweep(Recipe.of("lfr", n=2000), {"mode": "paper"}, {"k": [50]}, 1000)
    tab = Presence()
    tab.arrive()
    first = jobs.Job(sweep, tab)
    while first.queued:
        time.sleep(0.01)
    second = jobs.Job(sweep, Presence())
    monkeypatch.setattr(jobs, "_SECONDS_UNATTENDED", 0)
    second._thread.join(60)
    assert (second.busy, second.queued, first.busy) == (False, True, True)
    tab.leave()
    first._thread.join(60)
    assert not first.busy
    assert len(first.runner.done) < sweep.size
