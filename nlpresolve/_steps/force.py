"""The step by which a row pins its variables to their bounds."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._model.arrays import Floats, Ints, same_length, within
from .._model.problem import Shape
from .bounds import SetBounds


@dataclass(frozen=True, eq=False)
class Force(SetBounds):
    """Moves one bound of each of some variables onto the other, since only there can a row hold.

    Bound `row_side` of the `row` has the derivative `slope` in the variable. The next step must eliminate the
    variables by their own bounds. A variable may be listed with several rows.

    Primal:  nothing changes.
    Dual:    the moved bound is not active in the original, so its multiplier z must vanish. Adding d to the
             row's multiplier takes  slope * d  from z, and moves all the row's variables the right way. So
             d is the largest  z / slope  among them. `_restore/multipliers.py` does this after the pivots.
    """

    kind = "force"

    row: Ints
    row_side: Ints
    slope: Floats

    def fits(self, before: Shape) -> bool:
        return (
            super().fits(before)
            and same_length(self.side, self.row, self.row_side, self.slope)
            and within(self.row, before.n_rows)
            and within(self.row_side, 2)
            and bool((self.constraint >= before.n_rows).all() and (np.abs(self.slope) > 0).all())
        )
