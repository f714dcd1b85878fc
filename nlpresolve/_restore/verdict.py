"""The one place that says whether a model was solved. `solve` and `postsolve` both end here."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from .._errors import LibraryError, despite_library
from .._model.arrays import Floats
from .._model.problem import Answer, Problem
from .._model.profile import SolverProfile, Tolerances
from .._model.thresholds import ACCEPTABLE_TOLERANCE, BALANCED, CHECK_TOLERANCE
from .._steps.map import Map
from .check import Check, Examination
from .point import Point
from .postsolve import restore
from .proof import summarise
from .refine import refine

# Result codes, as in a .sol file.
SOLVED, ACCEPTABLE, FEASIBLE_POINT, DOUBTFUL, PROVEN_INFEASIBLE, UNBOUNDED = 0, 1, 2, 100, 200, 300
OUT_OF_CPU_TIME, OUT_OF_TIME, INTERRUPTED = 401, 402, 403
FAILED_CHECK, NO_ANSWER = 520, 521

_REFINED = "nlpresolve: the answer to the reduced model was refined by Newton's method"
# By failure, and the most telling first. Each has the place and the figure of the check.
_REASONS = {
    "primal": "{} is missed by {:.2g} of its size",
    "descent": "moving {} improves the objective by {:.2g} of its size, so this is no local optimum",
    "dual": "the slopes of {} do not balance, by {:.2g} of their size",
    "slack": "{} has a multiplier but is not at that bound, which may cost {:.2g} of the objective's size",
    "integers": "this answers the relaxed model: {} is not whole. Bonmin honours integers",
    "sets": "this answers the relaxed model: the ordered set of {} is broken",
}


class Verdict(NamedTuple):
    answer: Answer  # to the original; it claims to be solved only if it is
    check: Check | None = None
    onward: Floats | None = None  # a point from which a solver may do better
    level: tuple[float, float] | None = None  # see `Examination`
    is_relaxed: bool = False  # all is right but for the integers or the ordered sets

    @property
    def error(self) -> float:
        """The check's worst figure."""
        check = self.check
        figures = (check.primal, check.dual, check.slack, check.descent) if check else (np.inf,)
        return max(figure or 0.0 for figure in figures)

    def beats(self, other: "Verdict") -> bool:
        """Whether it has a feasible point, and the other has none or a clearly worse one."""
        return self.level is not None and (other.level is None or self.level[1] < other.level[0])


def no_answer(reason: object) -> Verdict:
    return Verdict(Answer(f"nlpresolve: {reason}", NO_ANSWER))


@np.errstate(all="ignore")
def judge(
    map_: Map,
    answer: Answer,
    tolerance: float | None = None,
    reduced: Problem | None = None,
    is_convex: bool = False,
) -> Verdict:
    """Restores an answer to the map's reduced problem, checks it on the original, and gives it its code.

    The check asks for what the map's solver promises, or for the user's `tolerance`. The answer is refined,
    if the reduction let the solver stop too soon. The `reduced` problem, if it is at hand, spares us making
    it again. `is_convex` is as for `Examination`.
    """
    work = partial(_judge, map_, answer, tolerance, lambda: reduced or map_.replay(), is_convex)
    if not map_.needs_libraries:
        return despite_library(work)
    if not map_.original.tape.imports.can_call:
        raise LibraryError("the way back needs a library of imported functions that has failed")
    return work()


def _judge(
    map_: Map, answer: Answer, tolerance: float | None, reduced: Callable[[], Problem], is_convex: bool
) -> Verdict:
    profile = _demanding(map_.profile, answer.code, tolerance)
    lifted, is_convex = map_.after_rewrites(), is_convex or map_.is_convex
    restored, point = restore(lifted, answer)
    if point is None:
        if (answer.code or 0) >= DOUBTFUL:
            return Verdict(restored)
        return no_answer(
            f"the answer has no values for the variables\nThe solver said: {_as_claim(answer.message)}"
        )
    found = Examination(point, restored, profile, True, is_convex)
    if answer.claims_solved and (better := refine(lifted, reduced, answer, found)):
        refined, point = restore(lifted, replace(better, message=f"{answer.message}\n{_REFINED}"))
        if point and not (again := Examination(point, refined, profile, True, is_convex)).failures:
            found = again
    if map_.rewrites:
        found = _on_the_original(map_, found, profile)
    restored, check = found.answer, found.check
    if profile.clips_answer and restored.x is not None:
        restored = replace(restored, x=np.clip(restored.x, map_.original.lower, map_.original.upper))
    if not answer.claims_solved:
        may_go_on = found.level and answer.status != "unbounded" and answer.code != INTERRUPTED
        return Verdict(restored, check, found.onward if may_go_on else None, found.level)
    if found.failures:
        return _refusal(found, restored)
    if answer.code is None:  # the file ends before its status, so only the check can vouch for it
        message = _as_claim(restored.message) if check.dual is None else restored.message
        restored = replace(restored, code=DOUBTFUL if check.dual is None else SOLVED, message=message)
    return Verdict(restored, check, found.onward if _is_rough(found, profile, lifted) else None, found.level)


