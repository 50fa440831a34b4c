"""Choosing a lesson, and showing it."""

import streamlit as st

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import Upload
from hippoviz.parameters import Parameter
from hippoviz.ui.lessons.lesson import Lesson, built_in, glossary, lesson_files, read_lesson
from hippoviz.ui.lessons.progress import Sitting
from hippoviz.ui.pages.links import pages
from hippoviz.ui.panels import component
from hippoviz.ui.panels.current_tab import current_tab
from hippoviz.ui.panels.widgets import attempt, getting_ready, note, refusal, uploader

_OWN, _PLACE = "own", "lesson"
_STEP = Parameter("step", "The step", "", int, 1, 1, 99)


def open_sitting() -> Sitting | None:
    """The lesson that the address names, if it names one."""
    query, tab = st.query_params, current_tab()
    if tab.sitting and component.redraw_was_asked_for():
        st.session_state["problem"] = None
        return tab.sitting  # it has moved on, and the address has yet to follow
    if tab.sitting and tab.sitting.name != query.get("lesson"):
        tab.sitting = None
    if "lesson" in query:
        with attempt(_PLACE), getting_ready():
            index = int(str(_STEP.parse(query.get("step", "1")))) - 1
            if tab.sitting:
                tab.sitting.follow_address(index)
            else:
                name, bare = query["lesson"], query.get("controls") == "needed"
                tab.sitting = Sitting(name, _lesson(name), index, bare=bare)
    return tab.sitting


def _lesson(name: str) -> Lesson:
    if lesson := {**built_in(), _OWN: current_tab().own_lesson}.get(name):
        return lesson
    if name == _OWN:
        raise InputError("A link cannot carry your own lesson. Load its file under “For teachers”.")
    raise InputError(f"There is no lesson called {name[:60]!r} here.")


def sitting_panel(sitting: Sitting) -> None:
    tab = current_tab()
    if sitting.leaving_for == "explorer":
        sitting.explorer.stop_at = tab.sitting = None
        tab.open(sitting.explorer)
        st.switch_page(pages()["explore"])
    if sitting.leaving_for:
        name = sitting.following if sitting.leaving_for == "next" else None
        tab.sitting = Sitting(name, _lesson(name), 0, bare=sitting.bare) if name else None
        st.query_params.from_dict(tab.sitting.query if tab.sitting else {})
        st.rerun()
    if sitting.query != st.query_params.to_dict():
        st.query_params.from_dict(sitting.query)
    sitting.addressed = sitting.player.index
    component.show_stage("lesson")


def lesson_cards() -> None:
    lessons = list(enumerate(built_in().items(), 1))
    for first in range(0, len(lessons), 2):
        for column, (number, (name, lesson)) in zip(
            st.columns(2, border=True), lessons[first:], strict=False
        ):
            column.page_link(
                pages()["lessons"],
                label=f"**{number}. {lesson.title}**",
                query_params={"lesson": name},
            )
            with column:
                note(lesson.summary)


def glossary_panel() -> None:
    with st.expander("Glossary"):
        terms = sorted(glossary().items(), key=lambda entry: entry[0].casefold())
        st.markdown("\n".join(f"- **{term}**: {meaning}" for term, meaning in terms))


def own_lesson_panel() -> None:
    def load(file: Upload) -> None:
        tab, lesson = current_tab(), read_lesson(file.data)
        tab.sitting, tab.own_lesson = (
            Sitting(_OWN, lesson, 0, bare=False),
            lesson,
        )
        st.query_params.from_dict({"lesson": _OWN, "step": "1"})

    with st.expander("For teachers: write your own"):
        note(
            "A lesson is a short text file. Download one, edit it and load it here; "
            "docs/teaching.md has the format, and a plan for a class. Students need the file too; "
            "for one of our lessons its address is enough, and with &controls=needed at the end "
            "it hides the controls that the lesson does not use."
        )
        name = st.selectbox(
            "Start from",
            built_in(),
            format_func=lambda name: built_in()[name].title,
            help="The lesson to copy.",
        )
        path = lesson_files()[name or next(iter(built_in()))]
        st.download_button(
            "Download it", path.read_bytes, path.name, "application/toml", on_click="ignore"
        )
        uploader("Load your lesson", "A TOML file in the same format.", "lesson_file", load, _OWN)
        refusal(_OWN)
