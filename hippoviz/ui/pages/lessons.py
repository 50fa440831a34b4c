"""The list of lessons, or one of them beside the stage."""

import streamlit as st

from hippoviz.ui.panels.lessons import (
    glossary_panel,
    lesson_cards,
    lesson_in_address,
    open_lesson_panel,
    own_lesson_panel,
)
from hippoviz.ui.panels.widgets import error_slot


def page() -> None:
    if progress := lesson_in_address():
        open_lesson_panel(progress)
        return
    with st.container(key="reading"):
        st.header("Lessons", anchor=False)
        error_slot("lesson")
        st.subheader("The short course", anchor=False)
        st.write("From a rat in a box to the groups in a network, in about ten minutes.")
        lesson_cards(short_course=True)
        st.subheader("Going deeper", anchor=False)
        st.write(
            "Each of these takes about three minutes. "
            "“The paper” is Chalmers and Luczak's *Hippocluster: an efficient, "
            "hippocampus-inspired algorithm for graph clustering*."
        )
        lesson_cards(short_course=False)
        glossary_panel()
        own_lesson_panel()
