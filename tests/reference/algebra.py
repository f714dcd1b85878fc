"""Expressions built with Python's operators. Nothing is simplified, so a test gets the shape it writes."""

from dataclasses import dataclass

from .evaluate import Node, constant, evaluate
from .operators import ABS, ADD, DIVIDE, MULTIPLY, NEGATE, OPERATORS, POWER, SUBTRACT, SUM


def _forward(code):
    return lambda self, other: op(code, self, other)


def _reflected(code):
    return lambda self, other: op(code, other, self)


@dataclass(frozen=True, eq=False, repr=False)
class Expr:
    kind: str  # n number, h string, v variable, d defined variable, o operator, f imported function
    data: float | str | int | None  # a variable's or function's name, an opcode or a constant
    operands: tuple["Expr", ...] = ()  # a defined variable has one: its definition

    __array_ufunc__ = None  # NumPy scalars defer to the reflected operators

    __add__ = _forward(ADD)
    __sub__, __rsub__ = _forward(SUBTRACT), _reflected(SUBTRACT)
    __mul__, __rmul__ = _forward(MULTIPLY), _reflected(MULTIPLY)
    __truediv__, __rtruediv__ = _forward(DIVIDE), _reflected(DIVIDE)
    __pow__, __rpow__ = _forward(POWER), _reflected(POWER)
    __radd__ = _reflected(ADD)

    def __neg__(self):
        return op(NEGATE, self)

    def __abs__(self):
        return op(ABS, self)

    @property
    def name(self):
        return self.data

    def at(self, point):
        """The value where the variables, by name, have the values in `point`."""
        tree = [Node(node.kind, node.data, len(node.operands)) for node in walk(self, inline=True)]
        return evaluate(tree, {name: constant(value) for name, value in point.items()}, 0).value


def as_expr(item):
    if isinstance(item, Expr):
        return item
    return Expr("h", item) if isinstance(item, str) else Expr("n", float(item))


def op(code, *operands):
    """Any opcode. For 64, pass slope, breakpoint, ..., slope and then the argument."""
    if OPERATORS[code].arity not in (None, len(operands)):
        raise ValueError(f"o{code} takes {OPERATORS[code].arity} operands")
    return Expr("o", code, tuple(map(as_expr, operands)))


def total(terms):
    """A sum of any number of terms; o54 needs at least three."""
    terms = list(terms)
    if len(terms) < 2:
        return as_expr(terms[0] if terms else 0)
    return op(ADD if len(terms) == 2 else SUM, *terms)


def walk(expr, inline):
    """The nodes in prefix order. A defined variable is a leaf, or with `inline` its definition."""
    stack = [expr]
    while stack:
        node = stack.pop()
        if node.kind != "d" or not inline:
            yield node
        if node.kind != "d" or inline:
            stack.extend(reversed(node.operands))


def variable_names(expr):
    """Every variable that the expression reaches, through definitions too."""
    seen, stack = {expr}, [expr]
    while stack:
        fresh = set(stack.pop().operands) - seen
        seen |= fresh
        stack.extend(fresh)
    return {node.name for node in seen if node.kind == "v"}


def split(expr):
    """The outermost sum as a constant, coefficients by variable name, and a list of the other terms."""
    offset, linear, others = 0.0, {}, []
    stack = [(1.0, expr)]
    while stack:
        weight, node = stack.pop()
        code = node.data if node.kind == "o" else None
        operands = node.operands
        if node.kind == "n":
            offset += weight * node.data
        elif node.kind == "v":
            linear[node.name] = linear.get(node.name, 0.0) + weight
        elif code in (ADD, SUM):
            stack += [(weight, operand) for operand in reversed(operands)]
        elif code == SUBTRACT:
            stack += [(-weight, operands[1]), (weight, operands[0])]
        elif code == NEGATE:
            stack.append((-weight, operands[0]))
        elif code == MULTIPLY and operands[0].kind == "n":
            stack.append((weight * operands[0].data, operands[1]))
        elif code == MULTIPLY and operands[1].kind == "n":
            stack.append((weight * operands[1].data, operands[0]))
        elif code == DIVIDE and operands[1].kind == "n" and operands[1].data != 0:
            stack.append((weight / operands[1].data, operands[0]))
        else:
            others.append(node if weight == 1 else -node if weight == -1 else weight * node)
    return offset, {name: weight for name, weight in linear.items() if weight != 0}, others


def _function(code):
    return lambda *operands: op(code, *operands)


tanh, tan, sqrt, sinh, sin = map(_function, (37, 38, 39, 40, 41))
log10, log, exp, cosh, cos = map(_function, (42, 43, 44, 45, 46))
atanh, atan2, atan, asinh, asin, acosh, acos = map(_function, (47, 48, 49, 50, 51, 52, 53))
minimum, maximum, less, piecewise = map(_function, (11, 12, 6, 64))
if_else, at_most, at_least = map(_function, (35, 23, 28))
