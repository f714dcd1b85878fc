"""Findings on the terms at which a solver that needs derivatives stalls."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._model import _calculus
from .._model.arrays import Ints, magnitude
from .._model.problem import Problem
from .._model.saturation import overflowing_logs
from .._model.thresholds import BLUR, EXP_SATURATED, FEASIBILITY
from .._rewrite.domains import Edges
from .._rewrite.kinks import Kinks
from .._rewrite.scales import node_sizes
from .._rewrite.spellings import plainly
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
    problem, x = replace(subject.problem, tape=plainly(subject.problem.tape)), subject.last.x
    values = _calculus.evaluate(problem.tape, x)
    sizes = node_sizes(problem.tape, values, np.minimum(magnitude(x), problem.upper - problem.lower))
    is_stall = subject.failed.status in ("limit", "failed")
    severity, verb = (ERROR, "stalled") if is_stall else (WARNING, "ended")
    kinks = Kinks.of(problem)
    if len(nodes := kinks.node[kinks.near(values, sizes, BLUR)]):
        title = f"the solver {verb} at {counted(len(nodes), 'kink')}, where there is no derivative"
        yield _finding(problem, severity, "kink", title, nodes)
    elif len(kinks.node) and subject.failed.status != "infeasible":
        title = f"the model has {counted(len(kinks.node), 'kink')}, which the solver may keep jumping across"
        yield _finding(
            problem, severity if problem.degrees_of_freedom > 0 else WARNING, "kink", title, kinks.node
        )
    edges = Edges.of(problem)
    if is_stall and len(
        nodes := edges.node[np.abs(values[edges.argument]) <= FEASIBILITY * sizes[edges.argument]]
    ):
        yield _finding(
            problem,
            ERROR,
            "edge",
            f"the solver stalled at the edge of {counted(len(nodes), 'domain')}",
            nodes,
        )
    logs = overflowing_logs(problem)
    if len(nodes := logs[np.abs(values[logs]) > EXP_SATURATED]):
        title = f"the solver {verb} where exponentials overflow under {counted(len(nodes), 'logarithm')}"
        yield _finding(problem, severity, "overflow", title, nodes)


def _finding(problem: Problem, severity: str, kind: str, title: str, nodes: Ints) -> Finding:
    return Finding(
        severity,
        kind,
        title,
        lambda: by_row_family(problem, nodes).values(),
        _ADVICE[kind],
        *around(problem, nodes),
    )
