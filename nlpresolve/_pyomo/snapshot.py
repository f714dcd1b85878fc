"""Tells whether a Pyomo block still states the model that was written from it, in a few milliseconds."""

from collections.abc import Iterable
from itertools import chain
from operator import attrgetter, is_
from typing import Any

from pyomo.common.collections import ComponentSet
from pyomo.common.numeric_types import native_types
from pyomo.core import Constraint, Objective, SOSConstraint, Suffix

from .._model.problem import IPOPT_Z_NAMES, IPOPT_Z_STARTS

_STARTS = ("dual", *IPOPT_Z_STARTS, *IPOPT_Z_NAMES)  # suffixes that change with each answer
# The public properties would take longer than the solve.
_OF_VARIABLE, _IS_ACTIVE, _EXPRESSION = (
    attrgetter("_lb", "_ub", "_domain", "_fixed"),
    attrgetter("active"),
    attrgetter("expr"),
)


class Snapshot:
    """Expressions never change, so it is enough to know which ones the components hold, and what they `use`:

    variables, mutable Params and named expressions, but for the parameters.
    """

    def __init__(self, block: Any, use: Iterable[Any]) -> None:
        self._block, used = block, ComponentSet(use)
        self._variables = [each for each in used if each.is_variable_type()]
        self._constants = [each for each in used if not each.is_expression_type() and each.is_fixed()]
        self._named = [each for each in used if each.is_named_expression_type()]
        self._then = self._state()

    @property
    def is_current(self) -> bool:
        now, then = self._state(), self._then
        if len(now) != len(then) or not (all(map(is_, now, then)) or all(map(_is_same, now, then))):
            return False
        self._then = now
        return True

    def _state(self) -> list[Any]:
        components = list(self._block.component_objects(active=True))
        state = [*components, *chain.from_iterable(map(_OF_VARIABLE, self._variables))]
        state += [*map(_EXPRESSION, self._named), *(each(exception=False) for each in self._constants)]
        for component in components:
            if (kind := component.ctype) in (Constraint, Objective, SOSConstraint):
                members = list(filter(_IS_ACTIVE, component._data.values()))
                state += members
                if kind is SOSConstraint:
                    state += [
                        part
                        for each in members
                        for item in (*each.get_items(), [each.level])
                        for part in item
                    ]
                else:
                    state += map(_EXPRESSION if kind is Constraint else attrgetter("sense"), members)
            elif kind is Suffix and component.export_enabled() and component.local_name not in _STARTS:
                state += chain.from_iterable(component.items())
        return state


def _is_same(now: Any, then: Any) -> bool:
    return now is then or (type(now) in native_types and type(then) in native_types and bool(now == then))
