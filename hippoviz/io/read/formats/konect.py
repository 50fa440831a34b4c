"""KONECT's `out.*` files: an edge list whose first comment says what kind of graph it is."""

import re

import numpy as np

from hippoviz.io.read.draft.draft import Choices, Draft
from hippoviz.io.read.formats.edge_list import read_edges
from hippoviz.io.read.tables.columns import Columns, choose_columns
from hippoviz.io.read.tables.rows import Rows
from hippoviz.io.read.tables.table import Table

BANNER = re.compile(r"(?i)\s*%[ \t]*(sym|asym|bip)[ \t]+\w+[ \t]*\n")


def read_konect(rows: Rows, kind: str, choices: Choices, notes: list[str]) -> Draft:
    """The columns are source, target, weight and time. `kind` is the banner's first word."""
    weighted = choices.weight is not False and rows.widths.max() > 2
    columns = Columns(0, 1, 2 if weighted else None)
    if choices.names_weight:
        columns = choose_columns(Table(None, rows), Choices(1, 2, choices.weight), notes)
    draft = read_edges(rows, columns, notes)
    draft.one_way = kind == "asym"
    if kind == "bip":
        ends = np.column_stack([2 * draft.sources, 2 * draft.targets + 1]).ravel()
        used, first, nodes = np.unique(ends, return_index=True, return_inverse=True)
        order = np.argsort(first)
        draft.sources, draft.targets = np.argsort(order)[nodes].reshape(-1, 2).T
        draft.ids = ["LR"[end % 2] + draft.ids[end // 2] for end in used[order].tolist()]
        notes.append("The two sides are numbered apart, so their ids start with L and R.")
    return draft
