"""A problem part-way through presolve, as the reductions see it."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from .._model import _calculus
from .._model.arrays import Bools, Floats
from .._model.derivatives import Incidence, Jacobian
from .._model.problem import Problem
from .._steps.stack import PostsolveStack
from . import ranges
from .context import Context


class Stage:
    """It never changes. Only the driver makes one."""

    def __init__(self, context: Context, problem: Problem, stack: PostsolveStack) -> None:
        self.context, self.profile = context, context.profile
        self.problem = problem  # without names, suffixes and starting multipliers
        self.stack = stack

    @property
    def protected_cols(self) -> Bools:
        return self.context.protected_because[self.stack.origin.cols] > 0

    @property
    def protected_rows(self) -> Bools:
        return self.context.protected[self.stack.origin.rows]

    @property
    def pivot_rows(self) -> Bools:
        """By output: the equalities that may define a variable."""
        problem = self.problem
        usable = np.zeros(problem.tape.n_outputs, dtype=bool)
        usable[: problem.n_rows] = (problem.row_lower == problem.row_upper) & ~self.protected_rows
        return usable

    @property
    def row_scale(self) -> Floats:
        """The size of the coefficients that each row began with, against which round-off is told.

        A variable's unit multiplies any round-off in its coefficient, so it multiplies this too.
        """
        rows, cols = self.stack.origin
        scale, units = self.context.row_scale[rows], self.stack.units[cols]
        if units.max(initial=1.0) == 1:
            return scale
        largest = np.ones(self.problem.tape.n_outputs)
        np.maximum.at(largest, self.incidence.row, units[self.incidence.col])
        return scale * largest[: len(scale)]

    @cached_property
    def jacobian(self) -> Jacobian:
        return Jacobian(self.problem.tape)

    @property
    def incidence(self) -> Incidence:
        return self.jacobian.incidence

    @property
    def first_iterate(self) -> Floats:
        return self.profile.first_iterate(self.problem)

    @cached_property
    def values(self) -> Floats:
        """Of every node, at the first iterate."""
        return _calculus.evaluate(self.problem.tape, self.first_iterate)

    @cached_property
    def slopes(self) -> Floats:
        """The Jacobian's entries at the first iterate."""
        return self.jacobian.at(self.values)

    @cached_property
    def node_ranges(self) -> tuple[ranges.Ranges, Bools]:
        bounds = np.array([self.problem.lower, self.problem.upper])
        return ranges.from_bounds(self.problem, bounds, self.profile.relaxation)
