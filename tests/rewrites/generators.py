"""Random models of two decisions with kinks on either side, and what plain NumPy makes of them."""

import numpy as np

from tests.reference import Builder, exp, log, sin, sqrt, tanh
from tests.reference.algebra import at_least, if_else, maximum, minimum, piecewise

BOX = 3.0
# Each has its .nl form, the same in NumPy, and whether it keeps convex operands convex.
KINKS = [
    (lambda a, b: abs(a), lambda a, b: np.abs(a), False),
    (lambda a, b: sqrt(a**2), lambda a, b: np.abs(a), False),
    (lambda a, b: sqrt(a**2 + 2 * b**2), lambda a, b: np.sqrt(a**2 + 2 * b**2), False),
    (
        lambda a, b: piecewise(-1, -1, 0.5, 1, 2, a),
        lambda a, b: np.maximum(np.maximum(-a - 1.5, a / 2), 2 * a - 1.5),
        False,
    ),
    (maximum, np.maximum, True),
    (lambda a, b: (a + b + abs(a - b)) / 2, np.maximum, True),
    (lambda a, b: if_else(at_least(a, b), a, b), np.maximum, True),
    (lambda a, b: a + 0.7 * b, lambda a, b: a + 0.7 * b, True),
]
OTHERS = [
    (minimum, np.minimum),
    (lambda a, b: a - b, np.subtract),
    (lambda a, b: (a + b - abs(a - b)) / 2, np.minimum),
    (lambda a, b: tanh(a) * b, lambda a, b: np.tanh(a) * b),
    (lambda a, b: sin(a), lambda a, b: np.sin(a)),
    (lambda a, b: exp(-tanh(a)), lambda a, b: np.exp(-np.tanh(a))),
    (lambda a, b: 0.2 * (a - 1) ** 2, lambda a, b: 0.2 * (a - 1) ** 2),
    (lambda a, b: 0.05 * a**3, lambda a, b: 0.05 * a**3),
    (lambda a, b: log(1 + abs(a)), lambda a, b: np.log(1 + np.abs(a))),
    (lambda a, b: b / (1 + abs(a)), lambda a, b: b / (1 + np.abs(a))),
]


class Random:
    """`objective(x, y)` is infinite outside the feasible set, which holds the start."""

    def __init__(self, seed, is_convex):
        self._random, self._is_convex = np.random.default_rng([seed, is_convex]), is_convex
        self.builder, self._limits = Builder(), []
        self._start = self._random.uniform(-2, 2, 2)
        self._x, self._y = (self.builder.var(n, -BOX, BOX, s) for n, s in zip("xy", self._start, strict=True))
        (first, f), (second, g) = self._term(2), self._term(1)
        self._objective = lambda x, y: f(x, y) + g(x, y) + 0.1 * (x * x + y * y)
        whole = first + second + 0.1 * (self._x**2 + self._y**2)
        self.builder.maximize(-whole) if seed % 2 else self.builder.minimize(whole)
        if self._random.random() < 0.6:
            expr, function = self._term(2)
            self.builder.row("limit", expr, *self._bounds(function))

    def objective(self, x, y, tolerance=0.0):
        holds = np.maximum(np.abs(x), np.abs(y)) <= BOX + tolerance
        for function, lower, upper in self._limits:
            holds = holds & (lower - tolerance <= function(x, y)) & (function(x, y) <= upper + tolerance)
        return np.where(holds, self._objective(x, y), np.inf)

    def _bounds(self, function):
        value, room = float(function(*self._start)), self._random.uniform(0.1, 1)
        is_lower = not self._is_convex and self._random.random() < 0.4
        self._limits.append((function, *((value - room, np.inf) if is_lower else (-np.inf, value + room))))
        return self._limits[-1][1:]

    def _term(self, depth):
        random = self._random
        if not depth:
            a, b, c = random.normal(size=3).tolist()
            return a * self._x + b * self._y + c, lambda x, y: a * x + b * y + c
        choices = KINKS if self._is_convex or random.random() < 0.6 else OTHERS
        write, compute, *nests = choices[random.integers(len(choices))]
        inner = (depth - 1) * (not self._is_convex or nests[0])
        (first, f), (second, g) = self._term(inner), self._term(inner)
        expr, function = write(first, second), lambda x, y: compute(f(x, y), g(x, y))
        if random.random() < 0.3:
            name, bounds = (
                f"d{len(self.builder.variables)}",
                self._bounds(function) if random.random() < 0.3 else (),
            )
            variable = self.builder.var(name, *bounds, start=float(function(*self._start)))
            self.builder.equal(name + "_is", 2 * expr - 2 * variable, 0)
            expr = variable
        return expr, function
