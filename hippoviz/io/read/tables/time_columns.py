"""Which columns of an edge table hold the time, and which the classes of the two ends."""

import re
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hippoviz.io.read.draft import headings
from hippoviz.io.read.draft.dates import is_date, is_time_of_day, to_dates
from hippoviz.io.read.draft.times import MISSING, TimeCells
from hippoviz.io.read.tables.rows import SAMPLE_ROWS, FileTable
from hippoviz.io.read.tables.time_evidence import Timeliness, numbers_in, timeliness
from hippoviz.io.source.phrases import quote

_MOST_COLUMNS = 40  # that are looked at
_UNNAMED = re.compile(
    r"(?i)(v|x|c|col|column|field|unnamed:?)?[ _]?\d+"
)  # as programs name columns
_AFTER_A_CLOCK = re.compile(r"(?i)[ap]\.?m\.?|utc|gmt|[+-]\d\d:?\d\d")


class TimeColumns(NamedTuple):
    """A time may take several columns, such as a date and then a time of day."""

    start: tuple[int, ...]
    end: tuple[int, ...] = ()

    @property
    def all(self) -> tuple[int, ...]:
        return self.start + self.end


def holds_dates(table: FileTable, column: int) -> bool:
    cells = _filled(table, column)
    if sum(map(is_date, cells)) <= 0.6 * len(cells):
        return False
    # A code such as 20-45-77 has the shape of a date too.
    return bool(np.isfinite(to_dates(cells, None, []).seconds).mean() >= 0.5)


def find_times(
    table: FileTable,
    ends: tuple[int, int],
    weight: int | None,
    chosen: int | None,
    notes: list[str],
) -> TimeColumns | None:
    """The `chosen` column or else the likeliest, and any column of the times when edges end."""
    names = table.names
    others = [c for c in range(min(len(names), _MOST_COLUMNS)) if c not in (*ends, weight)]
    first = _by_heading_or_dates(table, others) if chosen is None else chosen
    if first is None:
        found = {c: timeliness(table, ends, c) for c in others[:4] if _may_be_time(table, c)}
        if max(found.values(), default=Timeliness.NONE) < Timeliness.LIKELY:
            return None
        first = max(found, key=found.__getitem__)
        if found[first] is Timeliness.LIKELY:
            notes.append(
                f"The numbers in {quote(names[first])} look more like times than weights. If they "
                f"are weights, choose them as the weight (--weight {first + 1})."
            )
    start = with_clock(table, first, others)
    for column in others:
        if column > start[-1] and _holds_ends(table, ends, start, column):
            return TimeColumns(start, with_clock(table, column, others))
    return TimeColumns(start)


def doubt_of_weight(table: FileTable, ends: tuple[int, int], weight: int) -> list[str]:
    """A note, if the column that was taken for the weight could be the time."""
    if not _may_be_time(table, weight) or not timeliness(table, ends, weight):
        return []
    return [
        f"The numbers in {quote(table.names[weight])} were read as weights. If they are times, "
        f"choose them as the time (--time {weight + 1})."
    ]


def with_clock(table: FileTable, column: int, free: Collection[int]) -> tuple[int, ...]:
    """A column of dates, and those after it that complete it, as "10:30" and "PM" do."""
    columns = [column]
    if holds_dates(table, column) and not any(":" in cell for cell in _filled(table, column)):
        for fits in (is_time_of_day, _AFTER_A_CLOCK.fullmatch, _AFTER_A_CLOCK.fullmatch):
            cells = _filled(table, columns[-1] + 1) if columns[-1] + 1 in free else []
            if not cells or sum(bool(fits(cell)) for cell in cells) < 0.8 * len(cells):
                break
            columns.append(columns[-1] + 1)
    return tuple(columns)


def time_cells(table: FileTable, columns: TimeColumns) -> TimeCells:
    rows = table.rows
    if all(len(part) <= 1 for part in columns):
        texts, codes = rows.factorize(np.concatenate([rows.column(c) for c in columns.all]))
    else:
        parts = (zip(*map(rows.column_texts, part), strict=True) for part in columns)
        texts = [" ".join(cells).strip() for part in parts for cells in part]
        codes = np.arange(len(texts))
    heading = table.names[columns.start[0]]
    return TimeCells(texts, codes.reshape(-1, len(rows)), rows.location, heading, rows.separator)


