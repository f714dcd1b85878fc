"""The AMPL solver protocol: PROGRAM [flags] STUB [-AMPL] [key=value ...].

NumPy and the kernels load only for a model that needs them.
"""

import os
from typing import NoReturn

from .._engines.discovery import find_solver
from .._engines.options import OWN_OPTIONS, Options
from .._engines.solver import CALLERS, environment_for
from .._errors import InputError, SolverError
from .._system import keep_freed_pages, replace_process
from .console import LOG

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
    options = Options.gather(call.options, program)
    usual = "ipopt" if is_ipopt else ""
    options = options.but(
        flags=call.libraries, as_ipopt=is_ipopt, wants_relaxation=is_ipopt, usual_solver=usual
    )
    if call.has_client and CALLERS in os.environ:  # our own solver has led back here, with a reduced model
        solver = find_solver(options.own.get("presolve_solver"), usual=usual)
        if not solver.is_library:
            _become(solver.path, [*call.flags, call.stub, "-AMPL", *options.arguments], options)
    from .solving import answer_client

    keep_freed_pages()
    return answer_client(call, options, LOG)[0]


def as_ipopt(program: str, arguments: list[str]) -> int:
    """Without a model, the call is a probe for the version or the options, which the real solver answers."""
    call = Call(arguments)
    if (call.has_client or call.stub is not None) and not any(flag in _PROBES for flag in call.flags):
        return as_solver(program, arguments, is_ipopt=True)
    options = Options.gather((), program)
    solver = find_solver(options.own.get("presolve_solver"), usual="ipopt")
    if not (solver.is_library and solver.library):
        _become(solver.path, arguments, options)
    from .._engines.worker import version_of

    print(f"Ipopt {version_of(solver.library)} ({solver.path})")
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
