"""The second-order test: looks for a better point beside one that seems stationary.

One factorisation of the KKT matrix gives its inertia and Newton's step. If those leave a direction in doubt,
the model itself is followed along it, so that only a better feasible point ever counts against an answer.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._model import thresholds
from .._model.arrays import Bools, Floats, irregular, totals
from .._model.derivatives import Hessian
from .kkt import Kkt
from .point import Point
from .sizes import term_sizes
from .stationarity import Stationarity


class Descent(NamedTuple):
    x: Floats  # the better point
    gain: float  # as a share of the objective's size; infinite if it goes on without end
    col: int  # the variable that leads the way


class _Lead(NamedTuple):
    direction: Floats  # in the variables' sizes
    shortest: float  # the step that is still worth a try
    is_downhill: bool  # by the derivatives, so it is followed even where the gain is too faint to see


def find_descent(first_order: Stationarity, enough: float) -> Descent:
    """The first that gains `enough`, or else the best. One with an end goes before its opposite without."""
    walk, best = _Walk(first_order), Descent(first_order.sizes.point.x, 0.0, 0)
    for leads in _leads(first_order):
        for lead in leads:
            if enough < (found := walk.along(lead)).gain < np.inf:
                return found
            best = found if found.gain > best.gain else best
        if best.gain > enough:
            break
    return best


def _leads(first_order: Stationarity) -> Iterator[list[_Lead]]:
    """Negative curvature, then Newton's step, then directions without curvature."""
    sizes, sense, y = first_order.sizes, first_order.sense, first_order.y
    point, units, n_rows = sizes.point, sizes.variables, len(y)
    y = y * first_order.is_active[:n_rows]
    hessian, weights = Hessian(point.problem.tape), np.zeros(len(point.outputs))
    weights[:n_rows], weights[sizes.output] = -sense * y, sense
    row, col = hessian.row, hessian.col
    curvature = hessian.at(point.partials, weights) * units[row] * units[col] / sizes.objective
    curvature[~np.isfinite(curvature)] = 0.0
    bends = totals(np.append(row, col), np.tile(np.abs(curvature), 2), len(units))
    bends = np.append(np.zeros(n_rows), np.where(bends > 0, bends, thresholds.LEAST_CURVATURE))
    # An active bound holds, and any other has the barrier that the solver gave it.
    barriers = np.nan_to_num(first_order.prices / first_order.distances).sum(axis=0)
    firmness, kkt = np.where(first_order.is_active, np.inf, barriers), Kkt(point, row, col)

    def is_convex(shift: float) -> bool:
        return kkt.factorise(point, sizes.constraints, firmness + shift * bends, curvature)

    def softest(direction: Floats, metric: Floats | float, rounds: int) -> Floats:
        """By inverse iteration. Of two twins, users expect the positive one."""
        for _ in range(rounds):
            direction = kkt.solve(metric * direction)[0]
            direction /= direction[np.abs(direction).argmax()]
        return direction

    uneven, least = irregular(len(units)), thresholds.LEAST_CURVATURE
    if not is_convex(least):
        shift = 1.0  # which makes the diagonal dominant
        while shift > least and is_convex(shift / thresholds.SHIFT_FACTOR):
            shift /= thresholds.SHIFT_FACTOR
        is_convex(shift)
        direction = softest(uneven, bends[n_rows:], thresholds.INVERSE_ITERATIONS)
        yield [_Lead(sign * direction, thresholds.SHORTEST_PROBE, True) for sign in (1, -1)]
    costs = point.by_column(point.terms(y, first_order.answer.objective))
    step = kkt.solve(-sense * costs * units / sizes.objective)[0]
    if (length := np.abs(step).max()) > thresholds.BALANCED:
        yield [_Lead(step, np.clip(length, thresholds.ACTIVE, thresholds.FIRST_PROBE), True)]
    # A product of three variables at 0 has no curvature. Under an even stiffness, all such directions stay.
    even = np.append(np.zeros(n_rows), np.full(len(units), thresholds.FLAT)) + least * bends
    kkt.factorise(point, sizes.constraints, np.where(first_order.is_active, np.inf, even), curvature)
    shortest = thresholds.SHORTEST_PROBE if sizes.is_hollow[sizes.output] else thresholds.FIRST_PROBE
    for guess in (np.abs(uneven), *irregular(thresholds.FLAT_GUESSES * len(units)).reshape(-1, len(units))):
        direction = softest(guess, 1.0, 2)
        own = (curvature * direction[row] * direction[col]) @ np.where(row == col, 1.0, 2.0)
        if not (own < thresholds.FLAT * (direction @ direction) or length > thresholds.BALANCED):
            break
        yield [_Lead(sign * direction, shortest, False) for sign in (1, -1)]


