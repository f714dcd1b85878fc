"""The first-order conditions of an optimum, in the model's own scale."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from .._errors import RefusalError
from .._model import thresholds
from .._model.arrays import Floats, irregular
from .._model.problem import Answer, Shape
from .multipliers import by_side
from .point import Point
from .sizes import Sizes


class Stationarity:
    """Arrays by constraint have a row for the lower bounds and one for the upper. `sense` is the solver's."""

    def __init__(self, sizes: Sizes, answer: Answer, sense: float) -> None:
        self.sizes, self.answer, self.sense = sizes, answer, sense
        point, problem = sizes.point, sizes.point.problem
        self.y = y = np.empty(0) if answer.y is None else answer.y
        values, bounds = point.constraints, problem.constraint_bounds()
        self.distances = np.abs(np.array([values - bounds[0], bounds[1] - values])) / sizes.constraints
        self.is_active = (self.distances <= thresholds.ACTIVE).any(axis=0) | (bounds[0] == bounds[1])
        self._terms = terms = point.terms(y, answer.objective)
        # A derivative that is unknown or infinite proves nothing; a wrong value shows in the primal.
        is_judged = point.by_column(np.where(np.isfinite(point.slopes) | np.isfinite(terms), 0.0, 1.0)) == 0
        self.reduced_costs = np.where(is_judged, point.by_column(terms), 0.0)
        if answer.z_lower is None and answer.z_upper is None:
            z = by_side(self.reduced_costs, sense) * np.isfinite(bounds[:, problem.n_rows :])
        else:
            z = np.array(
                [np.zeros(problem.n_vars) if z is None else z for z in (answer.z_lower, answer.z_upper)]
            )
            is_judged &= (problem.lower < problem.upper) | z.any(axis=0)  # some solvers give a fixed one none
        self.z, self._residuals = z, np.where(is_judged, np.abs(self.reduced_costs - z.sum(axis=0)), 0.0)
        self._gains = self._residuals * sizes.variables / sizes.objective  # from a move by that size
        self.multipliers = np.hstack([by_side(y, sense), by_side(z[0], sense) + by_side(z[1], sense)])

    @cached_property
    def active_y(self) -> Floats:
        return self.y * self.is_active[: len(self.y)]

    def uphill(self, point: Point) -> Floats:
        """The Lagrangian's gradient at that point, over the active rows and in the answer's sizes."""
        costs = point.reduced_costs(self.active_y, self.answer.objective)
        return self.sense * costs * self.sizes.variables / self.sizes.objective

    @cached_property
    def prices(self) -> Floats:
        """The multipliers without their units and signs."""
        return np.abs(self.multipliers) * self.sizes.constraints / self.sizes.objective

    @cached_property
    def imbalance(self) -> Floats:
        """Each residual as a share of the variable's slopes, and of how they change when the point blurs."""
        point, problem = self.sizes.point, self.sizes.point.problem
        slopes = point.by_column(np.abs(self._terms)) + np.abs(self.z).sum(axis=0)
        slopes = np.minimum(slopes, thresholds.MAX_PRICE * self.sizes.objective / self.sizes.variables)
        if (self._residuals > thresholds.BALANCED * slopes).any():
            step = thresholds.DIFFERENCE_STEP * self.sizes.variables * irregular(problem.n_vars)
            step[(point.x + step < problem.lower) | (point.x + step > problem.upper)] *= -1
            near = Point(problem, point.x + step * (problem.lower < problem.upper), point.jacobian)
            change = np.abs(near.terms(self.y, self.answer.objective) - self._terms)
            change = point.by_column(np.where(np.isfinite(change), change, 0.0))
            slopes += thresholds.BLUR / thresholds.DIFFERENCE_STEP * change
        return np.where(self._residuals == 0, 0.0, self._residuals / slopes)

    @cached_property
    def dual(self) -> Floats:
        """By variable. An imbalance counts only as far as the objective could gain from it."""
        return np.minimum(
            self.imbalance, _pooled(np.where(self.imbalance <= thresholds.BALANCED, 0.0, self._gains))
        )

    @cached_property
    def slack(self) -> Floats:
        """By constraint: what the objective would gain at the bound that the multiplier points at."""
        bounds = self.sizes.point.problem.constraint_bounds()
        gains = self.prices * np.minimum(self.distances, 1.0) * (bounds[0] < bounds[1])
        return _pooled(np.where(np.isnan(self.distances), 0.0, gains).max(axis=0))

    @property
    def error(self) -> float:
        return float(np.nan_to_num(np.append(self.dual, self.slack), nan=np.inf).max(initial=0.0))

    @property
    def exploited(self) -> float:
        """What the objective owes to the point's being outside its bounds, as a share of its size."""
        values, (lower, upper) = self.sizes.point.constraints, self.sizes.point.problem.constraint_bounds()
        return float((self.prices * self.distances)[np.array([values < lower, values > upper])].sum())

    @property
    def may_run_off(self) -> bool:
        """Whether a slope that nothing balances, however faint, leads where there is no bound."""
        problem = self.sizes.point.problem
        is_open = np.isinf(np.where(self.sense * self.reduced_costs > 0, problem.lower, problem.upper))
        is_real = self._gains > thresholds.ACCUMULATED_ROUND_OFF
        return bool((is_open & is_real & (self.imbalance > thresholds.UNOPPOSED)).any())

    def with_duals(self, y: Floats) -> Stationarity:
        return Stationarity(self.sizes, replace(self.answer, y=y), self.sense)

    def improved(self) -> Stationarity:
        """With other multipliers, if clearly better ones are found."""
        other = self.by_least_squares(thresholds.MAX_MULTIPLIER_ROUNDS, Shape(0, 0))
        return other if other.error < self.error / 2 else self

    def by_least_squares(self, rounds: int, given: Shape) -> Stationarity:
        """The multipliers of the first few rows and variables are `given`, and stay."""
        try:
            return Stationarity(self.sizes, self._by_least_squares(rounds, given), self.sense)
        except RefusalError:
            return self

    def _by_least_squares(self, rounds: int, given: Shape) -> Answer:
        """A multiplier costs the more, the further its bound is.

        A bound whose multiplier comes out with the wrong sign is let go in the next round.
        """
        from .kkt import Kkt

        sizes, point, n_rows = self.sizes, self.sizes.point, len(self.y)
        kkt, units, distances = Kkt(point), sizes.constraints, np.fmin(self.distances, 1.0)
        bounds = point.problem.constraint_bounds()
        distances[:, bounds[0] == bounds[1]] = 0.0
        is_given = np.append(np.arange(n_rows) < given.n_rows, np.arange(len(point.x)) < given.n_vars)
        distances[:, is_given] = 1.0
        is_free, z = ~is_given[:n_rows], self.z * is_given[n_rows:]
        is_kept = is_given | (self.is_active & (self.prices.sum(axis=0) <= thresholds.MAX_PRICE))
        y = np.where(is_kept[:n_rows], self.y, 0.0)
        room = distances.min(axis=0)
        costs = point.reduced_costs(y, self.answer.objective) - z.sum(axis=0)
        for _ in range(rounds):
            kkt.factorise(point, units, room**-2 * np.append(is_free, np.ones(len(costs))))
            _, change = kkt.solve(costs * sizes.variables, room[:n_rows] ** 2 * y * units[:n_rows])
            y = y + is_free * change / units[:n_rows]
            costs = point.reduced_costs(y, self.answer.objective) - z.sum(axis=0)
            pointed_at = np.where(self.sense * np.append(y, costs) > 0, *distances)
            if (pointed_at <= room).all():
                break
            room = np.maximum(room, pointed_at)
        y *= ~is_free | np.isfinite(np.where(self.sense * y > 0, *bounds[:, :n_rows]))
        costs = np.nan_to_num(point.reduced_costs(y, self.answer.objective), posinf=0.0, neginf=0.0)
        z_lower, z_upper = z + by_side(costs, self.sense) * (distances[:, n_rows:] <= thresholds.BLUR)
        return replace(self.answer, y=y, z_lower=z_lower, z_upper=z_upper)


def _pooled(gains: Floats) -> Floats:
    """Scaled so that the largest is the root of the sum of squares: many small ones do add up."""
    largest = gains.max(initial=0.0)
    return gains * np.sqrt(((gains / largest) ** 2).sum()) if 0 < largest < np.inf else gains
