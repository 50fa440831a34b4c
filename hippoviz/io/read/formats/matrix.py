"""Adjacency matrices, with or without names along their sides."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.io.read.document import ReaderInput
from hippoviz.io.read.draft import headings
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.draft.headings import TOTAL, WEIGHTS, find_ends, find_name
from hippoviz.io.read.draft.numbers import is_number, to_numbers, to_weights
from hippoviz.io.read.reshape.matrix_names import matched_rows
from hippoviz.io.read.reshape.sides import two_sided
from hippoviz.io.read.tables.rows import FileRows
from hippoviz.io.source.phrases import quote, quote_few
from hippoviz.words import count

_NO_EDGE_WORDS = {"na", "n/a", "nan", "no"}  # a note reports these
_NO_EDGE = {"-", "–", ".", "false", *_NO_EDGE_WORDS}
_EDGE = {"x", "true", "yes"}
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class MatrixTable:
    """The rows that hold a matrix's values, and the names along its sides."""

    body: FileRows
    first_column: int  # 1 if each row starts with its name
    row_names: list[str]
    column_names: list[str]


def recognise_matrix(file: ReaderInput) -> MatrixTable | None:
    options = file.options
    return None if options.weight_chosen else find_matrix(file.rows, options.header, file.notes)


def find_matrix(rows: FileRows, header: bool | None, notes: list[str]) -> MatrixTable | None:
    """The matrix that the rows form, under up to a few lines of title."""
    for start in range(min(6, len(rows) - 1)):
        top = rows.row(start)
        if find_ends(top) and find_name(top[2:], WEIGHTS) is not None and len(top) < 6:
            return None
        below = rows[start:]
        found = (
            _named_at_right(below, header)
            or (header is not False and _named_on_top(below, notes))
            or (not header and _unnamed(below))
        )
        if found:
            if start:
                notes.append(f"Skipped {count(start, rows.unit)} above the matrix.")
            return found
        if len(top) > 1 and is_number(top[-1]) and len(top) == rows.widths[-1]:
            return None  # data, not a title
    return None


def read_matrix(matrix: MatrixTable, options: ReadOptions, notes: list[str]) -> Draft:
    body = matrix.body
    for side, names in (("row", matrix.row_names), ("column", matrix.column_names)):
        seen = {""}
        for number, name in enumerate(names, 1):
            if name in seen:
                problem = f"repeats the name {quote(name)}" if name else "has no name"
                raise InputError(f"In the matrix, {side} {number} {problem}.")
            seen.add(name)
    if wide := body[body.widths > matrix.first_column + len(matrix.column_names)]:
        raise InputError(f"{wide.location(0)} has more cells than the matrix has columns.")
    row, column, codes = body.cells(matrix.first_column)
    texts, codes = body.factorize(codes)
    if missing := [text for text in texts if text.lower() in _NO_EDGE_WORDS]:
        notes.append(f"Cells that read {quote(missing[0])} were taken as no edge.")
    texts = ["0" if t.lower() in _NO_EDGE else "1" if t.lower() in _EDGE else t for t in texts]
    if options.weight is False:
        texts = [text.lstrip("-−") for text in texts]

    def location(cell: int) -> str:
        return body.location(row[cell])

    values = to_weights(texts, codes, location, notes, body.separator, signed=options.signed)
    filled = values != 0
    row, column, values = row[filled], column[filled] - matrix.first_column, values[filled]
    notes.append(f"Read as a matrix of {len(body)} rows and {len(matrix.column_names)} columns.")
    row_names, width = matrix.row_names, len(matrix.column_names)
    if not options.bipartite:
        symmetric = len(row_names) == width and _is_symmetric(row, column, values, width)
        row_names = matched_rows(row_names, matrix.column_names, notes, symmetric=symmetric)
    ids = list(dict.fromkeys(matrix.column_names + row_names))
    node = {name: position for position, name in enumerate(ids)}
    row_nodes = np.array([node[name] for name in row_names])
    draft = Draft(ids, row_nodes[row], column, values, declares_nodes=True)
    if options.bipartite:
        draft = two_sided(draft, row_nodes, np.arange(width), notes)
    draft = fold_symmetric(draft, options)
    if len(draft.ids) == len(row_names) + width:
        draft.directed = False  # rows and columns are two kinds of node
    return draft


