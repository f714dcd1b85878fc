"""Dependent rows, against the rank of a dense matrix."""

import numpy as np
import pytest

from nlpresolve._analysis.dependence import among_entries


def search(matrix, passes=100):
    row, col = (index.astype(np.int32) for index in np.nonzero(matrix))
    return among_entries(np.ones(len(matrix), dtype=bool), row, col, matrix[row, col], passes)


@pytest.mark.parametrize("seed", range(60))
def test_it_finds_as_many_as_the_rank_lacks_and_the_rest_have_full_rank(seed):
    rng = np.random.default_rng(seed)
    n_rows, n_cols = rng.integers(2, 25, 2)
    base = rng.integers(-4, 5, (n_rows, n_cols)) * (rng.random((n_rows, n_cols)) < 0.25)
    mixtures = rng.integers(-2, 3, (4, n_rows)) * (rng.random((4, n_rows)) < 0.3)
    whole = rng.permutation(np.vstack([base, mixtures @ base]))
    whole = whole[whole.any(axis=1)]
    matrix = whole * 10 ** rng.uniform(-4, 4, (len(whole), 1)) * 10 ** rng.uniform(-2, 2, n_cols)
    found, rank = search(matrix), np.linalg.matrix_rank(whole)
    assert found.is_complete and len(found.dependent) == len(whole) - rank
    assert np.linalg.matrix_rank(np.delete(whole, found.dependent, axis=0)) == rank
    for column in matrix.T:
        miss, mass = found.of(column)
        assert (np.abs(miss) <= 1e-9 * np.maximum(mass, np.abs(column).max(initial=0))).all()


def test_rows_that_differ_in_the_sixth_digit_are_independent():
    assert not len(search(np.array([[1, 2, 3], [4, 5, 6], [5, 7, 9.00001]])).row)


def test_a_matrix_that_fills_in_is_given_up():
    assert not search(np.random.default_rng(0).random((300, 300)), passes=3).is_complete
