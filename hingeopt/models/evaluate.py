"""Scores one design: a pure function from a frozen design to a result with a status."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from hingeopt.models.analysis.chain import Analysis
from hingeopt.models.analysis.warnings import warnings_for
from hingeopt.models.design import Design
from hingeopt.models.design.loads import LOADS
from hingeopt.models.errors import DesignError, InputError, did_you_mean
from hingeopt.models.mechanisms.frame import kernels as frame_kernels
from hingeopt.models.metrics import METRICS, Metric
from hingeopt.models.metrics.unused import unused_inputs
from hingeopt.models.profiles import FAMILIES
from hingeopt.models.solvers import solver_of
from hingeopt.models.solvers.corners import corner_reason
from hingeopt.models.solvers.interface import Kernel
from hingeopt.models.solvers.width_models import width_model_of

# Raise this with any change that moves a computed number: a stored run then knows not to mix the two.
SOLVER_VERSION = "4"
REFINEMENT = 1  # of every number that a user is shown; the search works at 0
_LOAD_TOLERANCE = 0.01  # allows for rounded figures and for a coarser mesh

# Without these a design has no result. Any other metric that cannot be found is left empty, with a warning.
_ESSENTIAL = ("compliance_rad_per_nmm", "max_stress_mpa")
_USUAL = {"family": "circular", "length_mm": 4, "thickness_mm": 1, "height_mm": 5, "width_mm": 5}
_USUAL |= {"material": "7075-T6", "angle_deg": 1}


@dataclass(frozen=True)
class Result:
    status: str
    reason: str = ""
    values: dict[str, float] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    @property
    def usable(self) -> bool:
        """Whether there are values. At a sharp corner, those that rest on the stress are NaN."""
        return self.status in ("ok", "sharp_corner")


def _chosen(design: Design, names: Iterable[str] | None) -> list[Metric]:
    if names is None:
        return [metric for metric in METRICS.values() if metric.needs(design) is None]
    chosen = []
    for name in names:
        if name not in METRICS:
            raise InputError(f"'{name}' is not a metric.{did_you_mean(name, METRICS)}")
        if missing := METRICS[name].needs(design):
            raise DesignError(f"{name} needs {missing}.")
        chosen.append(METRICS[name])
    return chosen


def _value(metric: Metric, analysis: Analysis) -> float:
    try:
        value = float(metric.compute(analysis))
    except DesignError as error:
        if error.status == "sharp_corner":
            return math.nan
        raise
    if not math.isfinite(value):
        raise DesignError(f"{metric.name} has no finite value for this design.", "not_converged")
    return value


def _thrust_share(analysis: Analysis) -> float:
    """The axial thrust over the lowest buckling load, in or out of the plane; raises where it buckles."""
    thrust = -analysis.design.axial_load_n
    if thrust <= 0:
        return 0.0
    limit = analysis.once(METRICS["buckling_load_n"].compute)
    if thrust >= limit:
        raise DesignError(
            f"axial_load_n = {-thrust:g}: the design buckles at a thrust of {limit:.4g} N.", "buckled"
        )
    return thrust / limit


def evaluate(design: Design, metrics: Iterable[str] | None = None, refinement: int = 0) -> Result:
    """The named metrics, or all that apply, with every warning. A design's fault becomes the status.

    All metrics are worked out whichever are named, so that the status and the warnings never depend on that.
    """
    return _result(lambda: _everything(Analysis(design, refinement), metrics))


def result_of(analysis: Analysis, metrics: Iterable[str] | None = None) -> Result:
    """Like `evaluate`, for a caller that goes on to use the analysis."""
    return _result(lambda: _everything(analysis, metrics))


def evaluate_for_search(design: Design, metrics: Iterable[str] | None = None, refinement: int = 0) -> Result:
    """The same values, at the cost of the named metrics alone, and without warnings. Not for showing."""
    names = None if metrics is None else tuple(metrics)
    solved = design if refinement else _screened(design, names)
    return _result(lambda: _named_only(Analysis(solved, refinement), names))


def _screened(design: Design, names: Iterable[str] | None) -> Design:
    """The design with its width model's cheaper stand-in, if it has one that gives these metrics."""
    stand_in = width_model_of(design).screened_by
    if stand_in is None or names is None:
        return design
    cheaper = design.replace(width_model=stand_in)
    return design if any(name in METRICS and METRICS[name].needs(cheaper) for name in names) else cheaper


def with_travel(design: Design) -> Design:
    """The design with its angle and stroke, which are found first if it gives a load in their place."""
    return Analysis(design, REFINEMENT).design


def _result(work: Callable[[], Result]) -> Result:
    try:
        with np.errstate(all="ignore"):  # whatever overflows is caught as a value that is not finite
            return work()
    except DesignError as error:
        return Result(error.status, str(error))
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        return Result("not_converged", f"The sizes are beyond the solver's number range ({error}).")


def _check_load_agrees(analysis: Analysis) -> None:
    """A design may give both a load and a travel, as a row of results does, but only if they agree."""
    design = analysis.design
    for name, travel in LOADS.items():
        if (load := design.cell(name)) and abs(
            (needed := analysis.load(name, analysis.travel)) / load - 1
        ) > _LOAD_TOLERANCE:
            raise DesignError(
                f"{name} = {load:g} conflicts with {travel} = {analysis.travel:g}, which needs "
                f"{name} = {needed:.4g}. Give only one of the two."
            )


def _status(analysis: Analysis) -> tuple[str, str]:
    _ = analysis.outline  # an impossible notch fails whichever metrics are asked for
    if analysis.design.is_whole:
        if analysis.design.mechanism_entry.is_one_hinge:
            _ = analysis.response  # a lever that is too short is the fault, and not the buckling that follows
        _thrust_share(analysis)
        analysis.check_stable()
        analysis.check_clear()
    _check_load_agrees(analysis)
    return ("sharp_corner", corner_reason(analysis.corner)) if analysis.corner else ("ok", "")


def _named_only(analysis: Analysis, names: Iterable[str] | None) -> Result:
    status = _status(analysis)
    values = {metric.name: _value(metric, analysis) for metric in _chosen(analysis.design, names)}
    _thrust_share(analysis)
    return Result(*status, values)


def _everything(analysis: Analysis, names: Iterable[str] | None) -> Result:
    status, applicable = _status(analysis), _chosen(analysis.design, None)
    shown = applicable if names is None else _chosen(analysis.design, names)
    for name in _ESSENTIAL:
        _value(METRICS[name], analysis)
    values, failures = {}, []
    for metric in applicable:
        try:
            values[metric.name] = _value(metric, analysis)
        except DesignError as error:
            if error.status != "not_converged":
                raise
            failures.append(f"{metric.name} could not be found and is left empty. {error}".replace(";", ","))
    warnings = (
        *warnings_for(analysis, values, _thrust_share(analysis)),
        *unused_inputs(analysis.design),
        *failures,
    )
    return Result(*status, {each.name: values[each.name] for each in shown if each.name in values}, warnings)


def kernels_of(design: Design) -> list[Kernel]:
    """The compiled functions that the design may need."""
    of_frame = frame_kernels.ALL if design.is_whole else ()
    return [*solver_of(design).kernels(design), *FAMILIES[design.family].kernels(), *of_frame]


def warm_up(design: Design | None = None) -> None:
    """Compiles the kernels of the design, or of a usual one, or loads them from the disk cache.

    Processes that call this at the same time share the work.
    """
    if kernels := kernels_of(design or Design.from_row(_USUAL)):
        from hingeopt.models.compiled.ahead import compile_ahead  # numba is slow to import

        compile_ahead(kernels)
