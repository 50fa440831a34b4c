"""A table of nodes above or below the table of edges, in one file or sheet."""

import numpy as np

from hippoviz.analysis.words import count
from hippoviz.io.read.draft.names import NODE_IDS, find_ends, find_name, find_twins, is_noun
from hippoviz.io.read.draft.numbers import is_number
from hippoviz.io.read.tables.rows import Rows
from hippoviz.io.source.phrases import some

_MOST_GAPS = 20  # with more, blank lines do not part tables


def without_other_tables(rows: Rows, notes: list[str]) -> Rows:
    """Drop each table that has a header of its own, if another's header names the edges' ends."""
    starts = [0, *(np.flatnonzero(np.diff(rows.lines) > 1) + 1).tolist()]
    if not 1 < len(starts) <= _MOST_GAPS:
        return rows
    of_edges = [start for start in starts if _heads_edges(rows.row(start))]
    others = [start for start in starts if of_edges and _heads_nodes(rows, start)]
    keep = np.ones(len(rows), dtype=np.bool_)
    for start in others:
        stop = min((later for later in of_edges + others if later > start), default=len(rows))
        keep[start:stop] = False
        notes.append(
            f"Skipped a second table of {count(stop - start, rows.unit)}, from "
            f"{rows.place(start).lower()} ({some(rows.row(start), 3)}). To use it as the node "
            "table, save it apart."
        )
    return rows[keep] if others else rows


def _heads_edges(row: list[str]) -> bool:
    twins = find_twins(row[:2]) is not None and is_noun(row[0][:-1])
    return twins or find_ends(row) is not None


def _heads_nodes(rows: Rows, index: int) -> bool:
    """Whether a row starts like "Name, Team", and neither of those words is a node."""
    row = rows.row(index)
    if len(row) < 2 or _heads_edges(row) or any(map(is_number, row)):
        return False
    if find_name(row[:1], NODE_IDS) is None and not is_noun(row[0]):
        return False
    ends = np.concatenate([rows.column(0), rows.column(1)])
    return bool(np.count_nonzero(np.isin(ends, ends[[index, len(rows) + index]])) == 2)
