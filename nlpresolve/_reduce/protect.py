"""What no method may touch."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._errors import InputError, NlpresolveWarning
from .._model.arrays import Bools, Ints, owners
from .._model.derivatives import Incidence
from .._model.problem import Problem, Target
from .stage import Kept, Setting

# Suffixes that are hints. Any other may be a hidden constraint, as the SOS ones are.
_HINTS = frozenset(
    ("scaling_factor", "sstatus", "status", "priority", "direction", "dual", "rc", "slack")
) | {f"ipopt_z{side}_{way}" for side in "LU" for way in ("in", "out")}
_LOAD_GROWTH, _FREE_LOAD = 10, 5e6


def make_setting(problem: Problem, keep: Sequence[str], paper: bool) -> Setting:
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

    start, _, weight, _ = tape.outputs
    scale = np.zeros(tape.n_outputs)
    np.maximum.at(scale, owners(start), np.abs(weight))
    return Setting(
        problem,
        paper,
        cols,
        np.concatenate([rows, cols > 0]),
        np.concatenate([scale[:n_rows], np.ones(problem.n_vars)]),
        _LOAD_GROWTH * len(tape.operand) + _FREE_LOAD,
    )


def pin(setting: Setting, constraints: Ints, reason: Kept) -> Setting:
    """Also leaves these rows, and the variables with these bounds, alone."""
    pinned, cols = setting.pinned.copy(), setting.pinned_cols.copy()
    pinned[constraints] = True
    cols[pinned[setting.original.n_rows :] & (cols == 0)] = reason
    return replace(setting, pinned=pinned, pinned_cols=cols)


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
