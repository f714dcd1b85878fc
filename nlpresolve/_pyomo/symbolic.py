"""A Pyomo block as a problem in which the named parameters are variables. The writer would fold them."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from math import inf, isnan
from time import perf_counter
from typing import Any

import numpy as np
from pyomo.common.collections import ComponentMap, ComponentSet
from pyomo.common.numeric_types import native_types
from pyomo.core import Constraint, Objective, Var
from pyomo.core.base.indexed_component import IndexedComponent
from pyomo.core.base.param import ParamData
from pyomo.core.base.var import VarData
from pyomo.core.expr import EqualityExpression, InequalityExpression, replace_expressions, value
from pyomo.core.expr.calculus.derivatives import differentiate
from pyomo.core.expr.calculus.diff_with_pyomo import DifferentiationException
from pyomo.core.expr.visitor import ExpressionReplacementVisitor, identify_variables
from pyomo.repn.ampl import TOL

from .._errors import InputError
from .._model.arrays import Floats
from .._parameters import finite_number
from .snapshot import Snapshot
from .source import Written
from .statement import write


def listed(parameters: Any) -> list[Any]:
    """The members of components, slices and lists of these, each once."""
    return list(ComponentSet(_members(parameters)))


def _members(item: Any) -> Iterator[Any]:
    if isinstance(item, VarData) or (isinstance(item, ParamData) and item.parent_component().mutable):
        yield item
    elif isinstance(item, IndexedComponent):
        if not (item.ctype is Var or getattr(item, "mutable", False)):
            raise InputError(
                f"{item.name} cannot be a parameter: that takes a Param with mutable=True, or a fixed Var"
            )
        yield from item.values()
    elif isinstance(item, Iterable) and not isinstance(item, str):
        for member in item:
            yield from _members(member)
    else:
        raise InputError(
            f"{item!r} cannot be a parameter: give a Param with mutable=True, or a fixed Var, itself"
        )


class _Replacer(ExpressionReplacementVisitor):  # type: ignore[misc]  # Pyomo has no annotations
    """Puts stand-ins for the parameters, and notes all else. It changes named expressions until `undo`."""

    def __init__(self, stand_ins: dict[int, Any], undo: ExitStack) -> None:
        super().__init__(stand_ins, remove_named_expressions=False)
        self.met: dict[int, Any] = {}  # variables, mutable Params and named expressions
        self._undo, self._count = undo, 0
        self._counts: dict[int, int] = {}  # of the parameters in each named expression

    def replaced(self, *expressions: Any) -> list[Any] | None:
        """None if they have no parameter."""
        before, found = self._count, list(map(self.walk_expression, expressions))
        return found if self._count > before else None

    def beforeChild(self, node: Any, child: Any, position: int) -> tuple[bool, Any]:
        if type(child) in native_types:
            return False, child
        if id(child) in self.substitute:
            self._count += 1
            return False, self.substitute[id(child)]
        if id(child) in self._counts:
            self._count += bool(self._counts[id(child)])
            return False, child
        if child.is_named_expression_type():
            self._undo.callback(child.set_value, child.expr)
            self._counts[id(child)] = self._count
        elif child.is_expression_type():
            return True, None
        self.met[id(child)] = child
        return child.is_expression_type(), child

    def exitNode(self, node: Any, data: Any) -> Any:
        if node.is_named_expression_type():
            self._counts[id(node)] = self._count - self._counts[id(node)]
        return super().exitNode(node, data)


class Symbolic:
    """The `moving` constraints of its `problem` are the parameters, and all that have one in a bound.

    The block is as it was when this has been made.
    """

    def __init__(self, block: Any, parameters: Sequence[Any]) -> None:
        began, self._parameters = perf_counter(), parameters
        self._stand_ins = {id(each): Var(name=each.name) for each in parameters}
        for stand_in in self._stand_ins.values():
            stand_in.construct()
        self._read_parameters()
        with ExitStack() as undo:
            replacer, limited = _Replacer(self._stand_ins, undo), ComponentSet()
            for objective in block.component_data_objects(Objective, active=True):
                replacer.replaced(objective)
            for row in block.component_data_objects(Constraint, active=True):
                limited.update([row] * _restate(row, replacer, undo))
            problem, info = write(block)
            variables = [each for each in replacer.met.values() if each.is_variable_type()] + info.variables
            limited.update(each for each in variables if replacer.replaced(each._lb, each._ub))
        self.variables, self.rows, self.libraries = (
            info.variables,
            info.constraints,
            info.external_function_libraries,
        )
        self.objectives, constraints = info.objectives, [*self.rows, *self.variables]
        by_stand_in = {id(self._stand_ins[id(each)]): each for each in parameters}
        self.is_own = np.array([id(each) not in by_stand_in for each in self.variables], dtype=bool)
        moving = [k for k, each in enumerate(constraints) if each in limited or id(each) in by_stand_in]
        self.moving, self._items = np.array(moving, np.int32), [constraints[k] for k in moving]
        self._is_stand_in = [id(each) in by_stand_in for each in self._items]
        # The writer has moved the constant of each row to its bound, which was 0.
        self._offsets = np.append(problem.row_upper, np.zeros(problem.n_vars))[self.moving]
        problem = problem.with_bounds_of(self.moving, self.bounds())
        self.problem = replace(problem, x0=np.where(self.is_own, problem.x0, problem.lower))
        own = [each for each in info.variables if id(each) not in by_stand_in]
        self.snapshot = Snapshot(block, [*replacer.met.values(), *own])
        self.source = Written(
            block,
            lambda: [by_stand_in.get(id(each), each) for each in info.variables],
            lambda: info.constraints + info.objectives,
            perf_counter() - began,
        )

    def _read_parameters(self) -> None:
        for each in self._parameters:
            number = each(exception=False)
            if not isinstance(number, float) or isnan(number):
                number = finite_number(each.name, number)
            if each.is_variable_type():
                if not each.fixed:
                    raise InputError(f"{each.name} cannot be a parameter while it is not fixed")
                if not _bounds(each)[0] - TOL <= number <= _bounds(each)[1] + TOL:
                    raise InputError(f"{each.name} is fixed at {number:g}, outside its bounds {each.bounds}")
            self._stand_ins[id(each)].set_value(number, skip_validation=True)

    def bounds(self) -> Floats:
        """Of the moving constraints, as the parameters now stand. Only a bound may be infinite."""
        self._read_parameters()
        pairs = [
            (each.value if abs(each.value) < inf else finite_number(each.name, each.value),) * 2
            if is_stand_in
            else _bounds(each)
            for each, is_stand_in in zip(self._items, self._is_stand_in, strict=True)
        ]
        return np.array(pairs, dtype=float).reshape(-1, 2).T + self._offsets

    def sensitivities(self, bounds: Floats, prices: Floats, sense: float) -> ComponentMap:
        """By the chain rule, at the values that `bounds` has last read."""
        found = dict.fromkeys(map(id, self._stand_ins.values()), 0.0)
        for k, (item, price) in enumerate(zip(self._items, prices.tolist(), strict=True)):
            if self._is_stand_in[k]:
                found[id(item)] += price
                continue
            side = int(sense * price < 0)
            stated = (item._lb, item._ub) if isinstance(item, VarData) else item.to_bounded_expression()[::2]
            bound = replace_expressions(stated[side], self._stand_ins)
            is_held = (
                bound is not None and value(bound) + self._offsets[k] == bounds[side, k]
            )  # or its domain holds
            for stand_in in identify_variables(bound) if is_held else ():
                if id(stand_in) in found:
                    found[id(stand_in)] += price * _slope(bound, stand_in)
        return ComponentMap(zip(self._parameters, found.values(), strict=True))


def _restate(row: Any, replacer: _Replacer, undo: ExitStack) -> bool:
    """Returns whether it is an inequality with a parameter in a bound. Then it is stated as `body <= 0`."""
    lower, body, upper = row.to_bounded_expression()
    new_body, new_bounds = replacer.replaced(body), replacer.replaced(lower, upper)
    if not (new_body or new_bounds):
        return False
    undo.callback(row.set_value, row.expr)
    body = new_body[0] if new_body else body
    if row.equality:
        row.set_value(EqualityExpression((body - (new_bounds[1] if new_bounds else upper), 0)))
        return False
    row.set_value(InequalityExpression((body, 0), False) if new_bounds else (lower, body, upper))
    return bool(new_bounds)


def _bounds(item: Any) -> tuple[float, float]:
    lower, upper = item.bounds if isinstance(item, VarData) else (item.lb, item.ub)
    return -inf if lower is None else lower, inf if upper is None else upper


def _slope(expression: Any, variable: Any) -> float:
    try:
        return float(differentiate(expression, wrt=variable))
    except (DifferentiationException, ArithmeticError):
        return float("nan")
