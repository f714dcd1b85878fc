"""The model that an attempt's solver gets, and the way back from its answer.

The ordinary call reduces nothing, so the reductions are imported only when one is made.
"""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple

from .._engines.engine import Job
from .._engines.profiles import profile_of
from .._errors import despite_library, go_on_after
from .._formats.load import ModelFile
from .._model.arrays import Floats
from .._model.problem import Answer, Problem
from .._model.profile import UNKNOWN_SOLVER
from .._restore.verdict import Verdict, judge, judge_without_solver
from .._steps.map import Map
from .._timing import Seconds
from .policy import CLEANED, ONWARD, ORIGINAL, REWRITTEN, SCALED, Attempt, Facts

if TYPE_CHECKING:
    from .._reduce.presolve import Presolved
    from .resume import Resumed


class Form(NamedTuple):
    job: Job
    map: Map | None = None  # None for a file that we cannot read, whose answer goes unchecked
    presolved: Presolved | None = None  # None for the original
    verdict: Verdict | None = None  # if presolve has answered alone
    resumed: Resumed | None = None  # then the map is the original's own
    changes: Sequence[str] = ()  # what was rewritten or repaired, in words

    @property
    def is_convex(self) -> bool:
        return self.presolved is not None and self.presolved.map.is_convex

    def judge(self, answer: Answer, is_convex: bool) -> Verdict:
        if not self.map:
            return Verdict(answer)
        if self.resumed:
            return self.resumed.judge(self.map, answer, is_convex)
        return judge(self.map, answer, None, self.job.problem, is_convex)

    def reason(self, opener: Attempt) -> str:
        """The line that says what goes first."""
        if not self.presolved or not opener.why:
            return self.presolved.summary() if self.presolved and not self.presolved.map.proof else opener.why
        found = "presolve has the answer" if self.verdict else self.presolved.summary()
        return f"a reduction goes first, since {opener.why} and {found}"

    def fingerprint(self) -> int:
        """The same for two methods that came to the same model."""
        if not (problem := self.job.problem):
            return 0
        arrays = problem.tape.op, problem.tape.operand, problem.tape.weight, problem.x0
        return zlib.crc32(b"".join(array.tobytes() for array in (*arrays, problem.constraint_bounds())))


class Wishes(NamedTuple):
    """The user's, for any reduction."""

    keep: Sequence[str] = ()
    as_published: str = ""  # the method that is to do only what the paper does
    inline: bool = False


