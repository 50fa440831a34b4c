"""The lab."""

import streamlit as st

from hippoviz.ui.panels.current_tab import current_tab
from hippoviz.ui.panels.lab.paper import paper_panel
from hippoviz.ui.panels.lab.race import race_panel
from hippoviz.ui.panels.lab.stability import stability_panel
from hippoviz.ui.panels.lab.sweep import sweep_panel
from hippoviz.ui.panels.widgets import getting_ready

_PANELS = {
    "Race": race_panel,
    "The paper": paper_panel,
    "Sweep": sweep_panel,
    "Stability": stability_panel,
}


def page() -> None:
    with getting_ready():
        explorer = current_tab().explorer({})
    with st.container(key="reading"):
        st.header("Lab", anchor=False)
        # Streamlit forgets a widget's state on a page that lacks it, so the tab is kept apart.
        if "study" not in st.session_state and "last study" in st.session_state:
            st.session_state["study"] = st.session_state["last study"]
        tabs = st.tabs(list(_PANELS), key="study", on_change="rerun")
        st.session_state["last study"] = st.session_state["study"]
        for tab, panel in zip(tabs, _PANELS.values(), strict=True):
            if tab.open:
                with tab:
                    panel(explorer)
