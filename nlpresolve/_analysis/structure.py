"""Which equalities can determine which variables: the partition of Dulmage and Mendelsohn."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._model.arrays import Bools, Ints, count_up, flag, invert, owners, where
from .._model.derivatives import Incidence
from .._model.problem import Problem
from . import _matching


class Part(NamedTuple):
    """In the problem's order."""

    rows: Ints
    cols: Ints


class Structure:
    """The pattern of the equalities in the variables that are not fixed. Indices are the problem's."""

    def __init__(self, problem: Problem, incidence: Incidence | None = None) -> None:
        self.problem, self.incidence = problem, incidence or Incidence.of(problem.tape)
        self.is_equality: Bools = np.zeros(problem.tape.n_outputs, dtype=bool)
        self.is_equality[: problem.n_rows] = problem.row_lower == problem.row_upper
        self.can_move: Bools = problem.lower < problem.upper
        self.entries = where(self.is_equality[self.incidence.row] & self.can_move[self.incidence.col])
        self.row, self.col = self.incidence.row[self.entries], self.incidence.col[self.entries]
        self.indptr = np.searchsorted(self.row, count_up(problem.n_rows + 1)).astype(np.int32)
        self.col_of_row = _matching.match(self.indptr, self.col, problem.n_vars)
        self.row_of_col = np.full(problem.n_vars, -1, np.int32)
        self.row_of_col[self.col_of_row[self.col_of_row >= 0]] = where(self.col_of_row >= 0)

    @property
    def surplus_rows(self) -> Ints:
        """Equalities for which no variable is left. Any of the overdetermined part could be one of them."""
        return where(self.is_equality[: self.problem.n_rows] & (self.col_of_row < 0))

    @property
    def spare_cols(self) -> Ints:
        return where(self.can_move & (self.row_of_col < 0))

    @cached_property
    def by_column(self) -> tuple[Ints, Ints]:
        """The pattern in compressed columns."""
        return _matching.transpose(self.indptr, self.col, self.problem.n_vars)

    def upstream(self, rows: Ints) -> Ints:
        """These equalities and those that determine their variables, and so on, nearest first."""
        return _matching.reach(self.indptr, self.col, self.row_of_col, rows)

    @cached_property
    def overdetermined(self) -> Part:
        return Part(*_with_partners(self.upstream(self.surplus_rows), self.col_of_row))

    @cached_property
    def underdetermined(self) -> Part:
        cols = _matching.reach(*self.by_column, self.col_of_row, self.spare_cols)
        return Part(*_with_partners(cols, self.row_of_col)[::-1])

    def square_blocks(self) -> tuple[Part, Ints]:
        """The rest, in an order in which no block needs a later one, and where each block begins."""
        faulty = np.concatenate([self.overdetermined.rows, self.underdetermined.rows])
        rows = where((self.col_of_row >= 0) & ~flag(self.problem.n_rows, faulty))
        order, starts = block_order(
            invert(rows, self.problem.n_rows)[owners(self.indptr)],
            invert(self.col_of_row[rows], self.problem.n_vars)[self.col],
            len(rows),
        )
        return Part(rows[order], self.col_of_row[rows[order]]), starts


def _with_partners(members: Ints, partner: Ints) -> tuple[Ints, Ints]:
    partners = partner[members]
    return np.sort(members), np.sort(partners[partners >= 0])


def block_order(row: Ints, col: Ints, size: int) -> tuple[Ints, Ints]:
    """Makes a square pattern with a full diagonal block lower triangular. Entries with a -1 are ignored.

    Returns the old position of each new one, and where each block begins, with the size at the end.
    """
    from .graphs import strong_components, topological_order

    inside = (row >= 0) & (col >= 0)
    row, col = row[inside], col[inside]
    block = strong_components(row, col, size)
    between, n_blocks = block[row] != block[col], int(block.max(initial=-1)) + 1
    rank = invert(topological_order(block[col[between]], block[row[between]], n_blocks), n_blocks)[block]
    order = np.argsort(rank, kind="stable").astype(np.int32)
    return order, np.searchsorted(rank[order], count_up(n_blocks + 1)).astype(np.int32)