def _is_symmetric(rows: Ints, columns: Ints, values: Floats, size: int) -> bool:
    """A computed matrix, such as one of correlations, may differ from its mirror by rounding."""
    scaled = values / np.abs(values).max(initial=1)  # so that repeated entries cannot overflow
    entries = sparse.csr_array((scaled, (rows, columns)), shape=(size, size))
    return not (abs(entries - entries.T) > _ROUNDING * abs(entries)).count_nonzero()


def fold_symmetric(draft: Draft, options: ReadOptions) -> Draft:
    """Take each edge of a symmetric matrix once, so that its weight is not doubled."""
    values = np.ones(len(draft.sources)) if draft.weights is None else draft.weights
    draft.directed = not _is_symmetric(draft.sources, draft.targets, values, len(draft.ids))
    if not draft.directed:
        upper = draft.sources <= draft.targets
        draft.sources, draft.targets = draft.sources[upper], draft.targets[upper]
        values = values[upper]
    draft.weights = None if options.weight is False else values
    return draft


def _named_on_top(rows: FileRows, notes: list[str]) -> MatrixTable | None:
    """A matrix whose first row names its columns."""
    top, body = rows.row(0), rows[1:]
    if len(top) < 2 or len(body) > max(50 * len(top), 1000):
        return None
    counts = ([str(start + number) for number in range(len(top))] for start in (0, 1))
    if len(body) == len(top) == body.widths.min() > 2 and top in counts and _is_adjacency(body, 0):
        return MatrixTable(body, 0, top, top)  # pandas numbers the columns that have no names
    side, width = body.column_texts(0), int(body.widths.max())
    no_corner = width == len(top) + 1 and top[0] != ""  # R leaves out the corner cell
    names = top if no_corner else top[1:]
    # A spreadsheet may have totals, and columns of remarks to the right.
    height = len(side) - (len(side) > 2 and TOTAL.fullmatch(side[-1]) is not None)
    spelled = {headings.canonical(name).casefold(): name for name in side[:height]}
    if len(spelled) == height:
        names = [spelled.get(headings.canonical(name).casefold(), name) for name in names]
    kept = names[:-1] if TOTAL.fullmatch(names[-1]) else names
    if height > 1 and set(names[:height]) == set(side[:height]):
        extra = range(height, len(names))[:5]
        if not any(_holds_numbers(body, 1 + column, 1) for column in extra):
            kept = names[:height]
    left_out = side[height:] + names[len(kept) :]
    side, body = side[:height], body[:height]
    if len(kept) < len(names):
        body = replace(body, widths=np.minimum(body.widths, 1 + len(kept)))
    if not _holds_numbers(body, 1):
        return None
    matrix = MatrixTable(body, 1, side, kept)
    found = _match_names(top, matrix, no_corner)
    totals_both_ways = sum(TOTAL.fullmatch(name) is not None for name in left_out) == 2
    if not found and totals_both_ways and not find_ends(top) and _is_pivot(matrix):
        found = matrix
    if found and left_out:
        notes.append(f"Left out of the matrix: {quote_few(left_out)}.")
    return found


def _named_at_right(rows: FileRows, header: bool | None) -> MatrixTable | None:
    """A square of numbers with a name after each row, and perhaps the same names on top."""
    size = int(rows.widths[-1]) - 1
    above = len(rows) - size  # rows of names
    if size < 2 or above not in (0, 1) or header == (not above):
        return None
    body = rows[above:]
    side = body.column_texts(size)
    if np.any(body.widths != size + 1) or len(set(side)) < size:
        return None
    body = replace(body, widths=body.widths - 1)
    if above:
        names = rows.row(0)[:size]
        fits = set(names) == set(side) and not all(map(is_number, rows.row(0)))
        return MatrixTable(body, 0, side, names) if fits and _holds_numbers(body, 0) else None
    fits = size > 2 and not any(map(is_number, side)) and _is_adjacency(body, 0)
    return MatrixTable(body, 0, side, side) if fits else None


