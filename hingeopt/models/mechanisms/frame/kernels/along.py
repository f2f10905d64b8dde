"""The strains of a rod, and integrals along it. Each function of x is one row of an array over the nodes."""

import numpy as np
from numpy.typing import NDArray

from hingeopt.models.compiled import fused, inner
from hingeopt.models.outline import Array
from hingeopt.models.quadrature import NODES, POINTS, WEIGHTS, lagrange

Complexes = NDArray[np.complex128]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]
# The six strains of a rod, and the section loads that cause them.
AXIAL, SHEAR_Y, SHEAR_Z, TWIST, BEND_Y, BEND_Z = range(6)
_RUNNING = lagrange(NODES, NODES, -1) / WEIGHTS


@fused
def dot(a: Array, i: int, b: Array, j: int) -> float:
    """a[i] @ b[j], panel by panel, so that the processor can work on several sums at once."""
    total, first, second = 0.0, np.uint64(i), np.uint64(j)  # unsigned indices need no test of their sign
    for start in range(0, a.shape[1], POINTS):
        part = 0.0
        for k in range(POINTS):
            part += a[first, np.uint64(start + k)] * b[second, np.uint64(start + k)]
        total += part
    return total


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
