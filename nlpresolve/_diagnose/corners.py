"""Findings on the terms at which a solver that needs derivatives stalls."""

from collections.abc import Iterator

from .._model.arrays import Ints
from .._model.problem import Problem
from .._rewrite.nearby import Nearby
from .places import around, by_row_family
from .report import ERROR, WARNING, Finding
from .subject import Subject
from .words import counted

_ADVICE = {
    "kink": "a variable for each, with a row for each piece; or a smooth form, as sqrt(u^2 + 1e-8) for |u|",
    "edge": "a variable for each argument, with a lower bound a little above 0",
    "overflow": "take the largest exponent out of each sum",
}


def at_the_last_point(subject: Subject) -> Iterator[Finding]:
    """An error is the likely cause. A solver that optimises may also jump to and fro across a kink."""
    if not (subject.last and subject.failed and subject.problem.may_have_corners):
        return
    problem, kinks, edges, overflows, all_kinks = Nearby.at(subject.problem, subject.last.x)
    is_stall = subject.failed.status in ("limit", "failed")
    severity, verb = (ERROR, "stalled") if is_stall else (WARNING, "ended")
    if len(kinks):
        title = f"the solver {verb} at {counted(len(kinks), 'kink')}, where there is no derivative"
        yield _finding(problem, severity, "kink", title, kinks)
    elif len(all_kinks) and subject.failed.status != "infeasible":
        title = f"the model has {counted(len(all_kinks), 'kink')}, which the solver may keep jumping across"
        yield _finding(
            problem, severity if problem.degrees_of_freedom > 0 else WARNING, "kink", title, all_kinks
        )
    if len(edges) and is_stall:
        title = f"the solver stalled at the edge of {counted(len(edges), 'domain')}"
        yield _finding(problem, ERROR, "edge", title, edges)
    if len(overflows):
        title = f"the solver {verb} where exponentials overflow under {counted(len(overflows), 'logarithm')}"
        yield _finding(problem, severity, "overflow", title, overflows)


def _finding(problem: Problem, severity: str, kind: str, title: str, nodes: Ints) -> Finding:
    return Finding(
        severity,
        kind,
        title,
        lambda: by_row_family(problem, nodes).values(),
        _ADVICE[kind],
        *around(problem, nodes),
    )
