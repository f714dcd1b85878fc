# The range of each operator's value, given those of its operands. It does not round outwards.

from libc.math cimport INFINITY, M_PI, ceil, floor, fmod, isnan

from ._opcodes cimport *
from ._rules cimport simple_value

cdef struct Range:
    double low, high


cdef inline Range everything() noexcept:
    return Range(-INFINITY, INFINITY)


cdef inline double times(double a, double b) noexcept:
    return 0 if a == 0 or b == 0 else a * b


cdef inline Range between(double a, double b) noexcept:
    return everything() if isnan(a) or isnan(b) else Range(min(a, b), max(a, b))


cdef inline Range product(Range a, Range b) noexcept:
    cdef Range p = between(times(a.low, b.low), times(a.low, b.high))
    cdef Range q = between(times(a.high, b.low), times(a.high, b.high))
    return Range(min(p.low, q.low), max(p.high, q.high))


cdef inline Range quotient(Range a, Range b) noexcept:
    return everything() if b.low <= 0 <= b.high else product(a, Range(1 / b.high, 1 / b.low))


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
    return Range(1, INFINITY) if op == ACOSH else everything()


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
            return everything()
        return monotone(op, a, b.low)
    if (op == POWER or op == CONSTANT_BASE) and a.low >= 0:
        return monotone(EXP, product(monotone(LOG, a, 0), b), 0) if a.low > 0 else Range(0, INFINITY)
    if op in (
        EXP, LOG, LOG10, SQRT, SINH, TANH, ASIN, ACOS, ATAN, ASINH, ACOSH, ATANH, LOGISTIC, FLOOR, CEIL,
        BARRIER,
    ):
        return monotone(op, a, 0)
    return everything()
