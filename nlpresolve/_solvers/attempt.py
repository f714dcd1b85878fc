"""One run of a solver on one model, in a thread of its own, and how it tells that it has stalled."""

from __future__ import annotations

import math
import threading
from abc import ABC, abstractmethod
from queue import SimpleQueue
from time import perf_counter

from .._model.problem import Answer
from .._timing import Seconds
from .request import Log

_PATIENCE = 40  # iterations without halving the error
_FEASIBLE, _FEASIBLE_PATIENCE = 1e-3, 150  # the same once the rows nearly hold, when the objective leads
_RESTORATION = 10  # iterations spent looking for feasibility


class Attempt(ABC):
    """Puts itself on `events` when it first stalls, and again when it is `done`.

    Then it has an `answer` to the model that it was given, or else a `failure`.
    """

    def __init__(self, events: Events, log: Log | None) -> None:
        self.answer: Answer | None = None
        self.failure = ""
        self.crashed = False
        self.error: BaseException | None = None
        self.iterations: int | None = None
        self.stalled = self.done = self.stopped = False
        self.held_log = bytearray()  # to show later, if there is no live `log`
        self.seconds = Seconds()  # inside the solver, where we can tell
        self.elapsed = 0.0
        self._events, self._log = events, log
        self._best, self._best_at, self._restoring = math.inf, 0, 0
        self._thread = threading.Thread(target=self._work, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Ends the run, and waits until nothing of it is left."""
        self.stopped = not self.done
        self._interrupt()
        if self._thread.is_alive():
            self._thread.join()

    @abstractmethod
    def _run(self) -> None: ...

    @abstractmethod
    def _interrupt(self) -> None: ...

    def _work(self) -> None:
        began = perf_counter()
        try:
            self._run()
        except BaseException as error:  # the thread that waits raises it
            self.error = error
        self.elapsed, self.done = perf_counter() - began, True
        self._events.put(self)

    def _note_iteration(self, iteration: int, restoring: bool, primal: float, dual: float) -> None:
        self.iterations = iteration
        self._restoring += restoring
        error = primal + 1e-3 * min(dual, 1.0)
        if error < self._best / 2:
            self._best, self._best_at = error, iteration
        patience = _FEASIBLE_PATIENCE if self._best < 2 * _FEASIBLE else _PATIENCE
        if not self.stalled and (self._restoring > _RESTORATION or iteration > self._best_at + patience):
            self.stalled = True
            self._events.put(self)


Events = SimpleQueue[Attempt]
