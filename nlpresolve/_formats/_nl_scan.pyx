"""Reads the segments of a .nl file into arrays and a raw, unordered tape."""

cimport cython
from libc.math cimport INFINITY, isinf
from libcpp.vector cimport vector

from .._model._nodes cimport NodeList
from .._model._opcodes cimport (
    CALL, CONSTANT_BASE, CONSTANT_POWER, MINUS, NEGATE, PIECEWISE, PLUS, POWER, STRING, SUM,
)
from ._tokens cimport Reader

import numpy as np

from .._model import operators
from ._tokens import Damage

cdef const int[::1] arity = operators.ARITY
cdef const unsigned char[::1] readable = (
    operators.KNOWN & ~operators.having(operators.Trait.INTERNAL)
).view(np.uint8)

cdef struct Open:  # an operator that waits for its operands
    int op, count, first, function


class UnknownOperator(Damage):
    pass


@cython.final
cdef class Segments:
    """Defined variables are further variables of the raw tape, with their nodes in `definition`."""

    cdef Reader reader
    cdef NodeList nodes
    cdef int n_vars, n_defined, n_rows, n_logical, n_objectives, n_functions
    cdef vector[Open] waiting
    cdef vector[int] operands
    cdef int[::1] trees, linear_parts, counts
    cdef readonly object tree, linear_part, definition, defined_at, maximize, complement, column_counts
    cdef readonly object bounds, row_bounds, x0, y0, promised_counts
    cdef readonly list suffixes
    cdef readonly dict strings, functions
    cdef readonly long long gradient_entries

    def __init__(self, Reader reader, header):
        self.reader = reader
        self.n_vars, self.n_defined, self.n_rows = header.n_vars, header.n_defined, header.n_rows
        self.n_logical, self.n_objectives = header.n_logical, header.n_objectives
        self.n_functions = header.n_functions
        self.nodes = NodeList(self.n_vars + self.n_defined)
        n_outputs = self.n_rows + self.n_logical + self.n_objectives
        self.trees = self.tree = np.full(n_outputs, -1, np.int32)
        self.linear_parts = self.linear_part = np.full(n_outputs, -1, np.int32)
        self.counts = self.column_counts = np.zeros(self.n_vars, np.int32)
        self.definition = np.full(self.n_vars + self.n_defined, -1, np.int32)
        self.defined_at = np.zeros(self.n_vars + self.n_defined, np.int64)
        self.maximize = np.zeros(self.n_objectives, bool)
        self.complement = np.full(self.n_rows, -1, np.int32)
        self.x0, self.y0 = np.full(self.n_vars, np.nan), np.full(self.n_rows, np.nan)
        self.suffixes, self.strings, self.functions = [], {}, {}

    def read(self):
        cdef Reader reader = self.reader
        cdef int letter, index, objectives = self.n_rows + self.n_logical
        while reader.more():
            letter = reader.letter()
            if letter == c'C':
                self.read_tree(reader.index(self.n_rows, "row"))
            elif letter == c'L':
                self.read_tree(self.n_rows + reader.index(self.n_logical, "logical row"))
            elif letter == c'O':
                index = reader.index(self.n_objectives, "objective")
                self.maximize[index] = reader.integer() != 0
                self.read_tree(objectives + index)
            elif letter == c'J':
                self.read_linear_part(reader.index(self.n_rows, "row"))
            elif letter == c'G':
                self.read_linear_part(objectives + reader.index(self.n_objectives, "objective"))
            elif letter == c'V':
                self.read_definition()
            elif letter == c'b' and self.bounds is None:
                self.bounds = self.read_bounds(self.n_vars, False)
            elif letter == c'r' and self.row_bounds is None:
                self.row_bounds = self.read_bounds(self.n_rows, True)
            elif letter == c'x':
                self.read_values(self.x0, "variable")
            elif letter == c'd':
                self.read_values(self.y0, "row")
            elif letter == c'k' or letter == c'K':
                self.read_counts(letter == c'k')
            elif letter == c'S':
                self.read_suffix()
            elif letter == c'F':
                self.read_function()
            elif letter == c'b' or letter == c'r':
                raise Damage(f"a second {chr(letter)} segment")
            else:
                raise Damage(f"{chr(letter)!a} does not begin a segment")

    def finish(self, imports):
        """The raw tape; each output is its tree plus its linear part. Every tree must have been read."""
        cdef int output
        for output in range(len(self.trees)):
            self.nodes.link(self.trees[output], 1)
            if self.linear_parts[output] >= 0:
                self.nodes.link(self.linear_parts[output], 1)
            self.nodes.close(SUM, 0)
        return self.nodes.finish(len(self.trees), imports)

    cdef void read_function(self) except *:
        cdef int index = self.reader.index(self.n_functions, "function")
        kind, n_arguments = self.reader.integer(), self.reader.integer()
        if max(abs(kind), abs(n_arguments)) >= 1 << 30:
            raise Damage("a function's type or number of arguments is out of range")
        self.functions[index] = (self.reader.name(), kind, n_arguments)
        self.reader.end_line()

    cdef void read_tree(self, int output) except *:
        if self.trees[output] >= 0:
            raise Damage("a second expression for the same row or objective")
        self.reader.end_line()
        self.trees[output] = self.read_expression()

    cdef void read_linear_part(self, int output) except *:
        if self.linear_parts[output] >= 0:
            raise Damage("a second linear part for the same row or objective")
        cdef int count = self.reader.index(self.n_vars + 1, "entry count")
        self.reader.end_line()
        self.linear_parts[output] = self.read_terms(count, self.n_vars, output < self.n_rows)
        if output >= self.n_rows:
            self.gradient_entries += count

    cdef int read_terms(self, int count, int limit, bint counted) except -1:
        cdef int column
        cdef double coefficient
        for _ in range(count):
            self.reader.begin_line()
            column = self.reader.index(limit, "variable")
            coefficient = self.reader.real()
            if isinf(coefficient):
                raise Damage("a coefficient is infinite")
            self.reader.end_line()
            if counted:
                self.counts[column] += 1
            if coefficient != 0:
                self.nodes.link(column, coefficient)
        return self.nodes.close(SUM, 0)

    cdef void read_definition(self) except *:
        cdef int limit = self.n_vars + self.n_defined
        cdef int index = self.reader.index(limit, "defined variable")
        if index < self.n_vars or self.definition[index] >= 0:
            raise Damage(f"v{index} is a variable, or is defined twice")
        self.defined_at[index] = self.reader.item
        cdef int count = self.reader.index(limit + 1, "entry count")
        self.reader.integer()
        self.reader.end_line()
        cdef int terms = self.read_terms(count, limit, False)
        self.nodes.link(self.read_expression(), 1)
        self.nodes.link(terms, 1)
        self.definition[index] = self.nodes.close(SUM, 0)

    cdef int read_expression(self) except -1:
        cdef Reader reader = self.reader
        cdef int letter, node, count
        while True:
            letter, node = reader.letter(), -1
            if letter == c'v':
                node = reader.index(self.n_vars + self.n_defined, "variable")
            elif letter == c'n':
                node = self.nodes.close(SUM, reader.real())
            elif letter == c'o':
                self.open_operator()
            elif letter == c's' or letter == c'l':
                node = self.nodes.close(SUM, reader.sized_integer(2 if letter == c's' else 4))
            elif letter == c'h':
                node = self.nodes.close(STRING, self.strings.setdefault(reader.string(), len(self.strings)))
            elif letter == c'f':
                node = reader.index(self.n_functions, "function")
                count = reader.index(1 << 30, "argument count")
                self.waiting.push_back(Open(CALL, count, self.operands.size(), node))
                node = -1
            else:
                raise Damage(f"{chr(letter)!a} does not begin an expression")
            reader.end_line()
            while True:
                if node >= 0:
                    if self.waiting.empty():
                        return node
                    self.operands.push_back(node)
                if <int>self.operands.size() - self.waiting.back().first < self.waiting.back().count:
                    break
                node = self.close_operator()

    cdef void open_operator(self) except *:
        cdef long long op = self.reader.sized_integer(self.reader.opcode_size)
        if not (0 <= op < 256 and readable[op]):
            raise UnknownOperator(f"o{op} is not an operator that nlpresolve knows")
        cdef int count = arity[op]
        if count < 0:
            self.reader.end_line()
            self.reader.begin_line()
            count = self.reader.index(1 << 29, "operand count")
            if count == 0:
                raise Damage(f"o{op} has no operands")
            if op == PIECEWISE:
                count *= 2
        self.waiting.push_back(Open(op, count, self.operands.size(), 0))

    cdef int close_operator(self) except -1:
        cdef Open pending = self.waiting.back()
        cdef int k, node, op = pending.op
        for k in range(pending.count):
            node = self.operands[pending.first + k]
            if op == PIECEWISE and k < pending.count - 1 and (
                self.nodes.op[node] != SUM or self.nodes.indptr[node] < self.nodes.indptr[node + 1]
            ):
                raise Damage("the slopes and breakpoints of a piecewise-linear term must be numbers")
            self.nodes.link(node, -1 if op == NEGATE or (op == MINUS and k == 1) else 1)
        self.operands.resize(pending.first)
        self.waiting.pop_back()
        if op == PLUS or op == MINUS or op == NEGATE:
            op = SUM
        elif op == CONSTANT_POWER or op == CONSTANT_BASE:
            op = POWER
        return self.nodes.close(op, pending.function)

    cdef object read_bounds(self, int count, bint of_rows):
        cdef Reader reader = self.reader
        result = np.empty((2, count))
        cdef double[:, ::1] bounds = result
        cdef int k, kind
        cdef long long variable
        reader.end_line()
        for k in range(count):
            kind = reader.letter() - c'0'
            bounds[0, k], bounds[1, k] = -INFINITY, INFINITY
            if not 0 <= kind <= 4 + of_rows:
                raise Damage(f"expected bounds entry {k + 1} of {count}")
            if kind == 0 or kind == 2 or kind == 4:
                bounds[0, k] = reader.real()
            if kind == 0 or kind == 1 or kind == 4:
                bounds[1, k] = bounds[0, k] if kind == 4 else reader.real()
            if kind == 5:
                reader.integer()
                variable = reader.integer()
                if not 1 <= variable <= self.n_vars:
                    raise Damage(f"complementary variable {variable} is not between 1 and {self.n_vars}")
                self.complement[k] = variable - 1
            reader.end_line()
        return result

    cdef void read_values(self, values, str what) except *:
        count = self.reader.integer()
        self.reader.end_line()
        index, value = self.reader.entries(count, len(values), what)
        values[index] = value

    cdef void read_counts(self, bint cumulative) except *:
        cdef int k, count = max(self.n_vars - 1, 0)
        if max(self.reader.integer(), 0) != count:
            raise Damage(f"the k segment must have {count} entries")
        self.reader.end_line()
        result = np.empty(count, np.int64)
        cdef long long[::1] counts = result
        for k in range(count):
            self.reader.begin_line()
            counts[k] = self.reader.integer()
            self.reader.end_line()
        self.promised_counts = result if cumulative else np.cumsum(result)

    cdef void read_suffix(self) except *:
        cdef Reader reader = self.reader
        cdef int k, kind = reader.index(128, "suffix kind")
        cdef int limit = (self.n_vars, self.n_rows + self.n_logical, self.n_objectives, 1)[kind & 3]
        cdef int count = reader.index(limit + 1, "entry count")
        name = reader.name()
        reader.end_line()
        if kind & 4 or not reader.binary:
            index, value = reader.entries(count, limit, "suffix index")
        else:
            index, value = np.empty(count, np.int32), np.empty(count)
            for k in range(count):
                index[k] = reader.index(limit, "suffix index")
                value[k] = reader.integer()
        self.suffixes.append((name, kind, index, value))
