"""A live run's progress on standard error: a bar on a terminal, plain lines in a log."""

import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import rich.progress
from rich.console import Console

from hingeopt.optimize.runs.search_loop import Observer
from hingeopt.optimize.runs.stopping import budget_spent, time_left_s
from hingeopt.optimize.runs.store import Progress
from hingeopt.optimize.study.definition import Search
from hingeopt.optimize.study.limits import MAX_GENERATIONS

_BAR_EVERY_S = 0.2
_LOG_EVERY_S = 60.0  # and at each tenth of the budget


def duration(seconds: float) -> str:
    minutes, seconds = divmod(math.ceil(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    return (
        f"{hours} h {minutes:02} min"
        if hours
        else f"{minutes} min {seconds:02} s"
        if minutes
        else f"{seconds} s"
    )


def position(search: Search, progress: Progress) -> str:
    bounded = progress.per_generation and progress.generation <= search.generations < MAX_GENERATIONS
    of = f" of {search.generations:,}" if bounded else ""
    return f"generation {progress.generation:,}{of}, {progress.evaluations:,} evaluations"


def time_left(search: Search, progress: Progress, told_per_s: float) -> str:
    left_s = time_left_s(search, progress, told_per_s)
    if left_s is None:
        return ""
    return f", {'at most' if search.stall_generations else 'about'} {duration(left_s)} left to search"


class _Display(Observer):
    def __init__(self, search: Search) -> None:
        self._search = search
        self._start: Progress | None = None
        self._shown_at = time.monotonic()

    def _line(self, progress: Progress) -> str:
        """The pace is taken from this session alone, which may have other workers than the last."""
        if self._start is None or self._start.elapsed_s == progress.elapsed_s:
            self._start = Progress(0, 0, told=progress.told, elapsed_s=progress.elapsed_s)
        seconds = progress.elapsed_s - self._start.elapsed_s
        pace = (progress.told - self._start.told) / seconds if seconds > 0 else 0.0
        return position(self._search, progress) + time_left(self._search, progress, pace)


class _Log(_Display):
    _tenths = 0

    def note(self, message: str) -> None:
        with suppress(OSError):  # a full log disk or a closed pipe must not end the run
            print(f"{time.strftime('%Y-%m-%d %H:%M:%S')} {message}", file=sys.stderr, flush=True)

    def searched(self, progress: Progress) -> None:
        line, tenths = self._line(progress), int(10 * budget_spent(self._search, progress))
        if tenths > self._tenths or time.monotonic() - self._shown_at > _LOG_EVERY_S:
            self._tenths, self._shown_at = tenths, time.monotonic()
            self.note(line)

    def refined(self, done: int, total: int) -> None:
        if done == 0:
            self.note(f"Solving {total:,} designs again on a finer mesh.")


class _Bar(_Display):
    def __init__(self, search: Search, bar: rich.progress.Progress) -> None:
        super().__init__(search)
        self._bar = bar
        self._task = bar.add_task("starting the workers", total=1.0)

    def note(self, message: str) -> None:
        self._bar.console.print(message, markup=False, highlight=False, emoji=False)

    def searched(self, progress: Progress) -> None:
        if progress.evaluations and time.monotonic() - self._shown_at > _BAR_EVERY_S:
            self._show(self._line(progress), budget_spent(self._search, progress))

    def refined(self, done: int, total: int) -> None:
        self._show(f"finer mesh: {done:,} of {total:,} designs", done / total)

    def _show(self, line: str, share: float) -> None:
        self._shown_at = time.monotonic()
        self._bar.update(self._task, description=line, completed=share)


@contextmanager
def showing_progress(search: Search) -> Iterator[Observer]:
    if not sys.stderr.isatty():
        yield _Log(search)
        return
    columns = (rich.progress.BarColumn(16), rich.progress.TextColumn("{task.description}", markup=False))
    with rich.progress.Progress(
        *columns, console=Console(stderr=True), transient=True, refresh_per_second=4
    ) as bar:
        yield _Bar(search, bar)
