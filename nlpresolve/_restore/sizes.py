"""The model's own scale at a point. Each size changes with the unit of what it measures.

A variable's size is its absolute value, unless it *stands for zero*: it is small beside its range, its start
or a row that it is in, and all such variables together can be set to 0 without any row noticing. A row of
which nothing is left then is *hollow*.
"""

from functools import cached_property

import numpy as np

from .._model import thresholds
from .._model._blur import blur
from .._model.arrays import Bools, Floats, owners, totals
from .point import Point


def blurred(point: Point, shifts: Floats) -> Floats:
    return blur(point.problem.tape, point.values, point.partials, shifts)


def term_sizes(point: Point) -> Floats:
    """Of each output: its terms and a row's nearer bound, plus what nested terms add when the point blurs.

    The objective's constant is left out, since it does not move the optimum.
    """
    problem, (indptr, node, weight, constant) = point.problem, point.problem.tape.outputs
    sizes = totals(owners(indptr), np.abs(weight * point.values[node]), len(constant))
    rows, lower, upper = point.outputs[: problem.n_rows], problem.row_lower, problem.row_upper
    nearer = np.where(np.abs(rows - lower) < np.abs(rows - upper), lower, upper) - constant[: len(rows)]
    sizes[: len(rows)] += np.abs(nearer)
    return sizes + blurred(point, thresholds.BLUR * np.abs(point.x))


