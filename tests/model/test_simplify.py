"""Simplifying keeps values and gives the canonical form."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from nlpresolve._model import _calculus, _walk
from nlpresolve._model._opcodes import SUM
from nlpresolve._model._simplify import simplify
from nlpresolve._model.arrays import count_up
from tests.reference import Builder, exp, log, op, random_expressions, sin


def assert_canonical(tape):
    assert tape.is_sound()
    seen = set()
    for node in range(tape.n_vars, tape.size):
        edges = slice(tape.indptr[node], tape.indptr[node + 1])
        operands, weights = tape.operand[edges], tape.weight[edges]
        if tape.op[node] == SUM:
            assert (np.diff(operands) > 0).all() and (weights != 0).all() and (tape.op[operands] != SUM).all()
        if node < tape.first_output:
            key = (tape.op[node], tape.value[node], *operands, *weights)
            assert key not in seen and node in tape.operand
            seen.add(key)


@pytest.mark.parametrize("seed", range(60))
def test_substituting_a_constant_keeps_the_values(load, seed):
    model, point = random_expressions(seed)
    tape, reference, layout = load(model)
    assert_canonical(tape)
    x = layout.vector(point)
    with_constant = tape.with_outputs(tape.outputs.of_constants(x[:1]))
    definition = np.full(tape.n_vars, -1, np.int32)
    definition[0] = with_constant.size - 1
    simpler = simplify(
        _walk.gather(with_constant, definition, count_up(tape.n_vars - 1, -1), tape.output_nodes)
    )
    assert_canonical(simpler)
    values = _calculus.evaluate(simpler, x[1:])[simpler.first_output :]
    assert_allclose(values, [*reference.rows(x), reference.objective(x)], rtol=1e-10, atol=1e-12)


@pytest.mark.parametrize(
    "pair",
    [
        lambda a, b: (2 * a * b, b * (a * 2)),
        lambda a, b: (a * a, a**2),
        lambda a, b: ((a + b) - (b - 3) / 1, a + 3),
        lambda a, b: (sin(a + b) + sin(b + a), 2 * sin(a + b)),
        lambda a, b: (a**1 * b**0 * exp(0), a),
        lambda a, b: (0.1 * a + 0.2 * a - 0.3 * a + b, b),
        lambda a, b: ((4 * a) / (2 * b), 2 * (a / b)),
        lambda a, b: (op(35, op(22, 1, 2), a, log(b)), a),
        lambda a, b: ((a - a + 2) * b, 2 * b),
    ],
)
def test_equal_expressions_get_equal_terms(load, pair):
    m = Builder()
    for k, expr in enumerate(pair(m.var("a"), m.var("b"))):
        m.row(f"row{k}", expr, upper=0)
    indptr, node, weight, constant = load(m).tape.outputs
    assert 2 * indptr[1] == indptr[2] and constant[0] == constant[1]
    assert [*node[: indptr[1]], *weight[: indptr[1]]] == [*node[indptr[1] :], *weight[indptr[1] :]]


def test_a_constant_outside_its_domain_is_not_folded_away(load):
    m = Builder()
    m.minimize(m.var("a") + log(-1))
    assert np.isnan(_calculus.evaluate(load(m).tape, np.ones(1))[-1])
