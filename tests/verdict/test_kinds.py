"""Each kind of false success, and the right answers that resemble one, with real IPOPT and in any units."""

import math

import pytest

from tests.reference import exp, log, sqrt, tanh

from .units import InUnits

pytestmark = pytest.mark.usefixtures("ipopt")
OPTIMA, RIGHT, ENDLESS, ROOTLESS = {}, {}, {}, {}


def among(table):
    return lambda build: table.setdefault(build.__name__, build)


@among(OPTIMA)
def tiny_range(m):
    k, rate = m.var("k", 2e-11, 6e-11, 3e-11), m.var("rate", start=1)
    m.equal("law", rate - 5e10 * k)
    m.minimize((rate - 7) ** 2)
    return {"k": 6e-11, "rate": 3}


@among(OPTIMA)
def tiny_lower_bound(m):
    m.minimize(1e9 * m.var("gap", 3e-10))
    return {"gap": 3e-10}


@among(OPTIMA)
def bound_at_zero_of_a_tiny_variable(m):
    k, rate = m.var("k", 0, start=1), m.var("rate", start=1)
    m.equal("law", rate - 2e8 * k)
    m.minimize((rate + 1) ** 2 + (m.var("other") - 2) ** 2 + rate)
    return {"rate": 0, "other": 2}


@among(OPTIMA)
def parts_per_billion(m):
    dirty, clean = m.var("dirty", 0, 1, 0.5), m.var("clean", 0, 1, 0.5)
    m.equal("blend", dirty + clean, 1)
    m.row("mercury", 9e-9 * dirty + 1e-9 * clean, upper=3e-9)
    m.minimize(dirty + 4 * clean)
    return {"dirty": 0.25}


@among(OPTIMA)
def trace_through_a_variable(m):
    use, trace, limit = m.var("use", 0, 1, 0.5), m.var("trace", 0, start=1), m.var("limit", start=1)
    m.equal("carried", trace - 8e-9 * use)
    m.equal("permit", limit, 2e-9)
    m.row("under", trace - limit, upper=0)
    m.minimize(-use)
    return {"use": 0.25}


@among(OPTIMA)
def water(m):
    h, oh = m.var("h", 0, start=1), m.var("oh", 0, start=1)
    m.equal("product", h * oh, 1e-14)
    m.equal("charge", h - oh)
    return {"h": 1e-7}


@among(OPTIMA)
def faint_objective(m):
    x, y = m.var("x", 0, 10, 8), m.var("y", start=-1)
    m.minimize(1e-10 * (30 * (y - x**2) ** 2 + (2 - x) ** 2))
    return {"x": 2, "y": 4}


@among(OPTIMA)
def faint_beside_a_constant(m):
    m.minimize(1000 + 1e-8 * (m.var("x", 0, 10, 8) - 2) ** 2)
    return {"x": 2}


@among(OPTIMA)
def steep_start(m):
    t, w = m.var("t", start=35), m.var("w", start=0)
    m.minimize(exp(t) - 3 * t + (w - 1) ** 2)
    return {"t": math.log(3), "w": 1}


@among(OPTIMA)
def steep_row(m):
    x, level = m.var("x", start=1e-11), m.var("level", start=0)
    m.equal("scale", level - log(x), 26)
    m.minimize((x - 3) ** 2)
    return {"x": 3}


@among(OPTIMA)
def saddle_at_zero(m):
    x, y = m.var("x"), m.var("y")
    m.row("disc", x**2 + y**2, upper=8)
    m.minimize(-x * y)
    return {"x": 2, "y": 2}


@among(OPTIMA)
def saddle_beside_a_large_fit(m):
    pressure, x = m.var("pressure", start=9e4), m.var("x", start=0)
    m.minimize((pressure - 1e5) ** 2 + x**4 - 2 * x**2)
    return {"x": 1}


@among(OPTIMA)
def multipliers_that_cancel(m):
    a, b = m.var("a", start=3), m.var("b", start=1)
    m.equal("sum", a + 2 * b, 5)
    m.equal("again", 0.3 * a + 0.6 * b, 1.5)
    m.minimize(a**2 + b**2)
    return {"a": 1, "b": 2}


@among(OPTIMA)
def box_from_nothing(m):
    x, y, z = map(m.var, "xyz")
    m.row("ball", x**2 + y**2 + z**2, upper=12)
    m.minimize(-x * y * z)
    return {"x": 2, "y": 2, "z": 2}


@among(OPTIMA)
def flat_top(m):
    x = m.var("x", start=0)
    m.minimize(x**6 - 6 * x**4 + (m.var("y") - 1) ** 2)
    return {"x": 2}


@among(OPTIMA)
def inflection(m):
    x = m.var("x", start=1)
    m.minimize(x**4 + 4 * x**3)
    return {"x": -3}


@among(OPTIMA)
def even_split(m):
    a, b = m.var("a", 1, 4, 2), m.var("b", 1, 4, 2)
    m.equal("load", a + b, 5)
    m.equal("spread", m.var("spread", start=0) - (a - b) ** 2)
    m.minimize(sqrt(a) + sqrt(b))
    return {"spread": 9}


@among(OPTIMA)
def radiation(m):
    m.equal("balance", 5.67e-8 * m.var("T") ** 4, 567)
    return {"T": 10**2.5}


