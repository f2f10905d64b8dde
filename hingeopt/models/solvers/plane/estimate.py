"""Error estimates for each column, from quantities that vanish in the exact solution.

They are the traction left on the free edge, the jump of edge stress between columns, the angle between the
mesh's edge and the true one, and the error of the moment (balance.py).
Their weights are set against converged meshes: see benchmarks/accuracy.py.
"""

import math
from typing import NamedTuple

import numpy as np

from hingeopt.models.compiled import Array3, Array4, Matrix, Vector, inner, kernel
from hingeopt.models.solvers.plane.balance import imbalance
from hingeopt.models.solvers.plane.element import EDGE_STEPS, NodeTables
from hingeopt.models.solvers.plane.recovery import ALONG, RESIDUAL, Solution
from hingeopt.models.solvers.plane.sizing import ANGLE, PLACE

# Halving a column cuts its stress error by no more than this where the curvature jumps. A column with a
# larger error is therefore quartered.
GAIN_OF_HALVING = 1.5
_RESIDUAL_WEIGHT = 0.2  # of its mean along the column
_JUMP_WEIGHT = 0.12  # inside the column; at the joint itself the error is up to half the jump
_OTHER_WEIGHT = 0.6
_MARGIN = 0.25  # of the gap between a stress and the peak, which its error may take up


@inner
def angle_errors(mesh: Array3, table: Matrix, breaks: Vector, monomials: Matrix) -> Vector:
    """The largest angle, in rad, between the mesh's edge and the true edge, of shape (columns,).

    The true edge is `table`, an `Edge.table`, and `monomials` is `NodeTables.series`.
    """
    degree = len(monomials) - 1
    errors, series = np.zeros(len(breaks) - 1), np.empty((2, degree + 1))
    i = 0
    for column in range(len(errors)):
        ray = column * degree
        for power in range(1, degree + 1):
            for k in range(2):
                total = 0.0
                for node in range(degree + 1):
                    total += monomials[power, node] * (mesh[ray + node, 0, k] - mesh[ray, 0, k])
                series[k, power] = power * total
        while i < table.shape[1] and table[PLACE, i] <= breaks[column + 1]:
            at = (table[PLACE, i] - breaks[column]) / (breaks[column + 1] - breaks[column]) - 0.5
            if abs(at) < 0.47:  # the ends may be corners or cusps
                dx = dy = 0.0
                for power in range(degree, 0, -1):
                    dx, dy = dx * at + series[0, power], dy * at + series[1, power]
                errors[column] = max(errors[column], abs(math.atan2(dy, dx) - table[ANGLE, i]))
            i += 1
    return errors


@inner
def _combined(first: float, second: float, side_share: float) -> float:
    return abs(first) + side_share * abs(second)


@inner
def stress_errors(stress: Array4, other_errors: Vector, side_share: float) -> Vector:
    """Each column's stress error over the peak stress, of shape (columns,).

    A column whose stress is below the peak is allowed a margin, which is subtracted.

    Args:
        stress: from `recovery.edge_stress`.
        other_errors: (columns,), each relative to its column's own stress.
        side_share: the load is the first case plus this times the second, with either sign.
    """
    columns = len(stress)
    errors, highest, peak = np.zeros(columns), np.zeros(columns), 0.0
    for column in range(columns):
        for step in range(EDGE_STEPS + 1):
            highest[column] = max(
                highest[column],
                _combined(stress[column, step, 0, ALONG], stress[column, step, 1, ALONG], side_share),
            )
            errors[column] += _combined(
                stress[column, step, 0, RESIDUAL], stress[column, step, 1, RESIDUAL], side_share
            ) / (EDGE_STEPS + 1)
        peak = max(peak, highest[column])
    for column in range(columns):
        inside, at_joints = _RESIDUAL_WEIGHT * errors[column], -math.inf
        for joint in range(max(column, 1), min(column + 2, columns)):
            jump = _combined(
                stress[joint, 0, 0, ALONG] - stress[joint - 1, EDGE_STEPS, 0, ALONG],
                stress[joint, 0, 1, ALONG] - stress[joint - 1, EDGE_STEPS, 1, ALONG],
                side_share,
            )
            mean = (
                _combined(
                    stress[joint, 0, 0, ALONG] + stress[joint - 1, EDGE_STEPS, 0, ALONG],
                    stress[joint, 0, 1, ALONG] + stress[joint - 1, EDGE_STEPS, 1, ALONG],
                    side_share,
                )
                / 2
            )
            inside = max(inside, _JUMP_WEIGHT * jump)
            at_joints = max(at_joints, jump / 2 - 2 * _MARGIN * (peak - mean))
        inside += _OTHER_WEIGHT * other_errors[column] * highest[column] - _MARGIN * (peak - highest[column])
        errors[column] = (at_joints if at_joints > inside else inside) / peak
    return errors


