"""Choosing a lesson, and showing it."""

import streamlit as st

from hippoviz.errors import InputError
from hippoviz.io.read import Upload
from hippoviz.parameters import Parameter
from hippoviz.ui.desk import desk
from hippoviz.ui.lessons.lesson import Lesson, built_in, glossary, lesson_files, read_lesson
from hippoviz.ui.lessons.sitting import Sitting
from hippoviz.ui.pages.links import pages
from hippoviz.ui.panels.stage import stage, take_messages
from hippoviz.ui.panels.widgets import attempt, note, refusal, uploader
from hippoviz.ui.warming import getting_ready

_OWN, _PLACE = "own", "lesson"
_STEP = Parameter("step", "The step", "", int, 1, 1, 99)


def open_sitting() -> Sitting | None:
    """The lesson that the address names, if it names one."""
    query, own = st.query_params, desk()
    if own.sitting and own.sitting.name != query.get("lesson"):
        own.sitting = None
    if "lesson" in query:
        with attempt(_PLACE), getting_ready():
            index = int(str(_STEP.parse(query.get("step", "1")))) - 1
            if own.sitting:
                own.sitting.follow_address(index)
            else:
                name, bare = query["lesson"], query.get("controls") == "needed"
                own.sitting = Sitting(name, _lesson(name), index, bare=bare)
    return own.sitting


def _lesson(name: str) -> Lesson:
    if lesson := {**built_in(), _OWN: desk().own_lesson}.get(name):
        return lesson
    if name == _OWN:
        raise InputError("A link cannot carry your own lesson. Load its file under “For teachers”.")
    raise InputError(f"There is no lesson called {name[:60]!r} here.")


def sitting_panel(sitting: Sitting) -> None:
    player = sitting.player
    take_messages(player.explorer, sitting.take)
    if sitting.leaving_for == "explorer":
        player.explorer.stop_at = None
        desk().open(player.explorer)
        desk().sitting = None
        st.switch_page(pages()["explore"])
    if sitting.leaving_for:
        following = sitting.leaving_for == "next" and sitting.following
        st.query_params.from_dict(sitting.query_for(following) if following else {})
        st.rerun()
    st.empty()  # a fragment is known by its place: a late frame must not find the other page's
    stage(
        player.explorer, lambda: (player.index, sitting.leaving_for), sitting.take, sitting.extras
    )
    if sitting.query != st.query_params.to_dict():
        st.query_params.from_dict(sitting.query)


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
        lesson = read_lesson(file.data)
        desk().sitting, desk().own_lesson = Sitting(_OWN, lesson, 0, bare=False), lesson
        st.query_params.from_dict({"lesson": _OWN})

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
