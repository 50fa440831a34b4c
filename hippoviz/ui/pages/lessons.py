"""The list of lessons, or one of them beside the stage."""

import streamlit as st

from hippoviz.ui.panels.lessons import (
    glossary_panel,
    lesson_cards,
    open_sitting,
    own_lesson_panel,
    sitting_panel,
)
from hippoviz.ui.panels.widgets import refusal


def page() -> None:
    if sitting := open_sitting():
        sitting_panel(sitting)
        return
    with st.container(key="reading"):
        st.header("Lessons", anchor=False)
        st.write(
            "Each takes two or three minutes. It sets the scene, asks what you expect, and runs. "
            "“The paper” is Chalmers and Luczak's *Hippocluster: an efficient, "
            "hippocampus-inspired algorithm for graph clustering*."
        )
        refusal("lesson")
        lesson_cards()
        glossary_panel()
        own_lesson_panel()
