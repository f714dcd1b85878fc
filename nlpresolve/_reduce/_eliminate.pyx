"""Takes pivots one at a time, cheapest first, and keeps the incidence up to date as it goes.

It works on the matrix of terms alone and never touches an expression, so a chain of k definitions
takes one call. `selection.py` says what each input means.
"""

cimport cython
from libc.math cimport INFINITY
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from .._model._nodes cimport Nodes, take_bytes, take_floats, take_ints
from ._appraise cimport Appraiser, Choice
from ._matrix cimport Entry, Matrix, Row
from ._start cimport Start

import numpy as np

from .._model.tape import Sums

cdef double PATIENCE = 20  # it stops after this much work for each unit of the load allowed


cdef Matrix matrix_of(tape, incidence, const double[::1] slopes, rows):
    """Only the rows that may become definitions need their atoms."""
    cdef Nodes nodes = Nodes(tape)
    cdef const int[::1] first = incidence.start, col = incidence.col, height = rows.height
    cdef const double[::1] coefficient = incidence.coefficient, constant = rows.constant, scale = rows.scale
    cdef const unsigned char[::1] nonlinear = incidence.nonlinear.view(np.uint8)
    cdef const unsigned char[::1] usable = rows.usable.view(np.uint8)
    cdef Matrix matrix = Matrix(nodes.n_outputs, nodes.n_vars, len(col))
    cdef int row, k, node, atoms
    for row in range(nodes.n_outputs):
        node = nodes.first_output + row
        atoms = nodes.start[node + 1]
        while usable[row] and atoms > nodes.start[node] and nodes.operand[atoms - 1] >= nodes.n_vars:
            atoms -= 1
        matrix.reserve(row, first[row + 1] - first[row] + nodes.start[node + 1] - atoms)
        matrix.rows[row].constant, matrix.rows[row].scale = constant[row], scale[row]
        for k in range(first[row], first[row + 1]):
            matrix.append(row, Entry(col[k], height[row] if nonlinear[k] else 0, coefficient[k], slopes[k]))
        for k in range(atoms, nodes.start[node + 1]):
            matrix.append(row, Entry(nodes.operand[k], 0, nodes.weight[k], 0))
    return matrix


@cython.final
cdef class Eliminator:
    cdef Matrix matrix
    cdef Start start
    cdef Appraiser appraiser
    cdef unsigned char[::1] usable
    cdef priority_queue[pair[double, int]] queue  # of (-cost, -row)
    cdef vector[char] queued
    cdef vector[int] favourite  # the pivot that a queued row had, or -1 if the row has changed since
    cdef vector[int] touched, users
    cdef vector[Entry] pivot_row
    cdef vector[int] rows, cols, starts, nodes  # these and the rest are the result
    cdef vector[double] weights, constants
    cdef vector[unsigned char] carried

    def __init__(self, policy, tape, incidence, slopes, rows, cols, double most_load):
        self.matrix = matrix_of(tape, incidence, slopes, rows)
        self.start = Start(self.matrix, cols)
        self.appraiser = Appraiser(policy, self.matrix, self.start, rows, cols, most_load)
        self.usable = rows.usable.view(np.uint8)
        self.queued.assign(len(self.usable), 0)
        self.favourite.assign(len(self.usable), -1)
        self.starts.assign(1, 0)

    def run(self):
        """Returns the rows, their variables, the sums that define them, and what must be carried on."""
        cdef int row
        cdef double level = -INFINITY
        for row in range(len(self.usable)):
            self.touch(row)
        while self.appraiser.work < PATIENCE * self.appraiser.most_load:
            if not self.queue.empty() and -self.queue.top().first <= level:
                self.take_cheapest()
                continue
            self.enqueue_touched()  # only when the cost has risen, so that a row that changes often waits
            if self.queue.empty():
                break
            level = 1 - self.queue.top().first
        sums = Sums(
            take_ints(self.starts), take_ints(self.nodes),
            take_floats(self.weights), take_floats(self.constants)
        )
        carried = take_bytes(self.carried).view(bool).reshape(-1, 3).T
        return take_ints(self.rows), take_ints(self.cols), sums, carried

    cdef int take_cheapest(self) except -1:
        """Its cost may have risen since it was queued; then it queues again."""
        cdef double cost = -self.queue.top().first
        cdef int row = -self.queue.top().second
        cdef Choice choice = self.appraiser.choose(row, self.favourite[row])
        self.queue.pop()
        self.queued[row] = False
        if choice.col < 0 and self.favourite[row] >= 0:
            choice = self.appraiser.choose(row, -1)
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
            choice = self.appraiser.choose(row, -1)
            self.queued[row] = False
            if choice.col >= 0:
                self.push(row, choice)
        self.touched.clear()
        return 0

    cdef int apply(self, int row, Choice choice) except -1:
        cdef Matrix matrix = self.matrix
        cdef Row head = matrix.rows[row]
        cdef Entry pivot = matrix.find(row, choice.col)[0]
        cdef int k, user
        self.pivot_row.clear()
        for k in range(head.first, head.first + head.size):
            if matrix.pool[k].col != pivot.col:
                self.pivot_row.push_back(matrix.pool[k])
        self.start.honour(row, pivot)
        self.appraiser.hand_down(row, pivot, choice)
        self.record(row, choice, pivot, head.constant)
        self.usable[row] = False
        for k in range(head.first + head.size - 1, head.first - 1, -1):  # what stays stands for the kept row
            if not choice.keeps_row or matrix.pool[k].col == pivot.col or matrix.pool[k].col >= matrix.n_vars:
                matrix.remove(row, &matrix.pool[k])
        matrix.rows_of(pivot.col, self.users)
        self.appraiser.work += <double>self.users.size() * head.size
        for user in self.users:
            matrix.subtract(user, pivot.col, self.pivot_row, pivot, head.constant, self.usable[user])
            self.appraiser.merge_flags(user, row)
            self.touch(user)
        return 0

    cdef int record(self, int row, Choice choice, Entry pivot, double constant) except -1:
        cdef Entry term
        self.rows.push_back(row)
        self.cols.push_back(pivot.col)
        self.carried.push_back(choice.lower)
        self.carried.push_back(choice.upper)
        self.carried.push_back(choice.watched)
        self.constants.push_back(0.0 - constant / pivot.coefficient)
        for term in self.pivot_row:
            if term.coefficient != 0:
                self.nodes.push_back(term.col)
                self.weights.push_back(-term.coefficient / pivot.coefficient)
        self.starts.push_back(self.nodes.size())
        return 0
