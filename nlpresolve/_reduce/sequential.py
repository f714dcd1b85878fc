"""Initialises a cold flowsheet as an engineer would, with more care and more time than `simulation.py`.

The decisions are held, and the square blocks are solved in order. A block that resists Newton's method gets
least squares, then has its recycles torn, then gets continuation. In the end the decisions are freed, to
meet the inequalities and whatever could not be solved.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from .._analysis.equations import Budget, System, in_groups
from .._analysis.graphs import order_with_tears
from .._analysis.structure import Structure, block_order
from .._model import _walk, thresholds
from .._model.arrays import Floats, Ints, count_up, flag, invert, owners, where
from .._model.problem import Problem, Target
from .._model.tape import Tape
from .proposal import Proposal
from .repairs import start_at
from .stage import Stage

_GRADES = 100  # costs are whole numbers: on others, SciPy's matching may never end
# Given the start and the bounds of the decisions, the values at which they are held.
Choice = Callable[[Floats, Floats], Floats]


def initialise(stage: Stage, choose: Choice) -> Proposal:
    problem = stage.problem
    structure = Structure(problem, stage.incidence)
    rows = where((structure.col_of_row >= 0) & ~problem.tape.opaque_outputs()[: problem.n_rows])
    row = invert(rows, problem.n_rows)[structure.row]
    row, col = row[row >= 0], structure.col[row >= 0]
    cols = _matched(row, col, _appeal_as_decision(problem)[col], len(rows), problem.n_vars)
    order, starts = block_order(row, invert(cols, problem.n_vars)[col], len(rows))
    rows, cols, n_blocks = rows[order], cols[order], len(starts) - 1
    group = owners(starts).astype(np.int64) * thresholds.MAX_SEQUENTIAL_GROUPS // max(n_blocks, 1)

    sheet = _Flowsheet(stage)
    decisions = where(structure.can_move & ~flag(problem.n_vars, cols))
    sheet.x[decisions] = choose(sheet.x[decisions], sheet.bounds[:, decisions])
    for place, tape, inputs in in_groups(_walk.select_outputs(problem.tape, rows), group.astype(np.int32)):
        if sheet.budget.is_left:
            sheet.x[cols[place]] = _solved(sheet.system(tape, inputs, rows[place], cols[place]))
    rows = where(~problem.tape.opaque_outputs()[: problem.n_rows])
    if len(decisions) and len(rows):
        cols = np.union1d(structure.underdetermined.cols, decisions).astype(np.int32)
        whole = sheet.system(_walk.select_outputs(problem.tape, rows), count_up(problem.n_vars), rows, cols)
        sheet.x[cols] = whole.least_squares(sheet.x[cols])[0]
    return start_at(stage, sheet.x)


class _Flowsheet:
    def __init__(self, stage: Stage) -> None:
        problem, context = stage.problem, stage.context
        self.x, self.bounds = stage.first_iterate, np.array([problem.lower, problem.upper])
        self._targets = np.array([problem.row_lower, problem.row_upper])
        factors = context.original.suffix("scaling_factor", Target.VARIABLE)
        given = factors.dense(context.original.n_vars)[stage.stack.origin.cols] if factors else 0 * self.x
        self._sizes = 1 / np.where(given > 0, given, 1.0)
        self.budget = Budget(thresholds.SEQUENTIAL_WORK, lambda: context.has_time)

    def system(self, tape: Tape, inputs: Ints, rows: Ints, cols: Ints) -> System:
        unknowns = np.searchsorted(inputs, cols).astype(np.int32)
        bounds, targets = self.bounds[:, cols], self._targets[:, rows]
        return System(tape, self.x[inputs], unknowns, bounds, targets, self._sizes[cols], self.budget)


def _appeal_as_decision(problem: Problem) -> Floats:
    """From 0 to 2.5. A script that frees a decision gives it narrow bounds, and ones of its own."""
    bounds = np.column_stack([problem.lower, problem.upper])
    _, kind, count = np.unique(bounds, axis=0, return_inverse=True, return_counts=True)
    narrowness = 2 - (problem.upper - problem.lower) / np.abs(bounds).max(axis=1)
    return np.nan_to_num(narrowness + 0.5 / count[kind.ravel()], posinf=0, neginf=0)


def _matched(row: Ints, col: Ints, cost: Floats, n_rows: int, n_cols: int) -> Ints:
    """The cheapest column for each row. There must be a matching that has all rows."""
    if not n_rows:
        return count_up(0)
    costs = sparse.csr_matrix((1 + np.round(_GRADES * cost), (row, col)), shape=(n_rows, n_cols))
    return min_weight_full_bipartite_matching(costs)[1].astype(np.int32)


def _solved(block: System) -> Floats:
    """Its solution, or else the nearest that least squares came."""
    start = block.x[block.unknowns]
    if (found := block.damped_newton(start)) is not None:
        return found
    nearest, holds = block.least_squares(start)
    if holds or len(start) == 1:
        return nearest
    torn = _by_tearing(block, start)
    if (found := block.damped_newton(torn)) is not None:
        return found
    found, holds = block.least_squares(torn)
    found = found if holds else block.continuation(start)
    return nearest if found is None else found


def _by_tearing(block: System, start: Floats) -> Floats:
    """Solves each row for one unknown in turn, and goes round the recycles a few times.

    A row gets an unknown that is linear in it and has much effect on it, as far as can be.
    """
    if (at := block.linearised(start)) is None:
        return start
    weakness = -np.log10(np.maximum(np.abs(at[1]), thresholds.NOISE))
    size, x = len(start), block.x.copy()
    own = _matched(
        block.row, block.col, weakness + thresholds.NONLINEAR_PIVOT * block.is_nonlinear, size, size
    )
    order = order_with_tears(invert(own, size)[block.col], block.row, size)
    singles = []
    for place, tape, inputs in in_groups(_walk.select_outputs(block.tape, order), count_up(size)):
        row, col = order[place], own[order[place]]
        unknown = np.searchsorted(inputs, block.unknowns[col]).astype(np.int32)
        bounds, targets, sizes = block.bounds[:, col], block.targets[:, row], block.sizes[col]
        singles.append((inputs, System(tape, x[inputs], unknown, bounds, targets, sizes, block.budget)))
    for inputs, single in singles * thresholds.TEAR_SWEEPS:
        single.x[:] = x[inputs]
        found = single.damped_newton(single.x[single.unknowns], thresholds.MAX_NEWTON_STEPS)
        if found is not None:
            x[inputs[single.unknowns]] = found
    return x[block.unknowns]
