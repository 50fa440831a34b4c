"""Lists with several targets a line: Cytoscape's SIF (`a kind b c`) and adjacency lists."""

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.read.draft.draft import Draft
from hippoviz.io.read.draft.names import (
    count_numbered,
    find_ends,
    is_noun,
    is_remark,
    names_columns,
)
from hippoviz.io.read.draft.numbers import is_number
from hippoviz.io.read.formats.edge_list import number_nodes
from hippoviz.io.read.tables.columns import overlap
from hippoviz.io.read.tables.headers import edge_or_header
from hippoviz.io.read.tables.rows import Rows
from hippoviz.io.read.tables.table import SAMPLE, Table
from hippoviz.io.source.phrases import quote

_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}


def is_sif(table: Table, suffix: str) -> bool:
    """Whether the second column holds kinds of interaction, between the nodes on either side."""
    widths = table.rows.widths
    if table.header or not len(widths) or widths.max() < 3 or find_ends(table.rows.row(0)):
        return False
    kinds = {kind.lower() for kind in table.sample(1)}
    if suffix == ".sif" or (kinds <= _INTERACTIONS and 2 not in widths):
        return True
    if names_columns(table.rows.row(0)[:3:2]):  # as Employee, Title, Manager
        return False
    if 2 in widths or any(map(is_number, kinds)) or overlap(table, 0, 1) > 0:
        return False
    few = 2 * len(kinds) <= min(len(widths), SAMPLE) + 1
    return few and overlap(table, 1, 2) == 0 and overlap(table, 0, 2) > 0


def lists_neighbors(table: Table) -> bool:
    """Whether the table is a survey's: a name, then friend 1, friend 2 and so on."""
    header = table.header or []
    if len(header) < 3 or not header[0] or count_numbered(header) < len(header) - 1:
        return False
    numbers_rows = table.is_numeric(0) and (is_remark(header[0]) or not is_noun(header[0]))
    return not numbers_rows and overlap(table, 0, 1) > 0


def read_sif(rows: Rows, notes: list[str]) -> Draft:
    apart = np.flatnonzero(np.diff(rows.lines[:SAMPLE]) > 1).tolist() == [0]
    unique = len(rows) > 2 and not np.isin(rows[1:].cells()[2], rows[:1].cells()[2]).any()
    if unique and apart:
        notes.append(f"Skipped the title {quote(' '.join(rows.row(0)))}.")
        rows = rows[1:]
    elif unique:
        notes.append(edge_or_header(rows))
    for index in np.flatnonzero(rows.widths == 2)[:1].tolist():
        raise InputError(f"{rows.place(index)} has a source and an interaction, but no target.")
    notes.append("Read as SIF: a source, a kind of interaction, then the targets.")
    return _fan_out(rows, 2, notes)


def read_adjacency_list(rows: Rows, notes: list[str]) -> Draft:
    notes.append("Read as an adjacency list: a node, then its neighbours.")
    return _fan_out(rows, 1, notes)


def _fan_out(rows: Rows, first_target: int, notes: list[str]) -> Draft:
    for index in np.flatnonzero(rows.column(0) == 0)[:1].tolist():
        raise InputError(
            f"{rows.place(index)} has an empty source. Fill it in or remove the {rows.unit}."
        )
    row, column, codes = rows.cells()
    named = (column == 0) | (column >= first_target)
    ids, nodes = number_nodes(rows, codes[named], notes)
    is_target = column[named] > 0
    sources = nodes[np.flatnonzero(~is_target)][row[named][is_target]]
    return Draft(ids, sources, nodes[is_target])
