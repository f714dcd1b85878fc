"""Models that are stated in natural units and written in others."""

from math import inf

import numpy as np

import nlpresolve
from tests.reference import Builder


class InUnits:
    """Each variable, row and objective gets a unit of up to 10^`spread` either way."""

    def __init__(self, seed=0, spread=0):
        self.builder, self.units, self.rows, self.bounds = Builder(), {}, [], {}
        self.objective, self.row_units, self.objective_unit = None, {}, 1.0
        random = np.random.default_rng([seed, 1])
        self._unit = lambda: 10 ** random.uniform(-spread, spread)

    def var(self, name, lower=-inf, upper=inf, start=None):
        unit = self.units[name] = self._unit()
        self.bounds[name] = lower, upper
        return unit * self.builder.var(name, lower / unit, upper / unit, start and start / unit)

    def row(self, name, expr, lower=-inf, upper=inf):
        unit = self.row_units[name] = self._unit()
        self.rows.append((expr, lower, upper))
        self.builder.row(name, expr / unit, lower / unit, upper / unit)

    def equal(self, name, expr, value=0.0):
        self.row(name, expr, value, value)

    def minimize(self, expr):
        self.objective, self.objective_unit = expr, self._unit()
        self.builder.minimize(expr / self.objective_unit)

    def at(self, expr, values):
        """By the reference evaluator, given the variables' natural values by name."""
        return expr.at({name: value / self.units[name] for name, value in values.items()})

    def solve(self, path, **choices):
        """The solution, and its natural values by name."""
        self.builder.write(path)
        solution = nlpresolve.solve(path, **choices)
        names = path.with_suffix(".col").read_text().split()
        x = np.full(len(names), np.nan) if solution.x is None else solution.x
        return solution, {name: value * self.units[name] for name, value in zip(names, x, strict=True)}
