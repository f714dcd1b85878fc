# The value and derivatives of every operator: the only copy, shared by folding, evaluation,
# postsolve, the check and the in-process solver. NaN stands for "outside the domain".

from libc.math cimport (
    NAN, acos, acosh, asin, asinh, atan, atan2, atanh, ceil, copysign, cos, cosh, exp, fabs, floor, fmod,
    isfinite, isnan, log, log10, pow, rint, sin, sinh, sqrt, tan, tanh, trunc,
)

from ._opcodes cimport *

cdef struct Slopes:
    double a, b, aa, ab, bb  # first and second partial derivatives by the operands a and b


cdef inline double finite_or_nan(double value) noexcept nogil:
    return value if isfinite(value) else NAN


cdef inline bint cancels(double total, double mass, double share) noexcept nogil:
    """Whether a total is only round-off beside `mass`, the sum of its terms' sizes.

    `share` is `thresholds.CANCELLATION`, which a file of inline functions cannot import.
    """
    return isfinite(mass) and fabs(total) <= share * mass


cdef inline double raised(double a, double b) noexcept nogil:
    """a ** b. Small whole exponents, the common case, avoid the slow library call."""
    if b == 2:
        return a * a
    if b == 3:
        return a * a * a
    if b == -1:
        return 1 / a
    return pow(a, b)


cdef inline double simple_value(int op, double a, double b) noexcept nogil:
    """An operator of one operand (b is then 0) or two."""
    cdef double power_of_ten
    if op == TIMES: return a * b
    elif op == DIVIDE: return a / b
    elif op == SQUARE: return a * a
    elif op == POWER or op == CONSTANT_POWER or op == CONSTANT_BASE: return raised(a, b)
    elif op == EXP: return exp(a)
    elif op == LOG: return log(a)
    elif op == LOG10: return log10(a)
    elif op == SQRT: return sqrt(a)
    elif op == SIN: return sin(a)
    elif op == COS: return cos(a)
    elif op == TAN: return tan(a)
    elif op == SINH: return sinh(a)
    elif op == COSH: return cosh(a)
    elif op == TANH: return tanh(a)
    elif op == ASIN: return asin(a)
    elif op == ACOS: return acos(a)
    elif op == ATAN: return atan(a)
    elif op == ASINH: return asinh(a)
    elif op == ACOSH: return acosh(a)
    elif op == ATANH: return atanh(a)
    elif op == ATAN2: return atan2(a, b)
    elif op == LOGISTIC: return 1 / (1 + exp(-a))
    elif op == SIGNPOW: return copysign(pow(fabs(a), b), a)
    elif op == BARRIER: return a
    elif op == ABS: return fabs(a)
    elif op == FLOOR: return floor(a)
    elif op == CEIL: return ceil(a)
    elif op == MOD: return fmod(a, b)
    elif op == QUOTIENT: return trunc(a / b)
    elif op == ROUND or op == TRUNCATE:
        power_of_ten = pow(10, trunc(b))
        return (rint(a * power_of_ten) if op == ROUND else trunc(a * power_of_ten)) / power_of_ten
    elif op == PRECISION:
        if a == 0 or b < 1:
            return a
        power_of_ten = pow(10, trunc(b) - 1 - floor(log10(fabs(a))))
        return rint(a * power_of_ten) / power_of_ten
    elif op == LESS: return 0 if a <= b else a - b
    if isnan(a) or isnan(b): return NAN
    if op == LT: return a < b
    elif op == LE: return a <= b
    elif op == EQ: return a == b
    elif op == GE: return a >= b
    elif op == GT: return a > b
    elif op == NE: return a != b
    elif op == NOT: return a == 0
    elif op == IFF: return (a != 0) == (b != 0)
    return NAN


cdef inline bint selects(int op) noexcept nogil:
    return op == IF_ELSE or op == IMPLIES or op == MIN or op == MAX


cdef inline int selected(int op, const double* values, const int* operands, int count) noexcept nogil:
    """Which operand an `if`, `min` or `max` passes on."""
    cdef int k, best = 0
    cdef double value = values[operands[0]]
    if op == IF_ELSE or op == IMPLIES:
        return 0 if isnan(value) else 1 if value != 0 else 2
    for k in range(count):
        value = values[operands[k]]
        if isnan(value):
            return k
        if (value < values[operands[best]]) if op == MIN else (value > values[operands[best]]):
            best = k
    return best


cdef inline double piecewise_slope(const double* values, const int* operands, int count) noexcept nogil:
    cdef int k = 0
    while k + 2 < count and values[operands[count - 1]] > values[operands[k + 1]]:
        k += 2
    return values[operands[k]]


