"""Access to NetworKit, which is optional. Its global seed and thread count are set under a lock."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

_LOCK = threading.RLock()


def has_networkit() -> bool:
    """Whether NetworKit can be imported. One built for another NumPy, say, counts as absent."""
    try:
        import_module("networkit")
    except (ImportError, ValueError):
        return False
    return True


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
