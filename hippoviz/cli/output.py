"""Results go to stdout, and everything else to stderr."""

import errno
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

from hippoviz.errors import InputError
from hippoviz.io.writing import write_atomically

# As in `hippoviz cluster FILE | head`. Windows calls a closed pipe an invalid argument.
_READER_GONE = errno.EPIPE, errno.EINVAL


def write(text: str) -> None:
    """Write to stdout in UTF-8 whatever the locale, since node names may be in any script."""
    try:
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
        sys.stdout.buffer.flush()
    except OSError as error:
        # Otherwise Python would try to write the rest as it exits, and print a second error.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno not in _READER_GONE:
            raise InputError(f"Cannot write the results: {error.strerror}.") from error


def deliver(text: str, output: Path | None) -> None:
    """Write results to a file if one was named, and otherwise to stdout."""
    if output:
        write_atomically(output, text.encode(errors="backslashreplace"))
    else:
        write(text)


def say(text: str) -> None:
    print(text, file=sys.stderr)


def progress_line() -> Callable[[float], None]:
    """A function that shows the share of the work done. It is silent for the first second."""
    interval = 0.25 if sys.stderr.isatty() else 3.0
    due, shown = time.monotonic() + 1, False

    def report(done: float) -> None:
        nonlocal due, shown
        if time.monotonic() >= due or (shown and done >= 1):
            end = "\r" if sys.stderr.isatty() and done < 1 else "\n"
            print(f"{done:4.0%} done", end=end, file=sys.stderr, flush=True)
            due, shown = time.monotonic() + interval, done < 1

    return report
