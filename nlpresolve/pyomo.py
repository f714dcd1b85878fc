"""nlpresolve inside a Pyomo script's own process, so that a call pays nothing for starting Python.

Pyomo goes on writing the .nl file, choosing the IPOPT and reading the answer. Only the step that runs
IPOPT's command line is ours. Importing this module registers `SolverFactory("nlpresolve")`.
"""

from __future__ import annotations

import subprocess
import threading
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from importlib import import_module
from time import perf_counter
from typing import TYPE_CHECKING, Any, NamedTuple

from pyomo.common import Executable
from pyomo.core.base.block import BlockData
from pyomo.opt import SolverFactory
from pyomo.opt.solver import shellcmd
from pyomo.solvers.plugins.solvers.IPOPT import IPOPT

from ._cli import console
from ._cli.ampl import Call
from ._cli.replies import in_ipopts_words
from ._cli.solving import answer_client
from ._engines.discovery import is_nlpresolve
from ._engines.options import Options
from ._engines.transcript import Log
from ._errors import InputError, NlpresolveError, NlpresolveWarning
from ._pyomo import executable, messages, solves
from ._system import program_name

if TYPE_CHECKING:
    from ._api import Diagnosis
    from ._pyomo.prepared import Prepared

__all__ = ["Statistics", "activate", "deactivate", "diagnose", "prepare", "statistics"]

# Pyomo's IPOPT interfaces besides the classic one.
_NEWER_INTERFACES = ("pyomo.contrib.solver.solvers.ipopt", "pyomo.contrib.appsi.solvers.ipopt")


class Statistics(NamedTuple):
    calls: int = 0
    sped_up: int = 0  # solved at the first attempt, by a reduction or with our factorisation
    rescued: int = 0  # solved by a later attempt

    def __str__(self) -> str:
        return f"nlpresolve saw {self.calls} calls, sped up {self.sped_up} and rescued {self.rescued}"


_statistics, _counting = Statistics(), threading.Lock()
_is_active = False


def activate() -> None:
    """From now on, every call that Pyomo makes to an IPOPT program goes through nlpresolve.

    If Pyomo has none, it gets the IPOPT that nlpresolve finds.
    """
    global _is_active
    _is_active = True
    _hook_into_pyomo()
    executable.lend_ipopt()


def deactivate() -> None:
    """Pyomo runs IPOPT itself again. `SolverFactory("nlpresolve")` still goes through nlpresolve."""
    global _is_active
    _is_active = False
    executable.take_back_ipopt()


def statistics() -> Statistics:
    """Counts of the calls in this process so far."""
    return _statistics


def diagnose(block: Any) -> Diagnosis:
    """What is wrong with a Pyomo model or block, in the names of its components. It needs no solver."""
    from ._api import Diagnosis
    from ._pyomo.examination import of_block

    return Diagnosis(of_block(block))


def prepare(block: Any, method: str = "default", *, parameters: Any = (), **how: Any) -> Prepared:
    """Makes a model ready to be solved many times. The other arguments are those of `nlpresolve.solve`.

    `parameters` are mutable Params and fixed Vars: whole components, their members, or slices.
    """
    from ._api import requested
    from ._pyomo.prepared import Prepared
    from ._pyomo.symbolic import listed

    if not isinstance(block, BlockData):
        raise TypeError(
            f"nlpresolve.pyomo.prepare takes a Pyomo model or block, not {type(block).__name__}; "
            "for a .nl file, call nlpresolve.prepare"
        )
    if not block.parent_component().is_constructed():
        raise InputError(f"the model {block.name} is abstract; prepare what its create_instance() returns")
    request = requested(method, **how)
    options = request.options.but(usual_solver=Executable("ipopt").path() or "")
    return Prepared(block, listed(parameters), request._replace(options=options))


