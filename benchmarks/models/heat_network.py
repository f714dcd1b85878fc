"""Design of a grid of heat exchangers in which every hot stream meets every cold stream once.

Hot stream i passes the cold streams in ascending order, and cold stream j the hot streams in descending
order. Utilities finish both. Areas are traded against utility cost. Units: K, kW, square metres.
"""

import random

import pyomo.environ as pyo

TRANSFER_COEFFICIENT = 0.5
MINIMUM_APPROACH = 5.0


def build(size: int) -> pyo.ConcreteModel:
    """`size` is the number of hot streams and of cold streams."""
    generator = random.Random(1)
    streams = range(1, size + 1)

    def draw(low: float, high: float) -> dict[int, float]:
        return {k: generator.uniform(low, high) for k in streams}

    hot_supply, hot_target, hot_capacity = draw(440, 500), draw(320, 350), draw(8, 20)
    cold_supply, cold_target, cold_capacity = draw(290, 320), draw(430, 470), draw(8, 20)

    m = pyo.ConcreteModel("heat_network")
    m.streams = pyo.RangeSet(size)
    m.matches = m.streams * m.streams
    m.hot_in = pyo.Var(m.matches, bounds=(280, 520), initialize=420)
    m.hot_out = pyo.Var(m.matches, bounds=(280, 520), initialize=410)
    m.cold_in = pyo.Var(m.matches, bounds=(280, 520), initialize=350)
    m.cold_out = pyo.Var(m.matches, bounds=(280, 520), initialize=360)
    m.hot_end = pyo.Var(m.matches, bounds=(MINIMUM_APPROACH, None), initialize=60)
    m.cold_end = pyo.Var(m.matches, bounds=(MINIMUM_APPROACH, None), initialize=60)
    m.mean_difference = pyo.Var(m.matches, bounds=(1, None), initialize=60)
    m.duty = pyo.Var(m.matches, within=pyo.NonNegativeReals, initialize=1000 / size)
    m.area = pyo.Var(m.matches, within=pyo.NonNegativeReals, initialize=30 / size)
    m.cooling = pyo.Var(m.streams, within=pyo.NonNegativeReals, initialize=500)
    m.heating = pyo.Var(m.streams, within=pyo.NonNegativeReals, initialize=500)

    for name in (
        "hot_pipe",
        "cold_pipe",
        "hot_side",
        "cold_side",
        "hot_approach",
        "cold_approach",
        "chen",
        "transfer",
    ):
        m.add_component(name, pyo.Constraint(m.matches))
    for i, j in m.matches:
        m.hot_pipe[i, j] = m.hot_in[i, j] == (m.hot_out[i, j - 1] if j > 1 else hot_supply[i])
        m.cold_pipe[i, j] = m.cold_in[i, j] == (m.cold_out[i + 1, j] if i < size else cold_supply[j])
        m.hot_side[i, j] = m.duty[i, j] == hot_capacity[i] * (m.hot_in[i, j] - m.hot_out[i, j])
        m.cold_side[i, j] = m.duty[i, j] == cold_capacity[j] * (m.cold_out[i, j] - m.cold_in[i, j])
        a, b = m.hot_end[i, j], m.cold_end[i, j]
        m.hot_approach[i, j] = a == m.hot_in[i, j] - m.cold_out[i, j]
        m.cold_approach[i, j] = b == m.hot_out[i, j] - m.cold_in[i, j]
        # Chen's approximation of the logarithmic mean, which is smooth where a = b.
        m.chen[i, j] = m.mean_difference[i, j] == (a * b * (a + b) / 2) ** (1 / 3)
        m.transfer[i, j] = m.area[i, j] == m.duty[i, j] / (TRANSFER_COEFFICIENT * m.mean_difference[i, j])
    m.cooler = pyo.Constraint(
        m.streams, rule=lambda m, i: m.cooling[i] == hot_capacity[i] * (m.hot_out[i, size] - hot_target[i])
    )
    m.heater = pyo.Constraint(
        m.streams, rule=lambda m, j: m.heating[j] == cold_capacity[j] * (cold_target[j] - m.cold_out[1, j])
    )

    # The quadratic term stands for pumping cost, which grows faster than area.
    exchangers = sum(0.2 * area + 0.001 * size * area**2 for area in m.area.values())
    m.cost = pyo.Objective(
        expr=exchangers + sum(0.08 * m.heating[k] + 0.015 * m.cooling[k] for k in m.streams)
    )
    return m
