"""Counts and lists in words, for messages, notes and captions."""

from collections.abc import Iterable


def count(number: int, noun: str) -> str:
    """As in "1 node" or "1,200 batches". The noun's plural must be regular."""
    ending = "es" if noun.endswith(("ch", "s")) else "s"
    return f"{number:,} {noun}{'' if number == 1 else ending}"


def listed(items: Iterable[object], conjunction: str = "and") -> str:
    """As in "1, 2 and 3"."""
    *most, last = [str(item) for item in items] or [""]
    return f"{', '.join(most)} {conjunction} {last}" if most else last
