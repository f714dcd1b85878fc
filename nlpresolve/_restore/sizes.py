"""The model's own scale at a point. Each size changes with the unit of what it measures.

A variable's size is its absolute value, unless it *stands for zero*: it is small beside its *reach*, and all
such variables together can be set to 0 without any row noticing. A row of which nothing is left then is
*hollow*. The objective counts as a row here.
"""

from functools import cached_property

import numpy as np

from .._model import thresholds
from .._model._blur import blur
from .._model.arrays import Bools, Floats, owners, totals
from .._model.thresholds import BLUR
from .point import Point


def blurred(point: Point, shifts: Floats) -> Floats:
    """Of each output."""
    tape = point.problem.tape
    return blur(tape, point.values, point.partials, shifts)[tape.first_output :]


def own_terms(point: Point) -> Floats:
    """Each output's terms added up, with a row's nearer bound. The objective's constant moves no optimum."""
    problem, (indptr, node, weight, constant) = point.problem, point.problem.tape.outputs
    sizes = totals(owners(indptr), np.abs(weight * point.values[node]), len(constant))
    rows, lower, upper = point.outputs[: problem.n_rows], problem.row_lower, problem.row_upper
    nearer = np.where(np.abs(rows - lower) < np.abs(rows - upper), lower, upper)
    sizes[: len(rows)] += np.abs(np.where(np.isfinite(nearer), nearer, 0.0) - constant[: len(rows)])
    return sizes


def _terms(point: Point) -> Floats:
    """The blur stands for nested terms, so that (x - 1)^2 has a size at x = 1."""
    return own_terms(point) + blurred(point, BLUR * np.abs(point.x))


