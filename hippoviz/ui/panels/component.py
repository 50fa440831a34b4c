"""Places in Streamlit's page that stage/main.js fills. Frames come over the socket, not here."""

from typing import Any

import streamlit as st

from hippoviz.ui.server.static_files import folder_url

# Streamlit sends a component's code with the page, so this only fetches the real modules. All calls
# share one import, which keeps them in order.
_LOADER = """
export default function (component) {
  globalThis.hippoviz ??= import(new URL(component.data.files + "main.js", document.baseURI).href);
  globalThis.hippoviz.then((main) => main.mount(component));
}
"""


def connect(token: str) -> None:
    """Have the browser open the tab's socket. This shows nothing."""
    _mount("connection", {"token": token}, on_redraw_change=lambda: None)


def redraw_was_asked_for() -> bool:
    """Whether the stage asked for this run of the script, since the page was out of date."""
    return bool(st.session_state.get("connection", {}).get("redraw"))


def show_stage(watching: str) -> None:
    """`watching` is "explorer" or "lesson". The stage asks for a new frame after each rerun."""
    st.session_state["reruns"] = reruns = st.session_state.get("reruns", 0) + 1
    _mount("stage", {"watching": watching, "rerun": reruns})


def show_change_panel() -> None:
    """The sidebar's Change panel, which the stage draws."""
    _mount("change", {})


def _mount(part: str, data: dict[str, object], **options: Any) -> None:
    mount = st.components.v2.component("hippoviz", js=_LOADER, isolate_styles=False)
    mount(key=part, data={"part": part, "files": folder_url(), **data}, **options)
