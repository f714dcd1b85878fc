"""On seeded random models, the restored point satisfies the KKT conditions of the original."""

import os

import pytest

import nlpresolve
from tests.reference import Answer, residuals

from .bench import METHODS, PAPER_METHODS, run_ipopt
from .generators import badly_scaled, tangled_bounds, well_started

SEEDS = range(int(os.environ.get("NLPRESOLVE_TEST_SEEDS", "10")))


def without_bound_multipliers(sol):
    """The answer as a solver that knows no suffixes would write it."""
    text, found, _ = sol.read_text().partition("\nsuffix ")
    sol.write_text(text + "\n" * bool(found))
    return sol


def assert_restores(bench, path, method, paper=False):
    reduced = bench.reduce(path, method, paper=paper)
    sol = run_ipopt(reduced.path)
    solved = bench.judge(path, nlpresolve.postsolve(reduced.path.with_suffix(".nlmap"), sol))
    bare = bench.judge(path, nlpresolve.postsolve(reduced.reduction, without_bound_multipliers(sol)))
    assert bare.x == pytest.approx(solved.x, rel=1e-6, abs=1e-6)
    return solved


@pytest.mark.parametrize("seed", SEEDS)
def test_nonlinear_models(bench, seed, method):
    path = bench.save(well_started(seed), shuffle=seed, linear_in_tree=seed % 3 == 0, inline=True)
    assert_restores(bench, path, method)


@pytest.mark.parametrize("method", PAPER_METHODS)
@pytest.mark.parametrize("seed", SEEDS)
def test_nonlinear_models_with_the_papers_bound_rows(bench, seed, method):
    assert_restores(
        bench,
        bench.save(well_started(1000 + seed, repeats=False), shuffle=seed, inline=True),
        method,
        paper=True,
    )


@pytest.mark.parametrize("size", [1, 4096])
@pytest.mark.parametrize("seed", SEEDS)
def test_all_methods_find_the_one_optimum_among_tangled_bounds(bench, seed, size):
    path = bench.save(tangled_bounds(seed, size), shuffle=seed)
    objectives = [assert_restores(bench, path, method).objective for method in METHODS]
    assert objectives == pytest.approx([objectives[0]] * len(METHODS), rel=1e-5)


@pytest.mark.parametrize("decades", [2, 4, 7])
@pytest.mark.parametrize("seed", SEEDS)
def test_no_reduction_cuts_off_a_feasible_point_of_a_badly_scaled_model(bench, seed, decades):
    model, point = badly_scaled(seed, decades)
    path = bench.save(model, shuffle=seed)
    for method in METHODS:
        reduced = bench.reduce(path, method)
        labels = [name.partition("/") for name in reduced.cols]  # x/1024 is x in a larger unit
        x = [point.get(name, 0) / float(unit or 1) for name, _, unit in labels]
        assert residuals(reduced.model, Answer(x=x)).primal < 1e-5, method
