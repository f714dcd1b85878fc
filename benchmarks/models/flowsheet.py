"""Parallel steady-state trains that share a feed supply and a steam system.

Each train is mixer -> heater -> reactor -> cooler -> flash -> splitter, and the splitter returns most of
the vapour to the mixer. A reacts to the heavier B; the inert I leaves with the purge. Every unit has
its own inlet and outlet variables, which streams copy. Units: kmol/h, K, bar, MJ/h.
"""

import random

import pyomo.environ as pyo
from pyomo.core.base.block import BlockData
from pyomo.network import Arc, Port

COMPONENTS = ("A", "B", "I")
FEED_FRACTION = {"A": 0.97, "B": 0.0, "I": 0.03}
HEAT_CAPACITY = {"A": 0.09, "B": 0.11, "I": 0.03}
BOILING_POINT = {"A": 245.0, "B": 365.0, "I": 170.0}
TYPICAL_FLOW = {"A": 8.0, "B": 4.0, "I": 1.0}
REACTION_HEAT = 3.0


def _add_port(unit: BlockData, name: str, temperature: float) -> BlockData:
    state = pyo.Block(concrete=True)
    unit.add_component(name, state)
    state.flow = pyo.Var(COMPONENTS, within=pyo.NonNegativeReals, initialize=TYPICAL_FLOW)
    state.temperature = pyo.Var(bounds=(270, 520), initialize=temperature)
    state.pressure = pyo.Var(bounds=(1, 25), initialize=8)
    state.port = Port(
        initialize={"flow": state.flow, "temperature": state.temperature, "pressure": state.pressure}
    )
    return state


def _add_enthalpy(*states: BlockData) -> None:
    for state in states:
        capacity = sum(HEAT_CAPACITY[c] * state.flow[c] for c in COMPONENTS)
        state.enthalpy = pyo.Var(initialize=50)
        state.enthalpy_law = pyo.Constraint(expr=state.enthalpy == capacity * (state.temperature - 298))


def _add_composition(*states: BlockData) -> None:
    for state in states:
        state.total = pyo.Var(bounds=(0.01, None), initialize=13)
        state.fraction = pyo.Var(COMPONENTS, bounds=(0, 1), initialize=1 / 3)
        state.total_law = pyo.Constraint(expr=state.total == sum(state.flow.values()))
        state.fraction_law = pyo.Constraint(
            COMPONENTS, rule=lambda s, c: s.flow[c] == s.fraction[c] * s.total
        )


def _mixer(unit: BlockData) -> None:
    recycle, outlet = _add_port(unit, "recycle", 320), _add_port(unit, "outlet", 310)
    _add_enthalpy(recycle, outlet)
    unit.feed = pyo.Var(bounds=(2, 15), initialize=8)
    unit.mass = pyo.Constraint(
        COMPONENTS, rule=lambda u, c: outlet.flow[c] == recycle.flow[c] + FEED_FRACTION[c] * u.feed
    )
    unit.energy = pyo.Constraint(expr=outlet.enthalpy == recycle.enthalpy)  # the feed is at the datum, 298 K
    unit.work = pyo.Var(within=pyo.NonNegativeReals, initialize=5)
    lift = (outlet.pressure / recycle.pressure) ** 0.25 - 1
    unit.compression = pyo.Constraint(
        expr=unit.work == 0.04 * sum(recycle.flow.values()) * recycle.temperature * lift
    )


def _exchanger(unit: BlockData, inlet_temperature: float, outlet_temperature: float) -> None:
    inlet, outlet = _add_port(unit, "inlet", inlet_temperature), _add_port(unit, "outlet", outlet_temperature)
    _add_enthalpy(inlet, outlet)
    unit.duty = pyo.Var(initialize=0)
    unit.mass = pyo.Constraint(COMPONENTS, rule=lambda _, c: outlet.flow[c] == inlet.flow[c])
    unit.energy = pyo.Constraint(expr=outlet.enthalpy == inlet.enthalpy + unit.duty)
    unit.friction = pyo.Constraint(expr=outlet.pressure == inlet.pressure - 0.3)


def _reactor(unit: BlockData, activity: float) -> None:
    inlet, outlet = _add_port(unit, "inlet", 400), _add_port(unit, "outlet", 420)
    _add_enthalpy(inlet, outlet)
    _add_composition(outlet)
    outlet.temperature.setub(450)
    unit.k = pyo.Var(within=pyo.NonNegativeReals, initialize=1.5)
    unit.extent = pyo.Var(within=pyo.NonNegativeReals, initialize=5)
    unit.arrhenius = pyo.Constraint(
        expr=unit.k == activity * unit.model().catalyst * pyo.exp(4500 * (1 / 420 - 1 / outlet.temperature))
    )
    unit.kinetics = pyo.Constraint(expr=unit.extent == unit.k * outlet.pressure * outlet.fraction["A"])
    made = {"A": -1, "B": 1, "I": 0}
    unit.mass = pyo.Constraint(
        COMPONENTS, rule=lambda u, c: outlet.flow[c] == inlet.flow[c] + made[c] * u.extent
    )
    unit.energy = pyo.Constraint(expr=outlet.enthalpy == inlet.enthalpy + REACTION_HEAT * unit.extent)
    unit.friction = pyo.Constraint(expr=outlet.pressure == inlet.pressure - 0.005 * outlet.total**2)


