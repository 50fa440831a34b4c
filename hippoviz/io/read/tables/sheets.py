"""Which sheet of a workbook holds the edges."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import combinations, islice, zip_longest

from hippoviz.io.read.draft.names import find_ends, find_twins, names_columns
from hippoviz.io.read.tables.table import TOP, lists_once
from hippoviz.io.source.files import NODE_TABLE

# Sheets are compared cell by cell, so only so much of them is looked at.
_MOST_SHEETS, _MOST_ROWS, _MOST_COLUMNS = 20, 50_000, 20

Tallies = list[Counter[str]]  # how often each value stands in each column


def find_edge_sheet(sheets: Mapping[str, str]) -> tuple[str, list[str]]:
    """The title of the sheet of edges, and those of the others that look like one."""
    if len(sheets) == 1:
        return next(iter(sheets)), []
    tops = {
        title: [line.split("\t") for line in text[: 2**16].split("\n")[:TOP]]
        for title, text in sheets.items()
    }
    named = {title: _rank_names(title, top) for title, top in tops.items()}
    likeliest = sorted(sheets, key=named.__getitem__, reverse=True)[:_MOST_SHEETS]
    tallies = {title: _tally(sheets[title]) for title in likeliest}
    ranks, rivals = {}, []
    for title, own in tallies.items():
        first = tops[title][0]
        headed = names_columns(first) or find_twins(first) is not None
        is_matrix = _share_values([own[0], Counter(filter(None, first))])
        paired = headed or is_matrix or _share_values(own)
        explains = any(
            _looks_up(own, tallies[other]) for other in tallies if tops[other][0] != first
        )
        ranks[title] = *named[title], paired, not explains, is_matrix, headed, "\t" in sheets[title]
        if any(map(find_ends, tops[title])) or (paired and not explains):
            rivals.append(title)
    best = max(ranks, key=ranks.__getitem__)
    return best, [title for title in rivals if title != best]


def _rank_names(title: str, top: list[list[str]]) -> tuple[bool, ...]:
    return (
        title.strip().lower() == "edges",
        re.search(r"(?i)edge|link", title) is not None,
        any(map(find_ends, top)),
        NODE_TABLE.search(title) is None,
    )


def _tally(text: str) -> Tallies:
    lines = islice(text.split("\n", _MOST_ROWS), _MOST_ROWS)
    rows = (line.split("\t", _MOST_COLUMNS)[:_MOST_COLUMNS] for line in lines)
    return [Counter(filter(None, column)) for column in zip_longest(*rows)]


def _share_values(columns: Tallies) -> bool:
    """Whether two columns hold much the same values, as the ends of edges do."""
    for first, second in combinations(columns, 2):
        shared = len(first.keys() & second.keys())
        if shared > max(2, 0.2 * (len(first) + len(second) - shared)):
            return True
    return False


def _looks_up(sheet: Tallies, other: Tallies) -> bool:
    """Whether a sheet has one row each for the values that recur in a column of the other."""
    keys = [column for column in sheet if lists_once(len(column), column.total())]
    for column in other:
        recurring = {value for value, times in column.items() if times > 1}
        if not lists_once(len(column), column.total()) and any(
            2 * len(key.keys() & recurring) > len(recurring) for key in keys
        ):
            return True
    return False
