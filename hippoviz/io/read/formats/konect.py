"""KONECT's `out.*` files: an edge list whose first comment says what kind of graph it is."""

import re

import numpy as np

from hippoviz.io.read.document import ReaderInput
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.formats.edge_list import read_edges
from hippoviz.io.read.tables.columns import EdgeColumns, choose_columns
from hippoviz.io.read.tables.rows import FileRows, FileTable

_BANNER = re.compile(r"(?i)\s*%[ \t]*(sym|asym|bip)[ \t]+\w+[ \t]*\n")


def recognise_konect(file: ReaderInput) -> tuple[FileRows, str] | None:
    banner = _BANNER.match(file.document.text)
    return (file.rows, banner[1].lower()) if banner else None


def read_konect(content: tuple[FileRows, str], options: ReadOptions, notes: list[str]) -> Draft:
    """Takes rows of source, target, weight and time, and the banner's first word."""
    rows, kind = content
    weighted = options.weight is not False and rows.widths.max() > 2
    columns = EdgeColumns(0, 1, 2 if weighted else None)
    if options.weight_chosen:
        columns = choose_columns(FileTable(None, rows), ReadOptions(1, 2, options.weight), notes)
    draft = read_edges(rows, columns, notes)
    draft.directed = kind == "asym"
    if kind == "bip":  # each side counts from 1, so make every id an even and an odd node
        ends = np.column_stack([2 * draft.sources, 2 * draft.targets + 1]).ravel()
        used, first, nodes = np.unique(ends, return_index=True, return_inverse=True)
        order = np.argsort(first)
        draft.sources, draft.targets = np.argsort(order)[nodes].reshape(-1, 2).T
        draft.ids = ["LR"[end % 2] + draft.ids[end // 2] for end in used[order].tolist()]
        notes.append("The two sides are numbered apart, so their ids start with L and R.")
    return draft
