"""Dense operations on the solver's small symmetric matrices, of which only the upper triangle is kept.

Most have 30 to 100 rows. At that size BLAS gains little, and its threads stall on a busy machine.
A matrix has `padded` rows and `width_for` columns, and holds zeros beyond its size.
"""

import math

from hingeopt.models.compiled import Matrix, inner
from hingeopt.models.compiled.lanes import (
    LANES,
    Lanes,
    add_product,
    each,
    load,
    minus,
    pair_sum,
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
def products(source: Matrix, rows: int, block: int, left: int) -> tuple[Lanes, ...]:
    """A tile of S^T S, for S = source[:rows]: two sets of lanes in each of the four rows from `block` on."""
    a0 = a1 = b0 = b1 = c0 = c1 = d0 = d1 = each(0.0)  # they stay in registers
    for k in range(rows):
        first, second = load(source, k, left), load(source, k, left + LANES)
        a, b = spread(source, k, block), spread(source, k, block + 1)
        c, d = spread(source, k, block + 2), spread(source, k, block + 3)
        a0, a1 = add_product(a0, a, first), add_product(a1, a, second)
        b0, b1 = add_product(b0, b, first), add_product(b1, b, second)
        c0, c1 = add_product(c0, c, first), add_product(c1, c, second)
        d0, d1 = add_product(d0, d, first), add_product(d1, d, second)
    return a0, a1, b0, b1, c0, c1, d0, d1


@inner
def subtract_products(target: Matrix, source: Matrix, rows: int, block: int, size: int) -> None:
    """Subtracts S^T S, for S = source[:rows], from four rows of the target, from their diagonal on."""
    for left in range(block, size if rows else 0, 2 * LANES):
        tile = products(source, rows, block, left)
        for part in range(8):
            row, column = block + (part >> 1), left + LANES * (part & 1)
            store(target, row, column, minus(load(target, row, column), tile[part]))


@inner
def _inverse_root(pivot: float, is_wanted: bool) -> float:
    """0 for a row that is not eliminated. It is not finite if the pivot is not positive."""
    return 1 / math.sqrt(pivot) if is_wanted else 0.0


@inner
def _eliminate_block(matrix: Matrix, top: int, size: int, count: int) -> bool:
    """Cholesky's steps on the first `count` of four rows, in one pass along them."""
    a, b, c, d = top, top + 1, top + 2, top + 3
    of_a = _inverse_root(matrix[a, a], count > 0)
    ab, ac, ad = matrix[a, b] * of_a, matrix[a, c] * of_a, matrix[a, d] * of_a
    of_b = _inverse_root(matrix[b, b] - ab * ab, count > 1)
    bc, bd = (matrix[b, c] - ab * ac) * of_b, (matrix[b, d] - ab * ad) * of_b
    of_c = _inverse_root(matrix[c, c] - ac * ac - bc * bc, count > 2)
    cd = (matrix[c, d] - ac * ad - bc * bd) * of_c
    of_d = _inverse_root(matrix[d, d] - ad * ad - bd * bd - cd * cd, count > 3)
    for column in range(top, size, LANES):
        first = times(load(matrix, a, column), each(of_a))
        second = add_product(load(matrix, b, column), each(-ab), first)
        second = times(second, each(of_b if count > 1 else 1.0))
        third = add_product(add_product(load(matrix, c, column), each(-ac), first), each(-bc), second)
        third = times(third, each(of_c if count > 2 else 1.0))
        fourth = add_product(add_product(load(matrix, d, column), each(-ad), first), each(-bd), second)
        fourth = times(add_product(fourth, each(-cd), third), each(of_d if count > 3 else 1.0))
        store(matrix, a, column, first)
        store(matrix, b, column, second)
        store(matrix, c, column, third)
        store(matrix, d, column, fourth)
    for row in range(count if count < LANES else LANES):
        matrix[top + row, top + row] = (of_a, of_b, of_c, of_d)[row]
    return of_a + of_b + of_c + of_d < math.inf


@inner
def eliminate(matrix: Matrix, size: int, count: int) -> bool:
    """Makes the upper triangle's first `count` rows Cholesky's factor, and the rest the Schur complement.

    The factor's diagonal is stored as its reciprocal. Returns False if a pivot is not positive.
    """
    for block in range(0, size, LANES):
        subtract_products(matrix, matrix, block if block < count else count, block, size)
        if block < count and not _eliminate_block(matrix, block, size, count - block):
            return False
    return True


@inner
def clear(matrix: Matrix, size: int) -> None:
    for row in range(padded(size)):
        for column in range(row & -LANES, size + LANES, LANES):
            store(matrix, row, column, each(0.0))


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
        upper = lower = each(0.0)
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
