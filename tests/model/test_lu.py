"""The sparse LU by which postsolve finds multipliers."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

from nlpresolve._restore._lu import Factors


def solve(matrix, right_side, twin=None):
    rows = sparse.csr_array(np.array(matrix, dtype=float))
    twin = np.array(twin or [-1] * len(right_side), np.int32)
    factors = Factors(rows.indptr.astype(np.int32), rows.indices.astype(np.int32), rows.data, twin)
    return factors.solve_transposed(right_side, np.zeros(len(twin)))


@pytest.mark.parametrize("density", [0, 0.05, 0.3, 1])
@pytest.mark.parametrize("size", [1, 2, 7, 60])
def test_it_agrees_with_numpy(size, density):
    rng = np.random.default_rng(size)
    matrix = rng.normal(size=(size, size)) * (rng.random((size, size)) < density)
    matrix += np.diag(rng.choice([-1, 1], size) * (1 + 2 * np.abs(matrix).sum(axis=1)))
    right_side = rng.normal(size=size)
    assert_allclose(solve(matrix, right_side), np.linalg.solve(matrix.T, right_side), 1e-9)


def test_a_pivot_may_come_from_fill():
    assert_allclose(solve([[1, 2], [3, 0]], [7, 2]), [1, 2])


def test_a_zero_pivot_gives_zero():
    assert solve([[2, 0], [0, 0]], [4, 5]).tolist() == [2, 0]


@pytest.mark.parametrize("seed", range(5))
def test_a_twin_stands_in_exactly_where_its_multiplier_is_negative(seed):
    rng, size = np.random.default_rng(seed), 12
    first = rng.normal(size=(size, size)) + 9 * np.eye(size)
    twins = first + np.tril(rng.normal(size=(size, size)), -1) @ first
    right_side = rng.normal(size=size)
    y = solve(np.vstack([first, twins]), right_side, list(range(size, 2 * size)))
    assert (y < 0).any() and (y > 0).any()
    assert_allclose(np.where((y > 0)[:, None], first, twins).T @ y, right_side, atol=1e-12)
