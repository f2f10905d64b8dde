"""Handing parts of a report to worker processes, while this process makes the others."""

from collections.abc import Callable
from concurrent.futures import wait
from typing import TypeVar

from hingeopt.models.errors import RunError
from hingeopt.optimize.workers.pool import POLL_S, LocalPool

Value = TypeVar("Value")


def started(work: Callable[[], Value], pool: LocalPool | None) -> Callable[[], Value]:
    """Gives a function that waits for the work's value. Without a pool, that function does the work."""
    if pool is None:
        return work
    future = pool.call(work)

    def value() -> Value:
        while not wait([future], POLL_S).done:  # on Windows, Ctrl-C cannot end a single long wait
            pass
        try:
            return future.result()
        except RunError:  # the signal that stops a run may have ended the worker too
            return work()

    return value
