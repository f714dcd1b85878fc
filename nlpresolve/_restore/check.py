"""Whether an answer is a local optimum, in figures that do not depend on the model's units."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._model import thresholds
from .._model.arrays import Floats
from .._model.problem import Answer, Problem
from .._model.profile import SolverProfile, Tolerances
from . import feasibility
from .point import Point
from .sizes import Sizes

if TYPE_CHECKING:  # a model without an objective needs neither
    from .descent import Descent
    from .stationarity import Stationarity


@dataclass(frozen=True)
class Check:
    """The worst residuals of an answer. `dual`, `slack` and `descent` are None where they were not judged."""

    passed: bool
    objective: float
    primal: float
    dual: float | None
    slack: float | None
    worst: dict[str, str]  # for each figure, the row or variable that has it
    unchecked_rows: int  # those with counting operators, or with imported functions that we cannot call
    fractional_integers: int
    broken_sets: int = 0  # special ordered sets with too many members that are not 0
    descent: float | None = None  # what a feasible point nearby gains; infinite if there is no end to that

    @property
    def figures(self) -> dict[str, float]:
        found = {name: getattr(self, name) for name in ("primal", "dual", "slack", "descent")}
        return {name: value for name, value in found.items() if value is not None}

    def __str__(self) -> str:
        text = ", ".join(
            f"{name} {value:.1e}" for name, value in self.figures.items() if value or name != "descent"
        )
        if self.broken_sets:
            text += f"; broken ordered sets: {self.broken_sets}, such as that of {self.worst['sets']}"
        if self.dual is None:
            text += "; optimality not checked"
        if self.unchecked_rows:
            text += f"; {self.unchecked_rows} of the rows not checked"
        return text


class Examination(NamedTuple):
    check: Check
    answer: Answer  # perhaps with better multipliers
    failures: list[str]  # the figures that are too large, and then "integers" and "sets"
    onward: Floats  # the best point that was seen
    level: tuple[float, float] | None  # of a feasible point: around the objective, as the solver minimises it


def check_answer(problem: Problem, answer: Answer, profile: SolverProfile) -> Check:
    """The answer has values for the variables. It passes within the profile's tolerances."""
    assert answer.x is not None
    return examine(Point(problem, answer.x), answer, profile).check


def examine(
    point: Point, answer: Answer, profile: SolverProfile, may_improve: bool = False, is_convex: bool = False
) -> Examination:
    """If it `may_improve` the multipliers, it does so where they fail or are missing.

    `is_convex` says that the solver has shown the curvature to be right.
    """
    problem, tolerances, x = point.problem, profile.tolerances, point.x
    sizes, opaque = Sizes(point, answer.objective), problem.tape.opaque_outputs()
    known = np.append(~opaque[: problem.n_rows], np.ones(problem.n_vars, dtype=bool))
    negligible = min(tolerances.primal, thresholds.BALANCED)
    figures = {"primal": np.where(known, feasibility.violations(sizes, negligible), 0.0)}
    whole = max(tolerances.primal, thresholds.INTEGRALITY)
    strays = {
        "integers": feasibility.fractional_integers(problem, x, whole),
        "sets": feasibility.stray_members(sizes, whole),
    }
    is_held = problem.integer.any() and not (strays["integers"] or profile.is_continuous)
    is_smooth = not (
        problem.n_logical
        or (problem.complement >= 0).any()
        or (problem.has_sets and not profile.is_continuous)
    )
    has_duals = not is_held and (answer.y is not None or not problem.n_rows)
    broken = feasibility.broken_outputs(sizes, opaque)
    holds = not broken and figures["primal"].max(initial=0.0) <= tolerances.primal
    descent, exploited = None, 0.0
    if is_smooth and not sizes.has_objective:
        figures |= dict.fromkeys(("dual", "slack") * has_duals, np.zeros(0))
    elif is_smooth and (has_duals or (may_improve and holds and not opaque.any())):
        if is_held:
            sizes = Sizes(
                Point(feasibility.with_integers_fixed(problem, x), x, point.jacobian), answer.objective
            )
        may_search = holds and not opaque.any()
        first_order = _first_order(sizes, answer, profile, has_duals, may_improve and may_search)
        if has_duals:
            answer, exploited = first_order.answer, first_order.exploited
            figures["dual"] = np.append(np.zeros(problem.n_rows), first_order.dual)
            figures["slack"] = np.where(known, first_order.slack, 0.0)
        if may_search and (answer.claims_solved or not may_improve):
            is_shown = is_convex and first_order.is_within(tolerances) and not first_order.may_run_off
            descent = None if is_shown else _descent(first_order, tolerances.dual)

    worst, where = {}, {}
    for name, residuals in figures.items():
        residuals = np.where(np.isnan(residuals), np.inf, residuals)
        worst[name] = float(residuals.max(initial=0.0))
        if worst[name] > 0:
            k = int(residuals.argmax())
            where[name] = problem.row_name(k) if k < problem.n_rows else problem.col_name(k - problem.n_rows)
    for output in broken[:1]:
        worst["primal"], where["primal"] = np.inf, problem.row_name(output)
    if descent:
        worst["descent"] = descent.gain
        where |= {"descent": problem.col_name(descent.col)} if descent.gain else {}
    where |= {kind: problem.col_name(cols[0]) for kind, cols in strays.items() if cols}
    failures = [name for name, value in worst.items() if value > getattr(tolerances, name, tolerances.dual)]
    failures += [kind for kind, cols in strays.items() if cols and not profile.wants_relaxation]
    objective = point.objective(answer.objective)
    check = Check(
        *(not failures, objective, worst["primal"], worst.get("dual"), worst.get("slack"), where),
        int(np.count_nonzero(opaque[: problem.first_objective])),
        *(len(strays["integers"]), len(strays["sets"]), worst.get("descent")),
    )
    is_feasible = worst["primal"] <= thresholds.BALANCED and not (
        answer.claims_solved and exploited > tolerances.slack
    )
    level = None
    if (is_feasible or not failures) and np.isfinite(objective) and not strays.keys() & failures:
        middle, margin = (
            profile.sense(problem, answer.objective) * objective,
            thresholds.SAME_LEVEL * sizes.objective if sizes.has_objective else 0.0,
        )
        level = middle - margin, middle + margin
    return Examination(check, answer, failures, descent.x if descent and descent.gain < np.inf else x, level)


def _first_order(
    sizes: Sizes, answer: Answer, profile: SolverProfile, has_duals: bool, may_improve: bool
) -> Stationarity:
    from .stationarity import Stationarity

    problem = sizes.point.problem
    if not has_duals:
        answer = replace(answer, y=np.zeros(problem.n_rows), z_lower=None, z_upper=None)
    given = Stationarity(sizes, answer, profile.sense(problem, answer.objective))
    if not (may_improve and answer.claims_solved) or (has_duals and given.is_within(Tolerances())):
        return given
    try:
        improved = given.improved()
    except RuntimeError:  # the matrix is beyond our factorisation
        return given
    return (
        improved if not has_duals or improved.error < given.error * thresholds.BETTER_MULTIPLIERS else given
    )


def _descent(first_order: Stationarity, enough: float) -> Descent | None:
    """None if the matrix is beyond our factorisation."""
    from .._errors import RefusalError
    from .descent import find_descent

    try:
        return find_descent(first_order, enough)
    except (RuntimeError, RefusalError):
        return None
