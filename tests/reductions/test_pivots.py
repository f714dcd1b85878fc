"""Which entries may define a variable."""

import pytest

from tests.reference import Builder, exp

from .bench import assert_values


@pytest.mark.parametrize("linear_in_tree", [False, True])
def test_linearity_is_read_from_the_expressions(bench, linear_in_tree):
    m = Builder()
    a, b, c = m.var("a"), m.var("b"), m.var("c")
    m.equal("scaled", 2 * (a - 1) / 4, b**2)
    m.equal("both_ways", c + exp(c), b**2 + 1)
    m.minimize(a**2 + c**2)
    assert sorted(bench.reduce(bench.save(m, linear_in_tree=linear_in_tree), "d2").cols) == ["b", "c"]


@pytest.mark.parametrize(
    ("method", "eliminated"),
    [("ld1", 1), ("ecd2", 2), ("ld2", 3), ("d2", 4), ("gr", 5), ("lm", 5), ("max", 5)],
)
def test_each_method_takes_its_own_kind_of_row(bench, method, eliminated):
    m = Builder()
    x = [m.var(f"x{k}") for k in range(10)]
    m.equal("fixed", x[0], 1)
    m.equal("equal", x[1] + x[2], 1)
    m.equal("linear", x[3], 2 * x[4])
    m.equal("two", x[5], exp(x[6]))
    m.equal("three", x[7], x[8] * x[9])
    m.minimize(sum(v**2 for v in x))
    assert bench.reduce(m, method).reduction.eliminated == eliminated


def test_a_tiny_pivot_is_refused(bench, method):
    m = Builder()
    tiny, x = m.var("tiny"), m.var("x")
    m.equal("row", 1e-7 * tiny + x, 1)
    m.minimize(tiny**2 + x**2)
    assert "tiny" in bench.reduce(m, method, keep="x").cols
    assert_values(bench.solve(m, method).x, {"tiny": 0, "x": 1})


@pytest.mark.parametrize("power", [1, 2])
def test_a_coefficient_that_cancels_to_round_off_fixes_nothing(bench, method, power):
    m = Builder()
    a, b, d, w = m.var("a"), m.var("b"), m.var("d"), m.var("w", start=2)
    m.equal("tenth", a, 0.1 * d)
    m.equal("fifth", b, 0.2 * d)
    m.equal("rest", a + b - 0.3 * d + w**power, 1)
    m.minimize((d - 2) ** 2)
    assert_values(bench.solve(m, method).x, {"d": 2, "w": 1})


def test_a_factor_that_cancels_to_round_off_fixes_nothing(bench, method):
    m = Builder()
    f, g, x = m.var("f"), m.var("g"), m.var("x")
    m.equal("tenth", 10 * f, 1)
    m.equal("three_tenths", g, 0.3)
    m.equal("product", (3 * f - g) * x, 0)
    m.minimize((x - 2) ** 2)
    assert_values(bench.solve(m, method).x, {"x": 2})


def test_a_loop_of_definitions_is_not_substituted_into_itself(bench, method):
    m = Builder()
    a, b, c = (m.var(name, start=2.01) for name in "abc")
    m.equal("ab", a, 0.25 * b**2 + 1)
    m.equal("bc", b, c**3 - 6)
    m.equal("ca", c, 8 / a**2)
    assert_values(bench.solve(m, method).x, {"a": 2, "b": 2, "c": 2})
