"""The methods. Each is a function that drives a `Reduction`.

The first six are those of Naik, Biegler, Bent and Parker, "Variable aggregation for nonlinear
optimization problems", arXiv 2502.13869.
"""

from collections.abc import Callable
from functools import partial

from . import fixing, matching
from .policy import Policy
from .reduction import Reduction
from .selection import select
from .stage import Definitions, Stage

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


CAREFUL = Policy(
    most_variables=12, least_pivot=1e-3, most_gain=1e6, weigh=True, most_cost=2, bound_row_cost=100
)
TEARING = Policy(most_variables=1000, weigh=True, entry_cost=0.01, spoiled_pivot_cost=10)


def weighed(policy: Policy, reduction: Reduction) -> None:
    reduction.clean_up()
    reduction.repeat(partial(select, policy=policy), least_share=0.02)


METHODS: dict[str, Method] = {
    "none": _none,
    "ld1": _ld1,
    "ecd2": partial(_degree_two, Policy(most_variables=2, linear_only=True, equal_coefficients=True)),
    "ld2": partial(_degree_two, Policy(most_variables=2, linear_only=True)),
    "d2": partial(_degree_two, Policy(most_variables=2)),
    "gr": _gr,
    "lm": _lm,
    "auto": partial(weighed, CAREFUL),
    "max": partial(weighed, TEARING),
}
PAPER_METHODS = ("ld1", "ecd2", "ld2", "d2", "gr", "lm")
VARIANTS: dict[str, Method] = {}
RETRY_ORDER = ("auto", "none", "d2", "lm")
