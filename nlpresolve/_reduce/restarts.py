"""Changes for a rescue alone: another start, and room in equalities that outnumber their variables."""

import numpy as np

from .._analysis.structure import Structure
from .._model.arrays import Floats, irregular, magnitude
from .._model.thresholds import FEASIBILITY, MAX_SAMPLED_WIDTH
from .._steps.bounds import differences
from .proposal import Proposal, Proposer
from .repairs import start_at
from .stage import Stage


def loosen_surplus(stage: Stage) -> Proposal:
    """An equality for which no variable is left becomes a range, as narrow as a solver's relaxation.

    The others then determine the variables, and it is only held against them.
    """
    problem = stage.problem
    rows = Structure(problem, stage.incidence).surplus_rows
    rows = rows[~stage.protected_rows[rows]]
    old = np.array([problem.row_lower, problem.row_upper])
    new = old.copy()
    new[:, rows] += np.array([[-0.5], [0.5]]) * FEASIBILITY * magnitude(old[:, rows])
    return Proposal((differences(old, new),) if len(rows) else ())


def proposer(is_sequential: bool, choice: str, seed: int, reach: float) -> Proposer:
    """Of the start that the policy's `Start` describes."""

    def choose(start: Floats, bounds: Floats) -> Floats:
        if choice in ("given", "positive"):
            return start
        return midway(start, bounds) if choice == "midway" else at_random(start, bounds, seed, reach)

    def propose(stage: Stage) -> Proposal:
        if is_sequential:
            from .sequential import initialise  # SciPy takes long to import

            return initialise(stage, choose)
        problem, start = stage.problem, stage.first_iterate
        if choice == "positive":  # most quantities are, and unequal values break a symmetry
            start = np.where(
                stage.context.original.lacks_hints[stage.stack.origin.cols],
                np.abs(irregular(len(start))),
                start,
            )
        return start_at(stage, choose(start, np.array([problem.lower, problem.upper])))

    return propose


def at_random(start: Floats, bounds: Floats, seed: int, reach: float) -> Floats:
    """Anywhere between bounds that are near, and otherwise within `reach` times the start's magnitude."""
    lower, upper = _neighbourhood(start, bounds, reach)
    return lower + (upper - lower) * np.random.RandomState(seed).uniform(size=len(start))  # a frozen stream


def midway(start: Floats, bounds: Floats) -> Floats:
    return _neighbourhood(start, bounds, 0.0).mean(axis=0)


def _neighbourhood(start: Floats, bounds: Floats, reach: float) -> Floats:
    size = magnitude(start)
    around = np.clip(start + np.array([[-reach], [reach]]) * size, *bounds)
    return np.where(bounds[1] - bounds[0] <= MAX_SAMPLED_WIDTH * size, bounds, around)
