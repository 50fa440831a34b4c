"""Telling the comments among a table's rows from names that start like one."""

import re

import numpy as np

from hippoviz.analysis.words import count
from hippoviz.arrays import Bools
from hippoviz.io.read.draft.names import find_ends, find_twins, names_columns
from hippoviz.io.read.tables.rows import SPACES, Rows
from hippoviz.io.read.tables.table import SAMPLE, TOP


def without_comments(rows: Rows, notes: list[str]) -> Rows:
    """Drop comments and ruled lines, but not a commented header, nor names that are hashtags."""
    keep = ~rows.marked
    for index, row in enumerate(rows.head(TOP)):
        if re.fullmatch(r"[-=+:| ]{3,}", "".join(row)):
            keep[index] = False
    marked = np.flatnonzero(rows.marked)
    if not len(marked):
        return rows if keep.all() else rows[keep]
    first = int(keep.argmax()) if keep.any() else len(rows)
    plain_header = first < len(rows) and names_columns(rows.row(first))
    tags = _starts_with_tag(rows)
    later = (cell for row in rows[:: len(rows) // SAMPLE + 1].head(SAMPLE) for cell in row[1:2])
    if any(re.match(r"#\w", cell) for cell in later):
        keep |= tags
    elif plain_header and rows.separator != SPACES:
        keep[first:] |= tags[first:]
    if inside := int(np.count_nonzero(rows.marked[first:] & ~keep[first:])):
        notes.append(f"Skipped {count(inside, 'comment line')} among the rows.")
    if 0 < first < len(rows) and not plain_header:
        above = _uncommented(rows, first - 1)
        if len(above) == rows.widths[first] and (find_ends(above) or find_twins(above)):
            return _with_first_row(rows[keep], above, int(rows.lines[first - 1]))
    return rows[keep]


def _starts_with_tag(rows: Rows) -> Bools:
    """The marked rows that are as wide as the table and have no space after their #."""
    plain = rows.widths[~rows.marked]
    width = np.bincount((plain if len(plain) else rows.widths)[:SAMPLE]).argmax()
    tags: Bools = rows.marked & (rows.widths == width)
    tags[tags] = [bool(re.match(r"#\w", word)) for word in rows.texts(rows[tags].column(0))]
    return tags


def _uncommented(rows: Rows, index: int) -> list[str]:
    first, *others = rows.row(index)
    first = first.lstrip("#%/ ")
    cells = [first, *others] if first else others
    return cells[0].split() if len(cells) == 1 else cells


def _with_first_row(rows: Rows, cells: list[str], line: int) -> Rows:
    codes = np.arange(len(cells), dtype=np.int32) + len(rows.words)
    return Rows(
        rows.words + cells,
        np.concatenate([rows.codes, codes]),
        np.insert(rows.starts, 0, len(rows.codes)),
        np.insert(rows.widths, 0, len(cells)),
        np.insert(rows.lines, 0, line),
        np.insert(rows.marked, 0, False),
        np.insert(rows.undivided, 0, False),
        rows.separator,
        rows.is_sheet,
    )
