"""The KKT matrix at a point, with every variable and row in its own size."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from .._errors import RefusalError
from .._kkt._ldl import Ldl
from .._model.arrays import Floats, Ints, count_up
from .._model.thresholds import LEAST_YIELDING, PINNING
from .point import Point

_NO_PLACES, _NO_ENTRIES = count_up(0), np.empty(0)


@contextmanager
def _or_refuse() -> Iterator[None]:
    try:
        yield
    except RuntimeError as error:
        raise RefusalError(f"its KKT matrix is beyond our factorisation: {error}") from None


class Kkt:
    """[[H + diag(stiffness), J'], [J, -diag(yielding)]], where H has entries at `row` and `col`.

    Each constraint has a *firmness*: a variable's stiffness, or the reciprocal of a row's yielding.
    """

    def __init__(self, point: Point, row: Ints = _NO_PLACES, col: Ints = _NO_PLACES) -> None:
        self._n_rows, self._n_vars = point.problem.shape
        incidence, diagonal = point.jacobian.incidence, count_up(self._n_rows + self._n_vars)
        self._entries = slice(incidence.indptr[self._n_rows])
        self._row, self._col = incidence.row[self._entries], incidence.col[self._entries]
        row = np.concatenate([row, self._row + np.int32(self._n_vars), diagonal])
        with _or_refuse():
            self._ldl = Ldl(len(diagonal), row, np.concatenate([col, self._col, diagonal]))

    def factorise(
        self, point: Point, sizes: Floats, firmness: Floats, curvature: Floats = _NO_ENTRIES
    ) -> bool:
        """Returns whether H, with the stiffness, is positive definite on the moves that the rows allow."""
        n_rows = self._n_rows
        slopes = point.slopes[self._entries] * sizes[n_rows + self._col] / sizes[self._row]
        yielding = np.clip(1 / firmness[:n_rows], LEAST_YIELDING, PINNING)
        values = np.concatenate([curvature, slopes, np.minimum(firmness[n_rows:], PINNING), -yielding])
        with _or_refuse():
            negative = self._ldl.factorise(np.where(np.isfinite(values), values, 0.0))
            if negative is None:
                raise RuntimeError("the factors overflow")
        return negative <= n_rows

    def solve(self, on_variables: Floats | float, on_rows: Floats | float = 0.0) -> tuple[Floats, Floats]:
        right_side = np.empty(self._n_vars + self._n_rows)
        right_side[: self._n_vars], right_side[self._n_vars :] = on_variables, on_rows
        solution = self._ldl.solve(np.where(np.isfinite(right_side), right_side, 0.0))
        return solution[: self._n_vars], solution[self._n_vars :]
