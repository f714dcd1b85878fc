"""The Pyomo model behind the file of a solve. Nothing here is worked out until a message needs it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from pyomo.core.expr import replace_expressions, value

from .._errors import InputError
from .._model.arrays import Floats
from .._model.problem import Answer, Problem
from .._pipeline.result import Result
from .._restore.verdict import NO_ANSWER

if TYPE_CHECKING:
    from .._diagnose.report import Report


class Written(NamedTuple):
    """Pyomo's components in the order of the file, and what its writer did to them."""

    block: Any
    variables: Callable[[], Sequence[Any]]
    outputs: Callable[[], Sequence[Any]]  # constraints, then objectives
    seconds: float  # that writing took
    factors: Sequence[float] = ()  # by which the variables were scaled
    eliminated: Sequence[tuple[Any, Any]] = ()  # variables and their definitions, each by earlier ones

    def names(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        return tuple(item.name for item in self.variables()), tuple(item.name for item in self.outputs())

    def diagnose(self, result: Result, has_time: bool) -> Report | None:
        """Of the model as it was stated, since the file may be scaled and lack the rows that matter."""
        from .._diagnose.examine import of_failure, proof_of
        from .examination import examined
        from .statement import state

        try:
            statement = state(self.block)
        except InputError:  # APPSI's writer takes more than the one that we use
            return None
        profile, found = result.profile, result.verdict.answer
        x = None if found.x is None else self._values(found.x, statement.variables)
        answer = Answer(found.message, found.code, x)

        def examine(problem: Problem) -> Report:
            proof = proof_of(problem, profile) if result.is_proven_infeasible else None
            return of_failure(
                problem, profile, answer, proof, answer.code == NO_ANSWER, has_time, statement.folded
            )

        return examined(statement, examine)

    def _values(self, x: Floats, wanted: Sequence[Any]) -> Floats:
        unscaled = x / np.array(self.factors) if self.factors else x
        values = dict(zip(map(id, self.variables()), unscaled.tolist(), strict=True))
        for variable, definition in self.eliminated:
            values[id(variable)] = value(replace_expressions(definition, values))
        return np.array([values.get(id(variable), variable.value or 0.0) for variable in wanted], dtype=float)
