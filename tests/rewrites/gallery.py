"""Small models as people first write them. Each returns its optimum, worked out by hand, by name."""

import math

from tests.reference import exp, log, log10, sin, sqrt, total
from tests.reference.algebra import at_least, at_most, if_else, less, maximum, minimum, piecewise

EXACT, SMOOTHED, DOMAINS = {}, {}, {}


def member(table):
    return lambda model: table.setdefault(model.__name__, model)


def larger(a, b):
    return (a + b + abs(a - b)) / 2


def norm(*parts):
    return sqrt(total(part**2 for part in parts))


@member(EXACT)
def one_kink(m):
    x = m.var("x", start=4)
    m.minimize(abs(x - 1) + 0.1 * x**2)
    return {"x": 1}


@member(EXACT)
def root_of_a_square(m):
    x, y = m.var("x", start=3), m.var("y", start=3)
    m.minimize(sqrt(4 * (x - 2) ** 2) + ((y + 1) ** 2) ** 0.5 + 0.1 * (x - y) ** 2)
    return {"x": 2, "y": -1}


@member(EXACT)
def minimax_line(m):
    a, b = m.var("a", start=0.1), m.var("b", start=0.1)
    m.minimize(maximum(*(abs(a * t + b - t * t) for t in (0, 0.5, 1, 1.5, 2))))
    return {"a": 2, "b": -0.5}


@member(EXACT)
def worst_off_is_raised(m):
    a, b, c = (m.var(name, 0, start=1) for name in "abc")
    m.equal("cake", a + b + c, 11)
    m.minimize(-minimum(a, 2 * b, 3 * c))
    return {"a": 6, "b": 3, "c": 2}


@member(EXACT)
def diamond(m):
    x, y = m.var("x", start=0.2), m.var("y", start=0.3)
    m.row("budget", abs(x) + abs(y), 0, 1)
    m.minimize((x - 3) ** 2 + (y - 1) ** 2)
    return {"x": 1, "y": 0}


@member(EXACT)
def chain_of_definitions(m):
    x, y = m.var("x", start=3), m.var("y", start=3)
    miss, other, cost = m.var("miss", 0, 50, 1), m.var("other", 0, start=1), m.var("cost", start=1)
    m.equal("first", miss - abs(x - 1))
    m.equal("second", 2 * other - abs(y + x))
    m.equal("bill", cost - exp(miss) - 3 * other)
    m.minimize(cost + 0.1 * y**2)
    return {"x": 1, "y": -1, "miss": 0, "other": 0, "cost": 1}


@member(EXACT)
def idle_definition(m):
    """Nothing holds `spare` down, so its epigraph is left slack."""
    x, spare, shown = m.var("x", start=3), m.var("spare", start=1), m.var("shown", start=1)
    m.equal("gap", spare - abs(x + 2))
    m.equal("report", shown + 2 * abs(x + 2))
    m.row("limit", spare, upper=20)
    m.minimize(abs(x - 1) + 0.1 * x**2)
    return {"x": 1, "spare": 3, "shown": -6}


@member(EXACT)
def maxima_by_formula(m):
    x, y = m.var("x", start=3), m.var("y", start=2)
    m.minimize(larger(larger(abs(x - 1), abs(y + 2)), abs(x + y - 2)))
    return {"x": 2, "y": -1}


@member(EXACT)
def running_peak(m):
    uses, peak = [m.var(f"use{t}", 0, start=1 + t) for t in range(4)], 0
    m.equal("need", total(uses), 10)
    for t, use in enumerate(uses):
        before, peak = peak, m.var(f"peak{t}", 0, start=1)
        m.equal(f"top{t}", peak - larger(before, use + t))
    m.minimize(peak)
    return {"use0": 4, "use3": 1, "peak1": 4, "peak3": 4}


@member(EXACT)
def tariff(m):
    x = m.var("x", start=0.3)
    m.minimize(piecewise(-1, -2, 1, 3, 2, 5, 6, x) - 4 * x)
    return {"x": 5}


@member(EXACT)
def falling_returns(m):
    x, y = m.var("x", start=0.3), m.var("y", start=0.3)
    m.minimize(2 * x - piecewise(5, 1, 3, 4, 1, x) + 3 * less(y, 2) - y)
    return {"x": 4, "y": 2}


