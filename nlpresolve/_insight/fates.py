"""What became of each variable, row and bound of the original, read from the map."""

from enum import Enum

import numpy as np

from .._formats.nlmap import MapFile
from .._formats.order import STAND_IN
from .._model.arrays import Bools, Ints, invert
from .._steps.sources import BoundSources
from .._steps.stack import Substitution


class RowFate(Enum):
    KEPT = "stay"
    DEFINES = "define a variable"
    BOUND = "became bounds"
    MERGED = "merged with others"
    DROPPED = "dropped"


class Fates:
    """Arrays have -1 for "none".

    A *place* is a constraint of the reduced model's file: a row, then a variable. An *elimination* is a
    position among all the pivots.
    """

    def __init__(self, stored: MapFile) -> None:
        (map_, order), stack = stored, stored.map.stack
        problem, self.n_rows = map_.original, stack.shape.n_rows
        count = problem.shape.n_constraints
        constraint_of_place = np.concatenate([order.rows, self.n_rows + order.cols[order.cols != STAND_IN]])
        self.original_of_place = stack.constraints[constraint_of_place]
        self.place_of_original = invert(self.original_of_place, count)
        self.units = np.concatenate([np.ones(problem.n_rows), stack.units])[self.original_of_place]
        # In the user's units.
        self.bounds = map_.replay().constraint_bounds()[:, constraint_of_place] * self.units
        self.sources, self.pivots = stack.sources.at(constraint_of_place), stack.pivots()
        self.elimination_of_col = invert(self.pivots.col, problem.n_vars)
        # By side and original constraint: the place that holds that bound, or the elimination that used it.
        self.place_of_bound = _holders(self.sources, np.isfinite(self.bounds), count)
        self.user_of_bound = _holders(self.pivots.sources, self.pivots.sources.scale != 0, count)
        self.forcer_of = np.full(count, -1)  # for each bound that a row pins a variable to: that row
        for step, of_cols, of_rows in stack.forcings:
            entries = np.arange(len(step.side))
            self.forcer_of[of_cols.constraint[1 - step.side, entries]] = of_rows.constraint[
                step.row_side, entries
            ]
        self._substitutions = stack.substitutions
        self._firsts = np.cumsum([0, *(len(part.pivots.col) for part in stack.substitutions)])

    def definition(self, elimination: int) -> tuple[Substitution, int]:
        """The substitution that made an elimination, and which of its definitions that is."""
        position = int(np.searchsorted(self._firsts, elimination, side="right")) - 1
        return self._substitutions[position], elimination - int(self._firsts[position])

    def user_of_row(self, row: int) -> int:
        return int(self.user_of_bound[:, row].max())

    def holder_of_row(self, row: int) -> int:
        return int(self.place_of_bound[:, row].max())

    def of_row(self, row: int) -> RowFate:
        if self.place_of_original[row] >= 0:
            return RowFate.KEPT
        if self.user_of_row(row) >= 0:
            return RowFate.DEFINES
        place = self.holder_of_row(row)
        if place < 0:
            return RowFate.DROPPED
        return RowFate.BOUND if place >= self.n_rows else RowFate.MERGED


def _holders(sources: BoundSources, in_force: Bools, count: int) -> Ints:
    side, holder = np.nonzero(in_force)
    found = np.full((2, count), -1, np.int32)
    found[sources.side[side, holder], sources.constraint[side, holder]] = holder
    return found
