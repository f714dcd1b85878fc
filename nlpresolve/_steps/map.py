"""Everything that the way back needs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._model.arrays import Bytes, Floats, Ints
from .._model.problem import Problem
from .._model.profile import SolverProfile
from .stack import PostsolveStack


class Proof(NamedTuple):
    """Original constraints that cannot hold together, in the order in which presolve used them."""

    constraint: Ints
    bound: Floats  # the bound of each that takes part
    side: Ints  # 0 if that is its lower bound, 1 if its upper
    gap: float  # by how much the last one is missed


class Map(NamedTuple):
    original: Problem  # as the solver would interpret it
    method: str
    profile: SolverProfile  # of the solver that the model was reduced for
    stack: PostsolveStack
    kept_because: Bytes  # a `Kept` for each original variable
    proof: Proof | None = None  # then the stack is empty

    @staticmethod
    def identity(problem: Problem, profile: SolverProfile) -> Map:
        """For a problem that goes to the solver as it is."""
        stack, no_reasons = PostsolveStack.empty(problem.shape), np.zeros(problem.n_vars, np.uint8)
        return Map(profile.interpret(problem), "none", profile, stack, no_reasons)

    @np.errstate(all="ignore")
    def replay(self) -> Problem:
        """The reduced problem, without names and suffixes. It is made afresh, so it is for rare uses."""
        problem = self.original.bare()
        for step in self.stack.steps:
            problem = step.apply(problem)
        return problem
