"""The order of a problem's rows and variables in its file, which is not that of presolve."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._model.arrays import Floats, Ints, count_up, distinct, invert
from .._model.problem import Answer, Shape, Suffix, Target

STAND_IN = -1  # the one variable in the file of a problem that has none


class FileOrder(NamedTuple):
    """The problem's row and variable at each position of the file."""

    rows: Ints
    cols: Ints

    @property
    def shape(self) -> Shape:
        """Of the file."""
        return Shape(len(self.rows), len(self.cols))

    def fits(self, shape: Shape) -> bool:
        rows_fit = len(self.rows) == shape.n_rows and distinct(self.rows, shape.n_rows)
        if not shape.n_vars:
            return rows_fit and self.cols.tolist() == [STAND_IN]
        return rows_fit and len(self.cols) == shape.n_vars and distinct(self.cols, shape.n_vars)

    def in_problem_order(self, answer: Answer) -> Answer:
        """Turns an answer to the file into one to the problem."""
        is_real = self.cols != STAND_IN
        cols = invert(self.cols[is_real], int(np.count_nonzero(is_real)))
        rows = invert(self.rows, len(self.rows))

        def taken(values: Floats | None, positions: Ints) -> Floats | None:
            return None if values is None else values.take(positions)

        return replace(
            answer,
            x=taken(answer.x, cols),
            y=taken(answer.y, rows),
            z_lower=taken(answer.z_lower, cols),
            z_upper=taken(answer.z_upper, cols),
            suffixes=tuple(map(self._reordered, answer.suffixes)),
        )

    def _reordered(self, suffix: Suffix) -> Suffix:
        if suffix.target == Target.ROW:  # logical rows follow the others, and keep their order
            logical = count_up(int(suffix.index.max(initial=0)) + 1, len(self.rows))
            return suffix.renumbered(np.append(self.rows, logical))
        return suffix.renumbered(self.cols) if suffix.target == Target.VARIABLE else suffix
