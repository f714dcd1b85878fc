"""Works out the Jacobian's sparsity, and the steps that compute it."""

cimport cython
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from ._nodes cimport Nodes, take_bytes, take_floats, take_ints
from ._opcodes cimport SUM

cdef int NARROW = 200  # a shared node keeps its own gradient if it has at most this many variables


def plan_jacobian(tape, bint with_steps):
    """Returns (indptr, col, linear coefficient, nonlinear flag, slot of each entry, steps, slot count).

    Slot 0 holds 1. A step's factor is an edge, or, from the number of edges on, that many slots further.
    """
    return _Planner(tape, with_steps).run()


@cython.final
cdef class _Planner:
    """One reverse sweep for each output and each narrow shared node; sweeps stop at the latter."""

    cdef Nodes nodes
    cdef bint with_steps
    cdef int n_slots
    cdef vector[int] seen, slot, cone, columns, steps
    cdef vector[int] kept_first, kept_count, kept_column, kept_slot
    cdef vector[unsigned char] nonlinear
    cdef vector[double] coefficient

    def __init__(self, tape, bint with_steps):
        self.nodes, self.with_steps, self.n_slots = Nodes(tape), with_steps, 1
        self.seen.assign(self.nodes.size, -1)
        self.slot.assign(self.nodes.size, 0)
        self.kept_first.assign(self.nodes.size, -1)
        self.kept_count.assign(self.nodes.size, 0)
        self.nonlinear.assign(self.nodes.n_vars, 0)
        self.coefficient.assign(self.nodes.n_vars, 0)

    def run(self):
        cdef vector[int] indptr = vector[int](1, 0), col, slots
        cdef vector[double] coefficient
        cdef vector[unsigned char] nonlinear
        cdef int node, column, edge
        self.keep_shared_gradients()
        for node in range(self.nodes.first_output, self.nodes.size):
            self.collect(node)
            self.emit(node)
            sort(self.columns.begin(), self.columns.end())
            for edge in range(self.nodes.indptr[node], self.nodes.indptr[node + 1]):
                if self.nodes.operand[edge] < self.nodes.n_vars:
                    self.coefficient[self.nodes.operand[edge]] += self.nodes.weight[edge]
            for column in self.columns:
                col.push_back(column)
                slots.push_back(self.slot[column])
                coefficient.push_back(self.coefficient[column])
                nonlinear.push_back(self.nonlinear[column])
                self.coefficient[column] = 0
            if col.size() + self.steps.size() > 1_000_000_000:
                raise MemoryError("the Jacobian is too large")
            indptr.push_back(col.size())
        return (
            take_ints(indptr), take_ints(col), take_floats(coefficient), take_bytes(nonlinear).view(bool),
            take_ints(slots), take_ints(self.steps), self.n_slots,
        )

    cdef void keep_shared_gradients(self) except *:
        cdef vector[char] uses = vector[char](self.nodes.size, 0)
        cdef vector[char] wide = vector[char](self.nodes.size, 0)
        cdef int node, edge, column
        for node in self.nodes.operand:
            uses[node] += uses[node] < 2
        for node in range(self.nodes.n_vars, self.nodes.first_output):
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
            if node < self.nodes.n_vars:
                self.columns.push_back(node)
                self.nonlinear[node] = nested
            else:
                self.cone.push_back(node)
        elif nested and node < self.nodes.n_vars:
            self.nonlinear[node] = True

    cdef void collect(self, int root) except *:
        """Lists the variables under a root, and the inner nodes down to those with kept gradients."""
        cdef size_t done = 0
        cdef int node, k
        self.columns.clear()
        self.cone.assign(1, root)
        while done < self.cone.size():
            node = self.cone[done]
            done += 1
            if self.kept_first[node] >= 0:
                for k in range(self.kept_first[node], self.kept_first[node] + self.kept_count[node]):
                    self.visit(self.kept_column[k], root, True)
            else:
                for k in range(self.nodes.indptr[node], self.nodes.indptr[node + 1]):
                    self.visit(self.nodes.operand[k], root, node != root)

    cdef void emit(self, int root) except *:
        cdef int node, k, child, position, edges = len(self.nodes.operand)
        if not self.with_steps:
            return
        sort(self.cone.begin(), self.cone.end())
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
                    self.step(self.slot[self.kept_column[k]], self.slot[node], edges + self.kept_slot[k])
                continue
            for k in range(self.nodes.indptr[node], self.nodes.indptr[node + 1]):
                child = self.nodes.operand[k]
                if self.nodes.op[child] != SUM or self.nodes.indptr[child] < self.nodes.indptr[child + 1]:
                    self.step(self.slot[child], self.slot[node], k)

    cdef inline void step(self, int target, int source, int factor) except *:
        self.steps.push_back(target)
        self.steps.push_back(source)
        self.steps.push_back(factor)
