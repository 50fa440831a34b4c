"""Saving the run, and taking results away."""

from collections.abc import Callable

import streamlit as st

from hippoviz.io.export.catalogue import EXPORTS, EXPORTS_OVER_TIME, SAVED_RUN, script_export
from hippoviz.ui.offline import OFFLINE_PAGE
from hippoviz.ui.panels.current_tab import current_tab
from hippoviz.ui.panels.widgets import note
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated


def export_panel(explorer: Explorer) -> None:
    st.download_button(
        "Save this run",
        _deferred(explorer, SAVED_RUN.make),
        SAVED_RUN.file_name,
        SAVED_RUN.mime,
        help=SAVED_RUN.help,
        on_click="ignore",
        width="stretch",
    )
    linkable = isinstance(explorer.source, Generated)
    link = " This page's address shares the graph and the settings, but no edits." * linkable
    note(f"Open it again under Graph, as your own file.{link}")
    code = script_export(explorer.source.code())
    timed = EXPORTS_OVER_TIME.values() if explorer.is_timed else ()
    exports = {export.label: export for export in (*timed, *EXPORTS.values(), OFFLINE_PAGE, code)}
    help = "Of the batch on screen. If the result has not yet settled, the file says so."
    export = exports[st.selectbox("Or export", exports, key="export", help=help)]
    note(export.help)
    data = _deferred(explorer, export.make)
    st.download_button(
        "Download", data, export.file_name, export.mime, on_click="ignore", width="stretch"
    )


def _deferred(explorer: Explorer, make: Callable[..., bytes]) -> Callable[[], bytes]:
    """Streamlit calls this on a click, on another thread, while the run may be playing."""
    lock = current_tab().lock

    def data() -> bytes:
        with lock:
            timeline = explorer.timeline.copy()
        return make(timeline)

    return data
