"""The model and the points that a diagnosis looks at."""

from functools import cached_property

import numpy as np

from .._analysis.structure import Structure
from .._model.arrays import Floats, Ints, magnitude, where
from .._model.derivatives import Jacobian
from .._model.problem import Answer, Problem, Target
from .._model.profile import SolverProfile
from .._restore.point import Point


class Subject:
    def __init__(self, problem: Problem, profile: SolverProfile, failed: Answer | None) -> None:
        self.problem, self.profile, self.failed = problem, profile, failed
        self._jacobian = Jacobian(problem.tape)
        self.incidence = self._jacobian.incidence
        self.structure = Structure(problem, self.incidence)

    @cached_property
    def start(self) -> Point:
        """As the user gave it. Where there is none, or it is beyond a bound, the solver's takes its place."""
        problem = self.problem
        is_usable = (problem.lower <= problem.x0) & (problem.x0 <= problem.upper)
        return Point(
            problem, np.where(is_usable, problem.x0, self.profile.first_iterate(problem)), self._jacobian
        )

    @cached_property
    def last(self) -> Point | None:
        """Where the solver gave up."""
        x = self.failed.x if self.failed else None
        return None if x is None or not np.isfinite(x).all() else Point(self.problem, x, self._jacobian)

    @cached_property
    def has_moved(self) -> bool:
        """Whether the solver got beyond the start, so that nothing there can be what stopped it."""
        last = self.last
        is_known = ~self.problem.tape.opaque_outputs()
        return (
            last is not None
            and bool(np.isfinite(last.outputs[is_known]).all())
            and not np.allclose(last.x, self.profile.first_iterate(self.problem))
            and not np.allclose(last.x, self.start.x)
        )

    @property
    def has_objective(self) -> bool:
        return bool((self.incidence.row[-1:] >= self.problem.first_objective).any())

    def factors(self, target: Target) -> Floats:
        """The user's scaling factors, and 1 where there is none."""
        problem = self.problem
        size = problem.n_vars if target == Target.VARIABLE else problem.first_objective
        suffix = problem.suffix("scaling_factor", target)
        given = suffix.dense(size) if suffix else np.zeros(size)
        return np.where(given > 0, given, 1.0)

    def sizes(self, point: Point) -> Floats:
        return np.maximum(np.abs(point.x), 1 / self.factors(Target.VARIABLE))

    def misses(self, point: Point) -> Floats:
        """How far each row is above its bounds, or below them if negative. 0 where it has no value."""
        problem = self.problem
        values = point.outputs[: problem.n_rows]
        misses = np.nan_to_num(values - np.clip(values, problem.row_lower, problem.row_upper))
        return np.where(problem.complement < 0, misses, 0.0)

    def rows_off(self, point: Point, tolerance: float) -> Ints:
        """Those that miss by more than this, as the check measures it. The worst comes first."""
        shares = np.abs(self.misses(point)) / magnitude(point.outputs[: self.problem.n_rows])
        rows = where(shares > tolerance)
        return rows[np.argsort(-shares[rows], kind="stable")]
