"""Why a variable is still in the reduced model."""

from typing import NamedTuple

import numpy as np

from .._model.arrays import Ints, flag
from .._model.derivatives import Incidence
from .._model.kept import Kept
from .._steps.map import Map


class Reason(NamedTuple):
    label: str  # for tables
    sentence: str


_STATED = {
    Kept.INTEGER: Reason("integer", "it is an integer variable"),
    Kept.SUFFIX: Reason("suffix", "a suffix marks it, for instance as a member of a special ordered set"),
    Kept.COMPLEMENTARITY: Reason("complementary", "a row is complementary to it"),
    Kept.OPAQUE: Reason(
        "opaque row", "it is nonlinear in a logical row, or in one that only the solver can evaluate"
    ),
    Kept.ON_REQUEST: Reason("--keep", "--keep protects it"),
    Kept.START: Reason("start fails", "without it, the model could not be evaluated at its start point"),
    Kept.NEAR_CONFLICT: Reason(
        "near conflict", "its bounds are part of a conflict too slight to prove, which the solver must judge"
    ),
    Kept.WHOLE_MODEL: Reason(
        "whole model",
        "the model asks for sensitivities or scales its objective negatively, so all of it stays",
    ),
    Kept.REWRITE: Reason("rewrite", "a rewrite has added it"),
    Kept.TINY_PIVOT: Reason("tiny pivot", "its coefficient is tiny beside the others of its row"),
    Kept.DOMAIN: Reason("domain", "its row must stay, to hold other variables inside a function's domain"),
    Kept.GROWTH: Reason("growth", "the chain of definitions through it would grow too steep or too deep"),
    Kept.TOO_LARGE: Reason("too large", "substituting it would make the model too large"),
    Kept.FILL: Reason("fill-in", "substituting it would add more derivative entries than it is worth"),
    Kept.BOUND_ROW: Reason("bounds", "its bounds would need a new row, which costs more than it saves"),
    Kept.FAR_FROM_START: Reason(
        "start moves", "its row, or those taken with it, are far from holding at the start point"
    ),
    Kept.HIDDEN_GRADIENT: Reason(
        "stops early", "without it, the objective would be so flat or so steep that the solver stops early"
    ),
}
_UNKNOWN = Reason("other", "of a rule that this release does not know")
_NOT_ASKED = Reason("method none", "method none changes nothing")
_NO_EQUALITY = Reason("no equality", "it is in no equality")
_NONLINEAR = Reason("nonlinear", "it is nonlinear in every equality that it is in")
_ROWS_SPENT = Reason("rows used", "each equality that is linear in it defines another variable or is gone")
_LIMITS = {
    "ld1": "takes only rows with one variable",
    "ecd2": "takes only linear rows with at most two variables and coefficients of equal size",
    "ld2": "takes only linear rows with at most two variables",
    "d2": "takes only rows with at most two variables",
    "gr": "makes one pass, in which that row took another variable or came too late",
    "lm": "uses one matching, which left it out or put it on a cycle",
}


class Reasons:
    def __init__(self, map_: Map) -> None:
        problem = map_.original
        self._map, self._incidence = map_, Incidence.of(problem.tape)
        row, col, n_outputs = self._incidence.row, self._incidence.col, problem.tape.n_outputs
        is_equality = np.zeros(n_outputs, dtype=bool)
        is_equality[: problem.n_rows] = problem.row_lower == problem.row_upper
        rows = map_.stack.origin.rows
        remains = flag(n_outputs, rows[rows < problem.n_rows])
        self._could_define = is_equality[row] & ~self._incidence.nonlinear
        self._in_equality = flag(problem.n_vars, col[is_equality[row]])
        self._is_linear = flag(problem.n_vars, col[self._could_define])
        self._has_row_left = flag(problem.n_vars, col[self._could_define & remains[row]])

    def of(self, col: int) -> Reason:
        """A rule that presolve recorded, or else what the original model's structure shows."""
        method, code = self._map.method, self._map.kept_because[col]
        if method == "none":
            return _NOT_ASKED
        if code != Kept.NO_REASON:
            return _STATED.get(code, _UNKNOWN)
        if not self._is_linear[col]:
            return _NONLINEAR if self._in_equality[col] else _NO_EQUALITY
        if not self._has_row_left[col]:
            return _ROWS_SPENT
        limit = _LIMITS.get(
            method, "found it too long or protected, or stopped when its rounds gained little"
        )
        return Reason(
            "row not taken",
            f"the method did not take an equality that is linear in it: {method} {limit}, "
            "or substitution made the variable nonlinear there",
        )

    def candidate_rows(self, col: int) -> Ints:
        """The original's equalities that are linear in a variable."""
        return self._incidence.row[self._could_define & (self._incidence.col == col)]
