"""Rows and bounds that are in conflict to first order, near a point where a solver has given up."""

from typing import NamedTuple

import numpy as np

from .._model import thresholds
from .._model.arrays import Floats, Ints, flag, invert, where
from .._restore.point import Point
from . import _matching


class LocalConflict(NamedTuple):
    """Bounds by constraint and side. Those that take most part come first."""

    constraint: Ints
    side: Ints


def local_conflict(point: Point, worst: int, sizes: Floats) -> LocalConflict | None:
    """To keep the set small, it takes ever more rows around the `worst`, then ever more of the weightiest.

    `sizes` are the variables'.
    """
    found = _among_first(point, _nearest_rows(point, worst), sizes)
    return found and (
        _among_first(point, found.constraint[found.constraint < point.problem.n_rows], sizes) or found
    )


def _among_first(point: Point, rows: Ints, sizes: Floats) -> LocalConflict | None:
    count = thresholds.FIRST_CONFLICT_ROWS
    while (found := _among(point, rows[:count], sizes)) is None and count < len(rows):
        count *= thresholds.CONFLICT_GROWTH
    return found


def _nearest_rows(point: Point, first: int) -> Ints:
    problem, incidence = point.problem, point.jacobian.incidence
    starts, rows_of = _matching.transpose(incidence.indptr, incidence.col, problem.n_vars)
    is_seen = flag(problem.tape.n_outputs, incidence.row[~np.isfinite(point.slopes)])
    is_seen |= ~np.isfinite(point.outputs)
    is_seen[problem.n_rows :] = True
    is_seen[where(problem.complement >= 0)] = True
    found, is_followed = [] if is_seen[first] else [first], problem.lower == problem.upper
    is_seen[first] = True
    for row in found:  # which grows
        cols = incidence.col[incidence.indptr[row] : incidence.indptr[row + 1]]
        for col in cols[~is_followed[cols]].tolist():
            others = rows_of[starts[col] : starts[col + 1]]
            found += others[~is_seen[others]].tolist()
            is_seen[others], is_followed[col] = True, True
            if len(found) >= thresholds.MAX_CONFLICT_ROWS:
                return np.array(found[: thresholds.MAX_CONFLICT_ROWS], np.int32)
    return np.array(found, np.int32)


def _among(point: Point, rows: Ints, sizes: Floats) -> LocalConflict | None:
    """Minimises the linearised rows' violations, with no variable moving by more than its size.

    If some are left, and that limit is not why, the constraints with a multiplier cannot hold together.
    """
    from scipy import sparse
    from scipy.optimize import linprog

    problem, incidence, count = point.problem, point.jacobian.incidence, len(rows)
    row = invert(rows, problem.tape.n_outputs)[incidence.row]
    entries = where(row >= 0)
    if not 0 < len(entries) <= thresholds.MAX_CONFLICT_ENTRIES:
        return None
    cols, col = np.unique(incidence.col[entries], return_inverse=True)
    row, slopes, length = row[entries], point.slopes[entries] * sizes[cols][col], np.zeros(count)
    np.maximum.at(length, row, np.abs(slopes))
    room = np.array([problem.row_lower, problem.row_upper])[:, rows] - point.outputs[rows]
    length = np.maximum(length, np.maximum(room[0], -room[1]))  # a row without slope still has a size
    length[length == 0] = 1.0
    to_bounds = (np.array([problem.lower, problem.upper])[:, cols] - point.x[cols]) / sizes[cols]
    steps = np.clip(to_bounds, -1.0, 1.0)

    # The unknowns are the steps, the rows' changes within their bounds, and what those lack on either side.
    identity = sparse.identity(count)
    jacobian = sparse.csr_matrix((slopes / length[row], (row, col)), shape=(count, len(cols)))
    result = linprog(
        np.append(np.zeros(len(cols) + count), np.ones(2 * count)),
        A_eq=sparse.hstack([jacobian, -identity, identity, -identity]),
        b_eq=np.zeros(count),
        bounds=np.hstack([steps, room / length, np.repeat([[0.0], [np.inf]], 2 * count, axis=1)]).T,
        method="highs-ds",
        options={"maxiter": thresholds.MAX_CONFLICT_ENTRIES},
    )
    if not (result.success and result.fun > thresholds.PROOF_MARGIN):
        return None
    weights = np.abs([result.lower.marginals, result.upper.marginals])[:, : len(cols) + count]
    is_limit = np.hstack([steps != to_bounds, np.zeros((2, count), dtype=bool)])
    if weights[is_limit].sum() > thresholds.MAX_LIMIT_SHARE * result.fun:
        return None
    side, place = np.nonzero((weights > thresholds.PROOF_MARGIN) & ~is_limit)
    order = np.argsort(-weights[side, place], kind="stable")
    constraints = np.append(problem.n_rows + cols, rows)[place[order]]
    return LocalConflict(constraints.astype(np.int32), side[order].astype(np.int32))
