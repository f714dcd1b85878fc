"""Rows that are linear combinations of others."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._model.arrays import Bools, Floats, Ints, count_up, owners, totals
from .._model.problem import Problem
from .._model.thresholds import ACCUMULATED_ROUND_OFF, FREE_LOOKS
from . import _echelon


class Combinations(NamedTuple):
    """Weighted sums of rows that come to nothing, in compressed rows.

    The first row of each has the weight 1 and is in no other, so all of those can be dropped together.
    """

    indptr: Ints
    row: Ints
    weight: Floats
    is_complete: bool  # the search ended before its work did

    @property
    def dependent(self) -> Ints:
        return self.row[self.indptr[:-1]]

    @property
    def owner(self) -> Ints:
        return owners(self.indptr)

    def of(self, values: Floats) -> tuple[Floats, Floats]:
        """Each combination of these values by row, and the sum of its terms' sizes."""
        terms, count = self.weight * values[self.row], len(self.indptr) - 1
        return totals(self.owner, terms, count), totals(self.owner, np.abs(terms), count)


def among_entries(
    rows: Bools, row: Ints, col: Ints, value: Floats, passes: int, noise: float = ACCUMULATED_ROUND_OFF
) -> Combinations:
    """Of some rows of a matrix whose entries are sorted by row and then by column."""
    chosen = np.flatnonzero(rows).astype(np.int32)
    kept = rows[row] & (value != 0)
    row, col, value = row[kept], col[kept], value[kept]
    indptr = np.append(np.searchsorted(row, chosen), len(row)).astype(np.int32)
    (starts, members, weight), is_complete = _echelon.find_combinations(
        indptr, col, value, int(col.max(initial=-1)) + 1, noise, 2 * (passes * len(col) + FREE_LOOKS)
    )
    return Combinations(starts, chosen[members], weight, is_complete)


def among_equalities(problem: Problem, usable: Bools, passes: int) -> tuple[Combinations, Floats]:
    """Dependence at every point: each variable and each nonlinear term counts as an unknown of its own.

    Also gives what each row asks its terms to add up to. A combination of those is 0, or else a conflict.
    """
    indptr, node, weight, constant = problem.tape.outputs
    n_rows, end = problem.n_rows, indptr[problem.n_rows]
    row = owners(indptr[: n_rows + 1])
    right_side = problem.row_lower - constant[:n_rows]
    usable = usable & (problem.row_lower == problem.row_upper) & np.isfinite(right_side)
    usable[row[~np.isfinite(weight[:end])]] = False
    is_unsorted = (np.diff(node[:end]) <= 0) & (np.diff(row) == 0)  # in a tape that was never simplified
    usable[row[count_up(len(is_unsorted))[is_unsorted]]] = False
    return among_entries(usable, row, node[:end], weight[:end], passes), right_side
