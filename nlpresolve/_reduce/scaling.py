"""Proposes larger units for the survivors that start large.

Substitution picks one variable of each family to stand for all, and with it a unit. IPOPT scales rows but
not variables, and its regularisation holds back a variable of size 1e5 as hard as one of size 1, so a poor
unit costs hundreds of iterations. The user's own scaling factors rule this reduction out.
"""

import numpy as np

from .._model.arrays import Bools, Floats, flag, magnitude, totals, where
from .._model.problem import Target
from .._model.thresholds import (
    MAX_RELAXATION_GROWTH,
    MAX_STEEPENING,
    MAX_UNIT,
    MAX_UNIT_NEAR_ZERO,
    MIN_USEFUL_UNIT,
    SCALED_START,
)
from .._steps.bounds import differences
from .._steps.scale import Scale
from .proposal import Proposal
from .stage import Stage


def large_survivors(stage: Stage) -> Proposal:
    """A variable that is nonlinear in the objective has a curvature of its own, and keeps its unit."""
    problem, incidence = stage.problem, stage.incidence
    curved = incidence.col[incidence.nonlinear & (incidence.row >= problem.first_objective)]
    return _to_size(stage, SCALED_START, stage.protected_cols | flag(problem.n_vars, curved))


def all_survivors(stage: Stage) -> Proposal:
    return _to_size(stage, 1.0, stage.protected_cols)


def _flattest_units(stage: Stage) -> Floats:
    """The largest that do not make the objective so steep that the solver would scale its tolerances away."""
    problem, incidence = stage.problem, stage.incidence
    priced = (incidence.row == problem.first_objective) & np.isfinite(stage.slopes)
    slope = totals(incidence.col[priced], np.abs(stage.slopes[priced]), problem.n_vars)
    return 2.0 ** np.floor(np.log2(np.maximum(MAX_STEEPENING * stage.context.objective_slope / slope, 1.0)))


def _to_size(stage: Stage, size: float, exempt: Bools) -> Proposal:
    """Units that bring the start down to about `size`.

    A solver relaxes a bound near 0 by a fixed amount, which a unit multiplies. If its profile says exactly
    how far the answer goes, the bound moves inwards by that much. If not, the unit stays small.
    """
    problem, profile = stage.problem, stage.profile
    if stage.context.original.suffix("scaling_factor", Target.VARIABLE):
        return Proposal()
    bounds = np.array([problem.lower, problem.upper])
    harmless_unit = np.where(np.isfinite(bounds), MAX_RELAXATION_GROWTH * magnitude(bounds), np.inf)
    units = 2.0 ** np.round(np.log2(np.clip(np.abs(stage.first_iterate) / size, 1.0, MAX_UNIT)))
    units = np.where(exempt, 1.0, np.minimum(units, _flattest_units(stage)))
    near_zero = units > harmless_unit
    overshoot = profile.overshoot() if near_zero.any() and profile.relaxation else 0.0
    is_predictable = overshoot > 0 or profile.relaxation == 0
    limit = MAX_UNIT_NEAR_ZERO if is_predictable else 2.0 ** np.floor(np.log2(harmless_unit.min(axis=0)))
    units = np.where(near_zero.any(axis=0), np.minimum(units, limit), units)
    if units.max(initial=1.0) < MIN_USEFUL_UNIT:
        return Proposal()
    scale, scaled = Scale(where(units > 1), units[units > 1]), bounds / units
    inwards = np.array([[overshoot], [-overshoot]]) * near_zero
    shift = differences(scaled, scaled + inwards, problem.n_rows)
    return Proposal((scale, shift) if len(shift.value) else (scale,))
