"""The methods. Each is a function that drives a `Reduction`.

The first six are those of Naik, Biegler, Bent and Parker, "Variable aggregation for nonlinear
optimization problems", arXiv 2502.13869.
"""

from collections.abc import Callable
from functools import partial

from . import fixing, matching, scaling, start_guard
from .policy import Policy
from .reduction import Reduction
from .selection import select
from .stage import Definitions, Kept, Stage

Method = Callable[[Reduction], None]


def _none(reduction: Reduction) -> None:
    """Changes nothing."""


def _ld1(reduction: Reduction) -> None:
    reduction.repeat(fixing.by_single_rows)


def _degree_two(policy: Policy, reduction: Reduction) -> None:
    def propose(stage: Stage) -> Definitions:
        fixed = fixing.by_single_rows(stage)
        return fixed if len(fixed.col) else select(stage, policy)

    reduction.repeat(propose)


def _gr(reduction: Reduction) -> None:
    def propose(stage: Stage) -> Definitions:
        return select(
            stage,
            Policy(),
            matching.greedy(stage.incidence, matching.usable_entries(stage), stage.problem.n_vars),
        )

    reduction.apply(propose)


def _lm(reduction: Reduction) -> None:
    def propose(stage: Stage) -> Definitions:
        usable = matching.usable_entries(stage)
        choice, reduction.matching = matching.by_matching(stage.incidence, usable, stage.problem.n_vars)
        return select(stage, Policy(), choice)

    reduction.apply(propose)


# A bound that becomes a row trades a variable for a slack and gains nothing, so `auto` never pays for one.
CAREFUL = Policy(
    most_variables=12,
    least_pivot=1e-2,
    most_gain=1e6,
    most_slope=1e8,
    most_depth=50,
    most_width=16,
    most_shift=0.1,
    weigh=True,
    most_cost=2.2,
    hessian_cost=0.3,
    nonlinear_row_cost=0.25,
    bound_row_cost=100,
)
TEARING = Policy(
    most_variables=60,
    most_gain=1e10,
    most_depth=6,
    most_width=40,
    weigh=True,
    entry_cost=0.01,
    spoiled_pivot_cost=10,
)


def _in_rounds(policy: Policy, reduction: Reduction) -> None:
    reduction.clean_up()
    reduction.repeat(partial(select, policy=policy), least_share=0.15)  # the next would find a tenth as many


def _auto(reduction: Reduction) -> None:
    misses = start_guard.Misses(reduction.stage)
    first = reduction.stage.without_caches()
    reduction.clean_up()
    clean = reduction.stage.without_caches()
    for policy in (CAREFUL, CAREFUL._replace(linear_only=True)):
        _in_rounds(policy, reduction)
        if not misses.are_far_worse_in(reduction.stage):
            break
        reduction.go_back(clean, Kept.FAR_FROM_START)
    before, after = first.problem, reduction.stage.problem
    if (after.n_vars, after.degrees_of_freedom) == (before.n_vars, before.degrees_of_freedom):
        reduction.stage = first  # only inequalities went, which seldom pays for a changed path
    else:
        reduction.stage = scaling.rescale(reduction.stage)


def _max(reduction: Reduction) -> None:
    """A matching, then tearing: each pivot is the one that spoils the fewest others."""
    _lm(reduction)
    reduction.matching = None
    _in_rounds(TEARING, reduction)
    reduction.stage = scaling.rescale(reduction.stage)


def _simulated(reduction: Reduction) -> None:
    from .simulation import simulate  # SciPy takes long to import

    _auto(reduction)
    reduction.stage = simulate(reduction.stage)


def _rescaled(method: Method, reduction: Reduction) -> None:
    method(reduction)
    reduction.stage = scaling.rescale(reduction.stage, boldly=True)


METHODS: dict[str, Method] = {
    "none": _none,
    "ld1": _ld1,
    "ecd2": partial(_degree_two, Policy(most_variables=2, linear_only=True, equal_coefficients=True)),
    "ld2": partial(_degree_two, Policy(most_variables=2, linear_only=True)),
    "d2": partial(_degree_two, Policy(most_variables=2)),
    "gr": _gr,
    "lm": _lm,
    "auto": _auto,
    "max": _max,
}
PAPER_METHODS = ("ld1", "ecd2", "ld2", "d2", "gr", "lm")

# Reductions that only retry uses, and the order in which it tries them.
VARIANTS: dict[str, Method] = {
    "simulated": _simulated,
    "rescaled": partial(_rescaled, partial(_in_rounds, CAREFUL)),
    "rescaled-lm": partial(_rescaled, _lm),
}
RETRY_ORDER = ("simulated", "none", "rescaled", "rescaled-lm", "gr")
