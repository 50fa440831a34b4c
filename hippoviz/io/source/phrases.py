"""Quoting a file's values in notes and error messages."""

from collections.abc import Iterable
from itertools import islice


def quote(text: str) -> str:
    """A value from a file in quotes, shortened and on one line."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def quote_few(texts: Iterable[str], most: int = 8) -> str:
    shown = [quote(text) for text in islice(texts, most + 1)]
    return ", ".join(shown[:most]) + (", ..." if len(shown) > most else "")
