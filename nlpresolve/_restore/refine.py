"""Finds out whether the solver stopped too soon on a reduced model, and if so finishes its work.

A solver stops when residuals and gradients are small in absolute terms. On the original, the rows that define
the eliminated variables hold it until those variables have settled. On the reduced model nothing does, so the
restored point can pass the check and still be far off: with h*h = 1e-14, the residual of h = 1e-4 is small,
and -log10(h) is 4 instead of 7.
"""

from collections.abc import Callable

import numpy as np

from .._errors import RefusalError
from .._model import thresholds
from .._model.arrays import Floats, magnitude, totals
from .._model.problem import Answer, Problem, Target
from .._steps.map import Map
from .point import Point


def refine(
    map_: Map,
    reduced: Callable[[], Problem],
    answer: Answer,
    restored: Answer,
    point: Point,
    is_suspect: bool,
) -> Answer | None:
    """A more accurate answer to the reduced problem. None if this one is accurate, or cannot be bettered.

    `restored` is the answer in the original's terms, and `point` the original there. A Newton step is the
    sure test. On a large problem it is dear, so one that is not yet suspect gets cheaper tests first.
    """
    shape = map_.stack.shape
    if map_.stack.keeps_model or not shape.n_vars or not _is_smooth_program(map_.original):
        return None
    if not (
        is_suspect
        or shape.n_constraints <= thresholds.MAX_ALWAYS_REFINED
        or _may_gain(map_, restored, point)
        or (_is_unsettled(point) and _would_be_noticed(map_, reduced(), answer))
    ):
        return None
    try:
        return _by_newton(map_, reduced(), answer, point.x, is_suspect)
    except RefusalError:  # of a Hessian that is too dense
        return None


def _is_smooth_program(problem: Problem) -> bool:
    has_other_rows = problem.n_logical or problem.has_sets or (problem.complement >= 0).any()
    return not has_other_rows and not problem.tape.opaque_outputs().any()


def _sizes(original: Problem, x: Floats) -> Floats:
    """What a change of each variable is measured against. A scaling factor says that it is smaller than 1."""
    factors = original.suffix("scaling_factor", Target.VARIABLE)
    return np.maximum(np.abs(x), 1 / np.maximum(factors.dense(len(x)), 1.0) if factors else 1.0)


def _may_gain(map_: Map, restored: Answer, point: Point) -> bool:
    """Whether a gradient is small only because its variable is large."""
    if restored.y is None or restored.z_lower is None or restored.z_upper is None:
        return False
    terms = point.terms(restored.y, restored.objective)
    residual = np.abs(point.by_column(terms) - restored.z_lower - restored.z_upper)
    is_unsettled = residual > thresholds.UNSETTLED_SHARE * point.by_column(np.abs(terms))
    enough = map_.profile.accuracy * max(1.0, abs(point.objective(restored.objective)))
    return bool((is_unsettled & (residual * np.abs(point.x) > enough)).any())


def _misses(point: Point) -> Floats:
    """By how much each output misses its bounds."""
    problem, misses = point.problem, np.zeros(len(point.outputs))
    rows = point.outputs[: problem.n_rows]
    misses[: problem.n_rows] = rows - np.clip(rows, problem.row_lower, problem.row_upper)
    return misses


def _is_unsettled(point: Point) -> bool:
    """Whether a row's residual is small only because all its terms are."""
    incidence = point.jacobian.incidence
    terms = totals(incidence.row, np.abs(point.slopes * point.x[incidence.col]), len(point.outputs))
    return bool((np.abs(_misses(point)) > thresholds.UNSETTLED_SHARE * terms).any())


def _would_be_noticed(map_: Map, reduced: Problem, answer: Answer) -> bool:
    """Whether a definition moves and bends over the step that is still to come, as its row would have shown.

    For that step, each row is mended by the variable that has the most effect on it.
    """
    assert answer.x is not None
    point = Point(reduced, answer.x)
    row, col = point.jacobian.incidence.row, point.jacobian.incidence.col
    effect, most = np.abs(point.slopes) * magnitude(answer.x)[col], np.zeros(len(point.outputs))
    np.fmax.at(most, row, effect)
    mends, step = (effect == most[row]) & (effect > 0), np.zeros(reduced.n_vars)
    np.maximum.at(step, col[mends], np.abs(_misses(point)[row] / point.slopes)[mends])
    below, here, above = (map_.stack.undo_primal(answer.x + share * step) for share in (-0.5, 0.0, 0.5))
    sizes = _sizes(map_.original, here)
    bends = np.abs(above - 2 * here + below) > thresholds.ACCUMULATED_ROUND_OFF * sizes
    return bool((bends & (np.abs(above - below) > map_.profile.accuracy * sizes)).any())


def _by_newton(map_: Map, reduced: Problem, answer: Answer, x: Floats, is_suspect: bool) -> Answer | None:
    """Steps until the next would hardly change `x`, the restored point."""
    from .newton import Newton

    newton = Newton(reduced, map_.profile, answer)
    at, last, slow_steps = newton.first, np.inf, 0
    for _ in range(thresholds.MAX_REFINEMENT_STEPS):
        direction = newton.direction(at)
        if direction is None:
            break
        ahead = map_.stack.undo_primal(at.point.x + direction.x)
        change = float((np.abs(ahead - x) / _sizes(map_.original, x)).max())
        if change <= map_.profile.accuracy and at is newton.first and not is_suspect:
            break
        slow_steps += not np.abs(direction.x).max() < thresholds.NEWTON_CONTRACTION * last
        after = newton.advance(at, direction)
        if change <= map_.profile.accuracy:
            return newton.answer_at(after or at)
        if after is None or slow_steps > thresholds.MAX_SLOW_STEPS:
            break
        at, last, x = after, np.abs(direction.x).max(), map_.stack.undo_primal(after.point.x)
    return None
