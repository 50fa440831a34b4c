"""Checking what a browser sends, before any of it reaches a run."""

from collections.abc import Callable, Container, Mapping
from typing import Any

from hippoviz.errors import InputError

Check = Callable[[Any], bool]

_LARGEST = 2**31 - 1
_FURTHEST = 1e6  # from the middle of the graph, in gaps between nodes
_LONGEST_TEXT = 200


class Handler:
    """An action, and a check for each field that a message may give it."""

    def __init__(self, action: Callable[..., object], /, **checks: Check) -> None:
        self._action, self._checks = action, checks

    def __call__(self, target: object, fields: Mapping[str, Any]) -> None:
        """A field that the message leaves out is None."""
        given = {**dict.fromkeys(self._checks), **fields}
        if not fit(given, self._checks):
            raise not_understood()
        self._action(target, **given)


def not_understood() -> InputError:
    return InputError("The page sent a message that the server does not understand.")


def fit(value: object, checks: Mapping[str, Check]) -> bool:
    """Whether `value` is a dictionary with just these fields, and each passes its check."""
    if not isinstance(value, dict) or value.keys() != checks.keys():
        return False
    return all(check(value[name]) for name, check in checks.items())


def is_flag(value: object) -> bool:
    return isinstance(value, bool)


def is_text(value: object) -> bool:
    return isinstance(value, str) and len(value) <= _LONGEST_TEXT


def is_coordinate(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= _FURTHEST


def whole(low: int = -_LARGEST, high: int = _LARGEST) -> Check:
    return lambda value: type(value) is int and low <= value <= high


def one_of(names: Container[str]) -> Check:
    return lambda value: isinstance(value, str) and value in names


def optional(check: Check) -> Check:
    return lambda value: value is None or check(value)


def list_of(check: Check, fewest: int, most: int = _LARGEST) -> Check:
    return lambda value: (
        isinstance(value, list) and fewest <= len(value) <= most and all(map(check, value))
    )
