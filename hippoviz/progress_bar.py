"""A bar that shows how much of the work is done, in a terminal or a notebook."""

import sys
from collections.abc import Callable

from hippoviz.errors import InputError

Progress = Callable[[float], object]

_WIDTH = 30


def reporter(progress: object) -> Progress:
    """What a `progress=` argument asks for: a bar, the caller's own function, or nothing."""
    if progress is True:
        return _bar()
    if progress is None or progress is False:
        return lambda _: None
    if not callable(progress):
        raise InputError(f"progress must be True, False or a function, not {progress!r:.80}.")
    return progress


def _bar() -> Progress:
    shown = -1

    def report(done: float) -> None:
        nonlocal shown
        if (percent := int(100 * done)) > shown:
            shown, bar = percent, "#" * int(_WIDTH * done)
            end = "\n" if percent == 100 else ""
            print(f"\r{percent:3}% |{bar:{_WIDTH}}|", end=end, file=sys.stderr, flush=True)

    return report
