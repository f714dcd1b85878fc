"""The methods. Each has a recipe: a function that tells the driver which reductions to run."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from .._errors import InputError
from .._model.kept import Kept
from .._model.thresholds import MIN_ROUND_YIELD
from .._rewrite.rewriting import Scope
from . import fixing, paper, repairs, restarts, scaling, start_guard
from .clean_up import tidy_rows
from .forcing import forcing_rows
from .matching import MatchingBounds
from .policy import CAREFUL, TEARING, Policy
from .presolver import Conventions, Presolver
from .proposal import Proposer
from .selection import select

Recipe = Callable[[Presolver], MatchingBounds | None]

USUAL_CONVENTIONS = Conventions(
    clean_up=(tidy_rows, fixing.by_any_means, forcing_rows),
    repairs=(repairs.dependent_equalities, repairs.undefined_start),
)


class Method(NamedTuple):
    name: str
    recipe: Recipe
    conventions: Conventions = USUAL_CONVENTIONS
    rewrites: Scope | None = None  # these come before the recipe
    needs_rewrites: bool = False  # without any, the model is left as it is


def _none(presolver: Presolver) -> None:
    """Changes nothing."""


def _in_rounds(policy: Policy, presolver: Presolver) -> None:
    presolver.clean_up()
    presolver.repeat(partial(select, policy=policy), MIN_ROUND_YIELD)


def _auto(presolver: Presolver) -> None:
    misses = start_guard.Misses(presolver.stage)
    first = presolver.checkpoint()
    presolver.clean_up()
    clean = presolver.checkpoint()
    for policy in (CAREFUL, CAREFUL._replace(limits=CAREFUL.limits._replace(linear_only=True))):
        _in_rounds(policy, presolver)
        if not misses.are_far_worse_in(presolver.stage):
            break
        presolver.roll_back(clean, Kept.FAR_FROM_START)
    before, after = first.stage.problem, presolver.stage.problem
    if (after.n_vars, after.degrees_of_freedom) == (before.n_vars, before.degrees_of_freedom):
        presolver.roll_back(first)  # only inequalities went, which seldom pays for a changed path
    else:
        presolver.apply(scaling.large_survivors)


def _max(presolver: Presolver) -> None:
    """A matching, then tearing: each pivot is the one that spoils the fewest others."""
    paper.lm(Policy(), presolver)
    _in_rounds(TEARING, presolver)
    presolver.apply(scaling.large_survivors)


def _simulated(presolver: Presolver) -> None:
    from .simulation import simulate  # SciPy takes long to import

    _auto(presolver)
    presolver.repair()
    presolver.apply(simulate)


def _rescaled(recipe: Recipe, presolver: Presolver) -> MatchingBounds | None:
    matching = recipe(presolver)
    presolver.apply(scaling.all_survivors)
    return matching


def _by_name(recipes: dict[str, Recipe], **how: Any) -> dict[str, Method]:
    return {name: Method(name, recipe, **how) for name, recipe in recipes.items()}


def _papers_six(policy: Policy) -> dict[str, Recipe]:
    return {name: partial(recipe, policy) for name, recipe in paper.RECIPES.items()}


METHODS = {
    "none": Method("none", _none, Conventions(clean_up=())),
    **_by_name(_papers_six(Policy())),
    **_by_name({"auto": _auto, "max": _max}, rewrites=Scope()),
}
DEFAULT = Method("default", _auto)  # a solve decides whether to use it: see `_pipeline/policy.py`
PAPER_METHODS = _by_name(_papers_six(paper.POLICY), conventions=paper.CONVENTIONS)  # as published
RETRY_METHODS = _by_name(  # users cannot name these; they rewrite nothing, in case that was the trouble
    {
        "simulated": _simulated,
        "rescaled": partial(_rescaled, partial(_in_rounds, CAREFUL)),
        "rescaled-lm": partial(_rescaled, partial(paper.lm, Policy())),
    }
)


def unreduced(name: str, rewrites: Scope, is_repaired: bool) -> Method:
    conventions = USUAL_CONVENTIONS if is_repaired else Conventions(clean_up=())
    return Method(name, _none, conventions, rewrites, needs_rewrites=True)


def rescue(name: str, is_reduced: bool, start: Proposer | None, rewrites: Scope | None = None) -> Method:
    """Reduced by `auto`, or else only cleaned up."""

    def recipe(presolver: Presolver) -> None:
        _auto(presolver) if is_reduced else presolver.clean_up()
        presolver.repair()
        presolver.apply(restarts.loosen_surplus)
        if start:
            presolver.apply(start)

    return Method(name, recipe, rewrites=rewrites)


def find_method(name: str, as_published: bool = False) -> Method:
    """The method that a user names, in any letter case."""
    name = name.lower()
    if name == DEFAULT.name and not as_published:
        return DEFAULT
    if name not in METHODS and name != DEFAULT.name:
        raise InputError(f"there is no method {name!r}; choose from default, {', '.join(METHODS)}")
    if not as_published or name == "none":
        return METHODS[name]
    if name not in PAPER_METHODS:
        raise InputError(f"--paper needs one of the paper's methods ({', '.join(PAPER_METHODS)}), not {name}")
    return PAPER_METHODS[name]
