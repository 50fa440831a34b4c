"""Running trials with progress, cancellation, and a results file to resume from."""

import json
import threading
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from pathlib import Path
from typing import Protocol

from hippoviz.lab.trials import Trial, TrialResult
from hippoviz.lab.workers import Workers

Done = Sequence[tuple[Trial, TrialResult]]


class Study(Protocol):
    """Trials in rounds, since a later round may be planned from an earlier one's results."""

    @property
    def size(self) -> int:
        """The number of trials in all."""

    def rounds(self, done: Done) -> Iterable[Sequence[Trial]]:
        """`done` grows as each round is carried out."""


class Runner:
    def __init__(self, study: Study, results_file: Path | None = None) -> None:
        self.study, self._file = study, results_file
        self.done: list[tuple[Trial, TrialResult]] = []
        self.failed: list[tuple[Trial, str]] = []
        self.resumed = 0  # how many of `done` came from the results file
        self.cancelled = threading.Event()
        self._known = _read_results(results_file) if results_file else {}
        self._same_work: dict[str, list[Trial]] = {}  # this round's trials, grouped by key

    @property
    def progress(self) -> float:
        return min((len(self.done) + len(self.failed)) / max(self.study.size, 1), 1.0)

    def run(self, workers: Workers, tick: Callable[[], object] = lambda: None) -> None:
        """`tick` is called a few times a second."""
        try:
            for trials in self.study.rounds(self.done):
                self._round(trials, workers, tick)
                if self.cancelled.is_set():
                    return
        except CancelledError:
            self.cancelled.set()
        finally:
            workers.close()

    def _round(self, trials: Sequence[Trial], workers: Workers, tick: Callable[[], object]) -> None:
        # Figures share trials. Each is run once, so that its time is the same when resumed.
        self._same_work = {}
        for trial in trials:
            self._same_work.setdefault(trial.key, []).append(trial)
        waiting = deque(same[0] for key, same in self._same_work.items() if key not in self._known)
        known = [(trial, self._known[trial.key]) for trial in trials if trial.key in self._known]
        self.done += known
        self.resumed += len(known)
        # A worker that dies takes all running trials with it. Each is then tried again alone.
        suspects: set[Trial] = set()
        running: dict[Future[TrialResult], Trial] = {}
        while (waiting or running) and not self.cancelled.is_set():
            try:
                while waiting and len(running) < (1 if suspects else workers.slots()):
                    running[workers.submit(waiting[0])] = waiting[0]
                    waiting.popleft()
                for future in wait(running, 0.25, FIRST_COMPLETED).done:
                    self._record(running[future], _result_of(future))
                    suspects.discard(running.pop(future))
            except BrokenExecutor:
                workers.close()
                lost = list(running.values())
                if suspects.intersection(lost):
                    self._record(lost[0], {"error": "Its worker died, perhaps for lack of memory."})
                    suspects.remove(lost[0])
                else:
                    suspects.update(lost)
                    waiting.extendleft(lost)
                running.clear()
            tick()

    def _record(self, trial: Trial, result: TrialResult) -> None:
        if "error" in result:
            self.failed += [(each, result["error"]) for each in self._same_work[trial.key]]
            return
        self.done += [(each, result) for each in self._same_work[trial.key]]
        if self._file:
            with self._file.open("a", encoding="utf-8") as file:
                # The line end comes first, in case an interruption cut the previous line short.
                record = {"key": trial.key, "tags": trial.tags, "result": result}
                file.write("\n" + json.dumps(record))


def _result_of(future: "Future[TrialResult]") -> TrialResult:
    try:
        return future.result()
    except BrokenExecutor:
        raise
    except Exception as error:  # the cluster's own, as when a trial kills one worker after another
        return {"error": f"{type(error).__name__}: {error}"}


def _read_results(path: Path) -> dict[str, TrialResult]:
    results = {}
    for line in path.read_bytes().splitlines() if path.exists() else ():
        try:
            record = json.loads(line)
            results[record["key"]] = dict(record["result"])
        except (ValueError, LookupError, TypeError):
            continue  # blank or cut short: that trial is simply run again
    return results
