"""Four numbers that a kernel handles together.

numba vectorises a loop only through memory. The solver's small matrices need their running sums to stay in
registers, so they are tuples, which LLVM's straight-line vectoriser turns into one instruction each.
"""

import numpy as np

from hingeopt.models.compiled import Matrix, fused, inner

LANES = 4
Lanes = tuple[float, float, float, float]

# The vectoriser must see that four cells are neighbours, or a solve takes twice as long. So the indices are
# unsigned, which spares the test for a negative one, and are added up where they are used.
_1, _2, _3 = np.uintp(1), np.uintp(2), np.uintp(3)


@inner
def load(matrix: Matrix, row: int, column: int) -> Lanes:
    """matrix[row, column : column + 4]"""
    at, first = np.uintp(row), np.uintp(column)
    return matrix[at, first], matrix[at, first + _1], matrix[at, first + _2], matrix[at, first + _3]


@inner
def store(matrix: Matrix, row: int, column: int, lanes: Lanes) -> None:
    """matrix[row, column : column + 4] = lanes"""
    at, first = np.uintp(row), np.uintp(column)
    matrix[at, first], matrix[at, first + _1], matrix[at, first + _2], matrix[at, first + _3] = lanes


@inner
def each(number: float) -> Lanes:
    return number, number, number, number


@inner
def spread(matrix: Matrix, row: int, column: int) -> Lanes:
    """matrix[row, column] in every lane."""
    return each(matrix[np.uintp(row), np.uintp(column)])


@inner
def pairs(first: float, second: float) -> Lanes:
    return first, second, first, second


@inner
def swapped(lanes: Lanes) -> Lanes:
    a, b, c, d = lanes
    return b, a, d, c


@inner
def pair_sum(lanes: Lanes, which: int) -> float:
    """Of (a, b, c, d): a + c if `which` is 0, and b + d if it is 1."""
    a, b, c, d = lanes
    return b + d if which else a + c


@inner
def times(a: Lanes, b: Lanes) -> Lanes:
    return a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]


@inner
def minus(a: Lanes, b: Lanes) -> Lanes:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]


@fused
def add_product(total: Lanes, a: Lanes, b: Lanes) -> Lanes:
    """total + a b, rounded once where the processor can."""
    return total[0] + a[0] * b[0], total[1] + a[1] * b[1], total[2] + a[2] * b[2], total[3] + a[3] * b[3]
