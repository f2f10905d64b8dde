"""Stiffness in the directions that should not move, buckling, and the terms of Chen's matrices."""

from collections.abc import Callable

from hingeopt.models.analysis.chain import Analysis
from hingeopt.models.analysis.matrices import (
    ABOUT_X,
    ABOUT_Y,
    ABOUT_Z,
    LOADS,
    MOTIONS,
    X,
    Y,
    Z,
    compliances,
    matrices,
)
from hingeopt.models.mechanisms.buckling import column_load
from hingeopt.models.metrics.core import axial_compliance, compliance, needs_one_hinge
from hingeopt.models.metrics.metric import Metric
from hingeopt.models.sections import section_of
from hingeopt.models.solvers.tilt import flexibility_from_tilt

_CLEAR_OF = 1.5  # times the buckling load in the plane: above it, the estimate spares a solid a further solve


def _stiffness(axis: int, held: int | None = None) -> Callable[[Analysis], float]:
    """Load per motion on one axis, with the rotation `held` kept at zero."""

    def compute(analysis: Analysis) -> float:
        matrix = compliances(analysis)
        relief = 0 if held is None else matrix[axis, held] ** 2 / matrix[held, held]
        return float(1 / (matrix[axis, axis] - relief))

    return compute


def _buckling(analysis: Analysis) -> float:
    design, bar = analysis.design, analysis.bar
    if not design.mechanism_entry.is_one_hinge:
        return analysis.frame.axial_load.buckling_load
    in_plane, section = analysis.rod.buckling_load, section_of(design)
    if section.revolved or section.crossed:  # a round hinge is alike both ways; a second notch has less lever
        return in_plane
    beyond = analysis.response.arm_mm - bar.arm_mm
    estimate = column_load(bar.grid, analysis.tilt_flexibility, beyond, at_most=_CLEAR_OF * in_plane)
    if (solved := analysis.notch.out_of_plane) and estimate < _CLEAR_OF * in_plane:
        flexibility = flexibility_from_tilt(bar, analysis.outline, design, solved().compliance)
        return column_load(bar.grid, flexibility, beyond, at_most=in_plane)
    return min(estimate, in_plane)


def _term(kind: str, motion: int, load: int) -> Metric:
    """One entry of a matrix. Each has a fixed sign, so its magnitude is reported."""
    is_force, is_precision = load <= Z, kind == "precision"
    ratio = f"{MOTIONS[motion]}/{LOADS[load]}"
    return Metric(
        f"{kind}_{ratio.lower().replace('/', '_')}_{'mm_per_n' if is_force else 'per_n'}",
        "mm/N" if is_force else "1/N",
        f"{kind.capitalize()} {ratio}",
        "min" if is_precision else None,
        lambda a: abs(float((matrices(a)[1] if is_precision else compliances(a))[motion, load])),
        needs_one_hinge if is_precision else Metric.needs,
        meaning=f"Travel of the {'neck centre' if is_precision else 'loaded end'} along {MOTIONS[motion][1]} "
        f"per {'force along' if is_force else 'moment about'} {LOADS[load][1]}.",
    )


METRICS = (
    Metric(
        "rotational_stiffness_nmm_per_rad",
        "N mm/rad",
        "Rotational stiffness",
        "min",
        lambda a: 1 / compliance(a),
        meaning="The reciprocal of the compliance.",
    ),
    Metric(
        "axial_stiffness_n_per_mm",
        "N/mm",
        "Axial stiffness",
        "max",
        lambda a: 1 / axial_compliance(a),
        meaning="The reciprocal of the axial compliance.",
    ),
    Metric(
        "side_stiffness_n_per_mm",
        "N/mm",
        "Side stiffness",
        "max",
        _stiffness(Y, ABOUT_Z),
        meaning="Force per travel along y, with the moving link kept from turning.",
    ),
    Metric(
        "out_of_plane_stiffness_n_per_mm",
        "N/mm",
        "Out-of-plane stiffness",
        "max",
        _stiffness(Z, ABOUT_Y),
        meaning="Force per travel along z, with the moving link kept from turning.",
    ),
    Metric(
        "tilt_stiffness_nmm_per_rad",
        "N mm/rad",
        "Tilt stiffness",
        "max",
        _stiffness(ABOUT_Y),
        meaning="Moment per rotation about y.",
    ),
    Metric(
        "torsional_stiffness_nmm_per_rad",
        "N mm/rad",
        "Torsional stiffness",
        "max",
        _stiffness(ABOUT_X),
        meaning="Torque per twist about x. The beam model gives Chen's figure, far too low for a wide neck.",
    ),
    Metric(
        "buckling_load_n",
        "N",
        "Buckling load",
        "max",
        _buckling,
        meaning="The lowest elastic buckling load. A single hinge has one end fixed and the other free.",
    ),
    Metric(
        "relative_error_mm_per_rad",
        "mm/rad",
        "Relative error",
        "min",
        lambda a: float(matrices(a)[1][Y, ABOUT_Z] / matrices(a)[0][ABOUT_Z, ABOUT_Z]),
        needs_one_hinge,
        meaning="Chen's eq. 49: travel of the neck's centre per rotation, under a moment.",
    ),
    *(_term("compliance", *at) for at in ((Y, Y), (Y, ABOUT_Z), (Z, Z), (Z, ABOUT_Y))),
    *(_term("precision", *at) for at in ((X, X), (Y, Y), (Y, ABOUT_Z), (Z, Z), (Z, ABOUT_Y))),
)
