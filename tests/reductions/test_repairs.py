"""Dependent equalities, forcing rows and undefined starts, mended by presolve alone."""

import random

import numpy as np
import pytest

import nlpresolve
from tests.reference import Builder, acos, exp, log, sqrt, tanh, total

from .bench import assert_values
from .test_infeasibility import named
from .test_random_models import SEEDS, assert_restores


def mixer(total_flow=9.0):
    """Four rows in three variables. The total is the sum of the components."""
    m = Builder()
    a, b, c = (m.var(name, start=1) for name in "abc")
    m.equal("salt", 0.1 * a + 0.6 * b + 0.2 * c, 2.8)
    m.equal("sugar", 0.5 * a + 0.1 * b + 0.1 * c, 1.7)
    m.equal("water", 0.4 * a + 0.3 * b + 0.7 * c, 4.5)
    m.equal("total", a + b + c, total_flow)
    m.minimize(a * b + c**2)
    return m


def test_a_total_balance_beside_its_components_goes(bench, method):
    assert_values(bench.solve(mixer(), method).x, {"a": 2, "b": 3, "c": 4})


def test_a_total_that_disagrees_with_its_components_is_a_proof(bench, method):
    assert named(bench, mixer(9.5), method) == {"row salt", "row sugar", "row water", "row total"}


def test_a_total_that_disagrees_by_a_solvers_tolerance_is_no_proof(bench, method):
    assert bench.reduce(mixer(9 + 1e-7), method).reduction.report["status"] == "reduced"


def test_dependence_through_nonlinear_terms_hides_a_degree_of_freedom(bench, method):
    """IPOPT takes the original for square. The rows only say that x = y and that x y + z^3 = 9."""
    m = Builder()
    x, y, z = (m.var(name, 0.1, start=1.5) for name in "xyz")
    m.equal("first", x * y + z**3, 9)
    m.equal("second", exp(x - y) + z**3 + x * y, 10)
    m.equal("third", 3 * exp(x - y) + 2 * x * y + 2 * z**3, 21)
    m.minimize((x - 1) ** 2)
    assert len(bench.reduce(m, method).rows) == 2
    assert_values(bench.solve(m, method).x, {"x": 1, "y": 1, "z": 2})


def with_combinations(seed):
    """Convex, with rows that mix others."""
    rng, m = random.Random(seed), Builder()
    point = {f"x{k}": rng.uniform(-1, 1) for k in range(rng.randint(4, 9))}
    x = [m.var(name, -1.5, 1.5, value + 0.1) for name, value in point.items()]
    bodies = [total(rng.randint(1, 5) * each for each in rng.sample(x, 3)) for _ in range(len(x) - 2)]
    bodies += [total(rng.choice((-2, 1, 0.5)) * each for each in rng.sample(bodies, 2)) for _ in range(3)]
    for k, body in enumerate(bodies):
        m.equal(f"row{k}", body, body.at(point))
    m.minimize(total((each - rng.uniform(-3, 3)) ** 2 for each in x))
    return m


@pytest.mark.parametrize("seed", SEEDS)
def test_random_combinations_go_and_the_duals_are_valid(bench, seed, method):
    assert_restores(bench, bench.save(with_combinations(seed), shuffle=seed), method)


def closed_valve():
    """Each of f, g and h would like to be positive. The row's multiplier must hold back the keenest."""
    m = Builder()
    f, g, h, w = m.var("f", 0), m.var("g", 0), m.var("h", 0, 5), m.var("w", start=1)
    m.row("valve", f + 2 * g + h - 20 * m.var("open", 0, 0), upper=0)
    m.minimize((f - 1) ** 2 + (g - 3) ** 2 + (h - 2) ** 2 + (w - 2) ** 4 + w * w * (1 + f))
    return m


def test_a_row_that_is_only_just_satisfied_fixes_its_variables(bench, method):
    assert bench.reduce(closed_valve(), method).cols == ["w"]
    solved = bench.solve(closed_valve(), method)
    assert_values(solved.x, {"f": 0, "g": 0, "h": 0})
    assert_values(solved.y, {"valve": -4})
    assert_values(solved.z_lower, {"g": 2, "h": 0})


