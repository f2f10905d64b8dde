"""Element matrices, for a modulus of 1 and a width of 1, with their interior nodes eliminated.

A plane body has the displacements (u, v). A round one stretched has (axial, radial); bent, it has
axial = U cos(phi), radial = V cos(phi) and hoop = (W - V) sin(phi), so that U and W vanish on the axis.
"""

import math

import numpy as np

from hingeopt.models.compiled import Array3, IndexMatrix, Matrix, inner, kernel
from hingeopt.models.compiled.lanes import (
    LANES,
    add_product,
    each,
    load,
    pair_sum,
    pairs,
    store,
    swapped,
    times,
)
from hingeopt.models.solvers.plane.dense import (
    clear,
    copy_rows,
    eliminate,
    padded,
    products,
    subtract_products,
    width_for,
)
from hingeopt.models.solvers.plane.element import GaussRule


@inner
def element_coordinates(mesh: Array3, ray: int, top: int, nodes: IndexMatrix, out: Matrix) -> None:
    """Fills out[0] with x and y of each node in turn, from the first node, which is mesh[ray, top]."""
    for node in range(len(nodes)):
        for k in range(2):
            out[0, 2 * node + k] = mesh[ray + nodes[node, 0], top + nodes[node, 1], k] - mesh[ray, top, k]


@inner
def at_point(table: Matrix, point: int, nodal: Matrix, row: int) -> tuple[float, float]:
    """Interpolates or differentiates the two quantities that take turns in nodal[row], by a rule's table."""
    total = each(0.0)
    for column in range(0, table.shape[1], LANES):
        total = add_product(total, load(table, point, column), load(nodal, row, column))
    return pair_sum(total, 0), pair_sum(total, 1)


@kernel
def plane_elements(mesh: Array3, rule: GaussRule, degree: int, poisson: float) -> tuple[bool, Matrix]:
    """Whether no element is inverted and each pivot is positive; and what `eliminate` leaves of each matrix.

    The matrices stand below each other, layer by layer within each column. Their unknowns are in the order
    of `GaussRule.nodes`.
    """
    along, inward, points = rule.along, rule.inward, len(rule.weights)
    columns, layers, size = (len(mesh) - 1) // degree, (mesh.shape[1] - 1) // degree, 2 * points
    # Each matrix is made in its place. Its padding overlaps the next matrix, which is made later.
    rows = np.empty(((columns * layers - 1) * size + padded(size), width_for(size)))
    coordinates, gradients = np.zeros((1, padded(size))), np.zeros((points, width_for(size)))
    direct = 1 / (1 - poisson * poisson)
    of_u, of_v = pairs(direct, poisson * direct), pairs(poisson * direct, direct)  # Hooke's law
    shear = each(0.5 / (1 + poisson))
    for element in range(columns * layers):
        element_coordinates(
            mesh, element // layers * degree, element % layers * degree, rule.nodes, coordinates
        )
        for point in range(points):
            x_along, y_along = at_point(along, point, coordinates, 0)
            x_inward, y_inward = at_point(inward, point, coordinates, 0)
            area = x_inward * y_along - x_along * y_inward  # inward runs down
            if not area > 0:
                return False, rows
            scale = math.sqrt(2 * rule.weights[point] / area)  # both sides of the axis
            by_along, by_inward = (
                pairs(-y_inward * scale, x_inward * scale),
                pairs(y_along * scale, -x_along * scale),
            )
            for column in range(0, size, LANES):  # d/dx and d/dy of each node's shape function
                lanes = times(by_along, load(along, point, column))
                store(gradients, point, column, add_product(lanes, by_inward, load(inward, point, column)))
        matrix = rows[element * size :]
        for block in range(0, size, LANES):
            for left in range(block, size, 2 * LANES):
                tile = products(gradients, points, block, left)
                for part in (0, 1, 4, 5):  # the sets of lanes in the rows of u
                    xx_xy, yx_yy = tile[part], tile[part + 2]
                    u, column = block + (part >> 1), left + LANES * (part & 1)
                    store(matrix, u, column, add_product(times(of_u, xx_xy), shear, swapped(yx_yy)))
                    store(matrix, u + 1, column, add_product(times(of_v, yx_yy), shear, swapped(xx_xy)))
        if not eliminate(matrix, size, 2 * (degree - 1) * (degree - 1)):
            return False, rows
    return True, rows


@kernel
def round_elements(
    mesh: Array3, rule: GaussRule, degree: int, poisson: float, bent: bool
) -> tuple[bool, Matrix]:
    """Like `plane_elements`. The energy is a sum of squares: the dilatation and the six strains."""
    points, freedoms, shear = len(rule.weights), 3 if bent else 2, 0.5 / (1 + poisson)
    columns, layers, size = (len(mesh) - 1) // degree, (mesh.shape[1] - 1) // degree, freedoms * points
    rows, coordinates = np.empty((columns * layers * size, padded(size))), np.zeros((1, padded(2 * points)))
    squares = 7 if bent else 5
    strains, matrix = np.zeros((squares * points, width_for(size))), np.zeros((padded(size), width_for(size)))
    for element in range(columns * layers):
        ray, top = element // layers * degree, element % layers * degree
        element_coordinates(mesh, ray, top, rule.nodes, coordinates)
        for point in range(points):
            x_along, y_along = at_point(rule.along, point, coordinates, 0)
            x_inward, y_inward = at_point(rule.inward, point, coordinates, 0)
            area = x_inward * y_along - x_along * y_inward
            if not area > 0:
                return False, rows
            radius = mesh[ray, top, 1] + at_point(rule.value, point, coordinates, 0)[1]
            volume = area * rule.weights[point] * radius * math.pi * (1 if bent else 2)
            bulk = math.sqrt(volume * 2 * shear * poisson / (1 - 2 * poisson))
            normal, shearing, k = math.sqrt(volume * 2 * shear), math.sqrt(volume * shear), squares * point
            for node in range(points):
                along, inward = rule.along[point, 2 * node], rule.inward[point, 2 * node]
                dx, dr = (
                    (y_along * inward - y_inward * along) / area,
                    (x_inward * along - x_along * inward) / area,
                )
                over_r, u = rule.value[point, 2 * node] / radius, freedoms * node
                v, hoop = u + 1, u + freedoms - 1
                strains[k, u], strains[k, v] = bulk * dx, bulk * dr
                strains[k, hoop] = bulk * (over_r if bent else dr + over_r)
                strains[k + 1, u], strains[k + 2, v] = normal * dx, normal * dr
                strains[k + 3, hoop] = normal * over_r
                strains[k + 4, u], strains[k + 4, v] = shearing * dr, shearing * dx
                if bent:
                    strains[k + 5, u], strains[k + 5, v] = -shearing * over_r, -shearing * dx
                    strains[k + 5, hoop] = shearing * dx
                    strains[k + 6, v], strains[k + 6, hoop] = -shearing * dr, shearing * (dr - over_r)
        clear(matrix, size)
        for block in range(0, size, LANES):
            subtract_products(matrix, strains, len(strains), block, size)
        for row in range(size):
            for column in range(row & -LANES, size, LANES):
                store(matrix, row, column, times(each(-1.0), load(matrix, row, column)))
        if not eliminate(matrix, size, freedoms * (degree - 1) * (degree - 1)):
            return False, rows
        copy_rows(matrix, size, size, rows, element * size)
    return True, rows
