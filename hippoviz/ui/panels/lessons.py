"""Choosing a lesson, and showing it."""

import streamlit as st

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import Upload
from hippoviz.parameters import Parameter
from hippoviz.ui.lessons.lesson import (
    SHORT_COURSE,
    Lesson,
    built_in,
    glossary,
    lesson_files,
    read_lesson,
)
from hippoviz.ui.lessons.progress import LessonProgress
from hippoviz.ui.page_links import pages
from hippoviz.ui.panels import component
from hippoviz.ui.panels.current_tab import current_tab
from hippoviz.ui.panels.widgets import attempt, error_slot, note, startup_spinner, uploader

_OWN, _PLACE = "own", "lesson"
_STEP = Parameter("step", "The step", "", int, 1, 1, 99)


def lesson_in_address() -> LessonProgress | None:
    """The lesson that the address names, if it names one."""
    query, tab = st.query_params, current_tab()
    if tab.lesson and component.redraw_was_asked_for():
        st.session_state["problem"] = None
        return tab.lesson  # the lesson has moved to another step, and the address is behind
    if tab.lesson and tab.lesson.name != query.get("lesson"):
        tab.lesson = None
    if "lesson" in query:
        with attempt(_PLACE), startup_spinner():
            index = int(str(_STEP.parse(query.get("step", "1")))) - 1
            if tab.lesson:
                tab.lesson.follow_address(index)
            else:
                tab.lesson = _begin(query["lesson"], index, hide=query.get("controls") == "needed")
    return tab.lesson


def _begin(name: str, index: int, *, hide: bool) -> LessonProgress:
    done = current_tab().lessons_done
    return LessonProgress(name, _lesson(name), index, hide_unneeded=hide, done=done)


def _lesson(name: str) -> Lesson:
    if lesson := {**built_in(), _OWN: current_tab().own_lesson}.get(name):
        return lesson
    if name == _OWN:
        raise InputError("A link cannot carry your own lesson. Load its file under “For teachers”.")
    raise InputError(f"There is no lesson called {name[:60]!r} here.")


def open_lesson_panel(progress: LessonProgress) -> None:
    tab = current_tab()
    if progress.leaving_for == "explorer":
        progress.explorer.stop_at = tab.lesson = None
        tab.open(progress.explorer)
        st.switch_page(pages()["explore"])
    if progress.leaving_for:
        name = progress.next_lesson if progress.leaving_for == "next" else None
        tab.lesson = _begin(name, 0, hide=progress.hide_unneeded) if name else None
        st.query_params.from_dict(tab.lesson.query if tab.lesson else {})
        st.rerun()
    if progress.query != st.query_params.to_dict():
        st.query_params.from_dict(progress.query)
    progress.step_in_address = progress.player.index
    component.show_stage("lesson")


def lesson_cards(*, short_course: bool) -> None:
    lessons, done = list(enumerate(built_in().items(), 1)), current_tab().lessons_done
    lessons = lessons[:SHORT_COURSE] if short_course else lessons[SHORT_COURSE:]
    for first in range(0, len(lessons), 2):
        columns = st.columns(2, border=True)
        for column, (number, (name, lesson)) in zip(columns, lessons[first:], strict=False):
            with column:
                label = f"**{number}. {lesson.title}**" + (" :green-badge[✓ Done]" * (name in done))
                st.page_link(pages()["lessons"], label=label, query_params={"lesson": name})
                note(lesson.summary)


def glossary_panel() -> None:
    with st.expander("Glossary"):
        terms = sorted(glossary().items(), key=lambda entry: entry[0].casefold())
        st.markdown("\n".join(f"- **{term}**: {meaning}" for term, meaning in terms))


def own_lesson_panel() -> None:
    def load(file: Upload) -> None:
        tab, lesson = current_tab(), read_lesson(file.data)
        tab.lesson = LessonProgress(_OWN, lesson, 0, hide_unneeded=False)
        tab.own_lesson = lesson
        st.query_params.from_dict({"lesson": _OWN, "step": "1"})

    with st.expander("For teachers: write your own"):
        note(
            "A lesson is a short text file. Download one, edit it and load it here; "
            "docs/teaching.md has the format, the pictures, a plan for a class and a worksheet. "
            "Students need the file too; for one of our lessons its address is enough."
        )
        titles = {name: lesson.title for name, lesson in built_in().items()}
        help = "The lesson to copy."
        name = st.selectbox("Start from", titles, format_func=titles.__getitem__, help=help)
        path = lesson_files()[name or next(iter(built_in()))]
        st.download_button(
            "Download it", path.read_bytes, path.name, "application/toml", on_click="ignore"
        )
        uploader("Load your lesson", "A TOML file in the same format.", "lesson_file", load, _OWN)
        error_slot(_OWN)
