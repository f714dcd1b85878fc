"""Takes pivots one at a time, cheapest first, and keeps the incidence up to date as it goes.

It works on the matrix of terms alone and never touches an expression, so a chain of k definitions
takes one call. `selection.py` says what each input means, and `policy.py` what each setting does.
"""

cimport cython
from libc.math cimport INFINITY, fabs, isfinite, isnan
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from .._model._nodes cimport Nodes, take_bytes, take_floats, take_ints
from ._matrix cimport Column, Entry, Matrix, Row

import numpy as np

cdef enum:  # as in stage.Kept
    TINY_PIVOT = 10, GROWTH = 12, TOO_LARGE = 13, FILL = 14, BOUND_ROW = 15, FAR_FROM_START = 16

cdef double NOISE = 1e-9  # a coefficient this small beside those that the row has had may be round-off
cdef double TANGLED = 1e5  # ASL takes time cubic in a chain of definitions that each add a variable
cdef double LONGEST_SHARED = 500  # and memory quadratic in a chain of definitions that are each used twice
cdef double LEAST_FILL = 0.75  # not worth counting if this share of the possible fill is already too much
cdef int COUNTED = 60  # fill is counted exactly for a variable in up to this many rows, and bounded beyond

cdef struct Policy:
    double most_variables
    bint linear_only, equal_coefficients
    double least_pivot, most_gain, most_slope, most_depth, most_width, most_shift
    bint weigh
    double most_cost, entry_cost, hessian_cost, bound_row_cost, nonlinear_row_cost, spoiled_pivot_cost

cdef struct Choice:
    int col
    double cost
    bint lower, upper  # the bounds that the definition does not imply
    bint watched  # nothing else would keep the solver inside the definition's domain

cdef struct Span:
    double low, high


