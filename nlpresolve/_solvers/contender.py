"""One reduction of the model on its way through a solver."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, replace
from queue import SimpleQueue

import numpy as np

from .._formats.files import Content, write_files
from .._model.problem import Answer, Problem
from .._presolve import Presolved, files_of
from .._restore.check import Tolerances
from .._restore.verdict import NO_ANSWER, Verdict, judge, judge_restored
from .attempt import Attempt, Log
from .locate import IN_PROCESS
from .options import Options

ORIGINAL = "original"


@dataclass(eq=False)
class Contender:
    """Without `presolved`, the solver gets the user's file as it is."""

    name: str
    original: Problem
    presolved: Presolved | None
    files: dict[str, Content] = field(default_factory=dict)  # by extension
    attempt: Attempt | None = None
    verdict: Verdict | None = None

    @property
    def problem(self) -> Problem:
        return self.presolved.problem if self.presolved else self.original

    @property
    def is_solved(self) -> bool:
        return self.verdict is not None and self.verdict.answer.claims_solved

    @property
    def is_unreduced(self) -> bool:
        return self.presolved is None or self.presolved.is_unchanged

    def answer_without_solver(self) -> bool:
        """If no variable is left, the answer follows from the map."""
        presolved = self.presolved
        if presolved is None or (presolved.map.cols >= 0).any():
            return False
        nothing = Answer(
            "nlpresolve: Optimal Solution Found by presolve alone",
            0,
            np.zeros(1),
            np.zeros(self.problem.n_rows),
        )
        verdict = judge(presolved.map, nothing, Tolerances())
        if verdict.answer.claims_solved and verdict.check and not verdict.check.unchecked_rows:
            self.verdict = verdict
        return self.verdict is not None

    def prepare(self, solver: str, inline: bool) -> None:
        if solver != IN_PROCESS and self.presolved:
            self.files = files_of(self.presolved.problem, self.presolved.layout, inline)

    def start(
        self, events: SimpleQueue[Attempt], log: Log | None, solver: str, options: Options, folder: str
    ) -> None:
        if solver == IN_PROCESS:
            from .in_process import InProcessAttempt

            assert self.presolved is not None
            self.attempt = InProcessAttempt(events, log, self.problem, self.presolved.layout, options)
        else:
            from .program import ProgramAttempt

            stub = os.path.join(folder, self.name)
            write_files({stub + extension: content for extension, content in self.files.items()})
            self.files = {}
            self.attempt = ProgramAttempt(
                events, log, solver, stub, options, (self.problem.n_vars, self.problem.n_rows)
            )
        self.attempt.start()

    @np.errstate(all="ignore")
    def finish(self, options: Options) -> None:
        assert self.attempt is not None
        answer, presolved, original = self.attempt.answer, self.presolved, self.original
        if self.attempt.error:
            raise self.attempt.error
        if answer is None:
            self.verdict = Verdict(Answer(f"nlpresolve: {self.attempt.failure}", NO_ANSWER))
            return
        tolerances = options.tolerances(answer.code)
        if presolved:
            self.verdict = judge(presolved.map, answer, tolerances, (presolved.problem, presolved.layout))
        else:
            self.verdict = judge_restored(original, answer, tolerances, None, (original, None, answer))
        restored = self.verdict.answer
        if options.values.get("honor_original_bounds") == "yes" and restored.x is not None and self.is_solved:
            self.verdict = self.verdict._replace(
                answer=replace(restored, x=np.clip(restored.x, original.lower, original.upper))
            )

    def record(self) -> dict[str, object]:
        """For the report."""
        stopped = self.verdict is None or (self.attempt is not None and self.attempt.stopped)
        return {
            "method": self.name,
            "status": self.verdict.answer.status if self.verdict and not stopped else "stopped",
            "iterations": self.attempt.iterations if self.attempt else 0,
            "seconds": self.attempt.elapsed if self.attempt else 0.0,
        }
