"""Single passes over the rows: parallel rows, rows that fix a variable, and the greedy choice."""

cimport cython
from libc.math cimport NAN, fabs, isfinite, isnan
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from .._model._calls cimport CONSTANT, TEXT, Calls
from .._model._nodes cimport Nodes, take_floats, take_ints
from .._model._opcodes cimport CALL, DIVIDE, STRING, SUM, TIMES
from .._model._rules cimport atom_value, cancels

import numpy as np

from .._model import thresholds

cdef double CANCELLATION = thresholds.CANCELLATION, NOISE = thresholds.NOISE


def find_parallel(tape, const unsigned char[::1] usable):
    """For each usable row, the first row whose terms are a multiple of its own, perhaps itself; else -1."""
    cdef Nodes nodes = Nodes(tape)
    result = np.full(len(usable), -1, np.int32)
    cdef int[::1] leader = result
    cdef size_t slots = 64, slot
    while slots < 2 * <size_t>len(usable):
        slots *= 2
    cdef vector[int] table = vector[int](slots, -1)
    cdef int row, edge, first
    cdef uint64_t code
    cdef uint32_t bits = 0
    cdef float ratio  # single precision hides round-off from the hash
    for row in range(len(usable)):
        if not usable[row]:
            continue
        code, first = 0, nodes.indptr[nodes.first_output + row]
        for edge in range(first, nodes.indptr[nodes.first_output + row + 1]):
            ratio = <float>(nodes.weight[edge] / nodes.weight[first])
            memcpy(&bits, &ratio, 4)
            code ^= (code >> 31) ^ (<uint64_t>nodes.operand[edge] << 32 | bits)
            code *= 0x9E3779B97F4A7C15ULL
        slot = ((code ^ (code >> 32)) * 0xD6E8FEB86659FD93ULL >> 32) & (slots - 1)
        for edge in range(64):  # rows that differ only past single precision must not make this quadratic
            if table[slot] < 0:
                table[slot] = row
            if table[slot] == row or are_parallel(nodes, table[slot], row):
                leader[row] = table[slot]
                break
            slot = (slot + 1) & (slots - 1)
    return result


cdef bint are_parallel(Nodes nodes, int row, int other) noexcept:
    cdef int a = nodes.first_output + row, b = nodes.first_output + other
    cdef int i = nodes.indptr[a], j = nodes.indptr[b], count = nodes.indptr[a + 1] - nodes.indptr[a], k
    cdef double own, scaled
    if count != nodes.indptr[b + 1] - j:
        return False
    for k in range(count):
        own, scaled = nodes.weight[i + k], nodes.weight[j + k] * (nodes.weight[i] / nodes.weight[j])
        if nodes.operand[i + k] != nodes.operand[j + k]:
            return False
        if not cancels(scaled - own, fabs(scaled) + fabs(own), CANCELLATION):
            return False
    return True


def choose_greedily(const int[::1] indptr, const int[::1] col, const unsigned char[::1] usable,
                    const int[::1] row_block, const int[::1] col_block):
    """The paper's greedy method within each block: the column for each row, or -1.

    A row takes its first usable entry whose variable is in no earlier chosen row of the block.
    """
    result = np.full(len(row_block), -1, np.int32)
    cdef int[::1] choice = result
    cdef vector[char] seen = vector[char](len(col_block), 0)
    cdef int row, entry
    for row in range(len(row_block)):
        for entry in range(indptr[row], indptr[row + 1]):
            if usable[entry] and col_block[col[entry]] == row_block[row] and not seen[col[entry]]:
                choice[row] = col[entry]
                break
        if choice[row] >= 0:
            for entry in range(indptr[row], indptr[row + 1]):
                seen[col[entry]] |= col_block[col[entry]] == row_block[row]
    return result