@member(EXACT)
def conditions(m):
    x, y = m.var("x", start=5), m.var("y", start=-1)
    m.minimize(if_else(at_least(x, 2), 3 * x - 6, 2 - x) - if_else(at_most(y, 1), 2 * y, 2) + y + 0.1 * x * x)
    return {"x": 2, "y": 1}


@member(EXACT)
def tiers(m):
    use = m.var("use", start=0.3)
    upper = if_else(at_least(use, 7), 0.9 * use - 4.1, 0.4 * use - 0.6)
    m.minimize(
        if_else(at_most(use, 1), 0.1 * use, if_else(at_most(use, 5), 0.325 * use - 0.225, upper)) - 0.6 * use
    )
    return {"use": 7}


@member(EXACT)
def largest_of_three_by_conditions(m):
    x, y = m.var("x", start=3), m.var("y", start=-1)
    first = if_else(at_least(x, y), x, y)
    m.minimize(if_else(at_least(first, 3 - x - y), first, 3 - x - y))
    return {"x": 1, "y": 1}


@member(EXACT)
def under_rising_functions(m):
    x, y, price = m.var("x", start=3), m.var("y", start=3), m.var("price", 1, 2, 1.5)
    m.minimize(log(1 + abs(x - 2)) - 1 / (1 + abs(y - 2.5)) + price * abs(x - y + 0.5))
    return {"x": 2, "y": 2.5}


@member(EXACT)
def two_depots_on_one_customer(m):
    a, b, c, d = (m.var(name, start=1) for name in "abcd")
    own = 5 * norm(a - 3, b - 4) + norm(a, b) + norm(c - 9, d - 1) + norm(c + 2, d - 7)
    m.minimize(own + 3 * norm(a - c, b - d))
    return {"a": 3, "b": 4, "c": 3, "d": 4}


@member(EXACT)
def group_lasso(m):
    a, b, c, d = (m.var(name, start=1) for name in "abcd")
    misses = (a - 0.3) ** 2 + (b - 0.4) ** 2 + (c - 3) ** 2 + (d - 4) ** 2
    m.minimize(misses / 2 + norm(a, b) + norm(c, d))
    return {"a": 0, "b": 0, "c": 2.4, "d": 3.2}


@member(EXACT)
def tip_of_a_cone(m):
    x, y, z = m.var("x", start=1), m.var("y", start=1), m.var("z", start=3)
    m.row("cone", z - norm(x - 1, y - 2), 1)
    m.minimize(z + 0.5 * x - 0.3 * y)
    return {"x": 1, "y": 2, "z": 1}


@member(EXACT)
def start_at_the_apex(m):
    x, y = m.var("x"), m.var("y")
    m.minimize(norm(x, y) + (x - 3) ** 2 / 2 + (y - 4) ** 2 / 2)
    return {"x": 2.4, "y": 3.2}


@member(EXACT)
def soft_maximum(m):
    a, b = m.var("a", start=1), m.var("b", start=1)
    m.equal("sum", a + b, 3000)
    m.minimize(log10(2 * exp(a) + exp(b) + 5))
    return {"a": 1500 - math.log(2) / 2}


@member(EXACT)
def soft_maximum_vanishes(m):
    a, b, level = m.var("a", start=-900), m.var("b", start=-800), m.var("level", start=1)
    m.equal("mix", level - log(exp(a) + exp(b)))
    m.equal("sum", a + b, -2000)
    m.minimize(level)
    return {"a": -1000, "level": math.log(2) - 1000}


@member(EXACT)
def soft_plus(m):
    w = m.var("w", start=900)
    m.minimize(log(1 + exp(w)) - 0.25 * w)
    return {"w": -math.log(3)}


@member(SMOOTHED)
def kink_in_a_balance(m):
    x, y = m.var("x", start=3), m.var("y", start=2)
    m.equal("valley", y - abs(x - 1))
    m.minimize((y + 1) ** 2 + 0.1 * sin(x) + 0.1 * sin(y))
    return {"x": 1, "y": 0}


