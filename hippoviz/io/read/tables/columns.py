"""Which columns of an edge table hold the source, the target and the weight."""

import re
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.read.draft.draft import Choices
from hippoviz.io.read.draft.names import (
    WEIGHTS,
    choose,
    count_numbered,
    find_ends,
    find_name,
    find_twins,
    is_noun,
    is_remark,
    is_time,
    last_word,
    plain,
)
from hippoviz.io.read.draft.numbers import TIME, YEAR, is_number
from hippoviz.io.read.tables.rows import SPACES
from hippoviz.io.read.tables.table import SAMPLE, Table
from hippoviz.io.source.phrases import quote, some

_ARROW = re.compile(r"<?[-=–—]+>?|[→↔]")
_FEW_KINDS = 4  # so few values are more likely answers or grades than nodes


class AmbiguousColumnsError(InputError):
    """A table that does not show which columns to read. Choosing them settles it."""


class Columns(NamedTuple):
    source: int
    target: int
    weight: int | None


def choose_columns(table: Table, choices: Choices, notes: list[str]) -> Columns:
    names = table.names
    source, target, weight = (
        None if choice is None or isinstance(choice, bool) else choose(names, choice, "column")
        for choice in (choices.source, choices.target, choices.weight)
    )
    if source is None or target is None:
        ends = _find_ends(
            table, taken=weight, given=source if target is None else target, notes=notes
        )
        if source is None:
            source = ends[0] if ends[0] != target else ends[1]
        if target is None:
            target = ends[1] if ends[1] != source else ends[0]
        for end in (source, target):
            if table.header and plain(names[end]) == "weight" and not choices.names_ends:
                raise _ambiguous(f"Of {some(names)}, only one can be an end of the edges.")
    if source == target or weight in (source, target):
        raise InputError("The source, the target and the weight must be different columns.")
    if weight is None and choices.weight is not False:
        weight = _find_weight(table, source, target)
    unused = [name for index, name in enumerate(names) if index not in (source, target, weight)]
    if table.header or len(names) > 2:
        notes.append(
            f"Edges run from {quote(names[source])} to {quote(names[target])}"
            + ("." if weight is None else f", weighted by {quote(names[weight])}.")
            + (f" Not used: {some(unused)}." if unused else "")
        )
    if weight is not None and re.search("dist|length|cost", plain(names[weight])):
        notes.append("A larger weight counts as a stronger tie, which a distance or cost is not.")
    return Columns(source, target, weight)


def overlap(table: Table, first: int, second: int) -> float:
    """The distinct values that two columns share, as a share of those in either."""
    rows = table.rows[: 100 * SAMPLE]
    seen = np.zeros((2, len(rows.words)), dtype=np.bool_)
    seen[0, rows.column(first)] = seen[1, rows.column(second)] = True
    return float(seen[:, 1:].all(axis=0).sum() / max(1, seen[:, 1:].any(axis=0).sum()))


def _find_ends(
    table: Table, taken: int | None, given: int | None, notes: list[str]
) -> tuple[int, int]:
    header, width = table.header, len(table.names)
    if header and (named := _named_ends(table, header)):
        if given is None or given in named:
            return named
        raise _ambiguous("Only one end of the edges was chosen.")
    if (
        header
        and given is None
        and list(map(plain, header[:2])) in (["id", "label"], ["id", "name"])
    ):
        raise _ambiguous("This looks like a table of nodes, which goes beside a table of edges.")
    if width < 2:
        raise InputError(
            f"{table.rows.place(0)} has one column, and an edge needs two: its source and its "
            "target, separated by a comma, semicolon, tab or space."
        )
    free = [column for column in range(min(width, 200)) if column != taken]
    if len(free) > 2:
        free = [column for column in free if not _is_aside(table, column)] or free
    pair = _only_shared_names(table, free) if header and len(free) > 2 else None
    if len(free) >= 2 and given in (None, *free[:2]) and _start_with_ends(table, free):
        outdone = pair and not overlap(table, *free[:2]) and overlap(table, *pair) > 0.2
        if not outdone:
            return free[0], free[1]
    if pair and given in (None, *pair):
        notes.append("The two columns that share their names were taken for the ends.")
        return pair
    if header:
        raise _ambiguous(f"The ends could be any two of {some(table.names)}.")
    raise _ambiguous(
        f"The file has {width} of them and no header; {table.rows.place(0).lower()} reads "
        f"{some(table.rows.row(0))}."
    )


def _named_ends(table: Table, header: list[str]) -> tuple[int, int] | None:
    ends = find_ends(header)
    if ends is None:
        if count_numbered(header) > 2 and header[0] and not is_remark(header[0]):
            raise _ambiguous(f"Any two of {some(table.names)} could be the ends.")
        return find_twins(header)
    if all(_holds_dates(table, column) for column in ends):  # when a tie began and ended
        others = ["" if column in ends else name for column, name in enumerate(header)]
        nouns = [column for column, name in enumerate(others) if is_noun(name)]
        pair = (nouns[0], nouns[1]) if len(nouns) > 1 else ends
        return find_ends(others) or find_twins(others) or pair
    return ends


