"""What every page has: its style, the bar that links the pages, and the tab's connection."""

from pathlib import Path

import streamlit as st

from hippoviz.ui.page_links import pages
from hippoviz.ui.panels import component
from hippoviz.ui.panels.current_tab import open_tab

_FOLDER = Path(__file__).parent


def main() -> None:
    st.set_page_config("hippoviz", _FOLDER / "icon.svg", "wide", "auto")
    st.logo(_FOLDER / "logo.svg", size="large")
    for sheet in ("page.css", "lab/report.css"):
        st.html(_FOLDER / sheet)
    page = st.navigation(list(pages().values()), position="top")
    tab = open_tab(on_explorer=not page.url_path)
    component.connect(tab.token)
    with tab.lock:  # a playing run waits while the page reads it
        page.run()
        tab.page_is_current()