@member(SMOOTHED)
def lossy_store(m):
    flows, level = [m.var(f"flow{t}", -5, 5, 0.5) for t in range(3)], 0
    for t, flow in enumerate(flows):
        before, level = level, m.var(f"level{t}", 0, 2, 1)
        m.equal(f"store{t}", level - before - minimum(0.8 * flow, flow / 0.8))
    m.minimize(flows[0] + 2 * flows[1] + 4 * flows[2])
    return {"flow0": 2.5, "flow1": 0, "flow2": -1.6}


@member(SMOOTHED)
def saturating_actuator(m):
    wish, got = m.var("wish", start=0.1), m.var("got", start=0.1)
    m.equal("limit", got - maximum(minimum(wish, 1), -1))
    m.minimize((got - 3) ** 2 + 0.1 * wish**2 + 0.01 * sin(got))
    return {"wish": 1, "got": 1}


@member(SMOOTHED)
def ridge_and_valley(m):
    x = m.var("x", start=0.4)
    m.minimize(abs(abs(x) - 2) + 0.1 * x**2)
    return {"x": 2}


@member(SMOOTHED)
def starts_on_a_ridge(m):
    x, y = m.var("x"), m.var("y")
    m.minimize(x**2 + y**2 - maximum(0, x) + minimum(0, y))
    return {"x": 0.5, "y": -0.5}


@member(SMOOTHED)
def distance_by_definition(m):
    x, y, square = m.var("x", start=3), m.var("y", start=1), m.var("square", 0, start=1)
    m.equal("distance", square - (x - 1) ** 2 - (y - 2) ** 2)
    m.minimize(3 * sqrt(square) + x + 0.1 * y**2)
    return {"x": 1, "y": 2}


@member(DOMAINS)
def dry_outlet(m):
    head, flow = m.var("head", 3, 9, 6), m.var("flow", start=1)
    m.equal("outlet", flow - 2 * (head - 3) ** 1.25)
    m.minimize(head + 3 * flow)
    return {"head": 3, "flow": 0}


@member(DOMAINS)
def economy_of_scale(m):
    a, b = m.var("a", 0, start=4), m.var("b", 0, start=1)
    m.equal("demand", a + b, 5)
    m.minimize(a**0.6 + 2 * b**0.6)
    return {"a": 5, "b": 0}


@member(DOMAINS)
def closed_valve(m):
    p, q = m.var("p", start=9), m.var("q", start=2)
    m.minimize(sqrt(p - q) + (p - 4) ** 2 + (q - 6) ** 2)
    return {"p": 5, "q": 5}


@member(DOMAINS)
def root_at_a_shifted_bound(m):
    heat, rate = m.var("heat", 273, 400, 300), m.var("rate", 0, start=2)
    m.equal("kinetics", rate - 0.5 * sqrt(heat - 273))
    m.minimize(rate + 0.01 * heat)
    return {"heat": 273, "rate": 0}


@member(DOMAINS)
def rim_of_a_disc(m):
    x, y = m.var("x", start=0.1), m.var("y", start=0.2)
    m.minimize((1 - x**2 - y**2) ** 1.5 - 3 * x - 4 * y)
    return {"x": 0.6, "y": 0.8}


@member(DOMAINS)
def root_of_a_kink(m):
    x = m.var("x", start=1.4)
    m.minimize(sqrt(abs(x - 1)) + 0.1 * x**2)
    return {"x": 1}


@member(DOMAINS)
def rare_species(m):
    shares = [m.var(name, 0, 1, 0.3) for name in "abc"]
    m.equal("whole", total(shares), 1)
    m.minimize(total(share * (energy + log(share)) for share, energy in zip(shares, (0, 0, 45), strict=True)))
    return {"a": 0.5, "b": 0.5, "c": 0}


@member(DOMAINS)
def narrow_approach(m):
    hot, cold = m.var("hot", start=1), m.var("cold", start=3)
    m.minimize((hot - 2) ** 2 + (cold - 4) ** 2 - 1e-7 * log(hot - cold))
    return {"hot": 3, "cold": 3}


@member(DOMAINS)
def domain_repeats_a_row(m):
    a, b = m.var("a", start=3), m.var("b", start=1)
    m.row("order", a - b, 0)
    m.minimize((a - b) ** 1.5 + (a - 1) ** 2 + (b - 3) ** 2)
    return {"a": 2, "b": 2}
