"""The check that each cut through the body carries the applied moment."""

import math

import numpy as np

from hingeopt.models.compiled import Array3, Array4, Matrix, Vector, inner
from hingeopt.models.solvers.plane.link import link_section


@inner
def hooke(xx: float, yy: float, hoop: float, poisson: float, is_round: bool) -> tuple[float, float, float]:
    """The three direct stresses of these strains; a plane body has no hoop stress."""
    if not is_round:
        return (xx + poisson * yy) / (1 - poisson**2), (yy + poisson * xx) / (1 - poisson**2), 0.0
    mean = poisson / (1 - 2 * poisson) * (xx + yy + hoop)
    return (xx + mean) / (1 + poisson), (yy + mean) / (1 + poisson), (hoop + mean) / (1 + poisson)


@inner
def _traction(
    mesh: Array3,
    field: Array4,
    derivative: Matrix,
    poisson: float,
    is_round: bool,
    first: int,
    top: int,
    end: int,
    j: int,
) -> tuple[float, float, float]:
    """The first case's force on a ray, along and across the axis, and its length, per unit coordinate.

    The element's first node is mesh[first, top], and the force is taken at mesh[first + end, top + j].
    """
    ray, node, last = first + end, top + j, field.shape[2] - 1
    xa = ya = ua = va = wa = xi = yi = ui = vi = wi = 0.0  # derivatives along and inward
    for i in range(len(derivative)):
        a, b = derivative[end, i], derivative[j, i]
        xa, ya = xa + a * mesh[first + i, node, 0], ya + a * mesh[first + i, node, 1]
        xi, yi = xi + b * mesh[ray, top + i, 0], yi + b * mesh[ray, top + i, 1]
        ua, va = ua + a * field[first + i, node, 0, 0], va + a * field[first + i, node, 1, 0]
        ui, vi = ui + b * field[ray, top + i, 0, 0], vi + b * field[ray, top + i, 1, 0]
        wa, wi = wa + a * field[first + i, node, last, 0], wi + b * field[ray, top + i, last, 0]
    determinant, y, shear = xa * yi - xi * ya, max(mesh[ray, node, 1], 1e-9), 0.5 / (1 + poisson)
    hoop = field[ray, node, last, 0] / y
    xx, yy, _ = hooke(
        (ua * yi - ui * ya) / determinant, (vi * xa - va * xi) / determinant, hoop, poisson, is_round
    )
    xy = shear * (ui * xa - ua * xi + va * yi - vi * ya) / determinant
    # The ray's normal, times its length, is (-dy, dx).
    axial, transverse = xy * xi - xx * yi, yy * xi - xy * yi
    if last == 2:  # a bent round body: the hoop shear acts across the axis too
        x_hoop = ((wa - va) * yi - (wi - vi) * ya) / determinant - field[ray, node, 0, 0] / y
        r_hoop = ((wi - vi) * xa - (wa - va) * xi) / determinant - hoop
        transverse -= shear * (r_hoop * xi - x_hoop * yi)
    return axial, transverse, math.sqrt(xi * xi + yi * yi)


@inner
def _distance(mesh: Array3, first: int, second: int, node: int) -> float:
    return math.hypot(
        mesh[second, node, 0] - mesh[first, node, 0], mesh[second, node, 1] - mesh[first, node, 1]
    )


@inner
def imbalance(
    mesh: Array3, field: Array4, derivative: Matrix, weights: Vector, poisson: float, is_round: bool
) -> tuple[Vector, Vector]:
    """The errors of equilibrium under the unit moment, each of shape (columns,).

    The first is the relative error of the moment on a column's rays. The second is the energy of that error
    and of the traction's jumps across the rays. They reveal a slender column that bends wrongly along its
    length, which leaves no trace on its free edge. The tables are from `NodeTables`.
    """
    degree = len(weights) - 1
    columns = (len(mesh) - 1) // degree
    moments, energies = np.zeros(columns), np.zeros(columns)
    for ray in range(columns):
        at, before = ray * degree, max(ray - 1, 0)
        moment_before = moment_after = 0.0
        for top in range(0, mesh.shape[1] - 1, degree):
            middle = top + degree // 2
            reach = min(
                _distance(mesh, at, at + degree, middle), _distance(mesh, before * degree, at, middle)
            )
            for j in range(degree + 1):
                y, lever = mesh[at, top + j, 1], mesh[at, top + j, 0] - mesh[at, -1, 0]
                weight = weights[j] * (math.pi * y if is_round else 2.0)
                axial, transverse, length = _traction(
                    mesh, field, derivative, poisson, is_round, at, top, 0, j
                )
                moment_after += weight * (lever * transverse - y * axial)
                if ray > 0:
                    axial_before, transverse_before, _ = _traction(
                        mesh, field, derivative, poisson, is_round, at - degree, top, degree, j
                    )
                    moment_before += weight * (lever * transverse_before - y * axial_before)
                    if top + j > 0:  # the edge's own node may be a corner or a cusp
                        jump = ((axial - axial_before) ** 2 + (transverse - transverse_before) ** 2) / length
                        energy = weight * jump * min(reach, 4 * mesh[at, 0, 1]) / degree**2
                        energies[before] += energy / 2
                        energies[ray] += energy / 2
        # The shoulder's leaning rays are left out: they carry the moment as a small difference.
        if mesh[at, -1, 0] - mesh[at, 0, 0] < 0.5 * mesh[at, 0, 1]:
            moments[ray] = abs(moment_after - 1)
            if ray > 0:
                moments[before] = max(moments[before], abs(moment_before - 1))
    for column in range(columns):
        at = column * degree
        inertia = link_section(mesh[at + degree // 2, 0, 1], is_round).inertia
        energies[column] += moments[column] ** 2 * _distance(mesh, at, at + degree, 0) / inertia / degree
    return moments, energies
