"""KONECT's `out.*` files: an edge list whose first comment says what kind of graph it is."""

import re

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.read.document import ReaderInput
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.draft.headings import choose
from hippoviz.io.read.formats.edge_list import read_edges
from hippoviz.io.read.tables.columns import EdgeColumns, choose_columns
from hippoviz.io.read.tables.rows import FileRows, FileTable
from hippoviz.io.read.tables.time_columns import TimeColumns

_BANNER = re.compile(r"(?i)\s*%[ \t]*(sym|asym|bip)[ \t]+\w+[ \t]*\n")


def recognise_konect(file: ReaderInput) -> tuple[FileRows, str] | None:
    banner = _BANNER.match(file.document.text)
    return (file.rows, banner[1].lower()) if banner else None


def read_konect(content: tuple[FileRows, str], options: ReadOptions, notes: list[str]) -> Draft:
    """Takes rows of source, target, weight and time, and the banner's first word."""
    rows, kind = content
    table = FileTable(None, rows)
    time = 3 if len(table.names) > 3 and options.time is not False else None
    if options.time is not None and options.time_chosen:
        time = choose(table.names, options.time)
    weight = 2 if options.weight is not False and len(table.names) > 2 and time != 2 else None
    if options.weight_chosen:
        weight = choose_columns(table, ReadOptions(1, 2, options.weight, time=False), notes).weight
    if time in (0, 1) or (time == weight and options.time_chosen):
        raise InputError("The time must be a column of its own.")
    times = None if time is None or time == weight else TimeColumns((time,))
    draft = read_edges(table, EdgeColumns(0, 1, weight, times), options, notes)
    draft.directed = kind == "asym"
    if kind == "bip":  # each side counts from 1, so make every id an even and an odd node
        ends = np.column_stack([2 * draft.sources, 2 * draft.targets + 1]).ravel()
        used, first, nodes = np.unique(ends, return_index=True, return_inverse=True)
        order = np.argsort(first)
        draft.sources, draft.targets = np.argsort(order)[nodes].reshape(-1, 2).T
        draft.ids = ["LR"[end % 2] + draft.ids[end // 2] for end in used[order].tolist()]
        notes.append("The two sides are numbered apart, so their ids start with L and R.")
    return draft
