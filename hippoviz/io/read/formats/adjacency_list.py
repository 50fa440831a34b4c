"""Lists with several targets a line: Cytoscape's SIF (`a kind b c`) and adjacency lists."""

import re

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.read.document import ReaderInput
from hippoviz.io.read.draft import headings
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.draft.headings import count_numbered, is_annotation, is_node_noun
from hippoviz.io.read.draft.numbers import is_number
from hippoviz.io.read.formats.edge_list import number_nodes
from hippoviz.io.read.tables.comments import without_comments
from hippoviz.io.read.tables.edge_table import first_row_note
from hippoviz.io.read.tables.notations import first_lines
from hippoviz.io.read.tables.rows import SAMPLE_ROWS, SPACES, FileRows, FileTable
from hippoviz.io.read.tables.splitting import split_rows
from hippoviz.io.source.phrases import quote

_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}


def recognise_colons(file: ReaderInput) -> FileRows | None:
    lines = first_lines(file.document.text)
    if not lines or not all(re.match(r"[^\s,;:]+ ?:(\s|$)", line) for line in lines):
        return None
    text = re.sub(r"(?m):(?=\s|$)|,", " ", file.document.text)
    return without_comments(split_rows(text, SPACES), file.notes)


def recognise_adjlist(file: ReaderInput) -> FileRows | None:
    return file.rows if file.document.suffix == ".adjlist" else None


def recognise_sif(file: ReaderInput) -> FileRows | None:
    if not file.options.header and _is_sif(FileTable(None, file.rows), file.document.suffix):
        return file.rows
    return file.table.rows if _is_sif(file.table, file.document.suffix) else None  # under a title


def _is_sif(table: FileTable, suffix: str) -> bool:
    """Whether the second column holds kinds of interaction, between the nodes on either side."""
    widths = table.rows.widths
    if table.header or not len(widths) or widths.max() < 3 or headings.find_ends(table.rows.row(0)):
        return False
    kinds = {kind.lower() for kind in table.sample(1)}
    if suffix == ".sif" or (kinds <= _INTERACTIONS and 2 not in widths):
        return True
    if headings.is_edge_header(table.rows.row(0)[:3:2]):  # as Employee, Title, Manager
        return False
    if 2 in widths or any(map(is_number, kinds)) or table.overlap(0, 1) > 0:
        return False
    few = 2 * len(kinds) <= min(len(widths), SAMPLE_ROWS) + 1
    return few and table.overlap(1, 2) == 0 and table.overlap(0, 2) > 0


def recognise_survey(file: ReaderInput) -> FileRows | None:
    """A survey has a column of names, then the columns friend 1, friend 2 and so on."""
    table, header = file.table, file.table.header or []
    numbered = len(header) > 2 and header[0] and count_numbered(header) >= len(header) - 1
    if not numbered or file.options.weight_chosen:
        return None
    if table.is_numeric(0) and (is_annotation(header[0]) or not is_node_noun(header[0])):
        return None  # the first column only numbers the rows
    return table.rows if table.overlap(0, 1) > 0 else None


def read_sif(rows: FileRows, _options: ReadOptions, notes: list[str]) -> Draft:
    apart = np.flatnonzero(np.diff(rows.lines[:SAMPLE_ROWS]) > 1).tolist() == [0]
    unique = len(rows) > 2 and not np.isin(rows[1:].cells()[2], rows[:1].cells()[2]).any()
    if unique and apart:
        notes.append(f"Skipped the title {quote(' '.join(rows.row(0)))}.")
        rows = rows[1:]
    elif unique:
        notes.append(first_row_note(rows))
    if bad := rows[rows.widths == 2]:
        raise InputError(f"{bad.location(0)} has a source and an interaction, but no target.")
    notes.append("Read as SIF: a source, a kind of interaction, then the targets.")
    return _edges_to_targets(rows, 2, notes)


def read_adjacency_list(rows: FileRows, _options: ReadOptions, notes: list[str]) -> Draft:
    notes.append("Read as an adjacency list: a node, then its neighbours.")
    return _edges_to_targets(rows, 1, notes)


def _edges_to_targets(rows: FileRows, first_target: int, notes: list[str]) -> Draft:
    if bad := rows[rows.column(0) == 0]:
        raise InputError(
            f"{bad.location(0)} has an empty source. Fill it in or remove the {rows.unit}."
        )
    row, column, codes = rows.cells()
    named = (column == 0) | (column >= first_target)
    ids, nodes = number_nodes(rows, codes[named], notes)
    is_target = column[named] > 0
    sources = nodes[np.flatnonzero(~is_target)][row[named][is_target]]
    return Draft(ids, sources, nodes[is_target])
