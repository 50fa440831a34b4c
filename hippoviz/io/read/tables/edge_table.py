"""Finding the table of edges among a file's rows: its header, and the titles or tables to skip."""

import re

import numpy as np

from hippoviz.io.read.draft import headings
from hippoviz.io.read.draft.dates import is_date
from hippoviz.io.read.draft.headings import is_edge_header
from hippoviz.io.read.draft.numbers import TIME, YEAR, is_number
from hippoviz.io.read.tables.rows import SAMPLE_ROWS, SPACES, TOP_ROWS, FileRows, FileTable
from hippoviz.io.source.phrases import quote, quote_few
from hippoviz.words import count

# A first row is taken for a header if it lacks one of these traits and all the names below have it.
_TRAITS = re.compile(r"[\d@]").search, str.islower, str.isupper
# So is a first row that touches no other edge, if there are enough edges and few others do that.
_ENOUGH_EDGES, _RARE = 10, 0.01
_MISSING = "", "na", "n/a", "nan", "null"
_MOST_GAPS = 20  # with more blank lines than this, they are not taken to separate tables


def find_table(rows: FileRows, header: bool | None, notes: list[str]) -> FileTable:
    """The edge table in rows that have no comments."""
    top = rows.head(TOP_ROWS)
    named = next((index for index, row in enumerate(top) if headings.find_ends(row)), None)
    if named is None:  # as NodeXL's "Vertex 1" and "Vertex 2", under a row of group names
        pairs = (n for n in range(1, len(top) - 1) if _starts_with_pair(top[n]))
        named = next((n for n in pairs if not top[n + 1][0].startswith(top[n][0][:-1])), None)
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
    return FileTable.under_header(rows[start:]) if header else FileTable(None, rows[start:])


def first_row_note(rows: FileRows) -> str:
    """The note for a first row that was read as an edge but might be a header."""
    return (
        f"{rows.location(0)} ({quote_few(rows.row(0), 3)}) was read as an edge, though its nodes "
        "appear nowhere else. If it names the columns, say that the file has a header."
    )


def _starts_with_pair(row: list[str]) -> bool:
    """Whether a row starts with headings such as "Vertex 1" and "Vertex 2"."""
    return headings.is_node_noun(row[0][:-1]) and headings.find_pair(row[:2]) is not None


def _is_header(rows: FileRows, index: int) -> bool:
    """Whether a row that reads as source and target heads the table, rather than being an edge."""
    row = rows.row(index)
    if rows.separator == SPACES and len(row) > rows.widths[index + 1 :].max(initial=len(row)):
        return False  # a title such as "Flights from A to B"
    if any(map(is_number, row)) and len(row) <= 3:
        return False
    if headings.find_name(row, ["source", "from", "src"]) is not None:
        return not any(rows.ends_recur(above) for above in range(index) if rows.widths[above] > 1)
    return not any(rows.ends_recur(above) for above in range(index + 1))


def _count_titles(rows: FileRows) -> int:
    """How many rows stand above the table: titles, export details, or a line of counts."""
    width = int(np.bincount(rows.widths[:SAMPLE_ROWS][1:], minlength=1).argmax())
    top = rows.head(TOP_ROWS)
    if len(rows) < 3 or width < 2:
        return 0
    if _is_size_line(rows, width):
        return 1
    gaps = np.flatnonzero(np.diff(rows.lines[:SAMPLE_ROWS]) > 1)
    # The rows above a single blank line near the top are set apart from the table.
    apart = int(gaps[0]) + 1 if len(gaps) == 1 and gaps[0] < min(TOP_ROWS, len(rows) / 2) - 1 else 0
    for index, row in enumerate(top[:-1]):
        if len(row) == 1:
            odd = rows.separator != SPACES or is_number(top[-1][0]) != is_number(row[0])
        else:  # several words, in a row that does not have the table's width
            odd = len(row) != width and not any(map(is_number, row[:3]))
            odd = odd and (rows.separator == SPACES or len(row) < width)
            odd = odd and (len(row) > 3 or is_number(top[-1][0]))
        labelled = row[0].endswith(":")
        alone = index < apart and (len(row) != width or not is_number(row[-1]))
        titled = alone and (len(row) != width or is_edge_header(top[apart]))
        grouping = _is_group_heading(rows[index:], width)
        if not (odd or labelled or titled or grouping) or rows.ends_recur(index):
            return index
    return 0


def _is_group_heading(rows: FileRows, width: int) -> bool:
    """Whether the first row is of merged cells, each over several columns of the header below."""
    row, header, body = rows.row(0), rows.row(1), FileTable(None, rows[2:])
    if all(row) or len(header) != width or not all(header) or any(map(is_number, row + header)):
        return False
    names = [name for c, name in enumerate(header[:20]) if _is_above_numbers(name, body, c)]
    return any(name.lower() not in _MISSING for name in names) and not rows.ends_recur(1)