def _flash(unit: BlockData) -> None:
    inlet, vapour, liquid = (_add_port(unit, name, 320) for name in ("inlet", "vapour", "liquid"))
    _add_composition(vapour, liquid)
    liquid.fraction["B"].setlb(0.85)
    unit.saturation = pyo.Var(
        COMPONENTS, within=pyo.NonNegativeReals, initialize={"A": 12, "B": 0.2, "I": 140}
    )
    unit.ratio = pyo.Var(COMPONENTS, within=pyo.NonNegativeReals, initialize={"A": 2, "B": 0.03, "I": 20})
    unit.trouton = pyo.Constraint(
        COMPONENTS,
        rule=lambda u, c: u.saturation[c] == pyo.exp(10.6 * (1 - BOILING_POINT[c] / inlet.temperature)),
    )
    unit.raoult = pyo.Constraint(COMPONENTS, rule=lambda u, c: u.ratio[c] == u.saturation[c] / inlet.pressure)
    unit.equilibrium = pyo.Constraint(
        COMPONENTS, rule=lambda u, c: vapour.fraction[c] == u.ratio[c] * liquid.fraction[c]
    )
    unit.mass = pyo.Constraint(COMPONENTS, rule=lambda _, c: inlet.flow[c] == vapour.flow[c] + liquid.flow[c])
    _same_conditions(unit, inlet, vapour, liquid)


def _splitter(unit: BlockData) -> None:
    inlet, recycle, purge = (_add_port(unit, name, 320) for name in ("inlet", "recycle", "purge"))
    unit.purged = pyo.Var(bounds=(0.02, 0.6), initialize=0.2)
    unit.split = pyo.Constraint(COMPONENTS, rule=lambda u, c: purge.flow[c] == u.purged * inlet.flow[c])
    unit.mass = pyo.Constraint(COMPONENTS, rule=lambda _, c: inlet.flow[c] == recycle.flow[c] + purge.flow[c])
    _same_conditions(unit, inlet, recycle, purge)


def _same_conditions(unit: BlockData, inlet: BlockData, *outlets: BlockData) -> None:
    unit.conditions = pyo.ConstraintList()
    for outlet in outlets:
        unit.conditions.add(outlet.temperature == inlet.temperature)
        unit.conditions.add(outlet.pressure == inlet.pressure)


def _train(train: BlockData, activity: float) -> None:
    for name in ("mixer", "heater", "reactor", "cooler", "flash", "splitter"):
        train.add_component(name, pyo.Block(concrete=True))
    _mixer(train.mixer)
    _exchanger(train.heater, 310, 400)
    _reactor(train.reactor, activity)
    _exchanger(train.cooler, 420, 320)
    _flash(train.flash)
    _splitter(train.splitter)
    train.heater.duty.setlb(0)
    train.cooler.duty.setub(0)
    train.cooler.outlet.temperature.setlb(300)
    streams = [
        (train.mixer.outlet, train.heater.inlet),
        (train.heater.outlet, train.reactor.inlet),
        (train.reactor.outlet, train.cooler.inlet),
        (train.cooler.outlet, train.flash.inlet),
        (train.flash.vapour, train.splitter.inlet),
        (train.splitter.recycle, train.mixer.recycle),
    ]
    for number, (source, destination) in enumerate(streams, 1):
        train.add_component(f"stream{number}", Arc(source=source.port, destination=destination.port))
    costs = (
        6 * train.mixer.feed + 0.02 * train.heater.duty - 0.004 * train.cooler.duty + 0.1 * train.mixer.work
    )
    train.margin = pyo.Var(initialize=0)
    train.economics = pyo.Constraint(
        expr=train.margin == train.model().price * train.flash.liquid.flow["B"] - costs
    )


def build(size: int) -> pyo.ConcreteModel:
    """`size` is the number of trains, which differ in the activity of their catalyst."""
    generator = random.Random(1)
    m = pyo.ConcreteModel("flowsheet")
    m.catalyst = pyo.Param(initialize=1.0, mutable=True)  # a factor on the activity of all
    m.price = pyo.Param(initialize=12, mutable=True)
    m.train = pyo.Block(pyo.RangeSet(size))
    trains = list(m.train.values())
    for train in trains:
        _train(train, activity=generator.uniform(1.0, 2.2))
    pyo.TransformationFactory("network.expand_arcs").apply_to(m)
    m.feed_supply = pyo.Constraint(expr=sum(train.mixer.feed for train in trains) <= 8 * size)
    m.steam_supply = pyo.Constraint(expr=sum(train.heater.duty for train in trains) <= 150 * size)
    m.profit = pyo.Objective(expr=sum(train.margin for train in trains), sense=pyo.maximize)
    return m
