"""Follows the model from a point in one direction, for as long as the objective falls."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._model import thresholds
from .._model.arrays import Bools, Floats, totals
from .kkt import Kkt
from .point import Point
from .sizes import own_terms
from .stationarity import Stationarity


class Lead(NamedTuple):
    direction: Floats  # in the variables' sizes
    shortest: float  # the step that is still worth a try
    is_downhill: bool  # by the derivatives, so it is followed even where the gain is too faint to see


def both_ways(direction: Floats, shortest: float, is_downhill: bool) -> list[Lead]:
    return [Lead(sign * direction, shortest, is_downhill) for sign in (1, -1)]


def along_newton(step: Floats) -> list[Lead]:
    """Empty if Newton's step is too short to matter."""
    if (length := np.abs(step).max()) > thresholds.BALANCED:
        return [Lead(step, np.clip(length, thresholds.ACTIVE, thresholds.FIRST_PROBE), True)]
    return []


class Descent(NamedTuple):
    x: Floats  # the best point
    gain: float  # as a share of the objective's size; infinite if it goes on without end


class _Probe(NamedTuple):
    point: Point
    value: float  # of the objective, as it is minimised; NaN if the point is not feasible
    doubt: float  # by how much that may be off
    is_held: Bools  # the constraints that are active, or have come into the way


class Walk:
    """Its steps grow while they gain. After each, Newton's method returns to the rows.

    What is active stays as it is, so that the solver's own violations neither help nor count.
    """

    def __init__(self, first_order: Stationarity) -> None:
        self._first_order, self._sizes, self._n_rows = first_order, first_order.sizes, len(first_order.y)
        point, is_active = self._sizes.point, first_order.is_active
        self._start = _Probe(point, self._value(point), 0.0, is_active)
        self._bounds = np.where(is_active, point.constraints, point.problem.constraint_bounds())

    def along(self, lead: Lead) -> Descent:
        """It has no end if it gains in several steps, meets no further bound, and never rises again."""
        start, sizes, factor = self._start, self._sizes.variables, thresholds.PROBE_FACTOR
        direction, shortest = np.where(start.is_held[self._n_rows :], 0.0, lead.direction), lead.shortest
        here, best, length, units, streak = start, start, thresholds.FIRST_PROBE, sizes, 0
        for _ in range(thresholds.MAX_PROBES):
            direction = direction / np.abs(direction).max()
            if length < shortest or not np.isfinite(direction).all():
                break
            direction[np.abs(direction) < thresholds.NEGLIGIBLE_MOVE] = 0.0
            there = self._feasible(here.point.x + length * direction * units, units, here.is_held)
            move = there.point.x - here.point.x
            has_moved = np.abs(move / units).max() >= thresholds.LEAST_PROGRESS * length
            fall, is_blocked = here.value - there.value, bool((there.is_held != here.is_held).any())
            is_level = has_moved and abs(fall) <= there.doubt
            if is_level and (is_blocked or (best is start and not lead.is_downhill)):
                break
            if has_moved and fall > there.doubt:
                best, streak = there, streak + 1
            elif not is_level or (best is here is not start and _has_lost_slopes(here.point, there.point)):
                shortest = shortest if here is start else max(shortest, length / factor**4)
                length /= factor**2
                continue
            here, streak, units = there, streak * (not is_blocked), np.maximum(sizes, np.abs(there.point.x))
            direction, length = move / units, min(length * factor, thresholds.LONGEST_PROBE)
            if (units / sizes).max() > thresholds.ENDLESS and not 0 < streak < thresholds.FADING_STEPS:
                return self._descent(best, is_endless=streak > 0)
        return self._descent(best, is_endless=False)

    def _descent(self, best: _Probe, is_endless: bool) -> Descent:
        """A gain counts for more if the point has clearly moved, and not only closer to zero."""
        sizes, start, x = self._sizes, self._start, best.point.x
        moves, size = np.abs(x - start.point.x) / sizes.variables, sizes.objective
        if ((moves > thresholds.BLUR) & (~sizes.is_zero | (np.abs(x) > np.abs(start.point.x)))).any():
            size = sizes.sharp_objective()
        if best is not start and sizes.is_hollow[sizes.output]:  # it may have terms of its own now
            before, after = (float(own_terms(probe.point)[sizes.output]) for probe in (start, best))
            size = min(size, after) if before < thresholds.BLUR * after else size
        return Descent(x, np.inf if is_endless else (start.value - best.value) / size)

    def _value(self, point: Point) -> float:
        return self._first_order.sense * point.objective(self._first_order.answer.objective)

    @cached_property
    def _kkt(self) -> Kkt:
        return Kkt(self._start.point)

    def _feasible(self, x: Floats, units: Floats, is_held: Bools) -> _Probe:
        """Near x, with moves measured in `units`."""
        start, sizes, n_rows, last = self._start.point, self._sizes, self._n_rows, np.inf
        incidence, round_off = start.jacobian.incidence, thresholds.ACCUMULATED_ROUND_OFF
        for _ in range(thresholds.MAX_CORRECTIONS):
            point = Point(start.problem, np.clip(x, *self._bounds[:, n_rows:]), start.jacobian)
            misses = np.clip(point.outputs[:n_rows], *self._bounds[:, :n_rows]) - point.outputs[:n_rows]
            is_held = is_held | np.append(misses != 0, point.x != x)
            changes = np.abs(point.slopes * (point.x - start.x)[incidence.col])
            scale = np.fmax(sizes.outputs, totals(incidence.row, changes, len(point.outputs)))[:n_rows]
            worst, value = np.abs(misses / scale).max(initial=0.0), self._value(point)
            if worst <= round_off:
                rounding = round_off * max(float(sizes.terms[sizes.output]), abs(value))
                return _Probe(
                    point, value, 2 * np.abs(self._first_order.y * misses).sum() + rounding, is_held
                )
            if not worst < thresholds.NEWTON_CONTRACTION * last:
                break
            firmness = np.where(is_held, np.inf, np.arange(len(is_held)) >= n_rows)
            self._kkt.factorise(point, np.append(scale, units), firmness)
            step, _ = self._kkt.solve(0.0, misses / scale)
            x, last = point.x + units * step * ~is_held[n_rows:], worst
        return _Probe(point, np.nan, 0.0, is_held)


def _has_lost_slopes(before: Point, after: Point) -> bool:
    """If that happens as soon as the gains end, it is a plateau and no asymptote."""
    return bool(np.count_nonzero(after.slopes) < np.count_nonzero(before.slopes))
