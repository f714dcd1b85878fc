"""How far a point is from the rows, the bounds and the discrete choices, in the model's own scale."""

from dataclasses import replace

import numpy as np

from .._model import thresholds
from .._model.arrays import Bools, Floats
from .._model.problem import Problem, Target
from .sizes import Sizes, blurred


def violations(sizes: Sizes, negligible: float) -> Floats:
    """By constraint. What stands for zero is looked for only if a figure is above the `negligible`.

    What rounding may do to a row counts as missed, so that no point at a pole passes by luck.
    """
    point, problem, n_rows = sizes.point, sizes.point.problem, sizes.point.problem.n_rows
    values, (lower, upper) = point.constraints, problem.constraint_bounds()
    misses = np.maximum(np.maximum(lower - values, values - upper), 0.0)
    noise = blurred(point, thresholds.ROUNDING_NOISE * np.abs(point.x))[:n_rows]
    misses[:n_rows] = np.maximum(noise - np.minimum(values - lower, upper - values)[:n_rows], 0.0)
    scale = np.append(
        sizes.terms[:n_rows], np.where(point.x < problem.lower, *sizes.bounds) + misses[n_rows:]
    )
    rows = np.flatnonzero(problem.complement >= 0)
    misses[rows] = 0.0
    figures = np.where(misses == 0, 0.0, misses / scale)
    if len(rows) or figures.max(initial=0.0) > negligible:
        scale = np.maximum(scale, sizes.of_zeros)
        figures = np.where(misses == 0, 0.0, misses / scale)
        cols = problem.complement[rows]
        x, unit = point.x[cols], sizes.variables[cols]
        pushed = x - unit * np.where(values[rows] == 0, 0.0, values[rows] / scale[rows])
        figures[rows] = np.abs(x - np.clip(pushed, problem.lower[cols], problem.upper[cols])) / unit
    return figures


def broken_outputs(sizes: Sizes, opaque: Bools) -> list[int]:
    """Logical rows that are false, and the objective if it has no value."""
    problem, outputs = sizes.point.problem, sizes.point.outputs
    broken = np.zeros(len(outputs), dtype=bool)
    logical = slice(problem.n_rows, problem.first_objective)
    broken[logical] = ~(np.abs(outputs[logical]) > 0)
    if sizes.output is not None:
        broken[sizes.output] = np.isnan(outputs[sizes.output])
    return np.flatnonzero(broken & ~opaque).tolist()


def fractional_integers(problem: Problem, x: Floats, tolerance: float) -> list[int]:
    return np.flatnonzero(problem.integer & (np.abs(x - np.round(x)) > tolerance)).tolist()


def stray_members(sizes: Sizes, tolerance: float) -> list[int]:
    """One for each broken set. A set may have one member that is not 0, or two neighbours if sosno < 0."""
    problem, x = sizes.point.problem, sizes.point.x
    sets, weights = (problem.suffix(name, Target.VARIABLE) for name in ("sosno", "ref"))
    if sets is None:
        return []
    number = sets.dense(len(x))
    order = np.lexsort((weights.dense(len(x)) if weights else np.zeros(len(x)), number))
    is_zero = sizes.is_zero & (np.abs(x) <= tolerance * sizes.reach)
    place = np.flatnonzero(((number != 0) & ~is_zero)[order])
    _, first, which = np.unique(number[order[place]], return_index=True, return_inverse=True)
    strays = order[place[place - place[first][which] > (number[order[place]] < 0)]]
    return strays[np.unique(number[strays], return_index=True)[1]].tolist()


def with_integers_fixed(problem: Problem, x: Floats) -> Problem:
    lower, upper = np.where(problem.integer, x, [problem.lower, problem.upper])
    return replace(problem, lower=lower, upper=upper)
