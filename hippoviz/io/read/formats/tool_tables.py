"""Tables that are not plain lists of edges: Cytoscape's, and the dump of a graph database."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.read.document import ReaderInput
from hippoviz.io.read.draft.builder import DraftBuilder
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.draft.headings import TOTAL, find_ends, find_name, simplified
from hippoviz.io.read.tables.rows import TOP_ROWS, FileTable
from hippoviz.io.source.limits import MAX_ATTRIBUTES
from hippoviz.io.source.phrases import quote

_INTERACTION = re.compile(r" \(([^()]{1,200})\) ")
_NAMES = "name", "sharedname"


class NamedEdges(NamedTuple):
    """A table in which one column has both ends of each edge, as `A (pp) B`."""

    table: FileTable
    column: int


class MixedTable(NamedTuple):
    """A table in which some rows are nodes, which have an id and no ends, and the rest edges."""

    table: FileTable
    id: int
    source: int
    target: int


def recognise_named_edges(file: ReaderInput) -> NamedEdges | None:
    if not file.document.matches(r"\S \([^()\n]{1,200}\) \S"):
        return None
    table = _under_heading(file, _NAMES)
    if table is None or find_ends(table.names):
        return None
    for column in (find_name(table.names, [name]) for name in _NAMES):
        found = [] if column is None else list(map(_INTERACTION.search, table.sample(column)))
        if column is not None and 2 * found.count(None) < len(found):
            return NamedEdges(table, column)
    return None


def read_named_edges(found: NamedEdges, options: ReadOptions, notes: list[str]) -> Draft:
    table, column = found
    builder = DraftBuilder(notes, table.rows.unit.capitalize())
    kind = find_name(table.names, ["interaction", "sharedinteraction"])
    notes.append(
        f"Read as Cytoscape's table of edges, whose ends are in {quote(table.names[column])}."
    )
    for line, cells in _rows(table):
        # A node's name may have brackets too, so the row's own interaction is looked for first.
        ends = cells[column].split(f" ({cells[kind]}) ") if kind is not None else []
        if len(ends) != 2:
            ends = _INTERACTION.split(cells[column])[::2]
        if len(ends) != 2:
            raise InputError(
                f"{builder.unit} {line} has {quote(cells[column])}, in which the two ends are not "
                "clear. It should have the form 'A (interaction) B'."
            )
        values = dict(zip(table.names, cells, strict=True))
        values = {name: text for name, text in values.items() if simplified(name) not in _NAMES}
        builder.add_edge(ends[0], ends[1], values, line)
    return builder.build(options, directed=None)


def recognise_mixed_table(file: ReaderInput) -> MixedTable | None:
    if not file.document.matches(r"id\b"):
        return None
    table = _under_heading(file, ["id"])
    ends = find_ends(table.names) if table else None
    if table is None or ends is None or (id_ := _id_column(table, ends)) is None:
        return None
    source, target = (table.rows.column(end) for end in ends)
    ids = table.rows.column(id_)[(source == 0) & (target == 0)]
    used = np.isin(source[source != 0], ids[ids != 0])
    return MixedTable(table, id_, *ends) if len(used) and used.mean() > 0.5 else None


def read_mixed_table(found: MixedTable, options: ReadOptions, notes: list[str]) -> Draft:
    table, *columns = found
    builder = DraftBuilder(notes, table.rows.unit.capitalize())
    id_, source, target = (table.names[column] for column in columns)
    notes.append(
        f"Rows with {quote(source)} and {quote(target)} are edges, and the others are nodes."
    )
    for line, cells in _rows(table):
        values = {name: text for name, text in zip(table.names, cells, strict=True) if text}
        own, ends = values.pop(id_, None), (values.pop(source, None), values.pop(target, None))
        if any(ends):
            builder.add_edge(*ends, values, line)
        else:
            builder.add_node(own, values, line)
    return builder.build(options, directed=None)


def _id_column(table: FileTable, ends: tuple[int, int]) -> int | None:
    names = ["" if n in ends else re.sub(r".*:(?=ID\b)", "", x) for n, x in enumerate(table.names)]
    return find_name(names, ["id"])


def _under_heading(file: ReaderInput, headings: Sequence[str]) -> FileTable | None:
    """The table under the first row that has one of these headings. Titles may be above it."""
    if file.options.header is False or file.options.ends_chosen:
        return None
    rows = file.all_rows
    for start, row in enumerate(rows[:-1].head(TOP_ROWS)):
        names = [re.sub(r".*:(?=ID\b)", "", name[:80]) for name in row[:MAX_ATTRIBUTES]]
        if (len(names) > 1 or not start) and find_name(names, headings) is not None:
            return FileTable.under_header(rows[start:])
    return None


def _rows(table: FileTable) -> Iterator[tuple[int, list[str]]]:
    """Each row's line number, and a cell for every column. A last row of totals is left out."""
    table.check_widths()
    for index, line in enumerate(table.rows.lines.tolist()):
        cells = table.rows.row(index)
        if index + 1 == len(table.rows) and TOTAL.fullmatch(next(filter(None, cells))):
            return
        yield line, cells + [""] * (len(table.names) - len(cells))
