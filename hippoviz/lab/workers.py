"""Where trials run: in processes on this machine, or on a Dask cluster."""

import atexit
import threading
from concurrent.futures import CancelledError, Future
from multiprocessing import Pipe
from typing import Any, Protocol

from hippoviz.errors import InputError
from hippoviz.lab.trials import Trial, TrialResult, carry_out
from hippoviz.lab.worker_process import prepare

_TIMEOUT_SECONDS = 10
_ONE_THREAD = dict.fromkeys(("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")

# The main thread closes what is still open as it exits, while another thread may be submitting.
_lock = threading.RLock()
_exiting = threading.Event()
_open: set["LocalWorkers"] = set()


class Workers(Protocol):
    def slots(self) -> int:
        """How many trials to have under way."""

    def submit(self, trial: Trial) -> "Future[TrialResult]":
        """Raises `CancelledError` once this process has begun to exit."""

    def close(self) -> None:
        """End any work at once. More can be submitted afterwards only to local workers."""


class LocalWorkers:
    """One single-threaded process per core. Unlike multiprocessing, loky does not run the main
    script again in each, and can end them in the middle of a trial.
    """

    def __init__(self, count: int | None = None) -> None:
        import loky

        self._loky, self._count = loky, count or loky.cpu_count()
        self._pool: Any = None
        self._parent_pipe = Pipe(duplex=False)

    def slots(self) -> int:
        return self._count

    def submit(self, trial: Trial) -> "Future[TrialResult]":
        with _lock:
            try:
                if not _exiting.is_set():
                    return self._submit(trial)
            except RuntimeError:  # as when Python began to exit in the meantime
                if not _exiting.is_set():
                    raise
        raise CancelledError

    def _submit(self, trial: Trial) -> "Future[TrialResult]":
        first = self._pool is None
        if first:
            waiting = (self._parent_pipe[0].recv_bytes,)
            self._pool = self._loky.ProcessPoolExecutor(
                self._count, initializer=prepare, initargs=waiting, env=_ONE_THREAD
            )
            _open.add(self)
        future: Future[TrialResult] = self._pool.submit(carry_out, trial)
        if first:
            # With each pool's first trial loky adds an exit hook that waits for the trials. Only a
            # later hook of threading's runs before it; those of atexit run after.
            getattr(threading, "_register_atexit", atexit.register)(_close_all)
        return future

    def close(self) -> None:
        with _lock:
            if self._pool:
                self._pool.shutdown(kill_workers=True)
            self._pool = None
            _open.discard(self)


class DaskWorkers:
    """The scheduler gives the trials of a worker that goes away to the others."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("A scheduler needs Dask. Install hippoviz[dask].") from None
        try:
            self._client = Client(address, timeout=_TIMEOUT_SECONDS, set_as_default=False)
            self._client.wait_for_workers(1, timeout=_TIMEOUT_SECONDS)
        except (OSError, ValueError) as error:
            raise InputError(f"No Dask scheduler with workers is at {address}: {error}") from error
        self._executor = self._client.get_executor(pure=False)

    def slots(self) -> int:
        return max(1, 2 * sum(self._client.nthreads().values()))

    def submit(self, trial: Trial) -> "Future[TrialResult]":
        future: Future[TrialResult] = self._executor.submit(carry_out, trial)
        return future

    def close(self) -> None:
        self._client.close()


def _close_all() -> None:
    _exiting.set()
    with _lock:
        for workers in list(_open):
            workers.close()
