"""The six methods of Naik, Biegler, Bent and Parker, and the conventions under which they report them.

"Variable aggregation for nonlinear optimization problems", arXiv 2502.13869.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .._steps.move_start import MoveStart
from .._steps.step import Step
from .._steps.substitute import Substitute
from . import fixing, matching
from .matching import MatchingBounds
from .policy import Limits, Policy
from .presolver import Conventions, Presolver
from .proposal import Proposal
from .selection import select
from .stage import Stage


def _ld1(policy: Policy, presolver: Presolver) -> None:
    presolver.repeat(fixing.by_single_rows)


def _degree_two(limits: dict[str, Any], policy: Policy, presolver: Presolver) -> None:
    def propose(stage: Stage) -> Proposal:
        fixed = fixing.by_single_rows(stage)
        return (
            fixed if fixed.steps else select(stage, policy._replace(limits=policy.limits._replace(**limits)))
        )

    presolver.repeat(propose)


def _gr(policy: Policy, presolver: Presolver) -> None:
    presolver.run_round(lambda stage: select(stage, policy, matching.greedy(stage)))


def lm(policy: Policy, presolver: Presolver) -> MatchingBounds:
    found = []

    def propose(stage: Stage) -> Proposal:
        choice, bounds = matching.by_matching(stage)
        found.append(bounds)
        return select(stage, policy, choice)

    presolver.run_round(propose)
    return found[-1]


RECIPES: dict[str, Callable[[Policy, Presolver], MatchingBounds | None]] = {
    "ld1": _ld1,
    "ecd2": partial(_degree_two, {"max_variables": 2, "linear_only": True, "equal_coefficients": True}),
    "ld2": partial(_degree_two, {"max_variables": 2, "linear_only": True}),
    "d2": partial(_degree_two, {"max_variables": 2}),
    "gr": _gr,
    "lm": lm,
}


def _with_a_row_for_each_bound(step: Step) -> Step:
    if not isinstance(step, Substitute):
        return step
    row, side = np.nonzero(np.column_stack([step.has_lower, step.has_upper]))
    return replace(step, bounded=step.bounded[row], has_lower=side == 0, has_upper=side == 1)


def _as_published(proposal: Proposal) -> Proposal:
    steps = (_with_a_row_for_each_bound(step) for step in proposal.steps if not isinstance(step, MoveStart))
    return proposal._replace(steps=tuple(steps))


# The paper cleans nothing up, leaves the start alone, and turns every finite bound into a row of its own.
CONVENTIONS = Conventions(
    clean_up=(), amend=_as_published, bound_row_endings=("_lb", "_ub"), minds_start=False
)
POLICY = Policy(Limits(max_lost_start=np.inf, min_share=0, max_steepening=np.inf), drops_implied_bounds=False)
