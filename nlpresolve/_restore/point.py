"""A problem's rows and first derivatives at one point."""

from functools import cached_property

import numpy as np

from .._model import _calculus
from .._model.arrays import Floats, totals
from .._model.derivatives import Jacobian
from .._model.problem import Problem


class Point:
    def __init__(self, problem: Problem, x: Floats, jacobian: Jacobian | None = None) -> None:
        """Points of one problem may share a `jacobian`."""
        self.problem, self.x, self._jacobian = problem, x, jacobian
        self.values = _calculus.evaluate(problem.tape, x)
        self.outputs = self.values[problem.tape.first_output :]

    def objective(self, index: int = 0) -> float:
        problem = self.problem
        return float(self.outputs[problem.first_objective + index]) if index < problem.n_objectives else 0.0

    @cached_property
    def jacobian(self) -> Jacobian:
        return self._jacobian or self.problem.plans.jacobian

    @cached_property
    def constraints(self) -> Floats:
        return np.concatenate([self.outputs[: self.problem.n_rows], self.x])

    @cached_property
    def slopes(self) -> Floats:
        return self.jacobian.of_partials(self.partials)

    @cached_property
    def partials(self) -> Floats:
        """As `_calculus.differentiate` has them."""
        partials = self.jacobian.partials.copy()
        _calculus.differentiate(self.problem.tape, self.jacobian.atoms, self.values, partials)
        return partials

    def terms(self, y: Floats, objective: int | None) -> Floats:
        """Each Jacobian entry's share of grad f - J'y. A zero multiplier hides an infinite entry."""
        problem = self.problem
        weights = np.zeros(problem.tape.n_outputs)
        weights[: problem.n_rows] = -y
        if objective is not None and objective < problem.n_objectives:
            weights[problem.first_objective + objective] = 1.0
        weights = np.repeat(weights, np.diff(self.jacobian.incidence.indptr))
        terms = weights * self.slopes
        return terms if np.isfinite(terms).all() else np.where(weights == 0, 0.0, terms)

    def reduced_costs(self, y: Floats, objective: int | None) -> Floats:
        """grad f - J'y."""
        return self.by_column(self.terms(y, objective))

    def by_column(self, terms: Floats) -> Floats:
        return totals(self.jacobian.incidence.col, terms, self.problem.n_vars)
