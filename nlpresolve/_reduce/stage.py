"""A problem part-way through presolve, with what ties it to the original."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._model import _calculus, _walk
from .._model.arrays import Bools, Bytes, Floats, Ints, count_up
from .._model.derivatives import Incidence, Jacobian
from .._model.problem import Problem
from .._model.tape import Sums, Tape
from .._model.trail import Sources, Trail
from . import ranges


class Kept(IntEnum):
    """Why a variable stays. Maps store these numbers."""

    NO_REASON = 0
    INTEGER = 1
    SUFFIX = 2
    COMPLEMENTARITY = 3
    OPAQUE = 4
    ON_REQUEST = 5
    START = 6
    NEAR_CONFLICT = 7
    TINY_PIVOT = 10
    DOMAIN = 11
    GROWTH = 12
    TOO_LARGE = 13
    FILL = 14
    BOUND_ROW = 15
    FAR_FROM_START = 16


class Definitions(NamedTuple):
    """A proposal: variable col[k] equals sum k, because of the stage's constraint[k].

    A sum may use variables that are defined here too, as long as nothing is cyclic. The order is
    one in which Gaussian elimination can take the pivots (constraint[k], col[k]).
    """

    col: Ints
    constraint: Ints
    sums: Sums
    carried: Bools  # three rows: must the lower bound, the upper bound, the domain of col[k] live on?
    start: Floats | None = None  # a new start for all variables
    refusals: Bytes | None = None  # a `Kept` for each variable whose pivot was turned down

    @staticmethod
    def none() -> Definitions:
        nothing = np.empty(0, np.int32)
        return Definitions(nothing, nothing, Sums.of_constants(np.empty(0)), np.empty((3, 0), dtype=bool))


@dataclass(frozen=True, eq=False)
class Setting:
    """What holds for all stages. Arrays follow the original's variables and constraints."""

    original: Problem
    paper: bool
    pinned_cols: Bytes  # a `Kept` for each variable that stays with its own bounds and start, else 0
    pinned: Bools  # the constraints that stay as they are
    row_scale: Floats  # the largest weight of each constraint's terms
    most_load: float  # see `_matrix.pyx`

    @cached_property
    def original_bounds(self) -> Floats:
        return self.original.constraint_bounds()


@dataclass(frozen=True, eq=False)
class Stage:
    setting: Setting
    problem: Problem  # without names, suffixes and starting duals
    cols: Ints  # the original of each variable
    rows: Ints  # the original constraint of each row: a row, or the bounds of an eliminated variable
    sources: Sources
    trail: Trail
    units: Floats | None = None  # the original variable is unit * this one; set by the last step only

    @staticmethod
    def first(setting: Setting) -> Stage:
        original = setting.original
        problem = replace(original, suffixes=(), col_names=None, row_names=None)
        sources = Sources.own(original.n_rows + original.n_vars)
        return Stage(setting, problem, count_up(original.n_vars), count_up(original.n_rows), sources, Trail())

    @property
    def is_first(self) -> bool:
        original = self.setting.original
        return (
            self.problem.tape is original.tape
            and self.problem.lower is original.lower
            and self.problem.start is original.start
        )

    def under(self, setting: Setting) -> Stage:
        return replace(self, setting=setting)

    def without_caches(self) -> Stage:
        """For a stage that is put aside: its derivatives and ranges take more memory than its problem."""
        return replace(self)

    @property
    def pinned_cols(self) -> Bools:
        return self.setting.pinned_cols[self.cols] > 0

    @property
    def pinned_rows(self) -> Bools:
        return self.setting.pinned[self.rows]

    @property
    def pivot_rows(self) -> Bools:
        """By output: the equalities that may define a variable."""
        problem = self.problem
        usable = np.zeros(problem.tape.n_outputs, dtype=bool)
        usable[: problem.n_rows] = (problem.row_lower == problem.row_upper) & ~self.pinned_rows
        return usable

    @cached_property
    def jacobian(self) -> Jacobian:
        return Jacobian(self.problem.tape)

    @property
    def incidence(self) -> Incidence:
        return self.jacobian.incidence

    @cached_property
    def values(self) -> Floats:
        """Of every node, where the solver would start."""
        return _calculus.evaluate(self.problem.tape, self.problem.first_iterate())

    @cached_property
    def slopes(self) -> Floats:
        """The Jacobian's entries, where the solver would start."""
        return self.jacobian.at(self.values)

    @cached_property
    def node_ranges(self) -> tuple[ranges.Ranges, Bools]:
        return ranges.from_bounds(self.problem, np.array([self.problem.lower, self.problem.upper]))

    def keeping_rows(self, rows: Ints, bounds: Floats, sources: Sources) -> Stage:
        """The stage with only some rows, and new bounds and sources for all its present constraints."""
        problem = self.problem
        tape: Tape = problem.tape
        if len(rows) < problem.n_rows:
            tape = _walk.select_outputs(
                tape, np.concatenate([rows, count_up(tape.n_outputs, problem.n_rows)])
            )
        problem = replace(
            problem,
            tape=tape,
            row_lower=bounds[0, rows],
            row_upper=bounds[1, rows],
            lower=bounds[0, problem.n_rows :],
            upper=bounds[1, problem.n_rows :],
            complement=problem.complement[rows],
        )
        kept = np.concatenate([rows, count_up(bounds.shape[1], self.problem.n_rows)])
        return replace(self, problem=problem, rows=self.rows[rows], sources=sources.at(kept))