def propagate_fixed(tape, incidence, const unsigned char[::1] usable, const double[:, ::1] bounds,
                    const double[::1] row_scale, const unsigned char[::1] eligible, const double[::1] fixed,
                    double infinity):
    """Solves each usable row that is linear in its one unknown variable, until none is left.

    An equality gives the variable its value. An inequality gives it a bound, and so its value if that meets
    the opposite bound. `bounds` are those of all constraints, and `fixed` has NaN for the unknown variables.

    Returns the pivots, variables and values, in order; a pivot is an equality, or the variable's bounds.
    Then, for each side of every variable: the constraint that its tightest bound came from, and the scale.
    """
    cdef const int[::1] indptr = incidence.indptr, col = incidence.col, row_of = incidence.row
    cdef int n_rows = len(usable), row, entry, column = 0
    cdef _Lines lines = _Lines(tape, fixed, infinity)
    cdef _Intervals intervals = _Intervals(bounds, n_rows)
    cdef vector[int] unknowns = vector[int](n_rows, 0), ready, pivots, cols
    cdef vector[int] newest = vector[int](len(fixed), -1)  # with `earlier`, lists the entries by column
    cdef vector[int] earlier = vector[int](len(col), -1)
    cdef vector[double] values
    cdef size_t done = 0
    cdef double value
    for row in range(n_rows):
        if usable[row]:
            for entry in range(indptr[row], indptr[row + 1]):
                if isnan(fixed[col[entry]]):
                    unknowns[row] += 1
                    earlier[entry], newest[col[entry]] = newest[col[entry]], entry
            if unknowns[row] == 1:
                ready.push_back(row)
    while done < ready.size() and lines.visits_left > 0:
        row = ready[done]
        done += 1
        if unknowns[row] != 1:
            continue
        for entry in range(indptr[row], indptr[row + 1]):
            if isnan(lines.value[col[entry]]):
                column = col[entry]
        if not eligible[column]:
            continue
        if bounds[0, row] == bounds[1, row]:
            value = lines.root(row, bounds[0, row], NOISE * row_scale[row])
        else:
            value = intervals.tighten(column, row, lines, NOISE * row_scale[row])
        if not fabs(value) < infinity:
            continue
        lines.value[column] = value
        pivots.push_back(row if bounds[0, row] == bounds[1, row] else n_rows + column)
        cols.push_back(column)
        values.push_back(value)
        entry = newest[column]
        while entry >= 0:
            unknowns[row_of[entry]] -= 1
            if unknowns[row_of[entry]] == 1:
                ready.push_back(row_of[entry])
            entry = earlier[entry]
    found = take_ints(pivots), take_ints(cols), take_floats(values)
    return *found, np.asarray(intervals.source), np.asarray(intervals.scale)


@cython.final
cdef class _Intervals:
    """The tightest known bounds of each variable, and the constraints that they came from."""

    cdef const double[:, ::1] stated
    cdef double[:, ::1] bound, scale
    cdef int[:, ::1] source

    def __init__(self, const double[:, ::1] stated, int n_rows):
        self.stated, self.bound = stated, np.array(stated[:, n_rows:], order="C")
        self.source = np.tile(np.arange(n_rows, stated.shape[1], dtype=np.int32), (2, 1))
        self.scale = np.ones_like(self.bound)

    cdef double tighten(self, int col, int row, _Lines lines, double noise) except? -1:
        """Bounds a variable by an inequality. Returns its value if its bounds now meet, else NaN."""
        cdef double limit, slope, lower, upper
        cdef int row_side, side
        for row_side in range(2):
            if isfinite(self.stated[row_side, row]):
                limit = lines.root(row, self.stated[row_side, row], noise)
                slope = lines.slope[lines.nodes.first_output + row]
                side = row_side ^ (slope < 0)
                if limit < self.bound[1, col] if side else limit > self.bound[0, col]:
                    self.bound[side, col] = limit
                    self.source[side, col], self.scale[side, col] = row, 1 / slope
        lower, upper = self.bound[0, col], self.bound[1, col]
        if not (isfinite(upper - lower) and cancels(upper - lower, fabs(upper) + fabs(lower), CANCELLATION)):
            return NAN
        return upper if self.source[1, col] > self.source[0, col] else lower  # its own bound, if it has one