@cython.final
cdef class Eliminator:
    cdef Policy policy
    cdef Matrix matrix
    cdef int n_vars
    cdef double most_load, patience
    cdef const int[::1] prescribed
    cdef const unsigned char[::1] eligible
    cdef const double[:, ::1] bounds, exact, relaxed, exact_limit, relaxed_limit
    cdef unsigned char[::1] usable, risky, repeats, given, reason
    cdef double[::1] start, stiffness, unit, width
    cdef vector[char] inherited, queued
    cdef vector[double] gain, slope_gain
    cdef vector[double] operands  # an upper bound on the operands of atoms that have the variable as a term
    cdef priority_queue[pair[double, int]] queue
    cdef vector[int] touched, users, rows, cols, starts, nodes
    cdef vector[int] favourite  # the pivot that a queued row had, or -1 if the row has changed since
    cdef vector[Entry] pivot_row
    cdef vector[double] weights, constants
    cdef vector[unsigned char] bounded

    def __init__(self, policy, tape, incidence, const double[::1] slopes, rows, cols, double most_load):
        cdef Nodes nodes = Nodes(tape)
        cdef const int[::1] first = incidence.start, col = incidence.col, heights = rows.height
        cdef const double[::1] coefficient = incidence.coefficient, constant = rows.constant, scale = rows.scale
        cdef const unsigned char[::1] nonlinear = incidence.nonlinear.view(np.uint8)
        cdef int row, k, node, atoms
        self.policy, self.n_vars, self.most_load = policy._asdict(), nodes.n_vars, most_load
        self.patience = 20 * most_load
        self.usable, self.risky, self.prescribed = rows.usable.view(np.uint8), rows.risky.view(np.uint8), rows.prescribed
        self.repeats = rows.repeats.view(np.uint8)
        self.eligible = cols.eligible.view(np.uint8)
        self.bounds, self.reason, self.unit, self.width = cols.bounds, cols.reason, cols.unit, cols.width
        self.exact, self.relaxed = cols.ranges
        self.exact_limit, self.relaxed_limit = cols.limits
        self.start, self.given, self.stiffness = cols.start, cols.given.view(np.uint8), cols.stiffness
        self.inherited.assign(self.n_vars, 0)
        self.gain.assign(self.n_vars, 1)
        self.slope_gain.assign(self.n_vars, 1)
        self.queued.assign(nodes.n_outputs, 0)
        self.favourite.assign(nodes.n_outputs, -1)
        self.starts.assign(1, 0)
        self.matrix = Matrix(nodes.n_outputs, self.n_vars, len(col))
        for row in range(nodes.n_outputs):
            node = atoms = nodes.start[nodes.first_output + row + 1]
            while self.usable[row] and atoms > nodes.start[nodes.first_output + row] and nodes.operand[atoms - 1] >= self.n_vars:
                atoms -= 1
            self.matrix.reserve(row, first[row + 1] - first[row] + node - atoms)
            self.matrix.rows[row].constant, self.matrix.rows[row].scale = constant[row], scale[row]
            for k in range(first[row], first[row + 1]):
                self.matrix.append(row, Entry(col[k], heights[row] if nonlinear[k] else 0, coefficient[k], slopes[k]))
            for k in range(atoms, node):
                self.matrix.append(row, Entry(nodes.operand[k], 0, nodes.weight[k], 0))
        self.operands.assign(self.n_vars, 0)
        for k in range(self.n_vars):
            self.operands[k] = self.width[k] > 0
        self.most_load = max(self.most_load, self.matrix.load)

    def run(self):
        """Returns the rows, their variables, the sums that define them, and which bounds still bind."""
        cdef int row
        cdef double key, level = -INFINITY
        cdef Choice choice
        for row in range(len(self.usable)):
            self.touch(row)
        while self.patience > 0 and not (self.queue.empty() and self.touched.empty()):
            if self.queue.empty() or -self.queue.top().first > level:  # a row that changes often is judged once
                self.enqueue_touched()
                level = -INFINITY if self.queue.empty() else 1 - self.queue.top().first
                continue
            key, row = -self.queue.top().first, -self.queue.top().second
            self.queue.pop()
            choice = self.choose(row, self.favourite[row])
            if choice.col < 0 and self.favourite[row] >= 0:
                choice = self.choose(row, -1)
            self.queued[row] = False
            if choice.col >= 0 and choice.cost > key and not self.queue.empty():
                self.push(row, choice)
            elif choice.col >= 0:
                self.apply(row, choice)
        sums = take_ints(self.starts), take_ints(self.nodes), take_floats(self.weights), take_floats(self.constants)
        return take_ints(self.rows), take_ints(self.cols), sums, take_bytes(self.bounded).view(bool).reshape(-1, 3).T

    cdef int push(self, int row, Choice choice) except -1:
        self.queued[row], self.favourite[row] = True, choice.col
        self.queue.push(pair[double, int](-choice.cost, -row))
        return 0

    cdef int touch(self, int row) except -1:
        self.favourite[row] = -1
        if self.usable[row] and not self.queued[row]:
            self.queued[row] = True
            self.touched.push_back(row)
        return 0

    cdef int enqueue_touched(self) except -1:
        cdef int row
        cdef Choice choice
        for row in self.touched:
            choice = self.choose(row, -1)
            self.queued[row] = False
            if choice.col >= 0:
                self.push(row, choice)
        self.touched.clear()
        return 0

    cdef Choice choose(self, int row, int only) except *:
        """The cheapest allowed pivot of a row; col is -1 if there is none. `only` may name the one to try."""
        cdef Row head = self.matrix.rows[row]
        cdef Choice best = Choice(-1, INFINITY, True, True, False), choice
        cdef Entry* entries
        cdef Entry pivot
        cdef double largest = 0, least = INFINITY
        cdef int k, refusal
        if head.degree == head.nonlinear or head.degree > self.policy.most_variables:
            return best
        if self.policy.linear_only and head.nonlinear:
            return best
        entries = &self.matrix.pool[head.first]
        self.patience -= head.size
        for k in range(head.size):
            if entries[k].col < self.n_vars and entries[k].depth == 0:
                largest, least = max(largest, fabs(entries[k].coefficient)), min(least, fabs(entries[k].coefficient))
        if self.policy.equal_coefficients and least < largest * (1 - 1e-12):
            return best
        for k in range(head.size):
            pivot = entries[k]
            if pivot.col >= self.n_vars or pivot.depth or not self.eligible[pivot.col]:
                continue
            if only >= 0 and pivot.col != only:
                continue
            if len(self.prescribed):  # its size was judged in the row as it was
                if pivot.col != self.prescribed[row]:
                    continue
            elif fabs(pivot.coefficient) < max(self.policy.least_pivot * largest, NOISE * head.scale):
                self.reason[pivot.col] = TINY_PIVOT
                continue
            choice = Choice(pivot.col, 0, True, True, False)
            refusal = self.judge(row, pivot, &choice, best.cost)
            if refusal:
                self.reason[pivot.col] = refusal
                continue
            if head.degree == 2 and 10 * fabs(pivot.coefficient) < largest:  # a steep definition keeps a row
                choice.cost += 0.5
            if head.degree == 2 and (choice.lower or choice.upper or self.inherited[pivot.col]):
                choice.cost += 0.25  # bounds had best stay where they are
            if choice.cost < best.cost:
                best = choice
        return best

    cdef int judge(self, int row, Entry pivot, Choice* choice, double rival) except -1:
        """Fills in a pivot's cost and bounds, or returns why it is refused. Beyond `rival`, the cost is rough."""
        cdef Row head = self.matrix.rows[row]
        cdef Column column = self.matrix.columns[pivot.col]
        cdef double others = head.degree - 1, users = column.count - 1, added, work
        cdef bint keeps_row
        self.patience -= head.size
        self.test_bounds(row, pivot, choice)
        choice.watched = self.risky[row] and users == 0
        keeps_row = self.keeps_row(row, choice[0])
        if keeps_row and self.policy.weigh:
            choice.cost = self.policy.bound_row_cost + self.policy.entry_cost * others
            if choice.cost - self.policy.entry_cost * (users + head.degree) > self.policy.most_cost:
                return BOUND_ROW
        if others > 1 and self.width[pivot.col] and self.width[pivot.col] + others - 1 > self.policy.most_width:
            return FILL
        if self.policy.weigh:
            choice.cost += self.fill_cost(row, pivot, min(rival, self.policy.most_cost) - choice.cost)
            if choice.cost > self.policy.most_cost:
                return BOUND_ROW if keeps_row else FILL
        added = users * (head.size - 2 + head.depth_sum) + (others - 1) * column.depth_sum
        added += self.widening(row, pivot.col)
        added -= (not keeps_row) * (head.size + head.depth_sum)
        if added > 0 and self.matrix.load + added > self.most_load:
            return TOO_LARGE
        if users and (head.nonlinear - 1) * head.depth_sum > TANGLED:
            return TOO_LARGE
        if users and self.repeats[row] and head.depth_sum > LONGEST_SHARED * max(head.nonlinear, 1):
            return TOO_LARGE
        if not self.grows_slowly(row, pivot):
            return GROWTH
        if self.policy.most_shift < INFINITY and self.shift(row, pivot) > self.policy.most_shift:
            return FAR_FROM_START
        work = column.count * (head.size + head.depth_sum) + column.depth_sum  # small pieces merge first
        choice.cost += 0.25 * work / (work + 1000)
        return 0

    cdef inline double widening(self, int row, int col) noexcept:
        """The load of longer operands, and of their Hessians, in the atoms that hold a variable."""
        cdef Row* head = &self.matrix.rows[row]
        return self.operands[col] * max(head.size - 2, 0) * (self.width[col] + head.degree - 1) / 2

    cdef inline bint keeps_row(self, int row, Choice choice) noexcept:
        cdef Row* head = &self.matrix.rows[row]
        cdef bint bounded = choice.lower or choice.upper or self.inherited[choice.col]
        return choice.watched or (bounded and (head.degree > 2 or head.nonlinear))

    cdef bint grows_slowly(self, int row, Entry pivot) noexcept:
        """Whether the variables eliminated so far would stay shallow and insensitive to the survivors."""
        cdef Row head = self.matrix.rows[row]
        cdef Column column = self.matrix.columns[pivot.col]
        cdef Entry* entry
        cdef int k
        for k in range(head.first, head.first + head.size):
            entry = &self.matrix.pool[k]
            if entry.col < self.n_vars and entry.col != pivot.col and not (
                self.gain[pivot.col] * fabs(entry.coefficient / pivot.coefficient) <= self.policy.most_gain
                and self.slope_gain[pivot.col] * self.relative_slope(entry[0], pivot) <= self.policy.most_slope
                and entry.depth + column.depth_sum / max(column.nonlinear, 1) <= self.policy.most_depth
            ):
                return False
        return fabs(head.constant / pivot.coefficient) < 1e19

    cdef inline double relative_slope(self, Entry entry, Entry pivot) noexcept:
        return fabs(entry.slope / pivot.coefficient) * self.unit[entry.col] / self.unit[pivot.col]

    cdef void test_bounds(self, int row, Entry pivot, Choice* choice) noexcept:
        cdef int col = pivot.col
        cdef Span exact, relaxed
        choice.lower, choice.upper = isfinite(self.exact_limit[0, col]), isfinite(self.exact_limit[1, col])
        if (choice.lower or choice.upper) and self.exact.shape[1] and not self.risky[row]:
            exact, relaxed = self.span(row, pivot, &self.exact[0, 0]), self.span(row, pivot, &self.relaxed[0, 0])
            choice.lower &= not (exact.low >= self.exact_limit[0, col] and relaxed.low >= self.relaxed_limit[0, col])
            choice.upper &= not (exact.high <= self.exact_limit[1, col] and relaxed.high <= self.relaxed_limit[1, col])

    cdef inline Span span(self, int row, Entry pivot, const double* ranges) noexcept:
        cdef Row* head = &self.matrix.rows[row]
        cdef Span total = Span(-head.constant / pivot.coefficient, -head.constant / pivot.coefficient)
        cdef int k, col
        cdef double weight
        for k in range(head.first, head.first + head.size):
            col, weight = self.matrix.pool[k].col, -self.matrix.pool[k].coefficient / pivot.coefficient
            if col != pivot.col and weight != 0:
                total.low += weight * ranges[(weight < 0) * self.exact.shape[1] + col]
                total.high += weight * ranges[(weight > 0) * self.exact.shape[1] + col]
        return total

    cdef double fill_cost(self, int row, Entry pivot, double enough) except? -1:
        """What the substitution does to the other rows. Counting stops once the cost exceeds `enough`."""
        cdef Row head = self.matrix.rows[row], other
        cdef Column column = self.matrix.columns[pivot.col]
        cdef double others = head.degree - 1, users = column.count - 1, spoiled
        cdef double curvature = (others - 1) * (column.nonlinear + (column.nonlinear > 0) * others / 2)
        cdef double cost = self.policy.hessian_cost * curvature - self.policy.entry_cost * (users + head.degree)
        cdef int user, k, fill
        cdef Entry* entry
        cdef Entry* term
        cdef bint nested
        cdef bint hopeless = cost + LEAST_FILL * self.policy.entry_cost * users * max(others - 2, 0.0) > enough
        if hopeless or users > COUNTED or (others <= 1 and not head.nonlinear and not self.policy.spoiled_pivot_cost):
            return cost + users * (
                self.policy.entry_cost * others
                + (head.nonlinear > 0) * (self.policy.nonlinear_row_cost + self.policy.spoiled_pivot_cost)
            )
        self.matrix.rows_of(pivot.col, self.users)
        for user in self.users:
            if cost > enough:
                break
            if user == row:
                continue
            other, fill, spoiled = self.matrix.rows[user], 0, 0
            self.patience -= head.size
            nested = self.policy.spoiled_pivot_cost and self.matrix.find(user, pivot.col).depth > 0
            if self.usable[user] and not nested and other.degree - other.nonlinear == 1:
                spoiled = head.degree - head.nonlinear == 1  # its only pivot goes, and none comes
            for k in range(head.first, head.first + head.size):
                term = &self.matrix.pool[k]
                if term.col < self.n_vars and term.col != pivot.col:
                    entry = self.matrix.find(user, term.col)
                    fill += entry == NULL
                    if self.usable[user] and entry != NULL and entry.depth == 0 and (nested or term.depth):
                        spoiled += 1.0 / (other.degree - other.nonlinear)
            cost += self.policy.entry_cost * fill + self.policy.spoiled_pivot_cost * spoiled
            cost += self.policy.nonlinear_row_cost * (head.nonlinear and not other.nonlinear)
        return cost

    cdef double residual(self, int row) noexcept:
        """Of a linear row, at the start."""
        cdef Row* head = &self.matrix.rows[row]
        cdef double total = head.constant
        cdef int k
        for k in range(head.first, head.first + head.size):
            if self.matrix.pool[k].col >= self.n_vars:
                return 0
            total += self.matrix.pool[k].coefficient * self.start[self.matrix.pool[k].col]
        return total

    cdef double shift(self, int row, Entry pivot) noexcept:
        """How far a linear row would move its variable from the start that the user gave it."""
        cdef Row* head = &self.matrix.rows[row]
        cdef int k
        if head.nonlinear or head.size != head.degree or head.degree <= 2:  # two can meet half-way
            return 0
        for k in range(head.first, head.first + head.size):
            if not self.given[self.matrix.pool[k].col]:  # that one takes up the difference
                return 0
        return fabs(self.residual(row) / pivot.coefficient) / self.unit[pivot.col]

    cdef int apply(self, int row, Choice choice) except -1:
        cdef Matrix matrix = self.matrix
        cdef Row head = matrix.rows[row]
        cdef Entry pivot = matrix.find(row, choice.col)[0], term
        cdef bint keeps_row = self.keeps_row(row, choice)
        cdef vector[int] users
        cdef int k, user
        self.pivot_row.clear()
        for k in range(head.first, head.first + head.size):
            if matrix.pool[k].col != pivot.col:
                self.pivot_row.push_back(matrix.pool[k])
        if self.given[pivot.col] and not head.nonlinear:
            self.move_start(pivot, self.residual(row))
        matrix.load += self.widening(row, pivot.col)
        self.record(row, choice, pivot, head.constant)
        for term in self.pivot_row:
            if term.col < self.n_vars:
                self.gain[term.col] = max(self.gain[term.col], self.gain[pivot.col] * fabs(term.coefficient / pivot.coefficient))
                self.slope_gain[term.col] = max(self.slope_gain[term.col], self.slope_gain[pivot.col] * self.relative_slope(term, pivot))
                if term.coefficient != 0:
                    self.operands[term.col] += self.operands[pivot.col]
                if self.width[pivot.col]:
                    self.width[term.col] = max(self.width[term.col], self.width[pivot.col] + head.degree - 2)
                self.inherited[term.col] |= not keeps_row and (choice.lower or choice.upper or self.inherited[pivot.col])
        self.usable[row] = False
        for k in range(head.first + head.size - 1, head.first - 1, -1):  # what is left stands for the bounds' row
            if not keeps_row or matrix.pool[k].col == pivot.col or matrix.pool[k].col >= self.n_vars:
                matrix.remove(row, &matrix.pool[k])
        matrix.rows_of(pivot.col, users)
        self.patience -= <double>users.size() * head.size
        for user in users:
            matrix.subtract(user, pivot.col, self.pivot_row, pivot, head.constant, self.usable[user])
            self.risky[user] |= self.risky[row]
            self.repeats[user] |= self.repeats[row]
        for user in users:
            self.touch(user)
        return 0

    cdef int record(self, int row, Choice choice, Entry pivot, double constant) except -1:
        cdef Entry term
        self.rows.push_back(row)
        self.cols.push_back(pivot.col)
        self.bounded.push_back(choice.lower)
        self.bounded.push_back(choice.upper)
        self.bounded.push_back(choice.watched)
        self.constants.push_back(0.0 - constant / pivot.coefficient)
        for term in self.pivot_row:
            if term.coefficient != 0:
                self.nodes.push_back(term.col)
                self.weights.push_back(-term.coefficient / pivot.coefficient)
        self.starts.push_back(self.nodes.size())
        return 0

    cdef inline double give(self, Entry entry) noexcept:
        """How readily a variable takes up a row's residual: the less other rows feel it, the more."""
        cdef double own = entry.coefficient * entry.coefficient
        if not self.eligible[entry.col]:
            return 0 if self.given[entry.col] else 1e12
        return own / max(self.stiffness[entry.col] - own, 1e-6 * own) if self.given[entry.col] else 1e12

    cdef void move_start(self, Entry pivot, double residual) noexcept:
        """Makes the pivot's row hold by the least weighted change of the start."""
        cdef double total = self.give(pivot), ratio, value
        cdef Entry term
        for term in self.pivot_row:
            if term.col >= self.n_vars:
                return
            total += self.give(term)
        for term in self.pivot_row:
            value = self.start[term.col] - residual / term.coefficient * self.give(term) / total
            if isfinite(value):
                self.start[term.col] = min(max(value, self.bounds[0, term.col]), self.bounds[1, term.col])
        for term in self.pivot_row:
            ratio = term.coefficient / pivot.coefficient
            value = max(self.stiffness[pivot.col] - pivot.coefficient * pivot.coefficient, 0.0) * ratio * ratio
            if self.given[term.col]:
                value += max(self.stiffness[term.col] - term.coefficient * term.coefficient, 0.0)
            self.stiffness[term.col], self.given[term.col] = value, True
