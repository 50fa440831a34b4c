"""The lab."""

import streamlit as st

from hippoviz.ui.panels.current_tab import current_tab
from hippoviz.ui.panels.lab.paper import paper_panel
from hippoviz.ui.panels.lab.race import race_panel
from hippoviz.ui.panels.lab.stability import stability_panel
from hippoviz.ui.panels.lab.sweep import sweep_panel
from hippoviz.ui.panels.widgets import lazy_tabs, startup_spinner

_PANELS = {
    "Race": race_panel,
    "The paper": paper_panel,
    "Sweep": sweep_panel,
    "Stability": stability_panel,
}


def page() -> None:
    with startup_spinner():
        explorer = current_tab().explorer({})
    with st.container(key="reading"):
        st.header("Lab", anchor=False)
        # Streamlit forgets a widget's state on a page that lacks it, so a copy is kept.
        if "study" not in st.session_state and "last study" in st.session_state:
            st.session_state["study"] = st.session_state["last study"]
        st.session_state["last study"] = st.session_state.get("study", next(iter(_PANELS)))
        lazy_tabs(_PANELS, explorer, key="study")
