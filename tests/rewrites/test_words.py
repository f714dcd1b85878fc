"""What the user is told of kinks, rewrites and repairs."""

import pytest

import nlpresolve
from tests.reference import Builder, log

from .gallery import DOMAINS, EXACT
from .routes import MODEL, plain_ipopt, written


@pytest.mark.parametrize(
    ("model", "kind", "place"),
    [
        (EXACT["one_kink"], "kink", "in the objective, abs(x - 1)"),
        (EXACT["diamond"], "kink", "in row budget"),
        (EXACT["group_lasso"], "kink", "in the objective, sqrt(a^2 + b^2)"),
        (EXACT["soft_maximum"], "overflow", "in the objective, log10("),
        (DOMAINS["economy_of_scale"], "edge", "in the objective, b^0.6"),
    ],
)
def test_a_stall_is_put_down_to_its_term(model, kind, place):
    written(model)
    plain_ipopt(MODEL, "max_iter=200")
    findings = nlpresolve.diagnose(MODEL, "m.sol").report["findings"]
    assert findings[0]["kind"] == kind and findings[0]["details"][0].startswith(place)
    assert {"violated", "feasible"}.isdisjoint(finding["kind"] for finding in findings)


def test_a_smooth_row_is_not_blamed_for_a_kink():
    m = Builder()
    x, y, z = (m.var(name, start=2) for name in "xyz")
    m.equal("sphere", x**2 + y**2 + z**2, 9)
    m.minimize(3 * abs(x - 1) + 3 * abs(y - 2) + 0.1 * z)
    m.write(MODEL)
    message = nlpresolve.solve(MODEL, retry=False, options={"max_iter": 200}).message
    assert "abs(" in message and "sphere" not in message and "scaling" not in message


def test_an_infeasible_model_is_not_put_down_to_its_kinks():
    m = Builder()
    x, y = m.var("x", start=2), m.var("y", start=1)
    m.equal("parabola", x**2 - 2 * x, -2)
    m.minimize(abs(x + y - 30) + y**2 / 100)
    m.write(MODEL)
    solution = nlpresolve.solve(MODEL)
    assert solution.status == "infeasible" and "parabola" in solution.message.splitlines()[2]


def test_reduce_and_explain_say_what_was_rewritten(cli):
    written(EXACT["chain_of_definitions"])
    assert "rewrote 2 absolute values in epigraph form" in cli(MODEL, "small.nl").stderr
    assert "abs(y + x) in row second" in cli("explain", "small.nlmap").stdout
    assert "rewrote  abs(x - 1) in row first" in cli("explain", "small.nlmap", "first").stdout
    assert "is for   abs(x - 1)" in cli("explain", "small.nlmap", "first_abs0_0").stdout
    assert ">= 0: dropped" in cli("explain", "small.nlmap", "other").stdout


def test_a_solve_says_what_was_repaired(cli):
    m = Builder()
    a, b, c = (m.var(name) for name in "abc")
    m.equal("once", a + b + c, 6)
    m.equal("sum", a - c + b**2, 4)
    m.equal("twice", 2 * a + b + b**2, 10)
    m.minimize(a**2 + b**2 + c**2 - log(a - b))
    m.write(MODEL)
    errors = cli("solve", MODEL).stderr
    for words in ("dropped equalities that follow from others: 1", "rewrote 1 logarithm"):
        assert words in errors and words in MODEL.with_suffix(".sol").read_text()
