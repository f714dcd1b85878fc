"""State a small model in a test and write it as a .nl file."""

from math import inf
from typing import NamedTuple

from .algebra import Expr, as_expr
from .writer import write_model


class Variable(NamedTuple):
    lower: float
    upper: float
    start: float | None
    integer: bool


class Row(NamedTuple):
    expr: Expr
    lower: float
    upper: float
    dual: float | None = None
    partner: str | None = None  # the complementary variable


class Objective(NamedTuple):
    expr: Expr
    maximize: bool


def _bounds(lower, upper):
    return -inf if lower is None else float(lower), inf if upper is None else float(upper)


def _add(table, name, item):
    if name in table:
        raise ValueError(f"{name!r} is used twice")
    table[name] = item


class Builder:
    def __init__(self):
        self.variables = {}
        self.definitions = []
        self.rows = {}
        self.logicals = {}
        self.objectives = {}
        self.functions = []
        self.suffixes = {}

    def var(self, name, lower=None, upper=None, start=None, integer=False):
        _add(self.variables, name, Variable(*_bounds(lower, upper), start, integer))
        return Expr("v", name)

    def define(self, expr):
        """A defined variable, written as a V segment whether or not anything uses it."""
        self.definitions.append(Expr("d", None, (as_expr(expr),)))
        return self.definitions[-1]

    def function(self, name):
        """Declare an imported function and return a callable that applies it."""
        self.functions.append(name)
        return lambda *operands: Expr("f", name, tuple(map(as_expr, operands)))

    def row(self, name, expr, lower=None, upper=None, dual=None):
        _add(self.rows, name, Row(as_expr(expr), *_bounds(lower, upper), dual))

    def equal(self, name, lhs, rhs, dual=None):
        """The row's body is lhs - rhs, which fixes the sign of its dual."""
        if isinstance(rhs, Expr):
            self.row(name, lhs - rhs, 0, 0, dual)
        else:
            self.row(name, lhs, rhs, rhs, dual)

    def complement(self, name, expr, variable):
        _add(self.rows, name, Row(as_expr(expr), -inf, inf, partner=variable.name))

    def logical(self, name, expr):
        _add(self.logicals, name, as_expr(expr))

    def minimize(self, expr, name=None):
        _add(self.objectives, name or f"objective{len(self.objectives)}", Objective(as_expr(expr), False))

    def maximize(self, expr, name=None):
        _add(self.objectives, name or f"objective{len(self.objectives)}", Objective(as_expr(expr), True))

    def suffix(self, name, values, kind="variable"):
        """`values` is keyed by names or variables; for the kind "problem" it is one number.

        The suffix is an integer one if all its values are ints.
        """
        pairs = [(None, values)] if kind == "problem" else values.items()
        self.suffixes[kind, name] = {
            key.name if isinstance(key, Expr) else key: value for key, value in pairs
        }

    def write(self, path, shuffle=None, names=True, binary=None, inline=False, linear_in_tree=False):
        """Write the file and return its Layout.

        shuffle: a seed that permutes rows and columns as far as the format allows.
        names: also write .col and .row.
        binary: "<" or ">", the byte order of a binary file.
        inline: copy definitions into their users. ASL gets some derivatives of V segments wrong.
        linear_in_tree: keep each expression whole. Otherwise linear terms go to J, G or the linear
            part of V, and a row's constant goes to its bounds.
        """
        return write_model(self, path, shuffle, names, binary, inline, linear_in_tree)
