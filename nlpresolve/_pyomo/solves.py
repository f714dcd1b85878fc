"""Follows each call of a Pyomo solver's `solve`, to learn its model and to hand it our message."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from time import perf_counter
from typing import Any

from pyomo.contrib.appsi.base import LegacySolverInterface
from pyomo.contrib.appsi.solvers.ipopt import Ipopt as AppsiIpopt
from pyomo.contrib.solver.common.base import LegacySolverWrapper
from pyomo.contrib.solver.solvers.ipopt import Ipopt
from pyomo.opt.solver.shellcmd import SystemCallSolver
from pyomo.repn.plugins.nl_writer import NLWriter
from pyomo.solvers.plugins.solvers.IPOPT import IPOPT

from .._errors import InputError, go_on_after
from .._pipeline.explanation import summary
from . import messages
from .source import Written


@dataclass
class _Solve:
    solver: Any
    began: float = field(default_factory=perf_counter)
    written: Written | None = None
    failure: Sequence[str] = ()  # the lines of its message
    success: Sequence[str] = ()  # the same for a solution, if there is more to say than the solver's words


_current: ContextVar[_Solve | None] = ContextVar("solve", default=None)  # each thread has its own


def source() -> Written | None:
    """None if Pyomo was given a file, or took a writer that we do not follow."""
    solve = _current.get()
    return solve.written if solve else None


def record_failure(lines: Sequence[str]) -> None:
    if solve := _current.get():
        solve.failure = lines


def record_success(lines: Sequence[str]) -> None:
    if (solve := _current.get()) and lines[1:]:
        solve.success = lines


def watch(is_wanted: Callable[[Any], bool]) -> None:
    """Once. A solver that is not wanted is left alone."""
    for interface in (SystemCallSolver, Ipopt, LegacySolverWrapper, AppsiIpopt, LegacySolverInterface):
        interface.solve = _followed(interface.solve, is_wanted)
    NLWriter.write = _noting_components(NLWriter.write)
    AppsiIpopt._apply_solver = _noting_appsi_components(AppsiIpopt._apply_solver)
    SystemCallSolver._postsolve = _with_message(SystemCallSolver._postsolve)


def _followed(method: Callable[..., Any], is_wanted: Callable[[Any], bool]) -> Callable[..., Any]:
    @wraps(method)
    def solve(solver: Any, *arguments: Any, **settings: Any) -> Any:
        outer = _current.get()
        if not is_wanted(solver) or (outer and outer.solver is solver):  # a legacy wrapper calls its base
            return method(solver, *arguments, **settings)
        token = _current.set(this := _Solve(solver))
        try:
            results = method(solver, *arguments, **settings)
        except Exception as error:
            if this.failure:
                error.add_note(messages.laid_out(this.failure))
            raise
        finally:
            _current.reset(token)
        if this.success:
            messages.put_into(results, this.success)
        elif this.failure:
            messages.put_into(results, this.failure)
            # The classic interface has warned by itself, and APPSI raises an error instead.
            is_loaded = isinstance(solver, Ipopt) and settings.get(
                "load_solutions", solver.config.load_solutions
            )
            if is_loaded and this.written and not messages.is_captured():
                messages.warn(this.written.block.name, this.failure)
        return results

    return solve


def _noting_components(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def write(writer: Any, model: Any, *arguments: Any, **settings: Any) -> Any:
        solve = _current.get()
        if solve is None or solve.written:  # the second is for our own diagnosis
            return method(writer, model, *arguments, **settings)
        try:
            info = method(writer, model, *arguments, **settings)
        except Exception as error:
            if isinstance(solve.solver, IPOPT | Ipopt):
                solve.written = Written(model, tuple, tuple, 0.0)
                solve.failure = _why_unwritten(model, error)
            raise
        solve.written = Written(
            model,
            lambda: info.variables,
            lambda: info.constraints + info.objectives,
            perf_counter() - solve.began,
            info.scaling.variables if info.scaling else (),
            info.eliminated_vars,
        )
        return info

    return write


def _why_unwritten(model: Any, error: Exception) -> list[str]:
    """No solver will be called. Often the writer's own presolve has run into an overspecification."""
    from .examination import of_block

    try:
        if (report := of_block(model)).has_errors:
            return [f"nlpresolve: Pyomo's writer stopped with {type(error).__name__}", *summary(report)]
    except InputError:  # which would only repeat the writer's
        pass
    except Exception as fault:
        go_on_after(fault, "the diagnosis")
    return []


def _noting_appsi_components(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def apply_solver(solver: Any, *arguments: Any, **settings: Any) -> Any:
        if solve := _current.get():
            writer, seconds = solver.writer, perf_counter() - solve.began
            solve.written = Written(writer._model, writer.get_ordered_vars, writer.get_ordered_cons, seconds)
        return method(solver, *arguments, **settings)

    return apply_solver


def _with_message(method: Callable[..., Any]) -> Callable[..., Any]:
    """The classic interface quotes the message in its warning, before `solve` returns."""

    @wraps(method)
    def postsolve(solver: Any) -> Any:
        results = method(solver)
        if (solve := _current.get()) and solve.failure:
            if not results.solution and isinstance(results.solver.message, str):  # Pyomo's, from the log
                solve.failure = [results.solver.message, *solve.failure]
            messages.put_into(results, solve.failure[:1] if messages.is_captured() else solve.failure)
        return results

    return postsolve
