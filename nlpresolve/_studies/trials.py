"""A trial is one solve of one file with one method."""

import shlex
import sys
from collections.abc import Generator, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from importlib import import_module
from types import ModuleType
from typing import NamedTuple, cast

from .._errors import InputError
from .._reduce.methods import METHODS, PAPER_METHODS, find_method


class Leg(NamedTuple):
    """A step of a sweep, to one of its points."""

    point: int
    groups: list[list[int]]  # the variables that take each of the values
    values: tuple[float, ...]
    shown: list[int]
    start: bytes | None  # the answer at a neighbour


class Trial(NamedTuple):
    file: str
    method: str
    leg: Leg | None = None


@dataclass(frozen=True)
class TrialSettings:
    """What all trials of a study share."""

    solver: str | None = None
    options: tuple[str, ...] = ()
    retry: bool = False
    paper: bool = False
    keep: tuple[str, ...] = ()
    time_limit: float | None = None

    def __post_init__(self) -> None:
        for option in self.options:
            if option.startswith("presolve_") and not option.startswith("presolve_schur="):
                raise InputError(f"{option}: here, use --method, --solver, --retry or --keep")

    def is_paper(self, method: str) -> bool:
        return self.paper and method in PAPER_METHODS

    def describe(self) -> str:
        """As typed, without the time limit. Results files store this text, so its form must not change."""
        words = [*self.options, *(["--solver", self.solver] if self.solver else [])]
        words += ["--retry"] * self.retry + ["--paper"] * self.paper
        return shlex.join(words + [word for pattern in self.keep for word in ("--keep", pattern)])


@dataclass(frozen=True)
class TrialResult:
    """`status` is that of a solution, or "timeout", "crashed" or "error"."""

    status: str
    message: str = ""
    seconds: float | None = None  # from reading the file to checking the answer
    objective: float | None = None
    iterations: int | None = None
    variables: int | None = None
    eliminated: int | None = None
    answered_by: str | None = None  # the method whose answer stands, which a retry may change
    phases: dict[str, float] = field(default_factory=dict)
    # For a leg that is solved:
    figures: list[float] | None = None  # the shown variables, and the objective's derivatives
    start: bytes | None = None


Finished = Generator[tuple[Trial, TrialResult], None, None]


def chosen_methods(names: Iterable[str]) -> list[str]:
    """Each name may be a list with commas, or "all"."""
    words = [word.strip().lower() for name in names for word in name.split(",")]
    return list(
        dict.fromkeys(m for word in words for m in (METHODS if word == "all" else [find_method(word).name]))
    )


def warm_up(*modules: str) -> None:
    """Loads what presolve loads on first use, and these, or the first method to need them would seem slow."""
    hidden = sys.modules.setdefault("matplotlib", cast(ModuleType, None)) is None  # igraph would load pyplot
    for module in ("igraph", *modules):
        with suppress(ImportError):
            import_module(module)
    if hidden:
        del sys.modules["matplotlib"]
