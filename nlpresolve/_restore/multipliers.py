"""The multipliers of the constraints that presolve used up.

Stationarity, grad f = J'y + z, has one equation for each eliminated variable, and presolve used one
constraint for each. With all other multipliers known, that square block of the Jacobian gives the rest.
The order of the pivots is known, so solving it needs no search and no SciPy, whose import takes longer than a
small solve. Where two bounds met in a pivot, the back substitution chooses one by the multiplier's sign.
The same system turns a conflict between two bounds into the rows that prove a model infeasible.

Multipliers are held as two rows, for the lower and the upper bound of each original constraint.
"""

import numpy as np

from .._model.arrays import Floats, Ints, count_up, entries_of, invert, offsets, where
from .._steps.stack import Forcing, Pivots
from ._lu import Factors
from .point import Point


def by_side(multipliers: Floats, sense: float) -> Floats:
    """When minimising, a positive multiplier belongs to the lower bound and a negative one to the upper."""
    on_lower = sense * multipliers > 0
    return np.array([np.where(on_lower, multipliers, 0.0), np.where(on_lower, 0.0, multipliers)])


class PivotBlock:
    def __init__(self, point: Point, pivots: Pivots) -> None:
        self._point, self._cols, self._sources = point, pivots.col, pivots.sources
        if not len(pivots.col):
            return
        constraint, scale = pivots.sources
        met = where(constraint[0] != constraint[1])  # two different bounds met in these pivots
        twin = np.full(len(pivots.col), -1, np.int32)
        twin[met] = count_up(len(twin) + len(met), len(twin))
        rows = np.append(constraint[0], constraint[1, met]), np.append(scale[0], scale[1, met])
        self._factors = Factors(*_block(point, *rows, pivots.col), twin)

    def residual(self, multipliers: Floats, objective: int | None) -> Floats:
        """grad f - J'y - z; entries that are not finite count as 0."""
        total, n_rows = multipliers.sum(axis=0), self._point.problem.n_rows
        terms = self._point.terms(total[:n_rows], objective)
        return self._point.by_column(np.where(np.isfinite(terms), terms, 0.0)) - total[n_rows:]

    def complete(self, known: Floats, objective: int | None, sense: float) -> Floats:
        """Adds the pivots' multipliers to the known ones.

        Where two bounds met, the multiplier's sign says which of them it belongs to. The second pass is
        iterative refinement.
        """
        if not len(self._cols):
            return known
        own, multipliers = np.zeros(len(self._cols)), known
        for _ in range(2):
            residual = self.residual(multipliers, objective)[self._cols]
            own += sense * self._factors.solve_transposed(sense * residual, sense * own)
            multipliers = known + self._sources.route(by_side(own, sense), known.shape[1])
        return multipliers


def with_forcing_rows(
    block: PivotBlock, forcings: tuple[Forcing, ...], known: Floats, objective: int | None, sense: float
) -> Floats:
    """`block.complete`, with the multipliers that the rows of `Force` steps need. The last goes first."""
    multipliers, stray = block.complete(known, objective, sense), []
    for step, of_cols, of_rows in reversed(forcings):
        entries = np.arange(len(step.side))
        moved = of_cols.side[step.side, entries], of_cols.constraint[step.side, entries]
        needed = multipliers[moved] / of_cols.scale[step.side, entries] / step.slope
        order = np.lexsort((np.abs(needed), step.row))
        largest = order[np.diff(step.row[order], append=-1) != 0]
        on_rows = np.zeros((2, len(entries)))
        on_rows[step.row_side[largest], largest] = needed[largest]
        stray.append(moved)
        if on_rows.any():
            known = known + of_rows.route(on_rows, known.shape[1])
            multipliers = block.complete(known, objective, sense)
    for moved in stray:  # round-off, or a slope without end, for which no multiplier exists
        multipliers[moved] = 0.0
    return multipliers


def _block(point: Point, constraints: Ints, scales: Floats, cols: Ints) -> tuple[Ints, Ints, Floats]:
    """The gradients of some constraints in some columns, each times its scale, in compressed rows."""
    problem, incidence = point.problem, point.jacobian.incidence
    # After the outputs comes a row for each variable, with a single 1.
    indptr = np.append(incidence.indptr, incidence.indptr[-1] + count_up(problem.n_vars + 1, 1))
    n_between = np.int32(problem.tape.n_outputs - problem.n_rows)
    which, entry = entries_of(indptr, constraints + n_between * (constraints >= problem.n_rows))
    col = invert(cols, problem.n_vars)[np.append(incidence.col, count_up(problem.n_vars))[entry]]
    value = np.append(point.slopes, np.ones(problem.n_vars))[entry] * scales[which]
    kept = (col >= 0) & np.isfinite(value)
    return offsets(np.bincount(which[kept], minlength=len(constraints))), col[kept], value[kept]
