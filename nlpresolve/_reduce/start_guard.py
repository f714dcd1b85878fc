"""Where the solver starts, a reduced model must be computable, and should be no worse than the original."""

import numpy as np

from .._analysis.domains import failing_nodes
from .._model import _calculus, _walk, operators
from .._model.arrays import Ints, flag, magnitude, totals
from .._model.thresholds import MAX_LOST_START, MAX_STEEPENING, MISS_ALLOWANCE, MISS_FACTOR, UNSCALED_SLOPE
from .stage import Stage


def can_start(stage: Stage) -> bool:
    """Whether values and first and second derivatives exist at the first iterate, as far as we can tell."""
    tape, slopes = stage.problem.tape, stage.slopes
    if (
        np.isfinite(stage.values).all()
        and np.isfinite(stage.jacobian.partials).all()
        and np.isfinite(slopes).all()
    ):
        return True
    if not operators.having(operators.Trait.BRANCH)[tape.op].any():
        return not failing_nodes(tape, stage.values).any()
    known = ~tape.opaque_outputs()  # a node may fail in a branch that is not taken
    outputs = stage.values[tape.first_output :]
    return bool(np.isfinite(outputs[known]).all() and np.isfinite(slopes[known[stage.incidence.row]]).all())


class Misses:
    """How much the original's start misses its rows, as the yardstick for a reduced one.

    A definition that does not hold at the start passes its error on to every row that uses it. A row's miss
    is its violation divided by the length of its gradient, with each variable measured by its magnitude in
    the original. It counts as 1 at most.
    """

    def __init__(self, first: Stage) -> None:
        problem, incidence = first.problem, first.incidence
        sizes = magnitude(first.values[: problem.n_vars])
        squares = totals(incidence.row, (first.slopes * sizes[incidence.col]) ** 2, problem.n_rows + 1)
        self._lengths = np.ones(first.stack.shapes[0].n_constraints)  # by original constraint
        self._lengths[first.stack.constraints] = np.concatenate([np.sqrt(squares[: problem.n_rows]), sizes])
        self._original = self._total(first)

    def are_far_worse_in(self, reduced: Stage) -> bool:
        return self._total(reduced) > MISS_FACTOR * self._original + MISS_ALLOWANCE

    def _total(self, stage: Stage) -> float:
        rows = stage.values[stage.problem.tape.first_output :][: stage.problem.n_rows]
        miss = np.maximum(stage.problem.row_lower - rows, rows - stage.problem.row_upper)
        return float(np.fmin(miss / self._lengths[stage.stack.origin.rows], 1.0)[miss > 0].sum())


def displaced(before: Stage, after: Stage) -> Ints:
    """The original variables that `after` starts so far from their own start that a row is far steeper there.

    The solver would scale that row or the objective down by as much, and its tolerance with it.
    """
    if not (np.abs(after.slopes) > MAX_STEEPENING * UNSCALED_SLOPE).any():
        return np.empty(0, np.int32)
    incidence, start = before.incidence, before.first_iterate
    largest = np.full(before.problem.tape.n_outputs, float(UNSCALED_SLOPE))
    np.fmax.at(largest, incidence.row, np.abs(before.slopes))
    limit = MAX_STEEPENING * largest[incidence.row]
    x = after.stack.undo_primal(after.first_iterate, down_to=len(before.stack.steps))
    is_steep = np.abs(before.jacobian.at(_calculus.evaluate(before.problem.tape, x))) > limit
    before.jacobian.at(before.values)  # puts its `partials` back
    in_steep_row = flag(before.problem.tape.n_outputs, incidence.row[is_steep])[incidence.row]
    is_moved = (np.abs(x - start) > MAX_LOST_START * np.abs(start)) & ~before.protected_cols
    is_moved &= flag(len(x), incidence.col[in_steep_row & incidence.nonlinear])
    return before.stack.origin.cols[is_moved]


def culprits(before: Stage, after: Stage) -> Ints:
    """The original variables whose change of start makes `after` fail; those eliminated, if there are any."""
    cols = before.stack.origin.cols
    x = after.stack.undo_primal(after.first_iterate, down_to=len(before.stack.steps))
    tape = before.problem.tape
    failing = failing_nodes(tape, _calculus.evaluate(tape, x))
    involved = _walk.below(tape, failing)[: tape.n_vars] & ~before.protected_cols
    gone = involved & ~flag(before.context.original.n_vars, after.stack.origin.cols)[cols]
    return cols[gone if gone.any() else involved]