class _Subprocess:
    """Stands in for the `subprocess` module in one module of Pyomo's, and runs the solves that are ours."""

    def __init__(self, is_ours: Callable[[Sequence[str]], bool]) -> None:
        self._is_ours = is_ours

    def __getattr__(self, name: str) -> Any:
        return getattr(subprocess, name)

    def run(self, command: Sequence[str], **how: Any) -> Any:
        if "-AMPL" not in command or how.get("cwd") or how.get("input") or not self._is_ours(command):
            return subprocess.run(command, **how)
        out, errors = (partial(console.log, descriptor=how[name].fileno()) for name in ("stdout", "stderr"))
        log = Log(out, lambda message: errors(console.prefixed(message).encode(errors="replace")), errors)
        log = log._replace(advice=console.silent) if messages.is_captured() else log  # it comes again
        began, timeout = perf_counter(), how.get("timeout") or float("inf")
        code = _solve(command, how.get("env"), log, timeout)
        if perf_counter() - began > timeout:
            raise subprocess.TimeoutExpired(command, timeout)
        return subprocess.CompletedProcess(command, code)


def _solve(command: Sequence[str], environment: Mapping[str, str] | None, log: Log, timeout: float) -> int:
    """Does what `nlpresolve-ipopt` would with these arguments, with the command's program as the solver."""
    global _statistics
    program, call, result = str(command[0]), Call([str(word) for word in command[1:]]), None
    by_our_name = (
        command.solver if isinstance(command, _Ours) and isinstance(command.solver, _Solver) else None
    )
    try:
        options = Options.gather(call.options, "nlpresolve", environment).but(as_ipopt=True, timeout=timeout)
        if by_our_name is None:
            options = options.but(wants_relaxation=True, usual_solver="ipopt")
        if by_our_name is not None and by_our_name._user_executable is None:
            options = options.but(usual_solver=program)
        elif "presolve_solver" not in options.own and not is_nlpresolve(program):
            options = options.with_own("presolve_solver", program)
        # Warnings go to the solver's log, as a program's would.
        with warnings.catch_warnings(action="always", category=NlpresolveWarning):
            warnings.showwarning = lambda message, *_, **__: log.note(f"warning: {message}")
            code, result = answer_client(call, options, log, solves.source())
        record = solves.record_success if result.verdict.answer.claims_solved else solves.record_failure
        record(in_ipopts_words(result.verdict.answer))
    except NlpresolveError as error:
        log.note(f"error: {error}")
        solves.record_failure(f"nlpresolve: error: {error}".splitlines())
        code = error.exit_code
    is_sped_up = is_rescued = False
    if result and result.verdict.answer.claims_solved:
        is_rescued = result.was_retried
        is_sped_up = not is_rescued and (result.n_eliminated > 0 or result.schur)
    with _counting:
        calls, sped_up, rescued = _statistics
        _statistics = Statistics(calls + 1, sped_up + is_sped_up, rescued + is_rescued)
    return code


class _Ours(list[str]):
    """Marks a command line of the classic interface, which runs other solvers through the same code."""

    def __init__(self, words: Sequence[str], solver: object) -> None:
        super().__init__(words)
        self.solver = solver


@cache
def _hook_into_pyomo() -> None:
    """The hooks stay. They do nothing for a call that is not ours."""
    execute = shellcmd.SystemCallSolver._execute_command

    def execute_marked(solver: Any, command: Any) -> Any:
        is_ipopt = isinstance(solver, IPOPT) or program_name(command.cmd[0]) == "ipopt"
        is_timed = command.cmd[0] == solver._timer  # by another program, which runs IPOPT in turn
        if (isinstance(solver, _Solver) or (_is_active and is_ipopt)) and not is_timed:
            command.cmd = _Ours(command.cmd, solver)
        return execute(solver, command)

    shellcmd.SystemCallSolver._execute_command = execute_marked
    shellcmd.subprocess = _Subprocess(lambda command: isinstance(command, _Ours))
    for name in _NEWER_INTERFACES:
        vars(import_module(name))["subprocess"] = _Subprocess(lambda command: _is_active)
    solves.watch(lambda solver: _is_active or isinstance(solver, _Solver))


@SolverFactory.register("nlpresolve", doc="IPOPT behind the nlpresolve presolver")
class _Solver(IPOPT):  # type: ignore[misc]  # Pyomo has no annotations
    def __init__(self, **settings: Any) -> None:
        _hook_into_pyomo()
        super().__init__(**settings)
        self._capabilities.integer = self._capabilities.sos1 = self._capabilities.sos2 = True

    def _default_executable(self) -> str | None:
        """The IPOPT that Pyomo would use, or any solver that we know."""
        return Executable("ipopt").path() or executable.stand_in(None)
