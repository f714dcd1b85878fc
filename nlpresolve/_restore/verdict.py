"""Whether an answer to a reduced model solves the original."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._formats.nl_write import Layout
from .._model.arrays import invert
from .._model.map import Map
from .._model.problem import Answer, Problem
from .check import Check, Tolerances, check_answer
from .point import Point
from .postsolve import restore

DOUBTFUL, PROVEN_INFEASIBLE, FAILED_CHECK, NO_ANSWER = 100, 200, 520, 521  # result codes
_LOOSEST = 1e-2  # no solver promises less


class Verdict(NamedTuple):
    answer: Answer  # to the original; it claims to be solved only if it is
    check: Check | None = None


@np.errstate(all="ignore")
def judge(
    map_: Map, answer: Answer, tolerances: Tolerances, solved: tuple[Problem, Layout] | None = None
) -> Verdict:
    """Restores an answer and checks it.

    Given the model that was `solved`, an answer that fails but is as good on the original as on that one is
    not turned down. After a reduction, which may be what led the solver astray, it is only doubtful.
    """
    restored, point = restore(map_, answer)
    verdict = _checked(map_.original, restored, tolerances, point)
    if solved is None or not _is_nearly_solved(verdict, tolerances):
        return _ruled(verdict, excused=False)
    problem, layout = solved
    own = check_answer(problem, _in_own_order(problem, layout, answer), tolerances)
    ruled = _ruled(verdict, excused=_is_no_worse(verdict.check, own, tolerances))
    if ruled.answer.claims_solved and problem.tape is not map_.original.tape:
        return ruled._replace(answer=replace(ruled.answer, code=DOUBTFUL))
    return ruled


@np.errstate(all="ignore")
def judge_unreduced(original: Problem, answer: Answer, tolerances: Tolerances) -> Verdict:
    """For an answer to the user's own file, where presolve has no part in any inaccuracy."""
    verdict = _checked(original, answer, tolerances, None)
    return _ruled(verdict, excused=_is_nearly_solved(verdict, tolerances))


def _checked(original: Problem, answer: Answer, tolerances: Tolerances, point: Point | None) -> Verdict:
    if answer.x is not None:
        return Verdict(answer, check_answer(original, answer, tolerances, point))
    if (answer.code or 0) >= 100:
        return Verdict(answer)
    message = f"nlpresolve: the answer has no values for the variables\nThe solver said: {answer.message}"
    return Verdict(replace(answer, code=NO_ANSWER, message=message))


def _figures(check: Check) -> tuple[float, float, float]:
    return check.primal, check.dual or 0.0, check.slack or 0.0


def _is_nearly_solved(verdict: Verdict, tolerances: Tolerances) -> bool:
    """Whether the answer fails the check, but may be as accurate as its solver means it to be."""
    answer, check = verdict
    if check is None or check.passed or not answer.claims_solved:
        return False
    return check.primal <= max(_LOOSEST, tolerances.primal) and max(_figures(check)) < np.inf


def _is_no_worse(restored: Check | None, own: Check, tolerances: Tolerances) -> bool:
    return restored is not None and all(
        ours <= max(limit, 2 * theirs) < np.inf
        for ours, theirs, limit in zip(_figures(restored), _figures(own), tolerances, strict=True)
    )


def _ruled(verdict: Verdict, excused: bool) -> Verdict:
    """Takes the claim to be solved from an answer that fails the check, unless it is `excused`."""
    answer, check = verdict
    if check is None or check.passed or not answer.claims_solved:
        return verdict
    if excused:
        note = f"nlpresolve: the solver's own answer is only this accurate: {check}"
        return Verdict(replace(answer, message=f"{answer.message}\n{note}"), check)
    note = f"nlpresolve: the answer fails the check on the original model ({check})"
    message = f"{note}\nThe solver said: {answer.message}"
    return Verdict(replace(answer, code=FAILED_CHECK, message=message), check)


def _in_own_order(problem: Problem, layout: Layout, answer: Answer) -> Answer:
    cols, rows = invert(layout.cols, problem.n_vars), invert(layout.outputs[: problem.n_rows], problem.n_rows)
    x, z_lower, z_upper = (None if v is None else v[cols] for v in (answer.x, answer.z_lower, answer.z_upper))
    return replace(
        answer, x=x, y=None if answer.y is None else answer.y[rows], z_lower=z_lower, z_upper=z_upper
    )
