"""Takes pivots one at a time, cheapest first, and keeps the incidence up to date as it goes.

It works on the matrix of terms alone and never touches an expression, so a chain of k definitions
takes one call. `selection.py` says what each input means. Four parts advise it:

    _admissibility.pyx  may this pivot be taken?
    _cost.pyx           what does it cost?
    _carry.pyx          which of its variable's bounds must live on?
    _initial_point.pyx  where do the survivors start afterwards?
"""

cimport cython
from libc.math cimport INFINITY
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from .._model._nodes cimport Nodes, take_bytes, take_floats, take_ints
from ._admissibility cimport Admissibility
from ._carry cimport Carrier, Carry
from ._cost cimport CostModel
from ._initial_point cimport InitialPoint
from ._matrix cimport Entry, Matrix, Row

import numpy as np

from .._model import thresholds
from .._model.kept import Kept
from .._model.tape import Sums

cdef int BOUND_ROW = Kept.BOUND_ROW, DOMAIN = Kept.DOMAIN, FILL = Kept.FILL
cdef double MAX_VISITS = thresholds.MAX_VISITS

cdef struct Choice:
    int col  # -1 if there is none
    double cost
    Carry carry


cdef Matrix matrix_of(tape, incidence, const double[::1] slopes, rows):
    """Only the rows that may become definitions need their atoms."""
    cdef Nodes nodes = Nodes(tape)
    cdef const int[::1] indptr = incidence.indptr, col = incidence.col, height = rows.height
    cdef const double[::1] coefficient = incidence.coefficient, constant = rows.constant, scale = rows.scale
    cdef const double[::1] intercept = rows.intercept
    cdef const unsigned char[::1] nonlinear = incidence.nonlinear.view(np.uint8)
    cdef const unsigned char[::1] usable = rows.usable.view(np.uint8)
    cdef Matrix matrix = Matrix(nodes.n_outputs, nodes.n_vars, len(col))
    cdef int row, k, node, atoms
    for row in range(nodes.n_outputs):
        node = nodes.first_output + row
        atoms = nodes.indptr[node + 1]
        while usable[row] and atoms > nodes.indptr[node] and nodes.operand[atoms - 1] >= nodes.n_vars:
            atoms -= 1
        matrix.reserve(row, indptr[row + 1] - indptr[row] + nodes.indptr[node + 1] - atoms)
        matrix.rows[row].constant, matrix.rows[row].scale = constant[row], scale[row]
        matrix.rows[row].intercept = intercept[row]
        for k in range(indptr[row], indptr[row + 1]):
            matrix.append(row, Entry(col[k], height[row] if nonlinear[k] else 0, coefficient[k], slopes[k]))
        for k in range(atoms, nodes.indptr[node + 1]):
            matrix.append(row, Entry(nodes.operand[k], 0, nodes.weight[k], 0))
    return matrix


