"""A file's rows of cells, held as arrays so that a large file needs no loop in Python."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from hippoviz.arrays import Bools, Ints
from hippoviz.errors import InputError
from hippoviz.io.read.draft.numbers import is_number
from hippoviz.io.source.phrases import quote

SPACES = " "  # as a separator: any run of white space
TOP_ROWS = 30  # the rows in which a header is looked for
SAMPLE_ROWS = 2000  # the rows from which a column's contents are judged


@dataclass(frozen=True, eq=False)
class FileRows:
    """Rows of any widths. Each array but `codes` has shape (rows,). Indexing selects rows."""

    words: list[str]  # the distinct texts of the cells; the first is the empty one
    codes: Ints  # shape (cells,): each cell's position in `words`
    starts: Ints  # where each row starts in `codes`
    widths: Ints  # up to the last cell that is not empty; never 0
    lines: Ints  # each row's line number in the file
    commented: Bools  # whether a row starts with a comment mark
    unseparated: Bools  # whether a row has no separator at all, not even at its end
    separator: str
    is_sheet: bool = False  # if so, no stray separator can have moved a cell

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, which: slice | Bools | Ints) -> "FileRows":
        return replace(
            self,
            starts=self.starts[which],
            widths=self.widths[which],
            lines=self.lines[which],
            commented=self.commented[which],
            unseparated=self.unseparated[which],
        )

    @property
    def unit(self) -> str:
        """What the file's author calls a row."""
        return "row" if self.is_sheet else "line"

    def location(self, index: int) -> str:
        """A row's place in the file, such as "Line 3"."""
        return f"{self.unit.capitalize()} {self.lines[index]}"

    def row(self, index: int) -> list[str]:
        start = self.starts[index]
        return self.texts(self.codes[start : start + self.widths[index]])

    def head(self, count: int) -> list[list[str]]:
        return [self.row(index) for index in range(min(count, len(self)))]

    def column(self, index: int) -> Ints:
        codes = self.codes.take(self.starts + index, mode="clip")
        codes[self.widths <= index] = 0
        return codes

    def cells(self, first_column: int = 0) -> tuple[Ints, Ints, Ints]:
        """The row, column and code of each cell that is not empty, in reading order."""
        counts = np.maximum(self.widths - first_column, 0)
        rows = np.repeat(np.arange(len(self), dtype=np.int32), counts)
        offsets = (np.cumsum(counts) - counts - first_column).astype(np.int32)
        columns = np.arange(len(rows), dtype=np.int32) - offsets[rows]
        codes = self.codes[self.starts[rows] + columns]
        filled = codes != 0
        return rows[filled], columns[filled], codes[filled]

    def texts(self, codes: Ints) -> list[str]:
        return list(map(self.words.__getitem__, codes.tolist()))

    def column_texts(self, index: int) -> list[str]:
        return self.texts(self.column(index))

    def factorize(self, codes: Ints) -> tuple[list[str], Ints]:
        """The distinct words among `codes` in order of appearance, and each code's place there."""
        first = np.full(len(self.words), len(codes), dtype=np.int32)
        np.minimum.at(first, codes, np.arange(len(codes), dtype=np.int32))
        used = codes[np.sort(first[first < len(codes)])]
        first[used] = np.arange(len(used))
        return self.texts(used), first[codes]

    def ends_recur(self, index: int) -> bool:
        """Whether either of a row's first two cells is also among the first two of a later row."""
        row, below = self[index : index + 1], self[index + 1 :]
        codes = [code for column in (0, 1) for code in row.column(column).tolist() if code]
        return any(
            np.any(part.column(column) == code)
            for part in (below[:SAMPLE_ROWS], below)
            for column in (0, 1)
            for code in codes
        )


@dataclass(frozen=True, eq=False)
class FileTable:
    """The rows of a table, and its header if it has one."""

    header: list[str] | None
    rows: FileRows

    @classmethod
    def under_header(cls, rows: FileRows) -> Self:
        """The table whose header is the first row."""
        names, body = rows.row(0), rows[1:]
        # Files that were joined repeat their header.
        again = (body.column(0) == rows[:1].column(0)) & (body.widths == len(names))
        for index in np.flatnonzero(again).tolist():
            again[index] = body.row(index) == names
        body = body[~again] if again.any() else body
        if len(body) > 1 and np.all(body.widths == len(names) + 1):
            top = body.head(SAMPLE_ROWS)
            counted = top[0][0] in ("0", "1") and all(
                row[0] == str(number) for number, row in enumerate(top, int(top[0][0]))
            )
            ends_in_number = all(is_number(row[-1]) for row in top)
            if counted or (not ends_in_number and all(row[0].isdecimal() for row in top)):
                names = ["", *names]  # R and pandas write no name over their row numbers
            elif ends_in_number and len(names) == 2:
                names = [*names, "weight"]
        if rows.is_sheet:  # a sheet may have remarks to the right of the table
            names += [""] * (int(body.widths.max(initial=0)) - len(names))
        return cls(names, body)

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
        """Evenly spaced cells of a column, without the empty ones."""
        codes = self.rows[:: len(self.rows) // SAMPLE_ROWS + 1].column(column)
        return self.rows.texts(codes[codes != 0])

    def is_numeric(self, column: int) -> bool:
        cells = self.sample(column)
        return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)

    def overlap(self, first: int, second: int) -> float:
        """The distinct values that two columns share, as a share of those in either."""
        rows = self.rows[: 100 * SAMPLE_ROWS]
        seen = np.zeros((2, len(rows.words)), dtype=np.bool_)
        seen[0, rows.column(first)] = seen[1, rows.column(second)] = True
        return float(seen[:, 1:].all(axis=0).sum() / max(1, seen[:, 1:].any(axis=0).sum()))

    def check_widths(self) -> None:
        """Refuse a row with more cells than the header, as its values are in the wrong columns."""
        rows, width = self.rows, len(self.names)
        if wide := rows[rows.widths > width]:
            separator = "space" if rows.separator == SPACES else quote(rows.separator)
            raise InputError(
                f"{wide.location(0)} has {wide.widths[0]} cells and the header has {width}. "
                f"Put a value that contains a {separator} in double quotes."
            )


def mostly_distinct(distinct: int, cells: int) -> bool:
    """Whether a column has each of its values once, allowing for a few repeated names."""
    return distinct >= 0.9 * cells
