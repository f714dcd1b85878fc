"""Families with large fronts or dense Hessians, on which to try what was tuned on others."""

from itertools import combinations, product

import numpy as np
import pyomo.environ as pyo


def _times(numbers, terms):
    return pyo.quicksum(number * term for number, term in zip(numbers.tolist(), terms, strict=True))


def soap_film(side: int = 110) -> pyo.ConcreteModel:
    """The least surface over a bump, held by a wavy frame."""
    m, h = pyo.ConcreteModel(), 1 / side
    m.height = pyo.Var(range(side + 1), range(side + 1), initialize=0.5)
    for (i, j), z in m.height.items():
        if {i, j} & {0, side}:
            z.fix(0.2 * np.sin(5 * i * h) * np.cos(4 * j * h))
        else:
            z.setlb(0.4 - 8 * ((i * h - 0.4) ** 2 + (j * h - 0.6) ** 2))
    z = m.height
    slopes = (
        (z[i + 1, j] - z[i, j]) ** 2 + (z[i, j + 1] - z[i, j]) ** 2 for i, j in product(range(side), repeat=2)
    )
    m.area = pyo.Objective(expr=pyo.quicksum(pyo.sqrt(h * h + slope) for slope in slopes))
    return m


def burgers(cells: int = 200, steps: int = 120) -> pyo.ConcreteModel:
    """A force that holds a viscous wave in place, in implicit steps."""
    m, dx, dt = pyo.ConcreteModel(), 1 / cells, 1 / steps
    m.speed = pyo.Var(range(steps + 1), range(cells + 1), initialize=0)
    m.force = pyo.Var(range(1, steps + 1), range(1, cells), bounds=(-1.5, 1.5), initialize=0)
    wave = [max(np.sin(2 * np.pi * j * dx), 0) for j in range(cells + 1)]
    for (t, j), v in m.speed.items():
        if t == 0 or j in (0, cells):
            v.fix(wave[j])

    def momentum(m, t, j):
        left, v, right = (m.speed[t, j + k] for k in (-1, 0, 1))
        change = 0.02 * (left - 2 * v + right) / dx**2 - v * (right - left) / (2 * dx) + m.force[t, j]
        return v == m.speed[t - 1, j] + dt * change

    m.momentum = pyo.Constraint(m.force.index_set(), rule=momentum)
    misses = ((m.speed[t, j] - wave[j]) ** 2 + 0.02 * f**2 for (t, j), f in m.force.items())
    m.cost = pyo.Objective(expr=dx * pyo.quicksum(misses))
    return m


def conductivity(side: int = 17) -> pyo.ConcreteModel:
    """The conductivity in a block, found from its temperatures."""
    m, h = pyo.ConcreteModel(), 1 / (side + 1)
    cells = list(product(range(side), repeat=3))
    m.temperature = pyo.Var(cells, initialize=0.1)
    m.conductivity = pyo.Var(cells, bounds=(0.2, 5), initialize=1)

    def heat(m, *cell):
        t, k, flows = m.temperature, m.conductivity, []
        for axis, step in product(range(3), (-1, 1)):
            other = tuple(c + step * (a == axis) for a, c in enumerate(cell))
            flows.append((k[cell] + k[other]) / 2 * (t[cell] - t[other]) if other in t else k[cell] * t[cell])
        return sum(flows) == 10 * h * h

    m.heat = pyo.Constraint(cells, rule=heat)
    seen = {cell: 0.6 * np.prod(np.sin(np.pi * h * (np.array(cell) + 1))) for cell in cells}
    misses = ((m.temperature[c] - seen[c]) ** 2 + 1e-2 * (m.conductivity[c] - 1) ** 2 for c in cells)
    m.misfit = pyo.Objective(expr=pyo.quicksum(misses))
    return m


def classifier(samples: int = 900) -> pyo.ConcreteModel:
    """The dual of a support vector machine with a Gaussian kernel: one full quadratic form."""
    m, rng = pyo.ConcreteModel(), np.random.default_rng(11)
    points = rng.normal(size=(samples, 4))
    labels = np.sign(points[:, 0] * points[:, 1] + 0.3 * rng.normal(size=samples))
    kernel = np.exp(-np.square(points[:, None] - points).sum(axis=2) / 4) * np.outer(labels, labels)
    m.weight = pyo.Var(range(samples), bounds=(0, 10), initialize=1)
    w = list(m.weight.values())
    m.balance = pyo.Constraint(expr=_times(labels, w) == 0)
    m.cost = pyo.Objective(expr=pyo.quicksum(a * (_times(kernel[i] / 2, w) - 1) for i, a in enumerate(w)))
    return m


