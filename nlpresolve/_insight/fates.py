"""What became of each variable, row and bound of the original, read from the map."""

from enum import Enum

import numpy as np

from .._model.arrays import Bools, Ints, invert
from .._model.map import Map
from .._model.trail import Sources


class RowFate(Enum):
    KEPT = "stay"
    DEFINES = "define a variable"
    BOUND = "became bounds"
    MERGED = "merged with others"
    DROPPED = "dropped"


class Fates:
    """Arrays have -1 for "none". A *place* is a constraint of the reduced model: a row, then a variable."""

    def __init__(self, map_: Map) -> None:
        self._map, problem = map_, map_.original
        count, eliminations = problem.n_rows + problem.n_vars, map_.eliminations
        self.elimination_of_col = invert(eliminations.col, problem.n_vars)
        self.original_of_place = np.concatenate([map_.rows, problem.n_rows + map_.cols[map_.cols >= 0]])
        self.place_of_original = invert(self.original_of_place, count)
        # By side and original constraint: the place that holds that bound, or the elimination that used it.
        self.place_of_bound = _holders(map_.sources, np.isfinite(map_.bounds), count)
        self.user_of_bound = _holders(eliminations.sources, eliminations.sources.scale != 0, count)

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
        return RowFate.BOUND if place >= len(self._map.rows) else RowFate.MERGED


def _holders(sources: Sources, in_force: Bools, count: int) -> Ints:
    side, holder = np.nonzero(in_force)
    found = np.full((2, count), -1, np.int32)
    found[side ^ (sources.scale[side, holder] < 0), sources.constraint[side, holder]] = holder
    return found
