"""Edge lists and edge tables: CSV, TSV, Gephi, SNAP, KONECT, LFR and networkx."""

import re
import unicodedata

import numpy as np

from hippoviz.analysis.words import count
from hippoviz.arrays import Bools, Ints
from hippoviz.errors import InputError
from hippoviz.io.read.draft.draft import Choices, Draft
from hippoviz.io.read.draft.names import TOTAL, find_name, spelling
from hippoviz.io.read.draft.numbers import to_weights
from hippoviz.io.read.tables.columns import AmbiguousColumnsError, Columns, choose_columns
from hippoviz.io.read.tables.rows import SPACES, Rows
from hippoviz.io.read.tables.table import Table, check_widths, recurs
from hippoviz.io.source.phrases import quote, some


def read_edge_list(table: Table, choices: Choices, notes: list[str]) -> Draft:
    if not len(table.rows):
        raise InputError("The file has a header and no edges.")
    check_widths(table)
    if not table.header and not choices.names_ends:
        _check_even(table.rows)
    columns = choose_columns(table, choices, notes)
    rows = _without_remarks(table.rows, columns, notes)
    draft = read_edges(rows, columns, notes)
    kind = find_name(table.names, ["type"])
    if kind is not None:
        draft.one_way = _gephi_directions(rows[~_lone_rows(rows, columns)], kind)
    return draft


def read_edges(rows: Rows, columns: Columns, notes: list[str]) -> Draft:
    """The edges in the given columns. A name with none after it is a node."""
    lone = _lone_rows(rows, columns)
    if lone.all():
        raise InputError("The file has no edges.")
    ends = [rows.column(column) for column in sorted(columns[:2])]
    if lone.any():
        ends[1][lone] = ends[0][lone]
        notes.append(
            f"Read {count(int(lone.sum()), rows.unit)} with a single name as a node and no edge, "
            f"first in {rows[lone].place(0).lower()}: {some(rows.texts(ends[0][lone][:4]), 3)}."
        )
    ids, nodes = number_nodes(rows, np.column_stack(ends).ravel(), notes)
    pairs = nodes.reshape(-1, 2)[:, :: 1 if columns.source < columns.target else -1]
    if lone.any():
        rows, pairs = rows[~lone], pairs[~lone]
    draft = Draft(ids, np.ascontiguousarray(pairs[:, 0]), np.ascontiguousarray(pairs[:, 1]))
    if columns.weight is not None:
        texts, codes = rows.number_words(rows.column(columns.weight))
        draft.weights = to_weights(texts, codes, rows.place, notes, rows.separator)
    return draft


def _lone_rows(rows: Rows, columns: Columns) -> Bools:
    """The rows that name a node and leave the other end empty. Any other gap is refused."""
    left, right = (rows.column(column) != 0 for column in sorted(columns[:2]))
    lone: Bools = left & ~right
    if rows.separator == SPACES:  # no cell can be empty, so a short line may lack any of them
        lone &= (rows.widths == 1) & (columns.source == 0)
    elif 2 * np.count_nonzero(lone) > len(rows):  # more likely the wrong column
        lone[:] = False
    elif not rows.is_sheet:
        lone &= ~rows.undivided  # may be an edge with another separator
    # An empty first end often means "as above", so such a row is not taken for a node.
    for index in np.flatnonzero(~(left & right) & ~lone)[:1].tolist():
        end = "target" if rows.column(columns.source)[index] else "source"
        raise InputError(
            f"{rows.place(index)} has an empty {end}. Fill it in or remove the {rows.unit}. "
            "A node with no edges can be listed in a node table."
        )
    return lone


def number_nodes(rows: Rows, codes: Ints, notes: list[str]) -> tuple[list[str], Ints]:
    """The ids in order of appearance, and each code's node."""
    ids, nodes = rows.number_words(codes)
    if not unicodedata.is_normalized("NFC", "\n".join(ids)):
        first: dict[str, tuple[int, str]] = {}
        same = [first.setdefault(spelling(id_), (len(first), id_))[0] for id_ in ids]
        if len(first) < len(ids):
            merged = count(len(ids) - len(first), "name")
            notes.append(f"Merged {merged} with others that only store their accents differently.")
            ids, nodes = [id_ for _, id_ in first.values()], np.array(same)[nodes]
    return ids, nodes


def _check_even(rows: Rows) -> None:
    """Refuse rows of so many widths that they are not one table. A weight may be left out."""
    widths = rows.widths[rows.widths > 1]
    if not len(widths) or widths.max() <= 3 or widths.min() == widths.max():
        return
    usual = int(np.bincount(widths).argmax())
    if rows.separator != SPACES and usual == widths.max():
        return  # the last cells of some rows are empty
    odd = int(np.argmax((rows.widths != usual) & (rows.widths > 1)))
    raise AmbiguousColumnsError(
        f"The columns are ambiguous: {rows.place(odd).lower()} has {rows.widths[odd]} cells and "
        f"most have {usual}. Put names that contain the separator in double quotes, or choose the "
        "source and target columns. An adjacency list needs a file name that ends in .adjlist."
    )


def _without_remarks(rows: Rows, columns: Columns, notes: list[str]) -> Rows:
    """Drop a row of units below the header, and a total or a footnote below the edges."""

    def is_remark(index: int, footer: bool) -> bool:
        row = rows.row(index)
        ends = [row[column] for column in columns[:2] if column < len(row) and row[column]]
        if not footer:
            units = all(re.fullmatch(r"[(\[][^\d]*[)\]]|-|(?i:units?)", end) for end in ends)
            return units and not (ends and recurs(rows, index))
        total = TOTAL.fullmatch(next(filter(None, row))) is not None
        if len(ends) == 2:
            return total and len(rows) > 3 and _is_sum(rows, columns.weight)
        sentence = len(row) == 1 and re.search(r"^\(\d+ rows?|: |^\* ", row[0]) is not None
        return not ends or total or sentence

    for index in (0, -1, -1, -1):
        if len(rows) > 1 and is_remark(index, footer=index < 0):
            text = quote(" ".join(filter(None, rows.row(index))))
            notes.append(f"Skipped {rows.place(index).lower()} ({text}), which is not an edge.")
            rows = rows[:-1] if index else rows[1:]
    return rows


def _is_sum(rows: Rows, weight: int | None) -> bool:
    if weight is None:
        return False
    texts, codes = rows.number_words(rows.column(weight))
    values = to_weights(texts, codes, rows.place, [], rows.separator)
    with np.errstate(over="ignore"):
        return bool(np.isclose(values[:-1].sum(), values[-1]))


def _gephi_directions(rows: Rows, column: int) -> Bools | None:
    texts, codes = rows.number_words(rows.column(column))
    kinds = [text.lower() for text in texts]
    if not set(kinds) <= {"directed", "undirected", "mutual"}:
        return None
    directed: Bools = np.array([kind == "directed" for kind in kinds])[codes]
    return directed
