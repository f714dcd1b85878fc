"""Passes bounds through the rows, up and down the tape, until a range is empty or nothing narrows much.

Every bound of a node has a *cause*: one of the given bounds, or an event that lists other causes. So an empty
range can be traced back. With s nodes, the cause side * s + node is a given bound, and events follow those.
"""

cimport cython
from libc.math cimport exp, fabs, fmod, isfinite, log, pow
from libcpp.deque cimport deque
from libcpp.vector cimport vector

from .._model._nodes cimport Nodes, take_ints
from .._model._opcodes cimport (
    ABS, BARRIER, CONSTANT_BASE, CONSTANT_POWER, DIVIDE, EXP, IF_ELSE, LOG, LOG10, LOGISTIC, MAX, MIN, POWER,
    SQRT, SQUARE, SUM, TIMES,
)
from .._model._ranges cimport Range, between, domain, everything, image, product, quotient

import numpy as np

from .._model import thresholds
from .._model.operators import Trait, having
from . import _matching

cdef const unsigned char[::1] branches = having(Trait.BRANCH).view(np.uint8)
cdef double TERM_ROUNDING = thresholds.ACCUMULATED_ROUND_OFF, NOISE = thresholds.NOISE
cdef double MIN_NARROWING = thresholds.MIN_NARROWING
cdef double LARGEST = thresholds.MAX_MOVED_CONSTANT, SMALLEST = 1 / thresholds.MAX_SLOPE
cdef int NONE = -1


def needed_by(tape, const unsigned char[::1] outputs):
    """For each node, a flagged output that has no value without it, whichever branches are taken; or -1."""
    cdef Nodes nodes = Nodes(tape)
    result = np.full(nodes.size, -1, np.int32)
    cdef int[::1] output = result
    cdef int node, edge, last
    for node in range(nodes.size - 1, nodes.n_vars - 1, -1):
        if node >= nodes.first_output and outputs[node - nodes.first_output]:
            output[node] = node - nodes.first_output
        if output[node] >= 0:
            last = nodes.indptr[node] + 1 if branches[nodes.op[node]] else nodes.indptr[node + 1]
            for edge in range(nodes.indptr[node], last):
                output[nodes.operand[edge]] = output[node]
    return result


def propagate(tape, double[:, ::1] ranges, double work):
    """Narrows the ranges (low and high, by node) in place, and looks at no more than about `work` operands.

    If one becomes empty, it returns the given bounds behind that in the order of their use, and the gap.
    """
    cdef Propagation propagation = Propagation(tape, ranges)
    propagation.run(work)
    return None if propagation.gap == 0 else (propagation.trace(), propagation.gap)


