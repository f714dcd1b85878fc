"""How a solve or a postsolve ended. The commands and the API both answer from this."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from .. import _presolve
from .._errors import SolverError
from .._formats.files import Content
from .._formats.nl_header import Header
from .._formats.sol import format_answer
from .._model.problem import Answer, Problem
from .._restore.check import Check
from .._timing import Seconds

ORIGINAL = "original"  # in the place of a method's name


class Record(NamedTuple):
    """One attempt. `iterations` is None if the solver's log does not tell."""

    method: str
    status: str
    iterations: int | None
    seconds: float


@dataclass(frozen=True, eq=False)
class Outcome:
    original: Problem | Header  # only the header of a model that we cannot read
    answer: Answer  # in the original's terms
    check: Check | None
    method: str | None  # the one that the answer comes from; None if we only restored it
    presolved: _presolve.Presolved | None = None
    iterations: int | None = None
    attempts: tuple[Record, ...] = ()
    seconds: Seconds = field(default_factory=Seconds)
    crashed: bool = False  # the solver ended abnormally
    error: SolverError | None = None  # why no solver could be started

    @property
    def objective(self) -> float | None:
        return self.check.objective if self.check and math.isfinite(self.check.objective) else None

    @property
    def is_proven_infeasible(self) -> bool:
        return self.presolved is not None and self.presolved.map.proof is not None

    def sol_file(self) -> Content:
        return format_answer(self.answer, self.original.dialect, self.original.n_vars, self.original.n_rows)

    def report(self) -> dict[str, Any]:
        ending = {
            "status": self.answer.status,
            "code": self.answer.code,
            "message": self.answer.message,
            "objective": self.objective,
            "check": self.check and asdict(self.check),
        }
        if self.method is None:
            return ending
        if isinstance(self.original, Problem):
            sizes = _presolve.report(
                self.original, self.presolved, self.method, self.answer.status, self.seconds
            )
        else:
            counts = {"variables": self.original.n_vars, "constraints": self.original.n_rows}
            sizes = {"method": self.method, "eliminated": 0, "before": counts, "after": counts}
        attempts = [record._asdict() for record in self.attempts]
        return (
            sizes
            | ending
            | {"iterations": self.iterations, "attempts": attempts, "seconds": dict(self.seconds)}
        )
