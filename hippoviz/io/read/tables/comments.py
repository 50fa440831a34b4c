"""Removing a table's comments, and keeping the names and headers that only look like one."""

import re
from dataclasses import replace

import numpy as np

from hippoviz.arrays import Bools
from hippoviz.io.read.draft.headings import find_ends, find_pair, is_edge_header
from hippoviz.io.read.tables.rows import SAMPLE_ROWS, SPACES, TOP_ROWS, FileRows, FileTable
from hippoviz.words import count


def without_comments(rows: FileRows, notes: list[str]) -> FileRows:
    """Drop comments and ruled lines, but not a commented header, nor names that are hashtags."""
    keep = ~rows.commented
    for index, row in enumerate(rows.head(TOP_ROWS)):
        if re.fullmatch(r"[-=+:| ]{3,}", "".join(row)):
            keep[index] = False
    if not rows.commented.any():
        return rows if keep.all() else rows[keep]
    first = int(keep.argmax()) if keep.any() else len(rows)
    has_header = first < len(rows) and is_edge_header(rows.row(first))
    tags = _starts_with_hashtag(rows)
    if any(re.match(r"#\w", cell) for cell in FileTable(None, rows).sample(1)):
        keep |= tags
    elif has_header and rows.separator != SPACES:
        keep[first:] |= tags[first:]
    if inside := int(np.count_nonzero(rows.commented[first:] & ~keep[first:])):
        notes.append(f"Skipped {count(inside, 'comment line')} among the rows.")
    if 0 < first < len(rows) and not has_header:
        above = _uncommented(rows, first - 1)
        if len(above) == rows.widths[first] and (find_ends(above) or find_pair(above)):
            return _with_first_row(rows[keep], above, int(rows.lines[first - 1]))
    return rows[keep]


def _starts_with_hashtag(rows: FileRows) -> Bools:
    """The commented rows that are as wide as the table and have no space after their #."""
    plain = rows.widths[~rows.commented]
    width = np.bincount((plain if len(plain) else rows.widths)[:SAMPLE_ROWS]).argmax()
    tags: Bools = rows.commented & (rows.widths == width)
    tags[tags] = [bool(re.match(r"#\w", word)) for word in rows[tags].column_texts(0)]
    return tags


def _uncommented(rows: FileRows, index: int) -> list[str]:
    first, *others = rows.row(index)
    first = first.lstrip("#%/ ")
    cells = [first, *others] if first else others
    return cells[0].split() if len(cells) == 1 else cells


def _with_first_row(rows: FileRows, cells: list[str], line: int) -> FileRows:
    codes = np.arange(len(cells), dtype=np.int32) + len(rows.words)
    return replace(
        rows,
        words=rows.words + cells,
        codes=np.concatenate([rows.codes, codes]),
        starts=np.insert(rows.starts, 0, len(rows.codes)),
        widths=np.insert(rows.widths, 0, len(cells)),
        lines=np.insert(rows.lines, 0, line),
        commented=np.insert(rows.commented, 0, False),
        unseparated=np.insert(rows.unseparated, 0, False),
    )
