"""Cutting text into rows of cells, with Arrow's string functions.

In a quoted cell, separators and line ends are first replaced by masks, so that the text can be cut
at every one that is left. The masks are control characters, which `decoding` lets into no text.
"""

import re
from typing import Any

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.io.read.tables.rows import SPACES, FileRows
from hippoviz.io.source import limits

_BLOCK = 100_000  # cells
_BUCKETS = 64
_QUOTED = "\x01"  # starts a cell that was in quotes
_MASKS = "\x02\x03\x04\x05"  # stand for the `_delimiters` inside such a cell


def split_rows(text: str, separator: str, *, is_sheet: bool = False) -> FileRows:
    """Cut text into trimmed cells, as CSV does with quotes. Blank rows are left out."""
    _check_limits(text, separator)
    import pyarrow.compute as pc

    quoted = '"' in text
    cells, offsets, lines = _cut(text, separator, quoted)
    words, codes = _dictionary_encode(cells)
    del cells
    starts, widths = offsets[:-1], np.diff(offsets)
    if is_sheet:  # a cell of several lines is still in one row
        lines = np.arange(len(lines), dtype=np.int32)
    unseparated = widths == 1
    commented = (_to_numpy(pc.match_substring_regex(words, r"^\s*(#|%|//)")) != 0)[codes[starts]]
    if quoted:
        unclosed = (_to_numpy(pc.match_substring_regex(words, r'^\s*"[^"]+$')) != 0)[codes]
        if len(bad := lines[np.logical_or.reduceat(unclosed, starts) & ~commented]):
            raise InputError(f"Line {bad[0]} opens a quotation mark and does not close it.")
        for mask, character in zip(_QUOTED + _MASKS, ["", *_delimiters(separator)], strict=False):
            words = pc.replace_substring(words, mask, character)
    trimmed = pc.utf8_trim_whitespace(words)
    if quoted or not trimmed.equals(words):
        words, merged = _dictionary_encode(trimmed)
        codes = merged[codes]
    if np.any((codes[offsets[1:] - 1] == 0) & (widths > 1)):  # drop the empty cells at row ends
        ends = np.where(codes != 0, np.arange(1, len(codes) + 1, dtype=np.int32), 0)
        widths = np.maximum(np.maximum.reduceat(ends, starts) - starts, 0)
    rows = FileRows(
        words.to_pylist(), codes, starts, widths, lines, commented, unseparated, separator, is_sheet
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
    data = (_mask_regular(text, separator) or _mask_any(text, separator)) if quoted else None
    data = b"\n" + (text.encode() if data is None else data)
    bounds = pa.py_buffer(np.array([0, len(data)], dtype=np.int32))
    lines = pa.StringArray.from_buffers(1, bounds, pa.py_buffer(data))
    lines = pc.split_pattern(lines, "\n").values
    numbers = np.arange(len(lines), dtype=np.int32)
    if _MASKS[0].encode() in data:
        breaks = _to_numpy(pc.count_substring(lines, _MASKS[0]))
        numbers += np.cumsum(breaks) - breaks
    del data
    if separator != SPACES:
        cut = pc.split_pattern(lines, separator)
    elif "\xa0" in text or "\u3000" in text:
        cut = pc.split_pattern_regex(pc.utf8_trim_whitespace(lines), "[\\s\xa0\u3000]+")
    else:
        cut = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(lines))
    return cut.values, _to_numpy(cut.offsets), numbers


