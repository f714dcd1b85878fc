"""Improves a poor start by solving the equalities block by block, as process engineers do by hand.

The variables that a matching leaves over keep their start: those are the decisions. The rest is square, and
is solved in block-triangular order by Newton's method, with continuation where that does not converge.
"""

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from .._model import _calculus, _walk, thresholds
from .._model.arrays import Bools, Floats, Ints, count_up, invert, magnitude, where
from .._model.derivatives import Jacobian
from .._model.tape import Tape
from .._steps.move_start import MoveStart
from .graphs import match, strong_components, topological_order
from .proposal import Proposal
from .stage import Stage


def simulate(stage: Stage) -> Proposal:
    """A start that satisfies as many of the equalities as could be solved."""
    problem = stage.problem
    square = _square_part(stage)
    if square is None:
        return Proposal()
    rows, cols, group = square
    x = stage.first_iterate
    tape = _walk.select_outputs(problem.tape, rows)
    _BlockSolver(stage, x).solve(tape, count_up(problem.n_vars), rows, cols, group)
    return Proposal((MoveStart(count_up(problem.n_vars), x),))


def _square_part(stage: Stage) -> tuple[Ints, Ints, Ints] | None:
    """The equalities in the order of solving, the variable that each determines, and their groups."""
    problem, incidence = stage.problem, stage.incidence
    rows = where(stage.pivot_rows)
    row = invert(rows, problem.tape.n_outputs)[incidence.row]
    entries = (row >= 0) & ~stage.protected_cols[incidence.col]
    if not 0 < len(rows) <= problem.n_vars:
        return None
    row, col = row[entries], incidence.col[entries]
    steep = stage.slopes[entries] != 0
    cols = _match_free_first(
        row[steep], col[steep], len(rows), np.isinf(problem.lower) & np.isinf(problem.upper)
    )
    if (cols < 0).any():  # structurally singular
        return None
    needed = invert(cols, problem.n_vars)[col]
    row, needed = row[needed >= 0], needed[needed >= 0]
    level = _levels(strong_components(row, needed, len(rows)), row, needed)
    order = np.argsort(level, kind="stable")
    n_groups = thresholds.MAX_BLOCK_GROUPS
    group = level[order].astype(np.int64) * n_groups // max(int(level.max()) + 1, n_groups)
    return rows[order], cols[order], group.astype(np.int32)


def _match_free_first(row: Ints, col: Ints, n_rows: int, free: Bools) -> Ints:
    """A column for as many rows as possible, with as many free variables among them as possible.

    One maximum matching covers the rows and another the free variables. Following the second along
    the paths where they differ covers both (Mendelsohn and Dulmage).
    """
    preferred = match(row[free[col]], col[free[col]], n_rows, len(free))
    row_of_col = match(row, col, n_rows, len(free))
    col_of_row = np.full(n_rows, -1, np.int32)
    col_of_row[row_of_col[row_of_col >= 0]] = where(row_of_col >= 0)
    for left_out in where((preferred >= 0) & (row_of_col < 0)).tolist():
        while left_out >= 0 and (taken := preferred[left_out]) >= 0:
            col_of_row[taken], left_out = left_out, col_of_row[taken]
    return col_of_row


def _levels(block: Ints, row: Ints, needed: Ints) -> Ints:
    """For each row, the longest chain of other blocks that its own needs."""
    pairs = np.unique(np.array([block[row], block[needed]]).T, axis=0)
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    level = [0] * (block.max() + 1)
    rank = invert(topological_order(pairs[:, 1], pairs[:, 0], len(level)), len(level))
    for later, earlier in pairs[np.argsort(rank[pairs[:, 0]], kind="stable")].tolist():
        level[later] = max(level[later], level[earlier] + 1)
    return np.array(level, dtype=np.int32)[block]


class _BlockSolver:
    def __init__(self, stage: Stage, x: Floats) -> None:
        self._problem, self._context, self._x = stage.problem, stage.context, x

    def solve(self, tape: Tape, inputs: Ints, rows: Ints, cols: Ints, group: Ints) -> None:
        """Halves the tape until one group is left, so that no group pays for the size of the whole."""
        if not self._context.has_time:
            return
        tape, used = _walk.select_sums(tape, tape.outputs)
        inputs = inputs[used]
        if group[0] == group[-1]:
            self._follow_path(tape, inputs, self._problem.row_lower[rows], cols)
            return
        cut = int(np.searchsorted(group, (group[0] + group[-1]) // 2, side="right"))
        for part in (count_up(cut), count_up(len(rows), cut)):
            self.solve(_walk.select_outputs(tape, part), inputs, rows[part], cols[part], group[part])

    def _follow_path(self, tape: Tape, inputs: Ints, right_side: Floats, cols: Ints) -> None:
        """Takes the residual to zero in steps, which shrink when Newton's method fails."""
        system = _System(
            tape, np.searchsorted(inputs, cols), self._problem.lower[cols], self._problem.upper[cols]
        )
        x = self._x[inputs]
        first = _calculus.evaluate(tape, x)[tape.first_output :]
        done, step = 0.0, 1.0
        while (
            done < 1
            and step > thresholds.MIN_CONTINUATION_STEP
            and system.factorisations < thresholds.MAX_FACTORISATIONS
            and self._context.has_time
        ):
            share = min(1.0, done + step)
            found = system.newton(x, first + share * (right_side - first))
            if found is None:
                step /= 4
            else:
                x, done, step = found, share, 2 * step
        if done == 1:
            self._x[inputs] = x


class _System:
    def __init__(self, tape: Tape, unknowns: np.ndarray, lower: Floats, upper: Floats) -> None:
        self._tape, self._unknowns, self._lower, self._upper = tape, unknowns, lower, upper
        self._jacobian = Jacobian(tape)
        col = invert(unknowns, tape.n_vars)[self._jacobian.incidence.col]
        entries = np.flatnonzero(col >= 0)
        self._entries = entries[np.argsort(col[entries], kind="stable")]
        indptr = np.searchsorted(col[self._entries], count_up(len(unknowns) + 1))
        pattern = (np.ones(len(entries)), self._jacobian.incidence.row[self._entries], indptr)
        self._matrix = sparse.csc_array(pattern, shape=(len(unknowns), len(unknowns)))
        self.factorisations = 0

    def newton(self, x: Floats, target: Floats) -> Floats | None:
        """A point within the bounds where the outputs hit the target; None if the steps do not shrink."""
        x, last = x.copy(), np.inf
        for _ in range(thresholds.MAX_NEWTON_STEPS):
            values = _calculus.evaluate(self._tape, x)
            self._matrix.data[:] = self._jacobian.at(values)[self._entries]
            residual = target - values[self._tape.first_output :]
            self.factorisations += 1
            if not (np.isfinite(residual).all() and np.isfinite(self._matrix.data).all()):
                return None
            try:
                step = linalg.splu(self._matrix).solve(residual)
            except RuntimeError:  # singular
                return None
            length = np.abs(step / magnitude(x[self._unknowns])).max()
            if length < thresholds.NEWTON_TOLERANCE:
                return x
            if not length < thresholds.NEWTON_CONTRACTION * last:
                return None
            x[self._unknowns], last = np.clip(x[self._unknowns] + step, self._lower, self._upper), length
        return None