class Sizes:
    def __init__(self, point: Point, objective: int) -> None:
        self.point, problem = point, point.problem
        self.output = problem.first_objective + objective if objective < problem.n_objectives else None
        self.terms = term_sizes(point)
        indptr = point.jacobian.incidence.indptr
        self.has_objective = self.output is not None and indptr[self.output] < indptr[self.output + 1]

    @cached_property
    def bounds(self) -> Floats:
        """Of each variable's two bounds: its own size, or the range if that is less."""
        problem = self.point.problem
        own = np.abs(np.array([problem.lower, problem.upper]))
        return np.fmin(own, np.maximum(problem.upper - problem.lower, thresholds.NARROWEST_RANGE * own))

    @cached_property
    def _through_rows(self) -> Floats:
        """For each Jacobian entry, the move of its variable that would match the row's terms.

        It is 0 for a nonlinear entry, whose slope may be small only here.
        """
        incidence = self.point.jacobian.incidence
        moves = self.terms[incidence.row] / np.abs(incidence.coefficient)
        return np.where(np.isfinite(moves) & ~incidence.nonlinear, moves, 0.0)

    @cached_property
    def _start(self) -> Floats:
        problem = self.point.problem
        return np.abs(np.clip(np.nan_to_num(problem.x0), problem.lower, problem.upper))

    @cached_property
    def reach(self) -> Floats:
        """The largest size that the model suggests for each variable. Without a start, that is 1 at least."""
        lower, upper = self.point.problem.lower, self.point.problem.upper
        reach = np.where(self._start > 0, np.maximum(self._start, thresholds.LEAST_REACH), 1.0)
        np.maximum.at(reach, self.point.jacobian.incidence.col, self._through_rows)
        reach = np.where(lower * upper < 0, np.minimum(reach, np.minimum(-lower, upper)), reach)
        return np.where((upper > lower) & np.isfinite(upper - lower), upper - lower, reach)

    @cached_property
    def _zeroed(self) -> tuple[Bools, Floats]:
        """Which variables stand for zero, and the outputs' terms without them."""
        point, problem, incidence = self.point, self.point.problem, self.point.jacobian.incidence
        zero = np.clip(0.0, problem.lower, problem.upper)
        zero[np.abs(zero) <= thresholds.ACCUMULATED_ROUND_OFF * self.reach] = 0.0
        is_zero = np.maximum(np.abs(point.x), np.abs(zero)) <= thresholds.BLUR * self.reach
        moves = np.abs(point.x - zero)[incidence.col]
        outputs = np.arange(len(self.terms))
        matters = ((outputs < problem.n_rows) | (outputs == self.output)) & np.isfinite(point.outputs)
        terms = self.terms
        for _ in range(thresholds.MAX_ZERO_ROUNDS):
            if not (is_zero & (point.x != zero)).any():
                return is_zero, self.terms
            there = Point(problem, np.where(is_zero, zero, point.x), point.jacobian)
            terms = term_sizes(there)
            notices = (
                matters & (terms != 0) & ~(np.abs(there.outputs - point.outputs) <= thresholds.BLUR * terms)
            )
            entries = np.flatnonzero(notices[incidence.row] & (moves > 0) & is_zero[incidence.col])
            if not len(entries):
                break
            effects = (
                np.maximum(np.abs(point.slopes[entries]), np.abs(there.slopes[entries])) * moves[entries]
            )
            effects, row = np.nan_to_num(effects, nan=np.inf), incidence.row[entries]
            enough = np.zeros(len(terms))
            np.maximum.at(enough, row, effects)
            enough = np.fmin(enough, thresholds.FELT_SHARE * thresholds.BLUR * terms)
            is_zero[incidence.col[entries[effects >= enough[row]]]] = False
        return is_zero, terms

    @property
    def is_zero(self) -> Bools:
        return self._zeroed[0]

    @property
    def is_hollow(self) -> Bools:
        return self._zeroed[1] == 0

    @property
    def of_zeros(self) -> Floats:
        """By constraint: the reach of a variable that stands for zero, and what those make of a hollow row."""
        reach, n_rows = self.reach * self.is_zero, self.point.problem.n_rows
        return np.append((self.is_hollow * blurred(self.point, reach))[:n_rows], reach)

    @cached_property
    def variables(self) -> Floats:
        """One that stands for zero has the least size that a row with other terms gives it."""
        incidence, sizes, x = self.point.jacobian.incidence, self.reach.copy(), np.abs(self.point.x)
        tells = (self._through_rows > 0) & ~self.is_hollow[incidence.row] & self.is_zero[incidence.col]
        np.minimum.at(sizes, incidence.col[tells], self._through_rows[tells])
        is_zero, problem = self.is_zero | (x == 0), self.point.problem
        is_blind = is_zero & (self._start == 0) & (sizes == 1) & np.isinf(problem.upper - problem.lower)
        if is_blind.any():
            sizes = np.where(is_blind, self._felt_moves(is_blind), sizes)
        return np.where(is_zero, np.maximum(sizes, x), x)

    def _felt_moves(self, moves: Bools) -> Floats:
        """For variables that only nonlinear terms tell of: moves that some row feels. 1 if that will do."""
        point, incidence = self.point, self.point.jacobian.incidence
        tells = moves[incidence.col] & ~self.is_hollow[incidence.row]
        sizes, sign = np.ones(len(moves)), np.where(point.problem.upper > 0, 1.0, -1.0)
        for _ in range(thresholds.MAX_SIZING_ROUNDS * bool(tells.any())):
            there, felt = (
                Point(point.problem, point.x + sign * moves * sizes, point.jacobian),
                np.zeros(len(moves)),
            )
            shares = np.abs(there.slopes[tells]) / self.terms[incidence.row[tells]]
            np.maximum.at(felt, incidence.col[tells], np.nan_to_num(shares, nan=thresholds.MAX_SLOPE))
            felt = np.where(felt > 0, felt * sizes, 1.0)
            is_off = np.abs(np.log(felt)) > -np.log(thresholds.BLUR)
            if not is_off.any():
                return sizes
            sizes *= np.where(is_off, np.clip(felt**-0.25, thresholds.BLUR, 1 / thresholds.BLUR), 1.0)
        return np.where(is_off, 1.0, sizes) if tells.any() else sizes

    @cached_property
    def outputs(self) -> Floats:
        """All are positive. A hollow one has what its variables could make of it."""
        sizes = self.terms
        if self.is_hollow.any():
            sizes = sizes + self.is_hollow * blurred(self.point, thresholds.BLUR * self.variables)
        return np.where((sizes > 0) & (sizes < np.inf), sizes, 1.0)

    @property
    def constraints(self) -> Floats:
        return np.concatenate([self.outputs[: self.point.problem.n_rows], self.variables])

    @property
    def objective(self) -> float:
        return 1.0 if self.output is None else float(self.outputs[self.output])
