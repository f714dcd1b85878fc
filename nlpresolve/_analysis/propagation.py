"""Bounds through rows: conflicts that interval arithmetic finds."""

import numpy as np

from .._model import _walk
from .._model.arrays import OUTWARDS, Floats, Ints, count_up, magnitude
from .._model.problem import Problem
from .._model.tape import Tape
from .._model.thresholds import FREE_LOOKS, MAX_FILTERED
from .._steps.map import Proof
from . import _propagate


def node_ranges(tape: Tape, col_bounds: Floats, row_bounds: Floats) -> Floats:
    """Low and high by node, with nothing known but the bounds of the variables and the first outputs."""
    ranges = np.repeat(np.inf * OUTWARDS, tape.size, axis=1)
    ranges[:, : tape.n_vars] = col_bounds
    ranges[:, tape.first_output :][:, : row_bounds.shape[1]] = row_bounds
    return ranges


def narrow(tape: Tape, ranges: Floats, passes: int) -> tuple[Ints, float] | None:
    """See `_propagate.propagate`."""
    return _propagate.propagate(tape, ranges, passes * (tape.size + len(tape.operand)) + FREE_LOOKS)


def find_conflict(problem: Problem, row_slack: float, col_slack: float, passes: int) -> Proof | None:
    """Bounds that cannot hold even if those of rows and variables give way by these shares of their size."""
    tape, n_rows, stated = problem.tape, problem.n_rows, problem.constraint_bounds()
    stated[:, :n_rows][:, problem.complement >= 0] = np.inf * OUTWARDS
    slack = np.repeat([row_slack, col_slack], problem.shape)
    bounds = stated + OUTWARDS * slack * magnitude(stated)
    found = narrow(tape, node_ranges(tape, bounds[:, n_rows:], bounds[:, :n_rows]), passes)
    if found is None:
        return None
    side, node = np.divmod(found[0], tape.size)
    constraint = np.where(node < tape.n_vars, n_rows + node, node - tape.first_output).astype(np.int32)
    part, gap = _Subproblem(problem, side, constraint), found[1]
    needed = np.ones(len(side), dtype=bool)
    if len(side) <= MAX_FILTERED:
        for k in range(len(side)):
            needed[k] = False
            needed[k] = part.gap(bounds, needed, passes) is None
    gap = max(gap, part.gap(stated, needed, passes) or 0.0)
    side, constraint = side[needed].astype(np.int32), constraint[needed]
    is_equality = (stated[0] == stated[1])[constraint] & (constraint < n_rows)
    once = np.sort(np.unique(2 * constraint + side * ~is_equality, return_index=True)[1])
    return Proof(constraint[once], stated[side, constraint][once], side[once], float(gap))


class _Subproblem:
    """The rows and variables of some bounds."""

    def __init__(self, problem: Problem, side: Ints, constraint: Ints) -> None:
        self._side, self._constraint = side, constraint
        is_row = constraint < problem.n_rows
        rows = np.unique(constraint[is_row])
        tape = _walk.select_outputs(problem.tape, rows)
        self._tape, cols = _walk.select_sums(tape, tape.outputs)
        node_of_col = np.zeros(problem.n_vars + 1, np.int32)
        node_of_col[cols] = count_up(len(cols))
        self._node = np.where(
            is_row,
            self._tape.first_output + np.searchsorted(rows, constraint),
            node_of_col[np.maximum(constraint - problem.n_rows, -1)],
        )

    def gap(self, bounds: Floats, used: np.ndarray, passes: int) -> float | None:
        """With only the `used` ones of its bounds. None if those show no conflict."""
        ranges, side = np.repeat(np.inf * OUTWARDS, self._tape.size, axis=1), self._side[used]
        ranges[side, self._node[used]] = bounds[side, self._constraint[used]]
        found = _propagate.propagate(self._tape, ranges, passes * (self._tape.size + len(self._tape.operand)))
        return found[1] if found else None
