"""The ground truth of a person's own graph: a node attribute, or a label file."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import AmbiguousClassesError, Upload
from hippoviz.ui.panels.widgets import bound, dropdown, problem, refusal, uploader
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Source, Uploaded

_PLACE, _OFFER = "truth", "label_file"


class _Offer(NamedTuple):
    """A label file, which stays on the page until the graph is loaded without it."""

    source: Source  # the one on show when the file was last tried
    file: Upload
    columns: tuple[str, ...]  # to choose the classes from
    reason: str  # why it is not in use, if it is not


def truth_panel(explorer: Explorer, source: Uploaded) -> None:
    used, name = source.choices.get("truth"), source.choices.get("truth_attribute")
    offer: _Offer | None = st.session_state.get(_OFFER)
    if offer and offer.source is not source and offer.file is not used:
        offer = st.session_state[_OFFER] = None
    with st.container():
        if attributes := list(explorer.frame.graph.attributes):
            dropdown(
                "Ground truth from an attribute",
                [None, *attributes],
                format_func=_title,
                help="Known classes, to score the clusters by. The learner never sees them.",
                **bound(
                    "truth_attribute", None if used else name, partial(_use, explorer, None), _PLACE
                ),
            )
        refusal(_PLACE)
    shown = uploader(
        "Ground truth from a file",
        "A table or workbook with a row for each node: its name, and its class. It may be partial.",
        "truth_file",
        lambda file: _try(explorer, file, (), None),
        _PLACE,
        wanted=[used, offer and offer.file],
    )
    if offer and (offer.file is shown or offer.file is used):
        if offer.reason:
            problem(offer.reason)
        if offer.columns:
            choose = partial(_try, explorer, offer.file, offer.columns)
            dropdown(
                "Column of classes",
                [None, *offer.columns],
                format_func=_title,
                help="The column of that file to score the clusters by.",
                **bound("truth_column", name if offer.file is used else None, choose, _PLACE),
            )


def _title(name: str | None) -> str:
    return "(none)" if name is None else name


def _use(explorer: Explorer, file: Upload | None, name: str | None) -> None:
    if isinstance(source := explorer.source, Uploaded):
        choices = {**source.choices, "truth": file, "truth_attribute": name}
        explorer.load(replace(source, choices=choices))


def _try(explorer: Explorer, file: Upload, columns: tuple[str, ...], column: str | None) -> None:
    reason, cleared = "", bool(columns) and column is None
    try:
        _use(explorer, None if cleared else file, column)
    except InputError as error:
        reason = str(error)
        if isinstance(error, AmbiguousClassesError):
            columns = error.columns
    st.session_state[_OFFER] = _Offer(explorer.source, file, columns, reason)
