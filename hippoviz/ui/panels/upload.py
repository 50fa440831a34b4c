"""A person's own graph: a file or pasted text."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import (
    AmbiguousColumnsError,
    NegativeWeightError,
    Upload,
    likely_readings,
)
from hippoviz.io.source.files import is_run_file
from hippoviz.ui.panels.read_dialog import how_to_read
from hippoviz.ui.panels.truth import truth_panel
from hippoviz.ui.panels.widgets import bound, dropdown, error_box, lazy_expander, on_click, uploader
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import PASTED, Uploaded

_PLACE, _REFUSED_FILE, _READINGS = "upload", "refused", "readings"
_STRONGEST = 10


class _RefusedFile(NamedTuple):
    """A file that was refused. It is kept so that the person can say how to read it."""

    source: Uploaded
    reason: str
    kind: type[InputError]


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
            if refused.kind is NegativeWeightError:
                st.button(
                    f"Keep each node's {_STRONGEST} strongest edges",
                    type="primary",
                    help="Negative and weak edges are left out. The button below sets the number.",
                    **on_click(
                        partial(_try, explorer, refused.source, strongest=_STRONGEST), _PLACE
                    ),
                )
        elif own:
            _spelling(explorer, own)
        if source and not is_run_file(source.file.data):
            if st.button(
                "Choose columns, weights, direction…",
                type="primary"
                if refused and refused.kind is AmbiguousColumnsError
                else "secondary",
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


def _spelling(explorer: Explorer, source: Uploaded) -> None:
    """Where the file's code page is in doubt, show a few names as each likely one reads them."""
    if st.session_state.get(_READINGS, [None])[0] is not source.file:
        st.session_state[_READINGS] = source.file, likely_readings(source.file)
    if len(readings := st.session_state[_READINGS][1]) > 1:
        current = source.choices.get("encoding") or next(iter(readings))
        dropdown(
            "Which spelling is right?",
            readings,
            format_func=lambda encoding: f"{readings[encoding]} ({encoding})",
            help="The file does not say how its letters are stored, and there are several ways.",
            **bound("encoding", current, lambda new: _try(explorer, source, encoding=new), _PLACE),
        )


def _take(explorer: Explorer, file: Upload) -> None:
    _try(explorer, Uploaded(file))


def _try(explorer: Explorer, source: Uploaded, **choices: object) -> None:
    source = replace(source, choices={**source.choices, **choices})
    try:
        _load(explorer, source)
    except InputError as error:
        st.session_state[_REFUSED_FILE] = _RefusedFile(source, str(error), type(error))


def _load(explorer: Explorer, source: Uploaded) -> None:
    explorer.load(source)
    forget_refused_file()


def forget_refused_file() -> None:
    st.session_state.pop(_REFUSED_FILE, None)


def _paste(explorer: Explorer) -> None:
    _take(explorer, Upload(PASTED, st.session_state["pasted"].encode()))
