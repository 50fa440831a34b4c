"""Finding the `TabSession` of the browser tab whose script is running."""

import streamlit as st

from hippoviz.ui.server.tab_session import TABS, TabSession


def open_tab(*, on_explorer: bool) -> TabSession:
    """Call this at the top of each run of the script. The first run makes the tab's session."""
    tab: TabSession | None = st.session_state.get("tab session")
    if tab is None or TABS.find(tab.token) is None:
        query = st.query_params.to_dict()
        tab = TABS.add(TabSession(query, on_explorer=on_explorer and "lesson" not in query))
        st.session_state["tab session"] = tab
    return _attend(tab.token, tab)


def current_tab() -> TabSession:
    tab: TabSession = st.session_state["tab session"]
    return tab


@st.cache_resource(scope="session", on_release=lambda tab: tab.presence.leave(), show_spinner=False)
def _attend(token: str, _tab: TabSession) -> TabSession:
    """The tab counts as open until Streamlit's own connection to it ends."""
    _tab.presence.arrive()
    return _tab
