"""Small random NLPs, full of things that a presolver acts on.

Every row and bound is laid around one point, so the model is feasible. The objective holds a distance
from a target in every variable, so it is bounded, and the targets pull some bounds and rows tight.
"""

import random

from .algebra import cos, exp, log, sin, sqrt, tanh, total
from .builder import Builder

# Each is defined everywhere.
SHAPES = (
    lambda a, b: a * b,
    lambda a, b: a**2,
    lambda a, b: sin(a),
    lambda a, b: b * cos(a),
    lambda a, b: tanh(a - b),
    lambda a, b: exp(0.3 * a),
    lambda a, b: log(1 + a**2),
    lambda a, b: a / (1 + b**2),
    lambda a, b: sqrt(1 + a**2 + b**2),
)

# Each relies on the positive lower bound of p.
GUARDED_SHAPES = (lambda p, b: log(p), lambda p, b: sqrt(p), lambda p, b: b / p, lambda p, b: p**1.5)


def random_model(seed):
    """A Builder with 5 to 25 variables. Its attribute `feasible_point` has a value for each name."""
    return _Generator(seed).build()


class _Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.model = Builder()
        self.point = self.model.feasible_point = {}
        self.variables, self.positive, self.shared, self.linear_rows = [], [], [], []

    def build(self):
        rng = self.random
        size = rng.randint(5, 25)
        n_free = rng.randint(2, max(2, size // 3))
        for _ in range(n_free):
            self.variable("x", rng.uniform(-1.5, 2))
        steps = (self.fixed, self.doubleton, self.linear, self.nonlinear, self.implicit)
        while len(self.variables) < size:
            if rng.random() < 0.2 and len(self.shared) < 4:
                self.shared.append(self.model.define(self.curve() + self.affine(rng.randint(0, 2))))
            rng.choices(steps, weights=(1, 3, 2, 4, 0.5))[0]()
        for _ in range(rng.randint(1, 4)):
            self.inequality(self.affine(rng.randint(1, 3)) if rng.random() < 0.6 else self.curve())
        if self.linear_rows and rng.random() < 0.5:
            self.parallel(spare_freedom=n_free > 2)
        self.objective()
        return self.model

    def coefficient(self):
        return self.random.choice((-1, 1)) * self.random.choice(
            (1, 1, 2, 0.5, round(self.random.uniform(0.3, 2), 2))
        )

    def interval(self, value):
        """Bounds on one side or both that leave some room around `value`."""
        lower, upper = value - self.random.uniform(0.05, 1), value + self.random.uniform(0.05, 1)
        return self.random.choice(((lower, None), (None, upper), (lower, upper)))

    def variable(self, prefix, value, bounds=None):
        rng = self.random
        name = f"{prefix}{len(self.variables)}"
        lower, upper = bounds or (self.interval(value) if rng.random() < 0.55 else (None, None))
        start = value + rng.uniform(-0.3, 0.3) if rng.random() < 0.6 else None
        self.point[name] = value
        self.variables.append(self.model.var(name, lower, upper, start))
        if lower is not None and lower > 0.1:
            self.positive.append(self.variables[-1])
        return self.variables[-1]

    def affine(self, count):
        chosen = self.random.sample(self.variables, min(count, len(self.variables)))
        return total(
            [self.coefficient() * variable for variable in chosen] + [round(self.random.uniform(-1, 1), 1)]
        )

    def curve(self):
        rng = self.random
        a, b = rng.sample(self.variables + self.variables[-2:] + 2 * self.shared, 2)
        if self.positive and rng.random() < 0.2:
            expr = rng.choice(GUARDED_SHAPES)(rng.choice(self.positive), b)
        else:
            expr = rng.choice(SHAPES)(a, b)
        return self.coefficient() / max(1, round(abs(expr.at(self.point)))) * expr

    def row(self, prefix, expr, lower, upper):
        self.model.row(f"{prefix}{len(self.model.rows)}", expr, lower, upper)

    def definition(self, prefix, expr):
        """A new variable that a row ties to `expr`; returns the row's body, which is zero."""
        value = expr.at(self.point)
        pivot = self.coefficient()
        if abs(value / pivot) > 3:
            expr, value = expr - round(value), value - round(value)
        body = pivot * self.variable("y", value / pivot) - expr
        self.row(prefix, body, 0, 0)
        return body

    def fixed(self):
        value = round(self.random.uniform(-1, 2), 2)
        if self.random.random() < 0.5:
            self.variable("f", value, (value, value))
        else:
            self.linear_rows.append(self.definition("fix", total([value])))

    def doubleton(self):
        self.linear_rows.append(self.definition("pair", self.affine(1)))

    def linear(self):
        self.linear_rows.append(self.definition("sum", self.affine(self.random.randint(2, 4))))

    def nonlinear(self):
        terms = [self.curve() for _ in range(self.random.randint(1, 2))]
        if self.shared and self.random.random() < 0.3:
            terms.append(self.random.choice(self.shared))
        self.definition("define", total([*terms, self.affine(self.random.randint(0, 2))]))

    def implicit(self):
        """A variable that its row determines, but not linearly."""
        other = self.curve()
        w = self.variable("w", self.random.uniform(-1, 1))
        body = w + 0.3 * w**3 + other
        self.row("implicit", body, body.at(self.point), body.at(self.point))

    def inequality(self, expr):
        self.row("limit", expr, *self.interval(expr.at(self.point)))

    def parallel(self, spare_freedom):
        """A multiple of an equality. IPOPT counts a repeated equality against the degrees of freedom."""
        body = self.coefficient() * self.random.choice(self.linear_rows)
        if spare_freedom and self.random.random() < 0.5:
            self.row("repeat", body, 0, 0)
        else:
            self.inequality(body)

    def objective(self):
        rng = self.random
        terms = [
            round(rng.uniform(0.3, 2), 2)
            * (variable - round(self.point[variable.name] + rng.uniform(-2, 2), 2)) ** 2
            for variable in self.variables
        ]
        cost = total([*terms, self.affine(2), *(0.2 * sin(shared) for shared in self.shared)])
        if rng.random() < 0.35:
            self.model.maximize(-cost)
        else:
            self.model.minimize(cost)
