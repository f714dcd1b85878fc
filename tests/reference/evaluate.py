"""Forward-mode evaluation of an expression, to order 0, 1 or 2.

A tree is the list of its nodes in the file's prefix order. Reading it backwards with a stack
visits operands before their users, so no depth is too great.
"""

import math
from typing import NamedTuple

from .operators import (
    ADD,
    AND,
    IF,
    IF_STRING,
    IMPLIES,
    MAX,
    MIN,
    NEGATE,
    OPERATORS,
    OR,
    PIECEWISE,
    SUBTRACT,
    SUM,
    piecewise_slope,
)


class Node(NamedTuple):
    kind: str  # n number, h string, v variable, o operator, f imported function
    data: float | str | int
    n_operands: int = 0


class Jet(NamedTuple):
    """A value and its derivatives. The dicts are shared between jets and never changed."""

    value: float | str
    gradient: dict[int, float]
    hessian: dict[tuple[int, int], float]  # both triangles


def constant(value):
    return Jet(value, {}, {})


def evaluate(tree, leaves, order):
    """The jet of `tree`, given the jet of each variable and defined variable."""
    stack = []
    for kind, data, n_operands in reversed(tree):
        if kind == "v":
            stack.append(leaves[data])
        elif kind in "nh":
            stack.append(constant(data))
        else:
            operands = [stack.pop() for _ in range(n_operands)]
            stack.append(_apply(data, operands, order) if kind == "o" else _undefined(operands, order))
    (result,) = stack
    return result


def combine(value, weighted):
    """A jet with this value and the derivatives of sum(weight * jet)."""
    gradient, hessian = {}, {}
    for weight, jet in weighted:
        for col, entry in jet.gradient.items():
            gradient[col] = gradient.get(col, 0.0) + weight * entry
        for pair, entry in jet.hessian.items():
            hessian[pair] = hessian.get(pair, 0.0) + weight * entry
    return Jet(value, gradient, hessian)


def _is_nan(value):
    return value != value


def _or_nan(function, values):
    try:
        return float(function(*values))
    except (ArithmeticError, ValueError):
        return math.nan


def _undefined(operands, order):
    cols = {col for jet in operands for col in jet.gradient}
    pairs = [(i, j) for i in cols for j in cols] if order == 2 else []
    return Jet(math.nan, dict.fromkeys(cols, math.nan), dict.fromkeys(pairs, math.nan))


def _apply(code, operands, order):
    values = [jet.value for jet in operands]

    # What is not needed cannot spoil the result, even if it is NaN.
    if code in (IF, IF_STRING, IMPLIES) and not _is_nan(values[0]):
        return operands[1] if values[0] else operands[2]
    if code in (AND, OR) and not _is_nan(values[0]) and bool(values[0]) == (code == OR):
        return constant(float(code == OR))

    if code == SUM:
        return combine(sum(values), [(1.0, jet) for jet in operands])
    operator = OPERATORS[code]
    spoiled = any(map(_is_nan, values))
    if code in (MIN, MAX) and not spoiled:
        return operands[values.index(min(values) if code == MIN else max(values))]
    value = math.nan if spoiled else _or_nan(operator.value, values)
    if _is_nan(value) and code not in (ADD, SUBTRACT, NEGATE):
        return _undefined(operands, order)
    if order == 0:
        return constant(value)
    if code == PIECEWISE:
        return combine(value, [(piecewise_slope(*values), operands[-1])])

    varying = [k for k in range(len(operator.first)) if operands[k].gradient]
    result = combine(value, [(_or_nan(operator.first[k], values), operands[k]) for k in varying])
    if order == 2 and operator.second:
        for k in varying:
            for m in varying:
                curvature = _or_nan(operator.second[k + m], values)
                _add_outer(result.hessian, curvature, operands[k].gradient, operands[m].gradient)
    return result


def _add_outer(hessian, weight, left, right):
    for i, a in left.items():
        for j, b in right.items():
            hessian[i, j] = hessian.get((i, j), 0.0) + weight * a * b
