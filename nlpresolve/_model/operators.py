"""The one table of operators. Codes are those of the .nl format; codes from 90 are our own.

`_rules.pxd` holds the value and derivatives of each operator that is not opaque.
"""

from enum import Flag, auto
from typing import NamedTuple

import numpy as np

from .arrays import Bools


class Trait(Flag):
    SMOOTH = 0
    STEPWISE = auto()  # piecewise linear or constant: it has no second derivative
    JUMPS = auto()  # not continuous
    LOGICAL = auto()  # true or false, so it cannot be a defined variable
    OPAQUE = auto()  # we neither evaluate nor differentiate it
    TEXT = auto()
    BRANCH = auto()  # operands after the first are evaluated only when needed
    INTERNAL = auto()  # never in a file


class Operator(NamedTuple):
    name: str
    arity: int  # -n: a list of at least n operands
    traits: Trait = Trait.SMOOTH


_STEP = Trait.STEPWISE
_JUMP = Trait.STEPWISE | Trait.JUMPS
_TEST = Trait.STEPWISE | Trait.LOGICAL
_COUNT = Trait.OPAQUE | Trait.LOGICAL
_OWN = Trait.INTERNAL

DIVIDE, SUM, SQUARE, VARIABLE, STRING, CALL, BARRIER = 3, 54, 77, 90, 91, 92, 93

OPERATORS = {
    0: Operator("+", 2),
    1: Operator("-", 2),
    2: Operator("*", 2),
    3: Operator("/", 2),
    4: Operator("mod", 2, _JUMP),
    5: Operator("^", 2),
    6: Operator("less", 2, _STEP),
    11: Operator("min", -1, _STEP),
    12: Operator("max", -1, _STEP),
    13: Operator("floor", 1, _JUMP),
    14: Operator("ceil", 1, _JUMP),
    15: Operator("abs", 1, _STEP),
    16: Operator("neg", 1),
    20: Operator("or", 2, _TEST | Trait.BRANCH),
    21: Operator("and", 2, _TEST | Trait.BRANCH),
    22: Operator("<", 2, _TEST),
    23: Operator("<=", 2, _TEST),
    24: Operator("==", 2, _TEST),
    28: Operator(">=", 2, _TEST),
    29: Operator(">", 2, _TEST),
    30: Operator("!=", 2, _TEST),
    34: Operator("not", 1, _TEST),
    35: Operator("if", 3, _STEP | Trait.BRANCH),
    37: Operator("tanh", 1),
    38: Operator("tan", 1),
    39: Operator("sqrt", 1),
    40: Operator("sinh", 1),
    41: Operator("sin", 1),
    42: Operator("log10", 1),
    43: Operator("log", 1),
    44: Operator("exp", 1),
    45: Operator("cosh", 1),
    46: Operator("cos", 1),
    47: Operator("atanh", 1),
    48: Operator("atan2", 2),
    49: Operator("atan", 1),
    50: Operator("asinh", 1),
    51: Operator("asin", 1),
    52: Operator("acosh", 1),
    53: Operator("acos", 1),
    SUM: Operator("sum", -1),
    55: Operator("div", 2, _JUMP),
    56: Operator("precision", 2, _JUMP),
    57: Operator("round", 2, _JUMP),
    58: Operator("trunc", 2, _JUMP),
    59: Operator("count", -1, _COUNT),  # a number, but `atleast` and its kin need it in place
    60: Operator("numberof", -1, Trait.OPAQUE),
    61: Operator("numberof", -1, Trait.OPAQUE),
    62: Operator("atleast", 2, _COUNT),
    63: Operator("atmost", 2, _COUNT),
    64: Operator("piecewise", -2, _STEP),  # slope, breakpoint, ..., slope, argument
    65: Operator("if", 3, Trait.OPAQUE | Trait.TEXT | Trait.BRANCH),
    66: Operator("exactly", 2, _COUNT),
    67: Operator("not_atleast", 2, _COUNT),
    68: Operator("not_atmost", 2, _COUNT),
    69: Operator("not_exactly", 2, _COUNT),
    70: Operator("all", -1, _TEST | Trait.BRANCH),
    71: Operator("any", -1, _TEST | Trait.BRANCH),
    72: Operator("implies", 3, _TEST | Trait.BRANCH),
    73: Operator("iff", 2, _TEST),
    74: Operator("alldiff", -1, _COUNT),
    75: Operator("not_alldiff", -1, _COUNT),
    76: Operator("^", 2),  # the exponent is constant
    SQUARE: Operator("square", 1),
    78: Operator("^", 2),  # the base is constant
    79: Operator("logistic", 1),
    80: Operator("signpow", 2),
    VARIABLE: Operator("variable", 0, _OWN),
    STRING: Operator("string", 0, _OWN | Trait.OPAQUE | Trait.TEXT),
    CALL: Operator("call", -1, _OWN | Trait.OPAQUE),
    BARRIER: Operator("", 1, _OWN | _STEP),  # the identity; keeps a long shared sum from being spliced
}


def having(trait: Trait) -> Bools:
    """A table by code: does the operator have any of these traits?"""
    table = np.zeros(256, dtype=bool)
    table[[code for code, operator in OPERATORS.items() if operator.traits & trait]] = True
    return table


KNOWN = np.zeros(256, dtype=bool)
KNOWN[list(OPERATORS)] = True
ARITY = np.zeros(256, dtype=np.int32)
ARITY[list(OPERATORS)] = [operator.arity for operator in OPERATORS.values()]
