"""Finds a solver, never this program itself, and tells which it is."""

import os
import re
from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from typing import NamedTuple

from .._errors import SolverError
from .._system import Process, linked_libraries
from .factorisation import extension_at, factorisation_library

CYIPOPT = "cyipopt"
CALLERS = "NLPRESOLVE_CALLERS"  # the solvers that outer nlpresolve processes are running
_KNOWN = ("ipopt", "pounce", "bonmin", "knitroampl", "uno_ampl", "couenne", "scip")
_DISCRETE = ("bonmin", "knitroampl", "couenne", "scip")  # those that honour integers and ordered sets
_ADVICE = (
    "install IPOPT with `conda install -c conda-forge ipopt`, or another with `pip install pounce-solver`"
)
_PATIENCE_SECONDS = 5  # as long as Pyomo waits for a solver's version
_LONGEST_ANSWER = 1 << 16  # bytes; a program that prints more is doing something else
_VERSION_LINE = rb"(?im)^\W*([a-z][\w-]*)(?: version)? v?(\d+)\.(\d+)"
# Our own entry script, or a line of a shell script that hands its arguments to us.
_CALLS_US = rb"""(?m)nlpresolve\._cli\.entry|^[^#\n]*\bnlpresolve(?:-ipopt)?["']?[ \t][^;&|\n]*\$\{?[@*]"""
_LIBRARY = "libipopt.so.3.14."  # the C interface has had the types and the calls that we use since 3.14


class Identity(NamedTuple):
    name: str  # in lower case
    version: tuple[int, ...] = ()  # none for a script, which may give its solver options that we cannot see


class Solver:
    """A program's `path`, or CYIPOPT. Asking it takes a tenth of a small solve, so IPOPT is seldom asked."""

    def __init__(self, path: str) -> None:
        self.path = path

    @cached_property
    def is_ipopt_itself(self) -> bool:
        """Not a script, which may add options, and not a relative such as ipopt_sens."""
        is_named = os.path.basename(os.path.realpath(self.path)) == "ipopt"
        return self.path == CYIPOPT or (is_named and not _script(self.path))

    @cached_property
    def identity(self) -> Identity:
        """The file's name has to do if there is no answer to -v."""
        if self.path == CYIPOPT:
            return Identity("ipopt", (3, 14))  # or later, as the worker makes sure
        try:
            status = os.stat(self.path)
            found = _ask(self.path, status.st_mtime_ns, status.st_size)
        except OSError:  # running it on a model fails too, and says why
            found = None
        return found or Identity(os.path.basename(self.path).lower())

    @property
    def name(self) -> str:
        return "ipopt" if self.is_ipopt_itself else self.identity.name

    @property
    def is_like_ipopt(self) -> bool:
        """Whether it has IPOPT's options and log."""
        return "ipopt" in self.name or "pounce" in self.name

    @property
    def is_uno(self) -> bool:
        return "uno" in re.split(r"[\W_]", self.name)

    @property
    def is_local(self) -> bool:
        """Whether it follows one path from the start, and ignores integers and ordered sets."""
        return self.is_like_ipopt or self.is_uno

    @cached_property
    def library(self) -> str | None:
        """The file that gives a worker this very IPOPT. cyipopt's extension does, by being linked with it."""
        if self.path == CYIPOPT:
            return _cyipopt()
        paths = linked_libraries(self.path, _PATIENCE_SECONDS) if self.is_ipopt_itself else []
        return next((path for path in paths if os.path.basename(path).startswith(_LIBRARY)), None)

    @property
    def factorisation(self) -> str | None:
        """Our library for it, unless it is no IPOPT or the compiler could not build that."""
        is_ipopt = "ipopt" in os.path.basename(self.path).lower() or self.is_ipopt_itself
        return factorisation_library() if is_ipopt else None


def find_solver(name: str | None, is_discrete: bool = False, usual: str = "") -> Solver:
    """The named program, or the first that suits the model of the `usual` and the known ones, or cyipopt."""
    known = _DISCRETE * is_discrete + (usual,) * bool(usual) + _KNOWN
    for candidate in () if name == CYIPOPT else (name,) if name else known:
        for path in _programs(candidate):
            if not is_nlpresolve(path):
                return Solver(path)
    if name in (CYIPOPT, None, "") and _cyipopt():
        return Solver(CYIPOPT)
    if name == CYIPOPT:
        raise SolverError("cannot find cyipopt; install it with `conda install -c conda-forge cyipopt`")
    if name and any(_programs(name)):
        raise SolverError(f"the solver {name!r} is nlpresolve itself; name the real one, or {_ADVICE}")
    if name:
        raise SolverError(f"cannot find the solver {name!r}; give its path, or {_ADVICE}")
    raise SolverError(f"no solver is on the PATH; {_ADVICE}")


def is_nlpresolve(path: str) -> bool:
    """A link to, copy of or script around our own program, or anything that has already led back to us."""
    is_caller = CALLERS in os.environ and os.path.realpath(path) in os.environ[CALLERS].split(os.pathsep)
    return is_caller or (b"nlpresolve" in (text := _script(path)) and bool(re.search(_CALLS_US, text)))


def environment_for(solver: str, environment: Mapping[str, str]) -> dict[str, str]:
    """If `solver` calls nlpresolve after all, that one will not call it again."""
    callers = filter(None, (environment.get(CALLERS), os.path.realpath(solver)))
    return {**environment, CALLERS: os.pathsep.join(callers)}


def _programs(name: str) -> Iterator[str]:
    for folder in [""] if os.sep in name else os.get_exec_path():
        path = os.path.abspath(os.path.join(folder, os.path.expanduser(name)))
        if os.path.isfile(path) and os.access(path, os.X_OK):
            yield path


def _script(path: str) -> bytes:
    """Its beginning, or nothing if it is no script. Only a compiled program can run unread."""
    try:
        with open(path, "rb") as file:
            return start if (start := file.read(4096)).startswith(b"#!") else b""
    except OSError:
        return b""


@lru_cache  # a script that makes many solves asks once, unless the file changes
def _ask(path: str, modified: int, size: int) -> Identity | None:
    is_script = bool(_script(path))
    if is_script and any(known in os.path.basename(path).lower() for known in _KNOWN):
        return None  # its name says enough, and its interpreter may take longer to start than a solve
    process = Process([path, "-v"], environment_for(path, os.environ))
    answer = process.finish(_PATIENCE_SECONDS, _LONGEST_ANSWER)
    found = re.search(_VERSION_LINE, answer)
    return found and Identity(found[1].decode().lower(), () if is_script else (int(found[2]), int(found[3])))


def _cyipopt() -> str | None:
    from importlib.util import find_spec

    spec = find_spec(CYIPOPT)
    return extension_at(os.path.dirname(spec.origin), "ipopt_wrapper") if spec and spec.origin else None
