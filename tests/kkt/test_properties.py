"""The inertia against dense eigenvalues, and solutions by their residuals, all under the sanitisers."""

from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

from nlpresolve._kkt._ldl import Ldl

from . import matrices
from .conftest import METIS
from .driver import FACTORISED, NOT_FINITE, bits, equilibrating, solve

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
LARGE = ("large_front", "layers", "table")
SEEDS = {**dict.fromkeys(SMALL, 40), "dense_lines": 3, "wide_fronts": 3, **dict.fromkeys(LARGE, 3)}
# Large fronts and long chains take weak pivots, under which entries may grow to 1e8. IPOPT refines that.
WITH_GROWTH = 1e-6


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
    judged, allowed = [], WITH_GROWTH if kind in LARGE else 1e-9
    for seed, (series, outcomes) in enumerate(zip(all_series, solve(ldl(), all_series), strict=True)):
        for k, outcome in enumerate(outcomes):
            scale = equilibrating(series.matrix(k))
            eigenvalues = np.linalg.eigvalsh(scale[:, None] * series.matrix(k).toarray() * scale)
            judged.append(abs(eigenvalues).min() > 1e-11)  # or rounding decides the signs, here too
            if judged[-1]:
                assert outcome[:3] == (FACTORISED, series.order, (eigenvalues < 0).sum()), (seed, k)
            assert outcome.rank < series.order or backward_error(series, k, outcome.x) < allowed, (seed, k)
    assert np.mean(judged) > 0.5


def test_singular_matrices(ldl):
    all_series, ranks = zip(
        *(matrices.singular(np.random.default_rng(seed)) for seed in range(40)), strict=True
    )
    is_exact = []
    for series, rank, (outcome,) in zip(all_series, ranks, solve(ldl(), all_series), strict=True):
        assert outcome.status == FACTORISED and rank <= outcome.rank < series.order
        assert backward_error(series, 0, outcome.x) < 1e-9
        negative = (np.linalg.eigvalsh(series.matrix(0).toarray()) < -1e-11).sum()
        is_exact.append((outcome.rank, outcome.negative) == (rank, negative))
    assert np.mean(is_exact) >= 0.9  # a rounding error may pass for a pivot, as it does in MUMPS


def test_large_matrices(ldl):
    all_series, counts = zip(*matrices.large(), strict=True)
    for series, n_rows, outcomes in zip(all_series, counts, solve(ldl(), all_series), strict=True):
        for k, outcome in enumerate(outcomes):
            assert outcome[:3] == (FACTORISED, series.order, n_rows)
            assert backward_error(series, k, outcome.x) < WITH_GROWTH


def test_a_series_goes_on_after_entries_that_are_not_finite(ldl):
    series = matrices.sometimes_not_finite(np.random.default_rng(1))
    (outcomes,) = solve(ldl(), [series])
    assert [outcome.status for outcome in outcomes] == [NOT_FINITE, FACTORISED, NOT_FINITE, FACTORISED]
    assert backward_error(series, 3, outcomes[3].x) < 1e-9


def test_an_empty_matrix_has_rank_zero(ldl):
    ((empty,),) = solve(ldl(), [matrices.empty()])
    assert (empty.status, empty.rank) == (FACTORISED, 0)


def test_factors_that_overflow_are_no_factors(ldl):
    ((outcome,),) = solve(ldl(), [matrices.overflowing(np.random.default_rng(0))])
    assert outcome.status == NOT_FINITE


def test_any_number_of_threads_gives_the_same_bits_without_a_race(ldl):
    rng = np.random.default_rng(0)
    all_series = [matrices.large_front(rng), matrices.layers(rng), matrices.cube(13)[0]]
    all_series += [matrices.table(rng), *(series for series, _ in matrices.large())]
    alone, *shared = (list(map(bits, solve(ldl("thread", n), all_series))) for n in (1, 2, 7))
    assert shared == [alone, alone]


def test_large_fronts_go_to_blas_and_are_as_right_without(ldl):
    series = matrices.large_front(np.random.default_rng(0))
    outcomes = [solve(ldl(has_blas=has), [series])[0][0] for has in (True, False)]
    assert outcomes[0][:3] == outcomes[1][:3] and bits(outcomes[:1]) != bits(outcomes[1:])
    assert max(backward_error(series, 0, outcome.x) for outcome in outcomes) < 1e-9


@pytest.mark.parametrize("version", [5, 4])
def test_a_cube_is_dissected_if_metis_is_there(ldl, ipopt, version):
    series, negative = matrices.cube(24)
    metis = METIS if version == 5 else Path(find_spec("casadi").origin).with_name("libcoinmetis.so")
    commands = ldl(has_blas=True, metis=metis), ldl(has_blas=True, metis="none")
    dissected, plain = outcomes = [solve(command, [series])[0][0] for command in commands]
    assert dissected.cost < 0.7 * plain.cost
    for outcome in outcomes:
        assert outcome[:3] == (FACTORISED, series.order, negative)
        assert backward_error(series, 0, outcome.x) < 1e-9


def test_under_python_metis_comes_from_pymetis(ldl):
    series, negative = matrices.cube(24)
    ((plain,),) = solve(ldl(has_blas=True, metis="none"), [series])
    factors = Ldl(series.order, series.row.astype(np.int32), series.col.astype(np.int32))
    assert factors.cost < 0.7 * plain.cost and factors.factorise(series.values[0]) == negative
