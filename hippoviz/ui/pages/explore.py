"""The explorer."""

import streamlit as st

from hippoviz.ui.pages.links import pages
from hippoviz.ui.panels import component
from hippoviz.ui.panels.current_tab import current_tab
from hippoviz.ui.panels.export import export_panel
from hippoviz.ui.panels.graph import graph_panel
from hippoviz.ui.panels.learner import learner_panel
from hippoviz.ui.panels.widgets import getting_ready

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
    with getting_ready():
        explorer = current_tab().explorer(st.query_params.to_dict())
    component.show_stage("explorer")
    with st.sidebar:
        # Only the open tab is built, which keeps each rerun short.
        tabs = st.tabs(list(_PANELS), key="tab", on_change="rerun")
        for tab, panel in zip(tabs, _PANELS.values(), strict=True):
            if tab.open:
                with tab:
                    panel(explorer)
