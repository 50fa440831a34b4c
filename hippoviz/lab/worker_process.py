"""How a local worker process starts.

It imports nothing slow, since until `prepare` has run a Ctrl-C makes the worker print a traceback.
"""

import os
import signal
import threading
from collections.abc import Callable
from contextlib import suppress


def prepare(wait_for_parent: Callable[[], object]) -> None:
    """Ignore Ctrl-C, which the parent handles, and run at a lower priority than the explorer.

    `wait_for_parent` reads a pipe that only the parent could write to. The system closes that
    however the parent ends, and the worker then ends too.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)

    def follow_parent() -> None:
        with suppress(EOFError, OSError):
            wait_for_parent()
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
