"""Carries names, suffixes and starting multipliers over from the original to the reduced problem."""

from dataclasses import replace

import numpy as np

from .._model.arrays import count_up, invert, pick, where
from .._model.problem import IPOPT_Z_STARTS, Problem, Suffix, Target
from .._restore.warm_start import warm_start
from .stage import Stage


def annotated(stage: Stage, bound_row_endings: tuple[str, str]) -> Problem:
    """A row made from bounds is named for its variable, with the first ending if it has a lower bound."""
    if not stage.stack.steps:
        return stage.context.original
    original = stage.context.original
    y0, warm = warm_start(original, stage.stack, stage.problem, stage.profile.sense(original))
    return replace(
        stage.problem,
        y0=y0,
        suffixes=tuple(suffix for suffix in _suffixes(stage) if suffix.name not in IPOPT_Z_STARTS) + warm,
        col_names=_col_names(stage),
        row_names=_row_names(stage, bound_row_endings),
    )


def _suffixes(stage: Stage) -> list[Suffix]:
    original, problem, (rows, cols) = stage.context.original, stage.problem, stage.stack.origin
    new_row = np.concatenate(
        [
            invert(rows, original.shape.n_constraints)[: original.n_rows],
            count_up(problem.first_objective, problem.n_rows),
        ]
    )
    renumbering = {Target.VARIABLE: invert(cols, original.n_vars), Target.ROW: new_row}
    suffixes = [
        s.renumbered(renumbering[s.target]) if s.target in renumbering else s for s in original.suffixes
    ]
    by_variable = original.suffix("scaling_factor", Target.VARIABLE)
    if by_variable is None:
        return suffixes
    # A row made from bounds takes its variable's factor.
    by_row = original.suffix("scaling_factor", Target.ROW)
    row_factors = (
        by_row.dense(original.first_objective)[: original.n_rows] if by_row else np.zeros(original.n_rows)
    )
    factors = np.concatenate([row_factors, by_variable.dense(original.n_vars)])[rows]
    others = [s for s in suffixes if (s.name, s.target) != ("scaling_factor", Target.ROW)]
    return [*others, Suffix("scaling_factor", Target.ROW, True, where(factors != 0), factors[factors != 0])]


def _col_names(stage: Stage) -> tuple[str, ...] | None:
    """`x/1024` is x in a larger unit."""
    names, cols = stage.context.original.col_names, stage.stack.origin.cols
    if names is None:
        return None
    found, units = list(pick(names, cols)), stage.stack.units[cols]
    for col in where(units != 1).tolist():
        found[col] += f"/{units[col]:.17g}"
    return tuple(found)


def _row_names(stage: Stage, endings: tuple[str, str]) -> tuple[str, ...] | None:
    original, rows = stage.context.original, stage.stack.origin.rows
    if original.row_names is None:
        return None
    n_own = int(np.count_nonzero(rows < original.n_rows))  # rows made from bounds come after these
    cols, lacks_lower = rows[n_own:] - original.n_rows, np.isinf(stage.problem.row_lower[n_own:])
    made = [
        original.col_name(col) + endings[side]
        for col, side in zip(cols.tolist(), lacks_lower.tolist(), strict=True)
    ]
    return (*pick(original.row_names, rows[:n_own]), *made, *original.row_names[original.n_rows :])
