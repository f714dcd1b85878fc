"""How a model is to be solved."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .._backends.options import Options
from .._reduce.methods import Method


class Log(NamedTuple):
    """Where a solve reports as it goes. By default nobody listens."""

    solver: Callable[[bytes], None] | None = None  # takes the solver's output
    note: Callable[[str], None] = lambda message: None  # takes our own lines


class Request(NamedTuple):
    method: Method
    solver: str | None
    options: Options
    retry: bool
    keep: Sequence[str]
    inline: bool
    log: Log
