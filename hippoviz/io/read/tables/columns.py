"""Which columns of an edge table hold the source, the target and the weight."""

import re
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.read.draft import headings
from hippoviz.io.read.draft.draft import ReadOptions
from hippoviz.io.read.draft.headings import is_annotation, is_node_noun, last_word, simplified
from hippoviz.io.read.draft.numbers import TIME, YEAR, is_number
from hippoviz.io.read.tables.rows import SPACES, FileTable
from hippoviz.io.source.phrases import quote, quote_few

_ARROW = re.compile(r"<?[-=–—]+>?|[→↔]")
_FEW_VALUES = 4  # so few values are more likely answers or grades than nodes


class AmbiguousColumnsError(InputError):
    """It is not clear which columns to read, so the user must choose them."""


class EdgeColumns(NamedTuple):
    source: int
    target: int
    weight: int | None


def choose_columns(table: FileTable, options: ReadOptions, notes: list[str]) -> EdgeColumns:
    names = table.names
    source, target, weight = (
        None if choice is None or isinstance(choice, bool) else headings.choose(names, choice)
        for choice in (options.source, options.target, options.weight)
    )
    if source is None or target is None:
        ends = _find_ends(table, weight, source if target is None else target, notes)
        if source is None:
            source = ends[0] if ends[0] != target else ends[1]
        if target is None:
            target = ends[1] if ends[1] != source else ends[0]
        for end in (source, target):
            if table.header and simplified(names[end]) == "weight" and not options.ends_chosen:
                raise _ambiguity(f"Of {quote_few(names)}, only one can be an end of the edges.")
    if source == target or weight in (source, target):
        raise InputError("The source, the target and the weight must be different columns.")
    if weight is None and options.weight is not False:
        weight = _find_weight(table, source, target)
    unused = [name for index, name in enumerate(names) if index not in (source, target, weight)]
    if table.header or len(names) > 2:
        notes.append(
            f"Edges run from {quote(names[source])} to {quote(names[target])}"
            + ("." if weight is None else f", weighted by {quote(names[weight])}.")
            + (f" Not used: {quote_few(unused)}." if unused else "")
        )
    if weight is not None and re.search("dist|length|cost", simplified(names[weight])):
        notes.append("A larger weight counts as a stronger tie, which a distance or cost is not.")
    return EdgeColumns(source, target, weight)


def _find_ends(
    table: FileTable, taken: int | None, given: int | None, notes: list[str]
) -> tuple[int, int]:
    """The two ends. `taken` is the chosen weight, and `given` an end that was chosen alone."""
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
    free = [column for column in range(min(width, 200)) if column != taken]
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
        f"{quote_few(table.rows.row(0))}."
    )


def _named_ends(table: FileTable, header: list[str]) -> tuple[int, int] | None:
    ends = headings.find_ends(header)
    if ends is None:
        if headings.count_numbered(header) > 2 and header[0] and not is_annotation(header[0]):
            raise _ambiguity(f"Any two of {quote_few(table.names)} could be the ends.")
        return headings.find_pair(header)
    cells = table.sample(ends[0]) + table.sample(ends[1])
    if all(YEAR.fullmatch(c) or (TIME.fullmatch(c) and not is_number(c)) for c in cells):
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
    if is_annotation(name):
        if column > 1:
            return True
        if len(table.names) > 2:  # in "id,a,b", but not in "id,friend,calls"
            kept, dropped = table.overlap(0, 1), table.overlap(1 - column, 2)
            return dropped > max(kept, 0.2) or not (kept or table.is_numeric(2))
    cells = table.sample(column)
    if all(map(_ARROW.fullmatch, cells)):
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


def _find_weight(table: FileTable, source: int, target: int) -> int | None:
    names = table.names[:200]
    others = [column for column in range(len(names)) if column not in (source, target)]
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
