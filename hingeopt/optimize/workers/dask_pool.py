"""Scoring rows on a Dask cluster, by plain futures.

Each Dask thread hands its rows to a process of its own, the same `Worker` as on one machine. A candidate
that kills or hangs that process therefore never harms the Dask worker, and gets the same record.
"""

import asyncio
import itertools
import logging
import multiprocessing
import pickle
import re
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, wait
from contextlib import suppress
from typing import Any

from hingeopt.models.errors import InputError, RunError
from hingeopt.optimize.workers.pool import Ticket
from hingeopt.optimize.workers.process import Worker
from hingeopt.optimize.workers.scoring import Candidate, Job, Scored, joined
from hingeopt.optimize.workers.versions import scoring_versions, version_changes

CONNECT_TIMEOUT_S = 10.0
NO_WORKERS_TIMEOUT_S = 3600.0  # a batch queue may take its time
_COUNT_EVERY_S = 2.0
_RESUBMISSIONS = 3
_ADDRESS = re.compile(r"((tcp|tls)://)?[^/\s]+:(?P<port>[0-9]{1,5})")
_RESUME = "The results so far are saved: run the same command again to resume."
_this_thread = threading.local()


class DaskPool:
    dispatch_s = 0.01

    def __init__(self, address: str, note: Callable[[str], None]) -> None:
        if not (parts := _ADDRESS.fullmatch(address)) or not 0 < int(parts["port"]) < 2**16:
            raise InputError(f"--scheduler {address!r}: give the scheduler's address as tcp://HOST:8786.")
        try:
            import distributed
        except ImportError:
            raise InputError('--scheduler needs Dask: in the checkout, run pip install ".[dask]".') from None
        logging.getLogger("distributed.batched").setLevel(logging.WARNING)  # its notes carry tracebacks
        self._address, self._note = address, note
        self._dask: Any = distributed
        try:
            self._client = self._dask.Client(address, timeout=CONNECT_TIMEOUT_S, set_as_default=False)
        except Exception as error:  # Dask has no one type for a failed connection
            raise RunError(f"No Dask scheduler answers at {address}: {error}") from None
        self._loop = self._client.loop.asyncio_loop
        self._submissions = itertools.count()
        self._threads = 0
        self._counted_at = -_COUNT_EVERY_S
        self._idle_since: float | None = None

    @property
    def workers(self) -> int:
        """Counted afresh now and then, as workers may come and go."""
        now = time.monotonic()
        if now - self._counted_at >= _COUNT_EVERY_S:
            self._counted_at, self._threads = now, sum(self._call(self._client.nthreads).values())
            if self._threads:
                self._idle_since = None
            elif self._idle_since is None:
                self._idle_since = now
                self._note(f"Waiting for workers to join the scheduler at {self._address}.")
            elif now - self._idle_since > NO_WORKERS_TIMEOUT_S:
                raise RunError(f"The scheduler at {self._address} has had no worker for too long. {_RESUME}")
        return max(1, self._threads)

    def submit(self, job: Job, *chunks: Sequence[Candidate]) -> Ticket:
        if not chunks:
            return lambda wait_s: joined([])
        tasks = [pickle.dumps((job, rows, scoring_versions())) for rows in chunks]
        fetching = self._fetch(tasks, priority=-next(self._submissions))
        fetched = self._call(asyncio.run_coroutine_threadsafe, fetching, self._loop)

        def answer(wait_s: float) -> Scored | None:
            if not wait([fetched], wait_s).done:
                _ = self.workers  # notices a cluster that has lost them all
                return None
            return joined([pickle.loads(each) for each in self._call(fetched.result)])

        return answer

    def abandon(self) -> None:
        self.close()  # the scheduler drops a closed client's tasks

    def close(self) -> None:
        # Closing a client that is trying to reconnect logs tracebacks; our own message says it all.
        before = logging.root.manager.disable
        logging.disable(logging.ERROR)
        try:
            with suppress(OSError):  # a time-out is one, and nothing is left to lose
                self._client.close(timeout=CONNECT_TIMEOUT_S)
        finally:
            logging.disable(before)

    async def _fetch(self, tasks: list[bytes], priority: int) -> list[bytes]:
        """Runs in the client's own thread, so results travel while the search works on earlier ones."""
        resubmissions = 0
        while True:
            futures = self._client.map(_score, tasks, pure=False, priority=priority)
            try:
                answers: list[bytes] = await self._client.gather(futures, asynchronous=True)
            except self._dask.KilledWorker:
                # Dask itself repeats the tasks of a lost worker, but gives up after a few losses.
                if (resubmissions := resubmissions + 1) > _RESUBMISSIONS:
                    raise
            else:
                return answers

    def _call(self, method: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        try:
            return method(*arguments, **options)
        except RunError:
            raise
        except Exception as error:
            raise self._failure(error) from None

    def _failure(self, error: Exception) -> RunError:
        if isinstance(error, OSError | CancelledError):
            return RunError(f"The connection to the Dask scheduler at {self._address} was lost. {_RESUME}")
        return RunError(
            f"The Dask cluster at {self._address} failed ({type(error).__name__}: {error}). "
            f"The scheduler and every worker need the same hingeopt as this machine. {_RESUME}"
        )


def _score(task: bytes) -> bytes:
    """Both ways the data are bytes, in which Dask does not search each row for other tasks' keys."""
    job, rows, versions = pickle.loads(task)
    if changes := version_changes(scoring_versions(), versions):
        raise RunError(
            "A Dask worker would give different results from this machine. "
            "Install the same versions on both "
            f"({'; '.join(changes)}). {_RESUME}"
        )
    if not hasattr(_this_thread, "worker"):
        # A daemon may have no children lest they outlive it; a Worker's process sees to that itself.
        multiprocessing.current_process().daemon = False
        _this_thread.worker = Worker()
    return pickle.dumps(_this_thread.worker.score(job, rows, threading.Event()))
