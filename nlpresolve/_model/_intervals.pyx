"""Interval arithmetic on a tape: what nodes can be, given their operands or given their users."""

from libc.math cimport INFINITY, M_PI, ceil, exp, fabs, floor, fmod, isfinite, isinf, isnan, log, pow, sqrt

from ._nodes cimport Nodes
from ._opcodes cimport (
    ABS, ACOS, ACOSH, ASIN, ASINH, ATAN, ATANH, BARRIER, CEIL, CONSTANT_BASE, CONSTANT_POWER, COS, COSH,
    DIVIDE, EXP, FLOOR, IF_ELSE, LOG, LOG10, LOGISTIC, MAX, MIN, POWER, SIN, SINH, SQRT, SQUARE, SUM, TANH,
    TIMES,
)
from ._rules cimport simple_value

import numpy as np

from . import thresholds

cdef struct Range:
    double low, high

cdef Range EVERYTHING = Range(-INFINITY, INFINITY)
cdef double ROUNDING = thresholds.OUTWARD_ROUNDING


cdef inline double times(double a, double b) noexcept:
    return 0 if a == 0 or b == 0 else a * b


cdef inline Range between(double a, double b) noexcept:
    return EVERYTHING if isnan(a) or isnan(b) else Range(min(a, b), max(a, b))


cdef inline Range product(Range a, Range b) noexcept:
    cdef Range p = between(times(a.low, b.low), times(a.low, b.high))
    cdef Range q = between(times(a.high, b.low), times(a.high, b.high))
    return Range(min(p.low, q.low), max(p.high, q.high))


cdef inline Range quotient(Range a, Range b) noexcept:
    return EVERYTHING if b.low <= 0 <= b.high else product(a, Range(1 / b.high, 1 / b.low))


cdef inline Range absolute(Range a) noexcept:
    return Range(max(0.0, a.low, -a.high), max(-a.low, a.high))


cdef inline Range monotone(int op, Range a, double b) noexcept:
    return between(simple_value(op, a.low, b), simple_value(op, a.high, b))


cdef inline Range wave(int op, Range a) noexcept:
    if not a.high - a.low < 2 * M_PI:
        return Range(-1, 1)
    cdef Range result = monotone(op, a, 0)
    cdef double crest = M_PI / 2 if op == SIN else 0
    if ceil((a.low - crest) / (2 * M_PI)) <= floor((a.high - crest) / (2 * M_PI)):
        result.high = 1
    if ceil((a.low - crest - M_PI) / (2 * M_PI)) <= floor((a.high - crest - M_PI) / (2 * M_PI)):
        result.low = -1
    return result


cdef inline Range domain(int op, double b) noexcept:
    """Where the first operand must lie. Single missing points, such as a zero divisor, are not seen."""
    if op == SQRT or op == LOG or op == LOG10 or op == POWER or (op == CONSTANT_POWER and b != floor(b)):
        return Range(0, INFINITY)
    if op == ASIN or op == ACOS or op == ATANH:
        return Range(-1, 1)
    return Range(1, INFINITY) if op == ACOSH else EVERYTHING


cdef inline Range image(int op, Range a, Range b) noexcept:
    if op == TIMES:
        return product(a, b)
    if op == DIVIDE:
        return quotient(a, b)
    if op == SQUARE or op == ABS or op == COSH:
        return monotone(op, absolute(a), 0)
    if op == SIN or op == COS:
        return wave(op, a)
    if op == CONSTANT_POWER:
        if fmod(b.low, 2) == 0:
            a = absolute(a)
        elif b.low < 0 and a.low <= 0 <= a.high:
            return EVERYTHING
        return monotone(op, a, b.low)
    if (op == POWER or op == CONSTANT_BASE) and a.low >= 0:
        return monotone(EXP, product(monotone(LOG, a, 0), b), 0) if a.low > 0 else Range(0, INFINITY)
    if op in (
        EXP, LOG, LOG10, SQRT, SINH, TANH, ASIN, ACOS, ATAN, ASINH, ACOSH, ATANH, LOGISTIC, FLOOR, CEIL,
        BARRIER,
    ):
        return monotone(op, a, 0)
    return EVERYTHING


def propagate_up(tape, double[::1] low, double[::1] high):
    """Narrows each inner node's range to what its operands allow.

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
            found = Range(INFINITY, -INFINITY)
            for edge in range(first + (op == IF_ELSE), last + 1):
                child = nodes.operand[edge]
                found = Range(min(found.low, low[child]), max(found.high, high[child]))
        elif last < first:
            continue
        else:
            a = Range(low[nodes.operand[first]], high[nodes.operand[first]])
            b = Range(low[nodes.operand[last]], high[nodes.operand[last]])
            allowed = domain(op, b.low)
            risky[node] = a.low < allowed.low or a.high > allowed.high
            if op != POWER:  # a negative base has a value wherever the exponent is whole
                a = Range(max(a.low, allowed.low), min(a.high, allowed.high))
            found = image(op, a, b) if a.low <= a.high else EVERYTHING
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
        term, allowed = between(weight * low[child], weight * high[child]), EVERYTHING
        if unbounded_below == isinf(term.low):
            allowed.high = high[node] - (least - (term.low if isfinite(term.low) else 0)) + slack
        if unbounded_above == isinf(term.high):
            allowed.low = low[node] - (most - (term.high if isfinite(term.high) else 0)) - slack
        narrow(low, high, child, between(allowed.low / weight, allowed.high / weight))
