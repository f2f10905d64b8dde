"""Gauss's elimination for the Jacobian of `planar`. It passes over the zeros, which are most entries."""

import numpy as np

from hingeopt.models.compiled import (
    IndexVector,
    Matrix,
    kernel,
)
from hingeopt.models.mechanisms.frame.kernels.along import (
    add_multiple,
)


@kernel
def eliminate(system: Matrix, held: IndexVector, steps: Matrix) -> None:
    """Solves the square part of `system` for each further column, with row pivoting. Spoils `system`.

    The solutions are the rows of `steps`. The held unknowns do not change.
    """
    size, width = system.shape
    work = np.zeros((2, width))  # the pivot's row, and the rows that it acts on
    for k in held:
        for j in range(width):
            system[k, j] = 0.0
        for i in range(size):
            system[i, k] = 1.0 * (i == k)
    for k in range(size):
        first, end = np.uint64(k), np.uint64(width)
        pivot, largest, count = first, 0.0, 0
        for i in range(first, np.uint64(size)):
            if system[i, first] != 0:
                work[1, count], count = i, count + 1
                if abs(system[i, first]) > largest:
                    pivot, largest = np.uint64(i), abs(system[i, first])
        for j in range(first, end):
            work[0, j] = system[pivot, j]
        for each in range(count):
            row = int(work[1, each])
            add_multiple(system, row, -system[row, first] / work[0, first], work, 0, k)
        for j in range(first, end):
            system[pivot, j] = system[first, j]
            system[first, j] = work[0, j]
    for k in range(size - 1, -1, -1):
        for j in range(np.uint64(k + 1), np.uint64(size)):
            if system[k, j] != 0:
                for side in range(width - size):
                    system[k, size + side] -= system[k, j] * steps[side, j]
        for side in range(width - size):
            steps[side, k] = system[k, size + side] / system[k, k]
