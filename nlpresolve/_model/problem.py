"""A nonlinear program, and an answer to it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from . import operators
from .arrays import Bools, Floats, Ints, flag
from .derivatives import Plans
from .tape import Sums, Tape

IPOPT_Z_NAMES, UNO_Z_NAMES = ("ipopt_zL_out", "ipopt_zU_out"), ("lower_bound_duals", "upper_bound_duals")
IPOPT_Z_STARTS = ("ipopt_zL_in", "ipopt_zU_in")


class Target(IntEnum):
    VARIABLE = 0
    ROW = 1
    OBJECTIVE = 2
    PROBLEM = 3


class Suffix(NamedTuple):
    """Extra values on some variables, rows or objectives. The others have 0."""

    name: str
    target: Target
    real: bool
    index: Ints  # type: ignore[assignment]  # hides tuple.index
    value: Floats
    table: str = ""  # names for the values, in answers only

    def dense(self, size: int) -> Floats:
        values = np.zeros(size)
        values[self.index] = self.value
        return values

    def renumbered(self, new_of_old: Ints) -> Suffix:
        """Entries whose new index is -1 are dropped."""
        index = new_of_old[self.index]
        order = np.argsort(index, kind="stable")[np.count_nonzero(index < 0) :]
        return self._replace(index=index[order], value=self.value[order])


class Dialect(NamedTuple):
    """What a .nl header says about the .sol file that its writer expects."""

    options: tuple[int, ...] = (1, 1, 0)
    vbtol: float | None = None
    binary: bool = False
    wants_status: bool = True


class Shape(NamedTuple):
    n_rows: int
    n_vars: int

    @property
    def n_constraints(self) -> int:
        return self.n_rows + self.n_vars


@dataclass(frozen=True, eq=False)
class Problem:
    """lower <= x <= upper and row_lower <= rows(x) <= row_upper. No array is ever changed in place.

    The tape's outputs are the rows, then the logical rows, then the objectives. *Constraint* k is
    row k for k < n_rows, and the bounds of variable k - n_rows after that.
    """

    tape: Tape
    lower: Floats
    upper: Floats
    x0: Floats  # the start; NaN where none is given
    integer: Bools
    row_lower: Floats
    row_upper: Floats
    y0: Floats  # the rows' starting multipliers; NaN where none is given
    complement: Ints  # the variable that a row is complementary to, or -1
    maximize: Bools  # one for each objective
    suffixes: tuple[Suffix, ...] = ()
    col_names: tuple[str, ...] | None = None
    row_names: tuple[str, ...] | None = None  # one for each output
    dialect: Dialect = field(default_factory=Dialect)
    kept_plans: Plans | None = None  # they take much memory, so only a problem that is solved again has them

    @property
    def plans(self) -> Plans:
        return self.kept_plans if self.kept_plans and self.kept_plans.tape is self.tape else Plans(self.tape)

    def keeping_plans(self) -> Problem:
        return replace(self, kept_plans=self.plans)

    @property
    def n_vars(self) -> int:
        return len(self.lower)

    @property
    def n_rows(self) -> int:
        return len(self.row_lower)

    @property
    def shape(self) -> Shape:
        return Shape(self.n_rows, self.n_vars)

    @property
    def n_objectives(self) -> int:
        return len(self.maximize)

    @property
    def n_logical(self) -> int:
        return self.first_objective - self.n_rows

    @property
    def first_objective(self) -> int:
        return self.tape.n_outputs - self.n_objectives

    @property
    def degrees_of_freedom(self) -> int:
        """Variables that can move, less equalities. IPOPT refuses a model with fewer than none."""
        return int(
            np.count_nonzero(self.lower < self.upper) - np.count_nonzero(self.row_lower == self.row_upper)
        )

    @property
    def has_sets(self) -> bool:
        """Whether suffixes declare special ordered sets."""
        return any(suffix.name in ("sosno", "sos") for suffix in self.suffixes)

    @property
    def lacks_hints(self) -> Bools:
        """The variables of nonlinear terms that have neither a start nor a bound."""
        is_open = np.isnan(self.x0) & np.isinf(self.lower) & np.isinf(self.upper)
        inside = self.tape.operand[: self.tape.indptr[self.tape.first_output]]
        return is_open & flag(self.n_vars, inside[inside < self.n_vars])

    @property
    def is_discrete(self) -> bool:
        return bool(self.integer.any()) or self.has_sets

    @property
    def is_beyond_ipopt(self) -> bool:
        return bool(self.n_logical or self.n_objectives > 1 or (self.complement >= 0).any())

    @property
    def may_have_corners(self) -> bool:
        """Whether it has operators with a kink, or with a domain. `_rewrite/` looks closer."""
        return bool(operators.CORNERED[self.tape.op].any())

    def sense(self, objective: int = 0) -> float:
        """1 if the model says to minimise, -1 if to maximise."""
        return -1.0 if objective < self.n_objectives and self.maximize[objective] else 1.0

    def constraint_bounds(self) -> Floats:
        """Two rows, lower and upper, with a column for each constraint."""
        return np.array(
            [np.concatenate([self.row_lower, self.lower]), np.concatenate([self.row_upper, self.upper])]
        )

    def with_constraint_bounds(self, bounds: Floats) -> Problem:
        (row_lower, row_upper), (lower, upper) = bounds[:, : self.n_rows], bounds[:, self.n_rows :]
        return replace(self, row_lower=row_lower, row_upper=row_upper, lower=lower, upper=upper)

    def with_bounds_of(self, constraints: Ints, bounds: Floats) -> Problem:
        every = self.constraint_bounds()
        every[:, constraints] = bounds
        return self.with_constraint_bounds(every)

    def ranges(self) -> Floats:
        """Of each node, within the bounds."""
        return self.tape.ranges(np.array([self.lower, self.upper]))

    def col_name(self, col: int) -> str:
        return self.col_names[col] if self.col_names else f"x{col}"

    def row_name(self, row: int) -> str:
        return self.row_names[row] if self.row_names else f"r{row}"

    def suffix(self, name: str, target: Target) -> Suffix | None:
        return next((s for s in self.suffixes if s.name == name and s.target == target), None)

    def bare(self) -> Problem:
        """Without names, suffixes and starting multipliers."""
        return replace(self, y0=np.full(self.n_rows, np.nan), suffixes=(), col_names=None, row_names=None)

    def padded(self) -> Problem:
        """With a stand-in for what solvers cannot do without: a variable, and a row or an objective."""
        problem = self
        if self.tape.n_outputs == 0:
            problem = replace(
                self,
                tape=self.tape.with_outputs(Sums.of_constants(np.zeros(1))),
                maximize=np.zeros(1, dtype=bool),
                row_names=None if self.row_names is None else ("nlpresolve_no_objective",),
            )
        if self.n_vars:
            return problem
        return replace(
            problem,
            tape=problem.tape.with_first_variable(),
            lower=np.zeros(1),
            upper=np.zeros(1),
            x0=np.full(1, np.nan),
            integer=np.zeros(1, dtype=bool),
            col_names=None if self.col_names is None else ("nlpresolve_nothing_left",),
        )


@dataclass(frozen=True, eq=False)
class Answer:
    """What a .sol file holds. Signs are IPOPT's: grad f = J'y + z_lower + z_upper, in either sense."""

    message: str
    code: int | None  # None if the file gives no status
    x: Floats | None = None
    y: Floats | None = None
    z_lower: Floats | None = None
    z_upper: Floats | None = None
    objective: int = 0
    suffixes: tuple[Suffix, ...] = ()
    z_names: tuple[str, str] = IPOPT_Z_NAMES  # of the suffixes that hold z_lower and z_upper

    def cut_to(self, shape: Shape) -> Answer:
        """Without the rows and variables that follow those of a smaller problem."""

        def first(values: Floats | None, count: int) -> Floats | None:
            return None if values is None else values[:count]

        counts = {Target.VARIABLE: shape.n_vars, Target.ROW: shape.n_rows}
        kept = [(suffix, suffix.index < counts.get(suffix.target, np.inf)) for suffix in self.suffixes]
        return replace(
            self,
            x=first(self.x, shape.n_vars),
            y=first(self.y, shape.n_rows),
            z_lower=first(self.z_lower, shape.n_vars),
            z_upper=first(self.z_upper, shape.n_vars),
            suffixes=tuple(each._replace(index=each.index[k], value=each.value[k]) for each, k in kept),
        )

    @property
    def claims_solved(self) -> bool:
        return self.x is not None and (self.code is None or 0 <= self.code < 100)

    @property
    def status(self) -> str:
        if self.claims_solved:
            return "solved"
        hundreds = (self.code or 0) // 100
        return {1: "doubtful", 2: "infeasible", 3: "unbounded", 4: "limit"}.get(hundreds, "failed")
