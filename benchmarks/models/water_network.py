"""A day's pump schedule for a looped water network with a storage tank, under a varying tariff.

Junctions form a square grid. Pumps feed two opposite corners and the tank floats on the middle.
Units: L/s, metres, hours, kW.
"""

import math
import random

import pyomo.environ as pyo

HOURS = 24
TOTAL_DEMAND = 200.0
SERVICE_PRESSURE = 20.0
TANK_FLOOR, TANK_AREA, INITIAL_LEVEL = 42.0, 600.0, 3.0


def _friction(flow: pyo.Var) -> object:
    """Hazen-Williams, flow * |flow|^0.852, smoothed around zero flow."""
    return flow * (flow**2 + 1) ** 0.426


def build(size: int) -> pyo.ConcreteModel:
    """`size` is the number of junctions along a side of the grid."""
    generator = random.Random(1)
    junctions = range(size * size)
    pipes = [(n, n + 1) for n in junctions if (n + 1) % size] + [(n, n + size) for n in junctions[:-size]]
    elevation = [generator.uniform(5, 20) for _ in junctions]
    share = [generator.uniform(0.5, 1.5) / len(junctions) for _ in junctions]
    resistance = {pipe: generator.uniform(0.0008, 0.003) for pipe in pipes}
    stations, tank = {"west": junctions[0], "east": junctions[-1]}, size // 2 * (size + 1)
    pattern = [1 - 0.4 * math.cos(2 * math.pi * (t - 2) / HOURS) for t in range(HOURS)]
    tariff = [0.22 if 7 <= t < 21 else 0.1 for t in range(HOURS)]

    m = pyo.ConcreteModel("water_network")
    m.hours = pyo.RangeSet(0, HOURS - 1)
    m.junctions = pyo.Set(initialize=junctions)
    m.pipes = pyo.Set(initialize=pipes, dimen=2)
    m.pumps = pyo.Set(initialize=list(stations))

    m.head = pyo.Var(m.junctions, m.hours, initialize=48)
    m.pressure = pyo.Var(m.junctions, m.hours, bounds=(SERVICE_PRESSURE, 80), initialize=35)
    m.leak = pyo.Var(m.junctions, m.hours, within=pyo.NonNegativeReals, initialize=0.1)
    m.flow = pyo.Var(m.pipes, m.hours, bounds=(-250, 250), initialize=5)
    m.loss = pyo.Var(m.pipes, m.hours, initialize=0)
    m.pumped = pyo.Var(m.pumps, m.hours, bounds=(10, 220), initialize=100)
    m.speed = pyo.Var(m.pumps, m.hours, bounds=(0.5, 1.15), initialize=0.9)
    m.lift = pyo.Var(m.pumps, m.hours, within=pyo.NonNegativeReals, initialize=50)
    m.power = pyo.Var(m.pumps, m.hours, within=pyo.NonNegativeReals, initialize=60)
    m.filling = pyo.Var(m.hours, initialize=0)
    m.level = pyo.Var(m.hours, bounds=(0.5, 6), initialize=INITIAL_LEVEL)

    for names, index in (
        (("gauge", "leakage", "continuity"), m.junctions),
        (("friction", "energy"), m.pipes),
        (("pump_curve", "discharge", "consumption"), m.pumps),
    ):
        for name in names:
            m.add_component(name, pyo.Constraint(index, m.hours))
    m.storage = pyo.Constraint(m.hours)
    m.riser = pyo.Constraint(m.hours)
    for t in m.hours:
        inflows = {n: [-m.leak[n, t]] for n in junctions}
        for i, j in pipes:
            m.friction[i, j, t] = m.loss[i, j, t] == resistance[i, j] * _friction(m.flow[i, j, t])
            m.energy[i, j, t] = m.loss[i, j, t] == m.head[i, t] - m.head[j, t]
            inflows[i].append(-m.flow[i, j, t])
            inflows[j].append(m.flow[i, j, t])
        for p, n in stations.items():
            m.pump_curve[p, t] = m.lift[p, t] == 75 * m.speed[p, t] ** 2 - 0.0008 * m.pumped[p, t] ** 2
            m.discharge[p, t] = m.head[n, t] == 2 + m.lift[p, t]
            m.consumption[p, t] = m.power[p, t] == 0.00981 * m.pumped[p, t] * m.lift[p, t] / 0.75
            inflows[n].append(m.pumped[p, t])
        before = m.level[t - 1] if t else INITIAL_LEVEL
        m.storage[t] = m.level[t] == before + 3.6 * m.filling[t] / TANK_AREA
        m.riser[t] = m.head[tank, t] == TANK_FLOOR + m.level[t] + 0.0005 * _friction(m.filling[t])
        inflows[tank].append(-m.filling[t])
        for n in junctions:
            m.gauge[n, t] = m.pressure[n, t] == m.head[n, t] - elevation[n]
            m.leakage[n, t] = m.leak[n, t] == 3 * share[n] * pyo.sqrt(m.pressure[n, t])
            m.continuity[n, t] = sum(inflows[n]) == TOTAL_DEMAND * share[n] * pattern[t]
    m.refilled = pyo.Constraint(expr=m.level[HOURS - 1] >= INITIAL_LEVEL)

    m.cost = pyo.Objective(expr=sum(tariff[t] * m.power[p, t] for p in m.pumps for t in m.hours))
    return m
