"""Runs the eliminator on a stage under a policy."""

from typing import NamedTuple

import numpy as np

from .._model import _walk
from .._model.arrays import Bools, Bytes, Floats, Ints, flag, magnitude, totals
from .._model.tape import Sums
from . import ranges
from ._eliminate import Eliminator
from .policy import Policy
from .stage import Definitions, Stage

_NO_BOUND = np.array([[-np.inf], [np.inf]])


class _Rows(NamedTuple):
    usable: Bools
    constant: Floats  # the row is terms + constant = 0
    scale: Floats
    risky: Bools  # it restricts its variables to its domain, so it must not vanish
    prescribed: Ints  # the pivot of each row, or empty if the eliminator chooses


class _Cols(NamedTuple):
    eligible: Bools
    bounds: Floats
    ranges: ranges.Ranges  # by node; empty if no bound is to be proved redundant
    limits: ranges.Ranges  # a definition within these needs no bounds
    start: Floats
    given: Bools
    stiffness: Floats  # the squared length of the variable's Jacobian column
    unit: Floats
    width: Floats  # the most variables in an atom that it is in, or 0
    reason: Bytes


def select(stage: Stage, policy: Policy, prescribed: Ints | None = None) -> Definitions:
    """`prescribed` holds a column for each output, or -1; otherwise the eliminator chooses."""
    problem, incidence, tape = stage.problem, stage.incidence, stage.problem.tape
    usable = stage.pivot_rows if prescribed is None else prescribed >= 0
    eligible = ~stage.pinned_cols
    linear = usable[incidence.row] & ~incidence.nonlinear & eligible[incidence.col]
    if not (linear & (np.diff(incidence.start) <= policy.most_variables)[incidence.row]).any():
        return Definitions.none()

    bounds = np.array([problem.lower, problem.upper])
    found, risky = ranges.from_bounds(problem, bounds)
    binding = bounds
    if stage.setting.paper:
        found = ranges.Ranges(np.empty((2, 0)), np.empty((2, 0)))
        policy = policy._replace(start_variables=0)
    elif np.isfinite(bounds).any():
        binding = np.where(
            ranges.implied_by_rows(problem, flag(problem.n_vars, incidence.col[linear])), _NO_BOUND, bounds
        )

    slopes = np.where(np.isfinite(stage.slopes), np.clip(stage.slopes, -1e100, 1e100), 0.0)
    given = ~np.isnan(problem.start)
    start = np.where(given, np.clip(problem.start, *bounds), stage.values[: problem.n_vars])
    before = np.where(given, start, np.nan)
    constant, scale = tape.outputs.constant.copy(), np.zeros(tape.n_outputs)
    constant[: problem.n_rows] -= np.where(usable[: problem.n_rows], problem.row_lower, 0.0)
    scale[: problem.n_rows] = stage.setting.row_scale[stage.rows]
    rows = _Rows(usable, constant, scale, risky, np.empty(0, np.int32) if prescribed is None else prescribed)
    cols = _Cols(
        *(
            eligible,
            bounds,
            found,
            ranges.allowances(binding),
        ),
        *(
            start,
            given,
            totals(incidence.col, slopes**2 * (incidence.row < problem.n_rows), problem.n_vars),
            magnitude(start),
        ),
        _widths(stage),
        np.zeros(problem.n_vars, np.uint8),
    )
    heights = _walk.heights(tape)[tape.first_output :]
    eliminator = Eliminator(policy, tape, incidence, slopes, heights, rows, cols, stage.setting.most_load)
    pivot_rows, pivot_cols, sums, carried = eliminator.run()
    moved = given & (start != before)
    return Definitions(
        pivot_cols, pivot_rows, Sums(*sums), carried, np.where(moved, start, problem.start), cols.reason
    )


def _widths(stage: Stage) -> Floats:
    tape, incidence = stage.problem.tape, stage.incidence
    row, col = incidence.row[incidence.nonlinear], incidence.col[incidence.nonlinear]
    by_row = np.minimum(_walk.widths(tape), np.bincount(row, minlength=tape.n_outputs)).astype(np.float64)
    widths = np.zeros(tape.n_vars)
    np.maximum.at(widths, col, by_row[row])
    return widths
