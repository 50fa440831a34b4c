"""Lab work in the background, one study at a time on the whole server."""

import threading

from hippoviz.lab.runner import Runner, Study
from hippoviz.lab.workers import LocalWorkers
from hippoviz.ui.state.presence import Presence

_turn = threading.Lock()
# Long enough for a reload or a hiccup of the network.
_SECONDS_UNATTENDED = 30


class Job:
    """A study on a thread of its own. It is cancelled if its tab stays closed."""

    def __init__(self, study: Study, tab: Presence, context: object = None) -> None:
        """`context` is kept for the page that shows the results."""
        self.runner, self.context, self.queued = Runner(study), context, True
        self.opened = 0  # counts runs opened from its chart; a change clears the chart's click
        self.attend(tab)
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    @property
    def busy(self) -> bool:
        return self._thread.is_alive()

    def attend(self, tab: Presence) -> None:
        """The job goes on for as long as this tab is open."""
        self._tab = tab

    def cancel(self) -> None:
        self.runner.cancelled.set()

    def _work(self) -> None:
        while not _turn.acquire(timeout=0.25):
            self._check_attended()
            if self.runner.cancelled.is_set():
                return
        try:
            self.queued = False
            self.runner.run(LocalWorkers(), self._check_attended)
        finally:
            _turn.release()

    def _check_attended(self) -> None:
        if self._tab.seconds_away() > _SECONDS_UNATTENDED:
            self.cancel()
