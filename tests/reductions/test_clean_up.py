"""Rows and variables that aggregation leaves with nothing to say."""

from math import inf, sqrt

import pytest

import nlpresolve
from tests.reference import Builder, exp

from .bench import assert_values, run_ipopt


def test_rows_that_become_constant_go_and_have_no_multiplier(bench, method):
    m = Builder()
    a, w = m.var("a"), m.var("w")
    m.equal("fix", 2 * a, 6)
    m.row("slack", a**2, upper=10)
    m.equal("same", a**3, 27)
    m.minimize((w - a) ** 2 + a)
    assert bench.reduce(m, method).rows == []
    solved = bench.solve(m, method)
    assert_values(solved.x, {"a": 3, "w": 3})
    assert_values(solved.y, {"fix": 0.5, "slack": 0, "same": 0})


def test_repeated_equalities_no_longer_outnumber_the_variables(bench, method):
    m = Builder()
    a, b = m.var("a", start=1), m.var("b", start=2)
    for k in (1, -2, 0.3):
        m.equal(f"circle{k}", k * (a**2 + b**2), k * 8)
    m.maximize(a + b)
    assert len(bench.reduce(m, method).rows) == 1
    assert_values(bench.solve(m, method).x, {"a": 2, "b": 2})


@pytest.mark.parametrize(("target", "y"), [(5, {"most": 4, "least": 0}), (-5, {"most": 0, "least": 4})])
def test_the_multiplier_of_parallel_rows_goes_to_the_one_that_binds(bench, method, target, y):
    m = Builder()
    f, a, b = m.var("f", 1, 1), m.var("a"), m.var("b")
    m.row("loose", a + b, -9, 9)
    m.row("most", -2 * f * (a + b), lower=-4)
    m.row("least", 3 * (a + b) + f, lower=7 if target < 0 else -20)
    m.minimize((a - target) ** 2 + (b - target) ** 2)
    solved = bench.solve(m, method)
    assert_values(solved.x, {"a": 1, "b": 1})
    assert_values(solved.y, y | {"loose": 0})


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("target", [3, -3])
def test_parallel_inequalities_merge_into_an_equality(bench, method, sense, target):
    m = Builder()
    a, b = m.var("a"), m.var("b")
    m.row("below", a + b, upper=2)
    m.row("above", -4 * (a + b), upper=-8)
    (m.minimize if sense > 0 else m.maximize)(sense * ((a - target) ** 2 + (b - target) ** 2))
    solved = bench.solve(m, method)
    assert_values(solved.x, {"a": 1, "b": 1})
    if method != "auto":  # which may leave the model as it is
        assert len(bench.reduce(m, method).rows) <= 1
        assert_values(solved.y, {"below": -4 * sense * (target > 0), "above": -2 * sense * (target < 0)})


def test_parallel_nonlinear_rows_keep_the_tighter_bound(bench, method):
    m = Builder()
    a, b, f = m.var("a", start=1), m.var("b"), m.var("f", 2, 2)
    m.row("wide", a**2 + b**2, upper=9)
    m.row("tight", -f * a**2 - f * b**2, lower=-2)
    m.maximize(a + b)
    assert len(bench.reduce(m, method).rows) == 1
    assert_values(bench.solve(m, method).y, {"wide": 0, "tight": -sqrt(2) / 4})


def test_rows_that_are_only_nearly_parallel_both_stay(bench, method):
    m = Builder()
    a, b = m.var("a"), m.var("b")
    m.equal("first", a + b, 2)
    m.equal("second", a + 1.000001 * b, 2.000005)
    m.minimize(a**2)
    assert_values(bench.solve(m, method).x, {"a": -3, "b": 5})


def test_a_variable_fixed_by_its_bounds_gets_its_multiplier(bench, method):
    m = Builder()
    up, down, w = m.var("up", 2, 2), m.var("down", 1, 1), m.var("w")
    m.minimize((w - 1) ** 2 + up**2 - 3 * down * w)
    assert bench.reduce(m, method).cols == ["w"]
    solved = bench.solve(m, method)
    assert_values(solved.z_lower, {"up": 4, "down": 0})
    assert_values(solved.z_upper, {"up": 0, "down": -7.5})


def test_variables_in_no_row_rest_or_go_to_their_best_bound(bench, method):
    m = Builder()
    w, cheap, dear = m.var("w"), m.var("cheap", -1, 4), m.var("dear", -1, 4)
    m.var("unused", 0, 9, start=7)
    m.maximize(2 * cheap - 3 * dear - w**2)
    assert bench.reduce(m, method).cols == ["w"]
    solved = bench.solve(m, method)
    assert_values(solved.x, {"cheap": 4, "dear": -1, "unused": 7})
    assert (solved.z_upper["cheap"], solved.z_lower["dear"]) == (2, -3)


def test_a_variable_that_makes_the_model_unbounded_is_left_to_the_solver(bench, method):
    m = Builder()
    a, b = m.var("a", upper=0), m.var("b")
    m.equal("link", a, b)
    m.minimize(b)
    assert bench.attempt(m, method).status not in ("solved", "infeasible")


def test_a_linear_row_in_one_variable_is_a_bound(bench, method):
    m = Builder()
    x, f = m.var("x"), m.var("f", 1, 1)
    m.row("limit", f - 2 * x, lower=-3)
    m.minimize((x - 5) ** 2)
    reduced = bench.reduce(m, method)
    assert (reduced.rows, reduced.bounds("x")) == ([], (-inf, 2))
    solved = bench.solve(m, method)
    assert_values(solved.y, {"limit": 3})
    assert solved.z_upper["x"] == 0


def test_a_model_with_nothing_left_is_still_a_file_that_ipopt_solves(bench, method):
    m = Builder()
    a, b = m.var("a"), m.var("b")
    m.equal("first", a, 0)
    m.equal("second", b, exp(a))
    reduced = bench.reduce(m, method)
    assert reduced.reduction.eliminated == 2
    solution = nlpresolve.postsolve(reduced.reduction, run_ipopt(reduced.path))
    assert bench.judge(bench.save(m), solution).x == {"a": 0, "b": 1}
