"""A binary column that is steered to its product purities by reflux and boil-up.

Stage 1 is the reboiler and the last stage a total condenser. Flows are in kmol/min, time in minutes.
"""

import pyomo.environ as pyo
from pyomo.dae import ContinuousSet, DerivativeVar

STAGES = 20
FEED_STAGE = 10
FEED_FLOW = 1.0
TOP_TARGET, BOTTOM_TARGET = 0.97, 0.03
HORIZON = 60.0


def _initial_fraction(stage: int) -> float:
    return 0.1 + 0.8 * (stage - 1) / (STAGES - 1)


def build(size: int) -> pyo.ConcreteModel:
    """`size` is the number of implicit Euler steps."""
    m = pyo.ConcreteModel("distillation")
    m.t = ContinuousSet(bounds=(0, HORIZON))
    m.stages = pyo.RangeSet(STAGES)
    m.boiling = pyo.RangeSet(STAGES - 1)
    m.volatility = pyo.Param(initialize=1.9, mutable=True)
    m.feed_fraction = pyo.Param(initialize=0.45, mutable=True)
    m.measured = pyo.Param(m.stages, initialize=lambda _, n: _initial_fraction(n), mutable=True)

    m.x = pyo.Var(m.stages, m.t, bounds=(0, 1), initialize=lambda _, n, t: _initial_fraction(n))
    m.dxdt = DerivativeVar(m.x, wrt=m.t, initialize=0)
    m.y = pyo.Var(m.boiling, m.t, bounds=(0, 1), initialize=0.5)
    m.reflux_ratio = pyo.Var(m.t, bounds=(1, 6), initialize=3)
    m.boilup = pyo.Var(m.t, bounds=(0.8, 2.5), initialize=1.8)
    m.distillate = pyo.Var(m.t, bounds=(0.1, None), initialize=0.5)
    m.bottoms = pyo.Var(m.t, bounds=(0.1, None), initialize=0.5)
    m.reflux = pyo.Var(m.t, within=pyo.NonNegativeReals, initialize=1.3)
    m.stripping_flow = pyo.Var(m.t, within=pyo.NonNegativeReals, initialize=2.3)

    def equilibrium(m: pyo.ConcreteModel, n: int, t: float) -> object:
        return m.y[n, t] == m.volatility * m.x[n, t] / (1 + (m.volatility - 1) * m.x[n, t])

    def balance(m: pyo.ConcreteModel, n: int, t: float) -> object:
        x, y, vapour = m.x, m.y, m.boilup[t]
        if n == STAGES:
            return 2.0 * m.dxdt[n, t] == vapour * (y[n - 1, t] - x[n, t])
        falling = (m.reflux[t] if n >= FEED_STAGE else m.stripping_flow[t]) * x[n + 1, t]
        if n == 1:
            return 3.0 * m.dxdt[n, t] == falling - m.bottoms[t] * x[n, t] - vapour * y[n, t]
        leaving = (m.reflux[t] if n > FEED_STAGE else m.stripping_flow[t]) * x[n, t]
        feed = FEED_FLOW * m.feed_fraction if n == FEED_STAGE else 0
        return 0.4 * m.dxdt[n, t] == feed + falling - leaving + vapour * (y[n - 1, t] - y[n, t])

    m.equilibrium = pyo.Constraint(m.boiling, m.t, rule=equilibrium)
    m.balance = pyo.Constraint(m.stages, m.t, rule=balance)
    m.reflux_split = pyo.Constraint(m.t, rule=lambda m, t: m.reflux[t] == m.reflux_ratio[t] * m.distillate[t])
    m.condenser = pyo.Constraint(m.t, rule=lambda m, t: m.boilup[t] == m.reflux[t] + m.distillate[t])
    m.feed_stage = pyo.Constraint(m.t, rule=lambda m, t: m.stripping_flow[t] == m.reflux[t] + FEED_FLOW)
    m.reboiler = pyo.Constraint(m.t, rule=lambda m, t: m.bottoms[t] == m.stripping_flow[t] - m.boilup[t])
    m.initial = pyo.Constraint(m.stages, rule=lambda m, n: m.x[n, 0] == m.measured[n])
    pyo.TransformationFactory("dae.finite_difference").apply_to(m, nfe=size, scheme="BACKWARD")

    m.cost = pyo.Objective(
        expr=HORIZON
        / size
        * sum(
            1000 * (m.x[STAGES, t] - TOP_TARGET) ** 2
            + 1000 * (m.x[1, t] - BOTTOM_TARGET) ** 2
            + 0.1 * (m.reflux_ratio[t] - 3) ** 2
            + 0.5 * (m.boilup[t] - 1.8) ** 2
            for t in m.t
        )
    )
    return m
