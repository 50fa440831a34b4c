"""Edge lists and edge tables: CSV, TSV, Gephi, SNAP, LFR and networkx."""

import re
import unicodedata
from dataclasses import replace

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.errors import InputError
from hippoviz.io.read.document import ReaderInput
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.draft.headings import TOTAL, canonical, find_name
from hippoviz.io.read.draft.numbers import to_weights
from hippoviz.io.read.draft.times import to_times
from hippoviz.io.read.tables.columns import AmbiguousColumnsError, EdgeColumns, choose_columns
from hippoviz.io.read.tables.rows import SPACES, FileRows, FileTable
from hippoviz.io.read.tables.time_columns import time_cells
from hippoviz.io.source.phrases import quote, quote_few
from hippoviz.words import count, listed

_CLASS = "class"  # the attribute that a timed table's two columns of classes become


def recognise_chosen_columns(file: ReaderInput) -> FileTable | None:
    return file.table if file.options.ends_chosen else None


def read_edge_list(table: FileTable, options: ReadOptions, notes: list[str]) -> Draft:
    if not len(table.rows):
        raise InputError("The file has a header and no edges.")
    table.check_widths()
    if not table.header and not options.ends_chosen:
        _check_similar_widths(table.rows)
    columns = choose_columns(table, options, notes)
    rows = _without_remarks(table.rows, columns, notes)
    draft = read_edges(replace(table, rows=rows), columns, options, notes)
    kind = find_name(table.names, ["type"])
    if kind is not None:
        draft.directed = _gephi_directions(rows[~_lone_rows(rows, columns)], kind)
    return draft


def read_edges(
    table: FileTable, columns: EdgeColumns, options: ReadOptions, notes: list[str]
) -> Draft:
    """The edges in the given columns. A row with only its first end declares a node."""
    rows = table.rows
    lone = _lone_rows(rows, columns)
    if lone.all():
        raise InputError("The file has no edges.")
    ends = [rows.column(column) for column in sorted(columns[:2])]
    if lone.any():
        ends[1][lone] = ends[0][lone]
        names = quote_few(rows.texts(ends[0][lone][:4]), 3)
        notes.append(
            f"Read {count(int(lone.sum()), rows.unit)} with a single name as a node and no edge, "
            f"first in {rows[lone].location(0).lower()}: {names}."
        )
    ids, nodes = number_nodes(rows, np.column_stack(ends).ravel(), notes)
    pairs = nodes.reshape(-1, 2)[:, :: 1 if columns.source < columns.target else -1]
    if lone.any():
        rows, pairs = rows[~lone], pairs[~lone]
    draft = Draft(ids, np.ascontiguousarray(pairs[:, 0]), np.ascontiguousarray(pairs[:, 1]))
    if columns.weight is not None:
        draft.weights = _weights(rows, columns.weight, notes)
    if columns.time and options.time is not False:
        said = f"Times are from {listed(quote(table.names[c]) for c in columns.time.all)}"
        cells = time_cells(replace(table, rows=rows), columns.time)
        draft.times = to_times(cells, said, options.day_first, notes, strict=options.time_chosen)
    if columns.classes:
        classes = np.zeros(len(ids), dtype=np.int32)
        for ends_of_edges, column in zip(pairs.T, columns.classes, strict=True):
            codes = rows.column(column)
            classes[ends_of_edges[codes != 0]] = codes[codes != 0]
        draft.attributes[_CLASS] = [name or None for name in rows.texts(classes)]
        draft.truth_attribute = _CLASS
    return draft


def _lone_rows(rows: FileRows, columns: EdgeColumns) -> Bools:
    """The rows that name a node and leave the other end empty. Any other gap is refused."""
    left, right = (rows.column(column) != 0 for column in sorted(columns[:2]))
    lone: Bools = left & ~right
    if rows.separator == SPACES:  # no cell can be empty, so a short line may lack any of them
        lone &= (rows.widths == 1) & (columns.source == 0)
    elif 2 * np.count_nonzero(lone) > len(rows):  # more likely the wrong column
        lone[:] = False
    elif not rows.is_sheet:
        lone &= ~rows.unseparated  # may be an edge with another separator
    # An empty first end often means "as above", so such a row is not taken for a node.
    if bad := rows[~(left & right) & ~lone]:
        end = "target" if bad.column(columns.source)[0] else "source"
        raise InputError(
            f"{bad.location(0)} has an empty {end}. Fill it in or remove the {rows.unit}. "
            "A node with no edges can be listed in a node table."
        )
    return lone


