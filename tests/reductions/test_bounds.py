"""An eliminated variable's bounds and domain survive."""

from math import inf

import pytest

from tests.reference import Builder, asin, exp, log, sin, sqrt

from .bench import assert_values


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("binding", range(4))
def test_a_bound_moved_along_a_chain_gets_its_multiplier_back(bench, method, sense, binding):
    m = Builder()
    gains = [1, -2, 4, -8]  # x[k] = gains[k] * x[0], and each bound limits x[0] from above
    limits = [gain * (1 if k == binding else 2) for k, gain in enumerate(gains)]
    x = [m.var(f"x{k}", *((None, limit) if limit > 0 else (limit, None))) for k, limit in enumerate(limits)]
    for k in range(3):
        m.equal(f"link{k}", x[k + 1], -2 * x[k])
    (m.minimize if sense > 0 else m.maximize)(sense * (x[0] - 5) ** 2)
    solved = bench.solve(m, method)
    z = {name: solved.z_lower[name] + solved.z_upper[name] for name in solved.x}
    assert_values(z, {f"x{k}": -8 * sense / gain * (k == binding) for k, gain in enumerate(gains)})


@pytest.mark.parametrize("target", [7, -7])
def test_bounds_that_meet_twice_over_keep_their_signs(bench, method, target):
    m = Builder()
    a, b, c, d = m.var("a", lower=1), m.var("b", lower=-2), m.var("c", lower=2), m.var("d")
    m.equal("pins_a", b, -2 * a)
    m.equal("sum", d, a + c)
    m.row("pins_c", 3 * d, upper=9)
    m.minimize((c - target) ** 2 + (a + target) ** 2)
    assert_values(bench.solve(m, method).x, {"a": 1, "b": -2, "c": 2, "d": 3})


def test_bounds_become_one_range_row_or_the_papers_two_rows(bench):
    m = Builder()
    x, y = m.var("x", start=1), m.var("y", 1, 8)
    m.equal("cube", y, x**3)
    m.minimize((x - 3) ** 2)
    assert bench.reduce(m, "d2").rows == ["y_bounds"]
    assert sorted(bench.reduce(m, "d2", paper=True).rows) == ["y_lb", "y_ub"]
    for paper in (False, True):
        assert_values(bench.solve(m, "d2", paper=paper).z_upper, {"y": -1 / 6})


@pytest.mark.parametrize("keep", [(), "x", "y"])
@pytest.mark.parametrize("slope", [1e3, 1e6, -1e9])
def test_a_steep_bound_is_not_overshot(bench, method, slope, keep):
    m = Builder()
    x, y = m.var("x"), m.var("y", upper=1)
    m.equal("units", y, slope * x)
    m.minimize((y - 3) ** 2)
    assert bench.solve(m, method, keep=keep).x["y"] == pytest.approx(1, abs=2e-6)


def test_a_bound_is_not_implied_by_one_whose_relaxation_would_break_it(bench, method):
    m = Builder()
    x, y = m.var("x", 0, 1e-3), m.var("y", upper=1)
    m.equal("steep", y, 1e6 * x**2)
    m.maximize(y)
    assert bench.solve(m, method).x["y"] == pytest.approx(1, abs=2e-6)


def test_a_bound_that_the_definition_implies_leaves_no_row(bench, method):
    m = Builder()
    x, y = m.var("x", start=1), m.var("y", -1, 2)
    m.equal("wave", y, sin(x))
    m.minimize((x - 1) ** 2 + y)
    assert "y_bounds" not in bench.reduce(m, method).rows
    assert bench.solve(m, method).z_lower["y"] == pytest.approx(0, abs=1e-6)


def test_a_bound_that_a_nonlinear_row_implies_leaves_no_row(bench):
    m = Builder()
    p, q, u, v = m.var("p", -5, 5), m.var("q", -5, 5), m.var("u"), m.var("v")
    m.equal("flow_p", p, u + 0.1 * sin(v))
    m.equal("flow_q", q, v + 0.1 * sin(u))
    m.row("thermal", p**2 + q**2, upper=25)
    m.maximize(3 * p + 4 * q)
    assert bench.reduce(m, "auto", keep=("u", "v")).rows == ["thermal"]
    assert_values(bench.solve(m, "auto", keep=("u", "v")).x, {"p": 3, "q": 4})


def test_of_bounds_that_imply_each_other_one_survives(bench, method):
    m = Builder()
    a, b, c, x = m.var("a", upper=1), m.var("b", upper=1), m.var("c", upper=1), m.var("x")
    m.equal("ab", a, b)
    m.equal("bc", b, c)
    m.equal("cx", c, exp(x))
    m.row("again", a, upper=1)
    m.minimize((x - 2) ** 2)
    assert_values(bench.solve(m, method).x, {"a": 1, "x": 0})


def test_of_a_bound_and_a_nonlinear_row_that_imply_each_other_one_survives(bench, method):
    m = Builder()
    p, u, v = m.var("p", -2, 2), m.var("u"), m.var("v")
    m.equal("sum", p, u + v)
    m.row("disc", p**2, upper=4)
    m.minimize((u - 3) ** 2 + (v - 3) ** 2)
    assert_values(bench.solve(m, method).x, {"p": 2, "u": 1, "v": 1})


@pytest.mark.parametrize("function", [sqrt, log, lambda y: y**1.5, lambda y: 1 / y])
def test_the_solver_starts_inside_a_domain_that_a_bound_guarded(bench, method, function):
    m = Builder()
    x, w, y = m.var("x"), m.var("w"), m.var("y", lower=0.01, start=1)
    m.equal("define", y, x**3 + x + w**3 + w)
    m.minimize((function(y) - function(y).at({"y": 4})) ** 2 + (x - w) ** 2)
    assert_values(bench.solve(m, method).x, {"y": 4}, 1e-4)


@pytest.mark.parametrize("links", [0, 1, 2])
@pytest.mark.parametrize("function", [sqrt, log, asin])
def test_a_definition_that_nothing_uses_still_limits_its_argument(bench, method, function, links):
    m = Builder()
    x, y = m.var("x", start=0.5), m.var("y")
    m.equal("define", y, function(x))
    for k in range(links):
        m.equal(f"link{k}", y, y := m.var(f"z{k}"))
    m.minimize((x + 3) ** 2)
    reduced = bench.reduce(m, method)
    assert (reduced.model.rows([-3.0] * reduced.model.n_var) * 0 != 0).any()


def test_a_free_row_that_limits_a_domain_stays(bench, method):
    m = Builder()
    x, f = m.var("x", start=1), m.var("f", 1, 1)
    m.row("root", f * sqrt(x), -1, inf)
    m.minimize((x + 3) ** 2)
    assert bench.reduce(m, method).rows == ["root"]


def test_a_point_outside_a_domain_that_a_zero_factor_hid_is_not_called_solved(bench, method):
    m = Builder()
    x, y, f = m.var("x", start=1), m.var("y"), m.var("f", 0, 0)
    m.equal("define", y, log(x))
    m.minimize((x + 3) ** 2 + f * y)
    solution = bench.attempt(m, method, options={"max_iter": 50})
    assert solution.status != "solved"


def test_a_power_with_a_whole_variable_exponent_can_be_negative(bench, method):
    m = Builder()
    x, n, y = m.var("x", -3, 3, start=1), m.var("n", 3, 3, integer=True), m.var("y", lower=-1)
    m.equal("power", y, x**n)
    m.minimize(x)
    reduced = bench.reduce(m, method)
    assert reduced.bounds("y")[0] == -1 if "y" in reduced.cols else list(reduced.model.row_lower) == [-1]
