"""Sums and integrals along a member. Each function of x is one row of an array over the nodes."""

from typing import Annotated

import numpy as np

from hingeopt.models.compiled import inner
from hingeopt.models.compiled.lanes import LANES, add_product, load, pair_sum, pairs, store
from hingeopt.models.mechanisms.frame.kernels.terms import Complexes, Flags
from hingeopt.models.outline import Array
from hingeopt.models.quadrature import NODES, POINTS, WEIGHTS, lagrange

ComplexVector = Annotated[Complexes, np.complex128, 1]
ComplexMatrix = Annotated[Complexes, np.complex128, 2]
FlagVector = Annotated[Flags, np.bool_, 1]
_RUNNING = lagrange(NODES, NODES, -1) / WEIGHTS


@inner
def dot(a: Array, i: int, b: Array, j: int) -> float:
    """a[i] @ b[j]"""
    sums, column = pairs(0.0, 0.0), 0
    while column + LANES <= a.shape[1]:
        sums = add_product(sums, load(a, i, column), load(b, j, column))
        column += LANES
    total: float = pair_sum(sums, 0) + pair_sum(sums, 1)
    while column < a.shape[1]:
        total += a[i, column] * b[j, column]
        column += 1
    return total


@inner
def add_multiple(a: Array, i: int, factor: float, b: Array, j: int, column: int) -> None:
    """a[i, column:] += factor * b[j, column:]"""
    while column + LANES <= a.shape[1]:
        store(a, i, column, add_product(load(a, i, column), pairs(factor, factor), load(b, j, column)))
        column += LANES
    while column < a.shape[1]:
        a[i, column] += factor * b[j, column]
        column += 1


@inner
def integrate(rows: Array, row: int, weights: Array, total: float) -> float:
    """Replaces a row by `total` plus its integral from the start. Returns the value at the member's end."""
    i = np.uint64(row)
    for start in range(0, len(weights), POINTS):
        a, b, c = np.uint64(start), np.uint64(start + 1), np.uint64(start + 2)
        d, e, f = np.uint64(start + 3), np.uint64(start + 4), np.uint64(start + 5)
        parts = (
            rows[i, a] * weights[a],
            rows[i, b] * weights[b],
            rows[i, c] * weights[c],
            rows[i, d] * weights[d],
            rows[i, e] * weights[e],
            rows[i, f] * weights[f],
        )
        for k in range(POINTS):
            within = _RUNNING[k, 0] * parts[0] + _RUNNING[k, 1] * parts[1] + _RUNNING[k, 2] * parts[2]
            within += _RUNNING[k, 3] * parts[3] + _RUNNING[k, 4] * parts[4] + _RUNNING[k, 5] * parts[5]
            rows[i, np.uint64(start + k)] = total + within
        total += parts[0] + parts[1] + parts[2] + parts[3] + parts[4] + parts[5]
    return total
