"""Numbers at a point: node values, local derivatives, and the loop that combines them."""

from ._nodes cimport Nodes
from ._sweeps cimport find_partials, find_values, run_steps

import numpy as np

from .operators import Trait, having

cdef const unsigned char[::1] opaque = having(Trait.OPAQUE).view(np.uint8)


def evaluate(tape, const double[::1] x):
    """The value of every node; NaN where it is opaque or outside its domain."""
    cdef Nodes nodes = Nodes(tape)
    result = np.empty(nodes.size)
    result[:nodes.n_vars] = x
    find_values(nodes.op, nodes.indptr, nodes.operand, nodes.weight, nodes.value, nodes.n_vars, result)
    return result


def differentiate(tape, const int[::1] atoms, const double[::1] values, double[::1] partials):
    """Fills in the local derivatives of the atoms.

    partials[edge] is a node's derivative by that operand; for sums it is the weight, which the caller
    has put there. Three second derivatives (aa, ab, bb) for each atom follow the edges.
    """
    cdef Nodes nodes = Nodes(tape)
    find_partials(nodes.op, nodes.indptr, nodes.operand, opaque, atoms, values, partials)


def accumulate(const int[::1] steps, const double[::1] partials, double[::1] slots):
    """Runs a plan: each step (target, source, factor) adds slots[source] * partials[factor] to slots[target].

    A source of zero adds nothing, even beside a NaN: a branch not taken must not spoil the result.
    """
    run_steps(steps, partials, slots)
