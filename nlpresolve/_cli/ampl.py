"""The AMPL solver protocol: PROGRAM [flags] STUB [-AMPL] [key=value ...].

Clients allow a probe for the version two seconds, so NumPy and the kernels load only for a model.
"""

import os
from dataclasses import replace
from itertools import takewhile
from typing import NoReturn

from .._backends.locate import CALLERS, IN_PROCESS, environment_for, find_solver
from .._backends.options import OWN_OPTIONS, Options
from .._errors import InputError, SolverError
from .._formats.files import stem
from .._posix import replace_process


def as_solver(program: str, arguments: list[str]) -> int:
    flags = list(takewhile(lambda word: word.startswith("-") and word != "-AMPL", arguments))
    stub, *rest = arguments[len(flags) :] or ["-AMPL"]
    if stub == "-AMPL":
        raise InputError(f"no model is named; usage: {program} STUB -AMPL [key=value ...]")
    options = Options.gather((word for word in rest if word != "-AMPL"), program)
    if "-AMPL" in rest and CALLERS in os.environ:  # our own solver has led back here, with a reduced model
        solver = find_solver(options.own.get("presolve_solver"))
        if solver != IN_PROCESS:
            _become(solver, [*flags, stub, "-AMPL", *options.arguments], options)

    from .solving import solve_to_file

    named = [flag[2:] for flag in flags if flag.startswith("-o")]
    from_client = "-AMPL" in rest or any(named)
    output = None
    if any(named):
        output = named[-1]
    elif from_client or "-s" in flags or int(options.number("wantsol", 0)) & 1:
        output = stem(stub) + ".sol"
    libraries = tuple(flag for flag in flags if flag.startswith("-i"))  # of imported functions
    code = solve_to_file(stub, output, replace(options, flags=libraries))
    return 0 if from_client else code


def as_ipopt(program: str, arguments: list[str]) -> int:
    """Without a model, the call is a probe for the version or the options, which the real solver answers."""
    if any(word == "-AMPL" or not word.startswith("-") for word in arguments):
        return as_solver(program, arguments)
    options = Options.gather((), program)
    solver = find_solver(options.own.get("presolve_solver"))
    if solver != IN_PROCESS:
        _become(solver, arguments, options)

    from .._backends.in_process import load_cyipopt, version

    print(f"{version(load_cyipopt())} (cyipopt)")
    return 0


def list_options() -> None:
    """What AMPL solvers print for -=."""
    for key, meaning in OWN_OPTIONS.items():
        print(f"{key:<21}{meaning}")
    print("Every other option goes to the solver.")


def _become(solver: str, arguments: list[str], options: Options) -> NoReturn:
    try:
        replace_process([solver, *arguments], environment_for(solver, options.environment))
    except OSError as error:
        raise SolverError(f"cannot run the solver {solver}: {error.strerror}") from None
