"""The loops behind `pressure.py`."""

from libc.math cimport floor, fmod
from libcpp.vector cimport vector

from .._model._nodes cimport Nodes
from .._model._opcodes cimport *
from .._model._ranges cimport Range, domain

import numpy as np

cpdef enum:
    DOWN = 1
    UP = 2
    BOTH = 3


def definitions(
    const int[::1] indptr, const int[::1] col, const int[::1] rank, const unsigned char[::1] is_watched,
    const unsigned char[::1] is_equality, int n_vars,
):
    """Entries of a pattern by which equalities define variables that depend on the outputs `is_watched`.

    An equality defines a variable if all the variable's other equalities have defined one before, so nothing
    is cyclic. Of several it takes the entry of the lowest `rank`, and never a negative one.
    """
    cdef vector[int] count = vector[int](n_vars, 0), ready, taken, found
    cdef vector[int] only_row = vector[int](n_vars, 0)  # the rows that are left, combined by exclusive or
    cdef vector[char] is_done = vector[char](len(is_equality), 0), depends = vector[char](n_vars, 0)
    cdef int row, entry, best
    cdef size_t k = 0
    for row in range(len(is_equality)):
        if is_equality[row]:
            ready.push_back(row)
            for entry in range(indptr[row], indptr[row + 1]):
                count[col[entry]] += 1
                only_row[col[entry]] ^= row
    while k < ready.size():
        row, best, k = ready[k], -1, k + 1
        if is_done[row]:
            continue
        for entry in range(indptr[row], indptr[row + 1]):
            if count[col[entry]] == 1 and rank[entry] >= 0 and (best < 0 or rank[entry] < rank[best]):
                best = entry
        if best < 0:
            continue
        is_done[row] = True
        taken.push_back(row)
        taken.push_back(best)
        for entry in range(indptr[row], indptr[row + 1]):
            count[col[entry]] -= 1
            only_row[col[entry]] ^= row
            if count[col[entry]] == 1:
                ready.push_back(only_row[col[entry]])
    while not taken.empty():
        row, best = taken[taken.size() - 2], taken.back()
        taken.resize(taken.size() - 2)
        depends[col[best]] = is_watched[row]
        for entry in range(indptr[row], indptr[row + 1]):
            depends[col[best]] |= depends[col[entry]]
        if depends[col[best]]:
            found.push_back(best)
    return np.array(found, np.int32)


cdef inline int sign(Range a) noexcept:
    return 1 if a.low >= 0 else -1 if a.high <= 0 else 0


cdef inline int trend(int op, bint is_first, Range a, Range b) noexcept:
    """1 if an atom never falls as that operand rises, -1 if it never rises, and otherwise 0."""
    if op in (MAX, MIN, BARRIER, EXP, LOG, LOG10, SQRT, SINH, TANH, ASIN, ATAN, ASINH, ACOSH, ATANH, LOGISTIC):
        return 1
    if op == ABS or op == SQUARE or op == COSH:
        return sign(a)
    if op == TIMES:
        return sign(b if is_first else a)
    if op == DIVIDE:
        return sign(b) if is_first else -sign(a) * (sign(b) != 0)
    if op == CONSTANT_BASE and a.low > 0:
        return 1 if a.low > 1 else -1
    if op == CONSTANT_POWER:
        if fmod(b.low, 2) == 0:
            return sign(a) * sign(b)
        return sign(b) * (b.low > 0 or b.low != floor(b.low) or sign(a) != 0)
    return -1 if op == ACOS else 0


def press_down(tape, const double[::1] low, const double[::1] high, unsigned char[::1] pressure):
    """Passes the outputs' `pressure` on to every node, given the range of each.

    A domain presses on an operand as a bound would.
    """
    cdef Nodes nodes = Nodes(tape)
    cdef int node, edge, first, last, op, own, way
    cdef Range a, b, allowed
    for node in range(nodes.size - 1, nodes.n_vars - 1, -1):
        first, last, op, own = nodes.indptr[node], nodes.indptr[node + 1] - 1, nodes.op[node], pressure[node]
        if last < first:
            continue
        a = Range(low[nodes.operand[first]], high[nodes.operand[first]])
        b = Range(low[nodes.operand[last]], high[nodes.operand[last]])
        allowed = domain(op, b.low)
        pressure[nodes.operand[first]] |= UP * (a.low < allowed.low) | DOWN * (a.high > allowed.high)
        for edge in range(first, last + 1):
            way = (1 if nodes.weight[edge] > 0 else -1) if op == SUM else trend(op, edge == first, a, b)
            pressure[nodes.operand[edge]] |= (
                own if way > 0 else own >> 1 | (own & DOWN) << 1 if way < 0 else BOTH * (own != 0)
            )
