"""Models with many kinks, each as people first write it and as an expert would rewrite it by hand."""

from collections.abc import Callable

import numpy as np

from tests.reference import Builder, Expr, exp, sqrt, total
from tests.reference.algebra import maximum


class Kinked(Builder):
    """`by_hand` makes a variable of each kink, with the rows of its epigraph."""

    def __init__(self, by_hand: bool) -> None:
        super().__init__()
        self.by_hand = by_hand

    def largest(self, *pieces: Expr | float) -> Expr:
        if not self.by_hand:
            return maximum(*pieces)
        floor = max((piece for piece in pieces if not isinstance(piece, Expr)), default=None)
        level = self.var(f"level{len(self.variables)}", floor)
        for piece in (piece for piece in pieces if isinstance(piece, Expr)):
            self.row(f"above{len(self.rows)}", level - piece, 0)
        return level

    def size(self, *parts: Expr) -> Expr:
        """The largest absolute value."""
        if self.by_hand:
            return self.largest(*parts, *(-part for part in parts))
        return maximum(*map(abs, parts)) if parts[1:] else abs(parts[0])

    def distance(self, dx: Expr, dy: Expr) -> Expr:
        if not self.by_hand:
            return sqrt(dx**2 + dy**2)
        length = self.var(
            f"length{len(self.variables)}", 1e-5, start=100
        )  # with a smaller bound, IPOPT fails
        self.row(f"cone{len(self.rows)}", (dx**2 + dy**2) / length - length, upper=0)
        return length


def _linear_misses(m: Kinked, size: int) -> list[Expr]:
    random, slopes = np.random.default_rng(1), [m.var(f"slope{k}") for k in range(6)]
    data = random.normal(size=(size, len(slopes)))
    seen = data @ random.normal(size=len(slopes)) + random.standard_t(3, size)
    return [
        total(a * b for a, b in zip(row, slopes, strict=True)) - y
        for row, y in zip(data.tolist(), seen.tolist(), strict=True)
    ]


def l1_fit(m: Kinked, size: int) -> None:
    m.minimize(total(map(m.size, _linear_misses(m, size))))


def l1_fit_by_definitions(m: Kinked, size: int) -> None:
    sizes = list(map(m.size, _linear_misses(m, size)))
    for k in range(size * (not m.by_hand)):
        m.equal(f"definition{k}", miss := m.var(f"miss{k}", 0), sizes[k])
        sizes[k] = miss
    m.minimize(total(sizes))


def minimax_fit(m: Kinked, size: int) -> None:
    m.minimize(m.size(*_linear_misses(m, size)))


def l1_growth_fit(m: Kinked, size: int) -> None:
    """It is not convex."""
    times, limit, rate = np.linspace(0, 8, size), m.var("limit", start=1), m.var("rate", start=1)
    seen = 3 * (1 - np.exp(-0.6 * times)) + 0.1 * np.random.default_rng(2).standard_t(2, size)
    m.minimize(
        total(
            m.size(limit * (1 - exp(-rate * t)) - y)
            for t, y in zip(times.tolist(), seen.tolist(), strict=True)
        )
    )


def battery(m: Kinked, size: int) -> None:
    """Each hour pays for what it imports and for wear, and each week for its peak."""
    hours, random = np.arange(size // 2), np.random.default_rng(3)
    loads = 2 + 3 * np.sin(hours * np.pi / 12) + random.normal(size=len(hours))
    prices, charge, costs, imports = 1 + 0.5 * np.cos(hours * np.pi / 12), 5.0, [], []
    for hour, load, price in zip(hours.tolist(), loads.tolist(), prices.tolist(), strict=True):
        power, before = m.var(f"power{hour}", -3, 3), charge
        m.equal(f"store{hour}", (charge := m.var(f"charge{hour}", 0, 10, 5)) - before - power, 0)
        imports.append(load + power)
        costs += [price * m.largest(imports[-1], 0), 0.05 * m.size(power)]
    m.minimize(total([*costs, *(20 * m.largest(*imports[k : k + 168]) for k in range(0, len(hours), 168))]))


def facilities(m: Kinked, size: int) -> None:
    """A chain of depots with twenty customers each. One in four lands on its largest customer."""
    random, costs, last = np.random.default_rng(4), [], None
    for depot in range(size // 21):
        x, y = m.var(f"x{depot}", start=50), m.var(f"y{depot}", start=50)
        weights = random.uniform(1, 2, 20) * np.append(1 + 30 * (depot % 4 == 0), np.ones(19))
        places = random.uniform(0, 100, (20, 2)).tolist()
        costs += [w * m.distance(x - a, y - b) for w, (a, b) in zip(weights.tolist(), places, strict=True)]
        costs += [m.distance(x - last[0] + 1, y - last[1])] if last else []
        last = x, y
    m.minimize(total(costs))


FAMILIES: dict[str, Callable[[Kinked, int], None]] = {
    family.__name__: family
    for family in (l1_fit, l1_fit_by_definitions, minimax_fit, l1_growth_fit, battery, facilities)
}
