"""The AMPL solver protocol: PROGRAM [flags] STUB [-AMPL] [key=value ...].

Clients allow a probe for the version two seconds, so NumPy and the kernels load only for a model.
"""

import os
from dataclasses import replace
from typing import NamedTuple, NoReturn

from .._backends.locate import CALLERS, IN_PROCESS, environment_for, find_solver
from .._backends.options import OWN_OPTIONS, Options
from .._errors import InputError, SolverError
from .._formats.files import stem
from .._posix import replace_process

_WITH_A_VALUE = ("-o", "-i", "-b")  # the answer's file, a library of functions, and a file of bounds
_FROM_A_CLIENT = ("-AMPL", "-AMPLln", "-AMPLls")
_PROBES = ("-v", "-?", "-=", "-u", "--version", "--help")
_WRITE_SOL = 1  # a bit of `wantsol`


class _Call(NamedTuple):
    flags: list[str]  # each with its value joined to it
    stub: str | None
    has_client: bool  # -AMPL was given
    options: list[str]

    @staticmethod
    def of(arguments: list[str]) -> "_Call":
        flags: list[str] = []
        words = iter(word for word in arguments if word not in _FROM_A_CLIENT)
        stub = next(words, None)
        while stub is not None and stub.startswith("-") and flags[-1:] != ["--"]:
            flags.append(stub + next(words, "") if stub in _WITH_A_VALUE else stub)
            stub = next(words, None)
        return _Call(flags, stub, any(word in _FROM_A_CLIENT for word in arguments), list(words))

    def value(self, flag: str) -> str | None:
        return next((word[2:] for word in reversed(self.flags) if word.startswith(flag)), None) or None


def as_solver(program: str, arguments: list[str], is_ipopt: bool = False) -> int:
    call = _Call.of(arguments)
    if call.stub is None:
        raise InputError(f"no model is named; usage: {program} STUB -AMPL [key=value ...]")
    libraries = tuple(flag for flag in call.flags if flag.startswith("-i"))
    options = replace(Options.gather(call.options, program), flags=libraries, as_ipopt=is_ipopt)
    if call.has_client and CALLERS in os.environ:  # our own solver has led back here, with a reduced model
        solver = find_solver(options.own.get("presolve_solver"))
        if solver != IN_PROCESS:
            _become(solver, [*call.flags, call.stub, "-AMPL", *options.arguments], options)

    from .solving import answer_client

    wantsol, output = int(options.number("wantsol", "-s" in call.flags)), call.value("-o")
    expects_file = call.has_client or output is not None
    if output is None and (call.has_client or wantsol & _WRITE_SOL):
        output = stem(call.stub) + ".sol"
    code, solvers_code = answer_client(
        call.stub, output, options, call.value("-b"), None if call.has_client else wantsol
    )
    return solvers_code if expects_file else code


def as_ipopt(program: str, arguments: list[str]) -> int:
    """Without a model, the call is a probe for the version or the options, which the real solver answers."""
    call = _Call.of(arguments)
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