@cython.final
cdef class Eliminator:
    cdef Matrix matrix
    cdef InitialPoint x0
    cdef Carrier carrier
    cdef Admissibility admissibility
    cdef CostModel cost_model
    cdef unsigned char[::1] usable, refusal
    cdef const unsigned char[::1] eligible
    cdef const int[::1] prescribed
    cdef priority_queue[pair[double, int]] queue  # of (-cost, -row)
    cdef vector[char] queued
    cdef vector[int] favourite  # the pivot that a queued row had, or -1 if the row has changed since
    cdef vector[int] touched, users
    cdef vector[Entry] pivot_row
    cdef vector[int] rows, cols, indptr, nodes  # these and the rest are the result
    cdef vector[double] weights, constants
    cdef vector[unsigned char] carried

    def __init__(self, policy, tape, incidence, slopes, rows, cols, double max_load, double infinity):
        self.matrix = matrix_of(tape, incidence, slopes, rows)
        self.x0 = InitialPoint(self.matrix, cols)
        self.carrier = Carrier(self.matrix, rows, cols)
        self.admissibility = Admissibility(
            policy.limits, self.matrix, self.x0, rows, cols, max_load, infinity
        )
        self.cost_model = CostModel(policy.costs, self.matrix, rows)
        self.usable, self.prescribed = rows.usable.view(np.uint8), rows.prescribed
        self.eligible, self.refusal = cols.eligible.view(np.uint8), cols.refusal
        self.queued.assign(len(self.usable), 0)
        self.favourite.assign(len(self.usable), -1)
        self.indptr.assign(1, 0)

    def run(self):
        """Returns the rows, their variables, the sums that define them, and what must be carried on."""
        cdef int row
        cdef double level = -INFINITY
        for row in range(len(self.usable)):
            self.touch(row)
        while self.matrix.visits < MAX_VISITS * self.admissibility.max_load:
            if not self.queue.empty() and -self.queue.top().first <= level:
                self.take_cheapest()
                continue
            self.enqueue_touched()  # only when the cost has risen, so that a row that changes often waits
            if self.queue.empty():
                break
            level = 1 - self.queue.top().first
        sums = Sums(
            take_ints(self.indptr), take_ints(self.nodes),
            take_floats(self.weights), take_floats(self.constants)
        )
        carried = take_bytes(self.carried).view(bool).reshape(-1, 3).T
        return take_ints(self.rows), take_ints(self.cols), sums, carried

    def appraise(self, int row, int col):
        """The cost of one pivot, or None if it is not admissible or over the budget."""
        cdef Choice choice = self.choose(row, col)
        return choice.cost if choice.col == col else None

    def take(self, int row, int col):
        """Takes one pivot out of turn. With `appraise`, this lets a caller follow each decision."""
        cdef Choice choice = self.choose(row, col)
        if choice.col != col:
            raise ValueError(f"row {row} cannot define variable {col}")
        self.apply(row, choice)

    cdef Choice choose(self, int row, int only) noexcept:
        """The first of a row's cheapest admissible pivots. `only` may name the one to try."""
        cdef Row* head = &self.matrix.rows[row]
        cdef Choice best = Choice(-1, INFINITY, Carry(False, False, False, False, False))
        cdef double largest = self.admissibility.screen_row(row) if self.usable[row] else 0
        cdef Entry pivot
        cdef int k, refusal
        if largest == 0:
            return best
        if len(self.prescribed):
            only = self.prescribed[row]
        for k in range(head.first, head.first + head.size):
            pivot = self.matrix.pool[k]
            if pivot.col >= self.matrix.n_vars or pivot.depth or (only >= 0 and pivot.col != only):
                continue
            if self.eligible[pivot.col]:
                refusal = self.consider(row, pivot, largest, &best)
                if refusal:
                    self.refusal[pivot.col] = refusal
        return best

    cdef inline int consider(self, int row, Entry pivot, double largest, Choice* best) noexcept:
        """Makes the pivot the `best` if it is better. Returns 0, or the `Kept` that says why it is refused.

        The slower tests of admissibility come last, since a pivot that is too dear does not need them.
        """
        cdef int refusal = self.admissibility.screen(row, pivot, largest)
        if refusal:
            return refusal
        self.matrix.visits += self.matrix.rows[row].size
        cdef Carry carry = self.carrier.carry(row, pivot)
        cdef double cost = self.cost_model.structural(row, pivot, carry, best.cost)
        if cost > self.cost_model.costs.budget:
            if not carry.needs_row:
                return FILL
            return DOMAIN if carry.domain and not (carry.lower or carry.upper) else BOUND_ROW
        if cost >= best.cost:
            return 0
        refusal = self.admissibility.examine(row, pivot, carry.needs_row)
        cost = self.cost_model.total(cost, row, pivot, carry, largest)
        if not refusal and cost < best.cost:
            best[0] = Choice(pivot.col, cost, carry)
        return refusal

    cdef int take_cheapest(self) except -1:
        """Its cost may have risen since it was queued; then it queues again."""
        cdef double cost = -self.queue.top().first
        cdef int row = -self.queue.top().second
        cdef Choice choice = self.choose(row, self.favourite[row])
        self.queue.pop()
        self.queued[row] = False
        if choice.col < 0 and self.favourite[row] >= 0:
            choice = self.choose(row, -1)
        if choice.col < 0:
            return 0
        if choice.cost > cost and not self.queue.empty():
            return self.push(row, choice)
        return self.apply(row, choice)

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

    cdef int apply(self, int row, Choice choice) except -1:
        cdef Matrix matrix = self.matrix
        cdef Row head = matrix.rows[row]
        cdef Entry pivot = matrix.find(row, choice.col)[0]
        cdef int k, col, user
        self.pivot_row.clear()
        for k in range(head.first, head.first + head.size):
            if matrix.pool[k].col != pivot.col:
                self.pivot_row.push_back(matrix.pool[k])
        self.x0.satisfy(row, pivot)
        self.admissibility.note_pivot(row, pivot)
        self.carrier.note_pivot(row, pivot, choice.carry)
        self.record(row, choice, pivot, head.constant)
        self.usable[row] = False
        for k in range(head.first + head.size - 1, head.first - 1, -1):  # what stays stands for the kept row
            col = matrix.pool[k].col
            if not choice.carry.needs_row or col == pivot.col or col >= matrix.n_vars:
                matrix.remove(row, &matrix.pool[k])
        matrix.rows_of(pivot.col, self.users)
        matrix.visits += <double>self.users.size() * head.size
        for user in self.users:
            matrix.subtract(user, pivot.col, self.pivot_row, pivot, &head, self.usable[user])
            self.carrier.restricts_domain[user] |= self.carrier.restricts_domain[row]
            self.admissibility.repeats[user] |= self.admissibility.repeats[row]
            self.touch(user)
        return 0

    cdef int record(self, int row, Choice choice, Entry pivot, double constant) except -1:
        cdef Entry term
        self.rows.push_back(row)
        self.cols.push_back(pivot.col)
        self.carried.push_back(choice.carry.lower)
        self.carried.push_back(choice.carry.upper)
        self.carried.push_back(choice.carry.domain)
        self.constants.push_back(0.0 - constant / pivot.coefficient)
        for term in self.pivot_row:
            if term.coefficient != 0:
                self.nodes.push_back(term.col)
                self.weights.push_back(-term.coefficient / pivot.coefficient)
        self.indptr.push_back(self.nodes.size())
        return 0
