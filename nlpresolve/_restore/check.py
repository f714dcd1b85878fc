"""Whether an answer is a local optimum, in figures that do not depend on the model's units."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from .._errors import RefusalError
from .._model import thresholds
from .._model.arrays import Floats
from .._model.problem import Answer, Problem
from .._model.profile import SolverProfile
from . import feasibility
from .point import Point
from .sizes import Sizes

if TYPE_CHECKING:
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

    def __str__(self) -> str:
        figures = {
            "primal": self.primal,
            "dual": self.dual,
            "slack": self.slack,
            "descent": self.descent or None,
        }
        text = ", ".join(f"{name} {value:.1e}" for name, value in figures.items() if value is not None)
        if self.broken_sets:
            text += f"; broken ordered sets: {self.broken_sets}, such as that of {self.worst['sets']}"
        if self.dual is None:
            text += "; optimality not checked"
        if self.unchecked_rows:
            text += f"; {self.unchecked_rows} of the rows not checked"
        return text


def check_answer(problem: Problem, answer: Answer, profile: SolverProfile) -> Check:
    """The answer has values for the variables. It passes within the profile's tolerances."""
    assert answer.x is not None
    return Examination(Point(problem, answer.x), answer, profile).check


class Examination:
    """The check, and what it has found on the way.

    For a verdict, the point alone is on trial: multipliers that fail or are missing are replaced, and no time
    goes on the optimality of a point that the solver does not claim. `is_convex` says that the solver has
    shown the curvature to be right. Its optimality may rest on the examination of its
    `lifted` form, which has the subgradients.
    """

    def __init__(
        self,
        point: Point,
        answer: Answer,
        profile: SolverProfile,
        for_verdict: bool = False,
        is_convex: bool = False,
        lifted: Examination | None = None,
    ) -> None:
        self.answer, self.onward = answer, point.x  # the best multipliers and the best point that were seen
        self.figures: dict[str, float] = {}
        self._places: dict[str, str] = {}
        self._point, self._profile, self._exploited = point, profile, 0.0
        problem, tolerances = point.problem, profile.tolerances
        self.sizes, opaque = Sizes(point, answer.objective), problem.tape.opaque_outputs()
        self._is_opaque, negligible = opaque[: problem.n_rows], min(tolerances.primal, thresholds.BALANCED)
        self._note("primal", feasibility.violations(self.sizes, negligible), problem.n_rows)
        for output in feasibility.broken_outputs(self.sizes, opaque)[:1]:
            self.figures["primal"], self._places["primal"] = np.inf, problem.row_name(output)
        whole = max(tolerances.primal, thresholds.INTEGRALITY)
        integers = feasibility.fractional_integers(problem, point.x, whole)
        sets = feasibility.stray_members(self.sizes, whole)
        strays = {
            kind: problem.col_name(cols[0]) for kind, cols in (("integers", integers), ("sets", sets)) if cols
        }

        has_choices = problem.n_logical or (problem.complement >= 0).any()
        if not (lifted and self._rest_on(lifted)) and not (
            has_choices or (problem.has_sets and not profile.is_continuous)
        ):
            may_search = self.figures["primal"] <= tolerances.primal and not opaque.any()
            may_search &= answer.claims_solved or not for_verdict
            are_held = bool(problem.integer.any()) and not (integers or profile.is_continuous)
            self._judge_optimality(are_held, may_search, may_search and for_verdict, is_convex)

        limits = tolerances._asdict() | {"descent": tolerances.dual}
        self.failures = [name for name, value in self.figures.items() if value > limits[name]]
        self.failures += [] if profile.wants_relaxation else strays
        self.check = Check(
            *(not self.failures, point.objective(answer.objective), self.figures["primal"]),
            *(self.figures.get("dual"), self.figures.get("slack"), self._places | strays),
            int(np.count_nonzero(opaque[: problem.first_objective])),
            *(len(integers), len(sets), self.figures.get("descent")),
        )

    @property
    def level(self) -> tuple[float, float] | None:
        """Of a feasible point: the objective as it is minimised, less and plus what makes no difference."""
        is_inside = (
            self.check.primal <= thresholds.BALANCED and self._exploited <= self._profile.tolerances.slack
        )
        is_feasible = self.check.passed or (is_inside and {"integers", "sets"}.isdisjoint(self.failures))
        if not (is_feasible and np.isfinite(self.check.objective)):
            return None
        middle = self._profile.sense(self._point.problem, self.answer.objective) * self.check.objective
        margin = thresholds.SAME_LEVEL * self.sizes.sharp_objective(1.0) if self.sizes.has_objective else 0.0
        return middle - margin, middle + margin

    def _rest_on(self, lifted: Examination) -> bool:
        """That form has every point of the model, so its optimum is the model's if the two agree."""
        gap = abs(self._point.objective(self.answer.objective) - lifted.check.objective)
        if not (lifted.check.passed and gap <= self._profile.tolerances.slack * self.sizes.objective):
            return False
        self.figures = lifted.figures | self.figures
        self._exploited = lifted._exploited
        return True

    def _note(self, name: str, by_constraint: Floats, n_rows: int) -> None:
        """The constraints may be those of a local model, which has more rows and variables."""
        problem, figures = self._point.problem, np.where(np.isnan(by_constraint), np.inf, by_constraint)
        figures[: problem.n_rows][self._is_opaque] = 0.0
        self.figures[name] = float(figures.max(initial=0.0))
        if self.figures[name] > 0:
            k = int(figures.argmax())
            is_col = 0 <= k - n_rows < problem.n_vars
            other = problem.col_name(k - n_rows) if is_col else "a kink or the edge of a domain"
            self._places[name] = problem.row_name(k) if k < problem.n_rows else other

    def _judge_optimality(self, are_held: bool, may_search: bool, may_improve: bool, is_convex: bool) -> None:
        """If the integers `are_held`, the solver's multipliers say nothing."""
        point, answer, sizes, tolerances = self._point, self.answer, self.sizes, self._profile.tolerances
        problem = point.problem
        has_duals = not are_held and (answer.y is not None or not problem.n_rows)
        if not (sizes.has_objective and (has_duals or may_improve)):
            self.figures |= {"dual": 0.0, "slack": 0.0} if has_duals else {}
            return
        from .stationarity import Stationarity  # a simulation does without

        if are_held:
            fixed = feasibility.with_integers_fixed(problem, point.x)
            sizes = Sizes(Point(fixed, point.x, point.jacobian), answer.objective)
        if not has_duals:
            answer = replace(answer, y=np.zeros(problem.n_rows), z_lower=None, z_upper=None)
        first_order = given = Stationarity(sizes, answer, self._profile.sense(problem, answer.objective))
        if may_improve and not (has_duals and first_order.error <= thresholds.CHECK_TOLERANCE):
            first_order = first_order.improved()
        if may_search and problem.may_have_corners:
            error = first_order.error if np.isfinite(point.slopes).all() else np.inf
            if error > thresholds.BALANCED:
                from .corners import at_corners

                local = at_corners(given, are_given=not may_improve)
                first_order = local if local and local.error < error / 2 else first_order
        if has_duals:
            self.answer, n_rows = first_order.answer.cut_to(problem.shape), len(first_order.y)
            self._exploited = first_order.exploited * answer.claims_solved
            self._note("dual", np.append(np.zeros(n_rows), first_order.dual), n_rows)
            self._note("slack", first_order.slack, n_rows)
        is_settled = first_order.error <= tolerances.dual or self.figures.get("slack", 0.0) > tolerances.slack
        if may_search and not (is_convex and is_settled and not first_order.may_run_off):
            self._search(first_order)

    def _search(self, first_order: Stationarity) -> None:
        from .descent import find_descent

        try:
            descent = find_descent(first_order, self._profile.tolerances.dual)
        except RefusalError:  # the matrix is too dense
            return
        self.figures["descent"] = descent.gain
        if descent.gain:
            self.onward = descent.x[: len(self.onward)]
            moves = np.abs(self.onward - self._point.x) / first_order.sizes.variables[: len(self.onward)]
            self._places["descent"] = self._point.problem.col_name(int(moves.argmax()))
