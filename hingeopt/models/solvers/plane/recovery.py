"""From one side's displacements to its edge stress and its error indicators."""

import math
from typing import NamedTuple

import numpy as np

from hingeopt.models.compiled import Array3, Array4, Matrix, Vector, kernel
from hingeopt.models.solvers.plane.element import EDGE_STEPS
from hingeopt.models.solvers.plane.link import CASES

# The last index of `edge_stress`: the stress along the edge, that across the width, and the residual.
ALONG, ACROSS, RESIDUAL = range(3)

# In `edge_stress`, the quantities that are interpolated are x, y, and then each case's u, v and hoop term.
_X, _Y, _FIRST_U, _QUANTITIES = 0, 1, 2, 8


class Solution(NamedTuple):
    """One side, as a right-hand side under its own loads, in neck thicknesses and for a modulus of 1."""

    breaks: Vector
    mesh: Array3
    elements: Matrix  # their matrices
    field: Array4
    work: Matrix  # (2, 2): of each load case on each case's displacements
    points: Array3  # on the edge; this and the stress are from `edge_stress`
    stress: Array4


@kernel
def edge_stress(
    mesh: Array3, field: Array4, edge_value: Matrix, edge_derivative: Matrix, poisson: float, is_round: bool
) -> tuple[Array3, Array4]:
    """The stress at EDGE_STEPS + 1 points along each column's edge.

    The edge is free, so its stress follows from its own strain, which converges faster than any gradient
    across it. The residual is the traction that those gradients leave on it, and would be zero if exact.

    Returns:
        The points, indexed [column, step, x or y].
        The stress, indexed [column, step, case, ALONG or ACROSS or RESIDUAL].
    """
    degree = edge_value.shape[1] - 1
    columns = (len(mesh) - 1) // degree
    points, stress = np.empty((columns, EDGE_STEPS + 1, 2)), np.empty((columns, EDGE_STEPS + 1, CASES, 3))
    nodal, inward = np.empty((_QUANTITIES, degree + 1)), np.empty((_QUANTITIES, degree + 1))
    values, d_along, d_inward = np.empty(_QUANTITIES), np.empty(_QUANTITIES), np.empty(_QUANTITIES)
    speeds = np.empty(EDGE_STEPS + 1)
    for column in range(columns):
        for i in range(degree + 1):
            node = column * degree + i
            for j in range(degree, -1, -1):
                nodal[_X, i], nodal[_Y, i] = mesh[node, j, 0], mesh[node, j, 1]
                for case in range(CASES):
                    u = _FIRST_U + 3 * case
                    nodal[u, i], nodal[u + 1, i] = field[node, j, 0, case], field[node, j, 1, case]
                    nodal[u + 2, i] = field[node, j, field.shape[2] - 1, case]
                for k in range(_QUANTITIES):
                    inward[k, i] = edge_derivative[0, j] * nodal[k, i] + (inward[k, i] if j < degree else 0.0)
        for step in range(EDGE_STEPS + 1):
            for k in range(_QUANTITIES):
                value = along = across = 0.0
                for i in range(degree + 1):
                    value += edge_value[step, i] * nodal[k, i]
                    along += edge_derivative[step, i] * nodal[k, i]
                    across += edge_value[step, i] * inward[k, i]
                values[k], d_along[k], d_inward[k] = value, along, across
            points[column, step, 0], points[column, step, 1] = values[_X], values[_Y]
            speeds[step] = speed = math.sqrt(d_along[_X] ** 2 + d_along[_Y] ** 2)
            tx, ty = d_along[_X] / speed, d_along[_Y] / speed
            slant, depth = d_inward[_X] * tx + d_inward[_Y] * ty, d_inward[_Y] * tx - d_inward[_X] * ty
            for case in range(CASES):
                u = _FIRST_U + 3 * case
                v = u + 1
                strain, rotation = (
                    (d_along[u] * tx + d_along[v] * ty) / speed,
                    (d_along[v] * tx - d_along[u] * ty) / speed,
                )
                inward_shear = (d_inward[u] * tx + d_inward[v] * ty - slant * strain) / depth
                normal_strain = (d_inward[v] * tx - d_inward[u] * ty - slant * rotation) / depth
                hoop = values[v + 1] / values[_Y] if is_round else -poisson * strain
                stress[column, step, case, ALONG] = (strain + poisson * hoop) / (1 - poisson * poisson)
                stress[column, step, case, ACROSS] = (hoop + poisson * strain) / (1 - poisson * poisson)
                normal_strain += poisson / (1 - poisson) * (strain + hoop)
                stress[column, step, case, RESIDUAL] = math.sqrt(
                    normal_strain * normal_strain + (inward_shear + rotation) ** 2 / 4
                )
        # Where a curve's parameter stalls at its end, as on Baud's tip, that point's strain is 0/0.
        for end, way in ((0, 1), (EDGE_STEPS, -1)):
            if speeds[end] < 0.2 * speeds[end + way]:
                for case in range(CASES):
                    for k in range(3):
                        near, far = stress[column, end + way, case, k], stress[column, end + 2 * way, case, k]
                        stress[column, end, case, k] = near if k == RESIDUAL else 2 * near - far
    return points, stress
