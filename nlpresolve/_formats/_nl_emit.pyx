"""Writes the bulky segments of a text .nl file.

ASL computes wrong derivatives for some valid uses of defined variables. The form written here avoids them:
a V segment is an atom, or a whole sum that only nonlinear operators use; it never has a linear part; the
terms of a sum that mention a V come first; no row is a lone `v` node; and a V with a call in it mentions
another V.
"""

cimport cython
from libc.math cimport INFINITY, isinf
from libcpp.vector cimport vector

from .._model._nodes cimport Nodes
from .._model._opcodes cimport (
    BARRIER, CALL, CONSTANT_BASE, CONSTANT_POWER, DIVIDE, MINUS, NEGATE, PLUS, POWER, SQUARE,
    STRING, SUM, TIMES,
)
from ._tokens cimport Writer

import numpy as np

from .._model.operators import ARITY, Trait, having

cdef const int[::1] arity = ARITY
cdef const unsigned char[::1] branches = having(Trait.BRANCH).view(np.uint8)
cdef const unsigned char[::1] not_numeric = having(Trait.LOGICAL | Trait.TEXT).view(np.uint8)

cdef double SMALL = 6  # a shared expression of at most this many nodes is cheaper to repeat than to define
cdef int LONG_SUM = 20
cdef int DEEPEST = 400  # ASL reads and evaluates trees by recursion
cdef int DEEPEST_IN_BRANCH = 2500

cdef enum:  # in the place of a task's node: write its weight as a number, or as the name of a V
    NUMBER = -1
    NAME = -2

cdef struct Task:  # write weight * node
    int node
    double weight
    bint shielded  # as exp(0) * node


