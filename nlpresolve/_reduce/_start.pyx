"""Keeps the survivors' start as near as it can be to the user's while variables are eliminated."""

cimport cython
from libc.math cimport fabs, isfinite

from ._matrix cimport Row

import numpy as np

cdef double LOOSE = 1e12  # the `give` of a variable without a start


cdef inline bint is_linear(Row* head) noexcept:
    return not head.nonlinear and head.size == head.degree


@cython.final
cdef class Start:
    def __init__(self, Matrix matrix, cols):
        self.matrix, self.eligible, self.bounds = matrix, cols.eligible.view(np.uint8), cols.bounds
        self.value, self.given, self.stiffness = cols.start, cols.given.view(np.uint8), cols.stiffness

    cdef double residual(self, int row) noexcept:
        """Of a linear row."""
        cdef Row* head = &self.matrix.rows[row]
        cdef double total = head.constant
        cdef int k
        for k in range(head.first, head.first + head.size):
            total += self.matrix.pool[k].coefficient * self.value[self.matrix.pool[k].col]
        return total

    cdef double shift(self, int row, Entry pivot) noexcept:
        """How far a linear row would move its variable from the start that the user gave it."""
        cdef Row* head = &self.matrix.rows[row]
        cdef int k
        if not is_linear(head) or head.degree <= 2:  # two can meet half-way
            return 0
        for k in range(head.first, head.first + head.size):
            if not self.given[self.matrix.pool[k].col]:  # that one takes up the difference
                return 0
        return fabs(self.residual(row) / pivot.coefficient)

    cdef double give(self, Entry entry) noexcept:
        """How readily a variable takes up a row's residual: the less other rows feel it, the more."""
        cdef double own = entry.coefficient * entry.coefficient
        if not self.given[entry.col]:
            return LOOSE
        return own / max(self.stiffness[entry.col] - own, 1e-6 * own) if self.eligible[entry.col] else 0

    cdef void honour(self, int row, Entry pivot) noexcept:
        """Makes a linear row hold by the least weighted change, before its pivot's start is lost."""
        cdef Row* head = &self.matrix.rows[row]
        if not (self.given[pivot.col] and is_linear(head)):
            return
        cdef double residual = self.residual(row), total = 0, value, ratio
        cdef double passed_on = max(self.stiffness[pivot.col] - pivot.coefficient * pivot.coefficient, 0.0)
        cdef Entry term
        cdef int k, col
        for k in range(head.first, head.first + head.size):
            total += self.give(self.matrix.pool[k])
        for k in range(head.first, head.first + head.size):
            term = self.matrix.pool[k]
            col, ratio = term.col, term.coefficient / pivot.coefficient
            if col == pivot.col:
                continue
            value = self.value[col] - residual / term.coefficient * self.give(term) / total
            if isfinite(value):
                self.value[col] = min(max(value, self.bounds[0, col]), self.bounds[1, col])
            value = max(self.stiffness[col] - term.coefficient * term.coefficient, 0.0)
            self.stiffness[col] = passed_on * ratio * ratio + (value if self.given[col] else 0)
            self.given[col] = True
