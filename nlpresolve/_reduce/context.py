"""What holds for all stages of one presolve, above all what no method may touch."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence
from time import perf_counter
from typing import NamedTuple

import numpy as np

from .._errors import InputError, NlpresolveWarning
from .._model.arrays import Bools, Bytes, Floats, Ints, owners
from .._model.derivatives import Incidence
from .._model.kept import Kept
from .._model.problem import Problem, Shape, Target
from .._model.profile import SolverProfile
from .._model.thresholds import FREE_LOAD, MAX_LOAD_GROWTH, MIN_BLANKET

# Suffixes that are hints. Any other may be a hidden constraint, as the SOS ones are.
_HINTS = frozenset(
    ("scaling_factor", "sstatus", "status", "priority", "direction", "dual", "rc", "slack")
) | {f"ipopt_z{side}_{way}" for side in "LU" for way in ("in", "out")}


class Context(NamedTuple):
    """Arrays follow the original's variables and constraints."""

    original: Problem  # as the solver would interpret it
    profile: SolverProfile
    original_bounds: Floats
    protected_because: Bytes  # a `Kept` for each variable that stays with its own bounds and start, else 0
    protected: Bools  # the constraints that stay as they are
    row_scale: Floats  # the largest weight of each constraint's terms
    max_load: float  # see `_matrix.pyx`
    objective_slope: float  # see `SolverProfile`
    blanket_x0: float  # a start that most variables of a large model share, so that it is a default; or NaN
    deadline: float = np.inf  # by `perf_counter`; after it, nothing that can be left out is begun

    @staticmethod
    def of(
        problem: Problem, profile: SolverProfile, keep: Sequence[str] = (), own: Shape | None = None
    ) -> Context:
        """The rows and variables beyond the user's `own` are those of rewrites."""
        problem, own = profile.interpret(problem), own or problem.shape
        rows, cols = _protected(problem, keep)
        rows[own.n_rows :], cols[own.n_vars :] = True, Kept.REWRITE
        indptr, _, weight, _ = problem.tape.outputs
        scale = np.zeros(problem.tape.n_outputs)
        np.maximum.at(scale, owners(indptr), np.abs(weight))
        return Context(
            problem,
            profile,
            problem.constraint_bounds(),
            cols,
            np.concatenate([rows, cols > 0]),
            np.concatenate([scale[: problem.n_rows], np.ones(problem.n_vars)]),
            MAX_LOAD_GROWTH * len(problem.tape.operand) + FREE_LOAD,
            profile.objective_slope(problem),
            _blanket_start(problem),
        )

    @property
    def has_time(self) -> bool:
        return perf_counter() < self.deadline

    def protecting(self, constraints: Ints, reason: Kept) -> Context:
        """Also leaves these rows, and the variables with these bounds, alone."""
        protected, because = self.protected.copy(), self.protected_because.copy()
        protected[constraints] = True
        because[protected[self.original.n_rows :] & (because == 0)] = reason
        return self._replace(protected=protected, protected_because=because)


def _blanket_start(problem: Problem) -> float:
    if problem.n_vars < MIN_BLANKET:
        return np.nan
    middle = float(np.partition(problem.x0, problem.n_vars // 2)[problem.n_vars // 2])
    return middle if 2 * np.count_nonzero(problem.x0 == middle) > problem.n_vars else np.nan


def _protected(problem: Problem, keep: Sequence[str]) -> tuple[Bools, Bytes]:
    """The rows, and a `Kept` for each variable."""
    tape, n_rows = problem.tape, problem.n_rows
    cols = np.zeros(problem.n_vars, np.uint8)
    whole = tape.opaque_outputs()  # outputs that hold on to all their nonlinear variables
    whole[n_rows : problem.first_objective] = True
    rows = whole[:n_rows] | (problem.complement >= 0)
    in_sets = np.zeros(tape.n_outputs, dtype=bool)
    for suffix in problem.suffixes:
        marked = suffix.index[suffix.value != 0]
        if suffix.name not in _HINTS and suffix.target == Target.VARIABLE:
            cols[marked] = Kept.SUFFIX
        elif suffix.name not in _HINTS and suffix.target == Target.ROW:
            rows[marked[marked < n_rows]] = True
            in_sets[marked] |= suffix.name == "sos"
    if whole.any() or in_sets.any():
        incidence = Incidence.of(tape)
        cols[incidence.col[in_sets[incidence.row]]] = Kept.SUFFIX
        cols[incidence.col[whole[incidence.row] & incidence.nonlinear]] = Kept.OPAQUE
    cols[problem.complement[problem.complement >= 0]] = Kept.COMPLEMENTARITY
    cols[problem.integer] = Kept.INTEGER
    for pattern in keep:
        cols[_matching(problem, pattern)] = Kept.ON_REQUEST
    return rows, cols


def name_matcher(pattern: str) -> re.Pattern[str]:
    """`*` and `?` are wildcards. Brackets are not, since names have them; `x` also matches `x[1]`."""
    return re.compile(re.escape(pattern).replace(r"\*", ".*").replace(r"\?", ".") + r"(\[.*\])?")


def _matching(problem: Problem, pattern: str) -> Bools:
    matcher = name_matcher(pattern)
    found = np.array(
        [bool(matcher.fullmatch(problem.col_name(col))) for col in range(problem.n_vars)], dtype=bool
    )
    if not found.any() and problem.col_names is None:
        raise InputError(
            f"cannot keep {pattern!r}: with no .col file beside the model, its variables are x0, x1, ..."
        )
    if not found.any():
        warnings.warn(f"no variable to keep matches {pattern!r}", NlpresolveWarning, stacklevel=2)
    return found
