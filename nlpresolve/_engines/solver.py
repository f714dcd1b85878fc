"""A solver, and which it is."""

import os
import re
from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache
from typing import NamedTuple

from .._system import Process, linked_libraries, program_name, script_in
from .factorisation import extension_at, factorisation_library

CYIPOPT, CASADI = LIBRARIES = "cyipopt", "casadi"  # Python packages that bring IPOPT as a library
KNOWN = ("ipopt", "pounce", "bonmin", "knitroampl", "uno_ampl", "couenne", "scip")
CALLERS = "NLPRESOLVE_CALLERS"  # the solvers that outer nlpresolve processes are running
FIRST_WITH_OUR_CODE = (3, 14)  # it has `hsllib`, and the types and the calls of the C interface that we use
_PATIENCE_SECONDS = 5  # as long as Pyomo waits for a solver's version
_LONGEST_ANSWER = 1 << 16  # bytes; a program that prints more is doing something else
_VERSION_LINE = rb"(?im)^\W*([a-z][\w-]*)(?: version)? v?(\d+)\.(\d+)"
# IPOPT's library on Linux, macOS and Windows. Only the first name tells 3.14 from 3.13; the worker does too.
_LIBRARY = r"libipopt\.so\.3\.14\.\d+|libipopt\.3\.dylib|(?:lib)?ipopt-3\.dll"


class Identity(NamedTuple):
    name: str  # in lower case
    version: tuple[int, ...] = ()  # none for a script, which may give its solver options that we cannot see


class Solver:
    """A program's `path`, or one of the LIBRARIES.

    Asking a program takes a tenth of a small solve, so IPOPT is seldom asked.
    """

    def __init__(self, path: str) -> None:
        self.path, self.is_library = path, path in LIBRARIES

    @cached_property
    def is_ipopt_itself(self) -> bool:
        """Not a script, which may add options, and not a relative such as ipopt_sens."""
        is_named = program_name(os.path.realpath(self.path)) == "ipopt"
        return self.is_library or (is_named and not script_in(self.path))

    @cached_property
    def identity(self) -> Identity:
        """The file's name has to do if there is no answer to -v."""
        if self.is_library:
            return Identity("ipopt", FIRST_WITH_OUR_CODE)  # or later, as the worker makes sure
        try:
            status = os.stat(self.path)
            found = _ask(self.path, status.st_mtime_ns, status.st_size)
        except OSError:  # running it on a model fails too, and says why
            found = None
        return found or Identity(program_name(self.path).lower())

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
        """The file that gives a worker this very IPOPT."""
        if self.is_library:
            return _library_in(self.path)
        return _ipopt_among(linked_libraries(self.path, _PATIENCE_SECONDS)) if self.is_ipopt_itself else None

    @property
    def factorisation(self) -> str | None:
        """Our library for it, unless it is no IPOPT or the compiler could not build that."""
        is_ipopt = "ipopt" in os.path.basename(self.path).lower() or self.is_ipopt_itself
        return factorisation_library() if is_ipopt else None


def environment_for(solver: str, environment: Mapping[str, str]) -> dict[str, str]:
    """If `solver` calls nlpresolve after all, that one will not call it again."""
    callers = filter(None, (environment.get(CALLERS), os.path.realpath(solver)))
    return {**environment, CALLERS: os.pathsep.join(callers)}


@lru_cache  # a script that makes many solves asks once, unless the file changes
def _ask(path: str, modified: int, size: int) -> Identity | None:
    is_script = bool(script_in(path))
    if is_script and any(known in os.path.basename(path).lower() for known in KNOWN):
        return None  # its name says enough, and its interpreter may take longer to start than a solve
    process = Process([path, "-v"], environment_for(path, os.environ))
    answer = process.finish(_PATIENCE_SECONDS, _LONGEST_ANSWER)
    found = re.search(_VERSION_LINE, answer)
    return found and Identity(found[1].decode().lower(), () if is_script else (int(found[2]), int(found[3])))


def _library_in(package: str) -> str | None:
    """cyipopt's extension stands for IPOPT's library, by being linked with it."""
    from importlib.util import find_spec

    spec = find_spec(package)
    if not (spec and spec.origin):
        return None
    folder = os.path.dirname(spec.origin)
    if package == CYIPOPT:
        return extension_at(folder, "ipopt_wrapper")
    return _ipopt_among(os.path.join(folder, name) for name in os.listdir(folder) if "ipopt" in name)


def _ipopt_among(paths: Iterable[str]) -> str | None:
    return next((path for path in paths if re.fullmatch(_LIBRARY, os.path.basename(path))), None)
