"""Says which of a variable's bounds must live on once a pivot has eliminated it, and in what form.

The row  p*x + sum of a_k*t_k + c = 0  defines  x = -(c + sum of a_k*t_k) / p,  where each t_k is a variable
or an atom with a known range.

    lower, upper  x has that bound, and the definition's range may pass it. A row that restricts its
                  variables to a domain proves nothing by its range.
    domain        the row restricts its variables to a domain, and no other row uses x.
    needs_row     `domain`, or x has a bound to carry and the row is not a linear pair. The bounds of a
                  linear pair move to its other variable.
"""

cimport cython
from libc.math cimport isfinite

from ._matrix cimport Row

import numpy as np


@cython.final
cdef class Carrier:
    def __init__(self, Matrix matrix, rows, cols):
        self.matrix, self.restricts_domain = matrix, rows.restricts_domain.view(np.uint8)
        self.exact, self.relaxed = cols.ranges
        self.exact_limit, self.relaxed_limit = cols.limits
        self.received_bound.assign(matrix.n_vars, False)

    cdef Carry carry(self, int row, Entry pivot) noexcept:
        cdef Row* head = &self.matrix.rows[row]
        cdef int col = pivot.col, side
        cdef bint binds[2]
        cdef Carry carry
        for side in range(2):
            binds[side] = isfinite(self.exact_limit[side, col]) and (
                self.restricts_domain[row]
                or not self.exact.shape[1]
                or self.may_pass(row, pivot, side, &self.exact[0, 0], self.exact_limit[side, col])
                or self.may_pass(row, pivot, side, &self.relaxed[0, 0], self.relaxed_limit[side, col])
            )
        carry.lower, carry.upper = binds[0], binds[1]
        carry.domain = self.restricts_domain[row] and self.matrix.columns[col].count == 1
        carry.any_bound = binds[0] or binds[1] or self.received_bound[col]
        carry.needs_row = carry.domain or (carry.any_bound and (head.degree > 2 or head.nonlinear))
        return carry

    cdef bint may_pass(self, int row, Entry pivot, int side, const double* ranges, double limit) noexcept:
        """Whether the definition may pass a limit below it (side 0) or above it."""
        cdef Row* head = &self.matrix.rows[row]
        cdef double extreme = -head.constant / pivot.coefficient, weight
        cdef int k, col
        for k in range(head.first, head.first + head.size):
            col, weight = self.matrix.pool[k].col, -self.matrix.pool[k].coefficient / pivot.coefficient
            if col != pivot.col and weight != 0:
                extreme += weight * ranges[(side ^ (weight < 0)) * self.exact.shape[1] + col]
        return not (extreme <= limit if side else extreme >= limit)

    cdef void note_pivot(self, int row, Entry pivot, Carry carry) noexcept:
        cdef Row* head = &self.matrix.rows[row]
        cdef int k
        if carry.any_bound and not carry.needs_row:
            for k in range(head.first, head.first + head.size):
                if self.matrix.pool[k].col < self.matrix.n_vars:
                    self.received_bound[self.matrix.pool[k].col] = True
