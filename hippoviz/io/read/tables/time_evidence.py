"""Whether a column of numbers holds times, where no heading says so.

A weighted list names each pair of nodes once, and most of its weights are small beside the largest.
A log names a pair again and again, later each time, and its times fill their range.
"""

from enum import IntEnum

import numpy as np

from hippoviz.arrays import Floats
from hippoviz.io.read.draft.numbers import to_numbers
from hippoviz.io.read.draft.times import compact_days, unix_unit
from hippoviz.io.read.tables.rows import FileRows, FileTable

_ROWS = 20_000  # about so many are judged
_ENOUGH = 8  # fewer rows are too often in order by chance
_LARGE = 5000  # times that are in no order must reach this, as seconds soon do


class Timeliness(IntEnum):
    NONE = 0
    DOUBTFUL = 1  # the numbers stay weights, and a note says that they could be times
    LIKELY = 2  # they become times, and a note says that they could be weights
    PLAIN = 3


def timeliness(table: FileTable, ends: tuple[int, int], column: int) -> Timeliness:
    rows = table.rows
    if len(rows) > _ROWS:  # all the rows of some sources, so that their pairs still repeat
        chosen = rows[rows.column(ends[0]) % (len(rows) // _ROWS + 1) == 0]
        rows = (chosen if len(chosen) > _ROWS / 10 else rows)[: 5 * _ROWS]
    values = numbers_in(rows, column)
    known = np.isfinite(values)
    if known.sum() <= 0.9 * len(rows):
        return Timeliness.NONE
    rows, values = rows[known], values[known]
    pairs = rows.column(ends[0]).astype(np.int64) * len(rows.words) + rows.column(ends[1])
    order = np.argsort(pairs, kind="stable")
    changes = np.diff(values[order])[np.diff(pairs[order]) == 0]  # from one repeat to the next
    repeats, distinct = len(changes) / len(rows), len(np.unique(values))
    rising = distinct > 1 and _rises(values) and (len(rows) >= _ENOUGH or distinct >= 5)
    if unix_unit(values) or compact_days(values) is not None:
        # Under a heading such as "dollars" they could be amounts, so more is needed.
        return Timeliness.PLAIN if not table.header or rising or repeats >= 0.1 else Timeliness.NONE
    if distinct < 2:
        return Timeliness.NONE
    later = np.sum(changes > 0) >= 0.7 * len(changes) and np.sum(changes < 0) <= 0.05 * len(changes)
    if repeats >= 0.1 and later and (rising or len(changes) >= 2 * _ENOUGH):
        return Timeliness.LIKELY
    low, middle, high = np.quantile(values, [0, 0.5, 0.99])
    whole = not np.any(values % 1)
    fills_range = whole and high >= _LARGE and middle - low >= 0.2 * (high - low)
    years = whole and low >= 1900 and values.max() < 2100
    if len(rows) >= _ENOUGH and repeats >= 0.5 and (years or (fills_range and distinct >= _ENOUGH)):
        return Timeliness.LIKELY
    if rising and fills_range and repeats >= 0.02:
        return Timeliness.LIKELY
    doubtful = (
        years or (rising and distinct > 2) or (repeats >= 0.1 and len(changes) > 1 and distinct > 2)
    )
    return Timeliness.DOUBTFUL if doubtful else Timeliness.NONE


def leads_with_time(table: FileTable, *, has_classes: bool) -> bool:
    """Whether the columns are "time i j". `has_classes` says that later ones describe i and j."""
    if len(table.names) < 3 or len(table.rows) < 2 or not table.is_numeric(0):
        return False
    rows = table.rows[:: len(table.rows) // _ROWS + 1]
    values = numbers_in(rows, 0)
    values = values[np.isfinite(values)]
    numbers_rows = np.all(np.diff(numbers_in(table.rows[:100], 0)) == 1)
    if len(values) <= 0.9 * len(rows) or numbers_rows:
        return False
    shared = table.overlap(1, 2)
    loops, by_chance = _loops(rows, 1, 2)
    if shared <= 0.2 or loops > max(0.02 * len(rows), by_chance / 4):
        return False
    apart = shared > 4 * table.overlap(0, 1)
    # The two ends of an edge are hardly ever equal, while a time may equal either by chance.
    never_equal = by_chance >= _ENOUGH and loops <= by_chance / 10
    if not apart:
        first_loops, first_by_chance = _loops(rows, 0, 1)
        return (never_equal or has_classes) and first_loops > first_by_chance / 2 and _rises(values)
    rising = len(values) > 3 and _rises(values)
    return rising or never_equal or has_classes or unix_unit(values) is not None


def numbers_in(rows: FileRows, column: int) -> Floats:
    """A column's values, with NaN for a cell that is no number or is too large to compare."""
    texts, codes = rows.factorize(rows.column(column))
    values = to_numbers([text or "nan" for text in texts], rows.separator)
    return np.where(np.abs(values) < 1e30, values, np.nan)[codes]


def _rises(values: Floats) -> bool:
    """Whether the values are in order, but for a few."""
    steps = np.diff(values)
    return bool(np.count_nonzero(steps < 0) <= 0.05 * np.count_nonzero(steps > 0))


def _loops(rows: FileRows, first: int, second: int) -> tuple[int, float]:
    """How many rows have the same cell in two columns, and how many would by chance."""
    left, right = rows.column(first), rows.column(second)
    size = len(rows.words)
    by_chance = np.bincount(left, minlength=size)[1:] @ np.bincount(right, minlength=size)[1:]
    return int(np.count_nonzero((left == right) & (left != 0))), float(by_chance) / len(rows)
