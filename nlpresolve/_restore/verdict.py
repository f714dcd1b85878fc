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

FAILED_CHECK, NO_ANSWER, PROVEN_INFEASIBLE = 520, 521, 200
_FEASIBLE_AT_ALL = 1e-2  # no solver promises less


class Verdict(NamedTuple):
    answer: Answer  # to the original; it claims to be solved only if it is
    check: Check | None = None


@np.errstate(all="ignore")
def judge(
    map_: Map, answer: Answer, tolerances: Tolerances, solved: tuple[Problem, Layout] | None = None
) -> Verdict:
    """Restores an answer and checks it.

    Given the model that was `solved`, an answer that is as good on the original as on that is not turned down.
    """
    restored, point = restore(map_, answer)
    return judge_restored(map_.original, restored, tolerances, point, solved and (*solved, answer))


def judge_restored(
    original: Problem,
    answer: Answer,
    tolerances: Tolerances,
    point: Point | None = None,
    solved: tuple[Problem, Layout | None, Answer] | None = None,
) -> Verdict:
    if answer.x is None:
        return Verdict(answer if (answer.code or 0) >= 100 else replace(answer, code=NO_ANSWER))
    check = check_answer(original, answer, tolerances, point)
    if not answer.claims_solved or check.passed:
        return Verdict(answer, check)
    if solved and check.primal <= max(_FEASIBLE_AT_ALL, tolerances.primal):
        own = check_answer(solved[0], _in_own_order(*solved), tolerances)
        figures = ((check.primal, own.primal), (check.dual, own.dual), (check.slack, own.slack))
        if all(
            (ours or 0) <= max(limit, 2 * (theirs or 0)) < np.inf
            for (ours, theirs), limit in zip(figures, tolerances, strict=True)
        ):
            note = f"nlpresolve: the solver's own answer is only this accurate: {check}"
            return Verdict(replace(answer, message=f"{answer.message}\n{note}"), check)
    note = f"nlpresolve: the answer fails the check on the original model ({check})"
    return Verdict(
        replace(answer, code=FAILED_CHECK, message=f"{note}\nThe solver said: {answer.message}"), check
    )


def _in_own_order(problem: Problem, layout: Layout | None, answer: Answer) -> Answer:
    if layout is None:
        return answer
    cols, rows = invert(layout.cols, problem.n_vars), invert(layout.outputs[: problem.n_rows], problem.n_rows)
    x, z_lower, z_upper = (None if v is None else v[cols] for v in (answer.x, answer.z_lower, answer.z_upper))
    return replace(
        answer, x=x, y=None if answer.y is None else answer.y[rows], z_lower=z_lower, z_upper=z_upper
    )
