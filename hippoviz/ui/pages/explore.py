"""The explorer."""

import streamlit as st

from hippoviz.ui.address import query_of
from hippoviz.ui.desk import desk
from hippoviz.ui.pages.links import pages
from hippoviz.ui.panels.export import export_panel
from hippoviz.ui.panels.graph import graph_panel
from hippoviz.ui.panels.learner import learner_panel
from hippoviz.ui.panels.stage import change_panel, stage, take_messages
from hippoviz.ui.panels.touches import touch
from hippoviz.ui.warming import getting_ready

_PANELS = {
    "Graph": graph_panel,
    "Learner": learner_panel,
    "Change": change_panel,
    "Export": export_panel,
}


def page() -> None:
    if "lesson" in st.query_params:
        st.switch_page(pages()["lessons"], query_params=st.query_params.to_dict())
    with getting_ready():
        explorer = desk().explorer(st.query_params.to_dict())
    take_messages(explorer)
    with st.sidebar:
        # Only the open tab is built: the browser redraws every widget on the page at each frame.
        tabs = st.tabs(list(_PANELS), key="tab", on_change=touch)
        for tab, panel in zip(tabs, _PANELS.values(), strict=True):
            if tab.open:
                with tab:
                    panel(explorer)
    stage(explorer, lambda: (explorer.options, explorer.atlas.key, explorer.shelved))
    if (query := query_of(explorer)) != st.query_params.to_dict():
        st.query_params.from_dict(query)
