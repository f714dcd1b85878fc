"""Arrhenius parameters of A + B -> C, C -> D and 2 A -> E, fitted to isothermal batch experiments.

The measurements are simulated, with seeded noise. Each experiment has its own copy of the parameters,
tied to the shared ones, as scenario-based estimation tools arrange it. Units: mol/L, K, hours.
"""

import math
import random
from collections.abc import Mapping
from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.block import BlockData
from pyomo.dae import ContinuousSet, DerivativeVar

SPECIES = ("A", "B", "C", "D", "E")
MEASURED = ("A", "C", "D")
REACTIONS = (1, 2, 3)
STOICHIOMETRY = {1: {"A": -1, "B": -1, "C": 1}, 2: {"C": -1, "D": 1}, 3: {"A": -2, "E": 1}}
TRUE_LOG_RATE = {1: 0.2, 2: -1.2, 3: -2.0}  # at 330 K
TRUE_ACTIVATION = {1: 5.0, 2: 7.5, 3: 6.0}  # thousands of kelvin
SAMPLE_TIMES = tuple(0.5 * k for k in range(1, 9))
NOISE = 0.01


def _coldness(temperature: float) -> float:
    return 1000 * (1 / temperature - 1 / 330)


def _driving_force(reaction: int, c: Mapping[str, Any]) -> Any:
    return {1: c["A"] * c["B"], 2: c["C"], 3: c["A"] ** 2}[reaction]


def _simulate(temperature: float, charge: dict[str, float]) -> dict[float, dict[str, float]]:
    """True concentrations at the sample times, by the midpoint rule."""
    k = {r: math.exp(TRUE_LOG_RATE[r] - TRUE_ACTIVATION[r] * _coldness(temperature)) for r in REACTIONS}

    def advance(start: dict[str, float], slope_at: dict[str, float], step: float) -> dict[str, float]:
        rate = {r: k[r] * _driving_force(r, slope_at) for r in REACTIONS}
        return {
            s: start[s] + step * sum(STOICHIOMETRY[r].get(s, 0) * rate[r] for r in REACTIONS) for s in SPECIES
        }

    samples, c, now = {}, charge, 0.0
    for time in SAMPLE_TIMES:
        step = (time - now) / 50
        for _ in range(50):
            c = advance(c, advance(c, c, step / 2), step)
        samples[time], now = c, time
    return samples


def _experiment(b: BlockData, generator: random.Random) -> None:
    temperature = generator.uniform(310, 350)
    charge = dict.fromkeys(SPECIES, 0.02) | {
        "A": generator.uniform(0.7, 1.5),
        "B": generator.uniform(0.7, 1.5),
    }
    truth = _simulate(temperature, charge)
    data = {(s, t): truth[t][s] + generator.gauss(0, NOISE) for s in MEASURED for t in SAMPLE_TIMES}

    b.t = ContinuousSet(initialize=(0, *SAMPLE_TIMES))
    b.log_rate = pyo.Var(REACTIONS, initialize=-1)
    b.activation = pyo.Var(REACTIONS, initialize=4)
    b.k = pyo.Var(REACTIONS, within=pyo.NonNegativeReals, initialize=0.4)
    b.c = pyo.Var(SPECIES, b.t, bounds=(0, 3), initialize=0.5)
    b.dc = DerivativeVar(b.c, wrt=b.t, initialize=0)
    b.rate = pyo.Var(REACTIONS, b.t, initialize=0.1)
    b.error = pyo.Var(MEASURED, SAMPLE_TIMES, initialize=0)

    def kinetics(b: BlockData, r: int, t: float) -> object:
        return b.rate[r, t] == b.k[r] * _driving_force(r, {s: b.c[s, t] for s in SPECIES})

    def balance(b: BlockData, s: str, t: float) -> object:
        return b.dc[s, t] == sum(STOICHIOMETRY[r].get(s, 0) * b.rate[r, t] for r in REACTIONS)

    b.arrhenius = pyo.Constraint(
        REACTIONS,
        rule=lambda b, r: b.k[r] == pyo.exp(b.log_rate[r] - b.activation[r] * _coldness(temperature)),
    )
    b.kinetics = pyo.Constraint(REACTIONS, b.t, rule=kinetics)
    b.balance = pyo.Constraint(SPECIES, b.t, rule=balance)
    b.charge = pyo.Constraint(SPECIES, rule=lambda b, s: b.c[s, 0] == charge[s])
    b.measurement = pyo.Constraint(
        MEASURED, SAMPLE_TIMES, rule=lambda b, s, t: b.error[s, t] == b.c[s, t] - data[s, t]
    )
    pyo.TransformationFactory("dae.collocation").apply_to(b, nfe=16, ncp=3, scheme="LAGRANGE-RADAU")


def build(size: int) -> pyo.ConcreteModel:
    """`size` is the number of experiments. It takes two to determine the activation energies."""
    generator = random.Random(1)
    m = pyo.ConcreteModel("estimation")
    m.runs = pyo.RangeSet(size)
    m.log_rate = pyo.Var(REACTIONS, bounds=(-6, 3), initialize=-1)
    m.activation = pyo.Var(REACTIONS, bounds=(1, 15), initialize=4)
    m.run = pyo.Block(m.runs)
    for run in m.run.values():
        _experiment(run, generator)
    m.same_rate = pyo.Constraint(
        m.runs, REACTIONS, rule=lambda m, e, r: m.run[e].log_rate[r] == m.log_rate[r]
    )
    m.same_activation = pyo.Constraint(
        m.runs, REACTIONS, rule=lambda m, e, r: m.run[e].activation[r] == m.activation[r]
    )
    m.misfit = pyo.Objective(
        expr=sum((error / NOISE) ** 2 for run in m.run.values() for error in run.error.values()) / size
    )
    return m
