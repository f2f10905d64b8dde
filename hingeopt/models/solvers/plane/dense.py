"""Dense operations on the solver's small symmetric matrices, of which only the upper triangle is kept.

Most have 30 to 100 rows. At that size BLAS gains little, and its threads stall on a busy machine.
A matrix has `padded` rows and `width_for` columns, and holds zeros beyond its size.
"""

import math

from hingeopt.models.compiled import Matrix, inner
from hingeopt.models.compiled.lanes import (
    LANES,
    add_product,
    load,
    minus,
    pair_sum,
    pairs,
    spread,
    store,
    times,
)


@inner
def padded(size: int) -> int:
    return (size + LANES - 1) & -LANES


@inner
def width_for(size: int) -> int:
    """A tile is two sets of lanes wide, so it may reach beyond the last."""
    return padded(size) + LANES


@inner
def subtract_products(target: Matrix, source: Matrix, rows: int, block: int, size: int) -> None:
    """Subtracts S^T S, for S = source[:rows], from four rows of the target, from their diagonal on."""
    for left in range(block, size, 2 * LANES):
        right = left + LANES
        a0 = a1 = b0 = b1 = c0 = c1 = d0 = d1 = pairs(
            0.0, 0.0
        )  # a tile of four rows, which stays in registers
        for k in range(rows):
            first, second = load(source, k, left), load(source, k, right)
            a, b = spread(source, k, block), spread(source, k, block + 1)
            c, d = spread(source, k, block + 2), spread(source, k, block + 3)
            a0, a1 = add_product(a0, a, first), add_product(a1, a, second)
            b0, b1 = add_product(b0, b, first), add_product(b1, b, second)
            c0, c1 = add_product(c0, c, first), add_product(c1, c, second)
            d0, d1 = add_product(d0, d, first), add_product(d1, d, second)
        tile = (a0, a1, b0, b1, c0, c1, d0, d1)
        for part in range(8):
            row, column = block + (part >> 1), left + LANES * (part & 1)
            store(target, row, column, minus(load(target, row, column), tile[part]))


@inner
def eliminate(matrix: Matrix, size: int, count: int) -> bool:
    """Makes the upper triangle's first `count` rows Cholesky's factor, and the rest the Schur complement.

    The factor's diagonal is stored as its reciprocal. Returns False if a pivot is not positive.
    """
    for block in range(0, size, LANES):
        subtract_products(matrix, matrix, block if block < count else count, block, size)
        for row in range(block, block + LANES):
            if row >= count:
                break
            if not matrix[row, row] > 0:
                return False
            scale = 1 / math.sqrt(matrix[row, row])
            for column in range(block, size, LANES):
                store(matrix, row, column, times(load(matrix, row, column), pairs(scale, scale)))
            for later in range(row + 1, block + LANES):
                factor = minus(pairs(0.0, 0.0), spread(matrix, row, later))
                for column in range(block, size, LANES):
                    lanes = add_product(load(matrix, later, column), factor, load(matrix, row, column))
                    store(matrix, later, column, lanes)
            matrix[row, row] = scale
    return True


@inner
def clear(matrix: Matrix, size: int) -> None:
    for row in range(padded(size)):
        for column in range(row & -LANES, size + LANES, LANES):
            store(matrix, row, column, pairs(0.0, 0.0))


@inner
def copy_rows(source: Matrix, rows: int, size: int, target: Matrix, first: int) -> None:
    """Copies the first rows, from their diagonal on, to the target from its row `first` on."""
    for row in range(rows):
        for column in range(row & -LANES, size, LANES):
            store(target, first + row, column, load(source, row, column))


@inner
def substitute(factor: Matrix, first: int, count: int, size: int, values: Matrix) -> None:
    """Back substitution: finds the first `count` values from the rest, in both rows of `values`.

    The factor of `eliminate` starts at the row `first`. The values beyond `size` must be finite.
    """
    known = padded(count)
    for row in range(count - 1, -1, -1):
        upper = lower = pairs(0.0, 0.0)
        for column in range(known, size, LANES):
            lanes = load(factor, first + row, column)
            upper = add_product(upper, lanes, load(values, 0, column))
            lower = add_product(lower, lanes, load(values, 1, column))
        one, two = pair_sum(upper, 0) + pair_sum(upper, 1), pair_sum(lower, 0) + pair_sum(lower, 1)
        for column in range(known - 1, row, -1):
            one += factor[first + row, column] * values[0, column]
            two += factor[first + row, column] * values[1, column]
        scale = -factor[first + row, row]
        values[0, row], values[1, row] = one * scale, two * scale
