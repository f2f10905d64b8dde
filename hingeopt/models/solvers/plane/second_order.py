"""What second-order elasticity adds to the rod's parasitic shift.

A rod shortens by half the integral of its slope squared. A solid that is linear in its co-rotated strain
shortens, by reciprocity with the unit axial load (stress S, spin w'), by half the volume integral of
    (tr S I - S) : w w + 2 (tr s I - s) : w w',
where s and w are the stress and spin of the bending. The two agree for a slender neck, and differ by several
per cent for a neck about as long as it is thick.
"""

import math

import numpy as np

from hingeopt.models.compiled import Array3, Array4, Matrix, kernel
from hingeopt.models.quadrature import POINTS, WEIGHTS
from hingeopt.models.solvers.plane.balance import hooke
from hingeopt.models.solvers.plane.element import GaussRule
from hingeopt.models.solvers.plane.stiffness import at_point, element_coordinates

# Pairs of nodal values: x and y; u and v under the moment; its hoop term; u and v under the axial force.
_X, _Y, _U, _V, _HOOP, _PULLED_U, _PULLED_V = 0, 1, 2, 3, 4, 6, 7
_PAIRS = 4


@kernel
def extra_shift(
    mesh: Array3,
    bent: Array4,
    pulled: Array4,
    rule: GaussRule,
    axis_derivative: Matrix,
    poisson: float,
    is_round: bool,
) -> float:
    """The rod's shortening of one side less the solid's, per moment squared.

    `bent` and `pulled` are the `field` of the bending cases and that of the axial force, both on `mesh`.
    """
    degree, shear, count = axis_derivative.shape[1] - 1, 0.5 / (1 + poisson), len(rule.weights)
    nodal, total = np.zeros((_PAIRS, rule.value.shape[1])), 0.0
    values, dx, dy = np.empty(2 * _PAIRS), np.empty(2 * _PAIRS), np.empty(2 * _PAIRS)
    for ray in range(0, len(mesh) - 1, degree):
        length = mesh[ray + degree, -1, 0] - mesh[ray, -1, 0]
        for q in range(POINTS):
            slope = 0.0
            for i in range(degree + 1):
                slope += axis_derivative[q, i] * bent[ray + i, -1, 1, 0]
            total += WEIGHTS[q] * slope * slope / length
        for top in range(0, mesh.shape[1] - 1, degree):
            element_coordinates(mesh, ray, top, rule.nodes, nodal)
            for node in range(count):
                i, j = ray + rule.nodes[node, 0], top + rule.nodes[node, 1]
                nodal[_HOOP // 2, 2 * node] = bent[i, j, bent.shape[2] - 1, 0]
                for k in range(2):
                    nodal[_U // 2, 2 * node + k] = bent[i, j, k, 0]
                    nodal[_PULLED_U // 2, 2 * node + k] = pulled[i, j, k, 0]
            for q in range(count):
                for pair in range(_PAIRS):  # dx and dy first hold the derivatives along and inward
                    k = 2 * pair
                    values[k], values[k + 1] = at_point(rule.value, q, nodal, pair)
                    dx[k], dx[k + 1] = at_point(rule.along, q, nodal, pair)
                    dy[k], dy[k + 1] = at_point(rule.inward, q, nodal, pair)
                area, y = dy[_X] * dx[_Y] - dx[_X] * dy[_Y], mesh[ray, top, 1] + values[_Y]
                for k in range(_U, 2 * _PAIRS):
                    along, inward = dx[k] / area, dy[k] / area
                    dx[k], dy[k] = dx[_Y] * inward - dy[_Y] * along, dy[_X] * along - dx[_X] * inward
                spin, pulled_spin = (dx[_V] - dy[_U]) / 2, (dx[_PULLED_V] - dy[_PULLED_U]) / 2
                xx, yy, _ = hooke(dx[_U], dy[_V], values[_HOOP] / y, poisson, is_round)
                pulled_xx, pulled_yy, pulled_hoop = hooke(
                    dx[_PULLED_U], dy[_PULLED_V], values[_PULLED_V] / y, poisson, is_round
                )
                density = (pulled_xx + pulled_yy) * spin * spin + 2 * (xx + yy) * spin * pulled_spin
                if is_round:  # the spins about the axis and the radius, which go with sin(phi)
                    twist_x, twist_r = dx[_HOOP] - dx[_V], dy[_HOOP] - dy[_V]
                    axial, radial = (twist_r + values[_HOOP] / y) / 2, -(twist_x + values[_U] / y) / 2
                    density += axial * axial * (pulled_yy + pulled_hoop) + radial * radial * (
                        pulled_xx + pulled_hoop
                    )
                    density -= 2 * axial * radial * shear * (dy[_PULLED_U] + dx[_PULLED_V])
                    shear_terms = axial * (twist_x - values[_U] / y) + radial * (twist_r - values[_HOOP] / y)
                    density -= 2 * pulled_spin * shear * shear_terms
                total -= density * area * rule.weights[q] * (math.pi * y if is_round else 2.0)
    return total / 2
