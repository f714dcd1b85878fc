"""From an answer to the reduced model to an answer to the original."""

from dataclasses import replace

import numpy as np

from .._model.arrays import Floats, count_up
from .._model.problem import Answer, Suffix, Target
from .._steps.map import Map
from .multipliers import PivotBlock, by_side
from .point import Point


def restore(map_: Map, answer: Answer) -> tuple[Answer, Point | None]:
    """The status and the message stay as they are. Without primal values there is nothing more to restore."""
    original = map_.original
    if answer.x is None:
        return Answer(answer.message, answer.code, objective=answer.objective), None
    suffixes = tuple(_restore_suffix(map_, suffix) for suffix in answer.suffixes)
    point = Point(original, map_.stack.undo_primal(answer.x))
    restored = Answer(answer.message, answer.code, point.x, objective=answer.objective, suffixes=suffixes)
    if answer.y is None and map_.stack.shape.n_rows:
        return restored, point
    lower, upper = _multipliers(map_, answer, point)
    n_rows = original.n_rows
    return replace(
        restored,
        y=(lower + upper)[:n_rows],
        z_lower=np.where(np.isfinite(original.lower), lower[n_rows:], 0.0),
        z_upper=np.where(np.isfinite(original.upper), upper[n_rows:], 0.0),
    ), point


def _multipliers(map_: Map, answer: Answer, point: Point) -> Floats:
    """Of the lower and the upper bounds of the original's constraints."""
    original, stack = map_.original, map_.stack
    sense, block = map_.profile.sense(original, answer.objective), PivotBlock(point, stack.pivots())
    y = by_side(np.empty(0) if answer.y is None else answer.y, sense)

    def complete(z: Floats) -> Floats:
        known = stack.sources.route(np.hstack([y, z]), original.shape.n_constraints)
        return block.complete(known, answer.objective, sense)

    zeros = np.zeros(stack.shape.n_vars)
    if answer.z_lower is not None or answer.z_upper is not None:
        return complete(np.array([zeros if z is None else z for z in (answer.z_lower, answer.z_upper)]))
    # The solver gave no bound multipliers, so they are what stationarity leaves over: the reduced costs.
    left_over = block.residual(complete(np.array([zeros, zeros])), answer.objective)
    reduced_costs = (left_over * stack.units)[stack.origin.cols]
    sources = stack.sources.at(count_up(stack.shape.n_constraints, stack.shape.n_rows))
    has_bound = np.isfinite(original.constraint_bounds()[sources.side, sources.constraint])
    return complete(by_side(reduced_costs, sense) * has_bound)


def _restore_suffix(map_: Map, suffix: Suffix) -> Suffix:
    """What was eliminated has no value. Logical rows follow the others."""
    original, (rows, cols) = map_.original, map_.stack.origin
    if suffix.target == Target.VARIABLE:
        return suffix.renumbered(cols)
    if suffix.target == Target.ROW:
        logical = count_up(original.first_objective, original.n_rows)
        beyond = np.full(suffix.index.max(initial=0) + 1, -1, np.int32)
        return suffix.renumbered(
            np.concatenate([np.where(rows < original.n_rows, rows, -1), logical, beyond])
        )
    return suffix
