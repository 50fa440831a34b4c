"""A pandas DataFrame of edges as a `Graph`, by the same rules as a table in a file."""

from dataclasses import replace
from typing import Any

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.io.read.draft.draft import ReadOptions, to_graph
from hippoviz.io.read.formats.edge_list import read_edge_list
from hippoviz.io.read.tables.columns import choose_columns
from hippoviz.io.read.tables.rows import FileRows, FileTable
from hippoviz.io.read.truth import truth_from_attribute


def read_data_frame(
    frame: Any,
    *,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    time: str | int | None = None,
    day_first: bool | None = None,
    directed: bool = False,
    own_ids: bool = False,
) -> Graph:
    """The options are `read_graph`'s, so columns and rows are numbered from 1.

    Ids are text, as from a file. With `own_ids` they are the frame's values, such as integers.
    """
    if frame.empty:
        raise InputError("The DataFrame has no edges.")
    headed = any(isinstance(name, str) for name in frame.columns)
    if frame.index.dtype.kind == "M" or any(frame.index.names):  # it may hold the times or the ends
        frame = frame.reset_index(allow_duplicates=True)
    words, values, cells = {"": 0}, [], []
    for place in range(frame.shape[1]):
        codes, texts, distinct = _factorize(frame.iloc[:, place])
        numbers = [words.setdefault(text, len(words)) for text in texts]
        cells.append(np.array([*numbers, 0], dtype=np.int32)[codes])  # a missing value is -1
        values.append(dict(zip(texts, distinct, strict=False)) if own_ids else {})
    header = [str(name) for name in frame.columns] if headed else None
    table = FileTable(header, _rows(list(words), np.column_stack(cells)))
    options = ReadOptions(source, target, weight, time=time, day_first=day_first)
    notes: list[str] = []
    draft = read_edge_list(table, options, notes)
    graph = to_graph(draft, "DataFrame", directed, notes)
    if draft.truth_attribute:
        graph = truth_from_attribute(graph, draft.truth_attribute)
    if not own_ids:
        return graph
    columns = choose_columns(table, options, [])
    own = values[columns.target] | values[columns.source]
    return replace(graph, ids=tuple(own[str(id_)] for id_ in graph.ids))


def _factorize(column: Any) -> tuple[Ints, list[str], list[object]]:
    """Each cell's code, and for each code its text and, where it could be an id, its value."""
    try:
        codes, distinct = column.factorize()
    except TypeError:  # cells such as lists
        codes, distinct = column.astype(str).factorize()
    if distinct.dtype.kind == "M" and len(distinct):
        zone = ""
        if getattr(distinct, "tz", None) is not None:  # one clock for all: the first time's
            first = distinct.min()
            zone, distinct = first.strftime("%z")[:5], distinct.tz_convert(None) + first.utcoffset()
        moments = distinct.to_numpy(dtype="datetime64[us]")
        return codes, [text + zone for text in np.datetime_as_string(moments).tolist()], []
    if distinct.dtype.kind == "m":
        return codes, list(map(repr, distinct.total_seconds().tolist())), []
    # A column of whole numbers becomes floats as soon as one is missing.
    values = [int(v) if isinstance(v, float) and v.is_integer() else v for v in distinct.tolist()]
    return codes, [str(value).replace("\0", "").strip() for value in values], values


def _rows(words: list[str], cells: Ints) -> FileRows:
    size, width = cells.shape
    places = np.arange(size, dtype=np.int32)
    widths = ((cells != 0) * np.arange(1, width + 1, dtype=np.int32)).max(axis=1)
    never = np.zeros(size, dtype=np.bool_)
    rows = FileRows(
        words, cells.ravel(), places * width, widths, places + 1, never, never, ",", True
    )
    return rows[widths > 0]
