"""Whether an answer solves the original. Every command asks `judge`, and nothing else decides it."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from .._errors import LibraryError, despite_library
from .._model.problem import Answer, Problem
from .._model.profile import SolverProfile, Tolerances
from .._model.thresholds import ACCEPTABLE_TOLERANCE, MAX_RESIDUAL_GROWTH, UNSCALED_SLOPE
from .._steps.map import Map
from .check import Check, check_answer
from .postsolve import restore
from .proof import summarise
from .refine import refine

# Result codes, as in a .sol file.
SOLVED, ACCEPTABLE, FEASIBLE_POINT, DOUBTFUL, PROVEN_INFEASIBLE = 0, 1, 2, 100, 200
OUT_OF_CPU_TIME, OUT_OF_TIME, INTERRUPTED = 401, 402, 403
FAILED_CHECK, NO_ANSWER = 520, 521

_REFINED = "nlpresolve: the answer to the reduced model was refined by Newton's method"


class Verdict(NamedTuple):
    answer: Answer  # to the original; it claims to be solved only if it is
    check: Check | None = None


def no_answer(reason: object) -> Verdict:
    return Verdict(Answer(f"nlpresolve: {reason}", NO_ANSWER))


@np.errstate(all="ignore")
def judge(
    map_: Map, answer: Answer, tolerance: float | None = None, reduced: Problem | None = None
) -> Verdict:
    """Restores an answer to the map's reduced problem, checks it on the original, and gives it its code.

    The check asks for what the map's solver promises. An answer that is called optimal and fails it is
    *inaccurate* if it is nearly feasible, and presolve has not made it worse. That is accepted, with a note,
    for an unreduced model, as the plain solver would give it. After a reduction, which may be what led the
    solver astray, it is doubtful. A user who names a `tolerance` is given no inaccurate answer.

    One that passes is refined, if the reduction let the solver stop too soon. The `reduced` problem, if
    it is at hand, spares us making it again, and has the start, which a stored map lacks.
    """
    work = partial(_judge, map_, answer, tolerance, reduced)
    if not map_.needs_libraries:
        return despite_library(work)
    if not map_.original.tape.imports.can_call:
        raise LibraryError("the way back needs a library of imported functions that has failed")
    return work()


def _judge(map_: Map, answer: Answer, tolerance: float | None, reduced: Problem | None) -> Verdict:
    profile = _demanding(map_.profile, answer.code, tolerance)
    replay = cache(lambda: reduced or map_.replay())
    restored, point = restore(map_, answer)
    if point is None:
        if (answer.code or 0) >= DOUBTFUL:
            return Verdict(restored)
        return no_answer(
            f"the answer has no values for the variables\nThe solver said: {_as_claim(answer.message)}"
        )
    check = check_answer(map_.original, restored, profile, point)
    is_sound = answer.claims_solved and (check.passed or _is_scaled_away(answer, check, profile, reduced))
    if is_sound and (better := refine(map_, replay, answer, restored, point, is_suspect=not check.passed)):
        refined, point = restore(map_, replace(better, message=f"{answer.message}\n{_REFINED}"))
        if (recheck := check_answer(map_.original, refined, profile, point)).passed:
            restored, check = refined, recheck
    if profile.clips_answer and restored.x is not None:
        restored = replace(restored, x=np.clip(restored.x, map_.original.lower, map_.original.upper))

    code, message = answer.code, restored.message
    if not answer.claims_solved:
        return Verdict(restored, check)
    if check.passed:
        if code is None:  # the file ends before its status, so only the check can vouch for it
            code = DOUBTFUL if check.dual is None else SOLVED
    elif check.broken_sets and profile.ignores_sets and _is_within(check, profile.tolerances):
        message += (
            f"\nnlpresolve: the solver ignores special ordered sets (SOS), and breaks {check.broken_sets}"
        )
    elif tolerance is None and _is_only_inaccurate(map_, replay, answer, check, profile):
        message += f"\nnlpresolve: the solver's own answer is only this accurate: {check}"
        # A square model has no freedom that wrong duals could hide, so its point is as good as its rows.
        is_root = map_.original.degrees_of_freedom <= 0 and check.primal <= profile.tolerances.primal
        code = code if (map_.stack.keeps_model or is_root) and code is not None else DOUBTFUL
    else:
        message = f"nlpresolve: the answer fails the check on the original model ({check})"
        code, message = FAILED_CHECK, f"{message}\nThe solver said: {answer.message}"
    judged = replace(restored, code=code, message=message)
    return Verdict(judged if judged.claims_solved else replace(judged, message=_as_claim(message)), check)


def _as_claim(message: str) -> str:
    """Users and their scripts search for the solver's words of success, so a failure does not repeat them."""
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
    return verdict if verdict.check and verdict.check.passed and not verdict.check.unchecked_rows else None


def _demanding(profile: SolverProfile, code: int | None, tolerance: float | None) -> SolverProfile:
    tolerances = profile.acceptable if code == ACCEPTABLE else profile.tolerances
    if tolerance is not None:
        tolerances = tolerances.at_least(tolerance) if code == ACCEPTABLE else Tolerances(*[tolerance] * 3)
    return profile._replace(tolerances=tolerances)


def _figures(check: Check) -> tuple[float, float, float]:
    return check.primal, check.dual or 0.0, check.slack or 0.0


def _is_within(check: Check, tolerances: Tolerances) -> bool:
    return all(figure <= limit for figure, limit in zip(_figures(check), tolerances, strict=True))


def _is_scaled_away(answer: Answer, check: Check, profile: SolverProfile, reduced: Problem | None) -> bool:
    """Whether it fails only since the solver discounts a steep start or large multipliers."""
    multipliers = [np.abs(part) for part in (answer.y, answer.z_lower, answer.z_upper) if part is not None]
    largest = max((part.max(initial=UNSCALED_SLOPE) for part in multipliers), default=UNSCALED_SLOPE)
    slope = profile.objective_slope(reduced) if reduced else UNSCALED_SLOPE
    dual = max(profile.tol * slope * largest / UNSCALED_SLOPE, profile.tolerances.dual)
    return not check.broken_sets and _is_within(check, profile.tolerances._replace(dual=dual))


def _is_only_inaccurate(
    map_: Map, replay: Callable[[], Problem], answer: Answer, check: Check, profile: SolverProfile
) -> bool:
    if check.broken_sets and not profile.ignores_sets:
        return False
    if check.primal > max(ACCEPTABLE_TOLERANCE, profile.tolerances.primal) or max(_figures(check)) == np.inf:
        return False
    if map_.stack.keeps_model:
        return True
    on_reduced = check_answer(replay(), answer, profile)
    return all(
        ours <= max(limit, MAX_RESIDUAL_GROWTH * theirs) < np.inf
        for ours, theirs, limit in zip(_figures(check), _figures(on_reduced), profile.tolerances, strict=True)
    )
