"""The check on points that lie exactly on a kink or the edge of a domain."""

from pathlib import Path

import pytest

import nlpresolve
from tests.formats.answers import text_answer
from tests.reference import Builder, sqrt, total
from tests.reference.algebra import maximum, minimum

from .routes import MODEL


def passes(m, duals=(), **values):
    x = m.write(MODEL).vector(values)
    Path("m.sol").write_bytes(text_answer(list(duals), list(x)))
    return nlpresolve.check(MODEL, "m.sol").passed


# The point x = 1, y = 2 is an optimum for a pull of up to 1, and for no more.
PULLED = {
    "abs": lambda x, y, pull: abs(x - 1) + pull * x + (y - 2) ** 2,
    "the other way": lambda x, y, pull: abs(x - 1) - pull * x + (y - 2) ** 2,
    "max": lambda x, y, pull: maximum(x - 1, y - 2, 3 - x - y) + pull * (y - x) / 3,
    "many ties": lambda x, y, pull: total(abs(x - 1 + k * (y - 2)) for k in range(-4, 5)) / 9 + pull * x,
    "apex": lambda x, y, pull: sqrt((x - 1) ** 2 + (y - 2) ** 2) + pull * (0.6 * x + 0.8 * y),
    "apex, along an axis": lambda x, y, pull: sqrt((x - 1) ** 2 + (y - 2) ** 2) + pull * x,
}


@pytest.mark.parametrize("name", PULLED)
@pytest.mark.parametrize(("pull", "is_optimal"), [(0, True), (0.95, True), (1.05, False)])
@pytest.mark.parametrize("unit", [1, 1e-6])
def test_a_kink_holds_as_much_as_its_subgradients(name, pull, is_optimal, unit):
    m = Builder()
    x, y = m.var("x", start=3 * unit) / unit, m.var("y", start=3)
    m.maximize(-PULLED[name](x, y, pull)) if unit != 1 else m.minimize(PULLED[name](x, y, pull))
    assert passes(m, x=unit, y=2) == is_optimal


@pytest.mark.parametrize(
    ("objective", "is_optimal"),
    [
        (lambda u: sqrt(u) - 5 * u, True),
        (lambda u: -sqrt(u) + 5 * u, False),
        (lambda u: u**1.5 + u, True),
        (lambda u: u**1.5 - u, False),
        (lambda u: u**2 - maximum(0, u), False),
        (lambda u: u**2 + minimum(0, u), False),
        (lambda u: abs(u) + minimum(0, u) / 2, True),
    ],
)
def test_edges_and_ridges(objective, is_optimal):
    m = Builder()
    x, y = m.var("x", start=3), m.var("y", start=1)
    m.minimize(objective(x - y) + (x + y - 4) ** 2)
    assert passes(m, x=2, y=2) == is_optimal


@pytest.mark.parametrize(("dual", "is_right"), [(-4, True), (-3, False), (4, False)])
def test_the_answers_own_duals_are_on_trial(dual, is_right):
    m = Builder()
    x, y = m.var("x", start=1), m.var("y", start=1)
    m.row("budget", abs(x) + abs(y), upper=1)
    m.minimize((x - 3) ** 2 + (y - 1) ** 2)
    assert passes(m, [dual], x=1, y=0) == is_right
