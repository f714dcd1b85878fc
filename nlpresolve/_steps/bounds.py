"""The steps that change bounds. A `side` is 0 for a lower bound and 1 for an upper one."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._model.arrays import Floats, Ints, count_up, same_length, within
from .._model.problem import Problem, Shape
from .sources import BoundSources
from .step import Step


@dataclass(frozen=True, eq=False)
class SetBounds(Step):
    """Gives some bounds a new `value` that leaves the feasible set as it is, within the solver's tolerance.

    An infinite value drops a bound that others imply.

    Primal and dual:  nothing changes.
    """

    kind = "set_bounds"

    side: Ints
    constraint: Ints
    value: Floats

    def fits(self, before: Shape) -> bool:
        return (
            same_length(self.side, self.constraint, self.value)
            and within(self.side, 2)
            and within(self.constraint, before.n_constraints)
        )

    def apply(self, problem: Problem) -> Problem:
        bounds = problem.constraint_bounds()
        bounds[self.side, self.constraint] = self.value
        return problem.with_constraint_bounds(bounds)


@dataclass(frozen=True, eq=False)
class MoveBounds(SetBounds):
    """Tightens the bounds of constraints t with those of constraints s, where  t = scale * s + offset.

    A bound b of the `source` s becomes the `value`  scale * b + offset.  A negative scale swaps the sides.
    The offset may depend on variables that the next step fixes, if their pivots come before that of t.

    Primal:  nothing changes.
    Dual:    the multiplier m of that bound is  scale * m  on the source, since grad t = scale * grad s.
             The bound that t had before gets 0.
    """

    kind = "move_bounds"

    source: Ints
    scale: Floats

    def fits(self, before: Shape) -> bool:
        return (
            super().fits(before)
            and same_length(self.side, self.source, self.scale)
            and within(self.source, before.n_constraints)
        )

    def undo_dual(self, bounds: BoundSources, before: Shape) -> BoundSources:
        moved = BoundSources.own(count_up(before.n_constraints))
        moved.constraint[self.side, self.constraint] = self.source
        moved.scale[self.side, self.constraint] = self.scale
        return bounds.through(moved)


def differences(old: Floats, new: Floats, first_constraint: int = 0) -> SetBounds:
    """The step from one pair of rows of bounds to another."""
    side, position = np.nonzero(old != new)
    return SetBounds(
        side.astype(np.int32), (position + first_constraint).astype(np.int32), new[side, position]
    )
