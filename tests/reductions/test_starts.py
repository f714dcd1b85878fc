"""Start values, starting multipliers, scaling factors and units."""

import pytest

import nlpresolve
from nlpresolve._formats.nlmap import read_map
from nlpresolve._insight.explain import explain
from nlpresolve._reduce.methods import METHODS, RETRY_METHODS
from tests.reference import Answer, Builder, exp, log, residuals, sin

from .bench import IPOPT, assert_values, run_ipopt


def variant(bench, model, name):
    """Reduces for IPOPT, as `solve` does. The method may be one that only retry uses."""
    return bench.reduce_with(model, (METHODS | RETRY_METHODS)[name], IPOPT)


def test_a_start_that_satisfies_the_rows_is_left_alone(bench, method):
    m = Builder()
    start = {"a": 1.0, "b": 3.0, "c": 4.0, "d": 12.0}
    a, b, c, d = (m.var(name, start=value) for name, value in start.items())
    m.equal("pair", b, 2 * a + 1)
    m.equal("sum", c, a + b)
    m.equal("product", d, b * c)
    m.minimize(d**2)
    assert_values(start, bench.reduce(m, method).start)


@pytest.mark.parametrize("method", ["ld2", "d2", "gr", "lm", "auto", "max"])
@pytest.mark.parametrize("given", ["a", "b"])
def test_the_one_start_that_is_given_chooses_the_optimum(bench, method, given):
    m = Builder()
    a, b = m.var("a", start=-1.2 if given == "a" else None), m.var("b", start=-1.4 if given == "b" else None)
    m.equal("link", b, 2 * a + 1)
    m.minimize((a**2 - 1) ** 2 - 0.01 * a)
    assert bench.solve(m, method).x["a"] == pytest.approx(-1, abs=0.01)


def test_auto_changes_nothing_where_nothing_pays(bench):
    m = Builder()
    x, w, y = m.var("x", start=5000), m.var("w", start=1), m.var("y", 0, 1, start=0.5)
    m.equal("needs_a_bound_row", y, x * w)
    m.row("one_variable", w, upper=3)
    m.minimize(sin(x) + w**2 + y**2)
    unreduced = bench.reduce(m, "none").path.read_bytes()
    assert bench.reduce(m, "auto").path.read_bytes() == unreduced


def fan(rate_start):
    """Twenty rows hold at the start if rate is 1, and its definition gives 9."""
    m = Builder()
    k, rate, twice = m.var("k", start=3), m.var("rate", start=rate_start), m.var("twice", start=6)
    m.equal("law", rate, k**2)
    m.equal("double", twice, 2 * k)
    states = [m.var(f"x{i}", start=1) for i in range(20)]
    for i, x in enumerate(states):
        m.equal(f"balance{i}", x**3, rate**2)
    m.minimize(sum((x - 1) ** 2 for x in states) + twice**2)
    return m


def test_auto_keeps_a_variable_whose_definition_would_spoil_the_start_of_many_rows(bench):
    spoiled = bench.reduce(fan(rate_start=1), "auto")
    assert spoiled.start["rate"] == 1
    assert "double" not in spoiled.rows
    why = explain(read_map(spoiled.path.with_suffix(".nlmap")), "rate", everything=False)
    assert "far from holding" in " ".join(" ".join(why).split())
    assert "rate" not in bench.reduce(fan(rate_start=9), "auto").cols


def test_so_it_does_after_a_repair_has_dropped_rows(bench):
    m = fan(rate_start=1)
    p, q, r = (m.var(name, start=1) for name in "pqr")
    for k in range(1, 60):
        m.equal(f"copy{k}", k * (p + q + r), 3 * k)
    m.row("last", p + 2 * q, upper=9)
    assert bench.reduce(m, "auto").start["rate"] == 1


def test_the_simulated_start_solves_the_square_part_and_keeps_the_decision(bench):
    m = Builder()
    u, a, b = m.var("u", 0, 5, start=2), m.var("a", start=9), m.var("b", start=-4)
    m.equal("first", a**3 + a, u**3 + 2)
    m.equal("second", exp(b) + b**3, a**2 - 3)
    m.minimize((u - 1) ** 2 + b**2)
    assert_values(variant(bench, m, "simulated").start, {"u": 2, "a": 2, "b": 0})


def test_the_simulated_start_leaves_alone_what_has_no_solution(bench):
    m = Builder()
    u, a = m.var("u", 0, 5, start=2), m.var("a", start=3)
    m.equal("out_of_reach", a**2 + u**2, 1)
    assert variant(bench, m, "simulated").start == {"u": 2, "a": 3}


