"""A matrix whose rows and columns are the same nodes, but do not all have the same names."""

from difflib import SequenceMatcher

from hippoviz.io.read.reshape.sides import doubt_of_sides
from hippoviz.io.source.phrases import quote, quote_few
from hippoviz.words import listed

_ALIKE = 0.6  # the share of two spellings that must match
_MOST_NAMED = 5


def matched_rows(
    rows: list[str], columns: list[str], notes: list[str], *, symmetric: bool
) -> list[str]:
    """The names of the rows, each spelt as its column is if the two are plainly one node.

    They are if the other rows and columns come in the same order, and either the values are
    `symmetric` or the two names are alike. Any other name that only one side has gets a note.
    """
    in_rows, in_columns = set(rows), set(columns)
    only_rows = [name for name in rows if name not in in_columns]
    only_columns = [name for name in columns if name not in in_rows]
    if len(only_rows) == len(rows) or not (only_rows or only_columns):
        return rows
    shared = [name for name in rows if name in in_columns]
    if len(rows) != len(columns) and all(name.isdecimal() for name in shared):
        notes.append(doubt_of_sides(shared[0], "rows and the columns"))
        return rows
    pairs = [(row, column) for row, column in zip(rows, columns, strict=False) if row != column]
    in_order = pairs == list(zip(only_rows, only_columns, strict=False))
    if len(rows) == len(columns) and in_order and (symmetric or all(map(_alike, pairs))):
        both = [f"row {quote(row)} is column {quote(column)}" for row, column in pairs]
        more = [f"so on for {len(both) - _MOST_NAMED:,} more"] * (len(both) > _MOST_NAMED)
        notes.append(
            "Some names differ between the two sides of the matrix. By their places, "
            f"{listed(both[:_MOST_NAMED] + more)}. The column's spelling is used."
        )
        return columns
    if only_rows and only_columns:
        notes.append(
            f"Only the rows have {quote_few(only_rows, _MOST_NAMED)}, and only the columns have "
            f"{quote_few(only_columns, _MOST_NAMED)}. They were read as different nodes. If two "
            "are one node, spell them the same."
        )
    return rows


def _alike(pair: tuple[str, str]) -> bool:
    """Names that differ in a number, as "Ward 10" and "Ward 11" do, are not misspellings."""
    first, second = (name.casefold()[:100] for name in pair)
    same_digits = list(filter(str.isdigit, first)) == list(filter(str.isdigit, second))
    return same_digits and SequenceMatcher(None, first, second).ratio() >= _ALIKE
