"""The step that changes where the solver begins."""

from __future__ import annotations

from dataclasses import dataclass, replace

from .._model.arrays import Floats, Ints, same_length, within
from .._model.problem import Problem, Shape
from .step import Step


@dataclass(frozen=True, eq=False)
class MoveStart(Step):
    """Starts each variable col[k] at x0[k].

    Primal and dual:  nothing changes.
    """

    kind = "move_start"

    col: Ints
    x0: Floats

    def fits(self, before: Shape) -> bool:
        return same_length(self.col, self.x0) and within(self.col, before.n_vars)

    def apply(self, problem: Problem) -> Problem:
        x0 = problem.x0.copy()
        x0[self.col] = self.x0
        return replace(problem, x0=x0)
