"""Parsing JSON as people save it, within the limit on nesting."""

import json
import re
from typing import Any

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.source import limits

_STRING = r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"?'
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


class JsonNumber(str):
    """A JSON number, spelled as in the file."""


def parse_json(text: str) -> Any:
    """Parse JSON, or JSON Lines. Numbers stay text; comments and trailing commas are allowed."""
    _check_depth(text)
    decoder = json.JSONDecoder(
        parse_int=JsonNumber, parse_float=JsonNumber, parse_constant=JsonNumber, strict=False
    )
    try:
        return decoder.decode(text)
    except json.JSONDecodeError as error:
        problem = error
    for extra in (r"//[^\n]*|/\*(?s:.*?)(?:\*/|$)", r",(?=\s*[\]}])"):
        text = re.sub(rf"({_STRING})|{extra}", lambda m: m[1] or "\n" * m[0].count("\n"), text)
    _check_depth(text)
    try:
        if problem.msg == "Extra data" and problem.lineno == 2:
            return [decoder.decode(line) for line in text.split("\n") if line.strip()]
        return decoder.decode(text)
    except json.JSONDecodeError:
        reason = problem.msg.removesuffix(" at").removesuffix(" starting").lower()
        raise InputError(f"Line {problem.lineno} is not valid JSON: {reason}.") from None


def as_text(value: Any) -> str:
    """A JSON value as an id or an attribute. A list, as networkx writes a tuple, is (a, b)."""
    if isinstance(value, str):
        # Half of a surrogate pair can be written as an escape, but not saved as text.
        return str(value) if value.isascii() else value.encode(errors="replace").decode()
    if isinstance(value, list):
        return f"({', '.join(map(as_text, value))})"
    return str(value).lower() if isinstance(value, bool) else ""


def _check_depth(text: str) -> None:
    """Count the open brackets outside strings, before the parser can overflow its stack."""
    marks = text.encode().replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE)
    depth, quotes = 0, 0
    for offset in range(0, len(marks), limits.MIB):
        part = np.frombuffer(marks[offset : offset + limits.MIB], dtype=np.uint8)
        seen = quotes + np.cumsum(part == ord('"'))
        steps = np.isin(part, list(b"[{")).astype(np.int8) - np.isin(part, list(b"]}"))
        depths = depth + np.cumsum(steps * (seen % 2 == 0))
        limits.check_depth(int(depths.max()))
        depth, quotes = int(depths[-1]), int(seen[-1])
