"""Planar powered landing of a rocket through an atmosphere, with free final time, by the trapezoidal rule.

Units: km, seconds, tonnes, and MN for forces, so that force over mass is in km/s^2.
"""

import pyomo.environ as pyo

GRAVITY = 0.00981
EXHAUST_SPEED = 2.9
SCALE_HEIGHT = 8.0
DRAG_FACTOR = 5.0  # half the drag coefficient times the area, in square metres
INITIAL = {"range": -1.2, "height": 4.0, "vx": 0.07, "vz": -0.22, "mass": 30.0}
LANDED = {"range": 0.0, "height": 0.0, "vx": 0.0, "vz": -0.001}


def build(size: int) -> pyo.ConcreteModel:
    """`size` is the number of time steps."""
    m = pyo.ConcreteModel("rocket")
    m.nodes = pyo.RangeSet(0, size)
    m.steps = pyo.RangeSet(size)
    m.states = pyo.Set(initialize=list(INITIAL))
    m.initial = pyo.Param(m.states, initialize=INITIAL, mutable=True)

    def straight_line(_: pyo.ConcreteModel, s: str, k: int) -> float:
        return INITIAL[s] + (LANDED.get(s, 26.0) - INITIAL[s]) * k / size

    m.duration = pyo.Var(bounds=(10, 90), initialize=35)
    m.step = pyo.Var(within=pyo.NonNegativeReals, initialize=35 / size)
    m.state = pyo.Var(m.states, m.nodes, initialize=straight_line)
    m.slope = pyo.Var(m.states, m.nodes, initialize=0)
    m.thrust = pyo.Var(m.nodes, bounds=(0.15, 0.7), initialize=0.4)
    m.tilt = pyo.Var(m.nodes, bounds=(-0.4, 0.4), initialize=0)
    m.density = pyo.Var(m.nodes, within=pyo.NonNegativeReals, initialize=1)
    m.speed = pyo.Var(m.nodes, within=pyo.NonNegativeReals, initialize=0.1)
    m.drag_per_speed = pyo.Var(m.nodes, within=pyo.NonNegativeReals, initialize=0.5)
    m.force_x = pyo.Var(m.nodes, initialize=0)
    m.force_z = pyo.Var(m.nodes, initialize=0.4)
    m.g_force = pyo.Var(m.nodes, bounds=(0, 2.4), initialize=1.5)

    for name in ("atmosphere", "airspeed", "drag", "horizontal", "vertical", "load_factor"):
        m.add_component(name, pyo.Constraint(m.nodes))
    m.motion = pyo.Constraint(m.states, m.nodes)
    for k in m.nodes:
        height, vx, vz, mass = (m.state[s, k] for s in ("height", "vx", "vz", "mass"))
        height.setlb(-0.001)
        mass.setlb(22)
        m.atmosphere[k] = m.density[k] == 1.225 * pyo.exp(-height / SCALE_HEIGHT)
        m.airspeed[k] = m.speed[k] == pyo.sqrt(vx**2 + vz**2 + 1e-6)
        m.drag[k] = m.drag_per_speed[k] == DRAG_FACTOR * m.density[k] * m.speed[k]
        m.horizontal[k] = m.force_x[k] == m.thrust[k] * pyo.sin(m.tilt[k]) - m.drag_per_speed[k] * vx
        m.vertical[k] = m.force_z[k] == m.thrust[k] * pyo.cos(m.tilt[k]) - m.drag_per_speed[k] * vz
        m.load_factor[k] = m.g_force[k] == m.force_z[k] / (mass * GRAVITY)
        slopes = (vx, vz, m.force_x[k] / mass, m.force_z[k] / mass - GRAVITY, -m.thrust[k] / EXHAUST_SPEED)
        for s, slope in zip(m.states, slopes, strict=True):
            m.motion[s, k] = m.slope[s, k] == slope

    def trapezoid(m: pyo.ConcreteModel, s: str, k: int) -> object:
        return m.state[s, k] == m.state[s, k - 1] + m.step / 2 * (m.slope[s, k - 1] + m.slope[s, k])

    m.grid = pyo.Constraint(expr=m.duration == size * m.step)
    m.trapezoid = pyo.Constraint(m.states, m.steps, rule=trapezoid)
    m.entry = pyo.Constraint(m.states, rule=lambda m, s: m.state[s, 0] == m.initial[s])
    m.touchdown = pyo.Constraint(list(LANDED), rule=lambda m, s: m.state[s, size] == LANDED[s])

    effort = sum(m.tilt[k] ** 2 + m.thrust[k] ** 2 for k in m.nodes) / size
    m.remaining_mass = pyo.Objective(expr=100 * (m.state["mass", size] - 0.5 * effort), sense=pyo.maximize)
    return m
