"""Says whether a policy allows a pivot, and what it costs. `policy.py` explains each setting."""

cimport cython
from libc.math cimport INFINITY, fabs, isfinite

from ._matrix cimport Column, Row

import numpy as np

from .policy import NOISE as ROUND_OFF_SHARE
from .stage import Kept

cdef int TINY_PIVOT = Kept.TINY_PIVOT, GROWTH = Kept.GROWTH, TOO_LARGE = Kept.TOO_LARGE, FILL = Kept.FILL
cdef int BOUND_ROW = Kept.BOUND_ROW, DOMAIN = Kept.DOMAIN, FAR_FROM_START = Kept.FAR_FROM_START

cdef double NOISE = ROUND_OFF_SHARE
cdef double TANGLED = 1e5  # ASL takes time cubic in a chain of definitions that each add a variable
cdef double LONGEST_SHARED = 500  # and memory quadratic in a chain of definitions that are each used twice
cdef double LEAST_FILL = 0.75  # not worth counting if this share of the possible fill is already too much
cdef int COUNTED = 60  # fill is counted exactly for a variable in up to this many rows, and bounded beyond


@cython.final
cdef class Appraiser:
    """No policy lets the matrix's load grow beyond `most_load`. `work` counts the entries looked at."""

    def __init__(self, policy, Matrix matrix, Start start, rows, cols, double most_load):
        cdef int col
        self.policy, self.matrix, self.start = policy._asdict(), matrix, start
        self.most_load, self.prescribed = max(most_load, matrix.load), rows.prescribed
        self.usable, self.eligible = rows.usable.view(np.uint8), cols.eligible.view(np.uint8)
        self.risky, self.repeats = rows.risky.view(np.uint8), rows.repeats.view(np.uint8)
        self.reason, self.unit, self.width = cols.reason, cols.unit, cols.width
        self.exact, self.relaxed = cols.ranges
        self.exact_limit, self.relaxed_limit = cols.limits
        for col in range(matrix.n_vars):
            self.history.push_back(History(1, 1, self.width[col] > 0, False))

    cdef Choice choose(self, int row, int only) except *:
        """The cheapest allowed pivot of a row. `only` may name the one to try."""
        cdef Row head = self.matrix.rows[row]
        cdef Choice best = Choice(-1, INFINITY, True, True, False, False), choice
        cdef Entry pivot
        cdef double largest = 0, least = INFINITY, size
        cdef int k, refusal
        if head.degree == head.nonlinear or head.degree > self.policy.most_variables:
            return best
        if self.policy.linear_only and head.nonlinear:
            return best
        self.work += head.size
        for k in range(head.first, head.first + head.size):
            pivot = self.matrix.pool[k]
            if pivot.col < self.matrix.n_vars and pivot.depth == 0:
                largest, least = max(largest, fabs(pivot.coefficient)), min(least, fabs(pivot.coefficient))
        if self.policy.equal_coefficients and least < largest * (1 - 1e-12):
            return best
        least = max(self.policy.least_pivot * largest, NOISE * head.scale)
        if len(self.prescribed):  # its size was judged in the row as it was
            only, least = self.prescribed[row], 0
        for k in range(head.first, head.first + head.size):
            pivot = self.matrix.pool[k]
            if pivot.col >= self.matrix.n_vars or pivot.depth or (only >= 0 and pivot.col != only):
                continue
            if not self.eligible[pivot.col]:
                continue
            choice, size = Choice(pivot.col, 0, True, True, False, False), fabs(pivot.coefficient)
            refusal = TINY_PIVOT if size < least else self.judge(row, pivot, &choice, best.cost)
            if refusal:
                self.reason[pivot.col] = refusal
                continue
            if head.degree == 2 and 10 * size < largest:  # a steep definition keeps a row
                choice.cost += 0.5
            if head.degree == 2 and (choice.lower or choice.upper or self.history[pivot.col].bounded):
                choice.cost += 0.25  # bounds had best stay where they are
            if choice.cost < best.cost:
                best = choice
        return best

    cdef int judge(self, int row, Entry pivot, Choice* choice, double rival) except -1:
        """Fills in a pivot's cost and bounds, or says why it is refused. Past `rival`, the cost is rough."""
        cdef Row head = self.matrix.rows[row]
        cdef Column column = self.matrix.columns[pivot.col]
        cdef Policy* policy = &self.policy
        cdef double others = head.degree - 1, width = self.width[pivot.col], effort
        self.work += head.size
        self.test_bounds(row, pivot, choice)
        cdef int needs_row = DOMAIN if choice.watched and not (choice.lower or choice.upper) else BOUND_ROW
        if choice.keeps_row and policy.weigh:
            choice.cost = policy.bound_row_cost + policy.entry_cost * others
            if choice.cost - policy.entry_cost * (column.count + others) > policy.most_cost:
                return needs_row
        if others > 1 and width and width + others - 1 > policy.most_width:
            return FILL
        if policy.weigh:
            choice.cost += self.fill_cost(row, pivot, min(rival, policy.most_cost) - choice.cost)
            if choice.cost > policy.most_cost:
                return needs_row if choice.keeps_row else FILL
        if choice.cost >= rival:
            return 0
        if not self.fits(row, pivot.col, choice.keeps_row):
            return TOO_LARGE
        if not self.grows_slowly(row, pivot):
            return GROWTH
        if policy.weigh and self.start.shift(row, pivot) > policy.most_shift * self.unit[pivot.col]:
            return FAR_FROM_START
        effort = column.count * (head.size + head.depth_sum) + column.depth_sum  # small pieces merge first
        choice.cost += 0.25 * effort / (effort + 1000)
        return 0

    cdef void test_bounds(self, int row, Entry pivot, Choice* choice) noexcept:
        cdef Row* head = &self.matrix.rows[row]
        cdef int col = pivot.col, side
        cdef bint binds[2]
        for side in range(2):
            binds[side] = isfinite(self.exact_limit[side, col]) and (
                self.risky[row]
                or not self.exact.shape[1]
                or self.reaches(row, pivot, side, &self.exact[0, 0], self.exact_limit[side, col])
                or self.reaches(row, pivot, side, &self.relaxed[0, 0], self.relaxed_limit[side, col])
            )
        choice.lower, choice.upper = binds[0], binds[1]
        choice.watched = self.risky[row] and self.matrix.columns[col].count == 1
        choice.keeps_row = choice.watched or (
            (binds[0] or binds[1] or self.history[col].bounded) and (head.degree > 2 or head.nonlinear)
        )

    cdef bint reaches(self, int row, Entry pivot, int side, const double* ranges, double limit) noexcept:
        """Whether the definition may pass a limit below it (side 0) or above it."""
        cdef Row* head = &self.matrix.rows[row]
        cdef double extreme = -head.constant / pivot.coefficient, weight
        cdef int k, col
        for k in range(head.first, head.first + head.size):
            col, weight = self.matrix.pool[k].col, -self.matrix.pool[k].coefficient / pivot.coefficient
            if col != pivot.col and weight != 0:
                extreme += weight * ranges[(side ^ (weight < 0)) * self.exact.shape[1] + col]
        return not (extreme <= limit if side else extreme >= limit)

    cdef double fill_cost(self, int row, Entry pivot, double enough) except? -1:
        """What the substitution does to the other rows. Counting stops once the cost exceeds `enough`."""
        cdef Row head = self.matrix.rows[row]
        cdef Column column = self.matrix.columns[pivot.col]
        cdef Policy* policy = &self.policy
        cdef double others = head.degree - 1, users = column.count - 1
        cdef double curvature = (others - 1) * (column.nonlinear + (column.nonlinear > 0) * others / 2)
        cdef double cost = policy.hessian_cost * curvature - policy.entry_cost * (users + head.degree)
        cdef bint hopeless = cost + LEAST_FILL * policy.entry_cost * users * max(others - 2, 0.0) > enough
        cdef bint trivial = others <= 1 and not head.nonlinear and not policy.spoiled_pivot_cost
        cdef int user, link
        if hopeless or trivial or users > COUNTED:
            return cost + users * (
                policy.entry_cost * others
                + (head.nonlinear > 0) * (policy.nonlinear_row_cost + policy.spoiled_pivot_cost)
            )
        if column.stale:
            self.matrix.drop_stale_links(pivot.col)
        link = self.matrix.columns[pivot.col].newest
        while link >= 0 and cost <= enough:
            user, link = self.matrix.links[link].row, self.matrix.links[link].next
            if user != row:
                self.work += head.size
                cost += self.cost_in(user, row, pivot)
        return cost

    cdef double cost_in(self, int user, int row, Entry pivot) noexcept:
        cdef Row* head = &self.matrix.rows[row]
        cdef Row* other = &self.matrix.rows[user]
        cdef int k, fill = 0, pivots = other.degree - other.nonlinear
        cdef bint may_spoil = self.policy.spoiled_pivot_cost and self.usable[user]
        cdef bint nested = may_spoil and self.matrix.find(user, pivot.col).depth > 0
        # A row is lost if its only pivot goes and none comes; each pivot that turns nonlinear counts in part.
        cdef double spoiled = may_spoil and not nested and pivots == 1 and head.degree - head.nonlinear == 1
        cdef Entry* entry
        cdef Entry* term
        for k in range(head.first, head.first + head.size):
            term = &self.matrix.pool[k]
            if term.col < self.matrix.n_vars and term.col != pivot.col:
                entry = self.matrix.find(user, term.col)
                fill += entry == NULL
                if may_spoil and entry != NULL and entry.depth == 0 and (nested or term.depth):
                    spoiled += 1.0 / pivots
        return (
            self.policy.entry_cost * fill
            + self.policy.spoiled_pivot_cost * spoiled
            + self.policy.nonlinear_row_cost * (head.nonlinear > 0 and other.nonlinear == 0)
        )

    cdef double widening(self, int row, int col) noexcept:
        """The load of longer operands, and of their Hessians, in the atoms that hold a variable."""
        cdef Row* head = &self.matrix.rows[row]
        return self.history[col].operands * max(head.size - 2, 0) * (self.width[col] + head.degree - 1) / 2

    cdef bint fits(self, int row, int col, bint keeps_row) noexcept:
        """Whether the model would stay within what we can write and ASL can load."""
        cdef Row* head = &self.matrix.rows[row]
        cdef Column* column = &self.matrix.columns[col]
        cdef double users = column.count - 1, own = head.size + head.depth_sum
        cdef double added = users * (own - 2) + (head.degree - 2) * column.depth_sum + self.widening(row, col)
        if not keeps_row:
            added -= own
        if added > 0 and self.matrix.load + added > self.most_load:
            return False
        return not users or not (
            (head.nonlinear - 1) * head.depth_sum > TANGLED
            or (self.repeats[row] and head.depth_sum > LONGEST_SHARED * max(head.nonlinear, 1))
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
                if not (passed.gain <= self.policy.most_gain and passed.slope_gain <= self.policy.most_slope):
                    return False
                if term.depth + column.depth_sum / max(column.nonlinear, 1) > self.policy.most_depth:
                    return False
        return fabs(head.constant / pivot.coefficient) < 1e19

    cdef History inherited(self, Entry term, Entry pivot) noexcept:
        """The pivot's history, as a variable of its definition would take it over."""
        cdef History passed = self.history[pivot.col]
        passed.gain *= fabs(term.coefficient / pivot.coefficient)
        passed.slope_gain *= fabs(term.slope / pivot.coefficient) * self.unit[term.col] / self.unit[pivot.col]
        passed.operands *= term.coefficient != 0
        return passed

    cdef void hand_down(self, int row, Entry pivot, Choice choice) noexcept:
        """Notes that a pivot is being taken."""
        cdef Row* head = &self.matrix.rows[row]
        cdef Entry term
        cdef History passed
        cdef History* own
        cdef int k
        self.matrix.load += self.widening(row, pivot.col)
        for k in range(head.first, head.first + head.size):
            term = self.matrix.pool[k]
            if term.col < self.matrix.n_vars and term.col != pivot.col:
                passed, own = self.inherited(term, pivot), &self.history[term.col]
                own.gain, own.slope_gain = max(own.gain, passed.gain), max(own.slope_gain, passed.slope_gain)
                own.operands += passed.operands
                own.bounded |= not choice.keeps_row and (choice.lower or choice.upper or passed.bounded)
                if self.width[pivot.col]:
                    self.width[term.col] = max(self.width[term.col], self.width[pivot.col] + head.degree - 2)

    cdef void merge_flags(self, int user, int row) noexcept:
        self.risky[user] |= self.risky[row]
        self.repeats[user] |= self.repeats[row]