class _Walk:
    """Steps that grow while the objective falls. After each, Newton's method returns to the rows."""

    def __init__(self, first_order: Stationarity) -> None:
        self._sizes, self._start, self._is_active = (
            first_order.sizes,
            first_order.sizes.point,
            first_order.is_active,
        )
        self._objective, self._sense, self._n_rows = (
            first_order.answer.objective,
            first_order.sense,
            len(first_order.y),
        )
        # What is active stays as it is, so that the solver's own violations neither help nor count.
        values, bounds = self._start.constraints, self._start.problem.constraint_bounds()
        self._bounds = np.where(self._is_active, values, bounds)
        self._prices = np.abs(first_order.y) * self._is_active[: self._n_rows]

    @cached_property
    def _kkt(self) -> Kkt:
        return Kkt(self._start)

    def along(self, lead: _Lead) -> Descent:
        """It has no end if it gains in several steps, meets no further bound, and never rises again."""
        sizes, here, is_held, factor = self._sizes, self._start, self._is_active, thresholds.PROBE_FACTOR
        direction, shortest = np.where(is_held[self._n_rows :], 0.0, lead.direction), lead.shortest
        length, units, gain, streak, best = thresholds.FIRST_PROBE, sizes.variables, 0.0, 0, here
        for _ in range(thresholds.MAX_PROBES):
            direction = direction / np.abs(direction).max()
            if length < shortest or not np.isfinite(direction).all():
                break
            direction[np.abs(direction) < thresholds.NEGLIGIBLE_MOVE] = 0.0
            there, doubt, holds = self._feasible(here.x + length * direction * units, units, is_held)
            fall = self._sense * (here.objective(self._objective) - there.objective(self._objective))
            has_moved = np.abs((there.x - here.x) / units).max() >= thresholds.LEAST_PROGRESS * length
            is_blocked, is_level = bool((holds != is_held).any()), has_moved and abs(fall) <= doubt
            if is_level and (is_blocked or not (lead.is_downhill or gain)):
                break
            # Where a slope vanishes as soon as the gains do, that is a plateau and no asymptote.
            is_plateau = (
                gain and best is here and np.count_nonzero(there.slopes) < np.count_nonzero(here.slopes)
            )
            if not (has_moved and fall > doubt) and (is_plateau or not is_level):
                shortest = max(shortest, length / factor**4) if here is not self._start else shortest
                length /= factor**2
                continue
            if fall > doubt:
                gain, streak, best = gain + fall, streak + 1, there
            streak, is_held = streak * (not is_blocked), holds
            units = np.maximum(sizes.variables, np.abs(there.x))
            direction, here = (there.x - here.x) / units, there
            length = min(length * factor, thresholds.LONGEST_PROBE)
            if (
                units / sizes.variables
            ).max() > thresholds.ENDLESS and not 0 < streak < thresholds.FADING_STEPS:
                gain = np.inf if streak else gain
                break
        moves = np.abs(best.x - self._start.x) / sizes.variables
        # An objective that was 0 had no size of its own, but has one now.
        before, after = sizes.terms[sizes.output], term_sizes(best)[sizes.output] if gain else 0.0
        size = min(sizes.objective, after) if before < thresholds.BLUR * after else sizes.objective
        return Descent(best.x, gain / size, int(moves.argmax()))

    def _feasible(self, x: Floats, units: Floats, is_held: Bools) -> tuple[Point, float, Bools]:
        """A point near x, how much of a gain there is in doubt (NaN if it is infeasible), and what holds it."""
        problem, n_rows, jacobian, last = self._start.problem, self._n_rows, self._start.jacobian, np.inf
        round_off = thresholds.ACCUMULATED_ROUND_OFF
        for _ in range(thresholds.MAX_CORRECTIONS):
            point = Point(problem, np.clip(x, *self._bounds[:, n_rows:]), jacobian)
            rows = point.outputs[:n_rows]
            misses = np.clip(rows, *self._bounds[:, :n_rows]) - rows
            is_held = is_held | np.append(misses != 0, point.x != x)
            moves = np.abs(point.slopes * (point.x - self._start.x)[jacobian.incidence.col])
            scale = np.fmax(self._sizes.outputs, totals(jacobian.incidence.row, moves, len(point.outputs)))[
                :n_rows
            ]
            worst = np.abs(misses / scale).max(initial=0.0)
            if worst <= round_off:
                size = max(self._sizes.terms[self._sizes.output], abs(point.objective(self._objective)))
                return point, 2 * self._prices @ np.abs(misses) + round_off * size, is_held
            if not worst < thresholds.NEWTON_CONTRACTION * last:
                break
            firmness = np.where(is_held, np.inf, np.arange(len(is_held)) >= n_rows)
            self._kkt.factorise(point, np.append(scale, units), firmness)
            x, last = point.x + units * self._kkt.solve(0.0, misses / scale)[0] * ~is_held[n_rows:], worst
        return point, np.nan, is_held
