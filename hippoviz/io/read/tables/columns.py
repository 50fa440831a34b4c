"""Which columns of an edge table hold the source, the target, the weight and the time."""

import re
from collections.abc import Collection
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.read.draft import headings
from hippoviz.io.read.draft.dates import is_date
from hippoviz.io.read.draft.draft import ReadOptions
from hippoviz.io.read.draft.headings import is_annotation, is_node_noun, last_word, simplified
from hippoviz.io.read.draft.numbers import TIME, YEAR, is_number
from hippoviz.io.read.tables import time_columns, time_evidence
from hippoviz.io.read.tables.rows import SPACES, FileTable
from hippoviz.io.read.tables.time_columns import TimeColumns
from hippoviz.io.source.phrases import quote, quote_few

_ARROW = re.compile(r"<?[-=–—]+>?|[→↔]")
_FEW_VALUES = 4  # so few values are more likely answers or grades than nodes


class AmbiguousColumnsError(InputError):
    """It is not clear which columns to read, so the user must choose them."""


class EdgeColumns(NamedTuple):
    source: int
    target: int
    weight: int | None
    time: TimeColumns | None = None
    classes: tuple[int, ...] = ()  # those of the source and of the target, beside a time


def choose_columns(table: FileTable, options: ReadOptions, notes: list[str]) -> EdgeColumns:
    names = table.names
    source, target, weight, time = (
        None if choice is None or isinstance(choice, bool) else headings.choose(names, choice)
        for choice in (options.source, options.target, options.weight, options.time)
    )
    if source is None or target is None:
        given = source if target is None else target
        ends, leading = _find_ends_beside_time(table, weight, time, given, notes)
        if leading and options.time is not False:
            notes.append(
                "The first column was taken for the time, as the next two hold the same nodes. "
                "If that is wrong, choose the source and target columns."
            )
        time = 0 if leading else time
        if source is None:
            source = ends[0] if ends[0] != target else ends[1]
        if target is None:
            target = ends[1] if ends[1] != source else ends[0]
        for end in (source, target):
            if table.header and simplified(names[end]) == "weight" and not options.ends_chosen:
                raise _ambiguity(f"Of {quote_few(names)}, only one can be an end of the edges.")
    if source == target or weight in (source, target):
        raise InputError("The source, the target and the weight must be different columns.")
    if time is not None and time in (source, target, weight):
        raise InputError("The time must be a column of its own.")
    ends, times, doubts = (source, target), None, list[str]()
    if time is not None or options.time is not False:
        times = time_columns.find_times(table, ends, weight, time, doubts)
    classes = time_columns.find_classes(table, ends, [weight, *times.all]) if times else ()
    taken = [*(times.all if times else ()), *classes]
    if weight is None and options.weight is not False:
        weight = _find_weight(table, source, target, taken)
        if weight is not None and not times and options.time is None:
            doubts += time_columns.doubt_of_weight(table, ends, weight)
        elif weight is None and options.time is False and not table.header:
            ignored = time_columns.find_times(table, ends, None, time, [])  # may hide the weight
            weight = ignored and _find_weight(table, source, target, [*ignored.all, *classes])
    used = [source, target, weight, *(classes if options.time is False else taken)]
    unused = [name for index, name in enumerate(names) if index not in used]
    if table.header or len(names) > 2:
        notes.append(
            f"Edges run from {quote(names[source])} to {quote(names[target])}"
            + ("." if weight is None else f", weighted by {quote(names[weight])}.")
            + (f" Not used: {quote_few(unused)}." if unused else "")
        )
    if weight is not None and re.search("dist|length|cost", simplified(names[weight])):
        notes.append("A larger weight counts as a stronger tie, which a distance or cost is not.")
    if classes:
        notes.append(f"The two ends' classes are in {quote_few(names[c] for c in classes)}.")
    third_unused = not table.header and ends == (0, 1) and len(names) > 2 and 2 not in used
    if (
        third_unused
        and not options.ends_chosen
        and table.overlap(1, 2) > 0.2
        and not table.is_numeric(2)
    ):
        doubts.append("The third column names nodes too. If each line is a path, say so (--paths).")
    notes += doubts
    return EdgeColumns(source, target, weight, times, classes)