def map_from_distances(towns: int = 300) -> pyo.ConcreteModel:
    """Places in the plane from noisy distances between all of them."""
    m, rng = pyo.ConcreteModel(), np.random.default_rng(12)
    truth = rng.uniform(0, 10, (towns, 2))
    guess = np.clip(truth + rng.normal(0, 0.5, truth.shape), 0, 10)
    m.at = pyo.Var(range(towns), range(2), initialize=lambda _, i, axis: guess[i, axis], bounds=(0, 10))
    misses = [1e-2 * (v - guess[index]) ** 2 for index, v in m.at.items()]
    for i, j in combinations(range(towns), 2):
        measured = float(np.square(truth[i] - truth[j]).sum() * rng.lognormal(0, 0.05))
        square = sum((m.at[i, axis] - m.at[j, axis]) ** 2 for axis in range(2))
        misses.append((square - measured) ** 2 / (1 + measured) / towns)
    m.stress = pyo.Objective(expr=pyo.quicksum(misses))
    return m


def counts(samples: int = 2500, features: int = 150) -> pyo.ConcreteModel:
    """Poisson regression, with the sums written inside the objective."""
    m, rng = pyo.ConcreteModel(), np.random.default_rng(13)
    table = (rng.normal(size=(samples, features)) / np.sqrt(features)).round(4)
    seen = rng.poisson(np.exp(1 + table @ rng.normal(size=features)))
    m.effect = pyo.Var(range(features), bounds=(-1.5, 1.5), initialize=0)
    w = list(m.effect.values())
    rates = pyo.quicksum(pyo.exp(1 + _times(row, w)) for row in table)
    m.surprise = pyo.Objective(expr=rates - _times(seen @ table, w))
    return m


def transport(towns: int = 260) -> pyo.ConcreteModel:
    """Shipments between all towns, spread out by their entropy."""
    m, rng = pyo.ConcreteModel(), np.random.default_rng(14)
    places, (supply, demand) = rng.random((towns, 2)), rng.dirichlet(np.full(towns, 5), 2) * towns**2
    m.flow = pyo.Var(range(towns), range(towns), bounds=(1e-9, None), initialize=1)
    m.sent = pyo.Constraint(range(towns), rule=lambda m, i: sum(m.flow[i, :]) == supply[i])
    m.received = pyo.Constraint(range(towns - 1), rule=lambda m, j: sum(m.flow[:, j]) == demand[j])
    distance = np.linalg.norm(places[:, None] - places, axis=2)
    costs = (float(distance[pair]) * f + 0.2 * f * pyo.log(f) for pair, f in m.flow.items())
    m.cost = pyo.Objective(expr=pyo.quicksum(costs))
    return m


def learnt_control(steps: int = 60, states: int = 8, neurons: int = 60) -> pyo.ConcreteModel:
    """Predictive control of a plant whose model is a network with two hidden layers."""
    m, rng = pyo.ConcreteModel(), np.random.default_rng(15)
    widths = (states + 3, neurons, neurons, states)
    weights = [rng.normal(size=(widths[k + 1], widths[k])) / np.sqrt(widths[k]) for k in range(3)]
    m.state = pyo.Var(range(steps), range(states), bounds=(-3, 3), initialize=0)
    m.input = pyo.Var(range(steps), range(3), bounds=(-1, 1), initialize=0)
    m.neuron = pyo.Var(range(steps), range(2), range(neurons), initialize=0)
    m.network, before = pyo.ConstraintList(), [1.0] * states
    for t in range(steps):
        layer = [*before, *m.input[t, :]]
        for k in range(2):
            for j, row in enumerate(weights[k]):
                m.network.add(m.neuron[t, k, j] == pyo.tanh(_times(row, layer)))
            layer = list(m.neuron[t, k, :])
        for j, row in enumerate(weights[2]):
            m.network.add(m.state[t, j] == 0.9 * before[j] + 0.3 * _times(row, layer))
        before = list(m.state[t, :])
    squares = [pyo.quicksum(v**2 for v in group.values()) for group in (m.state, m.input)]
    m.cost = pyo.Objective(expr=squares[0] + 0.1 * squares[1])
    return m


FAMILIES = (
    soap_film,
    burgers,
    conductivity,
    classifier,
    map_from_distances,
    counts,
    transport,
    learnt_control,
)
