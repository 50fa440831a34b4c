"""Saving the run, and taking results away."""

from collections.abc import Callable

import streamlit as st

from hippoviz.io.export.catalogue import EXPORTS, EXPORTS_OVER_TIME, Export
from hippoviz.io.runs import run_file
from hippoviz.io.runs.script import script
from hippoviz.ui.offline import OFFLINE_PAGE
from hippoviz.ui.panels.current_tab import current_tab
from hippoviz.ui.panels.widgets import note
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated


def export_panel(explorer: Explorer) -> None:
    st.download_button(
        "Save this run",
        _deferred(explorer, run_file.dump),
        "run.hippo",
        "application/zip",
        help="The graph, settings, timeline and weights. Upload the file to go on from here.",
        on_click="ignore",
        width="stretch",
    )
    linkable = isinstance(explorer.source, Generated)
    link = " This page's address shares the graph and the settings, but no edits." * linkable
    note(f"Open it again under Graph, as your own file.{link}")
    lines = explorer.source.code()
    code = Export(
        label="Python script",
        help="A short program that repeats this run exactly. Keep your graph's file beside it.",
        file_name="repeat_run.py",
        mime="text/x-python",
        make=lambda timeline: script(timeline, lines).encode(),
    )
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