class Sizes:
    def __init__(self, point: Point, objective: int) -> None:
        problem, indptr = point.problem, point.jacobian.incidence.indptr
        self.point, self.terms = point, _terms(point)
        self.output = problem.first_objective + objective if objective < problem.n_objectives else None
        self.has_objective = self.output is not None and indptr[self.output] < indptr[self.output + 1]

    @cached_property
    def bounds(self) -> Floats:
        """Of each variable's two bounds: its own size, or the range if that is less."""
        problem = self.point.problem
        own = np.abs(np.array([problem.lower, problem.upper]))
        return np.fmin(own, np.maximum(problem.upper - problem.lower, thresholds.NARROWEST_RANGE * own))

    @cached_property
    def reach(self) -> Floats:
        """A variable's range, or else the most that its start and its rows suggest. No start counts as 1."""
        lower, upper = self.point.problem.lower, self.point.problem.upper
        reach = np.where(self._start > 0, np.maximum(self._start, thresholds.LEAST_REACH), 1.0)
        np.maximum.at(reach, self.point.jacobian.incidence.col, self._through_rows)
        reach = np.where(lower * upper < 0, np.minimum(reach, np.minimum(-lower, upper)), reach)
        return np.where((upper > lower) & np.isfinite(upper - lower), upper - lower, reach)

    @property
    def is_zero(self) -> Bools:
        return self._zeroed[0]

    @property
    def is_hollow(self) -> Bools:
        return self._zeroed[1] == 0

    @property
    def of_zeros(self) -> Floats:
        """By constraint: the reach of a variable that stands for zero, and what those make of hollow rows."""
        reach, n_rows = self.reach * self.is_zero, self.point.problem.n_rows
        return np.append((self.is_hollow * blurred(self.point, reach))[:n_rows], reach)

    @cached_property
    def variables(self) -> Floats:
        """One that stands for zero has the least size that a row with other terms gives it."""
        problem, incidence, x = self.point.problem, self.point.jacobian.incidence, np.abs(self.point.x)
        sizes, is_zero = self.reach.copy(), self.is_zero | (x == 0)
        tells = (self._through_rows > 0) & ~self.is_hollow[incidence.row] & is_zero[incidence.col]
        np.minimum.at(sizes, incidence.col[tells], self._through_rows[tells])
        is_blind = is_zero & (self._start == 0) & (sizes == 1) & np.isinf(problem.upper - problem.lower)
        if is_blind.any():
            sizes = np.where(is_blind, self._felt_moves(is_blind), sizes)
        return np.where(is_zero, np.maximum(sizes, x), x)

    @cached_property
    def outputs(self) -> Floats:
        """All are positive. A hollow one has what its variables could make of it."""
        sizes = self.terms
        if self.is_hollow.any():
            sizes = sizes + self.is_hollow * blurred(self.point, BLUR * self.variables)
        return np.where((sizes > 0) & (sizes < np.inf), sizes, 1.0)

    @cached_property
    def constraints(self) -> Floats:
        return np.concatenate([self.outputs[: self.point.problem.n_rows], self.variables])

    @cached_property
    def objective(self) -> float:
        """With a wider blur, since a solver's distance from its bounds adds up in it even at an exact fit."""
        if self.output is None:
            return 1.0
        wider = blurred(self.point, thresholds.OBJECTIVE_BLUR * np.abs(self.point.x))[self.output]
        return float(self.outputs[self.output] + wider)

    def sharp_objective(self, share: float = BLUR**2) -> float:
        """With that share of the blur, for measured gains: (p - 1e5)^2 must not hide a saddle beside it.

        Nested terms that cancel can make the blur of any size, so it is no more than the terms at the start.
        """
        if self.output is None or not self.has_objective:
            return 1.0
        point, problem, blur_ = self.point, self.point.problem, share * float(self.outputs[self.output])
        own = float(np.nan_to_num(own_terms(point)[self.output], posinf=0.0))
        if blur_ > own / BLUR and not self.is_hollow[self.output]:
            start = Point(problem, np.clip(np.nan_to_num(problem.x0), problem.lower, problem.upper))
            least = thresholds.ACCUMULATED_ROUND_OFF * self.outputs[self.output]
            blur_ = float(np.fmin(blur_, np.maximum(own_terms(start)[self.output] or blur_, least)))
        return own + blur_

    @cached_property
    def _start(self) -> Floats:
        problem = self.point.problem
        return np.abs(np.clip(np.nan_to_num(problem.x0), problem.lower, problem.upper))

    @cached_property
    def _through_rows(self) -> Floats:
        """For each Jacobian entry, the move of its variable that would match the row's terms.

        It is 0 for a nonlinear entry, whose slope may be small only here.
        """
        incidence = self.point.jacobian.incidence
        moves = self.terms[incidence.row] / np.abs(incidence.coefficient)
        return np.where(np.isfinite(moves) & ~incidence.nonlinear, moves, 0.0)

    @cached_property
    def _zeroed(self) -> tuple[Bools, Floats]:
        """Which variables stand for zero, and the outputs' terms without them.

        A row that notices gives back the variables that it feels most. That may fill a hollow row, which then
        notices in the next round.
        """
        point, problem, incidence = self.point, self.point.problem, self.point.jacobian.incidence
        zero = np.clip(0.0, problem.lower, problem.upper)
        zero[np.abs(zero) <= thresholds.ACCUMULATED_ROUND_OFF * self.reach] = 0.0
        is_zero = np.maximum(np.abs(point.x), np.abs(zero)) <= BLUR * self.reach
        outputs, moves, terms = np.arange(len(self.terms)), np.abs(point.x - zero), self.terms
        matters = ((outputs < problem.n_rows) | (outputs == self.output)) & np.isfinite(point.outputs)
        for _ in range(thresholds.MAX_ZERO_ROUNDS):
            if not (is_moved := is_zero & (moves > 0)).any():
                return is_zero, self.terms
            there = Point(problem, np.where(is_zero, zero, point.x), point.jacobian)
            terms = _terms(there)
            notices = matters & (terms != 0) & ~(np.abs(there.outputs - point.outputs) <= BLUR * terms)
            entries = np.flatnonzero(notices[incidence.row] & is_moved[incidence.col])
            if not len(entries):
                break
            row, col, most = incidence.row[entries], incidence.col[entries], np.zeros(len(terms))
            slopes = np.maximum(np.abs(point.slopes[entries]), np.abs(there.slopes[entries]))
            effects = np.nan_to_num(slopes * moves[col], nan=np.inf)
            np.maximum.at(most, row, effects)
            is_zero[col[effects >= np.fmin(most, thresholds.FELT_SHARE * terms)[row]]] = False
        return is_zero, terms

    def _felt_moves(self, is_blind: Bools) -> Floats:
        """For variables that only nonlinear terms tell of: moves that some row feels. 1 if that will do."""
        point, incidence = self.point, self.point.jacobian.incidence
        tells = is_blind[incidence.col] & ~self.is_hollow[incidence.row]
        sizes, way = np.ones(len(is_blind)), is_blind * np.where(point.problem.upper > 0, 1.0, -1.0)
        is_off = np.zeros(len(sizes), dtype=bool)
        for _ in range(thresholds.MAX_SIZING_ROUNDS if tells.any() else 0):
            there, felt = Point(point.problem, point.x + way * sizes, point.jacobian), np.zeros(len(sizes))
            shares = np.abs(there.slopes[tells]) / self.terms[incidence.row[tells]]
            np.maximum.at(felt, incidence.col[tells], np.nan_to_num(shares, nan=thresholds.MAX_SLOPE))
            felt = np.where(felt > 0, felt * sizes, 1.0)
            if not (is_off := (felt < BLUR) | (felt > 1 / BLUR)).any():
                break
            sizes[is_off] *= np.clip(felt[is_off] ** -thresholds.SIZING_POWER, BLUR, 1 / BLUR)
        return np.where(is_off, 1.0, sizes)
