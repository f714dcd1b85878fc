"""The form in which a solver goes on from a point: the original, with everything in its own size there.

A solver's tolerances are absolute. In this form they mean what the check asks for.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._model.arrays import Floats, owners, where
from .._model.problem import Answer, Problem, Target
from .._model.thresholds import PROOF_MARGIN
from .._restore.point import Point
from .._restore.postsolve import restore
from .._restore.sizes import Sizes
from .._restore.verdict import SOLVED, Verdict, judge
from .._steps.map import Map
from .._steps.scale import Scale

# IPOPT's codes for an acceptable point, a feasible one, a tiny step, a failed restoration, and no step.
_STUCK = (1, 2, 500, 501, 502)
_IN_OLD_UNITS = ("scaling_factor", "ipopt_zL_in", "ipopt_zU_in")


class Units(NamedTuple):
    """Powers of two, which lose no digits. All objectives share one."""

    variables: Floats
    rows: Floats
    objective: float

    @staticmethod
    @np.errstate(all="ignore")
    def at(problem: Problem, x: Floats) -> Units:
        """The objective grows with the model, since the solver's error in it does."""
        sizes = Sizes(Point(problem, x), 0)
        found = np.append(sizes.constraints, sizes.sharp_objective() / problem.shape.n_constraints**0.5)
        rows, variables, objective = np.split(2.0 ** np.round(np.log2(found)), [problem.n_rows, -1])
        return Units(np.where(problem.integer, 1.0, variables), rows, float(objective[0]))

    def apply(self, problem: Problem) -> Problem:
        tape, by_node = problem.tape, np.ones(problem.tape.size)
        by_node[tape.output_nodes[: problem.n_rows]] = self.rows
        by_node[tape.output_nodes[problem.first_objective :]] = self.objective
        kept = [s for s in problem.suffixes if s.name not in _IN_OLD_UNITS]
        kept += [  # its sign may turn the objective round
            s._replace(value=np.sign(s.value))
            for s in problem.suffixes
            if (s.name, s.target) == ("scaling_factor", Target.OBJECTIVE)
        ]
        problem = replace(
            problem,
            tape=tape._replace(weight=tape.weight / by_node[owners(tape.indptr)], value=tape.value / by_node),
            row_lower=problem.row_lower / self.rows,
            row_upper=problem.row_upper / self.rows,
            y0=np.full(problem.n_rows, np.nan),
            suffixes=tuple(kept),
        )
        cols = where(self.variables != 1)
        return Scale(cols, self.variables[cols]).apply(problem)

    def undo(self, answer: Answer) -> Answer:
        def times(values: Floats | None, factors: Floats) -> Floats | None:
            return None if values is None else values * factors

        return replace(
            answer,
            x=times(answer.x, self.variables),
            y=times(answer.y, self.objective / self.rows),
            z_lower=times(answer.z_lower, self.objective / self.variables),
            z_upper=times(answer.z_upper, self.objective / self.variables),
        )


class Resumed(NamedTuple):
    """The way back from such a form."""

    units: Units | None  # None for a model that must stay as it is
    reduction: Map | None  # of the model in those units

    @np.errstate(all="ignore")
    def judge(self, original: Map, answer: Answer, is_convex: bool) -> Verdict:
        """A solver that starts at an optimum may find no step to take. Then the check alone decides."""
        if self.reduction:
            answer = self.reduction.undo_rewrites(restore(self.reduction.after_rewrites(), answer)[0])
        answer = self.units.undo(answer) if self.units else answer
        if answer.code in _STUCK:
            message = "nlpresolve: the solver could go no further, and the check confirms its point"
            verdict = judge(original, replace(answer, code=SOLVED, message=message))
            if verdict.answer.claims_solved and verdict.check and verdict.check.primal <= PROOF_MARGIN:
                return verdict
        return judge(original, answer, is_convex=is_convex)
