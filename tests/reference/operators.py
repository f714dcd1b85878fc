"""What each opcode computes, with its first and second partial derivatives."""

import math
from collections.abc import Callable
from itertools import pairwise
from math import cos, cosh, exp, log, sin, sinh, sqrt, tan, tanh
from typing import NamedTuple

ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER = 0, 1, 2, 3, 5
MIN, MAX, ABS, NEGATE, OR, AND = 11, 12, 15, 16, 20, 21
IF, SUM, PIECEWISE, IF_STRING, IMPLIES = 35, 54, 64, 65, 72


class Operator(NamedTuple):
    arity: int | None  # None when the file gives the count
    value: Callable | None  # None when the result is simply one of the operands
    first: tuple[Callable, ...] = ()  # by operand; empty for a step function
    second: tuple[Callable, ...] = ()  # (aa,) or (aa, ab, bb); empty for a piecewise-linear function


def sign(a):
    return float((a > 0) - (a < 0))


def zero(*_):
    return 0.0


def logistic(a):
    return 1 / (1 + exp(-a)) if a >= 0 else exp(a) / (1 + exp(a))


def times_power(factor, base, exponent):
    """factor * base**exponent, where a zero factor wins over a pole at base 0."""
    return 0.0 if factor == 0 else factor * math.pow(base, exponent)


def power_log(base, exponent, order):
    """base**exponent * log(base)**order, with its limit at base 0."""
    return 0.0 if base == 0 and exponent > 0 else math.pow(base, exponent) * log(base) ** order


def truncate(a, decimals):
    scale = 10.0 ** int(decimals)
    return math.trunc(a * scale) / scale


def _pieces(numbers):
    edges = [-math.inf, *numbers[1::2], math.inf]
    return zip(numbers[::2], pairwise(edges), strict=True)


def piecewise(*operands):
    """The integral of the slopes from 0 to the last operand."""
    *numbers, a = operands
    return sum(slope * (min(max(a, lo), hi) - min(max(0, lo), hi)) for slope, (lo, hi) in _pieces(numbers))


def piecewise_slope(*operands):
    *numbers, a = operands
    return next(slope for slope, (_, hi) in _pieces(numbers) if a <= hi)


def _unary(value, first, second):
    return Operator(1, value, (first,), (second,))


_POWER = Operator(
    2,
    math.pow,
    (lambda a, b: times_power(b, a, b - 1), lambda a, b: power_log(a, b, 1)),
    (
        lambda a, b: times_power(b * (b - 1), a, b - 2),
        lambda a, b: math.pow(a, b - 1) + b * power_log(a, b - 1, 1),
        lambda a, b: power_log(a, b, 2),
    ),
)

