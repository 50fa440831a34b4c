"""Tables with a row for each node: Gephi's node tables, and label files."""

from collections.abc import Container

import numpy as np

from hippoviz.analysis.words import count
from hippoviz.errors import InputError
from hippoviz.io.read.document import Document
from hippoviz.io.read.draft.draft import FILE_ID, Column, Draft, find_positions
from hippoviz.io.read.draft.names import (
    LABELS,
    NODE_IDS,
    TOTAL,
    find_name,
    is_noun,
    plain,
    spelling,
)
from hippoviz.io.read.draft.numbers import is_number
from hippoviz.io.read.tables.rows import Rows
from hippoviz.io.read.tables.table import TOP, Table, check_widths, lists_once, under_header
from hippoviz.io.source.limits import MAX_ATTRIBUTES
from hippoviz.io.source.phrases import quote, some


class NoNodesError(InputError):
    """A table that names none of the graph's nodes."""


def node_rows(document: Document, known: Container[str]) -> Rows:
    """The rows that are not comments. One that starts with the name of a node never is."""
    rows = document.rows()
    keep = ~rows.marked
    keep[rows.marked] = [word in known for word in rows.texts(rows[rows.marked].column(0))]
    if not keep.any():
        raise NoNodesError("The file has only comments.")
    return rows[keep]


def find_node_table(rows: Rows, known: Container[str]) -> Table:
    """The table, under the row that names its column of nodes or precedes the first known."""
    top = rows.head(TOP)
    for index, row in enumerate(top):
        if keys := [n for n, cell in enumerate(row[:MAX_ATTRIBUTES]) if spelling(cell) in known]:
            for start in reversed(range(index)):  # nodes that no edge names may come first
                if len(top[start]) >= max(len(row), 2) and is_noun(top[start][keys[0]]):
                    return under_header(rows[start:])
            above = top[index - 1] if index else []
            if len(above) > 1 and not any(map(is_number, above)) and index == 1:
                return under_header(rows)
            return Table(None, rows[index if len(above) == 1 else 0 :])
        if len(row) > 1 and find_name(row, NODE_IDS) is not None and not is_number(row[1]):
            below = rows.widths[index + 1 :]
            if len(row) + 1 >= below.max(initial=0) or not index:
                return under_header(rows[index:])
    return Table(None, rows)


def find_key(table: Table, known: Container[str]) -> int:
    """The column that names the most nodes; among equals, the one called id, or the first."""
    named = find_name(table.header or [], NODE_IDS)
    rows = table.rows

    def rank(column: int) -> tuple[int, bool]:
        names, _ = rows.number_words(rows.column(column))
        return sum(spelling(name) in known for name in names), column == named

    best = max(range(min(len(table.names), MAX_ATTRIBUTES)), key=rank)
    if not rank(best)[0]:
        shown = some(filter(None, rows.texts(rows[:3].column(named or 0))))
        raise NoNodesError(
            f"None of its nodes ({shown}) is in the graph." if shown else "The file lists no nodes."
        )
    return best


def check_not_edges(table: Table, key: int, known: Container[str]) -> None:
    """Refuse a table in which nodes recur, each time beside another node."""
    keys = table.sample(key)
    if not table.header or len(set(keys)) > 0.75 * len(keys):
        return
    for column, name in enumerate(table.names[:MAX_ATTRIBUTES]):
        names = set() if column == key or table.is_numeric(column) else set(table.sample(column))
        if 2 * sum(spelling(cell) in known for cell in names) > max(len(names), len(set(keys))):
            raise InputError(
                f"This lists edges, between {quote(table.names[key])} and {quote(name)}. "
                "Give a table with one row for each node."
            )


def node_index(draft: Draft) -> dict[str, int]:
    """The node that each name in a node table would mean."""
    index = {spelling(id_): node for node, id_ in enumerate(draft.ids)}
    for node, id_ in enumerate(draft.attributes.get(FILE_ID, [])):
        index.setdefault(id_ or "", node)
    return index


def add_node_table(
    draft: Draft, document: Document, notes: list[str], *, adding: bool = True
) -> None:
    """Give the draft a table's labels, attributes and coordinates; if `adding`, its other nodes.

    A table that is refused leaves the draft as it was.
    """
    index = node_index(draft)
    table = find_node_table(node_rows(document, index), index)
    check_widths(table)
    key, rows, before = find_key(table, index), table.rows, len(draft.ids)
    check_not_edges(table, key, index)
    for end in (0, -1):  # a row of units above the nodes, or of totals below them
        id_ = rows.words[rows.column(key)[end]]
        if id_ not in index and (not id_ or TOTAL.fullmatch(id_)):
            notes.append(
                f"Skipped {rows.place(end).lower()} of the node table, which is not a node."
            )
            rows = rows[:-1] if end else rows[1:]
    for row in np.flatnonzero(rows.column(key) == 0)[:1].tolist():
        raise InputError(f"{rows.place(row)} has an empty {quote(table.names[key])}.")
    if not adding:
        wanted = np.array([spelling(id_) in index for id_ in rows.texts(rows.column(key))])
        notes.append(
            f"Left out {count(int((~wanted).sum()), rows.unit)} of {quote(document.name)} "
            "that no edge names."
        )
        rows = rows[wanted]
    nodes = []
    for id_ in rows.texts(rows.column(key)):
        nodes.append(index.setdefault(spelling(id_), len(draft.ids)))
        if nodes[-1] == len(draft.ids):
            draft.ids.append(id_)
    size = len(draft.ids)
    given: dict[str, Column] = {}
    for column, name in enumerate(table.names[:MAX_ATTRIBUTES]):
        if column != key:
            values = dict(zip(nodes, rows.texts(rows.column(column)), strict=True))
            given[name] = [values.get(node) or None for node in range(size)]
    padding = [None] * (size - before)
    draft.attributes = {name: [*old, *padding] for name, old in draft.attributes.items()} | given
    if (labels := _find_labels(given)) is not None:
        draft.labels = labels
    elif draft.labels:
        draft.labels = [*draft.labels, *padding]
    if (positions := find_positions(given)) is not None:
        draft.positions = positions
    elif draft.positions is not None:
        draft.positions = np.vstack([draft.positions, np.full((len(padding), 2), np.nan)])
    listed = len(set(nodes))
    notes.append(
        f"The node table {quote(document.name)} describes {listed:,} of {count(size, 'node')}."
        + (" Of rows with the same id, the last was used." if listed < len(nodes) else "")
    )


def _find_labels(columns: dict[str, Column]) -> Column | None:
    found = find_name(list(columns), LABELS)
    if found is None:
        return None
    name, values = list(columns.items())[found]
    filled = list(filter(None, values))
    is_job = plain(name) == "title" and not lists_once(len(set(filled)), len(filled))
    return None if is_job else values
