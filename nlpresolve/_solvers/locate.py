"""Finds a solver program, and never this one."""

import os
from collections.abc import Iterator

from .._errors import SolverError

IN_PROCESS = "cyipopt"
CALLERS = "NLPRESOLVE_CALLERS"  # the solvers that outer nlpresolve processes are running
_KNOWN = ("ipopt", "pounce", "bonmin", "knitroampl", "uno_ampl", "couenne", "scip")
_ADVICE = (
    "install IPOPT with `conda install -c conda-forge ipopt`, or another with `pip install pounce-solver`"
)


def find_solver(name: str | None) -> str:
    """The path of the named program, or of the first known one. Failing those, cyipopt if it is installed."""
    if name == IN_PROCESS:
        return name
    for candidate in (name,) if name else _KNOWN:
        for path in _programs(candidate):
            if not _is_nlpresolve(path):
                return path
    if name and any(_programs(name)):
        raise SolverError(f"the solver {name!r} is nlpresolve itself; name the real one, or {_ADVICE}")
    if name:
        raise SolverError(f"cannot find the solver {name!r}; give its path, or {_ADVICE}")
    from importlib.util import find_spec

    if find_spec(IN_PROCESS):
        return IN_PROCESS
    raise SolverError(f"no solver is on the PATH; {_ADVICE}")


def _programs(name: str) -> Iterator[str]:
    for folder in [""] if os.sep in name else os.get_exec_path():
        path = os.path.abspath(os.path.join(folder, name))
        if os.path.isfile(path) and os.access(path, os.X_OK):
            yield path


def _is_nlpresolve(path: str) -> bool:
    """A link to or copy of our own script, or a wrapper that has already led back to us."""
    if os.path.realpath(path) in os.environ.get(CALLERS, "").split(os.pathsep):
        return True
    try:
        with open(path, "rb") as file:
            return b"nlpresolve._cli.entry" in file.read(2048)
    except OSError:
        return False


def is_ipopt_like(solver: str) -> bool:
    """A local solver that other reductions may help, where a global or integer one would only repeat itself."""
    return any(name in os.path.basename(solver).lower() for name in ("ipopt", "pounce"))
