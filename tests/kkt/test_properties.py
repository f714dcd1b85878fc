"""The inertia against dense eigenvalues, and solutions by their residuals, all under the sanitisers."""

import numpy as np
import pytest

from . import matrices
from .driver import DECLINED, FACTORISED, NOT_FINITE, bits, equilibrating, solve

SMALL = (
    "indefinite",
    "zero_diagonal",
    "kkt",
    "badly_scaled",
    "repeated_entries",
    "barrier_terms",
    "drifting_terms",
    "strict_pivots",
)
SEEDS = {**dict.fromkeys(SMALL, 40), "dense_lines": 3, "wide_fronts": 3}


def backward_error(series, k, x):
    """Normwise, on the equilibrated matrix."""
    matrix, right_side = series.matrix(k), series.right_side(k)
    scale = equilibrating(matrix)
    return abs(scale * (matrix @ x - right_side)).max() / (
        abs(x / scale).max() + abs(scale * right_side).max()
    )


@pytest.mark.parametrize("kind", SEEDS)
def test_random_matrices(ldl, kind):
    all_series = [getattr(matrices, kind)(np.random.default_rng(seed)) for seed in range(SEEDS[kind])]
    judged = []
    for seed, (series, outcomes) in enumerate(zip(all_series, solve(ldl, all_series), strict=True)):
        for k, outcome in enumerate(outcomes):
            scale = equilibrating(series.matrix(k))
            eigenvalues = np.linalg.eigvalsh(scale[:, None] * series.matrix(k).toarray() * scale)
            judged.append(abs(eigenvalues).min() > 1e-11)  # or rounding decides the signs, here too
            if judged[-1]:
                assert outcome[:3] == (FACTORISED, series.order, (eigenvalues < 0).sum()), (seed, k)
            assert outcome.rank < series.order or backward_error(series, k, outcome.x) < 1e-9, (seed, k)
            assert outcome.blas_calls or kind != "wide_fronts"
    assert np.mean(judged) > 0.5


def test_singular_matrices(ldl):
    all_series, ranks = zip(
        *(matrices.singular(np.random.default_rng(seed)) for seed in range(40)), strict=True
    )
    is_exact = []
    for series, rank, (outcome,) in zip(all_series, ranks, solve(ldl, all_series), strict=True):
        assert outcome.status == FACTORISED and rank <= outcome.rank < series.order
        assert backward_error(series, 0, outcome.x) < 1e-9
        negative = (np.linalg.eigvalsh(series.matrix(0).toarray()) < -1e-11).sum()
        is_exact.append((outcome.rank, outcome.negative) == (rank, negative))
    assert np.mean(is_exact) >= 0.9  # a rounding error may pass for a pivot, as it does in MUMPS


def test_large_matrices(ldl):
    all_series, counts = zip(*matrices.large(), strict=True)
    for series, n_rows, outcomes in zip(all_series, counts, solve(ldl, all_series), strict=True):
        for k, outcome in enumerate(outcomes):
            assert outcome[:3] == (FACTORISED, series.order, n_rows)
            assert backward_error(series, k, outcome.x) < 1e-4  # long chains of weak pivots; IPOPT refines it


def test_a_series_goes_on_after_entries_that_are_not_finite(ldl):
    series = matrices.sometimes_not_finite(np.random.default_rng(1))
    (outcomes,) = solve(ldl, [series])
    assert [outcome.status for outcome in outcomes] == [NOT_FINITE, FACTORISED, NOT_FINITE, FACTORISED]
    assert backward_error(series, 3, outcomes[3].x) < 1e-9


def test_a_dense_matrix_is_declined_and_an_empty_one_has_rank_zero(ldl):
    (dense,), (empty,) = solve(ldl, [matrices.too_dense(), matrices.empty()])
    assert (dense.status, empty.status, empty.rank) == (DECLINED, FACTORISED, 0)


def test_analysing_the_same_pattern_again_continues_the_series(ldl):
    whole = matrices.with_early_delays(np.random.default_rng(0))
    start, rest = (whole._replace(values=values) for values in (whole.values[:1], whole.values[1:]))
    (at_once,), (_, continued) = solve(ldl, [whole]), solve(ldl, [start, rest])
    *_, afresh = solve(ldl, [start, matrices.empty(), rest])
    assert bits(at_once[1:]) == bits(continued) != bits(afresh)
