"""The inertia against dense eigenvalues, and solutions by their residuals; with the sanitisers too."""

import os

import numpy as np
import pytest
from scipy import sparse

from nlpresolve._backends.schur import kkt_library
from tests.conftest import program

from . import driver, matrices
from .driver import Series, equilibrating, solve

SOUND, BAD_INDEX, RANK_DEFICIENT, FATAL, SINGULAR = 0, 1, 3, -1, -5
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


def check_random_matrices(command, kind):
    all_series = [getattr(matrices, kind)(np.random.default_rng(seed)) for seed in range(SEEDS[kind])]
    judged = []
    for seed, (series, outcomes) in enumerate(zip(all_series, solve(command, all_series), strict=True)):
        for k, outcome in enumerate(outcomes):
            scale = equilibrating(series.matrix(k))
            eigenvalues = np.linalg.eigvalsh(scale[:, None] * series.matrix(k).toarray() * scale)
            judged.append(abs(eigenvalues).min() > 1e-11)  # or rounding decides the signs, here too
            if judged[-1]:
                assert (outcome.flag, outcome.negative) == (SOUND, (eigenvalues < 0).sum()), (kind, seed, k)
            assert outcome.flag != SOUND or backward_error(series, k, outcome.x) < 1e-9, (kind, seed, k)
            assert outcome.blas_calls or kind != "wide_fronts"
    assert np.mean(judged) > 0.5


def check_singular_matrices(command):
    all_series, ranks = zip(
        *(matrices.singular(np.random.default_rng(seed)) for seed in range(40)), strict=True
    )
    is_exact = []
    for series, rank, (outcome,) in zip(all_series, ranks, solve(command, all_series), strict=True):
        assert outcome.flag == RANK_DEFICIENT and rank <= outcome.rank < series.order
        assert backward_error(series, 0, outcome.x) < 1e-9
        negative = (np.linalg.eigvalsh(series.matrix(0).toarray()) < -1e-11).sum()
        is_exact.append((outcome.rank, outcome.negative) == (rank, negative))
    assert np.mean(is_exact) >= 0.9  # a rounding error may pass for a pivot, as it does in MUMPS


def large_series():
    """Large enough for two threads. In the second, delays make the solver match all rows."""
    return [matrices.control(np.random.default_rng(0), *shape) for shape in ((2500, 4), (70, 70))]


def check_large_matrices(command):
    all_series, counts = zip(*large_series(), strict=True)
    for series, n_rows, outcomes in zip(all_series, counts, solve(command, all_series), strict=True):
        for k, outcome in enumerate(outcomes):
            assert (outcome.flag, outcome.negative) == (SOUND, n_rows)
            assert backward_error(series, k, outcome.x) < 1e-4  # long chains of weak pivots; IPOPT refines it


def check_bad_input(command):
    good = matrices.indefinite(np.random.default_rng(1))
    spoilt = [np.where(np.arange(len(good.row)) == 3, bad, good.values[0]) for bad in (np.nan, np.inf)]
    recovering = good._replace(values=[spoilt[0], *good.values, spoilt[1], *good.values])
    nothing = Series(2, np.zeros(0, int), np.zeros(0, int), [np.zeros(0)])
    dense = matrices.series_of(sparse.csr_array(np.ones((800, 800)) + np.eye(800)))
    outcomes = solve(command, [recovering, good._replace(row=good.row + 1), nothing, dense])
    flags = [[outcome.flag for outcome in each] for each in outcomes]
    assert flags == [[SINGULAR, SOUND, SINGULAR, SOUND], [BAD_INDEX], [RANK_DEFICIENT], [FATAL]]
    assert backward_error(recovering, 3, outcomes[0][3].x) < 1e-9


OTHER_CHECKS = (check_singular_matrices, check_large_matrices, check_bad_input)


@pytest.fixture(scope="module")
def shipped(tmp_path_factory):
    assert kkt_library(), "the library was not built"
    return driver.build(tmp_path_factory.mktemp("shipped"), kkt_library())


@pytest.mark.parametrize("kind", SEEDS)
def test_random_matrices(shipped, kind):
    check_random_matrices(shipped, kind)


@pytest.mark.parametrize("check", OTHER_CHECKS, ids=lambda check: check.__name__.removeprefix("check_"))
def test_others(shipped, check):
    check(shipped)


def test_all_of_that_under_the_sanitisers(tmp_path):
    command = driver.build(tmp_path)
    for kind in SEEDS:
        check_random_matrices(command, kind)
    for check in OTHER_CHECKS:
        check(command)


@pytest.mark.parametrize(
    ("built_in", "flag"), [(0x400, SOUND), (0x500, SOUND), (0x402, FATAL), (0x080, FATAL)]
)
def test_unless_told_to_it_replaces_only_mumps(shipped, built_in, flag):
    """The bits stand for MUMPS, SPRAL, MA57 and MKL's Pardiso."""
    ((outcome,),) = solve([*shipped, str(built_in)], [matrices.indefinite(np.random.default_rng(1))])
    assert outcome.flag == flag


def test_one_core_gives_the_same_bits_as_two(shipped):
    all_series = [series for series, _ in large_series()]
    pinned = [program("taskset"), "-c", str(min(os.sched_getaffinity(0))), *shipped]
    for on_one, on_two in zip(solve(pinned, all_series), solve(shipped, all_series), strict=True):
        assert [outcome.x.tobytes() for outcome in on_one] == [outcome.x.tobytes() for outcome in on_two]
