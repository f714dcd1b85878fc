"""Brings a tape to canonical form: constants folded, sums flattened, equal nodes merged."""

cimport cython
from libc.math cimport NAN, fabs, isfinite, isnan
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ._calls cimport CONSTANT, TEXT, Calls
from ._nodes cimport NodeList, Nodes
from ._opcodes cimport (
    BARRIER, CALL, CONSTANT_BASE, CONSTANT_POWER, DIVIDE, IF_ELSE, POWER, SQUARE, STRING, SUM, TIMES,
)
from ._rules cimport atom_value, cancels, selected

import numpy as np

from . import thresholds
from ._walk import below, select_outputs

cdef double CANCELLATION = thresholds.CANCELLATION
cdef int SHORT = 128  # a shared sum is flattened in advance if that takes at most this many steps
cdef int TINY = 3  # once the budget is spent, a longer sum is no longer copied into other sums

cdef enum:
    LINEAR = 1  # the node is a weighted sum of its operands
    OPERAND = 2  # a nonlinear node uses it
    TERM = 4  # a sum uses it
    SHARED = 8  # it has more than one use
    FLAT = 16  # its form is known
    QUEUED = 32

cdef struct Form:  # constant + the terms first..first+count of the pool
    double constant
    int first, count

cdef struct Slot:  # of the hash table
    uint32_t code
    int node

ctypedef pair[int, double] Term


def simplify(tape):
    flat = _Simplifier(tape).run()
    if below(flat, np.arange(flat.size) >= flat.first_output)[flat.n_vars:].all():
        return flat
    # Cancelled terms have left nodes behind that nothing uses.
    return select_outputs(flat, np.arange(tape.n_outputs, dtype=np.int32))


cdef inline uint64_t mix(uint64_t state, double value, int index) noexcept:
    cdef uint64_t bits = 0
    memcpy(&bits, &value, 8)
    state = (state ^ bits ^ (bits >> 29)) * 0x9E3779B97F4A7C15ULL + <uint64_t>index
    return (state ^ (state >> 32)) * 0xD6E8FEB86659FD93ULL


