"""Which character separates the cells of a text table."""

import re
from collections import Counter
from contextlib import suppress

from hippoviz.errors import InputError
from hippoviz.io.read.draft.headings import find_ends
from hippoviz.io.read.draft.numbers import is_number
from hippoviz.io.read.tables.rows import SPACES, FileRows
from hippoviz.io.read.tables.splitting import split_rows

_DELIMITERS = "\t;,|"


def split_table(text: str) -> FileRows:
    """Cut text into rows with the separator that it seems to use."""
    if hint := re.match(r'(?i)"?sep=([\t -/:-@|])"?[,;\t]*(?=\n)', text):  # Excel's hint
        return split_rows(text[hint.end() :], hint[1])
    separator = _find_separator(text)
    if separator == SPACES and " # " in text:
        text = re.sub(r'(?m) # [^"\n]{0,500}$', "", text)
    rows = split_rows(text, separator)
    tabbed = rows.widths[~rows.commented]
    if separator == "\t" and " " in text and 1 in tabbed:
        # Some editors turn tabs into spaces in the lines that they touch.
        with suppress(InputError):
            spaced = split_rows(text, SPACES)
            # If only the first line has no tab it may be a title, so it must fit as well.
            widths = spaced.widths[~spaced.commented][int(1 in tabbed[1:]) :]
            if len(widths) and 1 < widths.min() == widths.max():
                return spaced
    return rows


def _find_separator(text: str) -> str:
    lines = _sample(text)
    cut = {mark: [line.strip(" ").split(mark) for line in lines] for mark in _DELIMITERS}
    spaced = [line.split() for line in lines]
    usable = [
        mark for mark in _DELIMITERS if 2 * sum(len(row) > 1 for row in cut[mark]) >= len(lines)
    ]
    for mark in _DELIMITERS:
        for place, row in enumerate(cut[mark][:30]):
            if len(row) > 1 and find_ends(row):
                below = cut[mark][place:]
                if 2 * sum(len(row) > 1 for row in below) > len(below):
                    return mark
    usable = [mark for mark in usable if not _is_inside_cells(mark, cut[mark], spaced)]
    return max(usable, key=lambda mark: _evenness(cut[mark]), default=SPACES)


def _sample(text: str) -> list[str]:
    """The first lines that are not comments, with each quoted cell made one word."""
    start = re.match(r"(?:[ \t]*(?:[#%][^\n]*)?\n){0,10000}", text)
    offset = start.end() if start and text[start.end() : start.end() + 100].strip() else 0
    head = re.sub(
        r'(?<![^\s,;|])"((?:[^"]|""){0,2000})"(?![^\s,;|])',
        lambda cell: re.sub(r"[\s,;|]", "_", cell[1]) or "_",
        text[offset : offset + 2**18],
    )
    lines = [line for line in head.split("\n", 300)[:300] if line.strip(" \t,;")]
    return [line for line in lines if not re.match(r"\s*(#|%|//)(\s|$)", line)] or lines


def _evenness(rows: list[list[str]]) -> int:
    """How many rows have the commonest width, of those with two cells or more."""
    filled = (len(row) for row in rows if sum(bool(cell.strip()) for cell in row) > 1)
    return max(Counter(filled).values(), default=0)


def _is_inside_cells(mark: str, rows: list[list[str]], spaced: list[list[str]]) -> bool:
    """Whether a character that is on most lines is part of the cells, and not the separator."""
    if mark == "\t":  # padding after a comma; or "1 2<tab>0.5"
        firsts = [row[0] for row in rows if len(row) > 1]
        return all(re.fullmatch(r".*[,;]|\d+ +\d+", cell) for cell in firsts)
    holding = [row for row in spaced if any(mark in cell for cell in row)]
    if mark == "|":  # identifiers such as sp|P04637
        return all(len(row) > 1 and all(mark in cell[1:-1] for cell in row[:2]) for row in holding)
    return (
        mark == ","
        and all(  # decimal commas
            len(row) > 2
            and all(is_number(cell) and cell[-1] != mark for cell in row if mark in cell)
            and (mark not in row[0] + row[1] or all(map(is_number, row[1:])))
            for row in holding
        )
    )
