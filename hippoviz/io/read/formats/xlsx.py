"""Excel workbooks. Each sheet is handed on as tab-separated text, with a line for each row."""

import datetime
import re
import warnings
from io import BytesIO
from typing import Any

from hippoviz.errors import InputError
from hippoviz.io.source import limits

_SHEET_ROWS = 2**20  # as many as Excel has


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
