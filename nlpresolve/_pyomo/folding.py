"""Which fixed variables an expression depends on. Pyomo's writer leaves only their values in the file."""

from collections.abc import Callable
from math import isnan
from typing import Any, NamedTuple

from pyomo.common.numeric_types import native_types
from pyomo.core import expr
from pyomo.core.expr.visitor import StreamBasedExpressionVisitor

_NONE: frozenset[int] = frozenset()
NO_VARIABLE = -1  # to blame for a constant without a value, in which no fixed variable has a part


class Term(NamedTuple):
    """The sets hold positions in `Folder.variables`."""

    value: Any = None  # None unless it is a constant that has one
    fixed: frozenset[int] = _NONE  # unfixing any one of these would make the term depend on it
    to_blame: frozenset[int] = _NONE  # for a constant in it that has no value, such as log(0)


_FREE = Term()


class Folder:
    """Folds constants as the writer does, so that a term vanishes with a factor of 0 or a false condition."""

    def __init__(self) -> None:
        self.variables: list[Any] = []  # the fixed ones that were met
        self._known: dict[int, Term] = {}  # of these, and of named expressions
        self._walker = StreamBasedExpressionVisitor(
            initializeWalker=lambda root: self._enter(None, root, 0),
            beforeChild=self._enter,
            exitNode=self._leave,
        )

    def fold(self, *expressions: Any) -> Term:
        return _joined([self._walker.walk_expression(each) for each in expressions if each is not None])

    def _enter(self, _: Any, node: Any, __: int) -> tuple[bool, Term | None]:
        """Whether to go down into a node, and otherwise its term."""
        if type(node) in native_types:
            return False, Term(node)
        if id(node) in self._known:
            return False, self._known[id(node)]
        if node.is_expression_type():
            return True, None
        if not node.is_variable_type():
            return False, _constant(lambda: node(exception=False), _FREE)
        if not node.fixed:
            return False, _FREE
        term = self._known[id(node)] = _constant(lambda: node.value, Term(fixed=self._number(node)))
        return False, term

    def _number(self, variable: Any) -> frozenset[int]:
        self.variables.append(variable)
        return frozenset([len(self.variables) - 1])

    def _leave(self, node: Any, operands: list[Term]) -> Term:
        if node.is_named_expression_type():
            self._known[id(node)] = operands[0]
            return operands[0]
        if (term := _shortcut(node, operands)) is not None:
            return term
        values = [operand.value for operand in operands]
        if None in values:
            return _joined(operands)
        return _constant(lambda: node._apply_operation(values), _joined(operands))


def _shortcut(node: Any, operands: list[Term]) -> Term | None:
    """Where one constant operand settles the matter."""
    if isinstance(node, expr.ProductExpression):
        if zeros := [operand.fixed for operand in operands if operand.value == 0]:
            return Term(0, frozenset.intersection(*zeros))
    elif isinstance(node, expr.DivisionExpression):
        if operands[1].value == 0:
            return _joined([operands[0], _undefined(operands[1])])
        if operands[0].value == 0 and not operands[1].to_blame:
            return operands[0]
    elif isinstance(node, expr.PowExpression):
        if operands[1].value == 0:
            return Term(1, operands[1].fixed)
    elif isinstance(node, expr.Expr_ifExpression) and operands[0].value is not None:
        branch = operands[1 if operands[0].value else 2]
        return branch._replace(fixed=branch.fixed | operands[0].fixed)
    return None


def _joined(terms: list[Term]) -> Term:
    fixed, to_blame = [term.fixed for term in terms], [term.to_blame for term in terms]
    return Term(None, _NONE.union(*fixed), _NONE.union(*to_blame)) if any(fixed) or any(to_blame) else _FREE


def _constant(evaluate: Callable[[], Any], term: Term) -> Term:
    try:
        value = evaluate()
        if isinstance(value, str) or not isnan(value):
            return Term(value, term.fixed)
    except (ArithmeticError, ValueError, TypeError, OSError):  # None and complex, or a missing library
        pass
    return _undefined(term)


def _undefined(term: Term) -> Term:
    return Term(None, term.fixed, term.fixed or frozenset([NO_VARIABLE]))
