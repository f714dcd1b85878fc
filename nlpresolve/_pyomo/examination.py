"""The diagnosis of a Pyomo block."""

import os
from collections.abc import Callable
from typing import Any

from pyomo.core import Block, Reference
from pyomo.core.base.block import BlockData
from pyomo.core.kernel.block import IBlock
from pyomo.solvers.amplfunc_merge import amplfunc_merge

from .._diagnose.examine import of_model
from .._diagnose.report import Report
from .._errors import InputError, despite_library
from .._imported.binding import Binding
from .._model.problem import Problem
from .._model.profile import UNKNOWN_SOLVER
from .statement import Statement, state


def of_block(block: Any) -> Report:
    statement = state(_as_one_block(block))
    return examined(statement, lambda problem: of_model(problem, UNKNOWN_SOLVER, None, statement.folded))


def examined(statement: Statement, examine: Callable[[Problem], Report]) -> Report:
    """With the libraries of the block's external functions at hand."""
    libraries = amplfunc_merge(os.environ, *statement.libraries)
    with Binding([f"-i{libraries}"] if libraries else []) as binding:
        problem = binding.bind_or_warn(statement.problem)
        return despite_library(lambda: examine(problem))


def _as_one_block(block: Any) -> Any:
    if isinstance(block, IBlock):
        return block
    if not isinstance(block, Block | BlockData):
        raise TypeError(
            f"nlpresolve.pyomo.diagnose takes a Pyomo model or block, not {type(block).__name__}; "
            "for a .nl file, call nlpresolve.diagnose"
        )
    if not block.parent_component().is_constructed():
        raise InputError(f"the model {block.name} is abstract; diagnose what its create_instance() returns")
    if isinstance(block, BlockData):
        return block
    whole = Block(concrete=True, name=block.name)
    whole.members = Reference(block[...])
    return whole
