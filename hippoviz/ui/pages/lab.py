"""The lab."""

import streamlit as st

from hippoviz.ui.desk import desk
from hippoviz.ui.panels.lab.paper import paper_panel
from hippoviz.ui.panels.lab.race import race_panel
from hippoviz.ui.panels.lab.stability import stability_panel
from hippoviz.ui.panels.lab.sweep import sweep_panel
from hippoviz.ui.warming import getting_ready

_PANELS = {
    "Race": race_panel,
    "The paper": paper_panel,
    "Sweep": sweep_panel,
    "Stability": stability_panel,
}


def page() -> None:
    with getting_ready():
        explorer = desk().explorer({})
    with st.container(key="reading"):
        st.header("Lab", anchor=False)
        tabs = st.tabs(list(_PANELS), key="study", on_change="rerun")
        for tab, panel in zip(tabs, _PANELS.values(), strict=True):
            if tab.open:
                with tab:
                    panel(explorer)
