"""Keeps the survivors' start as near as it can be to the user's while variables are eliminated.

Before a linear row  sum of a_j*x_j + c = 0  is used up, its residual r at the start is shared out:

    x_j -= (r / a_j) * m_j / (sum of all m),   then clipped to its bounds,
    m_j = a_j^2 / max(stiffness_j - a_j^2, MIN_STIFFNESS * a_j^2)

The stiffness is the squared length of a variable's Jacobian column, so the one that other rows feel least
moves most. The mobility m is NO_START_WEIGHT for a variable without a start, and 0 for a protected one.

A nonlinear row cannot pass a start on, so `loss` says how much of it would be thrown away. Nothing is, in two
cases. Newton's first step does not depend on the start of a variable that is linear everywhere. And if the
whole row has the model's blanket start, its survivors keep that value.
"""

cimport cython
from libc.math cimport fabs, isfinite, isnan

from ._matrix cimport Row

import numpy as np

from .._model import thresholds

cdef double NO_START_WEIGHT = thresholds.NO_START_WEIGHT, MIN_STIFFNESS = thresholds.MIN_STIFFNESS


cdef inline bint is_linear(Row* head) noexcept:
    return not head.nonlinear and head.size == head.degree


@cython.final
cdef class InitialPoint:
    def __init__(self, Matrix matrix, cols):
        self.matrix, self.eligible, self.bounds = matrix, cols.eligible.view(np.uint8), cols.bounds
        self.value, self.given, self.stiffness = cols.x0, cols.given.view(np.uint8), cols.stiffness
        self.stated, self.blanket = cols.stated_x0, cols.blanket_x0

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

    cdef double loss(self, int row, Entry pivot) noexcept:
        """By what share of itself a nonlinear row would move the start of a variable that is in an atom."""
        cdef Row* head = &self.matrix.rows[row]
        cdef double total = head.intercept, size
        cdef bint is_blanket = True
        cdef Entry term
        cdef int k
        if is_linear(head) or not self.given[pivot.col] or not self.matrix.columns[pivot.col].nonlinear:
            return 0
        for k in range(head.first, head.first + head.size):
            term = self.matrix.pool[k]
            if term.col < self.matrix.n_vars:
                total += term.slope * self.value[term.col]
                is_blanket &= self.stated[term.col] == self.blanket
        if is_blanket:
            return 0
        size = self.value[pivot.col] if isnan(self.stated[pivot.col]) else self.stated[pivot.col]
        return fabs(total / pivot.coefficient / (size if size != 0 else 1.0))

    cdef double mobility(self, Entry entry) noexcept:
        cdef double own = entry.coefficient * entry.coefficient
        if not self.given[entry.col]:
            return NO_START_WEIGHT
        if not self.eligible[entry.col]:
            return 0
        return own / max(self.stiffness[entry.col] - own, MIN_STIFFNESS * own)

    cdef void satisfy(self, int row, Entry pivot) noexcept:
        """Makes a linear row hold by the least weighted change, before its pivot's start is lost."""
        cdef Row* head = &self.matrix.rows[row]
        if not (self.given[pivot.col] and is_linear(head)):
            return
        cdef double residual = self.residual(row), total = 0, value, ratio
        cdef double passed_on = max(self.stiffness[pivot.col] - pivot.coefficient * pivot.coefficient, 0.0)
        cdef Entry term
        cdef int k, col
        for k in range(head.first, head.first + head.size):
            total += self.mobility(self.matrix.pool[k])
        for k in range(head.first, head.first + head.size):
            term = self.matrix.pool[k]
            col, ratio = term.col, term.coefficient / pivot.coefficient
            if col == pivot.col:
                continue
            value = self.value[col] - residual / term.coefficient * self.mobility(term) / total
            if isfinite(value):
                self.value[col] = min(max(value, self.bounds[0, col]), self.bounds[1, col])
            value = max(self.stiffness[col] - term.coefficient * term.coefficient, 0.0)
            self.stiffness[col] = passed_on * ratio * ratio + (value if self.given[col] else 0)
            self.given[col] = True