def number_nodes(rows: FileRows, codes: Ints, notes: list[str]) -> tuple[list[str], Ints]:
    """The ids in order of appearance, and each code's node."""
    ids, nodes = rows.factorize(codes)
    if not unicodedata.is_normalized("NFC", "\n".join(ids)):
        first: dict[str, tuple[int, str]] = {}
        same = [first.setdefault(canonical(id_), (len(first), id_))[0] for id_ in ids]
        if len(first) < len(ids):
            merged = count(len(ids) - len(first), "name")
            notes.append(f"Merged {merged} with others that only store their accents differently.")
            ids, nodes = [id_ for _, id_ in first.values()], np.array(same)[nodes]
    return ids, nodes


def _check_similar_widths(rows: FileRows) -> None:
    """Refuse rows of so many widths that they are not one table. A weight may be left out."""
    widths = rows.widths[rows.widths > 1]
    if not len(widths) or widths.max() <= 3 or widths.min() == widths.max():
        return
    usual = int(np.bincount(widths).argmax())
    if rows.separator != SPACES and usual == widths.max():
        return  # the last cells of some rows are empty
    odd = int(np.argmax((rows.widths != usual) & (rows.widths > 1)))
    raise AmbiguousColumnsError(
        f"The columns are ambiguous: {rows.location(odd).lower()} has {rows.widths[odd]} cells and "
        f"most have {usual}. Put names that contain the separator in double quotes, or choose the "
        "source and target columns. An adjacency list needs a file name that ends in .adjlist. "
        "If each line is a path, read the file as paths."
    )


def _without_remarks(rows: FileRows, columns: EdgeColumns, notes: list[str]) -> FileRows:
    """Drop a row of units below the header, and a total or a footnote below the edges."""

    def is_remark(index: int, footer: bool) -> bool:
        row = rows.row(index)
        ends = [row[column] for column in columns[:2] if column < len(row) and row[column]]
        if not footer:
            units = all(re.fullmatch(r"[(\[][^\d]*[)\]]|-|(?i:units?)", end) for end in ends)
            return units and not (ends and rows.ends_recur(index))
        total = TOTAL.fullmatch(next(filter(None, row))) is not None
        if len(ends) == 2:
            return total and _ends_with_sum(rows, columns.weight)
        sentence = len(row) == 1 and re.search(r"^\(\d+ rows?|: |^\* ", row[0]) is not None
        return not ends or total or sentence

    for index in (0, -1, -1, -1):
        if len(rows) > 1 and is_remark(index, footer=index < 0):
            text = quote(" ".join(filter(None, rows.row(index))))
            notes.append(f"Skipped {rows.location(index).lower()} ({text}), which is not an edge.")
            rows = rows[:-1] if index else rows[1:]
    return rows


def _weights(rows: FileRows, column: int, notes: list[str]) -> Floats:
    return to_weights(*rows.factorize(rows.column(column)), rows.location, notes, rows.separator)


def _ends_with_sum(rows: FileRows, weight: int | None) -> bool:
    if weight is None or len(rows) <= 3:
        return False
    values = _weights(rows, weight, [])
    with np.errstate(over="ignore"):
        return bool(np.isclose(values[:-1].sum(), values[-1]))


def _gephi_directions(rows: FileRows, column: int) -> Bools | None:
    texts, codes = rows.factorize(rows.column(column))
    kinds = [text.lower() for text in texts]
    if not set(kinds) <= {"directed", "undirected", "mutual"}:
        return None
    directed: Bools = np.array([kind == "directed" for kind in kinds])[codes]
    return directed
