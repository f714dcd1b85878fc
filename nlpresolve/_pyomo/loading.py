"""An answer as Pyomo's classic solvers hand it over: in a `SolverResults`, and loaded into the block."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Any

from pyomo.core import SymbolMap
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.core.base.suffix import active_import_suffix_generator
from pyomo.core.staleflag import StaleFlagManager
from pyomo.opt import SolutionStatus, SolverResults, SolverStatus, TerminationCondition

from .._formats.sol import bound_suffixes
from .._model.problem import Answer, Target
from . import messages
from .symbolic import Symbolic

# By our status, as Pyomo reads the code in a .sol file.
_ENDINGS = {
    "solved": (SolverStatus.ok, TerminationCondition.optimal, SolutionStatus.optimal),
    "doubtful": (SolverStatus.warning, TerminationCondition.optimal, SolutionStatus.optimal),
    "infeasible": (SolverStatus.warning, TerminationCondition.infeasible, SolutionStatus.infeasible),
    "unbounded": (SolverStatus.warning, TerminationCondition.unbounded, SolutionStatus.unbounded),
    "limit": (SolverStatus.warning, TerminationCondition.maxIterations, SolutionStatus.stoppedByLimit),
    "failed": (SolverStatus.error, TerminationCondition.internalSolverError, SolutionStatus.error),
}


def results_for(answer: Answer, seconds: float) -> SolverResults:
    results = SolverResults()
    results.solver.status, results.solver.termination_condition, _ = _ENDINGS[answer.status]
    results.solver.id, results.solver.time = answer.code, seconds
    messages.put_into(results, answer.message.strip().splitlines() or [""])
    return results


def load(block: Any, model: Symbolic, answer: Answer, results: SolverResults) -> None:
    """`load_from` warns or raises as the status demands. It would take a tenth of a second for the values."""
    try:
        ModelSolutions(block).load_from(results)
    except ValueError as error:
        error.add_note(results.solver.message)
        raise
    if answer.x is None:
        return
    StaleFlagManager.mark_all_as_stale()
    for variable, value in zip(
        compress(model.variables, model.is_own), answer.x[model.is_own].tolist(), strict=True
    ):
        variable.set_value(value, True)
    StaleFlagManager.mark_all_as_stale(delayed=True)
    wanted = dict(active_import_suffix_generator(block))
    for suffix in wanted.values():
        suffix.clear_all_values()
    for name, items, values in _suffixes(model, answer):
        if (suffix := wanted.get(name)) is not None:
            for item, value in zip(items, values, strict=True):
                suffix[item] = value


def attach(model: Symbolic, answer: Answer, results: SolverResults) -> None:
    """For `model.solutions.load_from(results)`, later."""
    if answer.x is None:
        return
    solution, results._smap = results.solution.add(), SymbolMap(lambda item: str(id(item)))
    solution.status, solution._cuid = _ENDINGS[answer.status][2], False
    own = list(compress(model.variables, model.is_own))
    for name, items, values in [("Value", own, answer.x[model.is_own].tolist()), *_suffixes(model, answer)]:
        for item, value in zip(items, values, strict=True):
            table = getattr(
                solution, {"Var": "variable", "Objective": "objective"}.get(item.ctype.__name__, "constraint")
            )
            table.setdefault(results._smap.getSymbol(item), {})[name] = value


def _suffixes(model: Symbolic, answer: Answer) -> Iterator[tuple[str, Sequence[Any], Sequence[float]]]:
    if answer.y is not None:
        yield "dual", model.rows, answer.y.tolist()
    targets = {Target.VARIABLE: model.variables, Target.ROW: model.rows, Target.OBJECTIVE: model.objectives}
    for name, target, _, index, values, _ in (*bound_suffixes(answer), *answer.suffixes):
        if target in targets:
            kept = model.is_own[index] if target == Target.VARIABLE else slice(None)
            yield name, [targets[target][k] for k in index[kept].tolist()], values[kept].tolist()
