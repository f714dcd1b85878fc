"""Factors that switch off a term when they are 0. Pyomo then drops it, even where it has no value."""

from typing import Any

from pyomo.common.collections import ComponentSet
from pyomo.common.numeric_types import native_types
from pyomo.core import Constraint, Objective
from pyomo.core.expr import DivisionExpression, ProductExpression, is_fixed
from pyomo.core.expr.visitor import StreamBasedExpressionVisitor


def find_switches(block: Any) -> ComponentSet:
    """Those of a lone variable are not among them, since Pyomo has another class for that product."""
    found = ComponentSet()

    def enter(node: Any) -> tuple[Any, None]:
        if type(node) in native_types or not node.is_expression_type():
            return (), None
        if isinstance(node, ProductExpression | DivisionExpression):
            factors = node.args if isinstance(node, ProductExpression) else node.args[:1]
            found.update(each for each in factors if type(each) not in native_types and is_fixed(each))
        return node.args, None

    walker = StreamBasedExpressionVisitor(enterNode=enter)
    for item in block.component_data_objects((Constraint, Objective), active=True):
        walker.walk_expression(item.expr)
    return found