@cython.final
cdef class Propagation:
    cdef Nodes nodes
    cdef double[:, ::1] bound
    cdef const int[::1] output, given, user_indptr, user  # `given` has one of each output's bounds
    cdef vector[int] cause, event_indptr, parent
    cdef vector[char] is_waiting
    cdef deque[int] waiting
    cdef int node, event, event_side  # the node being visited; the event of what it finds, once there is one
    cdef bint is_downwards
    cdef int ends[2]  # the causes that are in conflict
    cdef double gap, work

    def __init__(self, tape, double[:, ::1] ranges):
        cdef int node, side
        self.nodes, self.bound, self.node = Nodes(tape), ranges, NONE
        is_finite = np.isfinite(np.asarray(ranges)[:, tape.first_output :])
        self.output = needed_by(tape, is_finite.any(axis=0).view(np.uint8))
        self.given = (tape.output_nodes + tape.size * ~is_finite[0]).astype(np.int32)
        self.user_indptr, self.user = _matching.transpose(tape.indptr, tape.operand, tape.size)
        self.cause.assign(2 * self.nodes.size, NONE)
        self.event_indptr.push_back(0)
        self.is_waiting.assign(self.nodes.size, False)
        for node in range(self.nodes.size):
            for side in range(2):
                if isfinite(ranges[side, node]):
                    self.cause[side * self.nodes.size + node] = side * self.nodes.size + node
            self.wake(node)

    cdef inline int wake(self, int node) except -1:
        if node >= self.nodes.n_vars and not self.is_waiting[node] and node != self.node:
            self.is_waiting[node] = True
            self.waiting.push_back(node)
        return 0

    cdef int run(self, double work) except -1:
        self.work = work
        while not self.waiting.empty() and self.work > 0 and self.gap == 0:
            self.node = self.waiting.front()
            self.waiting.pop_front()
            self.is_waiting[self.node] = False
            self.work -= 1 + self.nodes.indptr[self.node + 1] - self.nodes.indptr[self.node]
            if self.nodes.op[self.node] == SUM:
                self.visit_sum(0)
                self.visit_sum(1)
            elif self.nodes.indptr[self.node] < self.nodes.indptr[self.node + 1]:
                self.visit_atom()
        return 0

    cdef inline void begin(self, bint is_downwards, int side) noexcept:
        self.event, self.is_downwards, self.event_side = NONE, is_downwards, side

    cdef inline int cite(self, int side, int node) except -1:
        if self.cause[side * self.nodes.size + node] != NONE:
            self.parent.push_back(self.cause[side * self.nodes.size + node])
        return 0

    cdef int current_event(self) except -2:
        """One side of a sum rests on that side of its terms. All else may rest on everything around it."""
        cdef int node = self.node, edge, side
        cdef bint is_sum = self.nodes.op[node] == SUM
        if self.event != NONE:
            return self.event
        for side in range(2):
            for edge in range(self.nodes.indptr[node], self.nodes.indptr[node + 1]):
                if not is_sum or side == self.event_side ^ (self.nodes.weight[edge] < 0):
                    self.cite(side, self.nodes.operand[edge])
            if self.is_downwards and (not is_sum or side != self.event_side):
                self.cite(side, node)
        if self.is_downwards and not is_sum:  # its domain holds only because a row needs its value
            self.parent.push_back(self.given[self.output[node]])
        self.event = 2 * self.nodes.size + self.event_indptr.size() - 1
        self.event_indptr.push_back(self.parent.size())
        return self.event

    cdef int tighten(self, int node, int side, double value) except -1:
        cdef double sign = 1 - 2 * side, old = self.bound[side, node], other = self.bound[1 - side, node]
        cdef int entry
        if not (sign * value > sign * old and fabs(value) < LARGEST) or self.gap != 0:
            return 0
        if 0 < fabs(value) < SMALLEST:  # so that no product of two underflows
            value = 0 if sign * value > 0 else -sign * SMALLEST
        value -= sign * TERM_ROUNDING * fabs(value)
        if sign * (value - other) > NOISE * max(1.0, fabs(value)):
            self.gap = sign * (value - other)
            self.ends[0], self.ends[1] = self.current_event(), self.cause[(1 - side) * self.nodes.size + node]
            return 0
        value = other if sign * value > sign * other else value
        if isfinite(old) and sign * (value - old) <= MIN_NARROWING * min(fabs(other - old), fabs(old)):
            return 0
        self.cause[side * self.nodes.size + node] = self.current_event()
        self.bound[side, node] = value
        self.wake(node)
        self.work -= self.user_indptr[node + 1] - self.user_indptr[node]
        for entry in range(self.user_indptr[node], self.user_indptr[node + 1]):
            self.wake(self.user[entry])
        return 0

    cdef inline int narrow(self, int node, Range found) except -1:
        self.tighten(node, 0, found.low)
        return self.tighten(node, 1, found.high)

    cdef inline Range range_of(self, int node) noexcept:
        return Range(self.bound[0, node], self.bound[1, node])

    cdef int visit_sum(self, int side) except -1:
        """The terms' extremes on one side bound the sum, and with its opposite bound they bound each term."""
        cdef int node = self.node, edge, child, n_unbounded = 0
        cdef double sign = 1 - 2 * side, total = self.nodes.value[node], mass = fabs(total)
        cdef double term, weight, room
        for edge in range(self.nodes.indptr[node], self.nodes.indptr[node + 1]):
            weight = self.nodes.weight[edge]
            term = weight * self.bound[side ^ (weight < 0), self.nodes.operand[edge]]
            if isfinite(term):
                total, mass = total + term, mass + fabs(term)
            else:
                n_unbounded += 1
        total -= sign * TERM_ROUNDING * mass
        self.begin(False, side)
        if n_unbounded == 0:
            self.tighten(node, side, total)
        room = self.bound[1 - side, node] - total
        if n_unbounded > 1 or self.output[node] < 0 or not isfinite(room):
            return 0
        self.begin(True, side)
        for edge in range(self.nodes.indptr[node], self.nodes.indptr[node + 1]):
            child, weight = self.nodes.operand[edge], self.nodes.weight[edge]
            term = weight * self.bound[side ^ (weight < 0), child]
            if weight != 0 and n_unbounded == (not isfinite(term)):
                self.tighten(child, 1 - (side ^ (weight < 0)), (room + (0 if n_unbounded else term)) / weight)
        return 0

    cdef int visit_atom(self) except -1:
        cdef int node = self.node, op = self.nodes.op[node], edge
        cdef int first = self.nodes.indptr[node], end = self.nodes.indptr[node + 1]
        cdef int left = self.nodes.operand[first], right = self.nodes.operand[end - 1]
        cdef Range a, b = self.range_of(right), found
        cdef bint is_needed = self.output[node] >= 0
        if op == MIN or op == MAX or op == IF_ELSE:
            found = self.range_of(right)
            for edge in range(first + (op == IF_ELSE), end):
                a = self.range_of(self.nodes.operand[edge])
                found.low = max(found.low, a.low) if op == MAX else min(found.low, a.low)
                found.high = min(found.high, a.high) if op == MIN else max(found.high, a.high)
            self.begin(False, 0)
            return self.narrow(node, found)
        if op == CONSTANT_POWER:  # its node's range has been rounded outwards, or not yet found
            b.low = b.high = self.nodes.value[right]
        # A negative base has a value wherever the exponent is whole.
        found = everything() if op == POWER else domain(op, b.low)
        self.begin(True, 0)
        if is_needed:
            self.narrow(left, found)
        a = Range(max(self.bound[0, left], found.low), min(self.bound[1, left], found.high))
        if a.low > a.high:
            return 0
        found = image(op, a, b)
        if op in (EXP, POWER, CONSTANT_POWER, CONSTANT_BASE, LOGISTIC) and found.high == 0:  # an underflow
            found.high = SMALLEST
        self.begin(False, 0)
        self.narrow(node, found)
        if is_needed:
            self.begin(True, 0)
            found = self.range_of(node)
            self.narrow(left, first_operand(op, found, a, b))
            if op == TIMES or op == DIVIDE:
                self.narrow(right, quotient(found, a) if op == TIMES else quotient(a, found))
        return 0

    cdef object trace(self):
        cdef int given = 2 * self.nodes.size, event, k, cause
        cdef vector[char] is_used = vector[char](given + self.event_indptr.size(), False)
        cdef vector[int] found
        for k in range(2):
            if self.ends[k] >= given:
                is_used[self.ends[k]] = True
        for event in range(self.event_indptr.size() - 2, -1, -1):
            for k in range(self.event_indptr[event], self.event_indptr[event + 1] * is_used[given + event]):
                is_used[self.parent[k]] |= self.parent[k] >= given
        for event in range(<int> self.event_indptr.size() - 1):
            for k in range(self.event_indptr[event], self.event_indptr[event + 1] * is_used[given + event]):
                cause = self.parent[k]
                if not is_used[cause]:
                    is_used[cause] = True
                    found.push_back(cause)
        if NONE != self.ends[1] < given and not is_used[self.ends[1]]:
            found.push_back(self.ends[1])
        return take_ints(found)


