"""The AMPL solver protocol: PROGRAM [flags] STUB [-AMPL] [key=value ...]."""

import os
import sys

from .._errors import InputError, SolverError
from .._solvers.locate import CALLERS, IN_PROCESS, find_solver
from .._solvers.options import Options


def as_solver(program: str, arguments: list[str]) -> int:
    from .._formats.files import stem
    from .solving import solve_file

    flags = []
    while arguments and arguments[0].startswith("-") and arguments[0] != "-AMPL":
        flags.append(arguments.pop(0))
    if not arguments or arguments[0] == "-AMPL":
        raise InputError(f"no model is named; usage: {program} STUB -AMPL [key=value ...]")
    stub, from_client = arguments[0], "-AMPL" in arguments
    options = Options.gather((argument for argument in arguments[1:] if argument != "-AMPL"), program)
    named = [flag[2:] for flag in flags if flag.startswith("-o") and len(flag) > 2]
    wanted = from_client or "-s" in flags or int(options.number("wantsol", 0)) & 1
    code = solve_file(stub, named[-1] if named else stem(stub) + ".sol" if wanted else None, options)
    return 0 if from_client or named else code


def as_ipopt(program: str, arguments: list[str]) -> int:
    """Without a model, the call is a probe for the version or the options, which the real solver answers."""
    if (
        any(not argument.startswith("-") for argument in arguments[:1])
        or "-AMPL" in arguments
        or _names_model(arguments)
    ):
        return as_solver(program, arguments)
    solver = find_solver(Options.gather((), program).own.get("presolve_solver"))
    if solver == IN_PROCESS:
        from .._solvers.in_process import load_cyipopt

        print(f"Ipopt {'.'.join(map(str, load_cyipopt().IPOPT_VERSION))} (cyipopt)")
        return 0
    callers = os.pathsep.join(filter(None, (os.environ.get(CALLERS), os.path.realpath(solver))))
    sys.stdout.flush()
    try:
        os.execve(solver, [solver, *arguments], {**os.environ, CALLERS: callers})
    except OSError as error:
        raise SolverError(f"cannot run the solver {solver}: {error.strerror}") from None


def _names_model(arguments: list[str]) -> bool:
    return any(argument == "-s" or argument.startswith("-o") for argument in arguments[:-1])
