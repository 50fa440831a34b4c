"""How long a browser tab has been gone."""

import threading
import time


class Presence:
    """Counts a tab's open connections. A tab with none is closed, or has lost the network."""

    def __init__(self) -> None:
        self._connections, self._left_at = 0, time.monotonic()
        self._lock = threading.Lock()

    def arrive(self) -> None:
        with self._lock:
            self._connections += 1

    def leave(self) -> None:
        with self._lock:
            self._connections, self._left_at = self._connections - 1, time.monotonic()

    def seconds_away(self) -> float:
        with self._lock:
            return 0.0 if self._connections else time.monotonic() - self._left_at
