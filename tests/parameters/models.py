"""Models whose parameters are variables with equal bounds."""

import random

from tests.reference import Builder, asin, exp, sqrt, total


def parameter(b, name, value):
    return b.var(name, value, value)


def plant(feed=2.0, prices=(1.0, 3.0), made="made"):
    """`made` is feed^2, and the optimum buys each price's worth: feed^2 - price[1]^2 - price[2]^2."""
    b = Builder()
    feed, made = parameter(b, "feed", feed), b.var(made, upper=100)
    prices = [parameter(b, f"price[{k}]", price) for k, price in enumerate(prices, 1)]
    bought = [b.var(f"bought[{k}]") for k in (1, 2)]
    b.equal("yield", made, feed**2)
    b.minimize(made + total([x**2 - 2 * price * x for x, price in zip(bought, prices, strict=True)]))
    return b


def narrow_path(p=0):
    """x = 3p. From further than 3 away the objective has no value, so only short steps get there."""
    b = Builder()
    p, x = parameter(b, "p", p), b.var("x", start=0.5)
    parameter(b, "q", 0)
    b.minimize(asin(x / 3 - p) ** 2)
    return b


def random_values(rng):
    return {f"p{k}": rng.choice([0.0, 1.0, -1.0, rng.uniform(-3, 3), rng.uniform(-3, 3)]) for k in range(4)}


def random_convex(seed, values, size=6):
    """It has one optimum for all values. Parameters are pivots, coefficients, limits and targets."""
    rng, b = random.Random(seed), Builder()
    ps = [parameter(b, name, value) for name, value in values.items()]
    xs = [b.var(f"x{k}", -20, 20) for k in range(3)]

    def coefficient():
        return rng.choice(ps) if rng.random() < 0.6 else rng.uniform(-2, 2)

    costs = [(x - 2 * coefficient()) ** 2 for x in xs]
    for k in range(size):
        y, z, source = b.var(f"y{k}"), b.var(f"z{k}"), rng.choice(xs)
        b.equal(f"defines{k}", y, rng.uniform(0.3, 1) * source + exp(0.2 * rng.choice(ps)))
        b.equal(f"vanishes{k}", rng.choice(ps) * z, b.var(f"s{k}") - coefficient() * y)
        room = b.var(f"room{k}", lower=0)
        b.equal(f"limit{k}", room, 1 + coefficient() - z)
        costs += [0.1 * y**2, (z - 2) ** 2, sqrt(1 + room**2)]
    b.minimize(total(costs)) if seed % 2 else b.maximize(-total(costs))
    return b