def forced(seed):
    """Rows pin variables to either bound, and those then pin others. Some rows are nonlinear."""
    rng, m, point, x = random.Random(seed), Builder(), {}, []
    for k in range(rng.randint(2, 4)):
        terms = [rng.choice((-1, 2)) * rng.choice(x)] if x else []
        for j in range(rng.randint(2, 3)):
            side, value = rng.choice((-1, 1)), rng.choice((0, 1, -0.5))
            point[f"x{k}_{j}"] = value
            x.append(m.var(f"x{k}_{j}", *sorted((value, value + side * rng.choice((2, np.inf))))))
            terms.append(side * rng.choice((0.5, 1, 3)) * rng.choice((x[-1], x[-1], exp(x[-1]))))
        sign = rng.choice((-1, 1))
        limit = sign * total(terms).at(point)
        m.row(f"pin{k}", sign * total(terms), *rng.choice(((limit, limit), (None, limit)[::sign])))
    free, tied = m.var("free", start=1), m.var("tied", start=1)
    m.equal("link", tied - 2 * free - total(rng.sample(x, 2)), 0)
    cost = total((each - rng.uniform(-3, 3)) ** 2 for each in (*x, free, tied))
    m.maximize(-cost) if seed % 2 else m.minimize(cost)
    return m


@pytest.mark.parametrize("seed", SEEDS)
def test_random_forcing_rows_go_and_the_duals_are_valid(bench, seed, method):
    path = bench.save(forced(seed), shuffle=seed)
    if method not in ("gr", "lm", "max"):  # which may take such a row as a pivot first
        assert set(bench.reduce(path, method).cols) <= {"free", "tied"}
    assert_restores(bench, path, method)


def test_a_row_with_a_little_room_fixes_nothing(bench, method):
    m = Builder()
    f, g = m.var("f", 0), m.var("g", 0)
    m.row("leak", f + g, upper=1e-7)
    m.maximize(1e7 * (2 * f + g))
    assert bench.reduce(m, method).cols == ["f", "g"]


def test_a_row_that_its_ranges_cannot_satisfy_is_a_proof(bench, method):
    m = Builder()
    a, b, c = m.var("a", 0, 4), m.var("b", 1, 50), m.var("c", -9, 9)
    m.row("negative", a * b + exp(c), upper=-1)
    m.row("bystander", a + c**2, lower=1)
    assert named(bench, m, method) == {"row negative <= -1", "bound a >= 0", "bound b >= 1", "bound b <= 50"}


# Each is undefined, or has no derivative, where both variables are 0.
AWKWARD = {
    "logarithm of a difference": lambda u, v: log(u - v - 3),
    "root": lambda u, v: sqrt(u + v),
    "quotient": lambda u, v: 1 / (u + 2 * v),
    "fractional power": lambda u, v: (u - 1) ** 1.5,
    "nested": lambda u, v: log(log(u * u + v + 0.5)),
    "arc cosine": lambda u, v: acos(u / 2 - 2.5),
    "product of zeros": lambda u, v: log(u * v),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_an_undefined_start_is_moved_and_no_other(bench, name):
    m = Builder()
    u, v, w = m.var("u"), m.var("v", start=0), m.var("w", start=7)
    m.row("awkward", AWKWARD[name](u, v), -3, 100)
    m.minimize((u - 5) ** 2 + (v - 0.5) ** 2 + (w - 1) ** 4)
    assert bench.attempt(m, "none").status == "failed"
    assert bench.reduce(m, "auto").start["w"] == 7
    assert_values(bench.solve(m, "auto").x, {"u": 5, "v": 0.5})


def test_a_start_on_a_bound_where_there_is_no_slope_is_moved_inside(bench, method):
    m = Builder()
    a, b = m.var("a", 0), m.var("b", 0)
    m.row("budget", a + 2 * b, upper=6)
    m.maximize(a**0.25 * b**0.5)
    assert_values(bench.solve(m, method).x, {"a": 2, "b": 2})


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt", "pounce"])
def test_a_steep_tanh_is_solved(bench, solver):
    pytest.importorskip("cyipopt")
    m = Builder()
    level, gate = m.var("level", start=0), m.var("gate")
    m.equal("switch", gate, tanh(900 * (level - 2)))
    m.minimize((level - 6) ** 2 + 0.5 * gate)
    solution = bench.attempt(m, "auto", solver)
    assert (solution.status, solution.objective) == ("solved", pytest.approx(0.5))


@pytest.mark.parametrize("choice", [{"method": "none"}, {"method": "ld1", "paper": True}])
def test_none_and_the_papers_methods_repair_nothing(bench, choice):
    assert nlpresolve.presolve(bench.save(mixer(9.5)), **choice).report["after"]["constraints"] == 4
