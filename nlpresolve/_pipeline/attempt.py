"""One run of a solver on one candidate, in a thread of its own."""

from __future__ import annotations

import threading
from time import perf_counter

from .._backends.backend import SolverRun
from .._backends.log import Iteration
from .._restore.verdict import Verdict
from .plan import Candidate
from .progress import Progress
from .result import AttemptSummary


class Attempt:
    """Sets `news` after each iteration, and when it is done."""

    def __init__(
        self, candidate: Candidate, run: SolverRun, progress: Progress, entry: int, news: threading.Event
    ) -> None:
        self.candidate, self.run, self.progress = candidate, run, progress
        self.verdict: Verdict | None = None  # the race gives it one, unless it has to be stopped
        self.error: Exception | None = None  # what the run raised
        self.is_done = False
        self.elapsed = 0.0
        self.output_file: bytes | None = None  # what it left there, once another attempt has needed the file
        self._entry, self._news = entry, news
        self._thread = threading.Thread(target=self._work, daemon=True)

    @property
    def is_solved(self) -> bool:
        return self.verdict is not None and self.verdict.answer.claims_solved

    @property
    def status(self) -> str:
        return self.verdict.answer.status if self.verdict else "stopped"

    @property
    def work(self) -> int:
        """How far it has come in the race: the work before its entry, and its own so far."""
        return self._entry + self.progress.work(self.progress.iterations)

    @property
    def handover(self) -> int:
        """The work at which the next attempt enters, or at least this if it has not come to that."""
        iterations, gave_way_at = self.progress.iterations, self.progress.gave_way_at
        return self._entry + self.progress.work(iterations if gave_way_at is None else gave_way_at)

    def summary(self) -> AttemptSummary:
        return AttemptSummary(self.candidate.name, self.status, self.run.iterations, self.elapsed)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Ends the run, and waits until nothing of it is left."""
        self.run.stop()
        if self._thread.is_alive():
            self._thread.join()

    def _work(self) -> None:
        began = perf_counter()
        try:
            self.run.execute(self._note)
        except Exception as error:
            self.error = error
        finally:
            self.elapsed, self.is_done = perf_counter() - began, True
            self._news.set()

    def _note(self, iteration: Iteration) -> None:
        self.progress.note(iteration)
        self._news.set()
