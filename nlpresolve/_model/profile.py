"""What a solver, with its options, will do with a model."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import _calculus, _walk
from .arrays import Floats, count_up
from .derivatives import Jacobian
from .problem import Problem, Target
from .thresholds import (
    CHECK_TOLERANCE,
    MAX_SETTLED,
    MIN_SETTLED,
    SETTLED_PER_TOL,
    UNSCALED_SLOPE,
)

# The suffixes by which sIPOPT and k_aug are asked for results on every variable, in its own order and unit.
_SENSITIVITY = r"sens_\w+|red_hessian|dof_v|rh_name|dcdp|npdp|DeltaP"


class Tolerances(NamedTuple):
    """For the figures of the check. That for `dual` serves for the descent too."""

    primal: float = CHECK_TOLERANCE
    dual: float = CHECK_TOLERANCE
    slack: float = CHECK_TOLERANCE


def _not_known() -> float:
    return 0.0


class SolverProfile(NamedTuple):
    """All that the reductions, postsolve and the check know of a solver.

    The defaults are for an unknown solver. They guard against what IPOPT does by default, and rely on
    none of it.
    """

    # It may widen each bound b of an inequality or a variable by up to this share of max(1, |b|).
    relaxation: float = 1e-8
    # It moves its answer back inside the variables' bounds, so a restored answer should be inside too.
    clips_answer: bool = False
    # It starts a variable at least min(bound_push * max(1, |b|), bound_frac * width) inside each bound b.
    bound_push: float = 0.01
    bound_frac: float = 0.01
    # It takes a lower bound from the first down, or an upper bound from the second up, as no bound.
    lower_infinity: float = -1e19
    upper_infinity: float = 1e19
    # It maximises what the model minimises, and the other way round.
    reverses_objective: bool = False
    # How accurate it promises an answer to be that it calls optimal.
    tolerances: Tolerances = Tolerances()
    # The same for one that it calls acceptable.
    acceptable: Tolerances = Tolerances()
    # It may call a model solved, or acceptable, whose rows conflict by this much.
    overlooked: float = CHECK_TOLERANCE
    # It stops when its own measure of the error is below this.
    tol: float = 1e-8
    # It solves the model without its integrality and its special ordered sets.
    is_continuous: bool = False
    # The user has asked for just that.
    wants_relaxation: bool = False
    # Why it must get the model as it is, if it must.
    needs_original: str = ""
    # How far it is known to return a variable beyond an active bound near 0, or else 0. It is a function
    # because the solver must be run to find out, and few models need to know. A map does not store it.
    overshoot: Callable[[], float] = _not_known

    @property
    def infinity(self) -> float:
        """No reduction makes a bound, a value or a constant of this size."""
        return min(abs(self.lower_infinity), abs(self.upper_infinity))

    @property
    def accuracy(self) -> float:
        """The relative error of a variable that refinement leaves alone."""
        return min(max(SETTLED_PER_TOL * self.tol, MIN_SETTLED), MAX_SETTLED)

    def why_unreducible(self, problem: Problem) -> str:
        """Empty if the model may be reduced."""
        for suffix in problem.suffixes:
            if re.fullmatch(_SENSITIVITY, suffix.name):
                return f"the suffix {suffix.name} asks for sensitivities"
        factor = problem.suffix("scaling_factor", Target.OBJECTIVE)
        if factor and (factor.value < 0).any() and not self.reverses_objective:
            return "the objective has a negative scaling_factor, which may turn it round"
        return self.needs_original

    def sense(self, problem: Problem, objective: int = 0) -> float:
        """1 if the solver minimises, -1 if it maximises."""
        return -problem.sense(objective) if self.reverses_objective else problem.sense(objective)

    def interpret(self, problem: Problem) -> Problem:
        """The problem without the bounds that the solver ignores. An equality is never one of them."""
        bounds = problem.constraint_bounds()
        ignored = np.array([bounds[0] <= self.lower_infinity, bounds[1] >= self.upper_infinity])
        ignored &= np.isfinite(bounds) & (bounds[0] != bounds[1])
        if not ignored.any():
            return problem
        return problem.with_constraint_bounds(np.where(ignored, [[-np.inf], [np.inf]], bounds))

    def first_iterate(self, problem: Problem) -> Floats:
        """Where the solver begins: at x0, or at 0 without one, pushed inside the bounds."""
        return self.pushed_inside(problem, np.where(np.isnan(problem.x0), 0.0, problem.x0))

    def pushed_inside(self, problem: Problem, x: Floats) -> Floats:
        lower, upper = problem.lower, problem.upper
        with np.errstate(invalid="ignore"):
            room = self.bound_frac * np.maximum(upper - lower, 0.0)
            floor = lower + np.minimum(self.bound_push * np.maximum(1.0, np.abs(lower)), room)
            ceiling = upper - np.minimum(self.bound_push * np.maximum(1.0, np.abs(upper)), room)
        return np.fmin(np.fmax(x, floor), ceiling)

    def objective_slope(self, problem: Problem) -> float:
        """The objective's largest derivative at the first iterate, or else that from which it is scaled."""
        tape = _walk.select_outputs(
            problem.tape, count_up(problem.tape.n_outputs, problem.first_objective)[:1]
        )
        slopes = Jacobian(tape).at(_calculus.evaluate(tape, self.first_iterate(problem)))
        return float(np.abs(slopes[np.isfinite(slopes)]).max(initial=UNSCALED_SLOPE))


UNKNOWN_SOLVER = SolverProfile()
