"""The two sides' solutions, joined into one centre line and one edge, in mm, N and MPa."""

from typing import NamedTuple

import numpy as np

from hingeopt.models.compiled import Matrix, inner, kernel
from hingeopt.models.quadrature import NODES, POINTS, WEIGHTS
from hingeopt.models.solvers.plane.element import EDGE_STEPS
from hingeopt.models.solvers.plane.link import CASES, link_section, shear_factor
from hingeopt.models.solvers.plane.recovery import ACROSS, ALONG, Solution

# Rows of a centre line: the quadrature's points and weights, and the slope in each bending case.
LINE_X, LINE_WEIGHT, MOMENT_SLOPE, SIDE_SLOPE = range(4)
# Rows of an edge. Each case's stress takes two rows, ALONG and ACROSS.
EDGE_PLACE, EDGE_X, EDGE_Y, FIRST_STRESS, SECOND_STRESS, EDGE_ROWS = 0, 1, 2, 3, 5, 7


class Body(NamedTuple):
    """What the solutions do not hold."""

    left_end: float  # of the true links, from the neck, in neck thicknesses
    right_end: float
    neck: float  # the thickness, in mm
    width: float  # in mm; that of a round body is the neck's thickness
    modulus: float  # this and Poisson's ratio are those of the plane problem
    poisson: float
    transverse: float  # the stress across the width of a plane body, over that along its edge


@inner
def _half_line(
    side: Solution, end: float, axis_derivative: Matrix, poisson: float, is_round: bool
) -> tuple[Matrix, float, float, float]:
    """One side's centre line; and its compliance, coupling and side compliance, as in `Response`.

    The true link ends at x = `end`. The mesh's link is longer or shorter than that: beam theory, which is
    exact there, makes up the difference.
    """
    mesh, work, degree = side.mesh, side.work, axis_derivative.shape[1] - 1
    columns, face = len(side.stress), mesh[-1, 0, 0]
    area, inertia = link_section(mesh[-1, 0, 1], is_round)
    shear = shear_factor(poisson, is_round) * 2 * (1 + poisson) / area
    line = np.empty((4, (columns + (end > face)) * POINTS))
    for at in range(line.shape[1]):
        panel, q = at // POINTS, at % POINTS
        start = mesh[panel * degree, -1, 0]
        length = (mesh[(panel + 1) * degree, -1, 0] if panel < columns else end) - start
        x, by_moment, by_force = start + length * NODES[q], 0.0, 0.0
        if panel == columns:
            by_moment = work[0, 0] + (x - face) / inertia
            by_force = work[0, 1] - (x * x - face * face) / (2 * inertia) + shear
        else:
            for i in range(degree + 1):
                by_moment += axis_derivative[q, i] * side.field[panel * degree + i, -1, 1, 0] / length
                by_force += axis_derivative[q, i] * side.field[panel * degree + i, -1, 1, 1] / length
            if x > end:
                by_moment -= (x - end) / inertia
                by_force += (x * x - end * end) / (2 * inertia) - shear
        line[LINE_X, at], line[LINE_WEIGHT, at] = x, length * WEIGHTS[q]
        line[MOMENT_SLOPE, at], line[SIDE_SLOPE, at] = by_moment, by_force
    compliance = work[0, 0] + (end - face) / inertia
    coupling = work[0, 1] - (end * end - face * face) / (2 * inertia)
    side_compliance = (
        work[1, 1] + (end * end * end - face * face * face) / (3 * inertia) + (end - face) * shear
    )
    return line, compliance, coupling, side_compliance


