import numba
import numpy as np
import pytest
from pytest import approx

from hingeopt.models.solvers.plane.dense import eliminate, padded, substitute, width_for


@numba.njit
def factorise(matrix, size, count, values):
    sound = eliminate(matrix, size, count)
    substitute(matrix, 0, count, size, values)
    return sound


def with_padding(matrix):
    size = len(matrix)
    return np.pad(np.triu(matrix), ((0, padded(size) - size), (0, width_for(size) - size)))


@pytest.mark.parametrize(("size", "count"), [(5, 2), (16, 16), (43, 18), (60, 32), (141, 75)])
def test_partial_cholesky_agrees_with_lapack(size, count):
    random = np.random.default_rng(size)
    rows, values = random.normal(size=(163, size)), random.normal(size=(2, padded(size)))
    whole = rows.T @ rows
    upper = np.linalg.cholesky(whole).T
    upper[count:, count:] = np.triu(upper[count:, count:].T @ upper[count:, count:])
    upper[range(count), range(count)] **= -1
    matrix = with_padding(whole)
    assert factorise(matrix, size, count, values)
    assert np.triu(matrix[:size, :size]) == approx(upper, abs=1e-10)
    assert whole[:count] @ values[:, :size].T == approx(0, abs=1e-10)


def test_a_singular_matrix_is_reported():
    assert not factorise(with_padding(np.zeros((8, 8))), 8, 4, np.zeros((2, 8)))
