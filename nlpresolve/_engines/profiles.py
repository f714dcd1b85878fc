"""From a solver and its options to its profile. The options have IPOPT's names, which other solvers share.

Every option of IPOPT 3.14 that is not named here means the same on a reduced model as on the original.
"""

from functools import partial

from .._model import thresholds
from .._model.problem import Problem, Target
from .._model.profile import UNKNOWN_SOLVER, SolverProfile, Tolerances
from .._model.thresholds import ACCEPTABLE_TOLERANCE, CHECK_TOLERANCE, MAX_TOLERANCE, UNSCALED_SLOPE
from .options import Options
from .solver import Solver

_FIRST_UNCLIPPED = (3, 14)  # earlier IPOPTs move their answer back inside the bounds by default

# The check has a scale of its own, so it allows a multiple of what each option states.
_PER_TOL = UNSCALED_SLOPE  # `tol` is on the scaled problem, in which gradients may be cut to that
_PER_UNSCALED_TOL = 2  # for `constr_viol_tol` and `compl_inf_tol`, which we measure a little differently
_PER_MU_TARGET = 10  # IPOPT ends a barrier problem at an error of 10 mu

# With these, the answer or the log is about this very form of the model. The value is each one's default.
_ABOUT_THE_FORM = {"derivative_test": "none", "run_sens": "no", "compute_red_hessian": "no"}
_NUMBERS_ABOUT_THE_FORM = ("mu_target", "num_linear_variables")
# A nonlinear definition would break the promise of the first four, and might have no value where the others
# let the solver go.
_FOR_LINEAR_ROWS = (
    *("grad_f_constant", "jac_c_constant", "jac_d_constant", "hessian_constant"),
    *("least_square_init_primal", "mehrotra_algorithm", "replace_bounds"),
)


def profile_of(solver: Solver, options: Options, problem: Problem | None = None) -> SolverProfile:
    """`options` are as this solver reads them. A `problem` of None is a file that we cannot read."""
    objective_scale = options.number("obj_scaling_factor", 1.0) * _user_scale(options, problem)
    tolerances = _promised(options, abs(objective_scale))
    acceptable = _acceptable(options, tolerances)
    at_most = _PER_UNSCALED_TOL * options.number("acceptable_constr_viol_tol", 0) or ACCEPTABLE_TOLERANCE
    overlooked = min(_PER_TOL * options.number("acceptable_tol", 0), at_most, MAX_TOLERANCE)
    profile = SolverProfile(
        relaxation=max(options.number("bound_relax_factor", UNKNOWN_SOLVER.relaxation), 0.0),
        clips_answer=options.word("honor_original_bounds") == "yes",
        bound_push=_push(options, "bound_push", UNKNOWN_SOLVER.bound_push),
        bound_frac=_push(options, "bound_frac", UNKNOWN_SOLVER.bound_frac),
        lower_infinity=options.number("nlp_lower_bound_inf", UNKNOWN_SOLVER.lower_infinity),
        upper_infinity=options.number("nlp_upper_bound_inf", UNKNOWN_SOLVER.upper_infinity),
        reverses_objective=objective_scale < 0,
        tolerances=tolerances,
        acceptable=acceptable,
        overlooked=max(tolerances.primal, overlooked),
        tol=options.number("tol", UNKNOWN_SOLVER.tol),
        is_continuous=(is_continuous := problem is not None and problem.is_discrete and solver.is_local),
        wants_relaxation=is_continuous and options.wants_relaxation,
        needs_original=_why_original(options, problem),
    )
    if profile.clips_answer:
        return profile
    distance = min(profile.relaxation, options.number("constr_viol_tol", CHECK_TOLERANCE))
    return profile._replace(overshoot=partial(_overshoot, solver, distance))


def _overshoot(solver: Solver, distance: float) -> float:
    name, version = solver.identity
    return distance if name == "ipopt" and version >= _FIRST_UNCLIPPED else 0.0


def _user_scale(options: Options, problem: Problem | None) -> float:
    factor = problem and problem.suffix("scaling_factor", Target.OBJECTIVE)
    if not factor or options.word("nlp_scaling_method") != "user-scaling":
        return 1.0
    return float(factor.value[factor.index == 0].sum()) or 1.0


def _why_original(options: Options, problem: Problem | None) -> str:
    keys = [key for key, default in _ABOUT_THE_FORM.items() if options.word(key) not in ("", default)]
    keys += [key for key in _NUMBERS_ABOUT_THE_FORM if options.number(key, 0) > 0]
    if keys:
        return f"{keys[0]}={options.word(keys[0])} would mean something else on another form of it"
    keys = [key for key in _FOR_LINEAR_ROWS if options.word(key) == "yes"]
    if keys and problem and problem.tape.nonlinear_outputs()[: problem.n_rows].any():
        return f"{keys[0]}=yes is not safe once nonlinear rows are substituted"
    return ""


def _push(options: Options, key: str, default: float) -> float:
    """A warm start has a setting of its own, and falls back on the usual one."""
    usual = options.number(key, default)
    is_warm = options.word("warm_start_init_point") == "yes"
    return options.number(f"warm_start_{key}", usual) if is_warm else usual


def _promised(options: Options, objective_scale: float) -> Tolerances:
    def stated(key: str) -> float:
        return options.number(key, 0)

    relaxed = thresholds.MAX_RELAXATION_GROWTH * stated("bound_relax_factor")
    primal = max(_PER_UNSCALED_TOL * stated("constr_viol_tol"), relaxed)
    dual = _PER_TOL * options.number("tol", UNKNOWN_SOLVER.tol) / min(objective_scale or 1.0, 1.0)
    slack = max(_PER_UNSCALED_TOL * stated("compl_inf_tol"), _PER_MU_TARGET * stated("mu_target"))
    return _meaningful(max(primal, stated("tol")), dual, max(slack, dual))


def _acceptable(options: Options, optimal: Tolerances) -> Tolerances:
    """Only the user can ask for less. IPOPT's own limits for this exit would pass a point that is 1% off."""
    tol = options.number("acceptable_tol", 0)
    keys = "acceptable_constr_viol_tol", "acceptable_compl_inf_tol"
    primal, slack = (_PER_UNSCALED_TOL * options.number(key, 0) for key in keys)
    return _meaningful(*map(max, (max(primal, tol), _PER_TOL * tol, max(slack, _PER_TOL * tol)), optimal))


def _meaningful(*limits: float) -> Tolerances:
    return Tolerances(*(min(max(limit, CHECK_TOLERANCE), MAX_TOLERANCE) for limit in limits))
