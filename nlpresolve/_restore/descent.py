"""The second-order test: looks for a better point beside one that seems stationary.

The KKT matrix gives its inertia and Newton's step. If those leave a direction in doubt, the model itself is
followed along it, so that only a better feasible point ever counts against an answer.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from .._errors import RefusalError
from .._model import operators, thresholds
from .._model.arrays import Floats, irregular, totals
from .._model.derivatives import Hessian
from .kkt import Kkt
from .krylov import krylov_leads
from .point import Point
from .stationarity import Stationarity
from .walk import Descent, Lead, Walk, along_newton, both_ways

_STEPWISE = operators.having(operators.Trait.STEPWISE)


def find_descent(first_order: Stationarity, enough: float) -> Descent:
    """The first that gains `enough`, or else the best. One with an end goes before its opposite without."""
    walk, best = Walk(first_order), Descent(first_order.sizes.point.x, 0.0)
    for leads in chain(_leads(first_order), _over_ridges(first_order)):
        for lead in leads:
            if enough < (found := walk.along(lead)).gain < np.inf:
                return found
            best = found if found.gain > best.gain else best
        if best.gain > enough:
            break
    return best


def _leads(first_order: Stationarity) -> Iterator[list[Lead]]:
    plans = first_order.sizes.point.problem.plans
    try:
        return _QuadraticModel(first_order, plans.hessian(thresholds.MAX_CHECKED_HESSIAN_STEPS)).leads()
    except RefusalError:
        return krylov_leads(first_order)


def _over_ridges(first_order: Stationarity) -> Iterator[list[Lead]]:
    """Derivatives show one side of a kink. Two opposite moves cross each, and find the other's slopes."""
    point, sizes = first_order.sizes.point, first_order.sizes.variables
    if _STEPWISE[point.problem.tape.op].any() or not np.isfinite(point.slopes).all():
        for move in np.outer([1, -1], thresholds.ACTIVE * sizes * irregular(len(sizes))):
            downhill = np.nan_to_num(
                -first_order.uphill(Point(point.problem, point.x + move, point.jacobian))
            )
            yield [Lead(downhill, thresholds.ACTIVE, False)]


class _QuadraticModel:
    """Of the Lagrangian, with each variable and the objective in its size. What is active holds."""

    def __init__(self, first_order: Stationarity, hessian: Hessian) -> None:
        sizes, sense, n_rows = first_order.sizes, first_order.sense, len(first_order.y)
        point, units, y = sizes.point, sizes.variables, first_order.active_y
        weights = np.zeros(len(point.outputs))
        weights[:n_rows], weights[sizes.output] = -sense * y, sense
        self._row, self._col = row, col = hessian.row, hessian.col
        curvature = hessian.at(point.partials, weights) * units[row] * units[col] / sizes.objective
        self._curvature = np.where(np.isfinite(curvature), curvature, 0.0)
        bends = totals(np.append(row, col), np.tile(np.abs(self._curvature), 2), len(units))
        self._bends = np.where(bends > 0, bends, thresholds.LEAST_CURVATURE)  # they dominate the diagonal
        self._downhill = -first_order.uphill(point)
        self._first_order, self._kkt = first_order, Kkt(point, row, col)

    def leads(self) -> Iterator[list[Lead]]:
        """Negative curvature, then Newton's step, then directions without curvature."""
        first_order, n_vars, least = self._first_order, len(self._bends), thresholds.LEAST_CURVATURE
        barriers = np.nan_to_num(first_order.prices / first_order.distances).sum(axis=0)  # the solver's
        if not self._is_convex(barriers, least):
            shift = 1.0
            while shift > least and self._is_convex(barriers, shift / thresholds.SHIFT_FACTOR):
                shift /= thresholds.SHIFT_FACTOR
            self._is_convex(barriers, shift)
            direction = self._softest(irregular(n_vars), self._bends, thresholds.INVERSE_ITERATIONS)
            yield both_ways(direction, thresholds.SHORTEST_PROBE, True)
        newton = along_newton(self._kkt.solve(self._downhill)[0])
        yield newton

        # A product of three variables at 0 has no curvature. An even stiffness keeps all such directions.
        self._is_convex(np.append(np.zeros(len(first_order.y)), np.full(n_vars, thresholds.FLAT)), least)
        has_size = not first_order.sizes.is_hollow[first_order.sizes.output]
        shortest = thresholds.FIRST_PROBE if has_size else thresholds.SHORTEST_PROBE
        guesses = irregular(thresholds.FLAT_GUESSES * n_vars).reshape(-1, n_vars)
        for guess in (np.abs(guesses[0]), *guesses):
            direction = self._softest(guess, 1.0, 2)
            products = self._curvature * direction[self._row] * direction[self._col]
            is_flat = (
                products @ np.where(self._row == self._col, 1, 2) < thresholds.FLAT * direction @ direction
            )
            if not (is_flat or newton):  # Newton's method is slow where it is nearly flat
                break
            yield both_ways(direction, shortest, False)

    def _is_convex(self, firmness: Floats, shift: float) -> bool:
        """Factorises the matrix, with that share of the `_bends` on its diagonal."""
        sizes, shifts = (
            self._first_order.sizes,
            np.append(np.zeros(len(self._first_order.y)), shift * self._bends),
        )
        firmness = np.where(self._first_order.is_active, np.inf, firmness + shifts)
        return self._kkt.factorise(sizes.point, sizes.constraints, firmness, self._curvature)

    def _softest(self, direction: Floats, metric: Floats | float, rounds: int) -> Floats:
        """By inverse iteration. Of two twins, users expect the positive one."""
        for _ in range(rounds):
            direction, _ = self._kkt.solve(metric * direction)
            direction /= direction[np.abs(direction).argmax()]
        return direction
