"""Variables whose value is known: from bounds that meet, from a row in one variable, or as nothing cares."""

import numpy as np

from .._model.arrays import Bools, Floats, totals, where
from .._model.tape import Sums
from .._steps.bounds import MoveBounds
from . import _rows
from .proposal import Proposal, substitution
from .stage import Stage


def by_single_rows(stage: Stage) -> Proposal:
    """The paper's LD1, repeated until nothing changes."""
    return _fix(stage, np.full(stage.problem.n_vars, np.nan), stage.pivot_rows[: stage.problem.n_rows])


def by_any_means(stage: Stage) -> Proposal:
    """A chain of inequalities in which each fixed variable pins the next goes in one pass."""
    problem = stage.problem
    values = np.where(
        (problem.lower == problem.upper) & np.isfinite(problem.lower), problem.lower, _idle_values(stage)
    )
    return _fix(stage, np.where(stage.protected_cols, np.nan, values), ~stage.protected_rows)


def _idle_values(stage: Stage) -> Floats:
    """The best value of each variable that is in no row and at most linear in the objective, else NaN."""
    problem, incidence = stage.problem, stage.incidence
    priced = (incidence.row == problem.first_objective) & ~incidence.nonlinear & (problem.n_objectives == 1)
    idle = np.bincount(incidence.col[~priced], minlength=problem.n_vars) == 0
    idle &= problem.lower < problem.upper
    if not idle.any() or 0 <= problem.degrees_of_freedom < np.count_nonzero(idle):
        return np.full(problem.n_vars, np.nan)
    price = stage.profile.sense(problem) * totals(
        incidence.col[priced], incidence.coefficient[priced], problem.n_vars
    )
    resting = np.where(
        np.isnan(problem.x0), stage.first_iterate, np.clip(problem.x0, problem.lower, problem.upper)
    )
    best = np.select([price > 0, price < 0], [problem.lower, problem.upper], resting)
    return np.where(idle & np.isfinite(best), best, np.nan)


def _fix(stage: Stage, values: Floats, usable: Bools) -> Proposal:
    """Fixes the variables that have `values`, and all that follow from them by the `usable` rows."""
    problem, n_rows = stage.problem, stage.problem.n_rows
    pivots, cols, found, source, scale = _rows.propagate_fixed(
        problem.tape,
        stage.incidence,
        usable.view(np.uint8),
        problem.constraint_bounds(),
        stage.row_scale,
        (~stage.protected_cols).view(np.uint8),
        values,
        stage.profile.infinity,
    )
    given = where(~np.isnan(values))
    if not len(given) + len(cols):
        return Proposal()
    col, pivot = np.concatenate([given, cols]), np.concatenate([n_rows + given, pivots])
    carried = np.array([pivot < n_rows, pivot < n_rows, np.zeros(len(pivot), dtype=bool)])
    constants = Sums.of_constants(np.concatenate([values[given], found]))
    step = substitution(stage, col, pivot, problem.tape, constants, carried)
    side, k = np.nonzero((source[:, cols] < n_rows) & (pivots >= n_rows))
    if not len(k):
        return Proposal((step,))
    move = MoveBounds(side.astype(np.int32), pivots[k], found[k], source[side, cols[k]], scale[side, cols[k]])
    return Proposal((move, step))
