"""Numbers at a point: node values, local derivatives, and the loop that combines them."""

from libc.math cimport NAN

from ._nodes cimport Nodes
from ._opcodes cimport PIECEWISE, SUM
from ._rules cimport Slopes, atom_value, finite_or_nan, piecewise_slope, selected, selects, simple_slopes

import numpy as np

from .operators import Trait, having

cdef const unsigned char[::1] opaque = having(Trait.OPAQUE).view(np.uint8)


def evaluate(tape, const double[::1] x):
    """The value of every node; NaN where it is opaque or outside its domain."""
    cdef Nodes nodes = Nodes(tape)
    result = np.empty(nodes.size)
    result[:nodes.n_vars] = x
    cdef double[::1] values = result
    cdef int node, edge, first, count
    cdef double total
    for node in range(nodes.n_vars, nodes.size):
        first = nodes.indptr[node]
        count = nodes.indptr[node + 1] - first
        if nodes.op[node] == SUM:
            total = nodes.value[node]
            for edge in range(first, first + count):
                total += nodes.weight[edge] * values[nodes.operand[edge]]
            values[node] = finite_or_nan(total)
        elif count == 0:
            values[node] = NAN
        else:
            values[node] = atom_value(nodes.op[node], &values[0], &nodes.operand[first], count)
    return result


def differentiate(tape, const int[::1] atoms, const double[::1] values, double[::1] partials):
    """Fills in the local derivatives of the atoms.

    partials[edge] is a node's derivative by that operand; for sums it is the weight, which the caller
    has put there. Three second derivatives (aa, ab, bb) for each atom follow the edges.
    """
    cdef Nodes nodes = Nodes(tape)
    cdef int node, edge, first, count, op
    cdef Py_ssize_t second = len(nodes.operand)
    cdef Slopes slopes
    for node in atoms:
        first, op = nodes.indptr[node], nodes.op[node]
        count = nodes.indptr[node + 1] - first
        if opaque[op] or selects(op) or op == PIECEWISE or count > 2:
            for edge in range(first, first + count):
                partials[edge] = NAN if opaque[op] else 0
            if selects(op):
                partials[first + selected(op, &values[0], &nodes.operand[first], count)] = 1
            elif op == PIECEWISE:
                partials[first + count - 1] = piecewise_slope(&values[0], &nodes.operand[first], count)
        else:
            slopes = simple_slopes(
                op, values[nodes.operand[first]], values[nodes.operand[first + count - 1]], values[node]
            )
            partials[first] = slopes.a
            if count == 2:
                partials[first + 1] = slopes.b
            partials[second], partials[second + 1], partials[second + 2] = slopes.aa, slopes.ab, slopes.bb
        second += 3


def accumulate(const int[::1] steps, const double[::1] partials, double[::1] slots):
    """Runs a plan: each step (target, source, factor) adds slots[source] * partials[factor] to slots[target].

    A source of zero adds nothing, even beside a NaN: a branch not taken must not spoil the result.
    """
    cdef Py_ssize_t k
    cdef double source
    for k in range(0, len(steps), 3):
        source = slots[steps[k + 1]]
        if source != 0:
            slots[steps[k]] += source * partials[steps[k + 2]]
