"""Models with calls, each beside a twin in plain algebra that the reference evaluator can judge."""

import copy
from functools import cache

import numpy as np

from tests.reference import Answer, Builder, Expr, exp, log, read_answer, read_model, residuals
from tests.reference.algebra import as_expr, variable_names

_TIMES, _POWER, _UNARY = 2, 5, {41: "sin", 43: "log", 44: "exp"}


def with_calls(twin):
    """The same model, with the library's functions for its products, sines, logarithms and the like."""
    m = copy.copy(twin)
    m.functions = []
    product, apply = m.function("product"), m.function("apply")

    @cache
    def changed(expr):
        operands = tuple(map(changed, expr.operands))
        varying = [bool(variable_names(operand)) for operand in operands]
        if expr.kind == "o" and any(varying):
            if expr.data in _UNARY:
                return apply(_UNARY[expr.data], *operands)
            if expr.data == _TIMES and all(varying):
                return product(operands[0], "times", operands[1])
            if expr.data == _POWER and operands[1].kind == "n" and operands[1].data in (2, 3):
                return product(*[operands[0]] * int(operands[1].data), as_expr(1))
            if expr.data == _POWER and (varying[1] or operands[1].data % 1):
                return apply("power", *operands)
        return Expr(expr.kind, expr.data, operands)

    m.definitions = list(map(changed, twin.definitions))
    m.rows = {name: row._replace(expr=changed(row.expr)) for name, row in twin.rows.items()}
    m.objectives = {name: goal._replace(expr=changed(goal.expr)) for name, goal in twin.objectives.items()}
    return m


def heater():
    """Its pressure is fixed, and its vapour pressure and duty are defined by functions of other variables."""
    m = Builder()
    t, p, flow = m.var("t", 1, 5, start=2), m.var("p", start=3), m.var("flow", 0.1, 4, start=1)
    inverse, vapour, duty = m.var("inverse", start=0.5), m.var("vapour", start=1.6), m.var("duty", start=2)
    height = m.var("height", start=1)
    m.equal("pressure", p, 3)
    m.equal("lift", height, log(p))
    m.equal("reciprocal", inverse, 1 / t)
    m.equal("saturation", vapour, exp(1 - inverse))
    m.equal("balance", duty, flow * t)
    m.row("boiling", vapour * flow + height, lower=3.5)
    m.minimize(duty + (t - 3) ** 2 + flow**1.5)
    return m


def residuals_on_twin(twin, path, sol):
    """Of an answer to the model at `path`, whose file may have another order than the twin's."""
    answer, other = read_answer(sol), path.with_name("twin.nl")
    twin.write(other)

    def order(extension):
        ours, theirs = (file.with_suffix(extension).read_text().splitlines() for file in (path, other))
        return np.array([ours.index(name) for name in theirs])

    cols, rows = order(".col"), order(".row")[: len(twin.rows)]
    moved = {name: getattr(answer, name)[cols] for name in ("x", "z_lower", "z_upper")} | {
        "y": answer.y[rows]
    }
    assert answer.code == 0, answer.message
    return residuals(read_model(other), Answer(**vars(answer) | moved))
