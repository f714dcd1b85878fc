"""A Pyomo block that is written and presolved once, and solved for many values of its parameters."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from functools import cache, partial
from operator import attrgetter
from time import perf_counter
from typing import Any, Self

import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.opt import SolverResults
from pyomo.solvers.amplfunc_merge import amplfunc_merge

from .._api import print_log
from .._engines.transcript import Log
from .._errors import InputError
from .._model.arrays import Floats
from .._pipeline.explanation import named
from .._pipeline.parametric import Parametric
from .._pipeline.solve import Request
from .._pipeline.warm import Start
from .._timing import Seconds
from . import loading
from .switches import find_switches
from .symbolic import Symbolic


class Prepared:
    """What `prepare` returns. `close` it, or use it in a `with` statement."""

    def __init__(self, block: Any, parameters: list[Any], request: Request) -> None:
        self._block, self._parameters, self._request = block, parameters, request
        self._sensitivities: Callable[[], ComponentMap] | None = None
        self._prepare()

    def _prepare(self) -> None:
        symbolic = Symbolic(self._block, self._parameters)
        options = self._request.options
        if symbolic.libraries:
            libraries = amplfunc_merge(options.environment, *symbolic.libraries)
            options = options.but(environment={**options.environment, "AMPLFUNC": libraries})
        request = self._request._replace(options=options, source=symbolic.source)
        problem = named(symbolic.problem, symbolic.source) if request.wishes.keep else symbolic.problem
        self._symbolic, self._model = symbolic, Parametric(problem, symbolic.moving, request, Seconds())
        self._close = weakref.finalize(self, self._model.close)
        self._switches = cache(partial(find_switches, self._block))
        self._start: Start | None = None
        self._left: Floats = problem.x0  # the values that the block had after the last solve

    def solve(self, *, tee: bool = False, load_solutions: bool = True) -> SolverResults:
        """Solves for the parameters' present values. After any other change, it first prepares again."""
        began, self._sensitivities = perf_counter(), None
        if not self._close.alive:
            raise InputError("this prepared model is closed")
        if not self._symbolic.snapshot.is_current:
            close = self._close
            self._prepare()
            close()
        symbolic, start = self._symbolic, self._start
        bounds = symbolic.bounds()
        x0 = np.array(list(map(attrgetter("value"), symbolic.variables)), dtype=float)
        if start:  # a value that the user has set since is a better guess, as after a shift of the horizon
            start = start._replace(x=np.where((x0 == self._left) | np.isnan(x0), start.x, x0))
        result = self._model.solve(bounds, start, x0, log=Log(print_log) if tee else None)
        answer, prices = result.verdict.answer, self._model.prices(result)
        may_be_at_edge = self._parameters and (result.changes or not answer.claims_solved)
        if may_be_at_edge and any(each(exception=False) == 0 for each in self._switches()):
            with Prepared(self._block, [], self._request) as stated:
                return stated.solve(tee=tee, load_solutions=load_solutions)
        if answer.claims_solved:
            self._start = Start.of(bounds, answer)
        if prices is not None:
            self._sensitivities = lambda: symbolic.sensitivities(bounds, prices, symbolic.problem.sense())
        results, self._left = loading.results_for(answer, perf_counter() - began), x0
        if load_solutions:
            loading.load(self._block, symbolic, answer, results)
            self._left = x0 if answer.x is None else answer.x
        else:
            loading.attach(symbolic, answer, results)
        return results

    @property
    def sensitivities(self) -> ComponentMap | None:
        """The objective's derivative by each parameter, if the last solve has found a solution."""
        return self._sensitivities() if self._sensitivities else None

    def close(self) -> None:
        """Ends the solver's process."""
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