@among(ENDLESS)
def reciprocal(m):
    m.minimize(2 + 1 / m.var("x", 1, start=2))


@among(ENDLESS)
def decay_beside_a_bowl(m):
    y = m.var("y", start=3)
    m.minimize(exp(-m.var("x", start=1)) + (y - 1) ** 2 + y)


@among(ENDLESS)
def saturation(m):
    dose, effect = m.var("dose", 0, start=1), m.var("effect", start=0)
    m.equal("response", effect - tanh(dose))
    m.minimize(-effect)


@among(ENDLESS)
def separable_points(m):
    w, b = m.var("w", start=0), m.var("b", start=0)
    m.minimize(sum(log(1 + exp(-side * (w * at + b))) for at, side in ((-2, -1), (-1, -1), (1, 1), (3, 1))))


@among(ENDLESS)
def root_of_wealth(m):
    m.minimize(-(m.var("x", 0, start=1) ** 0.1))


@among(ROOTLESS)
def fading_residual(m):
    m.equal("never", exp(-m.var("x", start=1)))


@among(ROOTLESS)
def traces_that_disagree(m):
    a, b = m.var("a", start=1), m.var("b", start=1)
    m.equal("first", a, 1e-5)
    m.equal("second", b, 1e-6)
    m.equal("product", a * b, 1e-13)


@among(RIGHT)
def closed_branch(m):
    used, idle, out = m.var("used", 0, start=1), m.var("idle", 0, start=1), m.var("out", 0, start=1)
    m.equal("demand", used + idle, 2)
    m.equal("reactor", out - 0.8 * idle)
    m.minimize(used + 3 * idle - out)
    return {"used": 2}


@among(RIGHT)
def exact_fit(m):
    a, k = m.var("a", start=1), m.var("k", start=1)
    m.minimize(sum((a * exp(-k * t) - 2 * math.exp(-0.5 * t)) ** 2 for t in range(5)))
    return {"a": 2, "k": 0.5}


@among(RIGHT)
def exact_fit_through_residuals(m):
    a, residuals = m.var("a", start=3), [m.var(f"r{t}") for t in range(3)]
    for t, residual in enumerate(residuals):
        m.equal(f"miss{t}", residual - a**2 * (t + 1), -4 * (t + 1))
    m.minimize(sum(residual**2 for residual in residuals))
    return {"a": 2}


@among(RIGHT)
def optimum_at_the_origin(m):
    x, y = m.var("x", 0, start=1), m.var("y", start=2)
    m.minimize(x + y**2)
    return {"x": 0, "y": 0}


@among(RIGHT)
def a_line_of_optima(m):
    x, y = m.var("x", start=3), m.var("y", start=3)
    m.minimize((x * y - 4) ** 2)
    return {"x": 2}


@among(RIGHT)
def a_variable_that_costs_nothing(m):
    x, spare = m.var("x", start=0), m.var("spare", 0, start=1)
    m.row("room", x - spare, upper=0)
    m.minimize((x - 2) ** 2 + 1)
    return {"x": 2}


@among(RIGHT)
def indefinite_in_a_corner(m):
    x, y = m.var("x", 0, 1, 0.5), m.var("y", 0, 1, 0.5)
    m.minimize(3 * x * y + x + y)
    return {"x": 0, "y": 0}


def approximately(expected):
    return {name: pytest.approx(value, rel=1e-4, abs=1e-6 * (not value)) for name, value in expected.items()}


@pytest.mark.parametrize("method", ["default", "auto"])
@pytest.mark.parametrize("name", OPTIMA)
def test_a_false_success_is_mended(tmp_path, name, method):
    expected = OPTIMA[name](m := InUnits())
    solution, found = m.solve(tmp_path / "m.nl", method=method)
    assert solution.status == "solved" and solution.check.passed, solution.message
    assert {name: found[name] for name in expected} == approximately(expected)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", OPTIMA | RIGHT)
def test_in_other_units_it_is_the_optimum_or_no_success(tmp_path, name, seed):
    expected = (OPTIMA | RIGHT)[name](m := InUnits(seed, 9))
    solution, found = m.solve(tmp_path / "m.nl")
    if name == "a_line_of_optima":
        found["x"] *= found["y"] / 2
    found = {name: abs(found[name]) for name in expected}
    assert solution.status != "solved" or found == approximately({k: abs(v) for k, v in expected.items()})


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_answer_is_no_alarm(tmp_path, name):
    expected = RIGHT[name](m := InUnits())
    solution, found = m.solve(tmp_path / "m.nl", retry=False)
    assert (solution.code, solution.check.passed) == (0, True), solution.message
    assert {name: found[name] for name in expected} == approximately(expected)


@pytest.mark.parametrize("name", ENDLESS)
def test_a_variable_that_runs_off_is_no_optimum(tmp_path, name):
    ENDLESS[name](m := InUnits())
    solution, _ = m.solve(tmp_path / "m.nl")
    assert solution.code == 300, solution.message
    assert any(f"as {variable} runs off" in solution.message for variable in m.units)


@pytest.mark.parametrize("method", ["default", "auto"])
@pytest.mark.parametrize("name", ROOTLESS)
def test_a_residual_that_is_only_small_is_no_root(tmp_path, name, method):
    ROOTLESS[name](m := InUnits())
    assert m.solve(tmp_path / "m.nl", method=method)[0].code >= 200
