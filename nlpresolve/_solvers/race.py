"""Retry: when an attempt fails or stalls, others start, at most two at a time, until one passes the check."""

import math
from collections.abc import Callable, Iterator
from queue import Empty, SimpleQueue
from time import perf_counter

from .._timing import Seconds
from .attempt import Attempt
from .contender import Contender
from .options import Options

Start = Callable[[Contender, SimpleQueue[Attempt], Options], None]

_AT_ONCE = 2
_LIMIT_CODES = range(400, 500)
_GRACE, _GRACE_SECONDS = (
    2.0,
    1.0,
)  # once the original has failed, others get this multiple of the longest attempt


class Race:
    """The first attempt and the unreduced model always run to their end, so nothing that either solves is lost."""

    def __init__(self, start: Start, options: Options, seconds: Seconds, began: float) -> None:
        self.entered: list[Contender] = []
        self._start, self._options, self._seconds = start, options, seconds
        self._events: SimpleQueue[Attempt] = SimpleQueue()
        self._running: list[Contender] = []
        self._deadline = began + options.time_limit
        self._patience = math.inf
        self._iterations_left = options.iteration_limit
        # Attempts side by side could not share an iteration limit or a log file.
        self._may_overlap = math.isinf(self._iterations_left) and "output_file" not in options.values

    def run(self, first: Contender, others: Iterator[Contender]) -> Contender:
        """The contender that solved the model, or else the one whose failure says most."""
        try:
            self._enter(first, self._options)
            while self._running:
                finished = self._wait(first)
                if finished and finished.is_solved:
                    return finished
                if finished and self._ends_the_race(finished):
                    others = iter(())
                self._fill(first, others)
        finally:
            for contender in self._running:
                assert contender.attempt is not None
                contender.attempt.stop()
        answered = (c for c in self.entered if c.verdict and c.verdict.answer.x is not None)
        return next(answered, first)

    def _enter(self, contender: Contender, options: Options) -> None:
        self.entered.append(contender)
        self._start(contender, self._events, options)
        self._running.append(contender)

    def _limit(self, contender: Contender) -> float:
        return self._deadline if contender.is_unreduced else min(self._deadline, self._patience)

    def _wait(self, first: Contender) -> Contender | None:
        """Waits for news, and returns a contender that has finished. The first minds the time limit itself."""
        limit = min((self._limit(c) for c in self._running if c is not first), default=math.inf)
        try:
            with self._seconds.of("solve"):
                attempt = self._events.get(timeout=min(max(limit - perf_counter(), 0.0), 3600.0))
        except Empty:
            for contender in [
                c for c in self._running if c is not first and self._limit(c) <= perf_counter()
            ]:
                self._drop(contender)
            return None
        finished = next((c for c in self._running if c.attempt is attempt and attempt.done), None)
        if finished:
            self._running.remove(finished)
            self._iterations_left -= attempt.iterations or 0
            with self._seconds.of("postsolve"):
                finished.finish(self._options)
        return finished

    def _drop(self, contender: Contender) -> None:
        assert contender.attempt is not None
        contender.attempt.stop()
        self._running.remove(contender)

    def _ends_the_race(self, failed: Contender) -> bool:
        assert failed.verdict is not None and failed.attempt is not None
        if failed.is_unreduced:
            longest = max(c.attempt.elapsed for c in self.entered if c.attempt)
            self._patience = perf_counter() + _GRACE * longest + _GRACE_SECONDS
        at_limit = (failed.verdict.answer.code or 0) in _LIMIT_CODES and math.isfinite(self._iterations_left)
        return at_limit or self._iterations_left <= 0 or (failed.is_unreduced and failed.attempt.crashed)

    def _fill(self, first: Contender, others: Iterator[Contender]) -> None:
        """Starts the next contender if all that run have stalled. A stalled later reduction makes way for it."""
        if any(c.attempt and not (c.attempt.stalled and self._may_overlap) for c in self._running):
            return
        spare = [c for c in self._running if c is not first and not c.is_unreduced]
        if (len(self._running) >= _AT_ONCE and not spare) or perf_counter() >= min(
            self._deadline, self._patience
        ):
            return
        contender = next(others, None)
        if contender and perf_counter() < self._deadline:
            if len(self._running) >= _AT_ONCE:
                self._drop(spare[0])
            self._enter(
                contender, self._options.with_limits(self._deadline - perf_counter(), self._iterations_left)
            )
