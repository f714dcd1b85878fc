"""Symmetric linear systems, solved densely while that is quicker than importing SciPy."""

import numpy as np

from . import thresholds
from .arrays import Floats, Ints, count_up, totals


def solve_symmetric(
    row: Ints, col: Ints, value: Floats, diagonal: Floats, right_side: Floats, n_positive: int
) -> Floats | None:
    """The matrix is one triangle's entries, less those with an index of -1, plus a `diagonal`."""
    size, inside = len(diagonal), (row >= 0) & (col >= 0)
    row, col, value = row[inside], col[inside], value[inside] / np.where(row == col, 2, 1)[inside]
    row, col = np.concatenate([row, col, count_up(size)]), np.concatenate([col, row, count_up(size)])
    value, scale = np.concatenate([value, value, diagonal]), np.ones(size)
    if not (np.isfinite(value).all() and np.isfinite(right_side).all()):
        return None
    for _ in range(thresholds.EQUILIBRATION_SWEEPS):
        largest = np.zeros(size)
        np.maximum.at(largest, row, np.abs(value))
        factor = np.where(largest > 0, largest, 1.0) ** -0.5
        value, scale = value * factor[row] * factor[col], scale * factor
    for shift in (0.0, thresholds.REGULARISATION):
        value[len(value) - size :] += np.where(count_up(size) < n_positive, shift, -shift)
        solution = _solve(row, col, value, scale * right_side)
        if solution is not None and np.isfinite(solution).all():
            return scale * solution
    return None


def _solve(row: Ints, col: Ints, value: Floats, right_side: Floats) -> Floats | None:
    """None if the matrix is singular."""
    size = len(right_side)
    try:
        if size <= thresholds.MAX_DENSE_SIZE:
            return np.linalg.solve(totals(row * size + col, value, size**2).reshape(size, size), right_side)
        from scipy import sparse  # it takes longer to import than a small model to solve
        from scipy.sparse import linalg

        return linalg.splu(sparse.csc_array((value, (row, col)), shape=(size, size))).solve(right_side)
    except (np.linalg.LinAlgError, RuntimeError):
        return None
