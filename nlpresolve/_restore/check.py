"""Feasibility and the KKT conditions of an answer."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._model.arrays import Floats, magnitude
from .._model.problem import Answer, Problem, Target
from .._model.profile import SolverProfile
from .._model.thresholds import INTEGRALITY
from .multipliers import by_side
from .point import Point


@dataclass(frozen=True)
class Check:
    """The worst residuals of an answer. `dual` and `slack` are None where only the primal can be judged."""

    passed: bool
    objective: float
    primal: float
    dual: float | None
    slack: float | None
    worst: dict[str, str]  # for each figure, the row or variable that has it
    unchecked_rows: int  # those with counting operators, or with imported functions that we cannot call
    fractional_integers: int
    broken_sets: int = 0  # special ordered sets with too many members that are not 0

    def __str__(self) -> str:
        figures = (("primal", self.primal), ("dual", self.dual), ("slack", self.slack))
        text = ", ".join(f"{name} {value:.1e}" for name, value in figures if value is not None)
        if self.broken_sets:
            text += f"; broken ordered sets: {self.broken_sets}, such as that of {self.worst['sets']}"
        if self.dual is None:
            text += "; optimality not checked"
        if self.unchecked_rows:
            text += f"; {self.unchecked_rows} of the rows not checked"
        return text


def check_answer(
    problem: Problem, answer: Answer, profile: SolverProfile, point: Point | None = None
) -> Check:
    """The answer has values for the variables. It passes within the profile's tolerances."""
    assert answer.x is not None
    point, tolerances = point or Point(problem, answer.x), profile.tolerances
    opaque = problem.tape.opaque_outputs()
    values = np.concatenate([point.outputs[: problem.n_rows], answer.x])
    bounds = problem.constraint_bounds()
    known = np.concatenate([~opaque[: problem.n_rows], np.ones(problem.n_vars, dtype=bool)])
    objective = point.objective(answer.objective)

    figures = {"primal": np.where(known, _violations(point, values, bounds), 0.0)}
    distance = np.abs(answer.x - np.round(answer.x))[problem.integer]
    fractional = int(np.count_nonzero(distance > max(tolerances.primal, INTEGRALITY)))
    discrete = (
        (problem.integer.any() and not fractional) or problem.n_logical or (problem.complement >= 0).any()
    )
    if not discrete and not problem.has_sets and (answer.y is not None or not problem.n_rows):
        residual, multipliers = _stationarity(point, answer, bounds, profile)
        figures["dual"] = np.concatenate([np.zeros(problem.n_rows), residual])
        gaps = np.abs(multipliers) * np.minimum(1.0, _distances(values, bounds, profile.relaxation))
        figures["slack"] = np.where(known, gaps.max(axis=0), 0.0) / max(1.0, np.nan_to_num(abs(objective)))

    worst, where = {}, {}
    for name, residuals in figures.items():
        residuals = np.where(np.isnan(residuals), np.inf, residuals)
        worst[name] = float(residuals.max(initial=0.0))
        if worst[name] > 0:
            k = int(residuals.argmax())
            where[name] = problem.row_name(k) if k < problem.n_rows else problem.col_name(k - problem.n_rows)
    for output in _broken_outputs(point, answer.objective, opaque)[:1]:
        worst["primal"], where["primal"] = np.inf, problem.row_name(output)
    if strays := _stray_members(problem, answer.x, max(tolerances.primal, INTEGRALITY)):
        where["sets"] = problem.col_name(strays[0])
    return Check(
        not strays and all(value <= getattr(tolerances, name) for name, value in worst.items()),
        *(objective, worst["primal"], worst.get("dual"), worst.get("slack"), where),
        int(np.count_nonzero(opaque[: problem.first_objective])),
        fractional,
        len(strays),
    )


def _violations(point: Point, values: Floats, bounds: Floats) -> Floats:
    problem = point.problem
    violation = np.maximum(np.maximum(bounds[0] - values, values - bounds[1]), 0.0) / magnitude(values)
    rows = np.flatnonzero(problem.complement >= 0)
    cols = problem.complement[rows]
    x = point.x[cols]
    violation[rows] = np.abs(
        x - np.clip(x - values[rows], problem.lower[cols], problem.upper[cols])
    ) / magnitude(x)
    return violation


def _stray_members(problem: Problem, x: Floats, zero: float) -> list[int]:
    """One for each broken set. A set may have one member that is not 0, or two neighbours if sosno < 0."""
    sets, weights = (problem.suffix(name, Target.VARIABLE) for name in ("sosno", "ref"))
    if sets is None:
        return []
    number = sets.dense(len(x))
    order = np.lexsort((weights.dense(len(x)) if weights else np.zeros(len(x)), number))
    place = np.flatnonzero(((number != 0) & (np.abs(x) > zero))[order])
    _, first, which = np.unique(number[order[place]], return_index=True, return_inverse=True)
    strays = order[place[place - place[first][which] > (number[order[place]] < 0)]]
    return strays[np.unique(number[strays], return_index=True)[1]].tolist()


def _distances(values: Floats, bounds: Floats, relaxation: float) -> Floats:
    """From each bound, or from where the solver has moved it."""
    inside = np.array([values - bounds[0], bounds[1] - values])
    moved = relaxation * magnitude(bounds) * (bounds[0] < bounds[1])
    return np.maximum(np.maximum(inside, -inside - moved), 0.0)


def _broken_outputs(point: Point, objective: int, opaque: np.ndarray) -> list[int]:
    """Logical rows that are false, and the objective if it has no value."""
    problem, outputs = point.problem, point.outputs
    broken = np.zeros(len(outputs), dtype=bool)
    logical = slice(problem.n_rows, problem.first_objective)
    broken[logical] = ~(np.abs(outputs[logical]) > 0)
    if objective < problem.n_objectives:
        broken[problem.first_objective + objective] = np.isnan(point.objective(objective))
    return np.flatnonzero(broken & ~opaque).tolist()


def _stationarity(
    point: Point, answer: Answer, bounds: Floats, profile: SolverProfile
) -> tuple[Floats, Floats]:
    """The relative residual of each variable, and all multipliers by the side that their sign points at."""
    problem = point.problem
    sense = profile.sense(problem, answer.objective)
    y = np.empty(0) if answer.y is None else answer.y
    terms = point.terms(y, answer.objective)
    # A derivative that is unknown or infinite proves nothing either way; a wrong value shows in the primal.
    judged = point.by_column(np.where(np.isfinite(point.slopes) | np.isfinite(terms), 0.0, 1.0)) == 0
    reduced_cost = point.by_column(terms)
    if answer.z_lower is None and answer.z_upper is None:
        z = by_side(np.where(judged, reduced_cost, 0.0), sense) * np.isfinite(bounds[:, problem.n_rows :])
    else:
        z = np.array(
            [np.zeros(problem.n_vars) if side is None else side for side in (answer.z_lower, answer.z_upper)]
        )
        judged &= (problem.lower < problem.upper) | z.any(axis=0)  # some solvers give a fixed variable none
    size = point.by_column(np.abs(terms)) + np.abs(z).sum(axis=0)
    residual = np.where(judged, np.abs(reduced_cost - z.sum(axis=0)) / np.maximum(1.0, size), 0.0)
    return residual, np.hstack([by_side(y, sense), by_side(z[0], sense) + by_side(z[1], sense)])