cdef inline double piecewise_value(const double* values, const int* operands, int count) noexcept nogil:
    """The integral of the slopes from 0 to the argument."""
    cdef double x = values[operands[count - 1]], corner
    cdef double total = values[operands[0]] * x
    cdef int k
    for k in range(1, count - 2, 2):
        corner = values[operands[k]]
        total += (values[operands[k + 1]] - values[operands[k - 1]]) * (
            max(x - corner, 0.0) - max(-corner, 0.0)
        )
    return total


cdef inline double atom_value(int op, const double* values, const int* operands, int count) noexcept nogil:
    """Any operator but a sum."""
    cdef int k
    cdef double value
    if count == 0:
        return NAN
    if selects(op):
        return values[operands[selected(op, values, operands, count)]]
    if op == PIECEWISE:
        return finite_or_nan(piecewise_value(values, operands, count))
    if op == OR or op == ANY or op == AND or op == ALL:
        for k in range(count):
            value = values[operands[k]]
            if isnan(value):
                return NAN
            if (value != 0) == (op == OR or op == ANY):
                return value != 0
        return op == AND or op == ALL
    return finite_or_nan(simple_value(op, values[operands[0]], values[operands[1]] if count > 1 else 0))


cdef inline Slopes simple_slopes(int op, double a, double b, double value) noexcept nogil:
    """Derivatives of an operator of one or two operands. Steps count as flat."""
    cdef Slopes d = Slopes(0, 0, 0, 0, 0)
    cdef double t
    if op == TIMES:
        d.a, d.b, d.ab = b, a, 1
    elif op == DIVIDE:
        t = 1 / b
        d.a, d.b, d.ab, d.bb = t, -value * t, -t * t, 2 * value * t * t
    elif op == SQUARE:
        d.a, d.aa = 2 * a, 2
    elif op == CONSTANT_POWER or op == POWER or op == SIGNPOW:
        if a != 0:
            d.a = b * value / a
            d.aa = (b - 1) * d.a / a
            if op != CONSTANT_POWER:
                t = log(fabs(a) if op == SIGNPOW else a)
                d.b, d.ab, d.bb = value * t, value / a * (1 + b * t), value * t * t
        elif b != 0:
            d.a = b * pow(0, b - 1)
            d.aa = 0 if b == 1 else b * (b - 1) * pow(0, b - 2)
    elif op == CONSTANT_BASE:
        t = log(a) if a != 0 else 0
        d.b, d.bb = value * t, value * t * t
    elif op == EXP:
        d.a = d.aa = value
    elif op == LOG or op == LOG10:
        d.a = (1 if op == LOG else 0.4342944819032518) / a
        d.aa = -d.a / a
    elif op == SQRT:
        d.a = 0.5 / value
        d.aa = -0.5 * d.a / a
    elif op == SIN:
        d.a, d.aa = cos(a), -value
    elif op == COS:
        d.a, d.aa = -sin(a), -value
    elif op == TAN:
        d.a = 1 + value * value
        d.aa = 2 * value * d.a
    elif op == SINH:
        d.a, d.aa = cosh(a), value
    elif op == COSH:
        d.a, d.aa = sinh(a), value
    elif op == TANH:
        d.a = 1 - value * value
        d.aa = -2 * value * d.a
    elif op == ASIN or op == ACOS:
        t = 1 - a * a
        d.a = (1 if op == ASIN else -1) / sqrt(t)
        d.aa = d.a * a / t
    elif op == ATAN:
        d.a = 1 / (1 + a * a)
        d.aa = -2 * a * d.a * d.a
    elif op == ASINH or op == ACOSH:
        t = a * a + (1 if op == ASINH else -1)
        d.a = 1 / sqrt(t)
        d.aa = -a * d.a / t
    elif op == ATANH:
        d.a = 1 / (1 - a * a)
        d.aa = 2 * a * d.a * d.a
    elif op == ATAN2:
        t = 1 / (a * a + b * b)
        d.a, d.b = b * t, -a * t
        d.aa, d.ab, d.bb = 2 * d.a * d.b, d.b * d.b - d.a * d.a, -2 * d.a * d.b
    elif op == LOGISTIC:
        d.a = value * (1 - value)
        d.aa = d.a * (1 - 2 * value)
    elif op == BARRIER:
        d.a = 1
    elif op == ABS:
        d.a = -1 if a < 0 else 1
    elif op == MOD:
        d.a, d.b = 1, -trunc(a / b)
    elif op == LESS:
        if a >= b:
            d.a, d.b = 1, -1
    return d
