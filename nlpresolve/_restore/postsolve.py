"""From an answer to the reduced model to an answer to the original."""

from dataclasses import replace

import numpy as np

from .._errors import InputError
from .._model.arrays import Floats, Ints
from .._model.map import Map
from .._model.problem import Answer, Suffix, Target
from .multipliers import PivotBlock, by_side, route
from .point import Point


def restore(map_: Map, answer: Answer) -> tuple[Answer, Point | None]:
    """The status and the message stay as they are. Without primal values there is nothing more to restore."""
    original = map_.original
    _require_fit(map_, answer)
    suffixes = tuple(_restore_suffix(map_, suffix) for suffix in answer.suffixes)
    if answer.x is None:
        return Answer(answer.message, answer.code, objective=answer.objective), None
    x = np.zeros(original.n_vars)
    real = map_.cols >= 0
    x[map_.cols[real]] = (answer.x * _units(map_))[real]
    point = Point(original, map_.eliminations.restore(x))
    restored = Answer(answer.message, answer.code, point.x, objective=answer.objective, suffixes=suffixes)
    if answer.y is None and len(map_.rows):
        return restored, point
    lower, upper = _multipliers(map_, answer, point)
    n_rows = original.n_rows
    return replace(
        restored,
        y=(lower + upper)[:n_rows],
        z_lower=np.where(np.isfinite(original.lower), lower[n_rows:], 0.0),
        z_upper=np.where(np.isfinite(original.upper), upper[n_rows:], 0.0),
    ), point


def _units(map_: Map) -> Floats | float:
    return 1.0 if map_.units is None else map_.units


def _require_fit(map_: Map, answer: Answer) -> None:
    for values, count, what in ((answer.x, len(map_.cols), "variables"), (answer.y, len(map_.rows), "rows")):
        if values is not None and len(values) != count:
            raise InputError(f"the answer has {len(values)} {what}, but the reduced model has {count}")


def _multipliers(map_: Map, answer: Answer, point: Point) -> Floats:
    original, real = map_.original, map_.cols >= 0
    sense, count = original.sense(answer.objective), original.n_rows + original.n_vars
    block = PivotBlock(point, map_.eliminations)
    y = by_side(np.empty(0) if answer.y is None else answer.y, sense)

    def complete(z: Floats) -> Floats:
        known = route(np.hstack([y, z * real]), map_.sources, count)
        return block.complete(known, answer.objective, sense)

    zeros = np.zeros(len(real))
    if answer.z_lower is not None or answer.z_upper is not None:
        return complete(np.array([zeros if z is None else z for z in (answer.z_lower, answer.z_upper)]))
    reduced_costs = zeros.copy()
    reduced_costs[real] = block.residual(complete(np.array([zeros, zeros])), answer.objective)[
        map_.cols[real]
    ]
    return complete(
        by_side(reduced_costs * _units(map_), sense) * np.isfinite(map_.bounds[:, len(map_.rows) :])
    )


def _restore_suffix(map_: Map, suffix: Suffix) -> Suffix:
    """What was eliminated has no value. Logical rows follow the others."""
    original = map_.original
    if suffix.target == Target.VARIABLE:
        return suffix.renumbered(map_.cols)
    if suffix.target == Target.ROW:
        rows: Ints = np.where(map_.rows < original.n_rows, map_.rows, -1)
        logical = np.arange(original.n_rows, original.first_objective, dtype=np.int32)
        beyond = np.full(suffix.index.max(initial=0) + 1, -1, np.int32)
        return suffix.renumbered(np.concatenate([rows, logical, beyond]))
    return suffix
