"""Noticing that a widget was used, so that the page around the stage is drawn again.

Streamlit's browser code sends changes that are made at the same moment as one rerun. If a frame is
among them, only the stage's fragment runs, though all the callbacks are called. So a widget beside
the stage calls `touch`, and the stage watches `touches`.
"""

import streamlit as st


def touch() -> None:
    st.session_state["touches"] = touches() + 1


def touches() -> int:
    return int(st.session_state.get("touches", 0))
