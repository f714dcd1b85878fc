"""The AMPL solver protocol: PROGRAM [flags] STUB [-AMPL] [key=value ...].

NumPy and the kernels load only for a model that needs them.
"""

from __future__ import annotations

import os

from .._backends.locate import CALLERS, IN_PROCESS, environment_for, find_solver
from .._backends.options import OWN_OPTIONS, Options
from .._errors import InputError, SolverError
from .._pipeline.direct import Direct
from .._posix import replace_process
from .console import LOG

TYPE_CHECKING = False  # see `_pipeline/direct.py`
if TYPE_CHECKING:
    from typing import NoReturn

    from .._backends.log import Log
    from .._pipeline.result import Result

_WITH_A_VALUE = ("-o", "-i", "-b")  # the answer's file, a library of functions, and a file of bounds
_FROM_A_CLIENT = ("-AMPL", "-AMPLln", "-AMPLls")
_PROBES = ("-v", "-?", "-=", "-u", "--version", "--help")


class Call:
    def __init__(self, arguments: list[str]) -> None:
        self.has_client = any(word in _FROM_A_CLIENT for word in arguments)
        self.flags: list[str] = []  # each with its value joined to it
        words = iter(word for word in arguments if word not in _FROM_A_CLIENT)
        stub = next(words, None)
        while stub is not None and stub.startswith("-") and self.flags[-1:] != ["--"]:
            self.flags.append(stub + next(words, "") if stub in _WITH_A_VALUE else stub)
            stub = next(words, None)
        self.stub, self.options = stub, list(words)
        self.libraries = tuple(flag for flag in self.flags if flag.startswith("-i"))

    def value(self, flag: str) -> str | None:
        return next((word[2:] for word in reversed(self.flags) if word.startswith(flag)), None) or None


def as_solver(program: str, arguments: list[str], is_ipopt: bool = False) -> int:
    call = Call(arguments)
    if call.stub is None:
        raise InputError(f"no model is named; usage: {program} STUB -AMPL [key=value ...]")
    options = Options.gather(call.options, program).but(flags=call.libraries, as_ipopt=is_ipopt)
    if call.has_client and CALLERS in os.environ:  # our own solver has led back here, with a reduced model
        solver = find_solver(options.own.get("presolve_solver"))
        if solver != IN_PROCESS:
            _become(solver, [*call.flags, call.stub, "-AMPL", *options.arguments], options)
    return serve(call, options, LOG)[0]


def serve(call: Call, options: Options, log: Log) -> tuple[int, Result | None]:
    """The exit code, and the result unless the direct way was enough."""
    assert call.stub is not None
    is_plain = call.has_client and len(call.flags) == len(call.libraries)
    direct = Direct.begin(call.stub, options) if is_plain else None
    try:
        if direct and direct.solves(options, log):
            return 0, None
        from .solving import answer_client

        return answer_client(call, options, log, direct)
    except BaseException:
        if direct:
            direct.abandon()
        raise
    finally:
        if direct:
            direct.launch.close()


def as_ipopt(program: str, arguments: list[str]) -> int:
    """Without a model, the call is a probe for the version or the options, which the real solver answers."""
    call = Call(arguments)
    if (call.has_client or call.stub is not None) and not any(flag in _PROBES for flag in call.flags):
        return as_solver(program, arguments, is_ipopt=True)
    options = Options.gather((), program)
    solver = find_solver(options.own.get("presolve_solver"))
    if solver != IN_PROCESS:
        _become(solver, arguments, options)

    from .._backends.in_process import load_cyipopt, version

    print(f"{version(load_cyipopt())} (cyipopt)")
    return 0


def list_options() -> int:
    """What AMPL solvers print for -=."""
    for key, meaning in OWN_OPTIONS.items():
        print(f"{key:<21}{meaning}")
    print("Every other option goes to the solver.")
    return 0


def _become(solver: str, arguments: list[str], options: Options) -> NoReturn:
    try:
        replace_process([solver, *arguments], environment_for(solver, options.environment))
    except OSError as error:
        raise SolverError(f"cannot run the solver {solver}: {error.strerror}") from None
