"""The paper's two one-pass choices of pivots, from sparsity alone: greedy, and by a maximum matching."""

from typing import NamedTuple

import numpy as np

from .._analysis.graphs import match, strong_components
from .._model.arrays import Bools, Ints, invert, where
from .._model.derivatives import Incidence
from .._model.thresholds import MIN_PIVOT
from . import _rows
from .stage import Stage


class MatchingBounds(NamedTuple):
    """The paper's theorem: one matching gives at least a pivot for each block, and at most its own size."""

    lower: int
    upper: int


def _usable_entries(stage: Stage) -> Bools:
    """The entries that may be pivots: linear, in an equality, not protected and not tiny."""
    incidence = stage.incidence
    size = np.where(incidence.nonlinear, 0.0, np.abs(incidence.coefficient))
    largest = np.zeros(stage.problem.tape.n_outputs)
    np.maximum.at(largest, incidence.row, size)
    large = (size > 0) & (size >= MIN_PIVOT * largest[incidence.row])
    return large & stage.pivot_rows[incidence.row] & ~stage.protected_cols[incidence.col]


def greedy(stage: Stage) -> Ints:
    """The column for each row, or -1. Rows and their entries are tried in the file's order."""
    incidence, usable, n_vars = stage.incidence, _usable_entries(stage), stage.problem.n_vars
    one_block = np.zeros(len(incidence.indptr) - 1, np.int32), np.zeros(n_vars, np.int32)
    return _rows.choose_greedily(incidence.indptr, incidence.col, usable.view(np.uint8), *one_block)


def by_matching(stage: Stage) -> tuple[Ints, MatchingBounds]:
    """Matches on the usable entries, block-triangularises on all, and is greedy within each block."""
    incidence, usable, n_vars = stage.incidence, _usable_entries(stage), stage.problem.n_vars
    n_rows = len(incidence.indptr) - 1
    row_of_col = _match_sparse_first(incidence, usable, n_vars)
    matched = where(row_of_col >= 0)
    is_matched = np.zeros(n_rows, dtype=bool)
    is_matched[row_of_col[matched]] = True
    inside = is_matched[incidence.row] & (row_of_col[incidence.col] >= 0)
    block = strong_components(incidence.row[inside], row_of_col[incidence.col[inside]], n_rows)
    row_block, col_block = np.where(is_matched, block, -1), np.append(block, np.int32(-2))[row_of_col]
    choice = _rows.choose_greedily(
        incidence.indptr, incidence.col, usable.view(np.uint8), row_block, col_block
    )
    return choice, MatchingBounds(int(np.count_nonzero(np.bincount(block[is_matched]))), len(matched))


def _match_sparse_first(incidence: Incidence, usable: Bools, n_vars: int) -> Ints:
    """igraph begins with a greedy matching in the order of its vertices.

    Short rows and variables with few choices go first, which leaves fewer cycles, so smaller blocks.
    """
    rows = np.argsort(np.diff(incidence.indptr), kind="stable").astype(np.int32)
    cols = np.argsort(np.bincount(incidence.col[usable], minlength=n_vars), kind="stable").astype(np.int32)
    row_rank, col_rank = invert(rows, len(rows)), invert(cols, n_vars)
    partner = match(row_rank[incidence.row[usable]], col_rank[incidence.col[usable]], len(rows), n_vars)
    return np.append(rows, np.int32(-1))[partner][col_rank]
