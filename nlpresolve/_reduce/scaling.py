"""Measures the survivors that start large in larger units.

Substitution picks one variable of each family to stand for all, and with it a unit. IPOPT scales rows but
not variables, and its regularisation holds back a variable of size 1e5 as hard as one of size 1, so a poor
unit costs hundreds of iterations. Units are powers of two, which lose no digits.
"""

from dataclasses import replace

import numpy as np

from .._model._simplify import simplify
from .._model.arrays import Floats, count_up, magnitude
from .._model.operators import SUM
from .._model.problem import RELAXATION, Target
from .._model.tape import Tape
from .._model.trail import Sources
from .ranges import STEEPEST
from .stage import Stage

_LARGEST_UNIT = 2.0**24
_LARGEST_UNIT_NEAR_ZERO = 2.0**13  # with a bound near 0, whose relaxation grows with the unit
_WORTH_IT = 8  # some variable must get at least this unit


def rescale(stage: Stage, boldly: bool = False) -> Stage:
    """Brings start values down to about 100, or `boldly` to 1. The user's own scaling factors rule this out.

    A variable that is nonlinear in the objective has a curvature of its own, so only the bold way touches it.
    """
    problem, size = stage.problem, 1 if boldly else 100
    if stage.setting.original.suffix("scaling_factor", Target.VARIABLE):
        return stage
    bounds = np.array([problem.lower, problem.upper])
    units = 2.0 ** np.round(np.log2(np.clip(np.abs(problem.first_iterate()) / size, 1.0, _LARGEST_UNIT)))
    near_zero = np.isfinite(bounds) & (units > STEEPEST * magnitude(bounds))
    units = np.where(near_zero.any(axis=0), np.minimum(units, _LARGEST_UNIT_NEAR_ZERO), units)
    units[stage.pinned_cols] = 1.0
    if not boldly:
        incidence = stage.incidence
        units[incidence.col[incidence.nonlinear & (incidence.row >= problem.first_objective)]] = 1.0
    if units.max(initial=1.0) < _WORTH_IT:
        return stage
    # A bound near 0 moves inwards by what the solver will add, or the variable would overshoot it.
    lower, upper = bounds / units + np.array([[RELAXATION], [-RELAXATION]]) * (near_zero & (units > 1))
    scaled = replace(
        problem,
        tape=simplify(_in_units(problem.tape, units)),
        lower=lower,
        upper=upper,
        start=problem.start / units,
    )
    constraint, scale = stage.sources
    sources = Sources(constraint, scale / np.concatenate([np.ones(problem.n_rows), units]))
    return replace(stage, problem=scaled, sources=sources, units=units)


def _in_units(tape: Tape, units: Floats) -> Tape:
    """Puts a node unit * variable after the variables, in the place of each."""
    n_vars = tape.n_vars
    variables = count_up(n_vars)
    return tape._replace(
        op=np.insert(tape.op, n_vars, np.full(n_vars, SUM, np.uint8)),
        start=np.concatenate([tape.start[:n_vars], variables, tape.start[n_vars:] + np.int32(n_vars)]),
        operand=np.concatenate([variables, tape.operand + np.int32(n_vars)]),
        weight=np.concatenate([units, tape.weight]),
        value=np.concatenate([np.zeros(n_vars), tape.value]),
    )
