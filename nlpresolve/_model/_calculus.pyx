"""Numbers at a point: node values, local derivatives, and the loop that combines them."""

from ._calls cimport triangle
from ._nodes cimport Nodes
from ._opcodes cimport CALL, SUM
from ._steps cimport run_steps
from ._sweeps cimport find_partials, find_values

import numpy as np


def evaluate(tape, const double[::1] x):
    """The value of every node; NaN where it is opaque or outside its domain."""
    cdef Nodes nodes = Nodes(tape)
    result = np.empty(nodes.size)
    result[:nodes.n_vars] = x
    calls = tape.imports.calls
    find_values(nodes.op, nodes.indptr, nodes.operand, nodes.weight, nodes.value, nodes.n_vars, calls, result)
    return result


def count_partials(tape):
    """The length of the array that `differentiate` fills."""
    cdef Nodes nodes = Nodes(tape)
    cdef long long count = len(nodes.operand), n_varying
    cdef bint has_calls = tape.imports.calls is not None
    cdef int node, edge
    for node in range(nodes.n_vars, nodes.first_output):
        count += 3 * (nodes.op[node] != SUM)
        if has_calls and nodes.op[node] == CALL:
            n_varying = 0
            for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
                n_varying += nodes.varies(nodes.operand[edge])
            count += triangle(n_varying)
    return count


def differentiate(tape, const int[::1] atoms, const double[::1] values, double[::1] partials):
    """Fills in the local derivatives of the atoms.

    partials[edge] is a node's derivative by that operand; for sums it is the weight, which the caller
    has put there. Three second derivatives (aa, ab, bb) for each atom follow the edges. Then comes the
    Hessian of each call, as in its reply, and the call's aa is NaN unless all of that is finite.
    """
    cdef Nodes nodes = Nodes(tape)
    opaque, calls = tape.opaque_ops.view(np.uint8), tape.imports.calls
    find_partials(nodes.op, nodes.indptr, nodes.operand, nodes.value, opaque, atoms, calls, values, partials)


def adjoints(tape, const double[::1] partials, const double[::1] weights):
    """The derivative by each node of the sum of the outputs, with these weights."""
    cdef Nodes nodes = Nodes(tape)
    result = np.zeros(nodes.size)
    result[nodes.first_output:] = weights
    cdef double[::1] adjoint = result
    cdef int node, edge
    for node in range(nodes.size - 1, nodes.n_vars - 1, -1):
        if adjoint[node] != 0:
            for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
                adjoint[nodes.operand[edge]] += adjoint[node] * partials[edge]
    return result


def accumulate(const int[::1] steps, const double[::1] partials, double[::1] slots):
    """Runs a plan: see `steps.h`."""
    run_steps(steps, partials, slots)