class Forms:
    def __init__(self, model: ModelFile, facts: Facts | None, wishes: Wishes, seconds: Seconds) -> None:
        """There are no `facts` without a solver."""
        self._model, self._facts, self._wishes, self._seconds = model, facts, wishes, seconds
        self._profile = facts.profile if facts else UNKNOWN_SOLVER
        self._made: dict[str, Form | None] = {}  # a look at a reduction, which a retry may want again

    def make(self, attempt: Attempt, allowed: float, point: Floats | None = None) -> Form | None:
        """None if no seconds are `allowed` for presolve, and with a warning if that fails."""
        if point is not None or attempt.widths:
            try:
                make = self._resumed if ONWARD in attempt.after else self._smoothed
                return make(attempt, point, perf_counter() + allowed) if allowed else None
            except Exception as error:
                go_on_after(error, attempt.title)
                return None
        if attempt.form == ORIGINAL:  # no reduction has a part in it, so it is there whatever they do
            problem, content = self._model
            return Form(Job(ORIGINAL, problem.shape, problem, content), Map.identity(problem, self._profile))
        if attempt.name not in self._made and allowed:
            self._made[attempt.name] = None
            try:
                self._made[attempt.name] = self._reduced(attempt, perf_counter() + allowed)
            except Exception as error:
                go_on_after(error, f"method {attempt.name}")
        form, size = self._made.get(attempt.name), max(self._model.problem.shape.n_constraints, 1)
        if not form or (attempt.form == REWRITTEN and not (form.map and form.map.rewrites)):
            return None
        is_smaller = form.job.shape.n_constraints <= attempt.most_left * size
        return form if form.verdict or form.is_convex or is_smaller else None

    def _smoothed(self, attempt: Attempt, point: Floats | None, deadline: float) -> Form | None:
        """The check takes sizes from the model's own start, so the map keeps that."""
        from .._steps.rewrite import Smoothing

        problem = self._profile.interpret(self._model.problem)
        presolved = self._presolved(
            attempt, problem if point is None else replace(problem, x0=point), deadline
        )
        if not any(isinstance(step, Smoothing) for step in presolved.map.rewrites):
            return None
        job = Job(attempt.name, presolved.problem.shape, presolved.problem, inline=self._wishes.inline)
        return Form(job, presolved.map._replace(original=problem), presolved, changes=presolved.changes)

    def _resumed(self, attempt: Attempt, point: Floats | None, deadline: float) -> Form:
        """It is rewritten only if the point is at a term that needs it."""
        from .._model.saturation import evaluable
        from .resume import Resumed, Units

        assert point is not None
        map_, is_cornered = Map.identity(evaluable(self._model.problem, point), self._profile), False
        if map_.original.may_have_corners:
            from .._rewrite.nearby import Nearby

            is_cornered = Nearby.at(map_.original, point).has_any
        problem, units, inner, changes = replace(map_.original, x0=point), None, None, []
        if not self._profile.why_unreducible(problem):
            units = Units.at(map_.original, point)
            problem = units.apply(problem)
        if attempt.form != SCALED or is_cornered:
            presolved = self._presolved(attempt, problem, deadline, is_cornered)
            problem, inner, changes = presolved.problem, presolved.map, presolved.changes
        job = Job(attempt.name, problem.shape, problem, inline=self._wishes.inline)
        return Form(job, map_, resumed=Resumed(units, inner), changes=changes)

    def _presolved(
        self, attempt: Attempt, problem: Problem, deadline: float, is_cornered: bool = False
    ) -> Presolved:
        from .._reduce import methods
        from .._reduce.presolve import presolve
        from .._reduce.restarts import proposer
        from .._rewrite.rewriting import Scope

        profile, (keep, as_published, _) = self._profile, self._wishes
        with self._seconds.of("presolve"):
            if attempt.is_rescue and (facts := self._facts):
                profile = profile_of(facts.solver, facts.options.overriding(attempt.options), problem)
            scope = Scope(attempt.form == REWRITTEN, ONWARD in attempt.after, *attempt.widths[:1])
            if attempt.form in (SCALED, REWRITTEN):
                method = methods.unreduced(attempt.name, scope, is_repaired=attempt.form == REWRITTEN)
            elif attempt.is_rescue:
                start = attempt.start and proposer(*attempt.start)
                is_reduced = attempt.form != CLEANED
                rewrites = is_cornered or (is_reduced and ONWARD not in attempt.after)
                method = methods.rescue(attempt.name, is_reduced, start, scope if rewrites else None)
            else:
                known = methods.PAPER_METHODS if attempt.name == as_published else methods.RETRY_METHODS
                method = (methods.METHODS | known)[attempt.form]
            return presolve(problem, method, profile, keep, deadline)

    def _reduced(self, attempt: Attempt, deadline: float) -> Form:
        problem, inline = self._saturated if attempt.is_rescue else self._model.problem, self._wishes.inline
        presolved = self._presolved(attempt, problem, deadline)
        job = Job(attempt.name, presolved.problem.shape, presolved.problem, None, presolved.incidence, inline)
        form = Form(job, presolved.map, presolved, changes=presolved.changes)
        try:
            with self._seconds.of("postsolve"):
                return form._replace(verdict=judge_without_solver(presolved.map))
        except Exception as error:
            go_on_after(error, "answering without a solver")
            return form

    @cached_property
    def _saturated(self) -> Problem:
        from .._model.saturation import saturated

        return despite_library(lambda: saturated(self._model.problem))
