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
from hingeopt.optimize.workers.process import Value, Worker
from hingeopt.optimize.workers.scoring import Candidate, Job, Scored, joined, score_leading

# Called with a time to wait, in seconds; gives None if the answer has not come by then.
Ticket = Callable[[float], Scored | None]

POLL_S = 0.2
_STREAM_CHUNK = 32
_QUEUED_PER_WORKER = 16  # chunks of a stream: enough to bridge seconds in which the caller does other work
_CHUNKS_PER_WORKER = 2  # so that the next one is waiting when a worker finishes


class Pool(Protocol):
    dispatch_s: float  # roughly, what it costs to send one chunk and fetch its results

    def submit(self, job: Job, *chunks: Sequence[Candidate]) -> Ticket:
        """Each chunk goes to one worker. The ticket gives the results of all, in order."""

    def abandon(self) -> None: ...

    @property
    def workers(self) -> int: ...


class LocalPool:
    """One thread waits on each worker process; processes start when there is work for them."""

    dispatch_s = 0.001

    def __init__(self, workers: int | None = None) -> None:
        if workers is not None and workers < 1:
            raise InputError(f"workers = {workers}: must be at least 1.")
        self.workers: int = workers or cpu_count()
        self._threads = ThreadPoolExecutor(self.workers, "hingeopt-worker")
        self._workers: dict[int, Worker] = {}
        self._abandoned = threading.Event()

    def start(self, job: Job, examples: Sequence[Candidate]) -> None:
        """Start all processes now, and load what rows like these need, while the caller does other work."""
        greeting = partial(score_leading, job, [])
        for _ in range(self.workers):
            self._on_a_worker(Worker.get_ready, greeting, examples)

    def submit(self, job: Job, *chunks: Sequence[Candidate]) -> Ticket:
        futures = [self._on_a_worker(Worker.score, job, rows) for rows in chunks]
        return lambda wait_s: _answer(futures, wait_s)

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


def _answer(futures: Sequence[Future[Scored]], wait_s: float) -> Scored | None:
    try:
        return joined([each.result(wait_s) for each in futures])
    except TimeoutError:
        return None


def share_out(pool: Pool, job: Job, rows: Sequence[Candidate], total: int, row_s: float) -> Ticket:
    """Submit rows in equal chunks, sized for `total` rows under way that take `row_s` each.

    Chunks are sent in turn and scored side by side, which takes total / size * dispatch_s + size * row_s.
    The size makes that least, unless larger chunks still reach every worker.
    """
    quickest = math.sqrt(total * pool.dispatch_s / row_s)
    size = max(1.0, quickest, total / (_CHUNKS_PER_WORKER * pool.workers))
    count = min(len(rows), max(1, round(len(rows) / size)))
    return pool.submit(
        job, *(rows[len(rows) * i // count : len(rows) * (i + 1) // count] for i in range(count))
    )


def _tapering(rows: Sequence[Candidate], workers: int) -> Iterator[Sequence[Candidate]]:
    """Chunks that shrink toward the end, so that the workers finish together."""
    start = 0
    while left := len(rows) - start:
        size = min(_STREAM_CHUNK, math.ceil(left / (_CHUNKS_PER_WORKER * workers)))
        yield rows[start : start + size]
        start += size


def score_rows(pool: Pool, job: Job, rows: Sequence[Candidate]) -> Iterator[Scored]:
    """The results of all rows in order, a chunk at a time."""
    tickets = (pool.submit(job, chunk) for chunk in _tapering(rows, pool.workers))
    waiting = deque(islice(tickets, _QUEUED_PER_WORKER * pool.workers))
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
