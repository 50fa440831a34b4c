"""Rows under a header, or under none."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.read.draft.numbers import is_number
from hippoviz.io.read.tables.rows import SPACES, Rows
from hippoviz.io.source.phrases import quote

TOP = 30  # the rows in which a header is looked for
SAMPLE = 2000  # the rows that tell what a column holds


@dataclass(frozen=True, eq=False)
class Table:
    header: list[str] | None
    rows: Rows

    @cached_property
    def names(self) -> tuple[str, ...]:
        """A distinct name for each column. One that has none is called by its number."""
        given = self.header or []
        names: dict[str, None] = {}
        for index in range(len(given) or int(self.rows.widths.max(initial=0))):
            name = given[index] if given else ""
            names[name if name and name not in names else f"{name or 'column'} {index + 1}"] = None
            while len(names) <= index:
                names[f"{next(reversed(names))}'"] = None
        return tuple(names)

    def sample(self, column: int) -> list[str]:
        """Filled cells from all along a column."""
        codes = self.rows[:: len(self.rows) // SAMPLE + 1].column(column)
        return self.rows.texts(codes[codes != 0])

    def is_numeric(self, column: int) -> bool:
        cells = self.sample(column)
        return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)


def under_header(rows: Rows) -> Table:
    """The table whose header is the first row."""
    names, body = rows.row(0), rows[1:]
    again = (body.column(0) == rows[:1].column(0)) & (body.widths == len(names))  # joined files
    for index in np.flatnonzero(again).tolist():
        again[index] = body.row(index) == names
    body = body[~again] if again.any() else body
    if len(body) > 1 and np.all(body.widths == len(names) + 1):
        top = body.head(SAMPLE)
        counted = top[0][0] in ("0", "1") and all(
            row[0] == str(number) for number, row in enumerate(top, int(top[0][0]))
        )
        ends_in_number = all(is_number(row[-1]) for row in top)
        if counted or (not ends_in_number and all(row[0].isdecimal() for row in top)):
            names = ["", *names]  # R and pandas write no name over their row numbers
        elif ends_in_number and len(names) == 2:
            names = [*names, "weight"]
    if rows.is_sheet:  # with remarks beside the table
        names += [""] * (int(body.widths.max(initial=0)) - len(names))
    return Table(names, body)


def check_widths(table: Table) -> None:
    """Refuse a row with more cells than the header, since its values are in the wrong columns."""
    rows, width = table.rows, len(table.names)
    for index in np.flatnonzero(rows.widths > width)[:1].tolist():
        separator = "space" if rows.separator == SPACES else quote(rows.separator)
        raise InputError(
            f"{rows.place(index)} has {rows.widths[index]} cells and the header has {width}. "
            f"Put a value that contains a {separator} in double quotes."
        )


def lists_once(distinct: int, cells: int) -> bool:
    """Whether a column has each of its values once, but for a few namesakes."""
    return distinct >= 0.9 * cells


def recurs(rows: Rows, index: int) -> bool:
    """Whether one of a row's first two cells is also in those of a later row."""
    row, below = rows[index : index + 1], rows[index + 1 :]
    codes = [code for column in (0, 1) for code in row.column(column).tolist() if code]
    return any(
        np.any(part.column(column) == code)
        for part in (below[:SAMPLE], below)
        for column in (0, 1)
        for code in codes
    )
