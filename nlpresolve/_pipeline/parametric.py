"""Solves one model for many values of its parameters, each time from an answer for other values.

A parameter is a variable between equal bounds. So all that ever changes is the bounds of some constraints,
which are called *moving*.
"""

from contextlib import ExitStack
from dataclasses import replace
from time import perf_counter

import numpy as np

from .._engines.library import Pool
from .._engines.transcript import Log
from .._errors import despite_library
from .._formats.load import ModelFile
from .._model.arrays import Floats, Ints
from .._model.problem import Problem
from .._restore.point import Point
from .._restore.verdict import SOLVED, no_answer
from .._timing import Seconds
from . import policy
from .clock import Clock
from .forms import Form, Forms
from .policy import WARM, Attempt
from .result import AttemptSummary, Result
from .solve import Request, play, solve_bound
from .warm import Start, WarmForm


class Parametric:
    """`close` it when done. It remembers no answer, so a result depends on the arguments alone.

    `bounds` have two rows, lower and upper, and a column for each moving constraint.
    """

    def __init__(self, problem: Problem, moving: Ints, request: Request, seconds: Seconds) -> None:
        self.moving, self._seconds, self._request = moving, seconds, request._replace(pool=Pool(recurs=True))
        with ExitStack() as resources:
            resources.callback(self._request.pool.dismiss)
            self._problem = resources.enter_context(request.binding()).bind_or_warn(problem).keeping_plans()
            self._facts = facts = request.facts(self._problem)
            self._attempts = policy.warm_attempts(facts, request.settings)
            self._form = WarmForm(facts, moving, self._attempts[0], request.wishes, request.settings)
            self.close = resources.pop_all().close

    def solve(
        self,
        bounds: Floats,
        start: Start | None,
        x0: Floats | None = None,
        may_start_cold: bool = True,
        log: Log | None = None,
    ) -> Result:
        """From the `start`, and failing that as any other solve, from `x0` or else the model's own start."""
        options = self._request.options.but(given_at=perf_counter())
        request = self._request._replace(options=options, log=log or self._request.log)
        seconds, tried = Seconds(), list[AttemptSummary]()
        warm = start and self._walk(start, bounds, request, seconds, tried)
        if warm and start and (_is_as_good(warm, start) or warm.is_refused or not may_start_cold):
            return warm._replace(attempts=tuple(tried))
        seconds["read"] = self._seconds.get("read", 0.0)  # the clock foretells other times by it
        problem = self._at(bounds)
        cold = solve_bound(
            ModelFile(problem if x0 is None else replace(problem, x0=x0), None), request, seconds
        )
        if cold.error:
            raise cold.error
        is_warm = warm and warm.verdict.answer.claims_solved and not cold.verdict.answer.claims_solved
        return (warm if warm and is_warm else cold)._replace(attempts=(*tried, *cold.attempts))

    @np.errstate(all="ignore")
    def prices(self, result: Result) -> Floats | None:
        """For a solution: the objective's derivative by the bound that holds each moving constraint."""
        answer, problem = result.verdict.answer, self._problem
        y = answer.y if problem.n_rows else np.empty(0)
        if not answer.claims_solved or answer.x is None or y is None or problem.tape.opaque_outputs().any():
            return None
        point = Point(problem, answer.x)
        return despite_library(lambda: np.append(y, point.reduced_costs(y, answer.objective))[self.moving])

    def _at(self, bounds: Floats) -> Problem:
        problem = self._problem.with_bounds_of(self.moving, bounds)
        return replace(problem, x0=np.where(problem.lower == problem.upper, problem.lower, problem.x0))

    def _walk(
        self, start: Start, bounds: Floats, request: Request, seconds: Seconds, tried: list[AttemptSummary]
    ) -> Result:
        """Halves its step after each failure. The result is the last for the `bounds` themselves."""
        settings, origin = request.settings, start.bounds
        clock, may_step = (
            Clock.of(request.options, seconds, settings),
            request.retry and self._facts.solver.is_local,
        )
        halvings = settings.halvings if may_step and (origin != bounds).any() else 0
        done, step = 0.0, 1.0
        while True:
            share = min(done + step, 1.0)
            ahead = _between(origin, bounds, share)
            result = self._warm(start, ahead, request, seconds)
            tried += result.attempts
            if share == 1:
                at_end = result
            if result.verdict.answer.claims_solved:
                start, done = Start.of(ahead, result.verdict.answer), share
            else:
                step, halvings = (share - done) / 2, halvings - 1
            if done == 1 or halvings < 0 or clock.is_pressing or result.is_refused:
                return at_end

    def _warm(self, start: Start, bounds: Floats, request: Request, seconds: Seconds) -> Result:
        problem = self._at(bounds)
        facts = self._facts._replace(
            problem=problem, options=self._facts.options.but(given_at=request.options.given_at)
        )
        others = Forms(ModelFile(replace(problem, x0=start.x), None), facts, request.wishes, seconds)

        def make(attempt: Attempt, allowed: float, point: Floats | None) -> Form | None:
            if attempt.form == WARM:
                return self._form.at(problem, start)
            return others.make(attempt, allowed, point)

        request = request._replace(attempts=lambda *_: self._attempts)
        return play(
            facts,
            make,
            request,
            Result(problem, no_answer("the solver did not start"), WARM, seconds=seconds),
        )


def _is_as_good(result: Result, start: Start) -> bool:
    """A point that is only acceptable may be solved from cold, unless the last was no better."""
    answer = result.verdict.answer
    return answer.claims_solved and answer.code in (SOLVED, start.code)


def _between(first: Floats, last: Floats, share: float) -> Floats:
    is_on_the_way = np.isfinite(first) & np.isfinite(last) & (share < 1)
    with np.errstate(invalid="ignore"):
        return np.where(is_on_the_way, first + share * (last - first), last)