OPERATORS = {
    0: Operator(2, lambda a, b: a + b, (lambda a, b: 1.0, lambda a, b: 1.0)),
    1: Operator(2, lambda a, b: a - b, (lambda a, b: 1.0, lambda a, b: -1.0)),
    2: Operator(2, lambda a, b: a * b, (lambda a, b: b, lambda a, b: a), (zero, lambda a, b: 1.0, zero)),
    3: Operator(
        2,
        lambda a, b: a / b,
        (lambda a, b: 1 / b, lambda a, b: -a / b / b),
        (zero, lambda a, b: -1 / b / b, lambda a, b: 2 * a / b / b / b),
    ),
    4: Operator(2, math.fmod, (lambda a, b: 1.0, lambda a, b: -math.trunc(a / b))),
    5: _POWER,
    6: Operator(2, lambda a, b: max(a - b, 0.0), (lambda a, b: a > b, lambda a, b: -(a > b))),
    11: Operator(None, None),
    12: Operator(None, None),
    13: Operator(1, math.floor),
    14: Operator(1, math.ceil),
    15: Operator(1, abs, (lambda a: -1.0 if a < 0 else 1.0,)),
    16: Operator(1, lambda a: -a, (lambda a: -1.0,)),
    20: Operator(2, lambda a, b: a != 0 or b != 0),
    21: Operator(2, lambda a, b: a != 0 and b != 0),
    22: Operator(2, lambda a, b: a < b),
    23: Operator(2, lambda a, b: a <= b),
    24: Operator(2, lambda a, b: a == b),
    28: Operator(2, lambda a, b: a >= b),
    29: Operator(2, lambda a, b: a > b),
    30: Operator(2, lambda a, b: a != b),
    34: Operator(1, lambda a: a == 0),
    35: Operator(3, None),
    37: _unary(tanh, lambda a: 1 - tanh(a) ** 2, lambda a: -2 * tanh(a) * (1 - tanh(a) ** 2)),
    38: _unary(tan, lambda a: 1 + tan(a) ** 2, lambda a: 2 * tan(a) * (1 + tan(a) ** 2)),
    39: _unary(sqrt, lambda a: 0.5 / sqrt(a), lambda a: -0.25 / a / sqrt(a)),
    40: _unary(sinh, cosh, sinh),
    41: _unary(sin, cos, lambda a: -sin(a)),
    42: _unary(math.log10, lambda a: 1 / a / log(10), lambda a: -1 / a / a / log(10)),
    43: _unary(log, lambda a: 1 / a, lambda a: -1 / a / a),
    44: _unary(exp, exp, exp),
    45: _unary(cosh, sinh, cosh),
    46: _unary(cos, lambda a: -sin(a), lambda a: -cos(a)),
    47: _unary(math.atanh, lambda a: 1 / (1 - a * a), lambda a: 2 * a / (1 - a * a) ** 2),
    48: Operator(
        2,
        math.atan2,
        (lambda a, b: b / (a * a + b * b), lambda a, b: -a / (a * a + b * b)),
        (
            lambda a, b: -2 * a * b / (a * a + b * b) ** 2,
            lambda a, b: (a * a - b * b) / (a * a + b * b) ** 2,
            lambda a, b: 2 * a * b / (a * a + b * b) ** 2,
        ),
    ),
    49: _unary(math.atan, lambda a: 1 / (1 + a * a), lambda a: -2 * a / (1 + a * a) ** 2),
    50: _unary(math.asinh, lambda a: 1 / sqrt(1 + a * a), lambda a: -a / sqrt(1 + a * a) ** 3),
    51: _unary(math.asin, lambda a: 1 / sqrt(1 - a * a), lambda a: a / sqrt(1 - a * a) ** 3),
    52: _unary(math.acosh, lambda a: 1 / sqrt(a * a - 1), lambda a: -a / sqrt(a * a - 1) ** 3),
    53: _unary(math.acos, lambda a: -1 / sqrt(1 - a * a), lambda a: -a / sqrt(1 - a * a) ** 3),
    54: Operator(None, lambda *terms: sum(terms)),
    55: Operator(2, lambda a, b: math.trunc(a / b)),
    56: Operator(2, lambda a, b: float(f"{a:.{int(b)}g}") if b >= 1 else a),
    57: Operator(2, lambda a, b: round(a, int(b))),
    58: Operator(2, truncate),
    59: Operator(None, lambda *items: sum(item != 0 for item in items)),
    60: Operator(None, lambda wanted, *items: items.count(wanted)),
    61: Operator(None, lambda wanted, *items: items.count(wanted)),
    62: Operator(2, lambda k, count: count >= k),
    63: Operator(2, lambda k, count: count <= k),
    64: Operator(None, piecewise),
    65: Operator(3, None),
    66: Operator(2, lambda k, count: count == k),
    67: Operator(2, lambda k, count: count < k),
    68: Operator(2, lambda k, count: count > k),
    69: Operator(2, lambda k, count: count != k),
    70: Operator(None, lambda *items: all(items)),
    71: Operator(None, lambda *items: any(items)),
    72: Operator(3, None),
    73: Operator(2, lambda a, b: (a != 0) == (b != 0)),
    74: Operator(None, lambda *items: len(set(items)) == len(items)),
    75: Operator(None, lambda *items: len(set(items)) < len(items)),
    76: _POWER,
    77: _unary(lambda a: a * a, lambda a: 2 * a, lambda a: 2.0),
    78: _POWER,
    79: _unary(
        logistic,
        lambda a: logistic(a) * logistic(-a),
        lambda a: logistic(a) * logistic(-a) * (1 - 2 * logistic(a)),
    ),
    80: Operator(
        2,
        lambda a, b: sign(a) * math.pow(abs(a), b),
        (lambda a, b: times_power(b, abs(a), b - 1), lambda a, b: sign(a) * power_log(abs(a), b, 1)),
        (
            lambda a, b: sign(a) * times_power(b * (b - 1), abs(a), b - 2),
            lambda a, b: math.pow(abs(a), b - 1) + b * power_log(abs(a), b - 1, 1),
            lambda a, b: sign(a) * power_log(abs(a), b, 2),
        ),
    ),
}
