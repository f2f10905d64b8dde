"""The strain shapes of a member, and the combinations of them that move its end or leave it still."""

import math

import numpy as np

from hingeopt.models.compiled import (
    IndexVector,
    Matrix,
    Vector,
    inner,
    kernel,
)
from hingeopt.models.mechanisms.frame.kernels.along import (
    add_multiple,
    dot,
    integrate,
)
from hingeopt.models.mechanisms.frame.kernels.terms import (
    BEND_Z,
    TWIST,
)
from hingeopt.models.outline import Array

_WARP, _WARP_SUPPORT, _WARP_DRIVE = range(6, 9)  # rows of the flexibility, after those of the six strains
_SPRING, _PIVOT, _PSI = range(3)


@inner
def _warping(flexibility: Array, weights: Array, loads: Array, shape: int) -> Array:
    """Under the torque loads[shape], by the equation in `flexibility.Table`. Both ends cannot warp.

    The nodes form a chain of springs, which Thomas's algorithm solves. The warping of node i is at i + 1.
    """
    count, before, kept = len(weights), 0.0, 1.0
    chain = np.zeros((3, count + 2))
    for i in range(count + 1):
        cell = flexibility[_WARP, i] * weights[i] / 2 if i < count else 0.0
        chain[_SPRING, i], before = 1 / (before + cell), cell
    for i in range(count):
        near, far = chain[_SPRING, i], chain[_SPRING, i + 1]
        pivot = chain[_PIVOT, i] = 1 / (near * kept + far + weights[i] * flexibility[_WARP_SUPPORT, i])
        driven = weights[i] * flexibility[_WARP_DRIVE, i] * loads[shape, i]
        chain[_PSI, i + 1], kept = (driven + near * chain[_PSI, i]) * pivot, 1 - far * pivot
    for i in range(count - 1, 0, -1):
        chain[_PSI, i] += chain[_SPRING, i] * chain[_PIVOT, i - 1] * chain[_PSI, i + 1]
    return chain


@kernel
def strain_shapes(
    kinds: IndexVector,
    polynomials: IndexVector,
    place: Vector,
    weights: Vector,
    flexibility: Matrix,
    loads: Matrix,
    strains: Matrix,
    totals: Vector,
    turns: Matrix,
    bimoments: Matrix,
) -> None:
    """Fills the last five arrays of an `element.Element`, which are zero, by Gram and Schmidt's method.

    The first loads of each kind of strain are `polynomials[kind]` polynomials in `place`, which runs from -1
    to 1. The caller gives any further ones.
    """
    count, first = len(weights), 0
    weighted = np.zeros((len(kinds), count))  # the strains times the weights
    for shape in range(len(kinds)):
        kind = kinds[shape]
        first = first if kind == kinds[first] else shape
        degree = shape - first
        for i in range(count if degree < polynomials[kind] else 0):
            loads[shape, i] = loads[shape - 1, i] * place[i] if degree else 1.0
        for step in range(2 * degree):  # the second sweep removes the rounding errors of the first
            other = first + step % degree
            add_multiple(loads, shape, -dot(loads, shape, weighted, other), loads, other, 0)
        if kind == TWIST:
            chain = _warping(flexibility, weights, loads, shape)
            for i in range(count + 1):
                bimoments[degree, i] = (chain[_PSI, i + 1] - chain[_PSI, i]) * chain[_SPRING, i]
            for i in range(count):
                strains[shape, i] = flexibility[_WARP_DRIVE, i] * chain[_PSI, i + 1]
        for i in range(count):
            strains[shape, i] += flexibility[kind, i] * loads[shape, i]
            weighted[shape, i] = strains[shape, i] * weights[i]
        energy = dot(loads, shape, weighted, shape)
        scale = 1 / math.sqrt(energy) if energy > 0 else 0.0
        row = 1 + shape if kind == BEND_Z else 0  # the first row is free until the end
        for i in range(count):
            loads[shape, i] *= scale
            weighted[shape, i] *= scale
            strains[shape, i] = turns[row, i] = strains[shape, i] * scale
        for i in range(count + 1 if kind == TWIST else 0):
            bimoments[degree, i] *= scale
        totals[shape] = integrate(turns, row, weights, 0.0)
    for i in range(count):
        turns[0, i] = 1.0


@kernel
def split(rows: Matrix, found: Matrix) -> int:
    """Splits the vectors q into those that move the rows, and those that do not. Returns the latter's count.

    `found` is zero at first. Its row k becomes the shortest q for which rows @ q is the k-th unit vector.
    The rows after these become an orthonormal basis of rows @ q = 0. Coordinates that no row joins stay
    apart in it. A row that depends on earlier ones is passed over.
    """
    count, size = rows.shape
    left, work = np.zeros((size, size)), np.zeros((2, size))  # the projector onto what is not yet taken
    for i in range(size):
        left[i, i] = 1.0
    taken, free = 0, 0
    for step in range(count + size):
        if taken + free == size:
            break
        widest, before = 0, 0.0
        for i in range(size):
            widest = i if left[i, i] > left[widest, widest] + 1e-9 else widest
        for i in range(size):
            work[0, i] = rows[step, i] if step < count else left[widest, i]
            before += work[0, i] * work[0, i]
        for sweep in range(2):  # the second sweep removes the rounding errors of the first
            for i in range(size):
                work[1 - sweep, i] = 0.0
            for j in range(size):
                if work[sweep, j]:
                    add_multiple(work, 1 - sweep, work[sweep, j], left, j, 0)
        after = dot(work, 0, work, 0)
        if not after > 1e-26 * before:
            continue
        for i in range(size):
            add_multiple(left, i, -work[0, i] / after, work, 0, 0)
        if step >= count:
            add_multiple(found, count + free, 1 / math.sqrt(after), work, 0, 0)
            free += 1
            continue
        taken += 1
        for k in range(step + 1):  # the earlier vectors must not move this row (Greville)
            moved = dot(rows, step, found, k) if k < step else -1.0
            add_multiple(found, k, -moved / after, work, 0, 0)
    return free