@cython.final
cdef class _Simplifier:
    """Gives each old node a flat form over the new tape's variables and atoms.

    A linear node is flattened only when that is needed or cheap; the others are expanded in passing
    by whoever uses them, so a chain of k sums costs O(k).
    """

    cdef Nodes old
    cdef NodeList new
    cdef object imports
    cdef Calls calls
    cdef vector[unsigned char] state
    cdef vector[double] weight  # of each edge of a linear node, once constant operands are absorbed
    cdef vector[Form] form  # until a linear node is flat, its own constant
    cdef vector[Term] pool, stack
    cdef vector[int] as_node, operands, positions
    cdef vector[Slot] table
    cdef vector[double] pending, constants
    cdef priority_queue[int] queue
    cdef long long budget  # of terms copied from one sum into another

    def __init__(self, tape):
        cdef size_t slots = 1024
        self.old, self.imports, self.calls = Nodes(tape), tape.imports, tape.imports.calls
        self.new = NodeList(self.old.n_vars, self.old.size, len(self.old.operand))
        self.state.assign(self.old.size, 0)
        self.form.resize(self.old.size)
        self.as_node.assign(self.old.size, -1)
        self.pending.assign(self.old.size, 0)
        self.pool.reserve(self.old.size + len(self.old.operand))
        self.budget = len(self.old.operand) + 100_000
        while slots < 2 * np.count_nonzero(tape.op[tape.n_vars:] != SUM):
            slots *= 2
        self.table.assign(slots, Slot(0, -1))

    def run(self):
        cdef int node, k
        cdef Form form
        cdef bint is_copied
        self.fold_constants()
        self.find_uses()
        for node in range(self.old.first_output):
            if self.state[node] & FLAT or not self.state[node] & (OPERAND | TERM):
                continue
            if node < self.old.n_vars:
                self.form[node] = self.single(node, 1)
            elif not self.state[node] & LINEAR:
                self.form[node] = self.atom(node)
            elif self.state[node] & OPERAND or (self.state[node] & SHARED and self.is_short(node)):
                form = self.form[node] = self.flatten(node)
                is_copied = form.count > TINY and self.state[node] & TERM
                self.budget -= form.count * is_copied
                if is_copied and self.budget < 0:
                    self.new.link(self.node_of(node), 1)
                    self.form[node] = self.single(self.intern(BARRIER, 0), 1)
                    self.as_node[node] = -1
            else:
                continue
            self.state[node] |= FLAT
        for node in range(self.old.first_output, self.old.size):
            form = self.form[node] if self.state[node] & FLAT else self.flatten(node)
            for k in range(form.first, form.first + form.count):
                self.new.link(self.pool[k].first, self.pool[k].second)
            self.new.close(SUM, form.constant)
            self.pool.resize(self.pool.size() - form.count)
        return self.new.finish(self.old.n_outputs, self.imports)

    cdef void fold_constants(self) except *:
        """Finds the constant nodes, and the nodes that constant operands make linear."""
        cdef Nodes old = self.old
        cdef vector[double] known = vector[double](old.size, NAN)
        cdef int node, edge, first, count, op, unknown
        cdef double value, mass, term
        self.weight.assign(len(old.operand), 0)
        for node in range(old.n_vars, old.size):
            first, op = old.indptr[node], old.op[node]
            count = old.indptr[node + 1] - first
            unknown, value, mass = 0, old.value[node], fabs(old.value[node])
            for edge in range(first, first + count):
                term = known[old.operand[edge]]
                if not isnan(term):
                    value += old.weight[edge] * term
                    mass += fabs(old.weight[edge] * term)
                elif old.weight[edge] != 0:
                    self.weight[edge] = old.weight[edge]
                    unknown += 1
            if op == SUM:
                self.state[node] = LINEAR
                self.form[node].constant = value = 0 if cancels(value, mass, CANCELLATION) else value
            elif op == CALL:
                unknown, value = 0, self.constant_call(node, known.data(), False)
            elif unknown == 0 and count:
                value = atom_value(op, known.data(), &old.operand[first], count)
            elif unknown == 1 and (op == TIMES or op == DIVIDE):
                edge = first if isnan(known[old.operand[first]]) else first + 1
                term = known[old.operand[2 * first + 1 - edge]]
                if op == DIVIDE:
                    term = 1 / term if edge == first else NAN
                if isfinite(term):
                    self.state[node], self.weight[edge] = LINEAR, term
                    unknown, value = term != 0, 0
            else:
                continue
            if unknown == 0 and not isnan(value):
                known[node] = value
                self.form[node] = Form(value + 0.0, 0, 0)
                self.state[node] = FLAT

    cdef double constant_call(self, int node, const double* known, bint by_position) except? -1:
        """NaN unless all its arguments are strings or `known`, which has them by node or by position."""
        cdef int edge, child, first = self.old.indptr[node]
        if self.calls is None:
            return NAN
        self.calls.start_request(self.old.value[node])
        for edge in range(first, self.old.indptr[node + 1]):
            child = self.old.operand[edge]
            if self.old.op[child] == STRING:
                self.calls.add_argument(TEXT, self.old.value[child])
            else:
                self.calls.add_argument(CONSTANT, known[edge - first if by_position else child])
        return self.calls.value_now()

    cdef void find_uses(self) except *:
        cdef int node, edge, child, use
        cdef bint is_needed
        for node in range(self.old.size - 1, self.old.n_vars - 1, -1):
            is_needed = node >= self.old.first_output or self.state[node] & (OPERAND | TERM)
            if self.state[node] & FLAT or not is_needed:
                continue
            use = TERM if self.state[node] & LINEAR else OPERAND
            for edge in range(self.old.indptr[node], self.old.indptr[node + 1]):
                if use == OPERAND or self.weight[edge] != 0:
                    child = self.old.operand[edge]
                    self.state[child] |= use | (SHARED if self.state[child] & (OPERAND | TERM) else 0)

    cdef bint is_short(self, int root) except -1:
        """Whether flattening takes only a few steps."""
        cdef int node, edge, steps = 0
        self.operands.assign(1, root)
        while not self.operands.empty():
            node = self.operands.back()
            self.operands.pop_back()
            steps += self.form[node].count if self.state[node] & FLAT else 1
            if steps > SHORT or (node != root and self.state[node] & (FLAT | SHARED) == SHARED):
                return False
            if not self.state[node] & FLAT:
                for edge in range(self.old.indptr[node], self.old.indptr[node + 1]):
                    if self.weight[edge] != 0:
                        self.operands.push_back(self.old.operand[edge])
        return True

    cdef Form flatten(self, int root) except *:
        cdef int node, edge, k
        cdef double scale, value, constant = 0, mass = 0
        cdef Form form
        cdef size_t first = self.pool.size()
        self.stack.push_back(Term(root, 1))
        while not (self.stack.empty() and self.queue.empty()):
            if self.stack.empty():  # a shared sum waits until all its users have added their weights
                node = self.queue.top()
                self.queue.pop()
                scale, self.pending[node] = self.pending[node], 0
                self.state[node] &= ~QUEUED
            else:
                node, scale = self.stack.back().first, self.stack.back().second
                self.stack.pop_back()
                if node != root and self.state[node] & (FLAT | SHARED) == SHARED:
                    if not self.state[node] & QUEUED:
                        self.queue.push(node)
                    self.state[node] |= QUEUED
                    self.pending[node] += scale
                    continue
            if self.state[node] & FLAT:
                form = self.form[node]
                value = scale * form.constant
                for k in range(form.first, form.first + form.count):
                    self.pool.push_back(Term(self.pool[k].first, scale * self.pool[k].second))
            else:
                value = scale * self.form[node].constant
                for edge in range(self.old.indptr[node], self.old.indptr[node + 1]):
                    if self.weight[edge] != 0 and self.old.operand[edge] < self.old.n_vars:
                        self.pool.push_back(Term(self.old.operand[edge], scale * self.weight[edge]))
                    elif self.weight[edge] != 0:
                        self.stack.push_back(Term(self.old.operand[edge], scale * self.weight[edge]))
            constant += value
            mass += fabs(value)
        constant = 0 if cancels(constant, mass, CANCELLATION) else constant
        return Form(constant, first, self.merge_terms(first))

    cdef int merge_terms(self, size_t first) noexcept:
        """Sorts the end of the pool and adds up equal terms. Returns how many are left."""
        cdef size_t k = first, end = first
        cdef double total, mass
        cdef int term
        sort(self.pool.begin() + first, self.pool.end())
        while k < self.pool.size():
            term, total, mass = self.pool[k].first, 0, 0
            while k < self.pool.size() and self.pool[k].first == term:
                total, mass, k = total + self.pool[k].second, mass + fabs(self.pool[k].second), k + 1
            if not cancels(total, mass, CANCELLATION):
                self.pool[end] = Term(term, total)
                end += 1
        self.pool.erase(self.pool.begin() + end, self.pool.end())
        return end - first

    cdef Form single(self, int node, double weight) except *:
        self.pool.push_back(Term(node, weight))
        return Form(0, self.pool.size() - 1, 1)

    cdef Form scaled(self, Form form, double factor) except *:
        cdef Form result = Form(form.constant * factor + 0.0, self.pool.size(), form.count * (factor != 0))
        cdef int k
        for k in range(form.first, form.first + result.count):
            self.pool.push_back(Term(self.pool[k].first, self.pool[k].second * factor))
        return result

    cdef Form atom(self, int node) except *:
        cdef int op = self.old.op[node], first = self.old.indptr[node], k
        cdef int count = self.old.indptr[node + 1] - first
        cdef Form form
        cdef double value
        cdef bint constant = count > 0
        self.constants.clear()
        self.positions.clear()
        for k in range(count):
            form = self.form[self.old.operand[first + k]]
            self.constants.push_back(NAN if form.count else form.constant)
            self.positions.push_back(k)
            constant &= form.count == 0
        if constant or op == CALL:  # outside its domain the node stays, and fails when it is evaluated
            if op == CALL:
                value = self.constant_call(node, self.constants.data(), True)
            else:
                value = atom_value(op, self.constants.data(), self.positions.data(), count)
            if not isnan(value):
                return Form(value + 0.0, 0, 0)
        elif op == IF_ELSE and not isnan(self.constants[0]):
            k = selected(op, self.constants.data(), self.positions.data(), count)
            return self.form[self.old.operand[first + k]]
        elif op == TIMES or op == DIVIDE:
            return self.product(op, self.old.operand[first], self.old.operand[first + 1])
        elif op == POWER or op == CONSTANT_POWER or op == CONSTANT_BASE:
            value = self.constants[1]
            if value == 0:
                return Form(1, 0, 0)
            if value == 1:
                return self.form[self.old.operand[first]]
            if value == 2:
                op, count = SQUARE, 1
            elif not isnan(value):
                op = CONSTANT_POWER
            else:
                op = POWER if isnan(self.constants[0]) else CONSTANT_BASE
        self.operands.clear()
        for k in range(count):
            self.operands.push_back(self.node_of(self.old.operand[first + k]))
        for k in self.operands:
            self.new.link(k, 1)
        return self.single(self.intern(op, self.old.value[node]), 1)

    cdef Form product(self, int op, int left, int right) except *:
        """Constant factors move out, so that 2*a*b and b*a share their atom."""
        cdef Form a = self.form[left], b = self.form[right]
        cdef double factor = 1
        if b.count == 0 and isfinite(b.constant if op == TIMES else 1 / b.constant):
            return self.scaled(a, b.constant if op == TIMES else 1 / b.constant)
        if a.count == 0 and isfinite(a.constant) and (op == TIMES or a.constant == 0):
            return self.scaled(b, a.constant)
        if a.count == 1 and a.constant == 0:
            left, factor = self.pool[a.first].first, self.pool[a.first].second
        else:
            left = self.node_of(left)
        if b.count == 1 and b.constant == 0:
            right = self.pool[b.first].first
            factor = factor * self.pool[b.first].second if op == TIMES else factor / self.pool[b.first].second
        else:
            right = self.node_of(right)
        if op == TIMES and left > right:
            left, right = right, left
        self.new.link(left, 1)
        if op == TIMES and left == right:
            op = SQUARE
        else:
            self.new.link(right, 1)
        return self.single(self.intern(op, 0), factor)

    cdef int node_of(self, int old_node) except -1:
        """The new node that holds an old node's whole form."""
        cdef Form form = self.form[old_node]
        cdef int k
        if form.count == 1 and form.constant == 0 and self.pool[form.first].second == 1:
            return self.pool[form.first].first
        if self.as_node[old_node] < 0:
            for k in range(form.first, form.first + form.count):
                self.new.link(self.pool[k].first, self.pool[k].second)
            self.as_node[old_node] = self.intern(SUM, form.constant)
        return self.as_node[old_node]

    cdef int intern(self, int op, double value) except -1:
        """Closes the node being built, unless an equal one exists."""
        cdef int node = self.new.close(op, value), edge
        cdef uint64_t code = mix(0, value, op)
        cdef vector[Slot] entries
        cdef Slot entry
        if 2 * <size_t>(node - self.new.n_vars) > self.table.size():
            entries.assign(4 * self.table.size(), Slot(0, -1))
            entries.swap(self.table)
            for entry in entries:
                if entry.node >= 0:
                    self.table[self.slot_of(entry)] = entry
        for edge in range(self.new.indptr[node], self.new.indptr[node + 1]):
            code = mix(code, self.new.weight[edge], self.new.operand[edge])
        entry = Slot(code >> 32, node)
        cdef size_t slot = self.slot_of(entry)
        if self.table[slot].node < 0:
            self.table[slot] = entry
        else:
            self.new.reopen()
        return self.table[slot].node

    cdef inline size_t slot_of(self, Slot entry) noexcept:
        cdef size_t mask = self.table.size() - 1
        cdef size_t slot = entry.code & mask
        while self.table[slot].node >= 0 and not (
            self.table[slot].code == entry.code and self.same(self.table[slot].node, entry.node)
        ):
            slot = (slot + 1) & mask
        return slot

    cdef bint same(self, int a, int b) noexcept:
        cdef int i = self.new.indptr[a], j = self.new.indptr[b], k
        cdef int count = self.new.indptr[a + 1] - i
        if self.new.op[a] != self.new.op[b] or self.new.value[a] != self.new.value[b]:
            return False
        if count != self.new.indptr[b + 1] - j:
            return False
        for k in range(count):
            if self.new.operand[i + k] != self.new.operand[j + k]:
                return False
            if self.new.weight[i + k] != self.new.weight[j + k]:
                return False
        return True
