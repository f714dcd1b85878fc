"""Which solver a program is. It is asked, with -v, which every AMPL solver answers."""

import contextlib
import os
import re
from collections.abc import Iterator
from subprocess import DEVNULL, PIPE, STDOUT
from time import perf_counter
from typing import NamedTuple

from .. import _posix
from .._errors import SolverError
from .locate import IN_PROCESS, KNOWN_SOLVERS, environment_for, find_solver

_PATIENCE_SECONDS = 5  # as long as Pyomo waits for the same answer
_LONGEST_ANSWER = 1 << 16  # bytes; a program that prints more is doing something else
_VERSION_LINE = re.compile(rb"^\W*([a-z][\w-]*)(?: version)? v?(\d+)\.(\d+)", re.IGNORECASE | re.MULTILINE)


class Identity(NamedTuple):
    name: str  # in lower case
    version: tuple[int, ...] = ()  # none for a script, which may give its solver options that we cannot see


_Key = tuple[str, int, int]
_identities: dict[_Key, Identity] = {}  # a script that makes many solves asks once


def identify(path: str) -> Identity:
    with _asking(path) as key:
        pass
    return _identities[key]


@contextlib.contextmanager
def identifying(solver: str | None) -> Iterator[None]:
    """Finds a solver and has it answer while the caller does something else, such as load NumPy."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(SolverError):  # the solve will say so, if it needs a solver
            if (path := find_solver(solver)) != IN_PROCESS:
                stack.enter_context(_asking(path))
        yield


@contextlib.contextmanager
def _asking(path: str) -> Iterator[_Key]:
    """The file's name has to do if there is no answer.

    A script with a known solver's name in its own is not asked at all: starting its interpreter can take
    longer than a small solve.
    """
    status = os.stat(path)
    key = (path, status.st_mtime_ns, status.st_size)
    if key in _identities:
        yield key
        return
    file_name, is_script = os.path.basename(path).lower(), _is_script(path)
    answer = bytearray()
    is_self_evident = is_script and any(known in file_name for known in KNOWN_SOLVERS)
    with contextlib.nullcontext() if is_self_evident else _running_with_v(path, answer):
        yield key
    if found := _VERSION_LINE.search(answer):
        version = () if is_script else (int(found[2]), int(found[3]))
        _identities[key] = Identity(found[1].decode().lower(), version)
    else:
        _identities[key] = Identity(file_name)


def _is_script(path: str) -> bool:
    try:
        with open(path, "rb") as file:
            return file.read(2) == b"#!"
    except OSError:  # a program may be runnable and not readable
        return False


@contextlib.contextmanager
def _running_with_v(path: str, output: bytearray) -> Iterator[None]:
    guard, process = _posix.Guard.of_group(), None
    try:
        with contextlib.suppress(OSError):  # running it on a model will fail too, and say why
            streams = {"stdin": DEVNULL, "stdout": PIPE, "stderr": STDOUT}
            process = _posix.start_process(
                [path, "-v"], guard.group, env=environment_for(path, os.environ), **streams
            )
        yield
        for chunk in _posix.output_of(process, perf_counter() + _PATIENCE_SECONDS) if process else ():
            output += chunk
            if len(output) > _LONGEST_ANSWER:
                break
    finally:
        guard.dismiss()
        if process:
            with process:
                process.kill()
            _posix.clear_up_after(process)
