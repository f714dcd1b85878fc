"""Says whether a pivot may be taken at all. What it costs is no concern of this module.

The pivot is the coefficient p of variable x in a row with d variables, s terms and the constant c. Each
other variable j of the row has a coefficient a_j, a derivative g_j at the start, and a depth h_j.
Lower-case limits are those of `policy.Limits`, and upper-case ones are in `thresholds.py`.

    the row         d <= max_variables; it is linear if linear_only; its constant coefficients have one
                    size if equal_coefficients
    TINY_PIVOT      |p| >= min_pivot * (largest constant coefficient), and |p| >= NOISE * (row's scale).
                    A prescribed pivot is held only to the first, in the row as it was given
    FILL            width[x] + d - 2 <= max_width, if x is in an atom and d > 2
    TOO_LARGE       load + added <= max_load, or added <= 0. With own = s + sum of h_j,
                      added = (other rows of x) * (own - 2) + (d - 2) * (sum of x's depths)
                              + operands[x] * max(s - 2, 0) * (width[x] + d - 1) / 2
                              - (own, unless a row stays for the bounds).
                    If other rows use x, the row is also within MAX_TANGLE and MAX_SHARED_DEPTH
    GROWTH          for each j:  gain[x] * |a_j / p| <= max_gain,
                                 slope_gain[x] * |g_j / p| * magnitude[j] / magnitude[x] <= max_slope,
                                 h_j + (mean depth of x where it is nonlinear) <= max_depth;
                    and |c / p| < infinity
    FAR_FROM_START  the row shifts x from its start by at most max_shift * magnitude[x] if it is linear.
                    If not, and x has a start and is in an atom, by at most max_lost_start * |s|, where
                    s is the start that the user stated, or else the one passed on to x, or 1 in place of 0
    HIDDEN_GRADIENT the *heir* is the j with the largest |g_j| > 0, if x is in another row. If x is in the
                    objective or the heir in no other row:  share[x] * |g_heir / p| >= min_share.
                    For each j:  |(the objective's slope in x) * g_j / p| <= max_steepening * objective_slope

Gains and shares begin at 1. When the pivot is taken, each j keeps the larger of its own gain and the one in
the formula, and the heir the smaller share.
"""

cimport cython
from libc.math cimport INFINITY, fabs

from ._matrix cimport Column, Row

import numpy as np

from .._model import thresholds
from .._model.kept import Kept

cdef int TINY_PIVOT = Kept.TINY_PIVOT, FILL = Kept.FILL, TOO_LARGE = Kept.TOO_LARGE, GROWTH = Kept.GROWTH
cdef int FAR_FROM_START = Kept.FAR_FROM_START, HIDDEN_GRADIENT = Kept.HIDDEN_GRADIENT

cdef double NOISE = thresholds.NOISE, ACCUMULATED_ROUND_OFF = thresholds.ACCUMULATED_ROUND_OFF
cdef double MAX_TANGLE = thresholds.MAX_TANGLE, MAX_SHARED_DEPTH = thresholds.MAX_SHARED_DEPTH