def _on_the_original(map_: Map, lifted: Examination, profile: SolverProfile) -> Examination:
    """Goes on from the examination of the rewritten model."""
    from .._model.saturation import evaluable  # the ordinary call does without

    answer = map_.undo_rewrites(lifted.answer)
    # A slack epigraph may hide a slope, unless the model is convex.
    x, sizes = lifted.sizes.point.x, lifted.sizes.variables
    may_rest = all(
        step.keeps_multipliers and (map_.is_convex or step.is_tight(x, sizes)) for step in map_.rewrites
    )
    assert answer.x is not None
    point = Point(evaluable(map_.original, answer.x), answer.x)
    return Examination(point, answer, profile, True, map_.is_convex, lifted if may_rest else None)


def _refusal(found: Examination, restored: Answer) -> Verdict:
    """For a claim of success that the check does not bear out."""
    check, failure = found.check, next(name for name in _REASONS if name in found.failures)
    place, is_relaxed = check.worst[failure], failure in ("integers", "sets")
    code, reason = DOUBTFUL, _REASONS[failure].format(place, found.figures.get(failure))
    if check.descent == np.inf:
        code = UNBOUNDED
        reason = f"there is no optimum here: the objective keeps improving as {place} runs off"
    elif failure == "primal" and check.primal > ACCEPTABLE_TOLERANCE:
        code = FAILED_CHECK
    if not is_relaxed and code != UNBOUNDED:
        reason = f"the answer fails the check on the original model: {reason}"
    message = f"nlpresolve: {reason}\nThe solver said: {_as_claim(restored.message)}"
    may_go_on = not is_relaxed and code != UNBOUNDED and check.primal < np.inf
    answer = replace(restored, code=code, message=message)
    return Verdict(answer, check, found.onward if may_go_on else None, found.level, is_relaxed)


def _is_rough(found: Examination, profile: SolverProfile, map_: Map) -> bool:
    """Whether an answer that passes is worth polishing. A larger model pools more errors in a figure."""
    usual = max(BALANCED, profile.accuracy) * map_.original.shape.n_constraints**0.5
    is_wanted = found.check.dual is not None and max(profile.tolerances) <= CHECK_TOLERANCE
    return is_wanted and max(found.figures.values()) > usual


def _as_claim(message: str) -> str:
    """Users and their scripts search for the solver's words of success, so a failure does not repeat them."""
    message = re.sub(r"(?i)solved to acceptable level\.?", "it claims an acceptable point", message)
    return re.sub(r"(?i)optimal solution found", "it claims an optimum", message)


def judge_without_solver(map_: Map) -> Verdict | None:
    """For a model that is proven infeasible, or that has no variable left. None if a solver is needed."""
    if map_.proof:
        return Verdict(Answer(f"nlpresolve: {summarise(map_.original, map_.proof)}", PROVEN_INFEASIBLE))
    n_rows, n_vars = map_.stack.shape
    if n_vars:
        return None
    message = "nlpresolve: Optimal Solution Found by presolve alone"
    verdict = judge(map_, Answer(message, SOLVED, np.zeros(0), np.zeros(n_rows)))
    is_sound = verdict.check and verdict.check.passed and not verdict.check.unchecked_rows
    return verdict._replace(onward=None) if is_sound else None


def _demanding(profile: SolverProfile, code: int | None, tolerance: float | None) -> SolverProfile:
    tolerances = profile.acceptable if code == ACCEPTABLE else profile.tolerances
    tolerances = tolerances if tolerance is None else Tolerances(*[tolerance] * 3)
    return profile._replace(tolerances=tolerances)
