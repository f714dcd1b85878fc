"""Interval arithmetic on a tape: what nodes can be, given their operands or given their users."""

from libc.math cimport INFINITY, fabs, isfinite, isinf, log, sqrt

from ._nodes cimport Nodes
from ._opcodes cimport ABS, CALL, EXP, IF_ELSE, MAX, MIN, POWER, SQUARE, SUM, TIMES
from ._ranges cimport Range, between, domain, everything, image, quotient

import numpy as np

from . import thresholds

cdef double ROUNDING = thresholds.OUTWARD_ROUNDING


def propagate_up(tape, double[::1] low, double[::1] high, const int[::1] open_side=None):
    """Narrows each inner node's range to what its operands allow, but for an `open_side` of 1 (high) or -1.

    Returns the nodes whose operand may lie outside their domain.
    """
    cdef Nodes nodes = Nodes(tape)
    result = np.zeros(nodes.size, dtype=bool)
    cdef unsigned char[::1] risky = result.view(np.uint8)
    cdef int node, edge, first, last, op, child
    cdef Range a, b, allowed, found
    cdef double weight
    for node in range(nodes.n_vars, nodes.size):
        first, last, op = nodes.indptr[node], nodes.indptr[node + 1] - 1, nodes.op[node]
        if op == SUM:
            found = Range(nodes.value[node], nodes.value[node])
            for edge in range(first, last + 1):
                child, weight = nodes.operand[edge], nodes.weight[edge]
                a = between(weight * low[child], weight * high[child])
                found.low += a.low - ROUNDING * fabs(a.low)
                found.high += a.high + ROUNDING * fabs(a.high)
        elif op == MIN or op == MAX or op == IF_ELSE:
            found = Range(low[nodes.operand[last]], high[nodes.operand[last]])
            for edge in range(first + (op == IF_ELSE), last):
                child = nodes.operand[edge]
                found.low = max(found.low, low[child]) if op == MAX else min(found.low, low[child])
                found.high = min(found.high, high[child]) if op == MIN else max(found.high, high[child])
        elif op == CALL or last < first:  # nothing is known of a function's range or domain
            risky[node] = op == CALL
            continue
        else:
            a = Range(low[nodes.operand[first]], high[nodes.operand[first]])
            b = Range(low[nodes.operand[last]], high[nodes.operand[last]])
            allowed = domain(op, b.low)
            risky[node] = a.low < allowed.low or a.high > allowed.high
            if op != POWER:  # a negative base has a value wherever the exponent is whole
                a = Range(max(a.low, allowed.low), min(a.high, allowed.high))
            found = image(op, a, b) if a.low <= a.high else everything()
        if open_side is not None and open_side[node]:
            found = Range(found.low, INFINITY) if open_side[node] > 0 else Range(-INFINITY, found.high)
        narrow(low, high, node, found)
    return result


cdef inline void narrow(double[::1] low, double[::1] high, int node, Range found) noexcept:
    """An empty result is ignored: it proves nothing that we would dare to use."""
    if found.low == INFINITY or found.high == -INFINITY:
        return
    if found.low <= high[node] and found.high >= low[node]:
        low[node], high[node] = max(low[node], found.low), min(high[node], found.high)


def propagate_down(tape, double[::1] low, double[::1] high):
    """Narrows each operand's range to what its users allow."""
    cdef Nodes nodes = Nodes(tape)
    cdef int node, first, op, a, b
    cdef Range own
    cdef double limit
    for node in range(nodes.size - 1, nodes.n_vars - 1, -1):
        first, op, own = nodes.indptr[node], nodes.op[node], Range(low[node], high[node])
        if first == nodes.indptr[node + 1] or (isinf(own.low) and isinf(own.high)):
            continue
        a, b = nodes.operand[first], nodes.operand[nodes.indptr[node + 1] - 1]
        if op == SUM:
            split_sum(nodes, node, low, high)
        elif op == SQUARE or op == ABS:
            limit = sqrt(own.high) if op == SQUARE else own.high
            narrow(low, high, a, Range(-limit, limit))
        elif op == TIMES:
            narrow(low, high, a, quotient(own, Range(low[b], high[b])))
            narrow(low, high, b, quotient(own, Range(low[a], high[a])))
        elif op == EXP:
            narrow(low, high, a, Range(log(max(own.low, 0.0)), log(own.high)))


cdef void split_sum(Nodes nodes, int node, double[::1] low, double[::1] high) noexcept:
    """Each term lies within the sum's range less the range of the other terms."""
    cdef double least = nodes.value[node], most = least, slack = 0, weight
    cdef int edge, child, unbounded_below = 0, unbounded_above = 0
    cdef Range term, allowed
    for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
        child, weight = nodes.operand[edge], nodes.weight[edge]
        term = between(weight * low[child], weight * high[child])
        if isfinite(term.low):
            least, slack = least + term.low, slack + ROUNDING * fabs(term.low)
        else:
            unbounded_below += 1
        if isfinite(term.high):
            most, slack = most + term.high, slack + ROUNDING * fabs(term.high)
        else:
            unbounded_above += 1
    if unbounded_below > 1 and unbounded_above > 1:
        return
    for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
        child, weight = nodes.operand[edge], nodes.weight[edge]
        term, allowed = between(weight * low[child], weight * high[child]), everything()
        if unbounded_below == isinf(term.low):
            allowed.high = high[node] - (least - (term.low if isfinite(term.low) else 0)) + slack
        if unbounded_above == isinf(term.high):
            allowed.low = low[node] - (most - (term.high if isfinite(term.high) else 0)) - slack
        narrow(low, high, child, between(allowed.low / weight, allowed.high / weight))
