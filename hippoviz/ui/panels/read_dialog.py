"""The dialog in which a person says how to read a file."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import Preview, Upload, preview
from hippoviz.io.source.files import is_workbook
from hippoviz.ui.panels.widgets import attempt, error_slot, note, table
from hippoviz.ui.state.sources import Uploaded

_HEADERS = {"Detect": None, "Yes": True, "No": False}
_DATES = {"Detect": None, "Day first": True, "Month first": False}
_AUTOMATIC = "(detect)"
_NONE = {"weight": "(no weights)", "time": "(no times)"}


@st.dialog("How to read the file", width="medium")
def how_to_read(source: Uploaded, load: Callable[[Uploaded], object]) -> None:
    given = source.choices
    note(source.file.name)
    sample = st.container()
    left, middle = st.columns(2)
    header = list(_HEADERS.values()).index(given.get("header"))
    help = "Whether it names the columns."
    answer = left.selectbox("First row is a header", _HEADERS, header, help=help)
    choices: dict[str, Any] = {"header": _HEADERS[answer]}
    files = filter(None, (source.file, given.get("nodes"), given.get("truth")))
    if not all(is_workbook(file.data) for file in files):
        help, encoding = "Such as utf-8, cp1252 or gbk.", given.get("encoding") or ""
        typed = middle.text_input("Text encoding", encoding, placeholder="Detect", help=help)
        choices["encoding"] = typed or None
    shown = None
    with suppress(InputError):  # the error is shown if the person presses Load
        shown = preview(source.file, **choices)
    if shown:
        with sample:
            table(shown.columns, shown.rows)
    for name, column in zip(("source", "target", "weight"), st.columns(3), strict=True):
        with column:
            choices[name] = _column(name, shown, given.get(name))
    left, right = st.columns(2)
    with left:
        choices["time"] = _column("time", shown, given.get("time"))
    order = list(_DATES.values()).index(given.get("day_first"))
    help = "Whether 01/02/2024 is the first of February or the second of January."
    choices["day_first"] = _DATES[right.selectbox("Dates", _DATES, order, help=help)]
    help = (
        "Each line is a path, such as a visitor's clicks. For a table with a row for each visit, "
        "choose the session as the source, the item as the target and the order as the time."
    )
    choices["paths"] = st.checkbox("The file holds paths", bool(given.get("paths")), help=help)
    choices["directed"] = st.checkbox(
        "Keep direction", bool(given.get("directed")), help="Only directed walks follow it."
    )
    nodes = st.file_uploader(
        "Node table (optional)",
        help="A CSV file or workbook with a row for each node, such as a staff list: one column "
        "with the names that the edges use, and others, such as a department, that describe them.",
    )
    if not nodes and (earlier := given.get("nodes")):
        note(f"In use: {earlier.name}")
    choices["nodes"] = Upload(nodes.name, nodes.getvalue()) if nodes else given.get("nodes")
    if st.button("Load graph", type="primary"):
        with attempt("dialog"):
            load(replace(source, choices={**given, **choices}))
            st.rerun()
    error_slot("dialog")


def _column(name: str, shown: Preview | None, given: object) -> object:
    """Ask for a column. In a format with no preview, its name can be typed instead."""
    none = _NONE.get(name)
    current = none if given is False else given or _AUTOMATIC
    options = [_AUTOMATIC, *filter(None, [none]), *(shown.columns if shown else ())]
    options = list(dict.fromkeys([*options, str(current)]))
    help = f"The column, attribute or key that holds each edge's {name}."
    label, index = name.capitalize(), options.index(str(current))
    chosen = st.selectbox(label, options, index, help=help, accept_new_options=not shown)
    return None if chosen == _AUTOMATIC else False if chosen == none else chosen
