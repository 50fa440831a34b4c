"""Text cut into rows of cells, as arrays, so that a large file needs no loop in Python."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hippoviz.arrays import Bools, Ints
from hippoviz.errors import InputError
from hippoviz.io.read.tables.quotes import MASKS, QUOTED, cutters, mask_quoted
from hippoviz.io.source import limits

SPACES = " "  # as a separator: any run of white space
_BLOCK = 100_000  # cells
_PILES = 64


@dataclass(frozen=True, eq=False)
class Rows:
    """Rows of any widths. A cell is a code into `words`; code 0 is the empty cell."""

    words: list[str]
    codes: Ints
    starts: Ints  # where each row starts in `codes`
    widths: Ints  # up to the last cell that is not empty; never 0
    lines: Ints
    marked: Bools  # whether a row starts with a comment mark
    undivided: Bools  # whether a row has no separator, not even a last one
    separator: str
    is_sheet: bool = False  # if so, no stray separator can have moved a cell

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, which: slice | Bools | Ints) -> "Rows":
        return replace(
            self,
            starts=self.starts[which],
            widths=self.widths[which],
            lines=self.lines[which],
            marked=self.marked[which],
            undivided=self.undivided[which],
        )

    @property
    def unit(self) -> str:
        """What the file's author calls a row."""
        return "row" if self.is_sheet else "line"

    def place(self, index: int) -> str:
        """Where to find a row, to start a sentence with."""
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

    def number_words(self, codes: Ints) -> tuple[list[str], Ints]:
        """The distinct words among `codes` in order of appearance, and each code's place there."""
        first = np.full(len(self.words), len(codes), dtype=np.int32)
        np.minimum.at(first, codes, np.arange(len(codes), dtype=np.int32))
        used = codes[np.sort(first[first < len(codes)])]
        first[used] = np.arange(len(used))
        return self.texts(used), first[codes]


def split_rows(text: str, separator: str, *, is_sheet: bool = False) -> Rows:
    """Cut text into trimmed cells, as CSV does with quotes. Blank rows are left out."""
    _check_limits(text, separator)
    import pyarrow.compute as pc

    quoted = '"' in text
    cells, offsets, lines = _cut(text, separator, quoted)
    words, codes = _encode(cells)
    del cells
    starts, widths = offsets[:-1], np.diff(offsets)
    if is_sheet:  # a cell of several lines is still in one row
        lines = np.arange(len(lines), dtype=np.int32)
    undivided = widths == 1
    marked = (_to_numpy(pc.match_substring_regex(words, r"^\s*(#|%|//)")) != 0)[codes[starts]]
    if quoted:
        unclosed = (_to_numpy(pc.match_substring_regex(words, r'^\s*"[^"]+$')) != 0)[codes]
        for row in np.flatnonzero(np.logical_or.reduceat(unclosed, starts) & ~marked)[:1]:
            raise InputError(f"Line {lines[row]} opens a quotation mark and does not close it.")
        for mask, character in zip(QUOTED + MASKS, ["", *cutters(separator)], strict=False):
            words = pc.replace_substring(words, mask, character)
    trimmed = pc.utf8_trim_whitespace(words)
    if quoted or not trimmed.equals(words):
        words, merged = _encode(trimmed)
        codes = merged[codes]
    if np.any((codes[offsets[1:] - 1] == 0) & (widths > 1)):
        ends = np.where(codes != 0, np.arange(1, len(codes) + 1, dtype=np.int32), 0)
        widths = np.maximum(np.maximum.reduceat(ends, starts) - starts, 0)
    rows = Rows(
        words.to_pylist(), codes, starts, widths, lines, marked, undivided, separator, is_sheet
    )
    return rows[(widths > 1) | (codes[starts] != 0)]


