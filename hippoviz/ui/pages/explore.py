"""The explorer."""

import streamlit as st

from hippoviz.ui.page_links import pages
from hippoviz.ui.panels import component
from hippoviz.ui.panels.current_tab import current_tab
from hippoviz.ui.panels.export import export_panel
from hippoviz.ui.panels.graph import graph_panel
from hippoviz.ui.panels.learner import learner_panel
from hippoviz.ui.panels.widgets import lazy_tabs, startup_spinner

_PANELS = {
    "Graph": graph_panel,
    "Learner": learner_panel,
    "Change": lambda explorer: component.show_change_panel(),
    "Export": export_panel,
}


def page() -> None:
    """The address is read only when the tab opens. From then on the stage keeps it up to date."""
    if "lesson" in st.query_params:
        st.switch_page(pages()["lessons"], query_params=st.query_params.to_dict())
    with startup_spinner():
        explorer = current_tab().explorer(st.query_params.to_dict())
    _introduction()
    component.show_stage("explorer")
    with st.sidebar:
        lazy_tabs(_PANELS, explorer, key="tab")


def _introduction() -> None:
    with st.container(key="intro", horizontal=True, vertical_alignment="center"):
        st.markdown(
            "Nodes are **place cells**, random walks are **replays**, "
            "and **neurons** learn the communities.",
            width="content",
        )
        label, first = "New to this? Take the ten-minute course", {"lesson": "place-cells"}
        st.page_link(pages()["lessons"], label=label, query_params=first)
