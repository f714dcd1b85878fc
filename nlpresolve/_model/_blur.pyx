"""How far each node may move when the variables do, if nothing cancels."""

from libc.math cimport fabs, fmax, fmin, isfinite, pow

from ._nodes cimport Nodes
from ._opcodes cimport CALL, CONSTANT_POWER, DIVIDE, EXP, POWER, SQRT, SQUARE, SUM, TIMES
from ._rules cimport raised

import numpy as np

from .operators import Trait, having

cdef const unsigned char[::1] flat = having(Trait.STEPWISE).view(np.uint8)


def blur(tape, const double[::1] values, const double[::1] partials, const double[::1] shifts):
    """Of each node, given the variables' `shifts`, and `Jacobian.partials` at the nodes' `values`.

    A product or a power moves even where its slope is 0. A function with a pole moves by no more than its
    own value, or anything would seem small beside one.
    """
    cdef Nodes nodes = Nodes(tape)
    result = np.empty(nodes.size)
    result[:nodes.n_vars] = shifts
    cdef double[::1] moved = result
    cdef int node, edge, first, op, a, b
    cdef double total, exponent, most
    for node in range(nodes.n_vars, nodes.size):
        op, first, total, exponent = nodes.op[node], nodes.indptr[node], 0, 0
        for edge in range(first, nodes.indptr[node + 1]):
            if isfinite(partials[edge]):
                total += fabs(partials[edge]) * moved[nodes.operand[edge]]
        if op == SUM or op == CALL or flat[op] or first == nodes.indptr[node + 1]:
            moved[node] = total
            continue
        a, b, most = nodes.operand[first], nodes.operand[nodes.indptr[node + 1] - 1], fabs(values[node])
        if op == SQUARE or op == SQRT or op == CONSTANT_POWER:
            exponent = 2 if op == SQUARE else 0.5 if op == SQRT else values[b]
        if op == TIMES:
            total += moved[a] * moved[b]
        elif exponent > 1:
            total += raised(moved[a], exponent)
        elif exponent > 0:
            total = pow(fabs(values[a]) + moved[a], exponent) - most
        elif op == DIVIDE:
            total = fmin(total, most + moved[a] / fabs(values[b]))
        else:  # these three can have a unit or any size; the others are near 1 or pass through 0
            total = fmin(total, most if op == CONSTANT_POWER or op == POWER or op == EXP else fmax(most, 1))
        moved[node] = total if isfinite(total) else 0
    return result