@cython.final
cdef class Expressions:
    """Decides which nodes become V segments, and writes the trees.

    ASL evaluates every V, even one that only an untaken branch needs and that fails there. So what only
    branches use is repeated, up to `most_in_branch` nodes.
    """

    cdef Nodes nodes
    cdef const int[::1] column
    cdef list strings
    cdef vector[int] name  # the index after `v`, or -1 for a node written in place
    cdef vector[int] go_between  # of a call: the V through which it gets an argument, or -1
    cdef vector[unsigned char] mentions, split
    cdef vector[Task] tasks
    cdef readonly int n_defined, depth
    cdef readonly double size

    def __init__(self, tape, const int[::1] column, list strings, bint inline, double most_in_branch):
        cdef Nodes nodes = Nodes(tape)
        cdef vector[char] uses = vector[char](nodes.size, 0)
        cdef vector[char] always = vector[char](nodes.size, 0)
        cdef vector[char] may_be_in_v = vector[char](nodes.size, 0)
        cdef vector[char] can_fail = vector[char](nodes.size, 0)
        cdef vector[char] has_call = vector[char](nodes.size, 0)  # which is dear however small it is
        cdef vector[double] size = vector[double](nodes.size, 1)
        cdef vector[int] depth = vector[int](nodes.size, 0)
        cdef int node, edge, child
        cdef bint worth_it
        self.nodes, self.strings = nodes, strings
        self.name.assign(nodes.size, -1)
        self.go_between.assign(nodes.size, -1)
        self.mentions.assign(nodes.size, 0)
        self.limit_linear_arguments()
        for node in range(nodes.size - 1, nodes.n_vars - 1, -1):
            may_be_in_v[node] |= uses[node] > 1
            for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
                child = nodes.operand[edge]
                uses[child] += uses[child] < 2
                may_be_in_v[child] |= may_be_in_v[node]
                if (always[node] or node >= nodes.first_output) and (
                    edge == nodes.indptr[node] or not branches[nodes.op[node]]
                ):
                    always[child] = True
        for node in range(nodes.n_vars):
            self.name[node] = column[node]
        for node in range(nodes.n_vars, nodes.size):
            can_fail[node] = nodes.op[node] != SUM
            for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
                child = nodes.operand[edge]
                can_fail[node] |= can_fail[child]
                has_call[node] |= has_call[child]
                size[node] += size[child]
                depth[node] = max(depth[node], depth[child] + 1)
                self.mentions[node] |= self.mentions[child]
            if nodes.op[node] == CALL and may_be_in_v[node] and not (inline or has_call[node]):
                edge = self.first_varying(node)
                if edge >= 0 and (always[node] or not can_fail[nodes.operand[edge]]):
                    self.go_between[node], self.mentions[node] = nodes.n_vars + self.n_defined, True
                    self.n_defined += 1
            has_call[node] |= nodes.op[node] == CALL
            if always[node] or not can_fail[node]:
                worth_it = uses[node] > 1 and (size[node] > SMALL or has_call[node])
                worth_it |= depth[node] > DEEPEST
            else:
                worth_it = (uses[node] > 1 and size[node] > most_in_branch) or depth[node] > DEEPEST_IN_BRANCH
            self.depth = max(self.depth, depth[node])
            if node >= nodes.first_output:
                self.size += size[node]
            elif worth_it and not (inline or not_numeric[nodes.op[node]] or depth[node] == 0):
                self.name[node], self.mentions[node] = nodes.n_vars + self.n_defined, True
                self.n_defined += 1
                self.size += size[node]
                size[node], depth[node], has_call[node] = 1, 0, False

    cdef int first_varying(self, int call) noexcept:
        """The edge of the argument that a go-between stands for, or -1.

        ASL may compute the Hessian of a V apart, unless it mentions another V that is not linear. For a call
        it then uses numbers that an earlier pass has left behind. So the go-between is exp(0) * argument.
        """
        cdef int edge, child
        for edge in range(self.nodes.indptr[call], self.nodes.indptr[call + 1]):
            child = self.nodes.operand[edge]
            if self.nodes.varies(child) and not not_numeric[self.nodes.op[child]]:
                return edge
        return -1

    cdef void limit_linear_arguments(self) except *:
        """ASL keeps each distinct linear argument of a nonlinear operator in a table sized by the number of
        variables, and loses entries, and with them derivatives, when that table grows.

        So the sums that would not fit are `split`: each variable but the first is multiplied by exp(0),
        which makes it an argument of its own. Long sums, which ASL handles far better whole, stay.
        """
        cdef Nodes nodes = self.nodes
        cdef vector[char] is_argument = vector[char](nodes.n_vars, 0)
        cdef vector[int] short_sums
        cdef int node, edge, count
        cdef long long room = 7
        while room < nodes.n_vars:
            room = 2 * room + 1
        for node in range(nodes.n_vars, nodes.first_output):
            count = 0
            for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
                if nodes.operand[edge] < nodes.n_vars:
                    count += 1
                    room -= not is_argument[nodes.operand[edge]]
                    is_argument[nodes.operand[edge]] = True
            if nodes.op[node] == SUM and count > LONG_SUM:
                room -= 1
            elif nodes.op[node] == SUM and count > 1:
                short_sums.push_back(node)
        self.split.assign(nodes.size, 0)
        for count in range(max(room, 0), <int>short_sums.size()):
            self.split[short_sums[count]] = True

    def write_definitions(self, Writer out):
        cdef int node
        for node in range(self.nodes.n_vars, self.nodes.first_output):
            if self.go_between[node] >= 0:
                out.integer(c'V', self.go_between[node], c' ')
                out.text(b"0 0\n")
                self.tasks.push_back(Task(self.nodes.operand[self.first_varying(node)], 1, True))
                self.drain(out)
            if self.name[node] >= 0:
                out.integer(c'V', self.name[node], c' ')
                out.text(b"0 0\n")
                self.open(out, node)
                self.drain(out)

    def write_bodies(self, Writer out, char letter, const int[::1] outputs, const double[::1] constants,
                     senses=None):
        """The atoms of each output, and a constant. Its variables belong in J or G."""
        cdef int k, node
        for k in range(len(outputs)):
            node = self.nodes.first_output + outputs[k]
            if senses is None:
                out.integer(letter, k, c'\n')
            else:
                out.text(b"%c%d %d\n" % (letter, k, int(senses[k])))
            self.open_sum(out, node, constants[k], 0 if letter == c'L' else self.nodes.n_vars, letter != c'L')
            self.drain(out)

    cdef int drain(self, Writer out) except -1:
        cdef Task task
        while not self.tasks.empty():
            task = self.tasks.back()
            self.tasks.pop_back()
            if task.node == NUMBER:
                out.real(c'n', task.weight, c'\n')
                continue
            if task.node == NAME:
                out.integer(c'v', <int>task.weight, c'\n')
                continue
            if task.weight == -1:
                out.integer(c'o', NEGATE, c'\n')
            elif task.weight != 1:
                out.integer(c'o', TIMES, c'\n')
                out.real(c'n', task.weight, c'\n')
            if task.shielded:
                out.text(b"o2\no44\nn0\n")
            if self.name[task.node] >= 0:
                out.integer(c'v', self.name[task.node], c'\n')
            else:
                self.open(out, task.node)
        return 0

    cdef int open(self, Writer out, int node) except -1:
        """Writes a node's own line, and leaves its operands as tasks."""
        cdef int op = self.nodes.op[node], first = self.nodes.indptr[node], edge
        cdef int count = self.nodes.indptr[node + 1] - first
        if op == SUM:
            return self.open_sum(out, node, self.nodes.value[node], 0, False)
        if op == STRING:
            string = self.strings[<int>self.nodes.value[node]]
            out.text(b"h%d:%s\n" % (len(string), string))
        elif op == CALL:
            out.integer(c'f', <int>self.nodes.value[node], c' ')
            out.integer(0, count, c'\n')
        elif op == SQUARE or op == BARRIER:
            out.integer(c'o', POWER if op == SQUARE else DIVIDE, c'\n')
            self.tasks.push_back(Task(NUMBER, 2 if op == SQUARE else 1, False))
        else:
            out.integer(c'o', POWER if op == CONSTANT_POWER or op == CONSTANT_BASE else op, c'\n')
            if arity[op] < 0:
                out.integer(0, count, c'\n')
        for edge in range(first + count - 1, first - 1, -1):
            self.tasks.push_back(Task(self.nodes.operand[edge], 1, False))
        if self.go_between[node] >= 0:
            edge = self.first_varying(node) - first
            self.tasks[self.tasks.size() - 1 - edge] = Task(NAME, self.go_between[node], False)
        return 0

    cdef int open_sum(self, Writer out, int node, double constant, int least_term, bint is_body) except -1:
        cdef size_t before = self.tasks.size()
        cdef int edge, child, count, mentioning
        cdef bint shielded
        if constant != 0:
            self.tasks.push_back(Task(NUMBER, constant, False))
        for mentioning in range(2):
            for edge in range(self.nodes.indptr[node + 1] - 1, self.nodes.indptr[node] - 1, -1):
                child = self.nodes.operand[edge]
                if child >= least_term and self.mentions[child] == mentioning:
                    shielded = self.split[node] and child < self.nodes.n_vars
                    shielded &= edge > self.nodes.indptr[node]
                    self.tasks.push_back(Task(child, self.nodes.weight[edge], shielded))
        count = self.tasks.size() - before
        if count == 0:
            out.text(b"n0\n")
        elif count == 1:
            if is_body and self.tasks.back().node >= 0 and self.name[self.tasks.back().node] >= 0:
                out.integer(c'o', PLUS, c'\n')
                self.tasks.insert(self.tasks.end() - 1, Task(NUMBER, 0, False))
        elif count == 2:
            out.integer(c'o', PLUS, c'\n')
        else:
            out.integer(c'o', SUM, c'\n')
            out.integer(0, count, c'\n')
        return 0