def _check_limits(text: str, separator: str) -> None:
    limits.check_count(text.count("\n"), limits.MAX_LINES, "lines")
    most = limits.MAX_COLUMNS
    for start in range(0, len(text) - most // 2, most // 2):
        if text.find("\n", start, start + most // 2) < 0:  # only so long a line can be too wide
            if text.find("\n", max(0, start - most // 2), start) < 0 < start:
                continue  # the same line again
            end = text.find("\n", start)
            line = text[text.rfind("\n", 0, start) + 1 : end if end > 0 else None]
            cells = len(line.split(None if separator == SPACES else separator, most))
            limits.check_count(cells, most, "or more cells on one line")
    if len(text) > limits.MAX_CELLS:
        marks = " \t" if separator == SPACES else separator
        limits.check_count(sum(map(text.count, marks)), limits.MAX_CELLS, "separators")


def _cut(text: str, separator: str, quoted: bool) -> tuple[Any, Ints, Ints]:
    """All cells as one Arrow array, where each row starts in it, and each row's line number."""
    import pyarrow as pa
    import pyarrow.compute as pc

    # The blank line in front gives the empty cell code 0, and makes line numbers start at 1.
    data = b"\n" + (mask_quoted(text, separator) if quoted else text.encode())
    bounds = pa.py_buffer(np.array([0, len(data)], dtype=np.int32))
    lines = pc.split_pattern(
        pa.StringArray.from_buffers(1, bounds, pa.py_buffer(data)), "\n"
    ).values
    numbers = np.arange(len(lines), dtype=np.int32)
    if MASKS[0].encode() in data:
        breaks = _to_numpy(pc.count_substring(lines, MASKS[0]))
        numbers += np.cumsum(breaks) - breaks
    del data
    if separator != SPACES:
        cut = pc.split_pattern(lines, separator)
    elif "\xa0" in text or "\u3000" in text:
        cut = pc.split_pattern_regex(pc.utf8_trim_whitespace(lines), "[\\s\xa0\u3000]+")
    else:
        cut = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(lines))
    return cut.values, _to_numpy(cut.offsets), numbers


def _encode(cells: Any) -> tuple[Any, Ints]:
    """The distinct cells, starting with the first (which is empty), and each cell's code.

    One hash table for millions of names misses the cache on every look-up. So the cells are dealt
    into piles, a block at a time, and each pile gets a table that fits.
    """
    import pyarrow as pa

    if len(cells) < _BLOCK or not cells.buffers()[2]:
        encoded = cells.dictionary_encode()
        return encoded.dictionary, _to_numpy(encoded.indices)
    blocks = [_deal(cells, start) for start in range(0, len(cells), _BLOCK)]
    words: list[Any] = []
    dealt = np.empty(len(cells), dtype=np.int32)
    for pile in range(_PILES):
        parts = [block[bounds[pile] : bounds[pile + 1]] for block, bounds, _ in blocks]
        encoded = pa.concat_arrays(parts).dictionary_encode()
        found = _to_numpy(encoded.indices) + sum(map(len, words))
        words.append(encoded.dictionary)
        for number, (_, bounds, _) in enumerate(blocks):
            start, size = number * _BLOCK + bounds[pile], bounds[pile + 1] - bounds[pile]
            dealt[start : start + size], found = found[:size], found[size:]
    for number, (_, _, order) in enumerate(blocks):
        codes = dealt[number * _BLOCK : (number + 1) * _BLOCK]
        codes[order] = codes.copy()
    return pa.concat_arrays(words), dealt


def _deal(cells: Any, start: int) -> tuple[Any, list[int], Ints]:
    """A block of cells sorted into piles by a few of their bytes, the piles' bounds, the order."""
    import pyarrow as pa

    offsets = np.frombuffer(cells.buffers()[1], dtype=np.int32, count=len(cells) + 1)
    data = np.frombuffer(cells.buffers()[2], dtype=np.uint8)
    starts, ends = offsets[:-1][start : start + _BLOCK], offsets[1:][start : start + _BLOCK]
    piles = data.take(starts + (ends - starts) // 3, mode="clip")
    for back in (3, 2, 1):
        piles = piles * 11 + data.take(np.maximum(ends - back, starts), mode="clip")
    piles %= _PILES
    piles[starts == ends] = 0
    order = np.argsort(piles, kind="stable").astype(np.int32)
    places = pa.Array.from_buffers(pa.int32(), len(order), [None, pa.py_buffer(order)])
    bounds = np.cumsum(np.bincount(piles, minlength=_PILES)).tolist()
    return cells.slice(start).take(places), [0, *bounds], order


def _to_numpy(array: Any) -> Ints:
    # `array.to_numpy()` would import pandas, which takes longer than reading most files.
    return np.asarray(np.from_dlpack(array.cast("int32")), dtype=np.int32)