def _dictionary_encode(cells: Any) -> tuple[Any, Ints]:
    """The distinct cells, starting with the first (which is empty), and each cell's code.

    One hash table for millions of names misses the cache on every look-up. So the cells are sorted
    into buckets, a block at a time, and each bucket gets a hash table that fits in the cache.
    """
    import pyarrow as pa

    if len(cells) < _BLOCK or not cells.buffers()[2]:
        encoded = cells.dictionary_encode()
        return encoded.dictionary, _to_numpy(encoded.indices)
    blocks = [_sort_into_buckets(cells, start) for start in range(0, len(cells), _BLOCK)]
    words: list[Any] = []
    all_codes = np.empty(len(cells), dtype=np.int32)
    for bucket in range(_BUCKETS):
        parts = [block[bounds[bucket] : bounds[bucket + 1]] for block, bounds, _ in blocks]
        encoded = pa.concat_arrays(parts).dictionary_encode()
        found = _to_numpy(encoded.indices) + sum(map(len, words))
        words.append(encoded.dictionary)
        for number, (_, bounds, _) in enumerate(blocks):
            start, size = number * _BLOCK + bounds[bucket], bounds[bucket + 1] - bounds[bucket]
            all_codes[start : start + size], found = found[:size], found[size:]
    for number, (_, _, order) in enumerate(blocks):
        codes = all_codes[number * _BLOCK : (number + 1) * _BLOCK]
        codes[order] = codes.copy()
    return pa.concat_arrays(words), all_codes


def _sort_into_buckets(cells: Any, start: int) -> tuple[Any, list[int], Ints]:
    """Hash a block of cells. Returns them sorted by bucket, the buckets' bounds, and the order."""
    import pyarrow as pa

    offsets = np.frombuffer(cells.buffers()[1], dtype=np.int32, count=len(cells) + 1)
    data = np.frombuffer(cells.buffers()[2], dtype=np.uint8)
    starts, ends = offsets[:-1][start : start + _BLOCK], offsets[1:][start : start + _BLOCK]
    buckets = data.take(starts + (ends - starts) // 3, mode="clip")
    for back in (3, 2, 1):
        buckets = buckets * 11 + data.take(np.maximum(ends - back, starts), mode="clip")
    buckets %= _BUCKETS
    buckets[starts == ends] = 0
    order = np.argsort(buckets, kind="stable").astype(np.int32)
    places = pa.Array.from_buffers(pa.int32(), len(order), [None, pa.py_buffer(order)])
    bounds = np.cumsum(np.bincount(buckets, minlength=_BUCKETS)).tolist()
    return cells.slice(start).take(places), [0, *bounds], order


def _to_numpy(array: Any) -> Ints:
    # `array.to_numpy()` would import pandas, which takes longer than reading most files.
    return np.asarray(np.from_dlpack(array.cast("int32")), dtype=np.int32)


def _delimiters(separator: str) -> str:
    """The characters that end a cell, in the order of their `_MASKS`."""
    return "\n \t\xa0" if separator == " " else "\n" + separator


def _mask_regular(text: str, separator: str) -> bytes | None:
    """A faster `_mask_any`. Gives None unless each quotation mark starts or ends a quoted cell."""
    if separator == " " and "\xa0" in text:
        return None
    data = np.frombuffer(bytearray(f"\n{text}\n".encode()), dtype=np.uint8)
    is_quote, cutting = data == ord('"'), list(_delimiters(separator)[:3].encode())
    quotes = np.flatnonzero(is_quote)
    outside = np.concatenate([data[quotes[::2] - 1], data[quotes[1::2] + 1]])
    if len(quotes) % 2 or not np.isin(outside, cutting).all():
        return None
    inside = np.logical_xor.accumulate(is_quote)
    if separator == " " and np.any(inside & (data == ord("\n"))):
        return None
    for byte, mask in zip(cutting, _MASKS, strict=False):
        data[inside & (data == byte)] = ord(mask)
    data[quotes] = ord(_QUOTED)
    return data[1:-1].tobytes()


def _mask_any(text: str, separator: str) -> bytes:
    """The text as UTF-8, with its quoted cells marked and masked."""
    if separator == " ":
        pattern = r'"(?<!\S")([^"\n]*(?:""[^"\n]*)*)"(?!\S)'
    else:
        bound, pad = re.escape(separator), " *" if separator == "\t" else "[ \t]*"
        pattern = rf'(?<![^\n{bound}]){pad}"([^"]*(?:""[^"]*)*)"{pad}(?![^\n{bound}])'
    parts = re.split(pattern, text)
    if len(parts) > 1:
        inside = (_QUOTED + f"\0{_QUOTED}".join(parts[1::2])).replace('""', '"')
        for character, mask in zip(_delimiters(separator), _MASKS, strict=False):
            inside = inside.replace(character, mask)
        parts[1::2] = inside.split("\0")
    return "".join(parts).encode()
