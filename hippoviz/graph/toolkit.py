"""Access to NetworKit: imported on first use, and with its global state under a lock."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_LOCK = threading.RLock()


@contextmanager
def seeded_networkit(seed: int) -> Iterator[Any]:
    """The `networkit` module, seeded and on one thread, so that its results can be repeated."""
    import networkit

    with _LOCK:
        threads = networkit.getMaxNumberOfThreads()
        networkit.setNumberOfThreads(1)
        networkit.setSeed(seed, False)
        try:
            yield networkit
        finally:
            networkit.setNumberOfThreads(threads)
