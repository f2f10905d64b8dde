"""Scoring rows on this machine's cores, in order and in batches."""

import math
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from itertools import islice
from typing import Protocol

from joblib import cpu_count

from hingeopt.models.design import Design
from hingeopt.models.errors import InputError
from hingeopt.models.evaluate import Result
from hingeopt.optimize.study.definition import Search
from hingeopt.optimize.workers.process import Value, Worker, needs_kernels
from hingeopt.optimize.workers.scoring import Candidate, Job, Scored, score_leading

# Called with a time to wait, in seconds; gives None if the answer has not come by then.
Ticket = Callable[[float], Scored | None]

POLL_S = 0.2
_LEAST_CHUNK = 8  # below this, sending a chunk costs more than sharing it out gains
_STREAM_CHUNK = 32


class Pool(Protocol):
    def submit(self, job: Job, rows: Sequence[Candidate]) -> Ticket: ...

    def abandon(self) -> None: ...

    @property
    def workers(self) -> int: ...


class LocalPool:
    """One thread waits on each worker process; processes start when there is work for them."""

    def __init__(self, workers: int | None = None) -> None:
        if workers is not None and workers < 1:
            raise InputError(f"workers = {workers}: must be at least 1.")
        self.workers: int = workers or cpu_count()
        self._threads = ThreadPoolExecutor(self.workers, "hingeopt-worker")
        self._workers: dict[int, Worker] = {}
        self._abandoned = threading.Event()

    def start(self, job: Job, examples: Sequence[Candidate]) -> None:
        """Start all processes now, and load what rows like these need, while the caller does other work."""
        greeting, compiled = partial(score_leading, job, []), needs_kernels(examples)
        for _ in range(self.workers):
            self._on_a_worker(Worker.get_ready, greeting, compiled)

    def submit(self, job: Job, rows: Sequence[Candidate]) -> Ticket:
        future = self._on_a_worker(Worker.score, job, rows)
        return lambda wait_s: _answer(future, wait_s)

    def call(self, function: Callable[[], Value]) -> Future[Value]:
        """Run a picklable function in its turn, without a time limit. A death gives RunError."""
        return self._on_a_worker(Worker.call, function)

    def abandon(self) -> None:
        """Drop all that was submitted so far, hung candidates included."""
        self._abandoned.set()
        self._abandoned = threading.Event()

    def close(self) -> None:
        self._abandoned.set()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers.values():
            worker.stop()

    def _on_a_worker(self, method: Callable[..., Value], *arguments: object) -> Future[Value]:
        abandoned = self._abandoned

        def work() -> Value:
            return method(self._workers.setdefault(threading.get_ident(), Worker()), *arguments, abandoned)

        return self._threads.submit(work)


def _answer(future: Future[Scored], wait_s: float) -> Scored | None:
    try:
        return future.result(wait_s)
    except TimeoutError:
        return None


def share_out(pool: Pool, job: Job, rows: Sequence[Candidate], total: int) -> list[Ticket]:
    """Submit rows in equal chunks, small enough that the `total` rows in flight reach every worker."""
    size = max(_LEAST_CHUNK, math.ceil(total / pool.workers))
    count = math.ceil(len(rows) / size)
    return [
        pool.submit(job, rows[len(rows) * i // count : len(rows) * (i + 1) // count]) for i in range(count)
    ]


def score_rows(pool: Pool, job: Job, rows: Sequence[Candidate]) -> Iterator[Scored]:
    """The results of all rows in order, a chunk at a time."""
    tickets = (pool.submit(job, rows[i : i + _STREAM_CHUNK]) for i in range(0, len(rows), _STREAM_CHUNK))
    waiting = deque(islice(tickets, 4 * pool.workers))
    while waiting:
        if (answer := waiting[0](POLL_S)) is not None:
            waiting.popleft()
            waiting.extend(islice(tickets, 1))
            yield answer


def score_designs(
    designs: Sequence[Design], workers: int | None, metrics: Sequence[str] | None = None, refinement: int = 1
) -> Iterator[Result]:
    """Each design's result in order; one that kills or hangs its worker gets a failure status."""
    job = Job(None if metrics is None else tuple(metrics), refinement, Search().candidate_timeout_s)
    pool = LocalPool(workers)
    try:
        for scored in score_rows(pool, job, designs):
            yield from scored.results
    finally:
        pool.close()
