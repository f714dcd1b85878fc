"""How a model is to be solved."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .options import Options

Log = Callable[[bytes], None]


def _ignore(message: str) -> None:
    """`say`, if nobody listens."""


@dataclass(frozen=True)
class Request:
    options: Options
    method: str
    solver: str | None = None
    retry: bool = True
    keep: Sequence[str] = ()
    paper: bool = False
    inline: bool = False
    keep_files: bool = False
    log: Log | None = None  # takes the solver's output
    say: Callable[[str], None] = _ignore  # takes our own lines