def _find_ends_beside_time(
    table: FileTable, weight: int | None, time: int | None, given: int | None, notes: list[str]
) -> tuple[tuple[int, int], bool]:
    """The two ends, and whether the first column's numbers were found to be times."""
    named = table.header and _named_ends(table, table.header)
    plain = given is None and not named and not (table.header and _is_metadata(table, 0))
    if plain and weight not in (0, 1, 2):
        classes = time_columns.find_classes(table, (1, 2), [0, weight])
        if time is None and time_evidence.leads_with_time(table, has_classes=bool(classes)):
            return (1, 2), True
        if time == 0 and len(table.names) > 2 and (classes or not table.header):
            return (1, 2), False
    try:
        return _find_ends(table, [weight, time], given, notes), False
    except AmbiguousColumnsError:
        # Columns of times and classes may be what hides the ends, as in "u v weight time".
        free = [c for c in range(min(len(table.names), 200)) if c not in (weight, time)]
        free = [c for c in free if not _is_metadata(table, c)]
        if named or len(free) < 2:
            raise
        ends = free[0], free[1]
        if not (times := time_columns.find_times(table, ends, weight, time, [])):
            raise
        taken = [weight, *times.all]
        taken += time_columns.find_classes(table, ends, taken)
        return _find_ends(table, taken, given, notes), False


def _find_ends(
    table: FileTable, taken: Collection[int | None], given: int | None, notes: list[str]
) -> tuple[int, int]:
    """The two ends, among the columns not `taken`. `given` is an end that was chosen alone."""
    header, width = table.header, len(table.names)
    if header and (named := _named_ends(table, header)):
        if given is None or given in named:
            return named
        raise _ambiguity("Only one end of the edges was chosen.")
    start = list(map(simplified, (header or [])[:2]))
    if given is None and start in (["id", "label"], ["id", "name"]):
        raise _ambiguity("This looks like a table of nodes, which goes beside a table of edges.")
    if width < 2:
        raise InputError(
            f"{table.rows.location(0)} has one column, and an edge needs two: its source and its "
            "target, separated by a comma, semicolon, tab or space."
        )
    free = [column for column in range(min(width, 200)) if column not in taken]
    if len(free) > 2:
        free = [column for column in free if not _is_metadata(table, column)] or free
    pair = _only_shared_names(table, free) if header and len(free) > 2 else None
    if len(free) >= 2 and given in (None, *free[:2]) and _first_two_are_ends(table, free):
        better_pair = pair and not table.overlap(*free[:2]) and table.overlap(*pair) > 0.2
        if not better_pair:
            return free[0], free[1]
    if pair and given in (None, *pair):
        notes.append("The two columns that share their names were taken for the ends.")
        return pair
    if header:
        raise _ambiguity(f"The ends could be any two of {quote_few(table.names)}.")
    raise _ambiguity(
        f"The file has {width} of them and no header; {table.rows.location(0).lower()} reads "
        f"{quote_few(table.rows.row(0))}. If each line is a path, read the file as paths."
    )


def _named_ends(table: FileTable, header: list[str]) -> tuple[int, int] | None:
    ends = headings.find_ends(header)
    if ends is None:
        if headings.count_numbered(header) > 2 and header[0] and not is_annotation(header[0]):
            raise _ambiguity(f"Any two of {quote_few(table.names)} could be the ends.")
        return headings.find_pair(header)
    cells = table.sample(ends[0]) + table.sample(ends[1])
    if all(
        YEAR.fullmatch(c) or is_date(c) or (TIME.fullmatch(c) and not is_number(c)) for c in cells
    ):
        # Here "from" and "to" are dates, so the ends are among the other columns.
        others = ["" if column in ends else name for column, name in enumerate(header)]
        nouns = [column for column, name in enumerate(others) if is_node_noun(name)]
        pair = (nouns[0], nouns[1]) if len(nouns) > 1 else ends
        return headings.find_ends(others) or headings.find_pair(others) or pair
    return ends


def _ambiguity(reason: str) -> AmbiguousColumnsError:
    return AmbiguousColumnsError(
        f"The columns are ambiguous. {reason} Choose the source and target columns."
    )


