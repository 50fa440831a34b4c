"""Excel workbooks: each sheet as tab-separated text, and which of the sheets holds the edges."""

import datetime
import re
import warnings
from collections import Counter
from collections.abc import Mapping
from io import BytesIO
from itertools import combinations, islice, zip_longest
from typing import Any

from hippoviz.errors import InputError
from hippoviz.io.read.draft.headings import find_ends, find_pair, is_edge_header
from hippoviz.io.read.tables.rows import TOP_ROWS, mostly_distinct
from hippoviz.io.source import limits
from hippoviz.io.source.files import NODE_TABLE_NAME

_SHEET_ROWS = 2**20  # as many as Excel has
# Sheets are compared cell by cell, so only this much of them is looked at.
_MOST_SHEETS, _MOST_ROWS, _MOST_COLUMNS = 20, 50_000, 20

ValueCounts = list[Counter[str]]  # how often each value occurs in each column


def read_sheets(data: bytes) -> dict[str, str]:
    """The text of each visible sheet that is not empty, by its name."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(
                BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            sheets = {sheet.title: _sheet_text(sheet) for sheet in visible}
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML parsers raise
        raise InputError("The workbook is damaged, or declares XML entities.") from None
    sheets = {name: text for name, text in sheets.items() if text.strip()}
    if not sheets:
        raise InputError("The workbook is empty.")
    return sheets


def _sheet_text(sheet: Any) -> str:
    sheet.reset_dimensions()  # the declared ones are often wrong
    lines, cells = [], 0
    for row in sheet.iter_rows():
        cells += len(row)
        lines.append("\t".join(["" if cell.value is None else _cell_text(cell) for cell in row]))
        limits.check_count(len(lines), _SHEET_ROWS, "or more rows in a sheet")
        limits.check_count(cells, limits.MAX_SHEET_CELLS, "or more cells in a sheet")
    margin = min((len(line) - len(line.lstrip("\t")) for line in lines if line.strip()), default=0)
    return "\n".join(line[margin:] for line in lines)


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        text = re.sub(r"[\x00-\x08]", "", value)
        return '"' + text.replace('"', '""') + '"' if re.search(r'["\t\n]', text) else text
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        value = int(value)
    if type(value) is int and re.fullmatch("0{2,30}", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # an id that is shown as 007
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value)


def find_edge_sheet(sheets: Mapping[str, str]) -> tuple[str, list[str]]:
    """The title of the sheet of edges, and those of the others that look like one."""
    if len(sheets) == 1:
        return next(iter(sheets)), []
    tops = {
        title: [line.split("\t") for line in text[: 2**16].split("\n")[:TOP_ROWS]]
        for title, text in sheets.items()
    }
    named = {title: _rank_names(title, top) for title, top in tops.items()}
    likeliest = sorted(sheets, key=named.__getitem__, reverse=True)[:_MOST_SHEETS]
    counts = {title: _count_values(sheets[title]) for title in likeliest}
    ranks, rivals = {}, []
    for title, own in counts.items():
        first = tops[title][0]
        headed = is_edge_header(first) or find_pair(first) is not None
        is_matrix = _share_values([own[0], Counter(filter(None, first))])
        paired = headed or is_matrix or _share_values(own)
        others = (counts[other] for other in counts if tops[other][0] != first)
        is_lookup = any(_describes(own, other) for other in others)
        has_columns = "\t" in sheets[title]
        ranks[title] = *named[title], paired, not is_lookup, is_matrix, headed, has_columns
        if any(map(find_ends, tops[title])) or (paired and not is_lookup):
            rivals.append(title)
    best = max(ranks, key=ranks.__getitem__)
    return best, [title for title in rivals if title != best]


def _rank_names(title: str, top: list[list[str]]) -> tuple[bool, ...]:
    return (
        title.strip().lower() == "edges",
        re.search(r"(?i)edge|link", title) is not None,
        any(map(find_ends, top)),
        NODE_TABLE_NAME.search(title) is None,
    )


def _count_values(text: str) -> ValueCounts:
    lines = islice(text.split("\n", _MOST_ROWS), _MOST_ROWS)
    rows = (line.split("\t", _MOST_COLUMNS)[:_MOST_COLUMNS] for line in lines)
    return [Counter(filter(None, column)) for column in zip_longest(*rows)]


def _share_values(columns: ValueCounts) -> bool:
    """Whether two columns hold much the same values, as the ends of edges do."""
    for first, second in combinations(columns, 2):
        shared = len(first.keys() & second.keys())
        if shared > max(2, 0.2 * (len(first) + len(second) - shared)):
            return True
    return False


def _describes(sheet: ValueCounts, other: ValueCounts) -> bool:
    """Whether a sheet has one row each for the values that recur in a column of the other."""
    keys = [column for column in sheet if mostly_distinct(len(column), column.total())]
    repeating = (column for column in other if not mostly_distinct(len(column), column.total()))
    recurring = ({value for value, times in column.items() if times > 1} for column in repeating)
    return any(2 * len(key.keys() & values) > len(values) for values in recurring for key in keys)