cdef inline Range first_operand(int op, Range own, Range a, Range b) noexcept:
    """Where it must lie for the node to be in its `own` range, given the operands' ranges so far."""
    cdef double power = 1 if op == ABS else 2 if op == SQUARE else b.low
    cdef Range size
    if op == TIMES:
        return quotient(own, b)
    if op == DIVIDE:
        return product(own, b)
    if op == BARRIER:
        return own
    if op == EXP:
        return between(log(max(own.low, 0.0)), log(own.high))
    if op == LOG or op == LOG10:
        power = 1 if op == LOG else log(10)
        return Range(exp(power * own.low), max(exp(power * own.high), SMALLEST))
    if op == SQRT:
        op, power = CONSTANT_POWER, 0.5
    if not (op == ABS or op == SQUARE or (op == CONSTANT_POWER and power != 0)) or own.high < 0:
        return everything()
    size = between(pow(own.low if own.low > 0 else 0.0, 1 / power), pow(fabs(own.high), 1 / power))
    size.high = max(size.high, SMALLEST) if own.high != 0 else size.high
    if a.low >= 0:
        return size
    if op == CONSTANT_POWER and fmod(power, 2) != 0:
        return everything()
    return Range(size.low if a.low > -size.low else -size.high, -size.low if a.high < size.low else size.high)
