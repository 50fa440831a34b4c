"""The app's entry point: the pages, and the bar that links them."""

from pathlib import Path

import streamlit as st

from hippoviz.ui.component import script
from hippoviz.ui.late_frames import ignore_late_frames
from hippoviz.ui.pages.links import pages
from hippoviz.ui.warming import warm_up

_FOLDER = Path(__file__).parent


def main() -> None:
    ignore_late_frames()
    st.set_page_config("hippoviz", _FOLDER / "icon.svg", "wide", "auto")
    st.logo(_FOLDER / "logo.svg", size="large")
    for sheet in ("page.css", "report.css"):
        st.html(_FOLDER / sheet)
    with st.container(key="scripts"):
        scripts = script("refusals.js") + script("history.js")
        st.html(f"<script>{scripts}</script>", unsafe_allow_javascript=True)
    page = st.navigation(list(pages().values()), position="top")
    warm_up()
    from hippoviz.ui.desk import greet  # slow before the warm-up

    greet()
    page.run()
