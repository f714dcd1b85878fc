"""Which solver a program is. It is asked, with -v, which every AMPL solver answers.

That takes a tenth as long as a small solve, so callers ask only when the answer makes a difference.
"""

import os
import re
from functools import lru_cache
from typing import NamedTuple

from .locate import KNOWN_SOLVERS, environment_for, output_of

_VERSION_LINE = re.compile(rb"^\W*([a-z][\w-]*)(?: version)? v?(\d+)\.(\d+)", re.IGNORECASE | re.MULTILINE)


class Identity(NamedTuple):
    name: str  # in lower case
    version: tuple[int, ...] = ()  # none for a script, which may give its solver options that we cannot see

    @property
    def is_like_ipopt(self) -> bool:
        return any(name in self.name for name in ("ipopt", "pounce"))

    @property
    def is_uno(self) -> bool:
        return "uno" in re.split(r"[\W_]", self.name.lower())

    @property
    def is_local(self) -> bool:
        """See `Backend.is_local`. These solvers also ignore integers and ordered sets."""
        return self.is_like_ipopt or self.is_uno


def identify(path: str) -> Identity:
    """The file's name has to do if there is no answer."""
    try:
        status = os.stat(path)
        found = _ask(path, status.st_mtime_ns, status.st_size)
    except OSError:  # running it on a model fails too, and says why
        found = None
    return found or Identity(os.path.basename(path).lower())


@lru_cache  # a script that makes many solves asks once, unless the file changes
def _ask(path: str, modified: int, size: int) -> Identity | None:
    is_script = _is_script(path)
    if is_script and any(known in os.path.basename(path).lower() for known in KNOWN_SOLVERS):
        return None  # its name says enough, and its interpreter may take longer to start than a solve
    found = _VERSION_LINE.search(output_of([path, "-v"], environment_for(path, os.environ)))
    if found is None:
        return None
    return Identity(found[1].decode().lower(), () if is_script else (int(found[2]), int(found[3])))


def _is_script(path: str) -> bool:
    try:
        with open(path, "rb") as file:
            return file.read(2) == b"#!"
    except PermissionError:  # only a compiled program can run without being readable
        return False
