"""Everything that the way back needs."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._model.arrays import Bytes, Floats, Ints
from .._model.problem import Answer, Problem, Shape
from .._model.profile import SolverProfile
from .._model.tape import Tape
from .stack import PostsolveStack

if TYPE_CHECKING:  # the ordinary call has none
    from .rewrite import Rewrite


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
    kept_because: Bytes  # a `Kept` for each variable after the rewrites
    proof: Proof | None = None  # then the stack is empty
    needs_libraries: bool = False  # the steps have taken imported functions for known
    rewrites: tuple[Rewrite, ...] = ()  # they come first, so the stack begins with the problem after them
    is_convex: bool = False  # they have proven the model so

    @staticmethod
    def identity(problem: Problem, profile: SolverProfile) -> Map:
        """For a problem that goes to the solver as it is."""
        stack, no_reasons = PostsolveStack.empty(problem.shape), np.zeros(problem.n_vars, np.uint8)
        return Map(profile.interpret(problem), "none", profile, stack, no_reasons)

    @property
    def keeps_model(self) -> bool:
        return self.stack.keeps_model and not self.rewrites

    def after_rewrites(self) -> Map:
        """The map of the rewritten problem."""
        problem = self.original
        for step in self.rewrites:
            problem = step.apply(problem)
        return self._replace(original=problem, rewrites=())

    def undo_rewrites(self, answer: Answer) -> Answer:
        shape = self.stack.shapes[0]
        for step in reversed(self.rewrites):
            shape = Shape(shape.n_rows - len(step.row_lower), shape.n_vars - len(step.lower))
            x = None if answer.x is None else step.undo_primal(answer.x, shape)
            answer = replace(answer.cut_to(shape), x=x)
        return answer

    def with_original(self, original: Problem) -> Map:
        """For the same problem with other `imports`, which the steps' tapes must share."""
        imports = original.tape.imports
        if imports is self.original.tape.imports:
            return self

        def sharing(step: Any) -> Any:
            tapes = {name: value for name, value in vars(step).items() if isinstance(value, Tape)}
            return replace(step, **{name: tape._replace(imports=imports) for name, tape in tapes.items()})

        stack = PostsolveStack.empty(self.stack.shapes[0])
        for step in self.stack.steps:
            stack = stack.push(sharing(step))
        return self._replace(original=original, stack=stack, rewrites=tuple(map(sharing, self.rewrites)))

    @np.errstate(all="ignore")
    def replay(self) -> Problem:
        """The reduced problem, without names and suffixes. It is made afresh, so it is for rare uses."""
        problem = self.original.bare()
        for step in (*self.rewrites, *self.stack.steps):
            problem = step.apply(problem)
        return problem
