"""Making names and other text from a graph safe to write in a file, whatever their characters."""

import unicodedata
from collections.abc import Callable, Iterable
from xml.sax.saxutils import escape

# XML has no way to write these. A control character becomes its symbol, so that two names that
# differ only in one stay apart.
_SYMBOLS = {code: 0x2400 + code for code in range(32) if chr(code) not in "\t\n\r"}
_SYMBOLS |= dict.fromkeys([*range(0xD800, 0xE000), 0xFFFE, 0xFFFF], 0xFFFD)
# A parser would turn these line ends into spaces or newlines.
_REFERENCES = {'"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}

XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'


def legible(text: str) -> str:
    """Replace the characters that XML cannot hold with visible symbols."""
    return text.translate(_SYMBOLS)


def markup(text: str) -> str:
    """Escape text for the content of an element, or for an attribute in double quotes."""
    return escape(legible(text), _REFERENCES)


def distinct(
    names: Iterable[str], taken: Iterable[str] = (), key: Callable[[str], str] = str
) -> list[str]:
    """The names, with " (2)", " (3)", ... after any that is blank or has been used."""
    uses = dict.fromkeys(["", *map(key, taken)], 1)
    result = []
    for name in names:
        free = name
        while key(free) in uses:
            uses[key(name)] += 1
            free = f"{name} ({uses[key(name)]})".lstrip()
        uses[key(free)] = 1
        result.append(free)
    return result


def ems(text: str) -> float:
    """About how wide the text is in a sans-serif font, in units of the font's size."""
    return sum(1.0 if unicodedata.east_asian_width(char) in "WF" else 0.54 for char in text)


def one_line(text: str, most_ems: float) -> str:
    line = " ".join(legible(text[:400]).split())
    if ems(line) <= most_ems:
        return line
    while ems(line) > most_ems - 1:
        line = line[:-1]
    return f"{line}…"
