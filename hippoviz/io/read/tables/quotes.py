"""Quoted cells, masked so that text can be cut at every separator and line end.

The masks are control characters, which `decoding` lets into no text.
"""

import re

import numpy as np

QUOTED = "\x01"  # starts a cell that was in quotes
MASKS = "\x02\x03\x04\x05"  # stand for the characters in such a cell that would cut it


def cutters(separator: str) -> str:
    """The characters that end a cell, in the order of their `MASKS`."""
    return "\n \t\xa0" if separator == " " else "\n" + separator


def mask_quoted(text: str, separator: str) -> bytes:
    """The text as UTF-8, with its quoted cells marked and masked."""
    return _mask_regular(text, separator) or _mask_any(text, separator).encode()


def _mask_regular(text: str, separator: str) -> bytes | None:
    """The fast way, if every quotation mark is the first or last character of a quoted cell."""
    if separator == " " and "\xa0" in text:
        return None
    data = np.frombuffer(bytearray(f"\n{text}\n".encode()), dtype=np.uint8)
    is_quote, cutting = data == ord('"'), list(cutters(separator)[:3].encode())
    quotes = np.flatnonzero(is_quote)
    outside = np.concatenate([data[quotes[::2] - 1], data[quotes[1::2] + 1]])
    if len(quotes) % 2 or not np.isin(outside, cutting).all():
        return None
    inside = np.logical_xor.accumulate(is_quote)
    if separator == " " and np.any(inside & (data == ord("\n"))):
        return None
    for byte, mask in zip(cutting, MASKS, strict=False):
        data[inside & (data == byte)] = ord(mask)
    data[quotes] = ord(QUOTED)
    return data[1:-1].tobytes()


def _mask_any(text: str, separator: str) -> str:
    if separator == " ":
        pattern = r'"(?<!\S")([^"\n]*(?:""[^"\n]*)*)"(?!\S)'
    else:
        bound, pad = re.escape(separator), " *" if separator == "\t" else "[ \t]*"
        pattern = rf'(?<![^\n{bound}]){pad}"([^"]*(?:""[^"]*)*)"{pad}(?![^\n{bound}])'
    parts = re.split(pattern, text)
    if len(parts) > 1:
        inside = (QUOTED + f"\0{QUOTED}".join(parts[1::2])).replace('""', '"')
        for character, mask in zip(cutters(separator), MASKS, strict=False):
            inside = inside.replace(character, mask)
        parts[1::2] = inside.split("\0")
    return "".join(parts)