def _holds_dates(table: Table, column: int) -> bool:
    return all(
        YEAR.fullmatch(cell) or (TIME.fullmatch(cell) and not is_number(cell))
        for cell in table.sample(column)
    )


def _ambiguous(reason: str) -> AmbiguousColumnsError:
    return AmbiguousColumnsError(
        f"The columns are ambiguous. {reason} Choose the source and target columns."
    )


def _is_aside(table: Table, column: int) -> bool:
    """Whether a column is empty, or holds arrows, times, row numbers or kinds of edge."""
    name = table.names[column]
    if table.header and (not table.header[column] or is_time(name)):
        return True
    if is_remark(name):
        if column > 1:
            return True
        if len(table.names) > 2:  # in "id,a,b", but not in "id,friend,calls"
            kept, dropped = overlap(table, 0, 1), overlap(table, 1 - column, 2)
            return dropped > max(kept, 0.2) or not (kept or table.is_numeric(2))
    cells = table.sample(column)
    if all(map(_ARROW.fullmatch, cells)):
        return True
    if not all(map(TIME.fullmatch, cells)):
        return False
    # A long number is as likely an account, if it comes early or recurs in the column before.
    return not is_number(cells[0]) or (column > 1 and overlap(table, column - 1, column) == 0)


def _start_with_ends(table: Table, free: list[int]) -> bool:
    """Whether the first two of the `free` columns are the ends, going by what all of them hold."""
    if len(free) == 2:
        return True
    first, second, third, *others = free
    together = overlap(table, first, second)
    rival = max(overlap(table, first, third), overlap(table, second, third))
    if [is_noun(table.names[column]) for column in (first, second, third)] == [True, True, False]:
        return table.is_numeric(third) or rival <= max(together, 0.2)
    if not table.is_numeric(third):
        if table.rows.separator == SPACES and np.ptp(table.rows.widths):
            return False  # more likely names with spaces in them
        return together > rival and together > 0.1
    if is_noun(table.names[third]) and rival > together:
        return False  # as an employee's number, name and manager
    if others:
        named = table.header or not any(map(table.is_numeric, others))
        return bool(named) and together > max(rival, 0.1)
    if table.header and find_name([table.header[third]], WEIGHTS) is not None:
        return True
    # "time i j": the last two columns share their values, and the first has few of them.
    whole = all(cell.isdecimal() for cell in table.sample(third) + table.sample(first))
    return not (
        whole and overlap(table, second, third) > max(0.2, 4 * together) and _is_clock(table, first)
    )


def _only_shared_names(table: Table, free: list[int]) -> tuple[int, int] | None:
    """The one pair of columns in which the same nodes stand."""
    texts = [column for column in free[:30] if not table.is_numeric(column)]
    names = {column: set(table.sample(column)) for column in free[:30]}
    nouns = {column for column in names if is_noun(table.names[column])}

    def are_ends(pair: tuple[int, int]) -> bool:
        if nouns.issuperset(pair):
            return overlap(table, *pair) > 0
        # Two columns of yes and no, or of offices, agree too, but only describe a richer one.
        size = len(names[pair[0]] | names[pair[1]])
        rivals = nouns if nouns.intersection(pair) else nouns.union(texts)
        richest = all(len(names[column]) <= size for column in rivals)
        return richest and size > _FEW_KINDS and overlap(table, *pair) > 0.2

    pairs = list(filter(are_ends, combinations(texts, 2)))
    return pairs[0] if len(pairs) == 1 else None


def _is_clock(table: Table, column: int) -> bool:
    times = [int(cell[:18]) for cell in table.sample(column)]
    return len(times) > 3 and times == sorted(times)


def _find_weight(table: Table, source: int, target: int) -> int | None:
    names = table.names[:200]
    others = [column for column in range(len(names)) if column not in (source, target)]
    if table.header:
        found = find_name([names[column] for column in others], WEIGHTS)
        if found is not None:
            column = others[found]
            if "weight" in plain(names[column]) or table.is_numeric(column):
                return column
    others = [n for n in others if not _is_aside(table, n) and last_word(names[n]) != "id"]
    numeric = [column for column in others if table.is_numeric(column)]
    if len(numeric) != 1 or numeric[0] < max(source, target):
        return None
    if table.header:  # among several other columns, a number is as likely an age or a year
        named = "weight" in plain(names[numeric[0]])
        return numeric[0] if named or len(others) == 1 else None
    return numeric[0] if numeric[0] == others[0] else None
