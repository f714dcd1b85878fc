"""A Pyomo block as its author stated it: with names, in its own units, and with every active row."""

import io
import logging
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from math import inf, nan
from typing import Any, NamedTuple

from pyomo.core import Constraint, Objective
from pyomo.repn.ampl import TOL
from pyomo.repn.plugins.nl_writer import NLWriter

from .._diagnose.fixed import Fixed, Folded
from .._errors import InputError
from .._formats.files import PIPE
from .._formats.nl_read import parse_problem
from .._model.problem import Problem
from .folding import NO_VARIABLE, Folder

_AS_STATED = {"linear_presolve": False, "scale_model": False, "skip_trivial_constraints": False}
# The writer remarks on suffixes that it skips, and its visitor on constants that we report ourselves.
_WRITERS_LOGS = ("pyomo.repn.plugins.nl_writer", "pyomo.repn.util")


class Statement(NamedTuple):
    problem: Problem
    folded: Folded
    variables: Sequence[Any]  # Pyomo's, for each column
    libraries: Sequence[str]  # of its external functions


def state(block: Any) -> Statement:
    """The writer refuses a fixed variable that is out of bounds, or that leaves a constant without a value.

    Such a variable is written as a free one, and then held by its bounds.
    """
    folder = Folder()
    terms = {}
    rows, objectives = (block.component_data_objects(kind, active=True) for kind in (Constraint, Objective))
    outputs = [(row, row.to_bounded_expression()) for row in rows] + [
        (goal, [goal.expr]) for goal in objectives
    ]
    for item, parts in outputs:
        term = terms[id(item)] = folder.fold(*parts)
        if NO_VARIABLE in term.to_blame:
            raise InputError(f"{item.name} has a Param without a value, or a constant such as log(0)")
    if not terms:
        raise InputError(f"the block {block.name} has no active constraint or objective")
    fixed = [_described(variable) for variable in folder.variables]
    refused = {k for term in terms.values() for k in term.to_blame}
    refused |= {k for k, each in enumerate(fixed) if each.is_outside}
    with _unfixed([folder.variables[k] for k in refused]):
        problem, written = write(block)
    held = {id(folder.variables[k]): fixed[k].value for k in refused}
    lower, upper, x0 = problem.lower.copy(), problem.upper.copy(), problem.x0.copy()
    for col, variable in enumerate(written.variables):
        if id(variable) in held:
            lower[col] = upper[col] = x0[col] = held[id(variable)]
    col_names = tuple(item.name for item in written.variables)
    row_names = tuple(item.name for item in (*written.constraints, *written.objectives))
    problem = replace(problem, lower=lower, upper=upper, x0=x0, col_names=col_names, row_names=row_names)
    folded = Folded(fixed, [terms[id(row)].fixed for row in written.constraints])
    return Statement(problem, folded, written.variables, written.external_function_libraries)


def write(block: Any) -> tuple[Problem, Any]:
    text = io.StringIO()
    try:
        with _quiet():
            written = NLWriter().write(block, text, **_AS_STATED)
    except (ValueError, TypeError, ArithmeticError, RuntimeError) as error:
        raise InputError(f"Pyomo cannot write {block.name} for a solver: {error}") from error
    return parse_problem(text.getvalue().encode(), PIPE), written


def _described(variable: Any) -> Fixed:
    value = nan if variable.value is None else float(variable.value)
    lower, upper = variable.bounds
    lower, upper = -inf if lower is None else lower, inf if upper is None else upper
    is_outside = lower - value > TOL or value - upper > TOL
    # To tell stale values, Pyomo stamps each with a count that every solve raises.
    set_at = getattr(variable, "_stale", 0)
    return Fixed(variable.name, value, lower, upper, is_outside, _is_in_a_package(variable), set_at)


def _is_in_a_package(component: Any) -> bool:
    """IDAES's property and reaction packages are the blocks that have metadata."""
    while hasattr(component, "parent_block") and (component := component.parent_block()) is not None:
        if hasattr(type(component), "get_metadata"):
            return True
    return False


@contextmanager
def _unfixed(variables: Sequence[Any]) -> Iterator[None]:
    try:
        for variable in variables:
            variable.fixed = False
        yield
    finally:
        for variable in variables:
            variable.fixed = True


@contextmanager
def _quiet() -> Iterator[None]:
    thread = threading.get_ident()

    def is_from_elsewhere(_: logging.LogRecord) -> bool:
        return threading.get_ident() != thread

    for name in _WRITERS_LOGS:
        logging.getLogger(name).addFilter(is_from_elsewhere)
    try:
        yield
    finally:
        for name in _WRITERS_LOGS:
            logging.getLogger(name).removeFilter(is_from_elsewhere)
