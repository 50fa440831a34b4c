"""A long table with a row for each visit: its session, its place in the order, and the item."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.read.document import ReaderInput
from hippoviz.io.read.draft import headings
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.draft.times import parse_times
from hippoviz.io.read.formats.edge_list import number_nodes
from hippoviz.io.read.formats.paths.steps import path_draft, table_under, without_units
from hippoviz.io.read.tables.rows import FileTable
from hippoviz.io.read.tables.time_columns import TimeColumns, time_cells, with_clock
from hippoviz.io.read.tables.time_evidence import numbers_in
from hippoviz.io.source.phrases import quote, quote_few
from hippoviz.words import count


def _with_endings(words: str) -> list[str]:
    endings = "", "id", "no", "nr", "num", "number", "name", "index", "key"
    return [word + ending for word in words.split() for ending in endings]


SESSIONS = _with_endings(
    "session path trip journey walk trajectory track bout trial case trace visit route run sequence"
)
# Beside an item and a time, these are as likely one end of a timed edge.
_WALKERS = _with_endings("user visitor customer client person player animal subject")
_ORDERS = _with_endings("step order position pos seq stopsequence sequence rank hit index")
_ITEMS = _with_endings(
    "item page pagepath url node stop station state location place activity article screen product "
    "room airport city event action"
)


class VisitColumns(NamedTuple):
    session: int
    item: int
    order: int | None  # without one, the rows are in order


def recognise_visits(file: ReaderInput) -> tuple[FileTable, VisitColumns] | None:
    options = file.options
    if options.ends_chosen:
        return (file.table, _chosen(file.table, options)) if options.paths else None
    table = table_under(file, lambda names: _by_headings(names, asked=options.paths))
    columns = table and _by_headings(table.names, asked=options.paths)
    if table and columns:
        sessions = table.rows.column(columns.session)
        # With one row for each, they are no sessions: the row may hold a whole path, or an edge.
        if len(np.unique(sessions)) < len(sessions):
            return table, columns._replace(order=_order(table, options, columns.order))
    if options.paths:
        table = FileTable(None, file.all_rows[~file.all_rows.commented])
        if (order := _counting_column(table)) is not None:
            return FileTable(None, file.table.rows), VisitColumns(0, 3 - order, order)
    return None


def read_visits(
    content: tuple[FileTable, VisitColumns], options: ReadOptions, notes: list[str]
) -> Draft:
    table, (session, item, order) = content
    if not len(table.rows):
        raise InputError("The file has a header and no visits.")
    table.check_widths()
    table = table if order is None else without_units(table, notes)
    names, rows = table.names, table.rows
    if bad := rows[rows.column(session) == 0]:
        raise InputError(
            f"{bad.location(0)} has an empty {quote(names[session])}. Fill it in or remove the "
            f"{rows.unit}."
        )
    notes.append(
        f"Read as paths: one for each {quote(names[session])}, through its {quote(names[item])} in "
        f"the order of {'the rows' if order is None else quote(names[order])}."
    )
    if not options.paths:
        notes.append("To read edges instead, choose the source and target columns.")
    if empty := rows[rows.column(item) == 0]:
        notes.append(
            f"Skipped {count(len(empty), rows.unit)} with an empty {quote(names[item])}, first "
            f"{empty.location(0).lower()}."
        )
        rows = rows[rows.column(item) != 0]
    if not len(rows):
        raise InputError(f"The column {quote(names[item])} is empty.")
    _, sessions = rows.factorize(rows.column(session))
    places = np.zeros(len(rows))
    if order is not None:
        free = set(range(len(names))) - {session, item}
        table = FileTable(table.header, rows)
        cells = time_cells(table, TimeColumns(with_clock(table, order, free)))
        places = parse_times(cells, options.day_first, notes).times[cells.codes[0]]
        if np.isnan(places).any():
            row = int(np.isnan(places).argmax())
            raise InputError(
                f"{rows.location(row)} has {quote(cells.texts[cells.codes[0, row]])} as its "
                f"{quote(names[order])}, which is not a number or a date."
            )
    ids, nodes = number_nodes(rows, rows.column(item), notes)
    return path_draft(
        ids, nodes[np.lexsort((places, sessions))], np.bincount(sessions), None, notes
    )


def _by_headings(names: Sequence[str], *, asked: bool) -> VisitColumns | None:
    """Unless paths were `asked` for, the headings must leave no doubt."""
    if len(names) < 2 or headings.find_ends(names) or headings.find_pair(names):
        return None
    left = list(names)

    def take(wanted: Sequence[str]) -> int | None:
        if (column := headings.find_name(left, wanted)) is not None:
            left[column] = ""
        return column

    # A "sequence" is the session only if nothing else is, and an "order id" never counts steps.
    session = take([name for name in SESSIONS if name != "sequence"])
    walker = take(_WALKERS) if session is None else None
    if session is None and walker is None:
        session = take(["sequence"])
    step = take([name for name in _ORDERS if name not in ("orderid", "orderno", "ordernumber")])
    time = next((c for c, name in enumerate(left) if headings.may_be_time_heading(name)), None)
    item = take(_ITEMS)
    rest = [c for c, name in enumerate(left) if name and c != time]
    plain = item is not None and (step is not None or (session is not None and time is not None))
    if item is None and len(rest) == 1 and (step is not None or time is not None):
        item, plain = rest[0], session is not None and step is not None
    session = walker if session is None else session
    if session is None or item is None or not (plain or asked):
        return None
    return VisitColumns(session, item, time if step is None else step)


def _order(table: FileTable, options: ReadOptions, found: int | None) -> int | None:
    if options.time is not None and options.time_chosen:
        return headings.choose(table.names, options.time)
    return None if options.time is False else found


def _chosen(table: FileTable, options: ReadOptions) -> VisitColumns:
    """With paths, the source is the session's column and the target the item's."""
    names = table.names
    found = _by_headings(names, asked=True)
    session, item = (
        found and found[place] if choice is None else headings.choose(names, choice)
        for place, choice in enumerate((options.source, options.target))
    )
    if not isinstance(session, int) or not isinstance(item, int):
        raise InputError(
            f"Choose both the session's column and the item's, from {quote_few(names)}."
        )
    others = ["" if column in (session, item) else name for column, name in enumerate(names)]
    order = headings.find_name(others, _ORDERS)
    if order is None:
        order = next(
            (c for c, name in enumerate(others) if headings.may_be_time_heading(name)), None
        )
    order = _order(table, options, order)
    if session == item or order in (session, item):
        raise InputError("The session, the order and the item must be different columns.")
    return VisitColumns(session, item, order)


def _counting_column(table: FileTable) -> int | None:
    """In three columns with no known headings, one that counts the rows of each first cell."""
    rows = table.rows
    if len(rows) < 6 or np.any(rows.widths != 3):
        return None
    sessions = rows.column(0)
    for column in (1, 2):
        values = numbers_in(rows, column)
        order = np.lexsort((values, sessions))
        within = np.diff(sessions[order]) == 0
        steps, firsts = np.diff(values[order])[within], values[order][np.append(True, ~within)]
        if 2 * len(steps) >= len(rows) and np.all(steps == 1) and np.mean(firsts <= 1) > 0.6:
            return column
    return None
