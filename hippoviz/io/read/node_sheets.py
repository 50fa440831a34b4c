"""Which sheet of a workbook lists a graph's nodes, one a row."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from hippoviz.errors import InputError
from hippoviz.io.read.document import Document, open_document
from hippoviz.io.read.draft.draft import Draft
from hippoviz.io.read.draft.names import find_ends, find_twins, is_noun, spelling
from hippoviz.io.read.node_table import (
    add_node_table,
    find_key,
    find_node_table,
    node_index,
    node_rows,
)
from hippoviz.io.read.tables.table import lists_once
from hippoviz.io.source.files import NODE_TABLE, Source
from hippoviz.io.source.phrases import quote


class _Listing(NamedTuple):
    sheet: Document
    header: list[str]
    nodes: int  # of the graph
    strangers: int
    by_chance: bool  # the "nodes" may be mere row numbers


def open_about_nodes(
    source: Source, known: Collection[str], encoding: str | None, notes: list[str]
) -> Document:
    """A file that was given as a node table or a label file; of a workbook, the sheet for that."""
    document = open_document(source, encoding, notes, about_edges=False)
    if not document.others:
        return document
    sheets = [*document.others, Document(document.title, document.text, is_sheet=True)]
    if listings := _listings(sheets, known):
        sheet = listings[0].sheet
    else:  # a label file may give a node several rows, or name no nodes
        sheet = max(sheets, key=lambda sheet: (_is_named(sheet), "\t" in sheet.text))
    notes.append(f"Read the sheet {quote(sheet.name)} of {quote(document.name)}.")
    return Document(document.name, sheet.text, is_sheet=True)


def add_node_sheet(draft: Draft, workbook: Document, notes: list[str]) -> None:
    """Use a sheet that lists most of the nodes. Nobody asked for it, so it never stops the rest."""
    for found in _listings(workbook.others, node_index(draft)):
        if 2 * found.nodes < len(draft.ids) or found.by_chance or _heads_edges(found, workbook):
            continue
        # A whole firm's directory must not bury one team's graph under nodes with no edges.
        adding = found.strangers <= found.nodes
        try:
            add_node_table(draft, found.sheet, notes, adding=adding)
        except InputError as error:
            notes.append(f"Did not use the sheet {quote(found.sheet.name)}. {error}")
        else:
            return


def _listings(sheets: Sequence[Document], known: Collection[str]) -> list[_Listing]:
    """The sheets that have a row a node, the likeliest first."""
    found = [listing for sheet in sheets if (listing := _listing(sheet, known))]
    return sorted(
        found,
        key=lambda it: (_is_named(it.sheet), not it.by_chance, it.nodes, len(it.header)),
        reverse=True,
    )


def _listing(sheet: Document, known: Collection[str]) -> _Listing | None:
    try:
        table = find_node_table(node_rows(sheet, known), known)
        key = find_key(table, known)
    except InputError:
        return None
    cells = [spelling(cell) for cell in table.rows.texts(table.rows.column(key)) if cell]
    names = set(cells)
    if not lists_once(len(names), len(cells)) or find_ends(table.names):
        return None
    nodes = sum(name in known for name in names)
    counts = all(cell == str(number) for number, cell in enumerate(cells, cells[0] != "0"))
    by_chance = counts and not is_noun(table.names[key])
    return _Listing(sheet, table.header or [], nodes, len(names) - nodes, by_chance)


def _heads_edges(found: _Listing, workbook: Document) -> bool:
    """Whether the sheet may be more edges, such as another year's, in which no source recurs."""
    same = found.sheet.text.partition("\n")[0] == workbook.text.partition("\n")[0]
    return same or not found.header or find_twins(found.header[:2]) is not None


def _is_named(sheet: Document) -> bool:
    return NODE_TABLE.search(sheet.name) is not None
