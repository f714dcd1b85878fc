"""One run of a solver on one candidate, in a thread of its own, and how it tells that it has stalled."""

from __future__ import annotations

import math
import threading
from queue import SimpleQueue
from time import perf_counter

from .._backends.backend import Iteration, SolverRun
from .._restore.verdict import Verdict
from .plan import Candidate
from .result import AttemptSummary

_PATIENCE = 40  # iterations without halving the error
_FEASIBLE, _FEASIBLE_PATIENCE = 1e-3, 150  # the same once the rows nearly hold, when the objective leads
_RESTORATION = 10  # iterations spent looking for feasibility


class Attempt:
    """Puts itself on `events` when it first stalls, and again when it is done."""

    def __init__(self, candidate: Candidate, run: SolverRun, events: SimpleQueue[Attempt]) -> None:
        self.candidate, self.run = candidate, run
        self.verdict: Verdict | None = None  # the race gives it one, unless it has to be stopped
        self.error: Exception | None = None  # what the run raised
        self.has_stalled = self.is_done = False
        self.elapsed = 0.0
        self.output_file: bytes | None = None  # what it left there, once another attempt has needed the file
        self._events = events
        self._best, self._best_at, self._restoring = math.inf, 0, 0
        self._thread = threading.Thread(target=self._work, daemon=True)

    @property
    def is_solved(self) -> bool:
        return self.verdict is not None and self.verdict.answer.claims_solved

    @property
    def status(self) -> str:
        return self.verdict.answer.status if self.verdict else "stopped"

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
            self._events.put(self)

    def _note(self, iteration: Iteration) -> None:
        self._restoring += iteration.is_restoring
        error = iteration.primal_error + _FEASIBLE * min(iteration.dual_error, 1.0)
        if error < self._best / 2:
            self._best, self._best_at = error, iteration.number
        patience = _FEASIBLE_PATIENCE if self._best < 2 * _FEASIBLE else _PATIENCE
        is_stuck = self._restoring > _RESTORATION or iteration.number > self._best_at + patience
        if is_stuck and not self.has_stalled:
            self.has_stalled = True
            self._events.put(self)
