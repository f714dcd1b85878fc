"""Newton's method on the KKT conditions, from a point at which a solver has stopped.

It minimises, so a maximised objective and its multipliers change sign. Each finite bound of an inequality or
a variable has a distance d from it and a multiplier m >= 0, whose product stays where the solver left it:

    m' = (product - m * (gradient of d) * step) / d.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._model import thresholds
from .._model.arrays import Floats, invert, magnitude, totals, where
from .._model.linear import solve_symmetric
from .._model.problem import Answer, Problem
from .._model.profile import SolverProfile
from .multipliers import by_side
from .point import Point

_INWARDS = np.array([[1.0], [-1.0]])


class Iterate(NamedTuple):
    point: Point
    on_equalities: Floats  # the multipliers, by constraint
    on_bounds: Floats  # by side and constraint

    @property
    def y(self) -> Floats:
        return (self.on_equalities + (_INWARDS * self.on_bounds).sum(axis=0))[: self.point.problem.n_rows]


class Direction(NamedTuple):
    x: Floats
    on_equalities: Floats  # as they are after the whole step
    on_bounds: Floats
    distances: Floats  # their change


class Newton:
    """Whole integers stay as they are. With those, or without multipliers, the objective is left out, and
    each step is the shortest that mends the rows.
    """

    def __init__(self, problem: Problem, profile: SolverProfile, answer: Answer) -> None:
        assert answer.x is not None
        self._problem, self._answer, self._sense = problem, answer, profile.sense(problem, answer.objective)
        self._jacobian, self._hessian = problem.plans.jacobian, problem.plans.hessian()
        is_whole = np.abs(answer.x - np.round(answer.x)) <= thresholds.INTEGRALITY
        whole = problem.n_rows + where(problem.integer & is_whole[problem.integer].all())
        self._has_duals = not len(whole) and (answer.y is not None or not problem.n_rows)
        bounds, point = problem.constraint_bounds(), Point(problem, answer.x, self._jacobian)
        bounds[:, whole] = answer.x[whole - problem.n_rows]
        self._is_equality = bounds[0] == bounds[1]
        self._is_bound = np.isfinite(bounds) & ~self._is_equality
        # A bound is relaxed where the solver has overstepped it, and hardly at all elsewhere.
        self._bounds, size = bounds, magnitude(bounds)
        needed = 2 * np.maximum(-self._gaps(point), 0.0) + thresholds.MIN_SETTLED * size
        self._bounds = bounds - _INWARDS * np.where(
            self._is_bound, np.fmin(profile.relaxation * size, needed), 0.0
        )
        self._weights = np.zeros(problem.tape.n_outputs)
        if self._has_duals and answer.objective < problem.n_objectives:
            self._weights[problem.first_objective + answer.objective] = self._sense

        y = self._sense * answer.y if self._has_duals and answer.y is not None else np.zeros(problem.n_rows)
        if self._has_duals and answer.z_lower is not None and answer.z_upper is not None:
            z = self._sense * np.array([answer.z_lower, answer.z_upper])
        else:
            z = by_side(self._reduced_costs(point, y), 1.0)
        given, distances = np.hstack([by_side(y, 1.0), z]), self._room(point)
        most = profile.tol * max(1.0, abs(self._objective(point)))
        least = thresholds.LEAST_BARRIER
        on_bounds = np.maximum(_INWARDS * given, least / distances) * self._is_bound
        self._products = np.clip(on_bounds * distances, least, max(most, least)) * self._is_bound
        self.first = Iterate(point, given.sum(axis=0) * self._is_equality, on_bounds)

    def direction(self, at: Iterate) -> Direction | None:
        """None if the derivatives or the solution of the system are not finite."""
        problem, point, incidence = self._problem, at.point, self._jacobian.incidence
        n_rows, n_vars = problem.shape
        y = at.y
        slopes = self._jacobian.at(point.values)
        curvature = self._hessian.at(self._jacobian.partials, np.append(-y, self._weights[n_rows:]))
        room = self._room(point)
        stiffness = (at.on_bounds / room).sum(axis=0)
        stiffness[n_rows:] += 0.0 if self._has_duals else magnitude(point.x) ** -2
        pull = at.on_bounds + (self._products - at.on_bounds * self._distances(point)) / room
        force = (_INWARDS * pull).sum(axis=0)  # an inequality's multiplier, if its value does not change

        # The unknowns are the steps of the variables that can move, then minus the rows' new multipliers.
        cols = where(~self._is_equality[n_rows:])
        rows = where((self._is_equality | self._is_bound.any(axis=0))[:n_rows])
        is_equality, yielding = (
            self._is_equality[rows],
            1 / np.where(self._is_equality, np.inf, stiffness)[rows],
        )
        col_place, row_place = invert(cols, n_vars), invert(rows, len(self._weights))
        row_place[rows] += len(cols)
        gradient = point.by_column(self._weights[incidence.row] * slopes)
        miss = np.where(is_equality, self._bounds[0, rows] - point.outputs[rows], force[rows] * yielding)
        solution = solve_symmetric(
            np.append(col_place[self._hessian.row], row_place[incidence.row]),
            np.append(col_place[self._hessian.col], col_place[incidence.col]),
            np.append(curvature, slopes),
            np.append(stiffness[n_rows + cols], -yielding),
            np.append((force[n_rows:] - gradient)[cols], miss),
            len(cols),
        )
        if solution is None:
            return None
        step, on_equalities = np.zeros(n_vars), np.zeros(n_rows + n_vars)
        step[cols], on_equalities[rows] = solution[: len(cols)], -solution[len(cols) :] * is_equality
        of_rows = totals(incidence.row, slopes * step[incidence.col], len(self._weights))[:n_rows]
        distances = _INWARDS * np.append(of_rows, step) * self._is_bound
        return Direction(step, on_equalities, pull - at.on_bounds / room * distances, distances)

    def advance(self, at: Iterate, direction: Direction) -> Iterate | None:
        """As far along it as stays inside the bounds and does not worsen the merit. None if nowhere does."""
        distances, share = self._distances(at.point), thresholds.TO_THE_BOUNDARY
        closing = self._is_bound & (distances > 0) & (direction.distances < 0)
        length = float((-share * distances[closing] / direction.distances[closing]).min(initial=1.0))
        prices = 2 * np.abs(direction.on_equalities + direction.on_bounds * (distances <= 0))
        merit = self._merit(at.point, prices)
        for _ in range(thresholds.MAX_HALVINGS):
            point = Point(self._problem, at.point.x + length * direction.x, self._jacobian)
            if self._merit(point, prices) <= merit + thresholds.ACCUMULATED_ROUND_OFF * abs(merit):
                on_bounds = np.maximum(direction.on_bounds, (1 - share) * at.on_bounds)
                return Iterate(point, direction.on_equalities, on_bounds)
            length /= 2
        return None

    def answer_at(self, at: Iterate) -> Answer:
        if not self._has_duals:
            return replace(self._answer, x=at.point.x)
        n_rows = self._problem.n_rows
        y = at.y
        z = (_INWARDS * at.on_bounds)[:, n_rows:]
        z += by_side(self._reduced_costs(at.point, y), 1.0) * self._is_equality[n_rows:]
        z_lower, z_upper = self._sense * z
        return replace(self._answer, x=at.point.x, y=self._sense * y, z_lower=z_lower, z_upper=z_upper)

    def _objective(self, point: Point) -> float:
        return float(self._weights @ np.where(self._weights != 0, point.outputs, 0.0))

    def _reduced_costs(self, point: Point, y: Floats) -> Floats:
        weights = np.append(-y, self._weights[len(y) :])
        return point.by_column(weights[self._jacobian.incidence.row] * point.slopes)

    def _gaps(self, point: Point) -> Floats:
        return _INWARDS * (np.append(point.outputs[: self._problem.n_rows], point.x) - self._bounds)

    def _distances(self, point: Point) -> Floats:
        return np.where(self._is_bound, self._gaps(point), 1.0)

    def _room(self, point: Point) -> Floats:
        """The distances, as positive numbers to divide by."""
        return np.maximum(
            np.abs(self._distances(point)), thresholds.OUTWARD_ROUNDING * magnitude(self._bounds)
        )

    def _merit(self, point: Point, prices: Floats) -> float:
        """The barrier function, plus each violation at its price. NaN where the model has no value."""
        barrier = (self._products * np.log(self._room(point))).sum()
        violations = np.maximum(-self._gaps(point), 0.0)
        return self._objective(point) - barrier + float((prices * violations).sum())