@cython.final
cdef class _Lines:
    """Evaluates a row as offset + slope * (its unknown). The slope is NaN where it is no line."""

    cdef Nodes nodes
    cdef Calls calls
    cdef vector[double] value, offset, slope  # value is NaN until a node is constant for good
    cdef vector[int] seen, cone
    cdef long long visits_left
    cdef double infinity

    def __init__(self, tape, const double[::1] fixed, double infinity):
        cdef int node
        self.nodes, self.calls, self.infinity = Nodes(tape), tape.imports.calls, infinity
        self.value.assign(self.nodes.size, NAN)
        self.offset.assign(self.nodes.size, 0)
        self.slope.assign(self.nodes.size, 0)
        self.seen.assign(self.nodes.size, -1)
        self.visits_left = thresholds.MAX_VISITS * len(tape.operand) + thresholds.FREE_VISITS
        for node in range(len(fixed)):
            self.value[node] = fixed[node]

    cdef double root(self, int row, double right_side, double noise) except? -1:
        cdef int top = self.nodes.first_output + row, node, edge, child
        cdef size_t done = 0
        self.cone.assign(1, top)
        while done < self.cone.size():
            node = self.cone[done]
            done += 1
            if not isnan(self.value[node]):
                continue
            for edge in range(self.nodes.indptr[node], self.nodes.indptr[node + 1]):
                child = self.nodes.operand[edge]
                if self.seen[child] != row:
                    self.seen[child] = row
                    self.cone.push_back(child)
        self.visits_left -= self.cone.size()
        sort(self.cone.begin(), self.cone.end())
        for node in self.cone:
            if not isnan(self.value[node]):
                self.offset[node], self.slope[node] = self.value[node], 0
            elif node < self.nodes.n_vars:
                self.offset[node], self.slope[node] = 0, 1
            else:
                self.evaluate(node, -right_side if node == top else 0)
                if self.slope[node] == 0:
                    self.value[node] = self.offset[node]
        if not noise < fabs(self.slope[top]) < self.infinity:
            return NAN
        return 0.0 - self.offset[top] / self.slope[top]

    cdef void evaluate(self, int node, double shift) except *:
        cdef int op = self.nodes.op[node], first = self.nodes.indptr[node], end = self.nodes.indptr[node + 1]
        cdef int edge, a, b
        cdef double offset = self.nodes.value[node] + shift, slope = 0, slope_mass = 0
        cdef double offset_mass = fabs(self.nodes.value[node]) + fabs(shift)
        for edge in range(first, end):
            a = self.nodes.operand[edge]
            offset += self.nodes.weight[edge] * self.offset[a]
            slope += self.nodes.weight[edge] * self.slope[a]
            offset_mass += fabs(self.nodes.weight[edge] * self.offset[a])
            slope_mass += fabs(self.nodes.weight[edge] * self.slope[a])
        if op == SUM:
            offset = 0 if cancels(offset, offset_mass, CANCELLATION) else offset
            slope = 0 if cancels(slope, slope_mass, CANCELLATION) else slope
        elif op == STRING and self.calls is not None:
            offset = self.nodes.value[node]
        elif op == CALL and self.calls is not None and slope_mass == 0:
            self.calls.start_request(self.nodes.value[node])
            for edge in range(first, end):
                a = self.nodes.operand[edge]
                self.calls.add_argument(TEXT if self.nodes.op[a] == STRING else CONSTANT, self.offset[a])
            offset = self.calls.value_now()
        elif first == end:
            offset = slope = NAN
        elif slope_mass == 0:
            offset = atom_value(op, self.offset.data(), &self.nodes.operand[first], end - first)
        else:
            a, b = self.nodes.operand[first], self.nodes.operand[end - 1]
            if op == TIMES and self.slope[a] == 0:
                a, b = b, a
            if op == TIMES and self.slope[b] == 0:
                offset, slope = self.offset[a] * self.offset[b], self.slope[a] * self.offset[b]
            elif op == DIVIDE and self.slope[b] == 0:
                offset, slope = self.offset[a] / self.offset[b], self.slope[a] / self.offset[b]
            else:
                offset = slope = NAN
        self.offset[node], self.slope[node] = offset, slope