@inner
def energy_error_ratios(
    points: Array3, stress: Array4, inside: Vector, allowed: float, reach: float, degree: int, is_round: bool
) -> Vector:
    """Each column's energy error over an even share of the `allowed` total, of shape (columns,).

    All are zero if the columns together are within that total.

    Args:
        points, stress: from `recovery.edge_stress`, whose residual gives the error on the edge.
        inside: (columns,), the energy error inside each column, which is added.
        reach: beyond this distance from the neck, an error counts in proportion to its distance.
    """
    errors, total_error = np.zeros(len(stress)), 0.0
    for column in range(len(stress)):
        length = total = 0.0
        for step in range(EDGE_STEPS):
            part = math.hypot(
                points[column, step + 1, 0] - points[column, step, 0],
                points[column, step + 1, 1] - points[column, step, 1],
            )
            length += part
            total += part * stress[column, step, 0, RESIDUAL] * stress[column, step + 1, 0, RESIDUAL]
        half = points[column, EDGE_STEPS // 2, 1]
        errors[column] = total / 2 * min(length, half) * (math.pi * half if is_round else 2) / degree
        errors[column] += inside[column]
        errors[column] *= max(1.0, (points[column, EDGE_STEPS // 2, 0] + half / 2) / reach)
        total_error += errors[column]
    for column in range(len(stress)):
        errors[column] *= 0.0 if total_error <= allowed else len(stress) / allowed
    return errors


class Allowed(NamedTuple):
    energy: float
    reach: float  # as in `energy_error_ratios`
    stress: float  # over the peak stress; infinite where the stress is not controlled
    side_share: float  # as in `stress_errors`


@kernel
def error_ratios(
    solution: Solution,
    table: Matrix,
    at_nodes: NodeTables,
    allowed: Allowed,
    neck_jump: float,
    poisson: float,
    is_round: bool,
    bent: bool,
) -> tuple[Vector, bool]:
    """For each column, its estimated error over the allowed one; and whether none of these is above 1.

    `table` is the side's `Edge.table`, and `neck_jump` the relative jump of the stress to the other side.
    """
    mesh, stress, columns = solution.mesh, solution.stress, len(solution.stress)
    if bent:
        relative_errors, energies = imbalance(
            mesh, solution.field, at_nodes.derivative, at_nodes.weights, poisson, is_round
        )
    else:
        relative_errors, energies = np.zeros(columns), np.zeros(columns)
    degree = len(at_nodes.weights) - 1
    ratios = energy_error_ratios(
        solution.points, stress, energies, allowed.energy, allowed.reach, degree, is_round
    )
    for column in range(columns):
        # Quartering would shrink this estimate more than the error, part of which lies across the layers.
        if ratios[column] > GAIN_OF_HALVING:
            ratios[column] = GAIN_OF_HALVING
    if allowed.stress < math.inf:
        angles = angle_errors(mesh, table, solution.breaks, at_nodes.series)
        for column in range(columns):
            relative_errors[column] += angles[column]
        relative_errors[0] += neck_jump
        errors = stress_errors(stress, relative_errors, allowed.side_share)
        for column in range(columns):
            if ratios[column] >= 0 and not errors[column] <= ratios[column] * allowed.stress:  # keeps a NaN
                ratios[column] = errors[column] / allowed.stress
    passed = True
    for ratio in ratios:
        passed &= ratio <= 1
    return ratios, passed
