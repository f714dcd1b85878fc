"""From an answer to the reduced model to an answer to the original."""

import warnings
from dataclasses import replace

import numpy as np

from .._errors import NlpresolveWarning
from .._model.arrays import Floats, count_up, magnitude, where
from .._model.problem import Answer, Suffix, Target
from .._model.thresholds import DOMAIN_MARGINS
from .._steps.map import Map
from .multipliers import PivotBlock, by_side, with_forcing_rows
from .point import Point


def restore(map_: Map, answer: Answer) -> tuple[Answer, Point | None]:
    """Undoes the stack of a map without rewrites. The status and the message stay as they are."""
    original = map_.original
    restored = Answer(answer.message, answer.code, objective=answer.objective, z_names=answer.z_names)
    if answer.x is None:
        return restored, None
    point = _restore_point(map_, answer.x)
    suffixes = tuple(_restore_suffix(map_, suffix) for suffix in answer.suffixes)
    restored = replace(restored, x=point.x, suffixes=suffixes)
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


def _restore_point(map_: Map, x: Floats) -> Point:
    """A solver may overstep a bound. What presolve removed, such as x^1.5, may have no value out there."""

    def is_defined(point: Point) -> bool:
        lacks_value = ~np.isfinite(point.outputs)
        if lacks_value.any():
            lacks_value &= ~point.problem.tape.opaque_outputs()
        return bool(np.isfinite(point.x).all() and not lacks_value.any())

    point = Point(map_.original, map_.stack.undo_primal(x))
    if map_.stack.keeps_model or is_defined(point):
        return point
    reduced = map_.replay()
    bounds = np.array([reduced.lower, reduced.upper])
    if not (np.abs(x - np.clip(x, *bounds)) <= map_.profile.tolerances.primal * magnitude(x)).all():
        return point
    for margin in DOMAIN_MARGINS:
        inner = bounds + np.array([[margin], [-margin]]) * magnitude(bounds) * (bounds[0] < bounds[1])
        if is_defined(inside := Point(map_.original, map_.stack.undo_primal(np.clip(x, *inner)))):
            return inside
    return point


def _multipliers(map_: Map, answer: Answer, point: Point) -> Floats:
    """Of the lower and the upper bounds of the original's constraints."""
    original, stack = map_.original, map_.stack
    sense, block = map_.profile.sense(original, answer.objective), PivotBlock(point, stack.pivots())
    y = by_side(np.empty(0) if answer.y is None else answer.y, sense)

    def complete(z: Floats) -> Floats:
        known = stack.sources.route(np.hstack([y, z]), original.shape.n_constraints)
        found = with_forcing_rows(block, stack.forcings, known, answer.objective, sense)
        if stack.forcings:  # the solver never saw those rows, so it misprices a fixed variable in one
            fixed = where(original.lower == original.upper)
            total = (
                found[:, original.n_rows + fixed].sum(axis=0) + block.residual(found, answer.objective)[fixed]
            )
            found[:, original.n_rows + fixed] = by_side(total, sense)
        return found

    zeros = np.zeros(stack.shape.n_vars)
    if answer.z_lower is not None or answer.z_upper is not None:
        return complete(np.array([zeros if z is None else z for z in (answer.z_lower, answer.z_upper)]))
    # The solver gave no bound multipliers, so they are what stationarity leaves over: the reduced costs.
    left_over = block.residual(complete(np.array([zeros, zeros])), answer.objective)
    reduced_costs = (left_over * stack.units)[stack.origin.cols]
    sources = stack.sources.at(count_up(stack.shape.n_constraints, stack.shape.n_rows))
    has_bound = np.isfinite(original.constraint_bounds()[sources.side, sources.constraint])
    return complete(by_side(reduced_costs, sense) * has_bound)


def incomplete_suffixes(map_: Map, answer: Answer) -> list[str]:
    """The solver's own results by variable or row. We know neither their units nor how to complete them."""
    by_item = (Target.VARIABLE, Target.ROW)
    found = [s.name for s in answer.suffixes if s.real and s.target in by_item and len(s.index)]
    return [] if map_.keeps_model else found


def warn_of_incomplete_suffixes(map_: Map, answer: Answer) -> None:
    for name in incomplete_suffixes(map_, answer):
        advice = "has no values for what was eliminated or rescaled; method none gives them"
        warnings.warn(f"the suffix {name} {advice}", NlpresolveWarning, stacklevel=3)


def _restore_suffix(map_: Map, suffix: Suffix) -> Suffix:
    """What was eliminated has no value, and a variable in another unit has no real one."""
    original, (rows, cols) = map_.original, map_.stack.origin
    if suffix.target == Target.VARIABLE:
        return suffix.renumbered(np.where(suffix.real & (map_.stack.units[cols] != 1), -1, cols))
    if suffix.target == Target.ROW:
        logical = count_up(original.first_objective, original.n_rows)  # these follow the others
        beyond = np.full(suffix.index.max(initial=0) + 1, -1, np.int32)
        return suffix.renumbered(
            np.concatenate([np.where(rows < original.n_rows, rows, -1), logical, beyond])
        )
    return suffix
