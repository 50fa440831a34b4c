"""Finding the edge table among a file's rows: past any titles, and under its header."""

import re
from collections.abc import Callable

import numpy as np

from hippoviz.analysis.words import count
from hippoviz.io.read.draft.names import (
    WEIGHTS,
    find_ends,
    find_name,
    find_twins,
    is_noun,
    names_columns,
)
from hippoviz.io.read.draft.numbers import TIME, YEAR, is_number
from hippoviz.io.read.tables.rows import SPACES, Rows
from hippoviz.io.read.tables.table import SAMPLE, TOP, Table, recurs, under_header
from hippoviz.io.source.phrases import quote, some

# What the names in a column may all share, and its heading not.
_TRAITS: tuple[Callable[[str], object], ...] = (
    re.compile(r"[\d@]").search,
    str.islower,
    str.isupper,
)
# An edge that touches no other is a sign only where many others show such edges to be rare.
_ENOUGH_EDGES, _RARE = 10, 0.01
_MISSING = "", "na", "n/a", "nan", "null"


def find_table(rows: Rows, header: bool | None, notes: list[str]) -> Table:
    """The edge table in rows that have no comments."""
    top = rows.head(TOP)
    named = next((index for index, row in enumerate(top) if find_ends(row)), None)
    if named is None:  # as NodeXL's "Vertex 1" and "Vertex 2", under a row of group names
        named = next((n for n in range(1, len(top) - 1) if _starts_twins(top[n], top[n + 1])), None)
    if named is not None and header is not False and _is_header(rows, named):
        start, header = named, True
    else:
        start = _count_titles(rows)
        if header is None:
            header = _looks_like_header(rows[start:], notes)
    if start:
        notes.append(
            f"Skipped {count(start, rows.unit)} above the table, from {quote(' '.join(top[0]))}."
        )
    return under_header(rows[start:]) if header else Table(None, rows[start:])


def edge_or_header(rows: Rows) -> str:
    """The note on a first row that was kept as an edge in doubt."""
    return (
        f"{rows.place(0)} ({some(rows.row(0), 3)}) was read as an edge, though its nodes "
        "appear nowhere else. If it names the columns, say that the file has a header."
    )


def _starts_twins(row: list[str], below: list[str]) -> bool:
    stem = row[0][:-1]
    return is_noun(stem) and find_twins(row[:2]) is not None and not below[0].startswith(stem)


def _is_header(rows: Rows, index: int) -> bool:
    """Whether a row that reads as source and target heads the table, rather than being an edge."""
    row = rows.row(index)
    if rows.separator == SPACES and len(row) > rows.widths[index + 1 :].max(initial=len(row)):
        return False  # a title such as "Flights from A to B"
    if any(map(is_number, row)) and len(row) <= 3:
        return False
    if find_name(row, ["source", "from", "src"]) is not None:
        return not any(recurs(rows, above) for above in range(index) if rows.widths[above] > 1)
    return not any(recurs(rows, above) for above in range(index + 1))


def _count_titles(rows: Rows) -> int:
    """How many rows stand above the table: titles, export details, or a line of counts."""
    width = int(np.bincount(rows.widths[:SAMPLE][1:], minlength=1).argmax())
    top = rows.head(TOP)
    if len(rows) < 3 or width < 2:
        return 0
    if _is_size_line(rows, width):
        return 1
    gaps = np.flatnonzero(np.diff(rows.lines[:SAMPLE]) > 1)
    apart = int(gaps[0]) + 1 if len(gaps) == 1 and gaps[0] < min(TOP, len(rows) / 2) - 1 else 0
    for index, row in enumerate(top[:-1]):
        if len(row) == 1:
            odd = rows.separator != SPACES or is_number(top[-1][0]) != is_number(row[0])
        else:
            odd = len(row) != width and not any(map(is_number, row[:3]))
            odd = odd and (rows.separator == SPACES or len(row) < width)
            odd = odd and (len(row) > 3 or is_number(top[-1][0]))
        labelled = row[0].endswith(":")
        alone = index < apart and (len(row) != width or not is_number(row[-1]))
        titled = alone and (len(row) != width or names_columns(top[apart]))
        grouping = _names_groups(rows[index:], width)
        if not (odd or labelled or titled or grouping) or recurs(rows, index):
            return index
    return 0


