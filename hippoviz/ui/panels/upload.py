"""A person's own graph: a file or pasted text."""

from functools import partial
from typing import NamedTuple

import streamlit as st

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import AmbiguousColumnsError, Upload
from hippoviz.io.source.files import is_run_file
from hippoviz.ui.panels.read_dialog import how_to_read
from hippoviz.ui.panels.truth import truth_panel
from hippoviz.ui.panels.widgets import error_box, lazy_expander, on_click, uploader
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import PASTED, Uploaded

_PLACE, _REFUSED_FILE = "upload", "refused"


class _RefusedFile(NamedTuple):
    """A file that was refused. It is kept so that the person can say how to read it."""

    source: Uploaded
    reason: str
    needs_columns: bool


def upload_panel(explorer: Explorer) -> None:
    own = explorer.source if isinstance(explorer.source, Uploaded) else None
    refused: _RefusedFile | None = st.session_state.get(_REFUSED_FILE)
    shown = uploader(
        "Or your own graph",
        "An edge list, CSV, Excel workbook, adjacency matrix, GML, GraphML, GEXF, Pajek, Matrix "
        "Market, JSON or SIF file, zipped or not. The edges may have times. Or recorded paths, an "
        "animal's track, or a saved run.",
        "graph_file",
        partial(_take, explorer),
        _PLACE,
        wanted=[own and own.file, refused and refused.source.file],
    )
    if refused and refused.source.file is not shown and refused.source.file.name != PASTED:
        refused = None  # it was taken out of the uploader
    source = refused.source if refused else own
    with st.container():
        if refused:
            error_box(refused.reason)
        if source and not is_run_file(source.file.data):
            if st.button(
                "Choose columns, weights, direction…",
                type="primary" if refused and refused.needs_columns else "secondary",
                width="stretch",
            ):
                how_to_read(source, partial(_load, explorer))
            if not refused:
                truth_panel(explorer, source)
    if box := lazy_expander("Paste edges"):
        with box, st.form("paste", border=False):
            st.text_area(
                "One edge a line",
                placeholder="Ann Bo\nBo Cy 2.5",
                key="pasted",
                help="Two names and maybe a weight; or cells from a spreadsheet.",
            )
            st.form_submit_button("Use these edges", **on_click(partial(_paste, explorer), _PLACE))


def _take(explorer: Explorer, file: Upload) -> None:
    source = Uploaded(file)
    try:
        _load(explorer, source)
    except InputError as error:
        needs_columns = isinstance(error, AmbiguousColumnsError)
        st.session_state[_REFUSED_FILE] = _RefusedFile(source, str(error), needs_columns)


def _load(explorer: Explorer, source: Uploaded) -> None:
    explorer.load(source)
    forget_refused_file()


def forget_refused_file() -> None:
    st.session_state.pop(_REFUSED_FILE, None)


def _paste(explorer: Explorer) -> None:
    _take(explorer, Upload(PASTED, st.session_state["pasted"].encode()))
