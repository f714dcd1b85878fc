# The operators' codes, for the kernels and for Python. They are those of the .nl format; from 90 they
# are our own. `operators.py` describes each.

cpdef enum:
    PLUS = 0, MINUS = 1, TIMES = 2, DIVIDE = 3, MOD = 4, POWER = 5, LESS = 6
    MIN = 11, MAX = 12, FLOOR = 13, CEIL = 14, ABS = 15, NEGATE = 16
    OR = 20, AND = 21, LT = 22, LE = 23, EQ = 24, GE = 28, GT = 29, NE = 30, NOT = 34, IF_ELSE = 35
    TANH = 37, TAN = 38, SQRT = 39, SINH = 40, SIN = 41, LOG10 = 42, LOG = 43, EXP = 44, COSH = 45, COS = 46
    ATANH = 47, ATAN2 = 48, ATAN = 49, ASINH = 50, ASIN = 51, ACOSH = 52, ACOS = 53, SUM = 54
    QUOTIENT = 55, PRECISION = 56, ROUND = 57, TRUNCATE = 58
    COUNT = 59, NUMBEROF = 60, NUMBEROF_TEXT = 61, ATLEAST = 62, ATMOST = 63, PIECEWISE = 64, IF_TEXT = 65
    EXACTLY = 66, NOT_ATLEAST = 67, NOT_ATMOST = 68, NOT_EXACTLY = 69
    ALL = 70, ANY = 71, IMPLIES = 72, IFF = 73, ALLDIFF = 74, NOT_ALLDIFF = 75
    CONSTANT_POWER = 76, SQUARE = 77, CONSTANT_BASE = 78, LOGISTIC = 79, SIGNPOW = 80
    VARIABLE = 90, STRING = 91, CALL = 92, BARRIER = 93