def _names_groups(rows: Rows, width: int) -> bool:
    """Whether the first row is of merged cells, each over several columns of the header below."""
    row, header, body = rows.row(0), rows.row(1), Table(None, rows[2:])
    if all(row) or len(header) != width or not all(header) or any(map(is_number, row + header)):
        return False
    values = [c for c, name in enumerate(header[:20]) if _heads_values(name, body, c)]
    return any(header[column].lower() not in _MISSING for column in values) and not recurs(rows, 1)


def _is_size_line(rows: Rows, width: int) -> bool:
    """Whether the first row counts the nodes and edges, as in contest and benchmark files."""
    row = rows.row(0)
    if len(row) > 3 or not all(cell.isdecimal() and len(cell) < 12 for cell in row):
        return False
    if len(row) == 1:
        return True
    nodes, edges = int(row[0]), int(row[-1])
    if edges != len(rows) - 1 or (len(row) == width and edges <= max(nodes, 5)):
        return False
    ids, _ = rows.number_words(np.concatenate([rows[1:].column(0), rows[1:].column(1)]))
    return all(name.isdecimal() and len(name) < 12 and int(name) <= nodes for name in ids)


def _looks_like_header(rows: Rows, notes: list[str]) -> bool:
    row, body = rows.row(0), Table(None, rows[1:])
    if len(row) < 2 or not len(body.rows):
        return False
    if not row[0] and len(row) > 2 and body.is_numeric(0):
        return True  # pandas writes no name over its row numbers
    if any(is_number(cell) for cell in row[:2]):
        return False
    if len(row) > 2 and is_number(row[2]):  # amounts may be headed by their year
        return bool(YEAR.fullmatch(row[2])) and names_columns(row) and not recurs(rows, 0)
    for column, cell in enumerate(row[:20]):
        if _heads_values(cell, body, column):
            if column > 1 and find_name([cell], WEIGHTS) is not None:
                return True
            return not recurs(rows, 0) and cell.lower() not in _MISSING
    if recurs(rows, 0):
        return False
    stem = re.sub(r"(?<=.)(\d+|[aA])$", "", row[0])
    alike = re.escape(stem) if len(stem) > 1 else r"\w\d"  # V1 and V2, but not above B1 and B2
    twins = find_twins(row) and not any(re.match(alike, cell) for cell in body.sample(0))
    if names_columns(row) or names_columns(row[:3:2]) or twins:
        return True
    if _stands_out(row, body):
        notes.append(
            f"{rows.place(0)} ({some(row, 3)}) was read as the header, since it is unlike the "
            "rows below. If it is an edge, say that the file has no header."
        )
        return True
    notes.append(edge_or_header(rows))
    return False


def _heads_values(cell: str, body: Table, column: int) -> bool:
    """Whether a text stands above numbers or dates. Beside the ends, some may be missing."""
    cells = body.sample(column)
    if not cells or cell in cells or is_number(cell) or TIME.fullmatch(cell):
        return False
    if column < 2:
        return all(map(is_number, cells))
    return 2 * sum(is_number(text) or bool(TIME.fullmatch(text)) for text in cells) > len(cells)


def _stands_out(row: list[str], body: Table) -> bool:
    """Whether a first row of plain words, whose ends do not recur, is too unusual for an edge."""
    if len(body.rows) < 3 or not all(re.fullmatch(r"[^\d@]{2,40}", cell) for cell in row):
        return False
    for column in (0, 1):
        cells = body.sample(column)
        if cells and any(all(map(has, cells)) and not has(row[column]) for has in _TRAITS):
            return True
    if len(body.rows) < _ENOUGH_EDGES or body.rows.separator == SPACES:  # seldom has a header
        return False
    ends = np.stack([body.rows.column(0), body.rows.column(1)])
    apart = np.count_nonzero((np.bincount(ends.ravel())[ends] == 1).all(axis=0))
    return bool(apart <= _RARE * len(body.rows))
