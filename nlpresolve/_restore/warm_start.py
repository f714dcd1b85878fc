"""The way there for multipliers: from those of the original to a start for the reduced problem."""

import numpy as np

from .._model.arrays import Floats, where
from .._model.problem import IPOPT_Z_STARTS, Problem, Suffix, Target
from .._steps.stack import PostsolveStack
from .multipliers import by_side


def warm_start(
    original: Problem, stack: PostsolveStack, problem: Problem, sense: float
) -> tuple[Floats, tuple[Suffix, ...]]:
    """Each bound takes the starting multiplier of the bound that it came from."""
    z = [original.suffix(name, Target.VARIABLE) for name in IPOPT_Z_STARTS]
    y = original.y0
    if not any(z) and np.isnan(y).all():
        return np.full(problem.n_rows, np.nan), ()
    on_rows = by_side(np.nan_to_num(y), sense)
    old = np.array(
        [
            np.concatenate([on_rows[k], s.dense(original.n_vars) if s else np.zeros(original.n_vars)])
            for k, s in enumerate(z)
        ]
    )
    sources = stack.sources
    new = old[sources.side, sources.constraint] / sources.scale * np.isfinite(problem.constraint_bounds())
    duals, on_bounds = new[:, : problem.n_rows].sum(axis=0), new[:, problem.n_rows :]
    suffixes = tuple(
        Suffix(name, Target.VARIABLE, True, where(values != 0), values[values != 0])
        for name, values in zip(IPOPT_Z_STARTS, on_bounds, strict=True)
    )
    was_given = np.concatenate([~np.isnan(y), np.zeros(original.n_vars, dtype=bool)])[stack.origin.rows]
    return np.where(was_given | (duals != 0), duals, np.nan), suffixes
