"""The multipliers of the constraints that presolve used up.

Stationarity, grad f = J'y + z, has one equation for each eliminated variable, and presolve used one
constraint for each. With all other multipliers known, that square block of the Jacobian gives the rest.

Multipliers are held as two rows, for the lower and the upper bound of each original constraint.
"""

import numpy as np

from .._model.arrays import Floats, Ints, count_up, invert, where
from .._model.thresholds import DUAL_SETTLED_FLOOR, DUAL_SETTLED_SHARE, MAX_DUAL_PASSES
from .._steps.stack import Pivots
from ._lu import Factors
from .point import Point


def by_side(multipliers: Floats, sense: float) -> Floats:
    """When minimising, a positive multiplier belongs to the lower bound and a negative one to the upper."""
    on_lower = sense * multipliers > 0
    return np.array([np.where(on_lower, multipliers, 0.0), np.where(on_lower, 0.0, multipliers)])


class PivotBlock:
    def __init__(self, point: Point, pivots: Pivots) -> None:
        self._point, self._cols, self._sources = point, pivots.col, pivots.sources
        self._factors = Factors(*_block(point, self._sources.constraint[0], self._cols))

    def residual(self, multipliers: Floats, objective: int | None) -> Floats:
        """grad f - J'y - z; entries that are not finite count as 0."""
        total, n_rows = multipliers.sum(axis=0), self._point.problem.n_rows
        terms = self._point.terms(total[:n_rows], objective)
        return self._point.by_column(np.where(np.isfinite(terms), terms, 0.0)) - total[n_rows:]

    def complete(self, known: Floats, objective: int | None, sense: float) -> Floats:
        """Adds the pivots' multipliers to the known ones.

        Where two different bounds met, the block holds the lower one. If the sign that comes out belongs
        to the upper one, the multiplier goes there, which disturbs only earlier pivots: so the same step,
        repeated, settles them all. It is iterative refinement as well.
        """
        if not len(self._cols):
            return known
        sources, count = self._sources, known.shape[1]
        two_sided = sources.constraint[0] != sources.constraint[1]
        own, multipliers = np.zeros(len(self._cols)), known
        for passes in range(MAX_DUAL_PASSES):
            change = self._correction(multipliers, objective)
            own += change
            multipliers = known + sources.route(by_side(own, sense), count)
            settled = np.abs(change) <= DUAL_SETTLED_SHARE * np.abs(own) + DUAL_SETTLED_FLOOR
            if passes and (not two_sided.any() or settled[two_sided].all() or not np.isfinite(own).all()):
                break
        if not two_sided.any():
            return multipliers
        own += self._correction(multipliers, objective)
        return known + sources.route(by_side(own, sense), count)

    def _correction(self, multipliers: Floats, objective: int | None) -> Floats:
        residual = self.residual(multipliers, objective)[self._cols]
        return self._factors.solve_transposed(residual) / self._sources.scale[0]


def _block(point: Point, constraints: Ints, cols: Ints) -> tuple[Ints, Ints, Floats]:
    """The gradients of some constraints in some columns, in compressed rows."""
    problem, incidence = point.problem, point.jacobian.incidence
    is_row = constraints < problem.n_rows
    place_of_row = np.full(problem.tape.n_outputs, -1, np.int32)
    place_of_row[constraints[is_row]] = where(is_row)
    place_of_col = invert(cols, problem.n_vars)
    row = np.concatenate([place_of_row[incidence.row], where(~is_row)])
    col = place_of_col[np.concatenate([incidence.col, constraints[~is_row] - problem.n_rows])]
    value = np.concatenate([point.slopes, np.ones(np.count_nonzero(~is_row))])
    entries = np.flatnonzero((row >= 0) & (col >= 0) & np.isfinite(value))
    entries = entries[np.argsort(row[entries], kind="stable")]
    indptr = np.searchsorted(row[entries], count_up(len(cols) + 1)).astype(np.int32)
    return indptr, col[entries], value[entries]
