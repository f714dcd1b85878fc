"""Works out the Jacobian's sparsity, and the steps that compute it."""

cimport cython
from libcpp.algorithm cimport is_sorted, sort
from libcpp.vector cimport vector

from ._nodes cimport Nodes, take_bytes, take_floats, take_ints
from ._opcodes cimport SUM
from ._steps cimport Recorder

import numpy as np

cdef int NARROW = 200  # a shared node keeps its own gradient if it has at most this many variables
cdef int SORTING = 30  # looks at a node, for the cost of sorting one
cdef enum:
    NONE = -1
    MANY = -2


def plan_jacobian(tape, bint with_steps, is_cut=None, int first_slot=1):
    """Returns (indptr, col, linear coefficient, nonlinear flag, slot of each entry, steps, slot count).

    Slot 0 holds 1. If the tape is cut at some sums, those are the rows, and they count as variables too.
    """
    roots = tape.output_nodes if is_cut is None else np.flatnonzero(is_cut).astype(np.int32)
    is_column = np.zeros(tape.size, np.uint8) if is_cut is None else is_cut.astype(np.uint8)
    is_column[:tape.n_vars] = True
    return _Planner(tape, with_steps, roots, is_column, first_slot).run()


@cython.final
cdef class _Planner:
    """One reverse sweep for each row and each narrow node that rows share; sweeps stop at the latter."""

    cdef Nodes nodes
    cdef const int[::1] roots
    cdef const unsigned char[::1] is_column
    cdef bint with_steps
    cdef int n_slots
    cdef vector[int] seen, slot, cone, columns
    cdef vector[int] kept_first, kept_count, kept_column, kept_slot
    cdef vector[unsigned char] nonlinear
    cdef vector[double] coefficient
    cdef Recorder steps

    def __init__(self, tape, bint with_steps, roots, is_column, int first_slot):
        self.nodes, self.with_steps, self.n_slots = Nodes(tape), with_steps, first_slot
        self.roots, self.is_column = roots, is_column
        self.seen.assign(self.nodes.size, -1)
        self.slot.assign(self.nodes.size, 0)
        self.kept_first.assign(self.nodes.size, -1)
        self.kept_count.assign(self.nodes.size, 0)
        self.nonlinear.assign(self.nodes.size, 0)
        self.coefficient.assign(self.nodes.n_vars, 0)

    def run(self):
        cdef vector[int] indptr = vector[int](1, 0), col, slots
        cdef vector[double] coefficient
        cdef vector[unsigned char] nonlinear
        cdef int node, column, edge
        self.keep_shared_gradients()
        for node in self.roots:
            self.collect(node)
            self.emit(node)
            self.put_in_order(self.columns, node, True)
            for edge in range(self.nodes.indptr[node], self.nodes.indptr[node + 1]):
                if self.nodes.operand[edge] < self.nodes.n_vars:
                    self.coefficient[self.nodes.operand[edge]] += self.nodes.weight[edge]
            for column in self.columns:
                col.push_back(column)
                slots.push_back(self.slot[column])
                nonlinear.push_back(self.nonlinear[column])
                coefficient.push_back(0)
                if column < self.nodes.n_vars:
                    coefficient[col.size() - 1], self.coefficient[column] = self.coefficient[column], 0
            if self.n_slots + col.size() + self.steps.records.size() > 1_000_000_000:
                raise MemoryError("the Jacobian is too large")
            indptr.push_back(col.size())
        return (
            take_ints(indptr), take_ints(col), take_floats(coefficient), take_bytes(nonlinear).view(bool),
            take_ints(slots), take_ints(self.steps.records), self.n_slots,
        )

    cdef void put_in_order(self, vector[int]& items, int root, bint are_columns) noexcept:
        """They are nodes that were seen from the root. If they are many, finding them again is quicker."""
        cdef int node, end = self.nodes.n_vars if are_columns and root >= self.nodes.first_output else root
        cdef size_t count = 0
        if is_sorted(items.begin(), items.end()):
            return
        if SORTING * items.size() < <size_t>end:
            sort(items.begin(), items.end())
            return
        for node in range(end):
            if self.seen[node] == root and self.is_column[node] == are_columns:
                items[count] = node
                count += 1

    cdef void keep_shared_gradients(self) except *:
        cdef vector[char] uses = vector[char](self.nodes.size, 0)
        cdef vector[char] wide = vector[char](self.nodes.size, 0)
        cdef vector[int] row = vector[int](self.nodes.size, NONE)  # the one that each node serves
        cdef int node, edge, column, own
        for node in self.roots:
            row[node] = node
        for node in range(self.nodes.size - 1, self.nodes.n_vars - 1, -1):
            own = row[node]
            for edge in range(self.nodes.indptr[node], self.nodes.indptr[node + 1] * (own != NONE)):
                column = self.nodes.operand[edge]
                if not self.is_column[column]:
                    uses[column] += uses[column] < 2
                    row[column] = own if row[column] == NONE or row[column] == own else MANY
        for node in range(self.nodes.n_vars, self.nodes.first_output):
            if row[node] != MANY:
                continue
            for edge in range(self.nodes.indptr[node], self.nodes.indptr[node + 1]):
                wide[node] |= wide[self.nodes.operand[edge]]
            if wide[node] or uses[node] < 2:
                continue
            self.collect(node)
            wide[node] = self.columns.size() > <size_t>NARROW
            if not wide[node]:
                self.emit(node)
                self.kept_first[node], self.kept_count[node] = self.kept_column.size(), self.columns.size()
                for column in self.columns:
                    self.kept_column.push_back(column)
                    self.kept_slot.push_back(self.slot[column])

    cdef inline void visit(self, int node, int root, bint nested) except *:
        if self.seen[node] != root:
            self.seen[node] = root
            if self.is_column[node]:
                self.columns.push_back(node)
                self.nonlinear[node] = nested
            else:
                self.cone.push_back(node)
        elif nested:
            self.nonlinear[node] = True

    cdef void collect(self, int root) except *:
        """Lists the variables under a root, and the inner nodes down to those with kept gradients."""
        cdef size_t done = 0
        cdef int node = root, k
        self.columns.clear()
        self.cone.clear()
        while True:
            if self.kept_first[node] >= 0:
                for k in range(self.kept_first[node], self.kept_first[node] + self.kept_count[node]):
                    self.visit(self.kept_column[k], root, True)
            else:
                for k in range(self.nodes.indptr[node], self.nodes.indptr[node + 1]):
                    self.visit(self.nodes.operand[k], root, node != root)
            if done == self.cone.size():
                return
            node, done = self.cone[done], done + 1

    cdef void emit(self, int root) except *:
        cdef int node, k, child, position
        if not self.with_steps:
            return
        self.put_in_order(self.cone, root, False)
        self.cone.push_back(root)
        for node in self.columns:
            self.slot[node] = self.n_slots
            self.n_slots += 1
        for node in self.cone:
            self.slot[node] = 0 if node == root else self.n_slots
            self.n_slots += node != root
        for position in range(self.cone.size() - 1, -1, -1):
            node = self.cone[position]
            if self.kept_first[node] >= 0:
                for k in range(self.kept_first[node], self.kept_first[node] + self.kept_count[node]):
                    self.steps.add(self.slot[self.kept_column[k]], self.slot[node], ~self.kept_slot[k])
                continue
            for k in range(self.nodes.indptr[node], self.nodes.indptr[node + 1]):
                child = self.nodes.operand[k]
                if self.nodes.op[child] != SUM or self.nodes.indptr[child] < self.nodes.indptr[child + 1]:
                    self.steps.add(self.slot[child], self.slot[node], k)
