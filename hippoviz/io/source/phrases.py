"""Pieces of the notes and messages that readers write."""

from collections.abc import Iterable
from itertools import islice


def quote(text: str) -> str:
    """A value from a file, short and on one line."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def some(texts: Iterable[str], most: int = 8) -> str:
    shown = [quote(text) for text in islice(texts, most + 1)]
    return ", ".join(shown[:most]) + (", ..." if len(shown) > most else "")
