"""The table of operators, by the codes in `_opcodes.pxd`.

`_rules.pxd` holds the value and derivatives of each operator that is neither opaque nor imported.
"""

from enum import Flag, auto
from typing import NamedTuple

import numpy as np

from . import _opcodes as op
from .arrays import Bools


class Trait(Flag):
    SMOOTH = 0
    STEPWISE = auto()  # piecewise linear or constant: it has no second derivative
    JUMPS = auto()  # not continuous
    LOGICAL = auto()  # true or false, so it cannot be a defined variable
    OPAQUE = auto()  # we neither evaluate nor differentiate it
    IMPORTED = auto()  # opaque, unless we have the libraries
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

OPERATORS = {
    op.PLUS: Operator("+", 2),
    op.MINUS: Operator("-", 2),
    op.TIMES: Operator("*", 2),
    op.DIVIDE: Operator("/", 2),
    op.MOD: Operator("mod", 2, _JUMP),
    op.POWER: Operator("^", 2),
    op.LESS: Operator("less", 2, _STEP),
    op.MIN: Operator("min", -1, _STEP),
    op.MAX: Operator("max", -1, _STEP),
    op.FLOOR: Operator("floor", 1, _JUMP),
    op.CEIL: Operator("ceil", 1, _JUMP),
    op.ABS: Operator("abs", 1, _STEP),
    op.NEGATE: Operator("neg", 1),
    op.OR: Operator("or", 2, _TEST | Trait.BRANCH),
    op.AND: Operator("and", 2, _TEST | Trait.BRANCH),
    op.LT: Operator("<", 2, _TEST),
    op.LE: Operator("<=", 2, _TEST),
    op.EQ: Operator("==", 2, _TEST),
    op.GE: Operator(">=", 2, _TEST),
    op.GT: Operator(">", 2, _TEST),
    op.NE: Operator("!=", 2, _TEST),
    op.NOT: Operator("not", 1, _TEST),
    op.IF_ELSE: Operator("if", 3, _STEP | Trait.BRANCH),
    op.TANH: Operator("tanh", 1),
    op.TAN: Operator("tan", 1),
    op.SQRT: Operator("sqrt", 1),
    op.SINH: Operator("sinh", 1),
    op.SIN: Operator("sin", 1),
    op.LOG10: Operator("log10", 1),
    op.LOG: Operator("log", 1),
    op.EXP: Operator("exp", 1),
    op.COSH: Operator("cosh", 1),
    op.COS: Operator("cos", 1),
    op.ATANH: Operator("atanh", 1),
    op.ATAN2: Operator("atan2", 2),
    op.ATAN: Operator("atan", 1),
    op.ASINH: Operator("asinh", 1),
    op.ASIN: Operator("asin", 1),
    op.ACOSH: Operator("acosh", 1),
    op.ACOS: Operator("acos", 1),
    op.SUM: Operator("sum", -1),
    op.QUOTIENT: Operator("div", 2, _JUMP),
    op.PRECISION: Operator("precision", 2, _JUMP),
    op.ROUND: Operator("round", 2, _JUMP),
    op.TRUNCATE: Operator("trunc", 2, _JUMP),
    op.COUNT: Operator("count", -1, _COUNT),  # a number, but `atleast` and its kin need it in place
    op.NUMBEROF: Operator("numberof", -1, Trait.OPAQUE),
    op.NUMBEROF_TEXT: Operator("numberof", -1, Trait.OPAQUE),
    op.ATLEAST: Operator("atleast", 2, _COUNT),
    op.ATMOST: Operator("atmost", 2, _COUNT),
    op.PIECEWISE: Operator("piecewise", -2, _STEP),  # slope, breakpoint, ..., slope, argument
    op.IF_TEXT: Operator("if", 3, Trait.OPAQUE | Trait.TEXT | Trait.BRANCH),
    op.EXACTLY: Operator("exactly", 2, _COUNT),
    op.NOT_ATLEAST: Operator("not_atleast", 2, _COUNT),
    op.NOT_ATMOST: Operator("not_atmost", 2, _COUNT),
    op.NOT_EXACTLY: Operator("not_exactly", 2, _COUNT),
    op.ALL: Operator("all", -1, _TEST | Trait.BRANCH),
    op.ANY: Operator("any", -1, _TEST | Trait.BRANCH),
    op.IMPLIES: Operator("implies", 3, _TEST | Trait.BRANCH),
    op.IFF: Operator("iff", 2, _TEST),
    op.ALLDIFF: Operator("alldiff", -1, _COUNT),
    op.NOT_ALLDIFF: Operator("not_alldiff", -1, _COUNT),
    op.CONSTANT_POWER: Operator("^", 2),  # the exponent is constant
    op.SQUARE: Operator("square", 1),
    op.CONSTANT_BASE: Operator("^", 2),  # the base is constant
    op.LOGISTIC: Operator("logistic", 1),
    op.SIGNPOW: Operator("signpow", 2),
    op.VARIABLE: Operator("variable", 0, _OWN),
    op.STRING: Operator("string", 0, _OWN | Trait.IMPORTED | Trait.TEXT),
    op.CALL: Operator("call", -1, _OWN | Trait.IMPORTED),
    op.BARRIER: Operator("", 1, _OWN | _STEP),  # the identity; keeps a long shared sum from being spliced
}


def having(trait: Trait) -> Bools:
    """A table by code: does the operator have any of these traits?"""
    table = np.zeros(256, dtype=bool)
    table[[code for code, operator in OPERATORS.items() if operator.traits & trait]] = True
    return table


OPAQUE, OPAQUE_WITHOUT_LIBRARIES = having(Trait.OPAQUE), having(Trait.OPAQUE | Trait.IMPORTED)
KNOWN = np.zeros(256, dtype=bool)
KNOWN[list(OPERATORS)] = True
CORNERED = np.zeros(256, dtype=bool)
CORNERED[[op.ABS, op.MIN, op.MAX, op.LESS, op.PIECEWISE, op.IF_ELSE]] = True
CORNERED[[op.SQRT, op.CONSTANT_POWER, op.LOG, op.LOG10]] = True
ARITY = np.zeros(256, dtype=np.int32)
ARITY[list(OPERATORS)] = [operator.arity for operator in OPERATORS.values()]
