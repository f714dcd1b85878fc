"""The sparse LU by which postsolve finds multipliers."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

from nlpresolve._restore._lu import Factors


def factors(matrix):
    rows = sparse.csr_array(np.array(matrix, dtype=float))
    return Factors(rows.indptr.astype(np.int32), rows.indices.astype(np.int32), rows.data)


@pytest.mark.parametrize("density", [0, 0.05, 0.3, 1])
@pytest.mark.parametrize("size", [1, 2, 7, 60])
def test_it_agrees_with_numpy(size, density):
    rng = np.random.default_rng(size)
    matrix = rng.normal(size=(size, size)) * (rng.random((size, size)) < density)
    matrix += np.diag(rng.choice([-1, 1], size) * (1 + 2 * np.abs(matrix).sum(axis=1)))
    right_side = rng.normal(size=size)
    assert_allclose(factors(matrix).solve_transposed(right_side), np.linalg.solve(matrix.T, right_side), 1e-9)


def test_a_pivot_may_come_from_fill():
    assert_allclose(factors([[1, 2], [3, 0]]).solve_transposed([7, 2]), [1, 2])


def test_a_zero_pivot_gives_zero():
    assert factors([[2, 0], [0, 0]]).solve_transposed([4, 5]).tolist() == [2, 0]
