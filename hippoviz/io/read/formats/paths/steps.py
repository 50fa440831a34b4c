"""What the readers of paths share: their counts, their headers, and the draft of their steps."""

from collections.abc import Callable

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.recording import RecordedPaths
from hippoviz.io.read.document import ReaderInput
from hippoviz.io.read.draft.draft import Draft
from hippoviz.io.read.draft.numbers import to_numbers
from hippoviz.io.read.tables.rows import SAMPLE_ROWS, SPACES, TOP_ROWS, FileRows, FileTable
from hippoviz.io.source.phrases import quote
from hippoviz.words import count

_LARGEST_COUNT = 1e12


def table_under(file: ReaderInput, fits: Callable[[list[str]], object]) -> FileTable | None:
    """The table below the first row near the top whose headings fit, even if it is a comment."""
    rows = file.all_rows
    if file.options.header is False:
        return None
    for index in np.flatnonzero(rows.widths[:TOP_ROWS] <= 200).tolist():
        first, *others = rows.row(index)
        commented = bool(rows.commented[index])
        names = [*filter(None, [first.lstrip("#%/ ")]), *others] if commented else [first, *others]
        if not fits(names):
            continue
        below = rows[index:]
        table = FileTable.under_header(below[np.append(True, ~below.commented[1:])])
        # A title can have the right words too, but hardly the table's width.
        width = table.rows.widths[:SAMPLE_ROWS].max(initial=0)
        if width and (rows.separator != SPACES or len(names) <= width):
            return FileTable(names, table.rows) if commented else table
    return None


def without_units(table: FileTable, notes: list[str]) -> FileTable:
    """Drop a first row that has no digit, such as one of units, from a table that has numbers."""
    rows = table.rows
    if len(rows) < 2 or any(map(str.isdigit, "".join(rows.row(0)))):
        return table
    notes.append(f"Skipped {rows.location(0).lower()} ({quote(' '.join(rows.row(0)))}).")
    return FileTable(table.header, rows[1:])


def to_counts(rows: FileRows, codes: Ints, notes: list[str]) -> Floats:
    """How often the path of each row was taken, from the cells with these codes."""
    texts, places = rows.factorize(codes)
    counts = to_numbers([text or "1" for text in texts], rows.separator, notes)[places]
    if (bad := ~((counts >= 0) & (counts <= _LARGEST_COUNT))).any():
        row = int(bad.argmax())
        raise InputError(
            f"{rows.location(row)} has the count {quote(texts[places[row]])}, which is not a "
            f"number from 0 to {_LARGEST_COUNT:,.0f}."
        )
    if np.any(counts % 1):
        factor = min(
            10 / max(counts[counts > 0].min(), 1e-6), _LARGEST_COUNT / max(counts.max(), 1)
        )
        factor = max(factor, 1)
        notes.append(
            f"Some counts are not whole, so all were multiplied by {factor:.3g} and rounded."
        )
        counts = np.maximum(np.rint(counts * factor), counts > 0)
    return counts


def path_draft(
    ids: list[str], nodes: Ints, lengths: Ints, counts: Floats | None, notes: list[str]
) -> Draft:
    """The paths lie end to end in `nodes`. Each step adds its path's count to an edge."""
    counts = np.ones(len(lengths)) if counts is None else counts
    if never := int(np.count_nonzero(counts == 0)):
        notes.append(f"Dropped {count(never, 'path')} with a count of zero.")
    taken = (counts > 0) & (lengths > 0)
    nodes = nodes[np.repeat(taken, lengths)].astype(np.int32)
    lengths, counts = lengths[taken], counts[taken]
    if not np.any(lengths > 1):
        raise InputError(
            "No path has a step. Separate the stops of a path by commas, semicolons, tabs, spaces "
            "or arrows."
        )
    indptr = np.append(0, np.cumsum(lengths, dtype=np.int64))
    goes_on = np.ones(len(nodes), dtype=np.bool_)
    goes_on[indptr[1:] - 1] = False
    steps = np.flatnonzero(goes_on)
    total = f", taken {counts.sum():,.0f} times in all" if counts.max() > 1 else ""
    notes.append(
        f"The graph is the sum of the steps of {count(len(lengths), 'path')}{total}. "
        f"The longest has {count(int(lengths.max()), 'stop')}."
    )
    paths = RecordedPaths(indptr, nodes, counts.astype(np.int64))
    return Draft(ids, nodes[steps], nodes[steps + 1], np.repeat(counts, lengths - 1), paths=paths)