def _is_metadata(table: FileTable, column: int) -> bool:
    """Whether a column is empty, or holds arrows, times, row numbers or kinds of edge."""
    name = table.names[column]
    if table.header and (not table.header[column] or last_word(name) in headings.TIMES):
        return True
    if table.header and headings.is_time_heading(name) and column == 0 and table.is_numeric(0):
        return True  # as "time (s)"
    if is_annotation(name):
        if column > 1:
            return True
        if len(table.names) > 2:  # in "id,a,b", but not in "id,friend,calls"
            kept, dropped = table.overlap(0, 1), table.overlap(1 - column, 2)
            return dropped > max(kept, 0.2) or not (kept or table.is_numeric(2))
    cells = table.sample(column)
    if all(map(_ARROW.fullmatch, cells)):
        return True
    if time_columns.holds_dates(table, column) and (column > 1 or table.overlap(0, 1) == 0):
        return True
    if not all(map(TIME.fullmatch, cells)):
        return False
    # A long number may be an id, if it is in the first two columns or also in the one before.
    return not is_number(cells[0]) or (column > 1 and table.overlap(column - 1, column) == 0)


def _first_two_are_ends(table: FileTable, free: list[int]) -> bool:
    """Whether the first two of the `free` columns are the ends, going by what all of them hold."""
    if len(free) == 2:
        return True
    first, second, third, *others = free
    together = table.overlap(first, second)
    rival = max(table.overlap(first, third), table.overlap(second, third))
    nouns = [is_node_noun(table.names[column]) for column in (first, second, third)]
    if nouns == [True, True, False]:
        return table.is_numeric(third) or rival <= max(together, 0.2)
    if not table.is_numeric(third):
        if table.rows.separator == SPACES and np.ptp(table.rows.widths):
            return False  # more likely names with spaces in them
        return together > rival and together > 0.1
    if nouns[2] and rival > together:
        return False  # such as an employee's number, name and manager
    if others:
        named = table.header or not any(map(table.is_numeric, others))
        return bool(named) and together > max(rival, 0.1)
    if table.header and headings.find_name([table.header[third]], headings.WEIGHTS) is not None:
        return True
    # In "time i j" the last two columns share their values, and the first only ever rises.
    if not all(cell.isdecimal() for cell in table.sample(third) + table.sample(first)):
        return True
    times = [int(cell[:18]) for cell in table.sample(first)]
    rising = len(times) > 3 and times == sorted(times)
    return not (rising and table.overlap(second, third) > max(0.2, 4 * together))


def _only_shared_names(table: FileTable, free: list[int]) -> tuple[int, int] | None:
    """The pair of columns that hold the same names, if there is exactly one such pair."""
    texts = [column for column in free[:30] if not table.is_numeric(column)]
    names = {column: set(table.sample(column)) for column in free[:30]}
    nouns = {column for column in names if is_node_noun(table.names[column])}

    def are_ends(pair: tuple[int, int]) -> bool:
        if nouns.issuperset(pair):
            return table.overlap(*pair) > 0
        # Columns of yes and no, or of offices, overlap too. Unlike the ends, they have fewer
        # distinct values than some other column.
        size = len(names[pair[0]] | names[pair[1]])
        rivals = nouns if nouns.intersection(pair) else nouns.union(texts)
        largest = all(len(names[column]) <= size for column in rivals)
        return largest and size > _FEW_VALUES and table.overlap(*pair) > 0.2

    pairs = list(filter(are_ends, combinations(texts, 2)))
    return pairs[0] if len(pairs) == 1 else None


def _find_weight(table: FileTable, source: int, target: int, taken: list[int]) -> int | None:
    names = table.names[:200]
    others = [column for column in range(len(names)) if column not in (source, target, *taken)]
    if table.header:
        found = headings.find_name([names[column] for column in others], headings.WEIGHTS)
        if found is not None:
            column = others[found]
            if "weight" in simplified(names[column]) or table.is_numeric(column):
                return column
    others = [n for n in others if not _is_metadata(table, n) and last_word(names[n]) != "id"]
    numeric = [column for column in others if table.is_numeric(column)]
    if len(numeric) != 1 or numeric[0] < max(source, target):
        return None
    if table.header:  # among several other columns, a number is as likely an age or a year
        named = "weight" in simplified(names[numeric[0]])
        return numeric[0] if named or len(others) == 1 else None
    return numeric[0] if numeric[0] == others[0] else None
