"""Works out the sparsity of the Lagrangian's Hessian, and the steps that compute it, by edge pushing.

Gower and Mello's algorithm walks the tape backwards with a symmetric matrix of second derivatives
between pairs of nodes. At each node it pushes that node's entries on to its operands, then adds the
node's own curvature times its adjoint. Here the walk is done once, symbolically, and recorded.
"""

cimport cython
from libcpp.vector cimport vector

from ._calls cimport triangle
from ._nodes cimport Nodes, take_ints
from ._opcodes cimport CALL, CONSTANT_BASE, CONSTANT_POWER, DIVIDE, SUM, TIMES
from ._steps cimport Recorder

import numpy as np

from ._calculus import count_partials
from .operators import Trait, having

cdef const unsigned char[::1] flat = having(Trait.STEPWISE).view(np.uint8)
cdef const unsigned char[::1] opaque = having(Trait.OPAQUE | Trait.IMPORTED).view(np.uint8)

cdef struct Addition:  # entry (owner, partner) += slots[source] * partials[factor]
    int partner, source, factor


def plan_hessian(tape, is_cut, bint with_steps, double limit):
    """Returns (row, col, slot of each entry, steps, slot count), or None beyond `limit` additions.

    The entries are those of the lower triangle between the variables and the sums at which the tape is cut.
    Slot i holds the adjoint of node i, if that is no variable.
    """
    return _Planner(tape, is_cut, with_steps).run(limit)


@cython.final
cdef class _Planner:
    cdef Nodes nodes
    cdef bint with_steps, has_calls
    cdef int n_slots
    cdef long long call_place  # of the Hessian of the call last passed, among the partials
    cdef const unsigned char[::1] is_cut
    cdef vector[vector[Addition]] waiting  # by the node of each pair that is passed first
    cdef vector[int] slot, partners, edges
    cdef Recorder steps

    def __init__(self, tape, is_cut, bint with_steps):
        self.nodes, self.is_cut, self.with_steps = Nodes(tape), is_cut.view(np.uint8), with_steps
        self.has_calls, self.call_place = tape.imports.calls is not None, count_partials(tape)
        self.n_slots = self.nodes.size
        self.waiting.resize(self.nodes.size)
        self.slot.assign(self.nodes.size, -1)

    def run(self, double limit):
        cdef Nodes nodes = self.nodes
        cdef int node, edge, partner
        cdef int n_atoms = np.count_nonzero(np.asarray(nodes.op[nodes.n_vars:]) != SUM)
        cdef int second = len(nodes.operand) + 3 * n_atoms
        for node in range(nodes.size - 1, nodes.n_vars - 1, -1):
            self.edges.clear()
            for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
                if not self.is_constant(nodes.operand[edge]):
                    self.edges.push_back(edge)
                    if nodes.operand[edge] >= nodes.n_vars:
                        self.step(nodes.operand[edge], node, edge)
            if self.is_cut[node]:
                continue
            self.merge(node)
            limit -= <double>self.edges.size() * self.partners.size()
            if self.slot[node] >= 0 or opaque[nodes.op[node]]:
                limit -= 0.5 * self.edges.size() * self.edges.size()
            if limit < 0:
                return None
            for partner in self.partners:
                if partner == node:
                    self.push_diagonal(self.slot[node])
                else:
                    for edge in self.edges:
                        self.add_pair(nodes.operand[edge], partner, self.slot[partner], edge)
                self.slot[partner] = -1
            if nodes.op[node] != SUM:
                second -= 3
                self.add_curvature(node, second)
        return *self.entries(), take_ints(self.steps.records), self.n_slots

    cdef tuple entries(self):
        cdef vector[int] rows, cols, slots
        cdef int node, partner
        for node in range(self.nodes.size - 1, -1, -1):
            self.merge(node)
            for partner in self.partners:
                rows.push_back(node)
                cols.push_back(partner)
                slots.push_back(self.slot[partner])
                self.slot[partner] = -1
        return take_ints(rows), take_ints(cols), take_ints(slots)

    cdef inline bint is_constant(self, int node) noexcept:
        return not self.nodes.varies(node)

    cdef void merge(self, int node) except *:
        """Gives each entry of a node one slot, and sums the additions to it."""
        cdef vector[Addition] additions
        cdef Addition addition
        additions.swap(self.waiting[node])
        self.partners.clear()
        for addition in additions:
            if self.slot[addition.partner] < 0:
                self.slot[addition.partner] = self.n_slots
                self.n_slots += 1
                self.partners.push_back(addition.partner)
            self.step(self.slot[addition.partner], addition.source, addition.factor)

    cdef void push_diagonal(self, int source) except *:
        cdef size_t i, j
        cdef int first, second, half
        for i in range(self.edges.size()):
            first, half = self.edges[i], self.n_slots
            self.n_slots += 1
            self.step(half, source, first)
            self.add(self.nodes.operand[first], self.nodes.operand[first], half, first)
            for j in range(i):
                second = self.edges[j]
                self.add_pair(self.nodes.operand[first], self.nodes.operand[second], half, second)

    cdef void add_curvature(self, int node, int second) except *:
        cdef int op = self.nodes.op[node], first = self.nodes.indptr[node], a, b
        if opaque[op]:
            self.add_triangle(node, op == CALL and self.has_calls)
            return
        if flat[op]:
            return
        a = self.nodes.operand[first]
        if not (op == TIMES or op == DIVIDE or op == CONSTANT_BASE or self.is_constant(a)):
            self.add(a, a, node, second)
        if self.nodes.indptr[node + 1] - first == 2 and op != CONSTANT_POWER:
            b = self.nodes.operand[first + 1]
            if not (self.is_constant(a) or self.is_constant(b)):
                self.add_pair(a, b, node, second + 1)
            if not (op == TIMES or self.is_constant(b)):
                self.add(b, b, node, second + 2)

    cdef void add_triangle(self, int node, bint is_known) except *:
        """Every pair of operands. Unless `is_known`, the factors are first derivatives, which are NaN."""
        cdef int a, b, factor
        self.call_place -= triangle(self.edges.size()) * is_known
        cdef int place = self.call_place
        for a in self.edges:
            for b in self.edges:
                factor = place if is_known else a
                place += a >= b
                if a > b:
                    self.add_pair(self.nodes.operand[a], self.nodes.operand[b], node, factor)
                elif a == b:
                    self.add(self.nodes.operand[a], self.nodes.operand[a], node, factor)

    cdef inline void add_pair(self, int a, int b, int source, int factor) except *:
        """Adds to the entries (a, b) and (b, a), which on the diagonal are the same one."""
        self.add(a, b, source, factor)
        if a == b:
            self.add(a, b, source, factor)

    cdef inline void add(self, int a, int b, int source, int factor) except *:
        if a < b:
            a, b = b, a
        if self.is_cut[a] and b >= self.nodes.n_vars and not self.is_cut[b]:
            a, b = b, a
        self.waiting[a].push_back(Addition(b, source, factor))

    cdef inline void step(self, int target, int source, int factor) except *:
        if self.with_steps:
            self.steps.add(target, source, factor)
