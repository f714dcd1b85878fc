"""The rewrites of a model, in their order: kinks, then domains, then sums of exponentials."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._model import _calculus, thresholds
from .._model.arrays import Floats
from .._model.problem import Problem
from .._model.profile import SolverProfile
from .._model.saturation import overflowing_logs, shift_exponents
from .._steps.rewrite import Epigraph, Form, Rewrite
from ._pressure import DOWN, UP
from .domains import Edges
from .draft import Draft
from .kinks import Kinks
from .pressure import Pressure
from .scales import node_sizes
from .smoothing import smoothing
from .spellings import plainly


class Scope(NamedTuple):
    guards_all: bool = False  # every domain that may be left, and not only those whose edge is likely reached
    is_in_scale: bool = False  # the variables are in their own sizes, so the new ones and their rows must be
    width: float = 0.0  # by which the other kinks are smoothed, if at all


class Rewriting(NamedTuple):
    problem: Problem  # after the steps
    steps: tuple[Rewrite, ...] = ()
    is_convex: bool = False  # the model is proven so, and has no other optimum than this form's

    def then(self, step: Rewrite | None) -> Rewriting:
        return self._replace(problem=step.apply(self.problem), steps=(*self.steps, step)) if step else self


def rewritten(problem: Problem, profile: SolverProfile, scope: Scope) -> Rewriting:
    found = Rewriting(problem)
    if problem.is_beyond_ipopt or not problem.may_have_corners:
        return found
    plain, sense = replace(problem, tape=plainly(problem.tape)), profile.sense(problem)
    kinks = Kinks.of(plain)
    if len(kinks.node):
        pressure = Pressure(plain, sense, kinks.node, kinks.way)
        exact = kinks.only(pressure.on_watched == np.where(kinks.way > 0, DOWN, UP))
        found = found.then(_epigraph(plain, exact, pressure, profile, scope) if len(exact.node) else None)
        found = found._replace(is_convex=pressure.is_convex and not problem.is_discrete)
    if scope.width:
        x = profile.first_iterate(found.problem)
        found = found.then(smoothing(found.problem, x, scope.width, _least_norm(profile), scope.is_in_scale))
    found = found.then(_domains(found.problem, profile, scope))
    return found.then(_shifted_logs(found.problem))


def _least_norm(profile: SolverProfile) -> float:
    return thresholds.LEAST_NORM + profile.relaxation


def _at_start(problem: Problem, profile: SolverProfile, scope: Scope) -> tuple[Floats, Floats]:
    """The value and the unit of each node."""
    x = np.clip(np.nan_to_num(problem.x0), problem.lower, problem.upper)
    values = _calculus.evaluate(problem.tape, x if scope.is_in_scale else profile.first_iterate(problem))
    if not scope.is_in_scale:
        return values, np.ones(len(values))
    sizes = node_sizes(problem.tape, values, np.ones(len(x)))
    return values, np.where(sizes > 0, 2.0 ** np.round(np.log2(sizes)), 1.0)


def _epigraph(
    problem: Problem, kinks: Kinks, pressure: Pressure, profile: SolverProfile, scope: Scope
) -> Epigraph:
    draft, (values, units) = Draft(problem, kinks.node, kinks.form), _at_start(problem, profile, scope)
    kinks.lift(draft, kinks.pieces(), values, units[kinks.node])
    kinks.lift_norms(draft, values, units[kinks.node], _least_norm(profile))
    (definitions, inputs), (side, constraint) = pressure.definitions, pressure.implied
    return Epigraph(
        **draft.fields(),
        col=pressure.defined,
        definitions=definitions,
        inputs=inputs,
        side=side,
        constraint=constraint,
    )


def _domains(problem: Problem, profile: SolverProfile, scope: Scope) -> Rewrite | None:
    if not scope.guards_all and problem.degrees_of_freedom <= 0:  # no optimum draws it to an edge
        return None
    edges = Edges.of(problem)
    if len(edges.node) and not scope.guards_all:
        edges = edges.likely(profile.sense(problem))
    if not len(edges.node):
        return None
    values, units = (each[edges.argument] for each in _at_start(problem, profile, scope))
    return edges.step(
        np.where(values > 0, values, thresholds.INSIDE_DOMAIN * units), units, profile.relaxation
    )


def _shifted_logs(problem: Problem) -> Rewrite | None:
    if not len(logs := overflowing_logs(problem)):
        return None
    draft = Draft(problem, logs, np.full(len(logs), Form.LOGSUMEXP))
    shift_exponents(draft, logs)
    return Rewrite(**draft.fields())