def _match_names(top: list[str], matrix: MatrixTable, no_corner: bool) -> MatrixTable | None:
    """The matrix, if the names along its top and side show that it is one."""
    body, side, names = matrix.body, matrix.row_names, matrix.column_names
    numeric, square = all(map(is_number, top[: 1 + len(names)])), len(names) == len(side)
    numbered = all(name.isdecimal() for name in side)
    if numbered and not top[0] and len(names) <= 3 and not (square and _is_adjacency(body, 1)):
        return None  # edges beside pandas's row numbers
    if square and set(names) == set(side) and len(side) > 1:
        return matrix if not numeric or (no_corner and len(side) > 2) else None
    if numeric or find_ends(top):
        return None
    if len(body) == len(top) == body.widths.max() and top[0] and _is_adjacency(body, 0):
        return MatrixTable(body, 0, top, top)
    if len(set(side)) < len(side) or len(names) < 2:
        return None
    shared = len(set(names) & set(side))
    if square and len(side) > 2:
        # R rewrites the names along the top ("New.York", "X1"), and numbers rows that have none.
        pairs = zip(map(headings.simplified, names), map(headings.simplified, side), strict=True)
        if all(above in (beside, f"x{beside}") for above, beside in pairs):
            return MatrixTable(body, 1, side, side)
        if numbered and (no_corner or not top[0]) and _is_adjacency(body, 1):
            return MatrixTable(body, 1, names, names)
    if shared > 1 and 2 * shared >= min(len(names), len(side)):
        return matrix
    two_mode = ((no_corner or not top[0]) and not numbered) or _is_incidence(matrix)
    return matrix if two_mode else None  # people by events, say


def _is_pivot(matrix: MatrixTable) -> bool:
    """Whether a table with totals crosses two lists of names, rather than listing edges."""
    names = matrix.column_names
    distinct = len(set(matrix.row_names)) == len(matrix.row_names)
    return distinct and len(names) > 1 and find_name(names, WEIGHTS) is None


def _is_incidence(matrix: MatrixTable) -> bool:
    """Whether named columns hold only ticks. As edges they would join just the nodes 0 and 1."""
    names, body = matrix.column_names, matrix.body
    if len(body) < 3 or any(map(is_number, names)) or find_name(names, WEIGHTS) is not None:
        return False
    texts, _ = body.factorize(body.cells(1)[2])
    return {text.lower() for text in texts} <= {"0", "1", *_NO_EDGE, *_EDGE}


def _unnamed(rows: FileRows) -> MatrixTable | None:
    """A square of numbers, perhaps with a name in front of each row."""
    size = len(rows)
    first_column = int(rows.widths.max()) - size
    if size < 3 or first_column not in (0, 1) or rows.widths.min() != rows.widths.max():
        return None
    if not _is_adjacency(rows, first_column):
        return None
    numbers = [str(number + 1) for number in range(size)]
    names = rows.column_texts(0) if first_column else numbers
    if first_column and any(map(is_number, names)):
        return None
    return MatrixTable(rows, first_column, names, names)


def _holds_numbers(rows: FileRows, first_column: int, columns: int = 2000) -> bool:
    """Whether most cells are numbers or ticks. The reader reports any other, with its line."""
    _, column, codes = rows[:20].cells(first_column)
    cells = rows.texts(codes[column < first_column + columns][:2000])
    good = sum(is_number(cell) or cell.lower() in _NO_EDGE | _EDGE for cell in cells)
    return good > 0.8 * len(cells)


def _is_adjacency(rows: FileRows, first_column: int) -> bool:
    """Whether a square of cells reads as a matrix rather than as that many edges."""
    if not _holds_numbers(rows, first_column):
        return False
    size = len(rows)
    if size > 10:
        return True
    cells = [[*row[first_column:], *["0"] * size][:size] for row in rows.head(size)]
    values = to_numbers([cell for row in cells for cell in row], ";")
    square = np.nan_to_num(values).reshape(-1, size)
    if size == 2:
        return not square.diagonal().any() and square[0, 1] == square[1, 0]
    ends = square[:, :2]
    if not square.diagonal().any() or np.isin(square, (0, 1)).all() or np.any(ends % 1):
        return True
    return size > 3 and (np.array_equal(square, square.T) or np.mean(ends == 0) > 0.25)
