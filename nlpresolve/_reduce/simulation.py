"""Improves a poor start by solving the equalities block by block, as process engineers do by hand.

The variables that a matching leaves over keep their start: those are the decisions. The rest is square, and
is solved in block-triangular order by Newton's method, with continuation where that does not converge.
"""

import numpy as np

from .._analysis.equations import Budget, System, in_groups
from .._analysis.graphs import match, strong_components, topological_order
from .._model import _walk, thresholds
from .._model.arrays import Bools, Ints, count_up, invert, where
from .._steps.move_start import MoveStart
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
    bounds, targets = (
        np.array([problem.lower, problem.upper]),
        np.array([problem.row_lower, problem.row_upper]),
    )
    budget = Budget(np.inf, lambda: stage.context.has_time)
    for place, tape, inputs in in_groups(_walk.select_outputs(problem.tape, rows), group):
        if not budget.is_left:
            break
        own = cols[place]
        unknowns, sizes = np.searchsorted(inputs, own).astype(np.int32), np.ones(len(own))
        system = System(tape, x[inputs], unknowns, bounds[:, own], targets[:, rows[place]], sizes, budget)
        if (found := system.continuation(x[own])) is not None:
            x[own] = found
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
