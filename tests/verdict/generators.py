"""Random small models: convex ones around a known optimum, bumpy ones, and awkward ones."""

from math import exp as e

import numpy as np

from tests.reference import cos, exp, log, sqrt, total


def around_an_optimum(m, seed):
    """The objective's slope there is what the active rows and bounds balance. Returns the optimum by name."""
    random = np.random.default_rng(seed)
    n = random.integers(2, 6)
    best = random.uniform(0.5, 3, n) * random.choice([-1, 1, 1, 0], n)
    slope, x = np.zeros(n), []
    for j in range(n):
        kind = random.choice(["free", "box", "lower", "at lower", "at upper"])
        below, above = best[j] - random.uniform(1, 4), best[j] + random.uniform(1, 4)
        lower = {"free": -np.inf, "at lower": best[j]}.get(kind, below)
        upper = {"box": above, "at upper": best[j], "at lower": random.choice([above, np.inf])}.get(
            kind, np.inf
        )
        slope[j] = {"at lower": 1, "at upper": -1}.get(kind, 0) * random.uniform(0.5, 2)
        x.append(m.var(f"x{j}", lower, upper, random.uniform(max(lower, below), min(upper, above))))
    for i in range(random.integers(n)):
        weights, j = random.uniform(0.5, 2, n) * random.choice([-1, 0, 1], n), random.integers(n)
        weights[i] = 1.0
        body, value, gradient = (
            total(w * v for w, v in zip(weights, x, strict=True) if w),
            weights @ best,
            weights,
        )
        kind = random.choice(["equal", "active", "loose"])
        if kind == "equal":
            m.equal(f"r{i}", body, value)
            slope += random.uniform(-2, 2) * gradient
            continue
        gradient = gradient + 2 * best[j] * (np.arange(n) == j)
        m.row(f"r{i}", body + x[j] ** 2, upper=value + best[j] ** 2 + (kind == "loose"))
        slope -= (kind == "active") * random.uniform(0.5, 2) * gradient
    terms = []
    for v, there, tilt in zip(x, best, slope, strict=True):
        bowl = (v - there) ** 2 if random.random() < 0.6 else exp(v) / e(there) - v
        terms.append(random.uniform(0.5, 2) * bowl + tilt * v)
    m.minimize(total(terms))
    return {f"x{j}": value for j, value in enumerate(best)}


def bumpy(m, seed):
    """Even terms, products and waves, so that a start at 0 or at equal values is often a saddle."""
    random = np.random.default_rng(seed)
    n, start = random.integers(2, 5), random.choice([None, 0.0, 1.0])
    x = [m.var(f"x{j}", -3, 3, start) for j in range(n)]

    def term():
        a, b, c = (x[j] for j in random.integers(n, size=3))
        shapes = a * b, a * b * c, a**2, cos(a + b), exp(-(a**2) - b**2), (a**2 - b) ** 2, a**4
        return float(random.choice([-2, -1, 1, 2])) * shapes[random.integers(len(shapes))]

    m.minimize(total(term() for _ in range(random.integers(1, 5))) + 0.01 * total(v**4 for v in x))
    kind = random.integers(4)
    if kind == 1:
        m.row("ball", total(v**2 for v in x), upper=4)
    elif kind == 2:
        m.equal("sum", total(x), random.choice([0, n]))
    elif kind == 3:
        m.equal("sphere", total(v**2 for v in x), n)


def awkward(m, seed):
    """Logarithms, roots and quotients without starts, which IPOPT often cannot begin on. Retries answer."""
    random = np.random.default_rng(seed)
    x = [m.var(f"x{j}") for j in range(random.integers(1, 4))]
    misses = [random.uniform(0.5, 2) * (v - random.uniform(0.5, 3)) ** 2 for v in x]
    for i in range(random.integers(1, 3)):
        a, b = (x[j] for j in random.integers(len(x), size=2))
        shapes = log(a), sqrt(a), 1 / a, a / (1 + b), a * log(b), exp(-1 / a), log(a * b), a**1.5
        y = m.var(f"y{i}", upper=random.choice([np.inf, 300]))
        m.equal(f"r{i}", y - shapes[random.integers(len(shapes))], random.choice([0, 25]))
        misses += [0.1 * (y - 1) ** 2] * random.integers(2)
    m.minimize(total(misses))
