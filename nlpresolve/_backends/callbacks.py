"""A problem's values and derivatives, in the form that cyipopt asks for."""

import math
from time import perf_counter

import numpy as np

from .._model import _calculus
from .._model.arrays import Floats, Ints
from .._model.derivatives import Hessian, Jacobian
from .._model.problem import Problem
from .._timing import Seconds


class Callbacks:
    """The functions that IPOPT calls. It minimises, so a maximised objective changes sign."""

    def __init__(self, problem: Problem, seconds: Seconds, failure: type[Exception]) -> None:
        self._problem, self._seconds, self._failure = problem, seconds, failure
        self._tape, self._sense = problem.tape, problem.sense()
        self._jacobian, self._hessian = Jacobian(problem.tape), Hessian(problem.tape)
        self._entries = int(self._jacobian.incidence.indptr[problem.n_rows])
        self._weights = np.zeros(problem.tape.n_outputs)
        self._x = b""
        self._values = np.empty(0)
        self._slopes: Floats | None = None
        seconds.update(function=0.0, jacobian=0.0, hessian=0.0)

    def _outputs(self, x: Floats) -> Floats:
        began = perf_counter()
        if (key := x.tobytes()) != self._x:
            self._x, self._values, self._slopes = key, _calculus.evaluate(self._tape, x), None
        self._seconds["function"] += perf_counter() - began
        return self._values[self._tape.first_output :]

    def _all_slopes(self, x: Floats) -> Floats:
        self._outputs(x)
        if self._slopes is None:
            began = perf_counter()
            self._slopes = self._jacobian.at(self._values)
            self._seconds["jacobian"] += perf_counter() - began
        return self._slopes

    def _finite(self, values: Floats) -> Floats:
        """IPOPT answers a failed evaluation with a shorter step."""
        if not math.isfinite(values.sum()):
            raise self._failure
        return values

    def objective(self, x: Floats) -> float:
        return self._sense * float(self._finite(self._outputs(x)[self._problem.n_rows :]).sum())

    def constraints(self, x: Floats) -> Floats:
        return self._finite(self._outputs(x)[: self._problem.n_rows])

    def gradient(self, x: Floats) -> Floats:
        gradient = np.zeros(len(x))
        slopes = self._finite(self._all_slopes(x)[self._entries :])
        gradient[self._jacobian.incidence.col[self._entries :]] = self._sense * slopes
        return gradient

    def jacobian(self, x: Floats) -> Floats:
        return self._finite(self._all_slopes(x)[: self._entries])

    def jacobianstructure(self) -> tuple[Ints, Ints]:
        return self._jacobian.incidence.row[: self._entries], self._jacobian.incidence.col[: self._entries]

    def hessian(self, x: Floats, y: Floats, objective_weight: float) -> Floats:
        self._all_slopes(x)
        began = perf_counter()
        self._weights[: len(y)], self._weights[len(y) :] = y, self._sense * objective_weight
        entries = self._hessian.at(self._jacobian.partials, self._weights)
        self._seconds["hessian"] += perf_counter() - began
        return self._finite(entries)

    def hessianstructure(self) -> tuple[Ints, Ints]:
        return self._hessian.row, self._hessian.col
