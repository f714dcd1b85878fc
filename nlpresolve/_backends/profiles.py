"""From a solver and its options to its profile. The options have IPOPT's names, which other solvers share."""

from collections.abc import Callable
from functools import partial

from .._model.profile import UNKNOWN_SOLVER, SolverProfile, Tolerances
from .._model.thresholds import CHECK_TOLERANCE, MAX_RELAXATION_GROWTH
from .identity import Identity
from .options import Options

_FIRST_UNCLIPPED = (3, 14)  # earlier IPOPTs move their answer back inside the bounds by default

# The check is on the unscaled original, so it allows a multiple of what each option states.
_PER_TOL = 100  # `tol` is on the scaled problem, in which gradients may be cut to 100
_PER_UNSCALED_TOL = 2  # for `constr_viol_tol` and `compl_inf_tol`, which we measure a little differently
_PER_MU_TARGET = 10  # IPOPT ends a barrier problem at an error of 10 mu


def profile_of(identify: Callable[[], Identity], options: Options) -> SolverProfile:
    """Only IPOPT reads `ipopt_options` and `ipopt.opt`. Any other solver is taken to see the arguments."""
    profile, for_ipopt = _as_stated(options.arguments_alone()), _as_stated(options)
    if profile != for_ipopt and "ipopt" in identify().name:
        profile = for_ipopt
    profile = profile._replace(tolerances=_promised(options))
    if profile.clips_answer:
        return profile
    distance = min(profile.relaxation, options.number("constr_viol_tol", CHECK_TOLERANCE))
    return profile._replace(overshoot=partial(_overshoot, identify, distance))


def _overshoot(identify: Callable[[], Identity], distance: float) -> float:
    name, version = identify()
    return distance if name == "ipopt" and version >= _FIRST_UNCLIPPED else 0.0


def _as_stated(seen: Options) -> SolverProfile:
    return SolverProfile(
        relaxation=max(seen.number("bound_relax_factor", UNKNOWN_SOLVER.relaxation), 0.0),
        clips_answer=seen.values.get("honor_original_bounds", "no").lower() == "yes",
        bound_push=_push(seen, "bound_push", UNKNOWN_SOLVER.bound_push),
        bound_frac=_push(seen, "bound_frac", UNKNOWN_SOLVER.bound_frac),
        lower_infinity=seen.number("nlp_lower_bound_inf", UNKNOWN_SOLVER.lower_infinity),
        upper_infinity=seen.number("nlp_upper_bound_inf", UNKNOWN_SOLVER.upper_infinity),
        reverses_objective=seen.number("obj_scaling_factor", 1.0) < 0,
    )


def _push(options: Options, key: str, default: float) -> float:
    """A warm start has a setting of its own, and falls back on the usual one."""
    usual = options.number(key, default)
    is_warm = options.values.get("warm_start_init_point", "no").lower() == "yes"
    return options.number(f"warm_start_{key}", usual) if is_warm else usual


def _promised(options: Options) -> Tolerances:
    def stated(key: str) -> float:
        return options.number(key, 0)

    overall = _PER_TOL * stated("tol")
    primal = max(
        _PER_UNSCALED_TOL * stated("constr_viol_tol"), MAX_RELAXATION_GROWTH * stated("bound_relax_factor")
    )
    slack = max(_PER_UNSCALED_TOL * stated("compl_inf_tol"), _PER_MU_TARGET * stated("mu_target"))
    return Tolerances(primal, 0.0, slack).at_least(max(overall, CHECK_TOLERANCE))
