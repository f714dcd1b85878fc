"""Finds out whether the solver stopped too soon on a reduced model, and if so finishes its work.

A solver stops when residuals and gradients are small in absolute terms. On the original, the rows that define
the eliminated variables hold it until those variables have settled. On the reduced model nothing does, so the
restored point can be far off: with h*h = 1e-14, the residual of h = 1e-4 is small, and -log10(h) is 4, not 7.
"""

from collections.abc import Callable

import numpy as np

from .._errors import RefusalError
from .._model import thresholds
from .._model.arrays import Floats
from .._model.problem import Answer, Problem, Target
from .._steps.map import Map
from .check import Examination


def refine(map_: Map, reduced: Callable[[], Problem], answer: Answer, found: Examination) -> Answer | None:
    """A more accurate answer to the reduced problem. None if this one is accurate, or cannot be bettered.

    A Newton step is the sure test. It is dear on a large problem, so the check must have `found` a sign.
    """
    shape, check = map_.stack.shape, found.check
    if map_.stack.keeps_model or not shape.n_vars or not _is_smooth_program(map_.original):
        return None
    is_unsettled = max(check.primal, check.dual or 0) > max(thresholds.UNSETTLED_SHARE, map_.profile.accuracy)
    is_small = shape.n_constraints <= thresholds.MAX_ALWAYS_REFINED
    if check.primal == np.inf or not (found.failures or is_unsettled or is_small):
        return None
    assert found.answer.x is not None
    try:
        return _by_newton(map_, reduced(), answer, found.answer.x, bool(found.failures))
    except RefusalError:  # of a Hessian that is too dense
        return None


def _is_smooth_program(problem: Problem) -> bool:
    has_other_rows = problem.n_logical or problem.has_sets or (problem.complement >= 0).any()
    return not has_other_rows and not problem.tape.opaque_outputs().any()


def _sizes(original: Problem, x: Floats) -> Floats:
    """What a change of each variable is measured against. A scaling factor says that it is smaller than 1."""
    factors = original.suffix("scaling_factor", Target.VARIABLE)
    return np.maximum(np.abs(x), 1 / np.maximum(factors.dense(len(x)), 1.0) if factors else 1.0)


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
