"""Kinds of model that IPOPT and solvers like it cannot take."""

from collections.abc import Iterator

from .._model.arrays import count_up, where
from .._model.problem import Problem
from .report import Finding
from .words import counted, grouped


def unsupported(problem: Problem, severity: str) -> Iterator[Finding]:
    paired, logical = where(problem.complement >= 0), count_up(problem.first_objective, problem.n_rows)
    if len(paired):
        yield Finding(
            severity,
            "unsupported",
            f"the model has {counted(len(paired), 'complementarity row')}, which IPOPT cannot take",
            lambda: grouped("row", paired, problem.row_name),
            "Knitro (--solver knitroampl), or PATH if it is square; in Pyomo, the transformation "
            "mpec.simple_nonlinear gives a form for IPOPT",
            paired,
            problem.complement[paired],
        )
    if len(logical):
        yield Finding(
            severity,
            "unsupported",
            f"the model has {counted(len(logical), 'logical row')}, which IPOPT cannot take",
            lambda: grouped("row", logical, problem.row_name),
            "a solver built on AMPL's MP library, such as its drivers for Gurobi, SCIP and HiGHS",
            logical,
        )
    if problem.n_objectives > 1:
        title = f"the model has {problem.n_objectives:,} objectives, and IPOPT takes only one"
        yield Finding(
            severity, "unsupported", title, tuple, "deactivate the others, or a solver that has objno"
        )
