"""Predicts what an iteration of the plain solver costs on a model, in the units of work of `policy.py`."""

from functools import cached_property

import numpy as np

from .._model.arrays import Ints, count_up
from .._model.derivatives import Incidence, hessian_pattern
from .._model.problem import Problem

# Measured with IPOPT on the models of `benchmarks.heavy`. ASL takes a unit for this many edges of the tape,
# or steps of its Hessian, and MUMPS for this many of the nanoseconds that our factorisation predicts.
EDGES, STEPS, NANOSECONDS = 10, 50, 250
FULL_MATRIX = 6e-5  # units, times the cube of its order, from the order 300 on


class Work:
    """It analyses the model only if a question needs that, and follows a Hessian up to the `most` work."""

    def __init__(self, problem: Problem, has_hessian: bool, most: float) -> None:
        self._problem, self._has_hessian, self._most = problem, has_hessian, most
        self._size = problem.shape.n_constraints

    def factorising_reaches(self, work: float) -> bool:
        return self._size >= work or (FULL_MATRIX * self._size**3 >= work and self._by_fill >= work)

    def evaluating_reaches(self, work: float) -> bool:
        """A tape takes at most a step for each edge and variable."""
        edges, n_vars = len(self._problem.tape.operand), self._problem.n_vars
        return max(self._size, edges / EDGES) >= work or (
            edges * n_vars >= STEPS * work and self._hessian is None
        )

    @cached_property
    def _hessian(self) -> tuple[Ints, Ints] | None:
        tape = self._problem.tape
        return hessian_pattern(tape, STEPS * self._most) if self._has_hessian else (count_up(0), count_up(0))

    @cached_property
    def _by_fill(self) -> float:
        if self._hessian is None:
            return self._most
        from .._kkt._ldl import predicted_cost

        problem, incidence = self._problem, Incidence.of(self._problem.tape)
        entries = slice(incidence.indptr[problem.n_rows])
        row = np.append(self._hessian[0], incidence.row[entries] + np.int32(problem.n_vars))
        return (
            predicted_cost(self._size, row, np.append(self._hessian[1], incidence.col[entries])) / NANOSECONDS
        )