def pressures(sense=1):
    """At the optimum p is at its upper bound and q at its lower, with multipliers -4e-6 and 2e-5."""
    m = Builder()
    p, q, f = m.var("p", 1e5, 3e6, start=2e6), m.var("q", 0, 1e6, start=2e5), m.var("f", 1, 1)
    cost = m.var("cost", start=18)
    m.row("at_least", cost - (p / 1e6 - 5) ** 2 - (q / 1e5 + f) ** 2, lower=0)
    (m.minimize if sense > 0 else m.maximize)(sense * cost)
    return m


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("name", ["auto", "max", "rescaled", "rescaled-lm"])
def test_large_variables_are_solved_in_larger_units_and_come_back_in_their_own(bench, name, sense):
    reduced = variant(bench, pressures(sense), name)
    assert max(reduced.model.start) < 200
    solution = nlpresolve.postsolve(reduced.path.with_suffix(".nlmap"), run_ipopt(reduced.path))
    solved = bench.judge(bench.save(pressures(sense)), solution)
    assert solved.x["p"] == pytest.approx(3e6, rel=1e-6)
    assert -1e-6 < solved.x["q"] < 1e-2
    assert (solved.z_upper["p"], solved.z_lower["q"]) == pytest.approx(
        (-4e-6 * sense, 2e-5 * sense), rel=1e-4
    )


def test_the_users_scaling_factors_rule_out_other_units(bench):
    m = pressures()
    m.suffix("scaling_factor", {"p": 1e-6})
    reduced = bench.reduce(m, "auto")
    assert reduced.start == {"p": 2e6, "q": 2e5, "cost": 18}
    assert reduced.suffix("scaling_factor") == {"p": 1e-6}


@pytest.mark.parametrize(("name", "start"), [("auto", 2e5), ("rescaled", 2e5 / 2**18)])
def test_only_retry_rescales_a_variable_that_is_nonlinear_in_the_objective(bench, name, start):
    m = Builder()
    fitted, f = m.var("fitted", start=2e5), m.var("f", 1, 1)
    m.minimize((fitted - 3e5 * f) ** 2)
    assert list(variant(bench, m, name).start.values()) == [start]


def test_starting_multipliers_change_with_the_units(bench):
    m = pressures()
    m.suffix("ipopt_zU_in", {"p": -4e-6})
    ((name, value),) = bench.reduce(m, "auto").suffix("ipopt_zU_in").items()
    assert value == pytest.approx(-4e-6 * float(name.removeprefix("p/")))


@pytest.mark.parametrize("sense", [1, -1])
def test_a_warm_start_at_the_optimum_is_one_at_the_reduced_optimum(bench, method, sense):
    def model(known=None):
        m = Builder()
        bounds = {"a": (None, None), "b": (-2, None), "c": (None, None), "d": (None, 3), "e": (0.1, None)}
        a, b, c, d, e = (
            m.var(name, *pair, start=known.x[name] if known else 1) for name, pair in bounds.items()
        )
        duals = known.y if known else {}
        m.equal("moved", b, -2 * a, duals.get("moved"))
        m.equal("bound_row", d, c**2 + a, duals.get("bound_row"))
        m.row("single", -3 * e, lower=-6, dual=duals.get("single"))
        (m.minimize if sense > 0 else m.maximize)(sense * ((a - 5) ** 2 + (c - 4) ** 2 - log(e)))
        if known:
            m.suffix("ipopt_zL_in", {name: float(z) for name, z in known.z_lower.items()})
            m.suffix("ipopt_zU_in", {name: float(z) for name, z in known.z_upper.items()})
        return m

    reduced = bench.reduce(model(bench.solve(model(), "none")), method)
    z = [[reduced.suffix(f"ipopt_z{side}_in").get(name, 0) for name in reduced.cols] for side in "LU"]
    warm = Answer(x=reduced.model.start, y=reduced.model.start_duals, z_lower=z[0], z_upper=z[1])
    assert max(residuals(reduced.model, warm)) < 1e-5


def test_scaling_factors_follow_their_rows_and_columns(bench):
    m = Builder()
    f, x, y = m.var("f"), m.var("x", start=1), m.var("y", upper=8)
    m.equal("fix", f, 1)
    m.equal("cube", y, x**3)
    m.row("wave", sin(x), upper=0.5)
    m.minimize(x + f, "cost")
    m.suffix("scaling_factor", {f: 2.0, x: 3.0, y: 4.0})
    m.suffix("scaling_factor", {"fix": 5.0, "cube": 6.0, "wave": 7.0}, "row")
    m.suffix("scaling_factor", {"cost": 8.0}, "objective")
    reduced = bench.reduce(m, "d2")
    assert reduced.suffix("scaling_factor") == {"x": 3}
    assert reduced.suffix("scaling_factor", "row") == {"wave": 7, "y_bounds": 4}
    assert reduced.model.suffixes["objective", "scaling_factor"] == {0: 8}
