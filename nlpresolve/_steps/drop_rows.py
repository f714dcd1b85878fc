"""The step that removes redundant rows."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .._model import _walk
from .._model.arrays import Ints, count_up, distinct, flag, where
from .._model.problem import Problem, Shape
from .step import Origin, Step


@dataclass(frozen=True, eq=False)
class DropRows(Step):
    """Removes rows that the remaining constraints imply.

    Primal:  nothing changes.
    Dual:    a dropped row has the multiplier 0, unless an earlier step moved its bounds elsewhere.
    """

    kind = "drop_rows"

    row: Ints

    def fits(self, before: Shape) -> bool:
        return distinct(self.row, before.n_rows)

    def apply(self, problem: Problem) -> Problem:
        rows = self.origin(problem.shape).rows
        outputs = np.concatenate([rows, count_up(problem.tape.n_outputs, problem.n_rows)])
        return replace(
            problem,
            tape=_walk.select_outputs(problem.tape, outputs),
            row_lower=problem.row_lower[rows],
            row_upper=problem.row_upper[rows],
            y0=np.full(len(rows), np.nan),
            complement=problem.complement[rows],
        )

    def origin(self, before: Shape) -> Origin:
        return Origin(where(~flag(before.n_rows, self.row)), count_up(before.n_vars))
