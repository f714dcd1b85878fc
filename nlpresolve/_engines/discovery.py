"""Finds a solver, never this program itself: on the PATH, beside us, or as a library in a Python package."""

import os
import re
import sys
from collections.abc import Iterable, Iterator

from .._errors import SolverError
from .._system import program_files, script_in
from .solver import CALLERS, CASADI, CYIPOPT, KNOWN, LIBRARIES, Solver

_DISCRETE = ("bonmin", "knitroampl", "couenne", "scip")  # those that honour integers and ordered sets
_INSTALL = {
    CASADI: "`pip install casadi`, as the extra nlpresolve[ipopt] does",
    CYIPOPT: "`conda install -c conda-forge cyipopt`",
}
INSTALL_PROGRAM = "`conda install -c conda-forge ipopt`"
_ADVICE = f"install IPOPT with {_INSTALL[CASADI]}, or with {INSTALL_PROGRAM}"
# Our own entry script, or a line of a script that hands its arguments to us.
_CALLS_US = (
    rb"""(?m)nlpresolve\._cli\.entry|^[^#\n]*\bnlpresolve(?:-ipopt)?(?:\.exe)?["']?[ \t][^;&|\n]*"""
    rb"(?:\$\{?[@*]|%\*)"
)


def find_solver(name: str | None, is_discrete: bool = False, usual: str = "") -> Solver:
    """The named one, or the first that suits the model of the `usual` and the known ones."""
    preferred = (name,) if name else _DISCRETE * is_discrete + (usual,) * bool(usual)
    for candidate in preferred:
        for solver in solvers_named(candidate):
            return solver
    for solver in () if name else installed():
        return solver
    if name in LIBRARIES:
        raise SolverError(f"cannot find IPOPT's library in {name}; install it with {_INSTALL[name]}")
    if name and any(programs(name)):
        raise SolverError(f"the solver {name!r} is nlpresolve itself; name the real one, or {_ADVICE}")
    if name:
        raise SolverError(f"cannot find the solver {name!r}; give its path, or {_ADVICE}")
    raise SolverError(f"no solver is installed; {_ADVICE}")


def solvers_named(name: str) -> Iterator[Solver]:
    """The best first. A library of IPOPT stands in for its program."""
    if name not in LIBRARIES:
        yield from _solvers(programs(name))
    yield from libraries(LIBRARIES if name == "ipopt" else {name}.intersection(LIBRARIES))


def installed() -> Iterator[Solver]:
    """The best first, and some twice. What the user has put on the PATH goes before what is beside us.

    Among the latter IPOPT goes first, so that it makes no difference whether our environment is activated.
    """
    yield from _solvers(_in_folders("ipopt", os.get_exec_path()))
    ours = set(map(_canonical, own_folders()))
    others = [folder for folder in os.get_exec_path() if _canonical(folder) not in ours]
    for name in KNOWN:
        yield from _solvers(_in_folders(name, others))
    for name in KNOWN:
        yield from solvers_named(name)


def libraries(names: Iterable[str] = LIBRARIES) -> Iterator[Solver]:
    return (solver for solver in map(Solver, names) if solver.library)


def programs(name: str) -> Iterator[str]:
    yield from _in_folders(name, [""] if os.path.dirname(name) else os.get_exec_path())
    yield from () if os.path.dirname(name) else beside_us(name)


def beside_us(name: str) -> Iterator[str]:
    return _in_folders(name, own_folders())


def own_folders() -> list[str]:
    """Where pip puts programs for this Python, and where conda does on Windows."""
    import site
    import sysconfig  # only now, since most calls find IPOPT on the PATH

    schemes = [sysconfig.get_default_scheme()]
    schemes += [sysconfig.get_preferred_scheme("user")] if site.ENABLE_USER_SITE else []
    return [
        *(sysconfig.get_path("scripts", scheme) for scheme in schemes),
        os.path.join(sys.prefix, "Library", "bin"),
    ]


def is_nlpresolve(path: str) -> bool:
    """A link to, copy of or script around our own program, or anything that has already led back to us."""
    is_caller = CALLERS in os.environ and os.path.realpath(path) in os.environ[CALLERS].split(os.pathsep)
    return is_caller or (b"nlpresolve" in (text := script_in(path)) and bool(re.search(_CALLS_US, text)))


def _solvers(paths: Iterable[str]) -> Iterator[Solver]:
    return (Solver(path) for path in paths if not is_nlpresolve(path))


def _in_folders(name: str, folders: Iterable[str]) -> Iterator[str]:
    for folder in folders:
        yield from program_files(os.path.abspath(os.path.join(folder, os.path.expanduser(name))))


def _canonical(folder: str) -> str:
    return os.path.normcase(os.path.realpath(folder))
