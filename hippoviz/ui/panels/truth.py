"""The ground truth of a person's own graph: a node attribute, or a label file."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import AmbiguousClassesError, Upload
from hippoviz.ui.panels.widgets import bound, dropdown, error_box, error_slot, uploader
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import GraphSource, Uploaded

_PLACE, _LABEL_FILE = "truth", "label_file"


class _LabelFile(NamedTuple):
    """A label file, which stays on the page until the graph is loaded without it."""

    source: GraphSource  # the graph that was open when the file was last tried
    file: Upload
    columns: tuple[str, ...]  # to choose the classes from
    reason: str  # why it is not in use, if it is not


def truth_panel(explorer: Explorer, source: Uploaded) -> None:
    used, name = source.choices.get("truth"), source.choices.get("truth_attribute")
    label_file: _LabelFile | None = st.session_state.get(_LABEL_FILE)
    if label_file and label_file.source is not source and label_file.file is not used:
        label_file = st.session_state[_LABEL_FILE] = None
    with st.container():
        if attributes := list(explorer.frame.graph.attributes):
            clear_file_and_use = partial(_use, explorer, None)
            dropdown(
                "Ground truth from an attribute",
                [None, *attributes],
                format_func=_title,
                help="Known classes, to score the clusters by. The learner never sees them.",
                **bound("truth_attribute", None if used else name, clear_file_and_use, _PLACE),
            )
        error_slot(_PLACE)
    shown = uploader(
        "Ground truth from a file",
        "A table or workbook with a row for each node: its name, and its class. It may be partial.",
        "truth_file",
        lambda file: _try(explorer, file, (), None),
        _PLACE,
        wanted=[used, label_file and label_file.file],
    )
    if label_file and (label_file.file is shown or label_file.file is used):
        if label_file.reason:
            error_box(label_file.reason)
        if label_file.columns:
            choose = partial(_try, explorer, label_file.file, label_file.columns)
            dropdown(
                "Column of classes",
                [None, *label_file.columns],
                format_func=_title,
                help="The column of that file to score the clusters by.",
                **bound("truth_column", name if label_file.file is used else None, choose, _PLACE),
            )


def _title(name: str | None) -> str:
    return "(none)" if name is None else name


def _use(explorer: Explorer, file: Upload | None, name: str | None) -> None:
    if isinstance(source := explorer.source, Uploaded):
        choices = {**source.choices, "truth": file, "truth_attribute": name}
        explorer.use_truth_of(replace(source, choices=choices))


def _try(explorer: Explorer, file: Upload, columns: tuple[str, ...], column: str | None) -> None:
    reason, cleared = "", bool(columns) and column is None
    try:
        _use(explorer, None if cleared else file, column)
    except InputError as error:
        reason = str(error)
        if isinstance(error, AmbiguousClassesError):
            columns = error.columns
    st.session_state[_LABEL_FILE] = _LabelFile(explorer.source, file, columns, reason)
