"""Tables with a row for each node, in a file of their own or in a sheet of a workbook.

Throughout, `known` holds the names of the graph's nodes. The key is the column that names them.
"""

from collections.abc import Container, Sequence
from typing import NamedTuple

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.read.document import Document, open_document
from hippoviz.io.read.draft import headings
from hippoviz.io.read.draft.draft import FILE_ID, AttributeValues, Draft, find_positions
from hippoviz.io.read.draft.headings import (
    NODE_IDS,
    canonical,
    find_name,
    is_node_noun,
    plain_spaces,
    simplified,
)
from hippoviz.io.read.draft.numbers import is_number
from hippoviz.io.read.reshape.sides import SIDE, names_on_side, new_id, side_of_table
from hippoviz.io.read.tables.rows import TOP_ROWS, FileRows, FileTable, mostly_distinct
from hippoviz.io.source.files import FileSource, naming_errors
from hippoviz.io.source.limits import MAX_ATTRIBUTES
from hippoviz.io.source.phrases import quote, quote_few
from hippoviz.words import count


class _NoNodesError(InputError):
    """A table that names none of the graph's nodes."""


def add_node_file(draft: Draft, source: FileSource, encoding: str | None, notes: list[str]) -> None:
    with naming_errors(source):
        _add_node_table(draft, open_node_file(source, _node_index(draft), encoding, notes), notes)


def add_bundled_nodes(draft: Draft, document: Document, notes: list[str]) -> None:
    """Use a node table from the graph's own archive or workbook, if there is a fitting one."""
    if table := document.nodes:
        try:
            with naming_errors(table.name):
                return _add_node_table(draft, table, notes)
        except _NoNodesError:  # a template may have left it empty
            notes.append(f"Did not use {quote(table.name)}, which names none of the nodes.")
    if not document.others:
        return None
    # Any other sheet that lists most of the nodes will do, and a faulty one is only noted.
    for found in _node_sheets(document.others, _node_index(draft)):
        # Another year's edges can look like a node table, if no source recurs in them.
        same_top = found.sheet.text.partition("\n")[0] == document.text.partition("\n")[0]
        may_be_edges = same_top or not found.header or headings.find_pair(found.header[:2])
        if may_be_edges or found.row_numbers or 2 * found.nodes < len(draft.ids):
            continue
        try:
            # A whole firm's directory must not swamp one team's graph with isolated nodes.
            return _add_node_table(draft, found.sheet, notes, adding=found.unknown <= found.nodes)
        except InputError as error:
            notes.append(f"Did not use the sheet {quote(found.sheet.name)}. {error}")
    return None


def node_rows(document: Document, known: Container[str]) -> FileRows:
    """The rows that are not comments. A row that starts with a node's name is always kept."""
    rows = document.rows()
    keep = ~rows.commented
    keep[rows.commented] = [word in known for word in rows[rows.commented].column_texts(0)]
    if not keep.any():
        raise _NoNodesError("The file has only comments.")
    return rows[keep]


def find_node_table(rows: FileRows, known: Container[str]) -> FileTable:
    """Skip any titles. The header has a heading such as `id`, or stands above the first node."""
    top = rows.head(TOP_ROWS)
    for index, row in enumerate(top):
        if keys := [n for n, cell in enumerate(row[:MAX_ATTRIBUTES]) if canonical(cell) in known]:
            for start in reversed(range(index)):  # nodes that no edge names may come first
                if len(top[start]) >= max(len(row), 2) and is_node_noun(top[start][keys[0]]):
                    return FileTable.under_header(rows[start:])
            above = top[index - 1] if index else []
            if len(above) > 1 and not any(map(is_number, above)) and index == 1:
                return FileTable.under_header(rows)
            return FileTable(None, rows[index if len(above) == 1 else 0 :])
        if len(row) > 1 and find_name(row, NODE_IDS) is not None and not is_number(row[1]):
            below = rows.widths[index + 1 :]
            if len(row) + 1 >= below.max(initial=0) or not index:
                return FileTable.under_header(rows[index:])
    return FileTable(None, rows)


def find_key(table: FileTable, known: Container[str]) -> int:
    """The column that names the most nodes; among equals, the one called id, or the first."""
    named = find_name(table.header or [], NODE_IDS)
    rows = table.rows

    def rank(column: int) -> tuple[int, bool]:
        names, _ = rows.factorize(rows.column(column))
        return sum(canonical(name) in known for name in names), column == named

    best = max(range(min(len(table.names), MAX_ATTRIBUTES)), key=rank)
    if not rank(best)[0]:
        shown = quote_few(filter(None, rows[:3].column_texts(named or 0)))
        raise _NoNodesError(
            f"None of its nodes ({shown}) is in the graph." if shown else "The file lists no nodes."
        )
    return best


def check_not_edges(table: FileTable, key: int, known: Container[str]) -> None:
    """Refuse a table in which nodes recur, each time beside another node."""
    keys = table.sample(key)
    if not table.header or len(set(keys)) > 0.75 * len(keys):
        return
    for column, name in enumerate(table.names[:MAX_ATTRIBUTES]):
        names = set() if column == key or table.is_numeric(column) else set(table.sample(column))
        if 2 * sum(canonical(cell) in known for cell in names) > max(len(names), len(set(keys))):
            raise InputError(
                f"This lists edges, between {quote(table.names[key])} and {quote(name)}. "
                "Give a table with one row for each node."
            )


