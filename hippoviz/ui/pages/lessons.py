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
        st.write(
            "Each takes two or three minutes. It sets the scene, asks what you expect, and runs. "
            "“The paper” is Chalmers and Luczak's *Hippocluster: an efficient, "
            "hippocampus-inspired algorithm for graph clustering*."
        )
        error_slot("lesson")
        lesson_cards()
        glossary_panel()
        own_lesson_panel()
