"""Finds a solver program, and never this one."""

from __future__ import annotations

import os
from time import perf_counter

from .._errors import SolverError
from .._posix import Child

TYPE_CHECKING = False  # see `_pipeline/direct.py`
if TYPE_CHECKING:
    from collections.abc import Iterator, Mapping

IN_PROCESS = "cyipopt"
CALLERS = "NLPRESOLVE_CALLERS"  # the solvers that outer nlpresolve processes are running

_PATIENCE_SECONDS = 5  # as long as Pyomo waits for a solver's version
_LONGEST_ANSWER = 1 << 16  # bytes; a program that prints more is doing something else
KNOWN_SOLVERS = ("ipopt", "pounce", "bonmin", "knitroampl", "uno_ampl", "couenne", "scip")
_ADVICE = (
    "install IPOPT with `conda install -c conda-forge ipopt`, or another with `pip install pounce-solver`"
)
# A line of a shell script that hands its arguments to us.
_CALLS_US = rb"""(?m)^[^#\n]*\bnlpresolve(?:-ipopt)?["']?[ \t][^;&|\n]*\$\{?[@*]"""


def find_solver(name: str | None) -> str:
    """The path of the named program, or of the first known one. Failing those, cyipopt if it is installed."""
    if name == IN_PROCESS:
        return name
    for candidate in (name,) if name else KNOWN_SOLVERS:
        for path in _programs(candidate):
            if not is_nlpresolve(path):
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
    for folder in [""] if os.sep in name else os.environ.get("PATH", os.defpath).split(os.pathsep):
        path = os.path.abspath(os.path.join(folder, os.path.expanduser(name)))
        if os.path.isfile(path) and os.access(path, os.X_OK):
            yield path


def is_nlpresolve(path: str) -> bool:
    """A link to, copy of or script around our own program, or anything that has already led back to us."""
    if os.path.realpath(path) in os.environ.get(CALLERS, "").split(os.pathsep):
        return True
    try:
        with open(path, "rb") as file:
            start = file.read(4096)
    except OSError:
        return False
    if not start.startswith(b"#!") or b"nlpresolve" not in start:
        return False
    if b"nlpresolve._cli.entry" in start:  # our own entry script
        return True
    import re

    return re.search(_CALLS_US, start) is not None


def environment_for(solver: str, environment: Mapping[str, str]) -> dict[str, str]:
    """If `solver` calls nlpresolve after all, that one will not call it again."""
    callers = filter(None, (environment.get(CALLERS), os.path.realpath(solver)))
    return {**environment, CALLERS: os.pathsep.join(callers)}


def output_of(command: list[str], environment: Mapping[str, str]) -> bytes:
    """What a solver prints, on either stream, in answer to a short question."""
    output, child = b"", Child(command, environment)
    try:
        for chunks in child.output(perf_counter() + _PATIENCE_SECONDS):
            output += b"".join(chunks)
            if len(output) > _LONGEST_ANSWER:
                break
    finally:
        child.close()
    return output
