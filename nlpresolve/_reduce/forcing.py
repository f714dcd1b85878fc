"""Rows that their variables' bounds only just satisfy, which fixes those variables."""

import numpy as np

from .._analysis.propagation import narrow, node_ranges
from .._model import _calculus, _intervals, _walk
from .._model.arrays import Ints, flag, magnitude, totals, where
from .._model.derivatives import Jacobian
from .._model.tape import Sums
from .._model.thresholds import CANCELLATION, PINNED, REPAIR_PASSES
from .._steps.force import Force
from .proposal import Proposal, substitution
from .stage import Stage


def forcing_rows(stage: Stage) -> Proposal:
    """Takes a row if each of its variables is pinned to a bound, and leaving that would break the row.

    Without the second condition, as in x^2 <= 0 with x >= 0, no multiplier exists.
    """
    problem = stage.problem
    rows, row_side = _only_just_satisfied(stage)
    if not len(rows):
        return Proposal()
    tape = _walk.select_outputs(problem.tape, rows)
    tape, cols = _walk.select_sums(tape, tape.outputs)
    bounds, row_bounds = (
        np.array([problem.lower, problem.upper])[:, cols],
        problem.constraint_bounds()[:, rows],
    )
    ranges = node_ranges(tape, bounds, row_bounds)
    if narrow(tape, ranges, REPAIR_PASSES):
        return Proposal()
    is_pinned = np.abs(ranges[::-1, : len(cols)] - bounds) <= PINNED * magnitude(bounds)  # to each side
    is_fixed, is_high = bounds[0] == bounds[1], is_pinned[1]
    x = np.where(is_high, bounds[1], bounds[0])
    jacobian, values = Jacobian(tape), _calculus.evaluate(tape, x)
    row, col, slope = jacobian.incidence.row, jacobian.incidence.col, jacobian.at(values)

    resists = np.where(is_high[col] == (row_side[row] == 0), slope, -slope) > 0
    is_forced = (is_pinned[0] != is_pinned[1])[col] & resists & ~stage.protected_cols[cols[col]]
    mass = totals(row, np.nan_to_num(np.abs(slope * x[col]), posinf=0.0), len(rows))
    limit = row_bounds[row_side, np.arange(len(rows))]
    is_tight = np.abs(values[tape.first_output :] - limit) <= CANCELLATION * (mass + np.abs(limit))
    is_taken = (is_tight & ~flag(len(rows), row[~is_forced & ~is_fixed[col]]))[row]
    entry = where(is_taken & is_forced)
    if not len(entry):
        return Proposal()
    step = Force(
        (~is_high[col[entry]]).astype(np.int32),
        problem.n_rows + cols[col[entry]],
        x[col[entry]],
        rows[row[entry]],
        row_side[row[entry]],
        slope[entry],
    )
    gone = np.unique(col[is_taken & ~stage.protected_cols[cols[col]]])
    constants, carried = Sums.of_constants(x[gone]), np.zeros((3, len(gone)), dtype=bool)
    pivots = problem.n_rows + cols[gone]
    return Proposal((step, substitution(stage, cols[gone], pivots, problem.tape, constants, carried)))


def _only_just_satisfied(stage: Stage) -> tuple[Ints, Ints]:
    """The rows whose range ends at one of their bounds, to round-off, and the side of that bound."""
    problem, tape = stage.problem, stage.problem.tape
    ranges = node_ranges(tape, np.array([problem.lower, problem.upper]), np.empty((2, 0)))
    _intervals.propagate_up(tape, *ranges)
    extremes = ranges[::-1, tape.first_output :][:, : problem.n_rows]
    bounds = np.array([problem.row_lower, problem.row_upper])
    touches = (np.abs(extremes - bounds) <= PINNED * magnitude(bounds)) & ~stage.protected_rows
    rows = where(touches[0] != touches[1])
    return rows, touches[1, rows].astype(np.int32)