def _is_size_line(rows: FileRows, width: int) -> bool:
    """Whether the first row counts the nodes and edges, as in contest and benchmark files."""
    row = rows.row(0)
    if len(row) > 3 or not all(cell.isdecimal() and len(cell) < 12 for cell in row):
        return False
    if len(row) == 1:
        return True
    nodes, edges = int(row[0]), int(row[-1])
    if edges != len(rows) - 1 or (len(row) == width and edges <= max(nodes, 5)):
        return False
    ids, _ = rows.factorize(np.concatenate([rows[1:].column(0), rows[1:].column(1)]))
    return all(name.isdecimal() and len(name) < 12 and int(name) <= nodes for name in ids)


def _looks_like_header(rows: FileRows, notes: list[str]) -> bool:
    row, body = rows.row(0), FileTable(None, rows[1:])
    if len(row) < 2 or not body.rows:
        return False
    if not row[0] and len(row) > 2 and body.is_numeric(0):
        return True  # pandas writes no name over its row numbers
    if any(is_number(cell) for cell in row[:2]):
        return False
    if len(row) > 2 and is_number(row[2]):  # amounts may be headed by their year
        return bool(YEAR.fullmatch(row[2]) and is_edge_header(row) and not rows.ends_recur(0))
    for column, cell in enumerate(row[:20]):
        if _is_above_numbers(cell, body, column):
            if column > 1 and headings.find_name([cell], headings.WEIGHTS) is not None:
                return True
            return not rows.ends_recur(0) and cell.lower() not in _MISSING
    if rows.ends_recur(0):
        return False
    stem = re.sub(r"(?<=.)(\d+|[aA])$", "", row[0])
    alike = re.escape(stem) if len(stem) > 1 else r"\w\d"  # V1 and V2, but not above B1 and B2
    paired = headings.find_pair(row) and not any(re.match(alike, cell) for cell in body.sample(0))
    if is_edge_header(row) or is_edge_header(row[:3:2]) or paired:
        return True
    if _is_unlike_body(row, body):
        notes.append(
            f"{rows.location(0)} ({quote_few(row, 3)}) was read as the header, since it is unlike "
            "the rows below. If it is an edge, say that the file has no header."
        )
        return True
    notes.append(first_row_note(rows))
    return False


def _is_above_numbers(cell: str, body: FileTable, column: int) -> bool:
    """Whether a text heads numbers: all in the first two columns, or most (or dates) in others."""
    cells = body.sample(column)
    if not cells or cell in cells or is_number(cell) or TIME.fullmatch(cell) or is_date(cell):
        return False
    if all(map(is_date, cells)):
        return True
    if column < 2:
        return all(map(is_number, cells))
    return 2 * sum(is_number(text) or bool(TIME.fullmatch(text)) for text in cells) > len(cells)


def _is_unlike_body(row: list[str], body: FileTable) -> bool:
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


def without_node_tables(rows: FileRows, notes: list[str]) -> FileRows:
    """Drop any table of nodes that blank lines separate from a table of edges with a header."""
    starts = [0, *(np.flatnonzero(np.diff(rows.lines) > 1) + 1).tolist()]
    if not 1 < len(starts) <= _MOST_GAPS:
        return rows
    heads = {start: rows.row(start) for start in starts}
    of_edges = [n for n, row in heads.items() if _starts_with_pair(row) or headings.find_ends(row)]
    others = [n for n in starts if of_edges and n not in of_edges and _starts_node_table(rows, n)]
    keep = np.ones(len(rows), dtype=np.bool_)
    for start in others:
        stop = min((later for later in of_edges + others if later > start), default=len(rows))
        keep[start:stop] = False
        notes.append(
            f"Skipped a second table of {count(stop - start, rows.unit)}, from "
            f"{rows.location(start).lower()} ({quote_few(rows.row(start), 3)}). To use it as "
            "the node table, save it apart."
        )
    return rows[keep] if others else rows


def _starts_node_table(rows: FileRows, index: int) -> bool:
    """Whether a row starts like "Name, Team", and neither of those words is a node."""
    row = rows.row(index)
    if len(row) < 2 or any(map(is_number, row)):
        return False
    if headings.find_name(row[:1], headings.NODE_IDS) is None and not headings.is_node_noun(row[0]):
        return False
    ends = np.concatenate([rows.column(0), rows.column(1)])
    return bool(np.count_nonzero(np.isin(ends, ends[[index, len(rows) + index]])) == 2)
