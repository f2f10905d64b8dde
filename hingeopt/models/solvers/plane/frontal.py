"""A frontal Cholesky solver that sweeps from the link's end to the neck, one element at a time.

What is left is each side's stiffness and load on the neck's ray, so the two sides of any notch meet in one
small system, and a symmetric notch is factorised once. The loads are carried as the front's last node.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from hingeopt.models.compiled import Array3, Array4, IndexMatrix, IndexVector, Matrix, inner, kernel
from hingeopt.models.solvers.plane.dense import clear, copy_rows, eliminate, padded, substitute, width_for
from hingeopt.models.solvers.plane.element import elimination_order
from hingeopt.models.solvers.plane.link import CASES

_PENALTY = 1e40  # a diagonal this large holds a displacement at zero to rounding error


class Sweep(NamedTuple):
    """Index maps for one column, with a row for each layer; every column repeats them.

    A front's unknowns stand in the order of their elimination, so each map rises.
    """

    degree: int
    freedoms: int  # per node
    eliminated: IndexVector  # how many unknowns the element completes
    size: IndexVector  # of the front
    slots: IndexMatrix  # where each unknown on the element's boundary stands in the front
    carried: IndexMatrix  # where each unknown left by the previous element stands
    nodes: IndexMatrix  # the element's, as in `GaussRule`


@cache
def sweep(degree: int, layers: int, freedoms: int) -> Sweep:
    """The elimination order for elements of this degree, with `freedoms` unknowns at each node."""
    order, load = elimination_order(degree), (0, layers * degree + 1)
    remainder = [(degree, j) for j in range(layers * degree + 1)] + [load]
    eliminated, size = np.zeros((2, layers), np.intp)
    slots = np.zeros((layers, 4 * degree * freedoms), np.intp)
    carried = np.zeros((layers, (len(remainder) + degree) * freedoms), np.intp)
    for layer in range(layers):
        own = [(i, layer * degree + j) for i, j in order[-4 * degree :]]
        front = sorted({*remainder, *own}, key=lambda node: (node[0] == 0, node[1], -node[0]))
        done = sum(i > 0 and (j < (layer + 1) * degree or layer == layers - 1) for i, j in front)
        places = {node: range(k * freedoms, (k + 1) * freedoms) for k, node in enumerate(front)}
        eliminated[layer], size[layer] = done * freedoms, len(front) * freedoms
        slots[layer] = [place for node in own for place in places[node]]
        carried[layer, : len(remainder) * freedoms] = [place for node in remainder for place in places[node]]
        remainder = front[done:]
    return Sweep(degree, freedoms, eliminated, size, slots, carried, np.array(order, np.intp))


@inner
def _add(front: Matrix, places: IndexVector, source: Matrix, row: int, column: int, count: int) -> None:
    """Adds the triangle of `count` rows that starts at source[row, column]."""
    for i in range(count):
        to, start = (
            np.uint64(places[i]),
            np.uint64(row + i),
        )  # unsigned, which spares the test for a negative index
        for j in range(i, count):
            front[to, np.uint64(places[np.uint64(j)])] += source[start, np.uint64(column + j)]


@kernel
def condense(elements: Matrix, maps: Sweep, loads: Array3, bent: bool) -> tuple[bool, Matrix, Matrix]:
    """Static condensation of one side onto the neck's ray, from the element matrices and `end_loads`.

    Returns:
        Whether every pivot is positive.
        The Cholesky factors, with the same number of rows for each element.
        The remaining front: the upper triangle of the neck's stiffness, followed by a column for each load.
    """
    layers, freedoms, boundary, largest = len(maps.size), maps.freedoms, maps.slots.shape[1], maps.size[0]
    unknowns, ray, most = len(maps.nodes) * freedoms, len(loads) * freedoms, maps.eliminated[layers - 1]
    columns, interior = len(elements) // unknowns // layers, unknowns - boundary
    factors = np.empty((columns * layers * most, padded(largest)))
    front, before = (
        np.zeros((padded(largest), width_for(largest))),
        np.zeros((padded(largest), width_for(largest))),
    )
    for i in range(ray):
        for case in range(CASES):
            front[i, ray + case] = loads[i // freedoms, i % freedoms, case]
    size, count = ray + freedoms, 0
    for step in range(columns * layers):
        layer = step % layers
        element, slots = (columns - 1 - step // layers) * layers + layer, maps.slots[layer]
        front, before = before, front
        clear(front, maps.size[layer])
        _add(front, maps.carried[layer], before, count, count, size - count)
        _add(front, slots, elements, element * unknowns + interior, interior, boundary)
        size, count = maps.size[layer], maps.eliminated[layer]
        if (
            layer == layers - 1
        ):  # on the axis a bent body moves only across it, and a stretched one only along it
            for i in range(boundary):
                if maps.nodes[(interior + i) // freedoms, 1] == maps.degree and (i % freedoms == 1) != bent:
                    front[slots[i], slots[i]] = _PENALTY
        if not eliminate(front, size, count):
            return False, factors, front
        copy_rows(front, count, size, factors, element * most)
    clear(before, ray + freedoms)
    for i in range(ray + freedoms):
        for j in range(i, ray + freedoms):
            before[i, j] = front[count + i, count + j]
    return True, factors, before


@kernel
def join(left: Matrix, right: Matrix, nodes: int, freedoms: int, bent: bool) -> tuple[bool, Matrix, Matrix]:
    """Solves for the neck's `nodes`, from the fronts that `condense` left of the two sides.

    Returns whether the system is positive definite, and each side's displacements [case, unknown].
    The left side is the mirror image of a right one, and carries the side force with the opposite sign.
    """
    ray, size = nodes * freedoms, (nodes + 1) * freedoms
    mirror, front = np.empty(size), np.zeros((padded(size), width_for(size)))
    for i in range(size):
        mirror[i] = -1.0 if (i < ray and i % freedoms == 0) or i == ray + 1 else 1.0
        for j in range(i + 1):
            front[j, i] = right[j, i] + left[j, i] * mirror[i] * mirror[j]
    # The loads balance, so holding the rigid motions takes no force.
    for held in (0, ray - freedoms + 1) if bent else (ray - freedoms, ray - freedoms):
        front[held, held] = _PENALTY
    positive_definite = eliminate(front, size, ray)
    mirrored, values = np.zeros((CASES, padded(size))), np.zeros((CASES, padded(size)))
    values[0, ray] = values[1, ray + 1] = -1.0
    substitute(front, 0, ray, size, values)
    for i in range(size):
        mirrored[0, i], mirrored[1, i] = values[0, i] * mirror[i], -values[1, i] * mirror[i]
    return positive_definite, mirrored, values


@kernel
def expand(
    elements: Matrix, factors: Matrix, maps: Sweep, loads: Array3, neck: Matrix
) -> tuple[Array4, Matrix]:
    """One side's `field`, from the results of `condense` and `join`.

    Also returns the work of load case i on the displacements of case j, of shape (2, 2).
    """
    degree, layers, freedoms, boundary = maps.degree, len(maps.size), maps.freedoms, maps.slots.shape[1]
    unknowns, most = len(maps.nodes) * freedoms, maps.eliminated[layers - 1]
    columns, interior = len(elements) // unknowns // layers, unknowns - boundary
    field = np.empty((columns * degree + 1, layers * degree + 1, freedoms, CASES))
    values, own = np.zeros((CASES, factors.shape[1])), np.zeros((CASES, elements.shape[1]))
    known = np.zeros((CASES, factors.shape[1]))
    for case in range(CASES):
        for i in range((len(loads) + 1) * freedoms):
            known[case, i] = neck[case, i]
    for step in range(columns * layers):
        column, layer = step // layers, layers - 1 - step % layers
        element, count, size = column * layers + layer, maps.eliminated[layer], maps.size[layer]
        for case in range(CASES):
            for i in range(size - count):
                values[case, count + i] = known[case, i]
        substitute(factors, element * most, count, size, values)
        for case in range(CASES):
            for i in range(maps.carried.shape[1]):
                known[case, i] = values[case, maps.carried[layer, i]]
            for i in range(boundary):
                own[case, interior + i] = values[case, maps.slots[layer, i]]
        substitute(elements, element * unknowns, interior, unknowns, own)
        for node in range(len(maps.nodes)):
            i, j = column * degree + maps.nodes[node, 0], layer * degree + maps.nodes[node, 1]
            for k in range(freedoms):
                for case in range(CASES):
                    field[i, j, k, case] = own[case, node * freedoms + k]
    work = np.zeros((CASES, CASES))
    for node in range(len(loads)):
        for k in range(freedoms):
            for i in range(CASES):
                for j in range(CASES):
                    work[i, j] += loads[node, k, i] * field[columns * degree, node, k, j]
    return field, work