def write_bounds(Writer out, const double[::1] lower, const double[::1] upper, const int[::1] complement,
                 const int[::1] complement_kind):
    cdef Py_ssize_t k
    for k in range(len(lower)):
        if len(complement) and complement[k] >= 0:
            out.integer(0, 5, c' ')
            out.integer(0, complement_kind[complement[k]], c' ')
            out.integer(0, complement[k] + 1, c'\n')
        elif lower[k] == upper[k]:
            out.entry(4, lower[k])
        elif lower[k] == -INFINITY:
            if upper[k] == INFINITY:
                out.integer(0, 3, c'\n')
            else:
                out.entry(1, upper[k])
        elif upper[k] == INFINITY:
            out.entry(2, lower[k])
        else:
            out.integer(0, 0, c' ')
            out.real(0, lower[k], c' ')
            out.real(0, upper[k], c'\n')


def write_linear_parts(Writer out, char letter, const int[::1] outputs, const int[::1] indptr,
                       const int[::1] col, const double[::1] coefficient):
    cdef int k, entry, first, end
    for k in range(len(outputs)):
        first, end = indptr[outputs[k]], indptr[outputs[k] + 1]
        if end > first:
            out.integer(letter, k, c' ')
            out.integer(0, end - first, c'\n')
            for entry in range(first, end):
                out.entry(col[entry], coefficient[entry])
