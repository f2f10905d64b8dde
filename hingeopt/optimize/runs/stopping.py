"""When a search ends: generations, wall time, a stalled hypervolume, or a signal."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from types import FrameType

from hingeopt.optimize.runs.store import Progress
from hingeopt.optimize.search.hypervolume import advanced
from hingeopt.optimize.search.pareto import Floats
from hingeopt.optimize.study.definition import Search
from hingeopt.optimize.study.limits import MAX_GENERATIONS

# SIGBREAK is Ctrl-Break, and exists on Windows alone.
_STOP_SIGNALS = [signal.Signals[name] for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]
STALL_GAIN = 1e-3  # a hypervolume that grows by less than this fraction has stalled


@dataclass
class Convergence:
    """The hypervolume of all the fronts so far, on one scale for the whole run.

    A front's extent is not known beforehand, so no reference point can be fixed at the start.
    Each gain is measured in the box that holds the front before and after it, and the gains multiply.
    """

    best: Floats
    volumes: list[float]  # one for each generation; 0 until a design is feasible

    def add(self, costs: Floats) -> float:
        volume = self.volumes[-1] if self.volumes else 0.0
        if len(costs):
            ratio, self.best = advanced(self.best, costs) if len(self.best) else (1.0, costs)
            volume = (volume or 1.0) * ratio
        self.volumes.append(volume)
        return volume

    def has_stalled(self, generations: int | None) -> bool:
        if generations is None or len(self.volumes) <= generations:
            return False
        return self.volumes[-1] <= self.volumes[-1 - generations] * (1 + STALL_GAIN)


@dataclass
class Interruption:
    signal_name: str = ""


@contextmanager
def catching_signals() -> Iterator[Interruption]:
    """The first Ctrl-C, Ctrl-Break or SIGTERM asks for a clean stop; a later Ctrl-C quits at once."""
    interruption = Interruption()

    def note(number: int, frame: FrameType | None) -> None:
        if interruption.signal_name and number == signal.SIGINT:
            raise KeyboardInterrupt
        interruption.signal_name = signal.Signals(number).name

    numbers = _STOP_SIGNALS if threading.current_thread() is threading.main_thread() else []
    before = {number: signal.signal(number, note) for number in numbers}
    try:
        yield interruption
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def budget_spent(search: Search, progress: Progress) -> float:
    """The share of the generations or of the wall time that is used, whichever is nearer its end."""
    by_count = (
        progress.told / (search.generations * progress.per_generation) if progress.per_generation else 0.0
    )
    by_time = progress.elapsed_s / search.wall_time_s if search.wall_time_s else 0.0
    return min(1.0, max(by_count, by_time))


def time_left_s(search: Search, progress: Progress, told_per_s: float) -> float | None:
    """Of the search alone; None where that cannot be told."""
    estimates = [] if search.wall_time_s is None else [search.wall_time_s - progress.elapsed_s]
    if told_per_s > 0 and search.generations < MAX_GENERATIONS:
        estimates.append((search.generations * progress.per_generation - progress.told) / told_per_s)
    return max(0.0, min(estimates)) if estimates else None
