"""Choosing a lesson, and showing it."""

import streamlit as st

from hippoviz.errors import InputError
from hippoviz.io.read import Upload
from hippoviz.parameters import Parameter
from hippoviz.ui.desk import desk
from hippoviz.ui.lessons.lesson import built_in, glossary, lesson_files, read_lesson
from hippoviz.ui.lessons.sitting import Sitting
from hippoviz.ui.pages.links import pages
from hippoviz.ui.panels.stage import stage, take_messages
from hippoviz.ui.panels.widgets import attempt, note, uploader
from hippoviz.ui.warming import getting_ready

_OWN, _PLACE = "own", "lesson"
_STEP = Parameter("step", "The step", "", int, 1, 1, 99)


def open_sitting() -> Sitting | None:
    """The lesson that the address names, if it names one."""
    query = st.query_params
    sitting: Sitting | None = st.session_state.get("sitting")
    if sitting and sitting.name == query.get("lesson"):
        return sitting
    st.session_state["sitting"] = None
    if "lesson" in query:
        with attempt(_PLACE), getting_ready():
            lesson = {**built_in(), _OWN: st.session_state.get("own_lesson")}.get(query["lesson"])
            if not lesson:
                raise InputError(f"There is no lesson called {query['lesson'][:60]!r} here.")
            step = int(str(_STEP.parse(query.get("step", "1"))))
            bare = query.get("controls") == "needed"
            st.session_state["sitting"] = Sitting(query["lesson"], lesson, step - 1, bare=bare)
    opened: Sitting | None = st.session_state["sitting"]
    return opened


def sitting_panel(sitting: Sitting) -> None:
    player = sitting.player
    take_messages(player.explorer, sitting.take)
    bare = {"controls": "needed"} if sitting.bare else {}
    if sitting.leaving_for == "explorer":
        player.explorer.stop_at = None
        desk().run, st.session_state["sitting"] = player.explorer, None
        st.switch_page(pages()["explore"])
    if sitting.leaving_for:
        following = sitting.leaving_for == "next" and sitting.following
        st.query_params.from_dict({"lesson": following, **bare} if following else {})
        st.rerun()
    stage(
        player.explorer, lambda: (player.index, sitting.leaving_for), sitting.take, sitting.extras
    )
    if (
        query := {"lesson": sitting.name, "step": str(player.index + 1), **bare}
    ) != st.query_params.to_dict():
        st.query_params.from_dict(query)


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
        st.markdown("\n".join(f"- **{term}**: {meaning}" for term, meaning in glossary().items()))


def own_lesson_panel() -> None:
    def load(file: Upload) -> None:
        st.session_state["own_lesson"] = read_lesson(file.data)
        st.query_params.from_dict({"lesson": _OWN})

    with st.expander("For teachers: write your own"):
        note(
            "A lesson is a short text file. Download one, edit it and load it here; "
            "docs/teaching.md "
            "has the format, and a plan for a class. Add &controls=needed to a lesson's address to "
            "hide the controls that it does not use."
        )
        name = st.selectbox(
            "Start from",
            built_in(),
            format_func=lambda name: built_in()[name].title,
            help="The lesson to copy.",
        )
        path = lesson_files()[name or next(iter(built_in()))]
        st.download_button(
            "Download it", path.read_bytes(), path.name, "application/toml", on_click="ignore"
        )
        uploader("Load your lesson", "A TOML file in the same format.", "lesson_file", load, _PLACE)
