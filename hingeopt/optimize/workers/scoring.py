"""What a worker does: turn design rows into results, whatever the evaluator raises or returns."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hingeopt.models.column import Row
from hingeopt.models.design import Design
from hingeopt.models.errors import DesignError
from hingeopt.models.evaluate import Result, evaluate

# A design, or a row that the search proposes: the worker checks those, which spares the main process.
Candidate = Design | Row
Evaluator = Callable[[Design, Sequence[str] | None, int], Result]

# A worker reports back this often, so silence for longer than this plus the time-out means a hang.
REPORT_EVERY_S = 0.25


@dataclass(frozen=True)
class Job:
    """How rows are scored. It travels to the workers, so the evaluator must be importable there."""

    metrics: tuple[str, ...] | None  # None: all that apply
    refinement: int
    timeout_s: float
    evaluator: Evaluator = evaluate


@dataclass(frozen=True)
class Drawn(Result):
    """A result with the report's drawing of the design, made from the same solution."""

    drawing: bytes = b""


class Scored(NamedTuple):
    results: list[Result]
    evaluation_s: float  # processor time inside the evaluator
    wall_s: float = 0.0  # for which the worker was occupied


def joined(parts: Sequence[Scored]) -> Scored:
    return Scored(
        [result for part in parts for result in part.results],
        sum(part.evaluation_s for part in parts),
        sum(part.wall_s for part in parts),
    )


def failure(status: str, reason: str) -> Result:
    return Result(status=status, reason=reason, values={}, warnings=())


def score_leading(job: Job, rows: Sequence[Candidate]) -> Scored:
    """Score rows in order until it is time to report back; always at least one."""
    results = []
    evaluation_s = 0.0
    start = time.monotonic()
    for row in rows:
        try:
            design = row if isinstance(row, Design) else Design.from_row(row)
            before = time.process_time()
            result = job.evaluator(design, job.metrics, job.refinement)
            evaluation_s += time.process_time() - before
            results.append(_without_nan(result))
        except DesignError as error:
            results.append(failure(error.status, str(error)))
        except Exception as error:  # a fault in one solve must not end a night's work
            results.append(failure("solver_error", f"{type(error).__name__}: {error}"))
        if time.monotonic() > start + REPORT_EVERY_S:
            break
    return Scored(results, evaluation_s, time.monotonic() - start)


def _without_nan(result: Result) -> Result:
    if result.status == "ok":
        for name, value in result.values.items():
            if math.isnan(value):
                return failure("not_a_number", f"The solver returned NaN for {name}.")
    return result