@cython.final
cdef class Admissibility:
    """`screen` and `examine` return 0, or the `Kept` of the first test that fails."""

    def __init__(self, limits, Matrix matrix, InitialPoint x0, rows, cols, double max_load, double infinity):
        cdef int col, row
        self.limits, self.matrix, self.x0 = limits._asdict(), matrix, x0
        self.max_load, self.infinity = max(max_load, matrix.load), infinity
        self.objective, self.steepest = rows.objective, self.limits.max_steepening * rows.objective_slope
        self.repeats, self.magnitude, self.width = rows.repeats.view(np.uint8), cols.magnitude, cols.width
        for col in range(matrix.n_vars):
            self.history.push_back(History(1, 1, 1, self.width[col] > 0))
        for row in range(len(rows.prescribed)):
            self.first_largest.push_back(self.screen_row(row))

    cdef double screen_row(self, int row) noexcept:
        """The row's largest constant coefficient, or 0 if no pivot may come from it."""
        cdef Row* head = &self.matrix.rows[row]
        cdef Entry* entry
        cdef double largest = 0, least = INFINITY
        cdef int k
        if head.degree == head.nonlinear or head.degree > self.limits.max_variables:
            return 0
        if self.limits.linear_only and head.nonlinear:
            return 0
        self.matrix.visits += head.size
        for k in range(head.first, head.first + head.size):
            entry = &self.matrix.pool[k]
            if entry.col < self.matrix.n_vars and entry.depth == 0:
                largest, least = max(largest, fabs(entry.coefficient)), min(least, fabs(entry.coefficient))
        if self.limits.equal_coefficients and least < largest * (1 - ACCUMULATED_ROUND_OFF):
            return 0
        return largest

    cdef int screen(self, int row, Entry pivot, double largest) noexcept:
        """The tests that take constant time."""
        cdef Row* head = &self.matrix.rows[row]
        cdef double width = self.width[pivot.col], least
        if self.first_largest.empty():
            least = max(self.limits.min_pivot * largest, NOISE * head.scale)
        else:
            least = self.limits.min_pivot * self.first_largest[row]
        if fabs(pivot.coefficient) < least:
            return TINY_PIVOT
        if head.degree > 2 and width and width + head.degree - 2 > self.limits.max_width:
            return FILL
        return 0

    cdef int examine(self, int row, Entry pivot, bint needs_row) noexcept:
        """The tests that read the whole row."""
        cdef double max_shift = self.limits.max_shift * self.magnitude[pivot.col], share = 1
        cdef int heir
        if not self.fits(row, pivot.col, needs_row):
            return TOO_LARGE
        if not self.grows_slowly(row, pivot):
            return GROWTH
        if max_shift < INFINITY and self.x0.shift(row, pivot) > max_shift:
            return FAR_FROM_START
        if self.x0.loss(row, pivot) > self.limits.max_lost_start:
            return FAR_FROM_START
        heir = self.heir(row, pivot, &share)
        if heir >= 0 and share < self.limits.min_share:
            if self.matrix.columns[heir].count == 1 or self.matrix.find(self.objective, pivot.col):
                return HIDDEN_GRADIENT
        return HIDDEN_GRADIENT if self.steepens_objective(row, pivot) else 0

    cdef double widening(self, int row, int col) noexcept:
        """The load of longer operands, and of their Hessians, in the atoms that hold a variable."""
        cdef Row* head = &self.matrix.rows[row]
        return self.history[col].operands * max(head.size - 2, 0) * (self.width[col] + head.degree - 1) / 2

    cdef bint fits(self, int row, int col, bint needs_row) noexcept:
        """Whether the model would stay within what we can write and ASL can load."""
        cdef Row* head = &self.matrix.rows[row]
        cdef Column* column = &self.matrix.columns[col]
        cdef double users = column.count - 1, own = head.size + head.depth_sum
        cdef double added = users * (own - 2) + (head.degree - 2) * column.depth_sum + self.widening(row, col)
        if not needs_row:
            added -= own
        if added > 0 and self.matrix.load + added > self.max_load:
            return False
        return not users or not (
            (head.nonlinear - 1) * head.depth_sum > MAX_TANGLE
            or (self.repeats[row] and head.depth_sum > MAX_SHARED_DEPTH * max(head.nonlinear, 1))
        )

    cdef bint grows_slowly(self, int row, Entry pivot) noexcept:
        """Whether the variables eliminated so far would stay shallow, and insensitive to the survivors."""
        cdef Row* head = &self.matrix.rows[row]
        cdef Column* column = &self.matrix.columns[pivot.col]
        cdef Entry term
        cdef History passed
        cdef int k
        for k in range(head.first, head.first + head.size):
            term = self.matrix.pool[k]
            if term.col < self.matrix.n_vars and term.col != pivot.col:
                passed = self.inherited(term, pivot)
                if not (passed.gain <= self.limits.max_gain and passed.slope_gain <= self.limits.max_slope):
                    return False
                if term.depth + column.depth_sum / max(column.nonlinear, 1) > self.limits.max_depth:
                    return False
        return fabs(head.constant / pivot.coefficient) < self.infinity

    cdef int heir(self, int row, Entry pivot, double* share) noexcept:
        """The variable that shows most of the pivot's gradient, and what share of it; -1 if there is none."""
        cdef Row* head = &self.matrix.rows[row]
        cdef double steepest = 0
        cdef Entry term
        cdef int k, found = -1
        if self.objective < 0 or self.matrix.columns[pivot.col].count == 1:
            return -1
        for k in range(head.first, head.first + head.size):
            term = self.matrix.pool[k]
            if term.col < self.matrix.n_vars and term.col != pivot.col:
                if fabs(term.slope) > steepest or (fabs(term.slope) == steepest and term.col < found):
                    steepest, found = fabs(term.slope), term.col
        share[0] = self.history[pivot.col].share * steepest / fabs(pivot.coefficient)
        return found

    cdef bint steepens_objective(self, int row, Entry pivot) noexcept:
        cdef Row* head = &self.matrix.rows[row]
        cdef Entry* priced = self.matrix.find(self.objective, pivot.col) if self.objective >= 0 else NULL
        cdef Entry term
        cdef int k
        for k in range(head.first, head.first + head.size if priced else head.first):
            term = self.matrix.pool[k]
            if term.col != pivot.col and fabs(priced.slope * term.slope / pivot.coefficient) > self.steepest:
                return True
        return False

    cdef History inherited(self, Entry term, Entry pivot) noexcept:
        """The pivot's history, as a variable of its definition would take it over."""
        cdef History passed = self.history[pivot.col]
        passed.gain *= fabs(term.coefficient / pivot.coefficient)
        passed.slope_gain *= (
            fabs(term.slope / pivot.coefficient) * self.magnitude[term.col] / self.magnitude[pivot.col]
        )
        passed.operands *= term.coefficient != 0
        return passed

    cdef void note_pivot(self, int row, Entry pivot) noexcept:
        cdef Row* head = &self.matrix.rows[row]
        cdef Entry term
        cdef History passed
        cdef History* own
        cdef double share = 1
        cdef int k, heir = self.heir(row, pivot, &share)
        if heir >= 0:
            self.history[heir].share = min(self.history[heir].share, share)
        self.matrix.load += self.widening(row, pivot.col)
        for k in range(head.first, head.first + head.size):
            term = self.matrix.pool[k]
            if term.col < self.matrix.n_vars and term.col != pivot.col:
                passed, own = self.inherited(term, pivot), &self.history[term.col]
                own.gain, own.slope_gain = max(own.gain, passed.gain), max(own.slope_gain, passed.slope_gain)
                own.operands += passed.operands
                if self.width[pivot.col]:
                    self.width[term.col] = max(self.width[term.col], self.width[pivot.col] + head.degree - 2)
