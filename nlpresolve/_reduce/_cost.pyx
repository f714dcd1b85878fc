"""What a pivot costs, in Jacobian entries. Whether it is safe is no concern of this module.

The pivot's variable x is in u other rows, its *users*, and is nonlinear in v of them. Its row has s terms
and k other variables. Lower-case weights are those of `policy.Costs`, and upper-case ones are in
`thresholds.py`. A condition in brackets counts as 1 or 0.

    structural = [a row stays for bounds or domain] * (bound_row + entry * k)
                 - entry * (u + k + 1)
                 + hessian_entry * (k - 1) * (v + [v > 0] * k / 2)
                 + the sum over the users of
                     entry * (other variables of the row that the user lacks)
                     + nonlinear_row * [the row is nonlinear and the user linear]
                     + spoiled_pivot * spoiled

It is 0 unless weighs_fill, and must not exceed the budget. `spoiled` is 0 for a user that can define
nothing. Otherwise it is the share of the user's linear variables that turn nonlinear, plus 1 if x was its
only linear variable and the row has no other.

Each user counts as  entry * k + [the row is nonlinear] * (nonlinear_row + spoiled_pivot),  without a look at
it, in three cases: u > MAX_COUNTED_ROWS; the row is linear with k <= 1 and spoiled_pivot is 0; or the pivot
would lose even with only  MIN_FILL_SHARE * entry * max(k - 2, 0)  for each user.

    cost = structural + effort * w / (w + HALF_EFFORT)
           + [k = 1] * steep_pair * [STEEP_PAIR * |pivot| < largest coefficient]
           + [k = 1] * moved_bound * [x has a bound]

where  w = (u + 1) * (s + the depths in the row) + the depths of x  is the work of substituting.
"""

cimport cython
from libc.math cimport fabs

from ._matrix cimport Column, Row

import numpy as np

from .._model import thresholds

cdef double MIN_FILL_SHARE = thresholds.MIN_FILL_SHARE, MAX_COUNTED_ROWS = thresholds.MAX_COUNTED_ROWS
cdef double STEEP_PAIR = thresholds.STEEP_PAIR, HALF_EFFORT = thresholds.HALF_EFFORT


@cython.final
cdef class CostModel:
    def __init__(self, costs, Matrix matrix, rows):
        self.costs, self.matrix, self.usable = costs._asdict(), matrix, rows.usable.view(np.uint8)

    cdef double structural(self, int row, Entry pivot, Carry carry, double rival) noexcept:
        """A result above the budget, or above the cost of a `rival`, is not exact."""
        cdef double others = self.matrix.rows[row].degree - 1, cost = 0, at_best
        if not self.costs.weighs_fill:
            return 0
        if carry.needs_row:
            cost = self.costs.bound_row + self.costs.entry * others
            at_best = cost - self.costs.entry * (self.matrix.columns[pivot.col].count + others)
            if at_best > self.costs.budget:
                return at_best
        return cost + self.fill(row, pivot, min(rival, self.costs.budget) - cost)

    cdef double total(self, double cost, int row, Entry pivot, Carry carry, double largest) noexcept:
        cdef Row* head = &self.matrix.rows[row]
        cdef Column* column = &self.matrix.columns[pivot.col]
        cdef double work = column.count * (head.size + head.depth_sum) + column.depth_sum
        cost += self.costs.effort * work / (work + HALF_EFFORT)
        if head.degree == 2:
            cost += self.costs.steep_pair * (STEEP_PAIR * fabs(pivot.coefficient) < largest)
            cost += self.costs.moved_bound * carry.any_bound
        return cost

    cdef double fill(self, int row, Entry pivot, double enough) noexcept:
        """What the substitution does to the other rows. Counting stops once the cost exceeds `enough`."""
        cdef Row* head = &self.matrix.rows[row]
        cdef Column* column = &self.matrix.columns[pivot.col]
        cdef Costs* costs = &self.costs
        cdef double others = head.degree - 1, users = column.count - 1
        cdef double curvature = (others - 1) * (column.nonlinear + (column.nonlinear > 0) * others / 2)
        cdef double cost = costs.hessian_entry * curvature - costs.entry * (users + head.degree)
        cdef bint hopeless = cost + MIN_FILL_SHARE * costs.entry * users * max(others - 2, 0.0) > enough
        cdef bint trivial = others <= 1 and not head.nonlinear and not costs.spoiled_pivot
        cdef int user, link
        if hopeless or trivial or users > MAX_COUNTED_ROWS:
            return cost + users * (
                costs.entry * others + (head.nonlinear > 0) * (costs.nonlinear_row + costs.spoiled_pivot)
            )
        if column.stale:
            self.matrix.drop_stale_links(pivot.col)
        link = column.newest
        while link >= 0 and cost <= enough:
            user, link = self.matrix.links[link].row, self.matrix.links[link].next
            if user != row:
                self.matrix.visits += head.size
                cost += self.fill_in_row(user, row, pivot)
        return cost

    cdef double fill_in_row(self, int user, int row, Entry pivot) noexcept:
        cdef Row* head = &self.matrix.rows[row]
        cdef Row* other = &self.matrix.rows[user]
        cdef int k, fill = 0, linear = other.degree - other.nonlinear
        cdef bint may_spoil = self.costs.spoiled_pivot and self.usable[user]
        cdef bint nested = may_spoil and self.matrix.find(user, pivot.col).depth > 0
        cdef double spoiled = may_spoil and not nested and linear == 1 and head.degree - head.nonlinear == 1
        cdef Entry* entry
        cdef Entry* term
        for k in range(head.first, head.first + head.size):
            term = &self.matrix.pool[k]
            if term.col < self.matrix.n_vars and term.col != pivot.col:
                entry = self.matrix.find(user, term.col)
                fill += entry == NULL
                if may_spoil and entry != NULL and entry.depth == 0 and (nested or term.depth):
                    spoiled += 1.0 / linear
        return (
            self.costs.entry * fill
            + self.costs.spoiled_pivot * spoiled
            + self.costs.nonlinear_row * (head.nonlinear > 0 and other.nonlinear == 0)
        )
