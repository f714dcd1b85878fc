"""Random feasible models that stress the way back."""

import random

from tests.reference import Builder, exp, random_model, total


def well_started(seed, repeats=True):
    """A nonconvex model that starts near a feasible point, so that IPOPT has no cause to fail.

    Without the clean-up, repeated equalities make IPOPT's own multipliers meaningless.
    """
    rng, model = random.Random(seed), random_model(seed)
    for name, value in model.feasible_point.items():
        model.variables[name] = model.variables[name]._replace(start=value + rng.uniform(-0.02, 0.02))
    model.rows = {name: row for name, row in model.rows.items() if repeats or not name.startswith("repeat")}
    return model


def tangled_bounds(seed, size=1.0):
    """Trees of two-variable rows, on which bounds, one-variable rows and parallel rows pile up.

    Everything is laid around one point, and many limits pass right through it, so that bounds from
    different sources meet. Values are of the order of `size`. The model is convex.
    """
    rng, model, point = random.Random(seed), Builder(), {}
    variables = []

    def factor():
        return rng.choice((-1, 1)) * rng.choice((1, 1, 2, 0.5, 3))

    def limits(value, tight):
        lower, upper = (
            value + side * size * (rng.random() > tight) * rng.uniform(0.1, 1) for side in (-1, 1)
        )
        return rng.choice(((lower, None), (None, upper), (None, None), (lower, value + size)))

    def row(expr, tight):
        if (bounds := limits(expr.at(point), tight)) != (None, None):
            model.row(f"limit{len(model.rows)}", expr, *bounds)

    for k in range(rng.randint(4, 14)):
        value = point[f"x{k}"] = size * rng.randint(-8, 8) / 4
        start = value + size * rng.uniform(-0.05, 0.05) if rng.random() < 0.8 else None
        new = model.var(f"x{k}", *limits(value, 0.2), start=start)
        if k > 1 and rng.random() < 0.7:
            others = rng.sample(variables, rng.choice((1, 1, 1, 2)))
            body = total(factor() * variable for variable in (new, *others))
            model.equal(f"link{k}", body, body.at(point))
        variables.append(new)
    for _ in range(rng.randint(0, 3)):
        row(factor() * rng.choice(variables) + size, 0.3)
    if rng.random() < 0.6:
        body = total(factor() * variable for variable in rng.sample(variables, 2))
        for _ in range(3):
            row(factor() * body, 0.6)
    misses = [(variable - point[variable.name]) / size - rng.uniform(-2, 2) for variable in variables]
    cost = total([*(miss**2 for miss in misses), exp(0.2 * misses[-1])])
    if rng.random() < 0.5:
        model.maximize(-cost)
    else:
        model.minimize(cost)
    return model


def badly_scaled(seed, decades=4):
    """Definitions, repeats and tight limits among variables and rows of very different sizes.

    Returns the model and a point that satisfies it to round-off.
    """
    rng, model, point = random.Random(seed), Builder(), {}
    units, bodies = [], []  # each variable divided by its size

    def size():
        return 10 ** rng.uniform(-decades, decades) if rng.random() < 0.5 else 1.0

    def limits(value, unit):
        lower, upper = (value + side * unit * rng.choice((0, 0.3, 1, 2)) for side in (-1, 1))
        return rng.choice(((lower, None), (None, upper), (None, None), (None, None), (lower, upper)))

    def term():
        a, b = rng.choice(units), rng.choice(units)
        return rng.choice((-1, 0.1, 1, 3)) * rng.choice((a, a, a, a, a * b, a**2, exp(0.3 * a), a - b))

    for k in range(rng.randint(3, 12)):
        unit = size()
        value = point[f"x{k}"] = unit * rng.choice((0, 1, 0.1, round(rng.uniform(-2, 2), 1)))
        new = model.var(f"x{k}", *limits(value, unit), start=value + 0.01 * unit) / unit
        if k and rng.random() < 0.7:
            bodies.append(total([new, *(term() for _ in range(rng.randint(0, 2)))]))
            body = size() * bodies[-1]
            model.equal(f"define{k}", body, body.at(point))
        units.append(new)
    for k in range(rng.randint(0, 4)):
        unit = size()
        body = unit * (rng.choice(bodies) if bodies and rng.random() < 0.3 else term())
        model.row(f"limit{k}", body, *limits(body.at(point), unit))
    model.minimize(total((new - rng.uniform(-2, 2)) ** 2 for new in units))
    return model, point