def _node_index(draft: Draft) -> dict[str, int]:
    """The node that each name in a node table would mean."""
    index = {canonical(id_): node for node, id_ in enumerate(draft.ids)}
    for node, id_ in enumerate(draft.attributes.get(FILE_ID, [])):
        index.setdefault(id_ or "", node)
    return index


def _add_node_table(
    draft: Draft, document: Document, notes: list[str], *, adding: bool = True
) -> None:
    """Give the draft a table's labels, attributes and coordinates.

    With `adding`, nodes that only the table names are added. A refused table changes nothing.
    """
    index = _node_index(draft)
    if side := side_of_table(document.text, draft.attributes):
        on_side = names_on_side(draft.ids, draft.attributes[SIDE], side)
        index = {canonical(name): node for name, node in on_side.items()}
    table = find_node_table(node_rows(document, index), index)
    table.check_widths()
    key, rows, before = find_key(table, index), table.rows, len(draft.ids)
    check_not_edges(table, key, index)
    for end in (0, -1):  # a row of units above the nodes, or of totals below them
        id_ = rows.words[rows.column(key)[end]]
        if id_ not in index and (not id_ or headings.TOTAL.fullmatch(id_)):
            notes.append(
                f"Skipped {rows.location(end).lower()} of the node table, which is not a node."
            )
            rows = rows[:-1] if end else rows[1:]
    if bad := rows[rows.column(key) == 0]:
        raise InputError(f"{bad.location(0)} has an empty {quote(table.names[key])}.")
    if not adding:
        wanted = np.array([canonical(id_) in index for id_ in rows.column_texts(key)])
        notes.append(
            f"Left out {count(int((~wanted).sum()), rows.unit)} of {quote(document.name)} "
            "that no edge names."
        )
        rows = rows[wanted]
    nodes, taken = [], set(draft.ids if side else ())
    for id_ in rows.column_texts(key):
        nodes.append(index.setdefault(canonical(id_), len(draft.ids)))
        if nodes[-1] == len(draft.ids):
            draft.ids.append(new_id(taken, side, id_) if side else plain_spaces(id_))
    size = len(draft.ids)
    given: dict[str, AttributeValues] = {}
    for column, name in enumerate(table.names[:MAX_ATTRIBUTES]):
        if column != key:
            values = dict(zip(nodes, rows.column_texts(column), strict=True))
            given[name] = [values.get(node) or None for node in range(size)]
    padding = [None] * (size - before)
    draft.attributes = {name: [*old, *padding] for name, old in draft.attributes.items()} | given
    if side:
        draft.attributes[SIDE][before:] = [side] * len(padding)
    draft.node_types = {name: of for name, of in draft.node_types.items() if name not in given}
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


def _find_labels(columns: dict[str, AttributeValues]) -> AttributeValues | None:
    found = headings.find_label(list(columns))
    if found is None:
        return None
    name, values = list(columns.items())[found]
    filled = list(filter(None, values))
    if simplified(name) == "title" and not mostly_distinct(len(set(filled)), len(filled)):
        return None  # these are job titles
    return values


class _NodeSheet(NamedTuple):
    sheet: Document
    header: list[str]
    nodes: int  # how many of its names are nodes of the graph
    unknown: int  # how many are not
    row_numbers: bool  # whether the key just counts the rows, and so matches nodes by chance


def open_node_file(
    source: FileSource, known: Container[str], encoding: str | None, notes: list[str]
) -> Document:
    """Open a node table or a label file. For a workbook, pick the sheet that lists the nodes."""
    document = open_document(source, encoding, notes, note_sheet=False)
    if not document.others:
        return document
    sheets = [*document.others, Document(document.title, document.text, is_sheet=True)]
    if candidates := _node_sheets(sheets, known):
        sheet = candidates[0].sheet
    else:  # a label file may give a node several rows, or name no nodes
        sheet = max(sheets, key=lambda sheet: (sheet.named_for_nodes, "\t" in sheet.text))
    notes.append(f"Read the sheet {quote(sheet.name)} of {quote(document.name)}.")
    return Document(document.name, sheet.text, is_sheet=True)


def _node_sheets(sheets: Sequence[Document], known: Container[str]) -> list[_NodeSheet]:
    """The sheets that have one row for each node, the likeliest first."""
    found = []
    for sheet in sheets:
        try:
            table = find_node_table(node_rows(sheet, known), known)
            key = find_key(table, known)
        except InputError:
            continue
        cells = [canonical(cell) for cell in table.rows.column_texts(key) if cell]
        names = set(cells)
        if mostly_distinct(len(names), len(cells)) and not headings.find_ends(table.names):
            nodes = sum(name in known for name in names)
            counts = all(cell == str(number) for number, cell in enumerate(cells, cells[0] != "0"))
            numbered = counts and not is_node_noun(table.names[key])
            found.append(_NodeSheet(sheet, table.header or [], nodes, len(names) - nodes, numbered))

    def rank(one: _NodeSheet) -> tuple[int, ...]:
        return one.sheet.named_for_nodes, not one.row_numbers, one.nodes, len(one.header)

    return sorted(found, key=rank, reverse=True)
