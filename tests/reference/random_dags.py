"""Random expressions that share nested definitions, for comparing derivatives."""

import random

from .algebra import op, sin, total, walk
from .builder import Builder

# For each smooth one-operand opcode, an interval well inside its domain.
UNARY_DOMAINS = {
    37: (-3, 3),
    38: (-1.1, 1.1),
    39: (0.3, 9),
    40: (-2, 2),
    41: (-9, 9),
    42: (0.3, 9),
    43: (0.3, 9),
    44: (-3, 1.5),
    45: (-2, 2),
    46: (-9, 9),
    47: (-0.8, 0.8),
    49: (-9, 9),
    50: (-9, 9),
    51: (-0.8, 0.8),
    52: (1.3, 9),
    53: (-0.8, 0.8),
}
MAX_INLINED_NODES = 300


def random_expressions(seed, simple=False):
    """A Builder, and a point (by name) at which all is smooth. The point is also the model's start.

    With `simple`, only +, -, *, sums, sin and squares appear. Opcodes 76 to 80 never do, because
    not every ASL reads them. Write with `linear_in_tree=True` to keep the shapes exactly.
    """
    rng = random.Random(seed)
    model = Builder()
    point = {f"x{k}": round(rng.uniform(-1.5, 1.5), 3) for k in range(rng.randint(2, 6))}
    variables = [model.var(name, start=value) for name, value in point.items()]

    def moved_into(expr, lower, upper):
        value = expr.at(point)
        return (
            expr
            if lower <= value <= upper
            else expr + round(rng.uniform(lower, min(upper, lower + 2)) - value, 3)
        )

    def positive(expr):
        return moved_into(expr, 0.4, 2.5)

    shapes = [
        lambda a: a() + a(),
        lambda a: a() - a(),
        lambda a: a() * a(),
        lambda a: total(a() for _ in range(rng.randint(3, 4))),
        lambda a: rng.choice((-2, 0.5, 3)) * a(),
        lambda a: a() + rng.choice((-1, 0.5)),
        lambda a: -a(),
        lambda a: sin(a()),
        lambda a: a() ** 2,
    ]
    if not simple:
        shapes = 2 * shapes + [
            lambda a: a() / positive(a()),
            lambda a: positive(a()) ** moved_into(a(), -2, 2),
            lambda a: positive(a()) ** rng.choice((-1, 0.5, 1.7)),
            lambda a: a() ** 3,
            lambda a: rng.choice((0.5, 2)) ** moved_into(a(), -3, 3),
            lambda a: op(48, a(), positive(a())),
            lambda a: op(48, positive(a()), a()),
        ]
        shapes += [
            lambda a, code=code: op(code, moved_into(a(), *UNARY_DOMAINS[code])) for code in UNARY_DOMAINS
        ]

    def grow(depth):
        if depth == 0 or rng.random() < 0.15:
            return rng.choice(model.definitions if model.definitions and rng.random() < 0.55 else variables)
        return rng.choice(shapes)(lambda: grow(depth - 1))

    def expression():
        while True:
            expr = grow(rng.randint(1, 3))
            if abs(expr.at(point)) < 10 and len(list(walk(expr, inline=True))) <= MAX_INLINED_NODES:
                return expr

    for _ in range(rng.randint(1, 8)):
        model.define(expression())
    for k in range(rng.randint(1, 4)):
        model.row(f"row{k}", expression(), upper=20)
    model.minimize(expression())
    return model, point