@kernel
def whole_line(
    left: Solution, right: Solution, body: Body, axis_derivative: Matrix, is_round: bool
) -> tuple[Matrix, float, float, float]:
    """Like `_half_line`, for the whole body. The slopes are measured against the held end."""
    held, held_compliance, held_coupling, side = _half_line(
        left, body.left_end, axis_derivative, body.poisson, is_round
    )
    moved, compliance, coupling, moved_side = _half_line(
        right, body.right_end, axis_derivative, body.poisson, is_round
    )
    compliance, coupling, side = compliance + held_compliance, coupling - held_coupling, side + moved_side
    count = held.shape[1]
    line = np.empty((4, count + moved.shape[1]))
    # The compliances are far more accurate than the slopes, and Poisson's effect lifts a link's centre line
    # off the link's mean. What the slopes miss of the link's true travel is put back at the neck.
    moment_gap, side_gap, total = coupling, side, 0.0
    for at in range(line.shape[1]):
        half, i, sign = (held, count - 1 - at, -1.0) if at < count else (moved, at - count, 1.0)
        weight, slope = half[LINE_WEIGHT, i], held_compliance + sign * half[MOMENT_SLOPE, i]
        line[LINE_X, at], line[LINE_WEIGHT, at] = sign * half[LINE_X, i] * body.neck, weight * body.neck
        line[MOMENT_SLOPE, at], line[SIDE_SLOPE, at] = slope, half[SIDE_SLOPE, i] - held_coupling
        moment_gap -= weight * (slope - (compliance if at >= count else 0.0))
        side_gap -= weight * (line[SIDE_SLOPE, at] - (coupling if at >= count else 0.0))
        total += weight * (slope * (compliance - slope)) ** 2
    per_force = 1 / (body.modulus * body.width * body.neck)
    for at in range(line.shape[1]):
        share = (line[MOMENT_SLOPE, at] * (compliance - line[MOMENT_SLOPE, at])) ** 2 / total
        line[MOMENT_SLOPE, at] = (line[MOMENT_SLOPE, at] + share * moment_gap) * per_force / body.neck
        line[SIDE_SLOPE, at] = (line[SIDE_SLOPE, at] + share * side_gap) * per_force
    return line, compliance * per_force / body.neck, coupling * per_force, side * per_force * body.neck


@inner
def _half_edge(side: Solution, end: float, is_round: bool, bent: bool, with_end: bool) -> Matrix:
    """The results of `edge_stress` as one table. At the joint of two columns, the stress is their mean."""
    breaks, columns = side.breaks, len(side.stress)
    while breaks[columns] > breaks[-1] - 1:  # the link's face is left out: it is not the notch
        columns -= 1
    count = columns * EDGE_STEPS + 1
    with_end &= end > side.points[columns, 0, 0] * (1 + 1e-9)
    rows = np.zeros((EDGE_ROWS, count + with_end))
    for at in range(count):
        column, step = at // EDGE_STEPS, at % EDGE_STEPS
        rows[EDGE_PLACE, at] = breaks[column] + (breaks[column + 1] - breaks[column]) * step / EDGE_STEPS
        rows[EDGE_X, at], rows[EDGE_Y, at] = side.points[column, step, 0], side.points[column, step, 1]
        for case in range(CASES):
            for k in (ALONG, ACROSS):
                value = side.stress[column, step, case, k]
                if step == 0 and column > 0:
                    value = (value + side.stress[column - 1, EDGE_STEPS, case, k]) / 2
                rows[FIRST_STRESS + 2 * case + k, at] = value
    if with_end:
        half = rows[EDGE_Y, count - 1]
        area, inertia = link_section(half, is_round)
        rows[EDGE_PLACE, count], rows[EDGE_X, count], rows[EDGE_Y, count] = breaks[columns] + 1, end, half
        rows[FIRST_STRESS, count] = -half / inertia if bent else 1 / area
        rows[SECOND_STRESS, count] = end * half / inertia if bent else 0.0
    return rows


@kernel
def whole_edge(
    left: Solution, right: Solution, body: Body, is_round: bool, bent: bool, with_ends: bool
) -> Matrix:
    """The upper edge and its stress. Places and x are negative on the left.

    `with_ends` adds the links' ends: where the moment varies, a long thin link can bear more than the notch.
    """
    held = _half_edge(left, body.left_end, is_round, bent, with_ends)
    moved = _half_edge(right, body.right_end, is_round, bent, with_ends)
    count, per_force = held.shape[1] - 1, 1 / (body.width * body.neck)
    rows = np.empty((EDGE_ROWS, count + moved.shape[1]))
    for k in range(EDGE_ROWS):
        sign = 1.0 if EDGE_Y <= k < SECOND_STRESS else -1.0  # the side force's moment changes sign too
        if k < FIRST_STRESS:
            source, unit = k, 1.0 if k == EDGE_PLACE else body.neck
        else:
            source, unit = k, per_force / body.neck if bent and k < SECOND_STRESS else per_force
            if not is_round and (k - FIRST_STRESS) % 2 == ACROSS:
                source, unit = k - ACROSS + ALONG, unit * body.transverse
        for i in range(count):
            rows[k, i] = sign * unit * held[source, count - i]
        for i in range(moved.shape[1]):
            rows[k, count + i] = unit * moved[source, i]
        if k >= FIRST_STRESS:
            rows[k, count] = unit * (sign * held[source, 0] + moved[source, 0]) / 2
    return rows
