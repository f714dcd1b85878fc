"""The form in which a model is solved again: reduced once for all parameters, and started at an answer."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._engines.engine import Job
from .._errors import InputError, go_on_after
from .._model.arrays import Floats, Ints, count_up, invert
from .._model.problem import IPOPT_Z_STARTS, Answer, Problem, Suffix, Target
from .._restore.warm_start import warm_start
from .._steps.map import Map
from .forms import Form, Wishes
from .policy import DEFAULT, LIBRARY, WARM, Attempt, Facts, Settings

if TYPE_CHECKING:
    from .._reduce.presolve import Presolved


class Start(NamedTuple):
    """An answer in the original's terms, and the moving `bounds` that it is for."""

    bounds: Floats
    x: Floats
    y: Floats | None
    z_lower: Floats | None
    z_upper: Floats | None
    code: int | None

    @staticmethod
    def of(bounds: Floats, answer: Answer) -> Start:
        assert answer.x is not None
        multipliers = _copy(answer.y), _copy(answer.z_lower), _copy(answer.z_upper)
        return Start(bounds, answer.x.copy(), *multipliers, answer.code)

    def given_to(self, problem: Problem) -> Problem:
        every = count_up(problem.n_vars)
        multipliers = zip(IPOPT_Z_STARTS, (self.z_lower, self.z_upper), strict=True)
        suffixes = [Suffix(name, Target.VARIABLE, True, every, z) for name, z in multipliers if z is not None]
        x0 = np.where(problem.lower == problem.upper, problem.lower, self.x)
        return _started(problem, x0, problem.y0 if self.y is None else self.y, tuple(suffixes))


def _copy(values: Floats | None) -> Floats | None:
    """The caller gets the answer's own arrays, and may write to them."""
    return None if values is None else values.copy()


def _started(problem: Problem, x0: Floats, y0: Floats, multipliers: tuple[Suffix, ...]) -> Problem:
    others = tuple(suffix for suffix in problem.suffixes if suffix.name not in IPOPT_Z_STARTS)
    return replace(problem, x0=x0, y0=y0, suffixes=others + multipliers)


class WarmForm:
    def __init__(
        self, facts: Facts, moving: Ints, attempt: Attempt, wishes: Wishes, settings: Settings
    ) -> None:
        self._profile, self._moving, self._inline = facts.profile, moving, wishes.inline
        self._presolved = None
        try:
            self._presolved = _reduction(facts, moving, attempt, wishes, settings)
        except InputError:
            raise
        except Exception as error:
            go_on_after(error, "presolve")

    def at(self, problem: Problem, start: Start) -> Form:
        """The check takes sizes from the model's own start, so the map keeps that."""
        original = self._profile.interpret(problem)
        warm = start.given_to(original)
        if not (presolved := self._presolved):
            return Form(
                Job(WARM, warm.shape, warm, inline=self._inline), Map.identity(original, self._profile)
            )
        map_ = presolved.map._replace(original=original)
        stack, bounds = map_.stack, original.constraint_bounds()[:, self._moving]
        places = invert(stack.constraints, original.shape.n_constraints)[self._moving]
        reduced = presolved.problem.with_bounds_of(places, bounds)
        multipliers = warm_start(warm, stack, reduced, self._profile.sense(original))
        reduced = _started(reduced, (warm.x0 / stack.units)[stack.origin.cols], *multipliers)
        job = Job(WARM, reduced.shape, reduced, None, presolved.incidence, self._inline)
        return Form(job, map_, presolved._replace(problem=reduced, map=map_), changes=presolved.changes)


def _reduction(
    facts: Facts, moving: Ints, attempt: Attempt, wishes: Wishes, settings: Settings
) -> Presolved | None:
    """By default only for IPOPT's library, since another solver may give suffixes that we cannot complete."""
    problem, is_default = facts.problem, facts.method == DEFAULT
    assert problem is not None
    size = problem.shape.n_constraints
    may_pay = attempt.engine == LIBRARY and size >= settings.least_reduced
    if (is_default and not may_pay) or facts.profile.why_unreducible(problem):
        return None
    from .._reduce.methods import find_method
    from .._reduce.presolve import presolve_for_any

    method = find_method("auto" if is_default else facts.method, bool(wishes.as_published))
    found = presolve_for_any(problem, moving, method, facts.profile, wishes.keep)
    is_little = is_default and found.problem.shape.n_constraints > settings.most_left * size
    return None if found.is_unchanged or is_little else found._replace(problem=found.problem.keeping_plans())