def find_classes(
    table: FileTable, ends: tuple[int, int], taken: Collection[int | None]
) -> tuple[int, ...]:
    """Two columns that give each node the same one of a few values, whichever end it is."""
    others = [c for c in range(min(len(table.names), _MOST_COLUMNS)) if c not in (*ends, *taken)]
    rows = table.rows[:: len(table.rows) // (10 * SAMPLE_ROWS) + 1]
    nodes = np.concatenate([rows.column(end) for end in sorted(ends)])
    found = []
    for pair in pairwise(others):
        classes = np.concatenate([rows.column(column) for column in pair])
        named, classes = nodes[classes != 0], classes[classes != 0]
        n_nodes, n_classes = len(np.unique(named)), len(np.unique(classes))
        kinds = len(np.unique(named.astype(np.int64) * len(rows.words) + classes))
        recur = len(named) > 1.2 * n_nodes and table.overlap(*pair) > 0
        if recur and kinds <= 1.02 * n_nodes and 1 < n_classes <= 0.6 * n_nodes:
            found.append(pair)
    headed = (p for p in found if any(w in table.names[p[0]].lower() for w in headings.CLASSES))
    return next(headed, found[0]) if found else ()


def _filled(table: FileTable, column: int) -> list[str]:
    """A few of a column's cells, without those that say that the value is missing."""
    cells = table.sample(column)
    return [cell for cell in cells[:: len(cells) // 200 + 1] if cell.lower() not in MISSING]


def _by_heading_or_dates(table: FileTable, others: list[int]) -> int | None:
    """Dates come before numbers, a start before an end, and a telling heading before any other."""
    ranks = {}
    for column in others:
        name, dates = table.names[column], holds_dates(table, column)
        headed = bool(table.header) and headings.may_be_time_heading(name)
        clock = dates and is_time_of_day(_filled(table, column)[0])
        is_length = clock and bool(table.header) and not headed  # such as a call's 02:31
        personal = re.search(r"(?i)birth|born|\bdob\b", name) is not None
        if (dates and not is_length and not personal) or (headed and table.is_numeric(column)):
            starts = not headings.is_end_heading(name)
            ranks[column] = starts, dates and not clock, headings.is_time_heading(name), headed
    return max(ranks, key=ranks.__getitem__, default=None)


def _may_be_time(table: FileTable, column: int) -> bool:
    """Whether a column's numbers are to be judged. A heading such as "amount" has settled it."""
    if not table.is_numeric(column):
        return False
    name = table.names[column]
    if not table.header or _UNNAMED.fullmatch(name):
        return True
    words = headings.words_of(name)
    is_other = "id" in words or any(word in headings.WEIGHTS for word in words)
    return not is_other and all(len(cell) >= 9 for cell in table.sample(column))


def _holds_ends(
    table: FileTable, ends: tuple[int, int], start: tuple[int, ...], column: int
) -> bool:
    dates = holds_dates(table, start[0])
    if dates != holds_dates(table, column) or not (dates or table.is_numeric(column)):
        return False
    if dates and len({is_time_of_day(_filled(table, c)[0]) for c in (start[0], column)}) > 1:
        return False
    if table.header:
        name = table.names[column]
        plain = dates or headings.is_time_heading(name) or len(headings.words_of(name)) == 1
        return headings.is_end_heading(name) and (plain or name.lower().startswith("t"))
    if column != start[-1] + 1 or dates:
        return column == start[-1] + 1
    starts, stops = (numbers_in(table.rows[:SAMPLE_ROWS], c) for c in (start[0], column))
    # A large weight beside a small time is no end, so the lengths must be short beside the span.
    short = np.all(stops >= starts) and np.median(stops - starts) < np.ptp(starts) / 2
    return bool(short and timeliness(table, ends, column))
