"""Small models with one solution and one set of multipliers."""

from tests.reference import Builder, exp, log, total


def plant(maximize=False):
    """d2 eliminates `feed`, `out` and `heat`. The upper bound of `out` and the row `limit` bind."""
    m = Builder()
    a, b, c = m.var("a", 0.1, 10, 1), m.var("b", 0.1, 10, 1), m.var("c", start=0.5)
    feed, out, heat = m.var("feed", start=1), m.var("out", 0, 4, 2), m.var("heat", start=1)
    m.equal("supply", feed, 3)
    m.equal("conversion", out - 2 * a, 1)
    m.equal("warming", heat - 3 * c, 0)
    m.equal("balance", a * b + exp(c) + b**2 - feed**2, 0)
    m.row("limit", b**2 + heat**2, upper=9)
    cost = (out - 9) ** 2 + (b - 3) ** 2 + (heat - 4) ** 2 + 0.1 * a**2
    m.maximize(-cost) if maximize else m.minimize(cost)
    return m


def nothing_left():
    """p = 4 and q = 3, with the duals 4.5 and 3.5."""
    m = Builder()
    p, q = m.var("p"), m.var("q")
    m.equal("sum", p + q, 7)
    m.equal("difference", p - q, 1)
    m.minimize(p**2 + q)
    return m


def contradiction():
    m = Builder()
    a, b = m.var("a", upper=1), m.var("b", lower=5)
    m.equal("same", a - b, 0)
    m.minimize(a**2)
    return m


def out_of_reach():
    """Infeasible in a way that only a solver finds: 3 a b is at most 1.5 on the disc."""
    m = Builder()
    a, b, c, d = (m.var(name, start=1) for name in "abcd")
    m.equal("copy", c - 2 * a, 0)
    m.equal("product", d - a * b, 0)
    m.row("disc", a**2 + b**2, upper=1)
    m.row("far", c * b + d, lower=2)
    m.minimize(a + b)
    return m


def misplaced_specification(outlet=7):
    """Square, but the outlet's pressure is given twice, and the heater's duty not at all."""
    m = Builder()
    p_in, p_out, duty, t_out = (m.var(name, start=1) for name in ("p_in", "p_out", "duty", "t_out"))
    m.equal("inlet", p_in**3, 8)
    m.equal("pump", p_out - p_in**2, 2)
    m.equal("outlet", p_out**3, outlet**3)
    m.equal("heater", t_out**3 - duty * p_in, 20)
    return m


def steep_logarithm():
    """Newton's first step from x = 30 is to x = -840. The solution is x = 1, y = 2."""
    m = Builder()
    x, y = m.var("x", start=30), m.var("y", start=60)
    m.equal("double", y - 2 * x, 0)
    m.minimize(x - log(x))
    return m


def whole_numbers():
    """n = 2 and size = 5; the relaxation has n = 2.2."""
    m = Builder()
    n, size, slack = m.var("n", 0, 10, integer=True), m.var("size"), m.var("slack", start=1)
    m.equal("sizing", size - 2 * n, 1)
    m.row("room", slack**2 + size, upper=20)
    m.minimize((size - 5.4) ** 2 + (slack - 1) ** 2)
    return m


def two_roots(has_objective=False):
    """Square. From this start Newton's method finds x = 2, and once y is substituted it finds x = -2."""
    m = Builder()
    x, y = m.var("x", start=-0.1), m.var("y", start=30)
    m.equal("double", y - 2 * x, 0)
    m.equal("product", x * y, 8)
    if has_objective:
        m.minimize(x + y)
    return m


def chain(links):
    """Each link has one variable that must stay, and four that a row defines."""
    m = Builder()
    costs = []
    for k in range(links):
        x = m.var(f"x{k}", start=1)
        last = x
        for step in range(4):
            y = m.var(f"y{k}_{step}", start=1)
            m.equal(f"step{k}_{step}", y - (0.5 * last + 0.5 if step else last**2), 0)
            last = y
        costs.append((last - 2) ** 2 + 0.1 * (x - 1) ** 2)
    m.minimize(total(costs))
    return m
