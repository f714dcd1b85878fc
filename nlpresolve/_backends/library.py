"""The IPOPT library that the user's program runs on."""

from __future__ import annotations

import os

from .locate import output_of

# The file has its version in its name. The C interface has had the types that we use since 3.14.
_NAME, _SERIES = "libipopt.so.", "3.14."


def is_ipopt_itself(program: str) -> bool:
    """Not a script, which may add options that we cannot see, and not a relative such as ipopt_sens."""
    try:
        with open(program, "rb") as file:
            return os.path.basename(os.path.realpath(program)) == "ipopt" and file.read(2) != b"#!"
    except OSError:
        return False


def find_library(program: str) -> str | None:
    """glibc's loader lists a program's libraries on request. Elsewhere IPOPT just asks for a model."""
    if not is_ipopt_itself(program):
        return None
    try:
        listing = output_of([program], {**os.environ, "LD_TRACE_LOADED_OBJECTS": "1"})
    except OSError:
        return None
    for line in os.fsdecode(listing).splitlines():
        path = os.path.realpath(line.partition(" => ")[2].rpartition(" (0x")[0])
        if os.path.basename(path).startswith(_NAME + _SERIES):
            return path
    return None


def version_of(library: str) -> str:
    return os.path.basename(library).removeprefix(_NAME)
