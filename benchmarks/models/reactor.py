"""Start-up of a cooled stirred tank with the exothermic reactions A -> B -> C, by Radau collocation.

Feed rate and coolant temperature bring B to its target without overheating. Units: mol/L, K, minutes.
"""

import pyomo.environ as pyo
from pyomo.dae import ContinuousSet, DerivativeVar

HORIZON = 30.0
REFERENCE_TEMPERATURE = 340.0
RATE_AT_REFERENCE = {1: 0.6, 2: 0.08}  # 1/min
ACTIVATION = {1: 6000.0, 2: 8000.0}  # K
ADIABATIC_RISE = {1: 22.0, 2: 12.0}  # K L/mol
COOLING_RATE = 0.8  # 1/min
JACKET_LAG = 1.5
TARGET = 1.25


def build(size: int) -> pyo.ConcreteModel:
    """`size` is the number of finite elements, each with three collocation points."""
    m = pyo.ConcreteModel("reactor")
    m.t = ContinuousSet(bounds=(0, HORIZON))
    m.species = pyo.Set(initialize=["A", "B", "C"])
    m.reactions = pyo.RangeSet(2)
    m.feed_concentration = pyo.Param(initialize=2.0, mutable=True)
    m.feed_temperature = pyo.Param(initialize=325.0, mutable=True)

    m.c = pyo.Var(m.species, m.t, within=pyo.NonNegativeReals, initialize=0.6)
    m.temperature = pyo.Var(m.t, bounds=(290, 346), initialize=330)
    m.jacket = pyo.Var(m.t, bounds=(280, 370), initialize=330)
    m.dc = DerivativeVar(m.c, initialize=0)
    m.dtemperature = DerivativeVar(m.temperature, initialize=0)
    m.djacket = DerivativeVar(m.jacket, initialize=0)
    m.dilution = pyo.Var(m.t, bounds=(0.05, 0.8), initialize=0.3)
    m.coolant = pyo.Var(m.t, bounds=(285, 360), initialize=330)
    m.k = pyo.Var(m.reactions, m.t, within=pyo.NonNegativeReals, initialize=0.2)
    m.rate = pyo.Var(m.reactions, m.t, initialize=0.1)
    m.production = pyo.Var(m.species, m.t, initialize=0)
    m.heat_released = pyo.Var(m.t, initialize=0)
    m.heat_removed = pyo.Var(m.t, bounds=(-20, 12), initialize=0)

    def arrhenius(m: pyo.ConcreteModel, r: int, t: float) -> object:
        exponent = ACTIVATION[r] * (1 / REFERENCE_TEMPERATURE - 1 / m.temperature[t])
        return m.k[r, t] == RATE_AT_REFERENCE[r] * pyo.exp(exponent)

    def stoichiometry(m: pyo.ConcreteModel, s: str, t: float) -> object:
        first, second = m.rate[1, t], m.rate[2, t]
        return m.production[s, t] == {"A": -first, "B": first - second, "C": second}[s]

    def mass_balance(m: pyo.ConcreteModel, s: str, t: float) -> object:
        feed = m.feed_concentration if s == "A" else 0
        return m.dc[s, t] == m.dilution[t] * (feed - m.c[s, t]) + m.production[s, t]

    def energy_balance(m: pyo.ConcreteModel, t: float) -> object:
        carried = m.dilution[t] * (m.feed_temperature - m.temperature[t])
        return m.dtemperature[t] == carried + m.heat_released[t] - m.heat_removed[t]

    m.arrhenius = pyo.Constraint(m.reactions, m.t, rule=arrhenius)
    m.kinetics = pyo.Constraint(
        m.reactions, m.t, rule=lambda m, r, t: m.rate[r, t] == m.k[r, t] * m.c["A" if r == 1 else "B", t]
    )
    m.stoichiometry = pyo.Constraint(m.species, m.t, rule=stoichiometry)
    m.release = pyo.Constraint(
        m.t,
        rule=lambda m, t: m.heat_released[t] == sum(ADIABATIC_RISE[r] * m.rate[r, t] for r in m.reactions),
    )
    m.removal = pyo.Constraint(
        m.t, rule=lambda m, t: m.heat_removed[t] == COOLING_RATE * (m.temperature[t] - m.jacket[t])
    )
    m.mass_balance = pyo.Constraint(m.species, m.t, rule=mass_balance)
    m.energy_balance = pyo.Constraint(m.t, rule=energy_balance)
    m.jacket_balance = pyo.Constraint(
        m.t,
        rule=lambda m, t: m.djacket[t] == (m.coolant[t] - m.jacket[t]) / JACKET_LAG + 0.3 * m.heat_removed[t],
    )
    for species, concentration in {"A": 1.0, "B": 0.05, "C": 0.01}.items():
        m.c[species, 0].fix(concentration)
    m.temperature[0].fix(315)
    m.jacket[0].fix(315)

    collocation = pyo.TransformationFactory("dae.collocation")
    collocation.apply_to(m, nfe=size, ncp=3, scheme="LAGRANGE-RADAU")
    for control in (m.dilution, m.coolant):
        collocation.reduce_collocation_points(m, var=control, ncp=1, contset=m.t)

    m.cost = pyo.Objective(
        expr=HORIZON
        / len(m.t)
        * sum(
            100 * (m.c["B", t] - TARGET) ** 2
            + 20 * (m.dilution[t] - 0.4) ** 2
            + 0.002 * (m.coolant[t] - 330) ** 2
            for t in m.t
        )
    )
    return m
