"""Values, Jacobians and Hessians."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from nlpresolve._model import _calculus, _opcodes
from nlpresolve._model.derivatives import Hessian, Jacobian
from nlpresolve._model.operators import OPERATORS, Trait
from tests.reference import Builder, log, op, random_expressions, sqrt
from tests.reference.random_dags import UNARY_DOMAINS


def assert_agrees(loaded, point):
    """In values, first derivatives and the Hessian of a Lagrangian."""
    tape, reference, layout = loaded
    x = layout.vector(point)
    values, jacobian, hessian = _calculus.evaluate(tape, x), Jacobian(tape), Hessian(tape)
    expected = [*reference.rows(x), reference.objective(x)]
    assert_allclose(values[tape.first_output :], expected, rtol=1e-10, atol=1e-12, equal_nan=False)

    first = np.zeros((tape.n_outputs, tape.n_vars))
    first[jacobian.incidence.row, jacobian.incidence.col] = jacobian.at(values)
    expected = np.vstack([reference.jacobian(x).toarray(), reference.gradient(x)])
    assert_allclose(first, expected, rtol=1e-9, atol=1e-11, equal_nan=False)

    weights = np.cos(np.arange(tape.n_outputs) + 1.0)
    second = np.zeros((tape.n_vars, tape.n_vars))
    np.add.at(second, (hessian.row, hessian.col), hessian.at(jacobian.partials, weights))
    expected = np.tril(reference.hessian(x, weights[:-1], weights[-1]))
    assert_allclose(second, expected, rtol=1e-8, atol=1e-10, equal_nan=False)


def of_two(function):
    """The function as a row, and inside an objective so that the chain rule has work to do."""
    m = Builder()
    a, b = m.var("a"), m.var("b")
    m.row("row", function(a, b), upper=0)
    m.minimize((function(a, b) + a * b) ** 2)
    return m


@pytest.mark.parametrize("seed", range(100))
def test_random_dags(load, seed):
    model, point = random_expressions(seed)
    assert_agrees(load(model), point)


SMOOTH = {
    **{code: lambda a, b, code=code: op(code, a * b) for code in (*UNARY_DOMAINS, 16, 77, 79)},
    **{code: lambda a, b, code=code: op(code, a, b) for code in (0, 1, 2, 3, 5, 48, 80)},
    54: lambda a, b: op(54, a, b, a * b),
    76: lambda a, b: op(76, a * b, 2.5),
    78: lambda a, b: op(78, 2.5, a * b),
}
STEPWISE = {
    **{code: lambda a, b, code=code: op(code, 3 * a * b) for code in (13, 14, 15)},
    **{code: lambda a, b, code=code: op(code, 3 * a, b) for code in (4, 6, 55)},
    **{code: lambda a, b, code=code: op(code, a, b * b, 0.5) for code in (11, 12)},
    **{code: lambda a, b, code=code: op(code, 17.123 * a * b, 2) for code in (56, 57, 58)},
    **{code: lambda a, b, code=code: op(35, op(code, a, b), a * a, b) for code in (22, 23, 24, 28, 29, 30)},
    **{
        code: lambda a, b, code=code: op(35, op(code, op(22, a, 0), op(22, b, 0)), a * a, b)
        for code in (20, 21, 73)
    },
    **{
        code: lambda a, b, code=code: op(35, op(code, op(22, a, 0), op(22, b, 0), op(22, a, b)), a * a, b)
        for code in (70, 71, 72)
    },
    34: lambda a, b: op(35, op(34, op(22, a, b)), a * a, b),
    35: lambda a, b: op(35, op(22, a, b), a * b, a**3),
    64: lambda a, b: b * op(64, -1, -0.5, 2, 1, 0.25, a),
}


def test_the_tables_here_cover_every_operator_that_is_evaluated():
    evaluated = {
        code for code, entry in OPERATORS.items() if not entry.traits & (Trait.OPAQUE | Trait.INTERNAL)
    }
    assert SMOOTH.keys() == {code for code in evaluated if not OPERATORS[code].traits}
    assert SMOOTH.keys() | STEPWISE.keys() == evaluated


@pytest.mark.parametrize("code", SMOOTH)
def test_smooth_operators(load, code):
    assert_agrees(load(of_two(SMOOTH[code])), {"a": 2.7 if code == 52 else 0.7, "b": 0.9})


@pytest.mark.parametrize("code", STEPWISE)
def test_stepwise_operators(load, code):
    loaded = load(of_two(STEPWISE[code]))
    for a, b in [(0.7, 1.3), (1.3, 0.9), (-0.7, 0.9), (0.3, -1.1), (-1.3, -0.2), (-0.1, -0.8), (0.4, 0.4)]:
        assert_agrees(loaded, {"a": a, "b": b + 1e-3 * (a != b)})


@pytest.mark.parametrize("a", [0, -1.5])
@pytest.mark.parametrize("exponent", [0, 1, 2, 3, 4])
def test_whole_powers_of_zero_and_of_negative_numbers(load, a, exponent):
    assert_agrees(load(of_two(lambda a, b: b * a**exponent)), {"a": a, "b": 2})


@pytest.mark.parametrize("a", [0, -1.5])
def test_signed_powers_of_zero_and_of_negative_numbers(load, a):
    assert_agrees(load(of_two(lambda a, b: b * op(80, a, 2.5))), {"a": a, "b": 2})


@pytest.mark.parametrize("a", [-1, 0, 2])
@pytest.mark.parametrize("shared", [False, True])
def test_a_branch_that_is_not_taken_spoils_nothing(load, a, shared):
    m = Builder()
    x, b = m.var("a"), m.var("b")
    risky = log(x) * sqrt(x * b) / x
    risky = m.define(risky) if shared else risky
    m.row("first", op(35, op(29, x, 0), risky, x * b), upper=0)
    m.row("second", op(35, op(21, op(29, x, 0), op(22, risky, 9)), risky**2, b**2), upper=0)
    m.minimize(op(35, op(23, x, 0), x**2, b * risky) ** 2)
    assert_agrees(load(m), {"a": a, "b": 3})


@pytest.mark.parametrize(
    "function",
    [
        lambda a, b: log(a),
        lambda a, b: sqrt(a),
        lambda a, b: a**0.5,
        lambda a, b: a / b,
        lambda a, b: op(12, 1, log(b)),
    ],
)
def test_outside_a_domain_the_value_is_nan(load, function):
    tape, _, layout = load(of_two(function))
    assert np.isnan(_calculus.evaluate(tape, layout.vector({"a": -1, "b": 0}))[tape.first_output :]).all()


def test_every_code_is_in_the_table_of_operators():
    codes = [getattr(_opcodes, name) for name in dir(_opcodes) if name.isupper()]
    assert sorted(codes) == sorted(OPERATORS)
