"""How a solve or a postsolve ended, and the reports on it and on a reduction."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, NamedTuple

from .._errors import SolverError
from .._formats.files import Content
from .._formats.nl_header import Header
from .._formats.sol import format_answer
from .._model.problem import Answer, Problem
from .._model.profile import UNKNOWN_SOLVER, SolverProfile
from .._model.stats import structure
from .._restore.verdict import Verdict
from .._timing import Seconds

if TYPE_CHECKING:  # postsolve has a result too, and needs no reductions
    from .._reduce.presolve import Presolved


class AttemptSummary(NamedTuple):
    method: str
    status: str
    iterations: int | None  # None if the solver's log does not tell
    seconds: float
    engine: str
    schur: bool
    options: dict[str, str]  # besides the user's


class Result(NamedTuple):
    original: Problem | Header  # only the header of a model that we cannot read
    verdict: Verdict
    method: str | None = None  # the one that the answer comes from; None if we only restored it
    presolved: Presolved | None = None
    iterations: int | None = None
    attempts: tuple[AttemptSummary, ...] = ()
    seconds: Seconds = Seconds()
    profile: SolverProfile = UNKNOWN_SOLVER
    is_refused: bool = False  # the solver is not set up for any form of the model
    exit_code: int = 0  # the solver's, if it ended abnormally and without an answer
    schur: bool = False  # the answer was found with our factorisation
    reason: str | None = None  # why `default` began as it did
    singularity: str = ""  # a warning about a model that was solved all the same
    error: SolverError | None = None  # why no solver could be started
    changes: Sequence[str] = ()  # what was rewritten or repaired for the answer

    @property
    def objective(self) -> float | None:
        check = self.verdict.check
        return check.objective if check and math.isfinite(check.objective) else None

    @property
    def n_eliminated(self) -> int:
        return self.presolved.map.stack.n_eliminated if self.presolved else 0

    @property
    def was_retried(self) -> bool:
        """Whether the answer comes from another form of the model than the first attempt had."""
        return bool(self.attempts) and self.attempts[0].method != self.method

    @property
    def is_proven_infeasible(self) -> bool:
        return self.presolved is not None and self.presolved.map.proof is not None

    def sol_file(self, answer: Answer | None = None) -> Content:
        """`answer` is the verdict's in another form, if a client needs one."""
        model = self.original
        return format_answer(answer or self.verdict.answer, model.dialect, model.n_vars, model.n_rows)

    def report(self) -> dict[str, Any]:
        answer, check = self.verdict.answer, self.verdict.check
        ending = {
            "status": answer.status,
            "code": answer.code,
            "message": answer.message,
            "objective": self.objective,
            "check": check and asdict(check),
        }
        if self.method is None:
            return ending
        start = {"method": self.method, "status": answer.status} | _sizes(self.original, self.presolved)
        attempts = [attempt._asdict() for attempt in self.attempts]
        rest = {"iterations": self.iterations, "attempts": attempts, "reason": self.reason}
        return start | {"seconds": dict(self.seconds)} | ending | rest | {"schur": self.schur}


def reduction_report(presolved: Presolved, seconds: Mapping[str, float]) -> dict[str, Any]:
    map_ = presolved.map
    start = {"method": map_.method, "status": "infeasible" if map_.proof else "reduced"}
    return start | _sizes(map_.original, presolved) | {"seconds": dict(seconds)}


def _sizes(original: Problem | Header, presolved: Presolved | None) -> dict[str, Any]:
    counts = {"variables": original.n_vars, "constraints": original.n_rows}
    before: Mapping[str, Any] = counts if isinstance(original, Header) else structure(original)
    sizes = {"eliminated": 0, "before": before, "after": before}
    if presolved and not presolved.is_unchanged:
        sizes |= {"eliminated": presolved.map.stack.n_eliminated, "after": structure(presolved.problem)}
    if presolved and presolved.matching:
        sizes["lower_bound"], sizes["upper_bound"] = presolved.matching
    return sizes
