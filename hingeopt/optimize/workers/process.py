"""One joblib (loky) process that scores rows, and is replaced when it dies or hangs.

joblib's `Parallel` aborts a whole call when one worker dies and ignores time-outs with one worker,
so each process is driven directly, through a pipe of its own.
"""

import contextlib
import math
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from joblib.externals.loky.backend import resource_tracker
from joblib.externals.loky.backend.process import LokyProcess

from hingeopt.models.errors import RunError
from hingeopt.optimize.workers.scoring import Candidate, Job, Scored, failure, joined, score_leading
from hingeopt.optimize.workers.serving import serve
from hingeopt.optimize.workers.warming import Kind, kind_of, warm_for

Value = TypeVar("Value")

_ONE_THREAD = {
    f"{library}_THREADS": "1"
    for library in ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "NUMBA_NUM", "VECLIB_MAXIMUM")
}
_POLL_S = 0.25
_START_ATTEMPTS = 3
_START_TIMEOUT_S = 900.0  # a first start compiles the solver

_launching = threading.Lock()


class Abandoned(Exception):
    """The caller no longer wants the answer."""


class _Lost(Exception):
    """The process died or fell silent."""

    def __init__(self, status: str, reason: str) -> None:
        super().__init__(reason)
        self.status = status


class Worker:
    """Use it from one thread, which must stay alive: Linux ends the process with that thread."""

    def __init__(self) -> None:
        self._process: LokyProcess | None = None
        self._warm: set[Kind] = set()

    def score(self, job: Job, rows: Sequence[Candidate], abandoned: threading.Event) -> Scored:
        """One result for each row. After a loss the rows go singly, to find the one at fault."""
        answers: list[Scored] = []
        singly = retried = False
        while rows:
            self.get_ready(partial(score_leading, job, []), rows, abandoned)
            sent = rows[:1] if singly else rows
            try:
                answer = self._ask(
                    partial(score_leading, job, sent), job.timeout_s, abandoned, job.report_every_s
                )
            except _Lost as lost:
                # A first death may have come from outside, such as the out-of-memory killer.
                if len(sent) > 1 or (lost.status == "worker_died" and not retried):
                    singly, retried = True, len(sent) == 1
                    continue
                answer = Scored([failure(lost.status, str(lost))], 0.0)
            answers.append(answer)
            rows, retried = rows[len(answer.results) :], False
        return joined(answers)

    def call(self, function: Callable[[], Value], abandoned: threading.Event) -> Value:
        """The function's value, however long it takes; what it raises is raised here."""
        self.get_ready(os.getpid, [], abandoned)
        try:
            return self._ask(function, math.inf, abandoned)
        except _Lost as lost:
            raise RunError(f"{lost} Run the same command again.") from None

    def get_ready(
        self, greeting: Callable[[], object], rows: Sequence[Candidate], abandoned: threading.Event
    ) -> None:
        """Imports and compiling come first, so that they do not count against a candidate's time.

        A new process is sent the `greeting`, and so imports the modules that it names.
        """
        for _ in range(_START_ATTEMPTS):
            if abandoned.is_set():
                raise Abandoned
            try:
                if self._process is None:
                    self._launch()
                    self._ask(greeting, _START_TIMEOUT_S, abandoned)
                if cold := [each for each in rows if kind_of(each) not in self._warm]:
                    self._warm |= self._ask(partial(warm_for, cold), _START_TIMEOUT_S, abandoned)
                return
            except _Lost as lost:
                problem = str(lost)
        raise RunError(f"A worker process could not start, {_START_ATTEMPTS} times in a row. {problem}")

    def stop(self) -> int | None:
        """End the process and return its exit code."""
        process, self._process = self._process, None
        if process is None:
            return None
        if process.is_alive():
            os.kill(process.pid, getattr(signal, "SIGKILL", signal.SIGTERM))
        process.join()
        self._pipe.close()
        self._lifeline.close()
        code: int | None = process.exitcode
        return code

    def _launch(self) -> None:
        with _launching, without_working_folder(), _interrupts_blocked():
            pipe, far_end = multiprocessing.Pipe()
            far_lifeline, lifeline = multiprocessing.Pipe(duplex=False)
            process = LokyProcess(target=serve, args=(far_end, far_lifeline), daemon=True, env=_ONE_THREAD)
            with far_end, far_lifeline:
                process.start()
        self._process, self._pipe, self._lifeline, self._warm = process, pipe, lifeline, set()

    def _ask(
        self, function: Callable[[], Value], timeout_s: float, abandoned: threading.Event, due_s: float = 0.0
    ) -> Value:
        """An answer is expected within `due_s`, and the time-out counts from then."""
        if abandoned.is_set():
            raise Abandoned
        value: Value
        try:
            self._pipe.send(function)
            # Waits are counted, not timed, so that a suspended job or laptop is not taken for a hang.
            waited_s = 0.0
            while not self._pipe.poll(_POLL_S):
                waited_s += _POLL_S
                # On Windows the pipe stays open when the process dies before it has taken over its end.
                if not (self._process and self._process.is_alive()) and not self._pipe.poll():
                    raise EOFError
                if abandoned.is_set():
                    self.stop()
                    raise Abandoned
                if waited_s >= due_s + timeout_s:
                    self.stop()
                    raise _Lost("timed_out", f"No answer within candidate_timeout, {timeout_s:g} s.")
            value, error = self._pipe.recv()
        except (EOFError, OSError):
            raise _Lost("worker_died", f"The worker process ended with {self._cause_of_death()}.") from None
        if error is not None:
            raise error
        return value

    def _cause_of_death(self) -> str:
        if self._process is not None:
            self._process.join(1.0)
        code = self.stop() or 0
        return f"signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exit code {code}"


@contextlib.contextmanager
def without_working_folder() -> Iterator[None]:
    """A Python process that starts in the block does not import a user's `signal.py` or `random.py`."""
    before = os.environ.get("PYTHONSAFEPATH")
    os.environ["PYTHONSAFEPATH"] = "1"
    try:
        yield
    finally:
        if before is None:
            del os.environ["PYTHONSAFEPATH"]
        else:
            os.environ["PYTHONSAFEPATH"] = before


@contextlib.contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """A child inherits the mask, so Ctrl-C cannot print a traceback from its imports."""
    if sys.platform == "win32":
        yield
        return
    from multiprocessing import resource_tracker as standard_tracker

    for tracker in (resource_tracker, standard_tracker):
        tracker.ensure_running()  # starting a tracker clears the mask
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
