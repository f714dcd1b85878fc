"""The step that changes the units of variables."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .._model._opcodes import SUM
from .._model._simplify import simplify
from .._model.arrays import Floats, Ints, count_up, distinct, same_length
from .._model.problem import Problem, Shape
from .._model.tape import Tape
from .sources import BoundSources
from .step import Step


@dataclass(frozen=True, eq=False)
class Scale(Step):
    """Measures each variable col[k] in unit[k] > 0:  x = unit * x'.  Its bounds and start are divided.

    Primal:  x = unit * x'.
    Dual:    z = z' / unit,  since a bound of x' moves by 1 when that of x moves by `unit`.
    """

    kind = "scale"

    col: Ints
    unit: Floats

    def fits(self, before: Shape) -> bool:
        is_positive = bool(((self.unit > 0) & (self.unit < np.inf)).all())
        return is_positive and same_length(self.col, self.unit) and distinct(self.col, before.n_vars)

    def apply(self, problem: Problem) -> Problem:
        units = self._all_units(problem.shape)
        return replace(
            problem,
            tape=simplify(_in_units(problem.tape, units)),
            lower=problem.lower / units,
            upper=problem.upper / units,
            x0=problem.x0 / units,
        )

    def undo_primal(self, x: Floats, before: Shape) -> Floats:
        return x * self._all_units(before)

    def undo_dual(self, bounds: BoundSources, before: Shape) -> BoundSources:
        units = np.concatenate([np.ones(before.n_rows), self._all_units(before)])
        return BoundSources(bounds.constraint, bounds.scale / units.take(bounds.constraint))

    def _all_units(self, before: Shape) -> Floats:
        units = np.ones(before.n_vars)
        units[self.col] = self.unit
        return units


def _in_units(tape: Tape, units: Floats) -> Tape:
    """Puts a node unit * variable after the variables, in the place of each."""
    n_vars = tape.n_vars
    variables = count_up(n_vars)
    return tape._replace(
        op=np.insert(tape.op, n_vars, np.full(n_vars, SUM, np.uint8)),
        indptr=np.concatenate([tape.indptr[:n_vars], variables, tape.indptr[n_vars:] + np.int32(n_vars)]),
        operand=np.concatenate([variables, tape.operand + np.int32(n_vars)]),
        weight=np.concatenate([units, tape.weight]),
        value=np.concatenate([np.zeros(n_vars), tape.value]),
    )
