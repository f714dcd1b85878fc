"""Everything that the way back needs."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._model.arrays import Bytes, Floats, Ints
from .._model.problem import Problem
from .._model.profile import SolverProfile
from .._model.tape import Tape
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
    needs_libraries: bool = False  # the steps have taken imported functions for known

    @staticmethod
    def identity(problem: Problem, profile: SolverProfile) -> Map:
        """For a problem that goes to the solver as it is."""
        stack, no_reasons = PostsolveStack.empty(problem.shape), np.zeros(problem.n_vars, np.uint8)
        return Map(profile.interpret(problem), "none", profile, stack, no_reasons)

    def with_original(self, original: Problem) -> Map:
        """For the same problem with other `imports`, which the steps' tapes must share."""
        imports = original.tape.imports
        if imports is self.original.tape.imports:
            return self
        stack = PostsolveStack.empty(original.shape)
        step: Any
        for step in self.stack.steps:
            tapes = {name: value for name, value in vars(step).items() if isinstance(value, Tape)}
            stack = stack.push(
                replace(step, **{k: tape._replace(imports=imports) for k, tape in tapes.items()})
            )
        return self._replace(original=original, stack=stack)

    @np.errstate(all="ignore")
    def replay(self) -> Problem:
        """The reduced problem, without names and suffixes. It is made afresh, so it is for rare uses."""
        problem = self.original.bare()
        for step in self.stack.steps:
            problem = step.apply(problem)
        return problem
