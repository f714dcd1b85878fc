"""Retry: when an attempt fails or stalls, others start, at most two at a time, until one is solved."""

import math
import os
import warnings
from collections.abc import Iterator
from contextlib import nullcontext
from functools import partial
from queue import Empty, SimpleQueue
from time import perf_counter

from .._backends.backend import Backend
from .._backends.options import Options
from .._errors import NlpresolveWarning, OutputError, SolverError
from .._formats.files import read_bytes, write_files
from .._restore.verdict import Verdict, judge, no_answer
from .._timing import Seconds
from .attempt import Attempt
from .clock import Clock
from .faults import go_on_after
from .plan import Candidate
from .request import Log
from .result import ORIGINAL

_AT_ONCE = 2
_HEAD_START = 0.5  # seconds for the first attempt alone: preparing another takes about as long
_GRACE = 2.0  # once the original has failed, later reductions get this multiple of the longest attempt
_GRACE_SECONDS = 1.0  # and this much more
_OVERRUN = 2.0  # a first attempt hangs if it takes this multiple of max_wall_time
_OVERRUN_SECONDS = 5.0  # and this much more
_POLL_SECONDS = 0.1  # how late a stalled attempt may notice that its head start is over


class Race:
    """The first attempt and the unreduced model run to their end, so nothing that either solves is lost.

    The other reductions are *spare*: they give way when they stall. Only the first attempt's log is live.
    """

    def __init__(self, backend: Backend, log: Log, clock: Clock, seconds: Seconds) -> None:
        self.attempts: list[Attempt] = []
        self._backend, self._clock, self._seconds = backend, clock, seconds
        self.options, self._log = backend.options, log
        self._events: SimpleQueue[Attempt] = SimpleQueue()
        self._running: list[Attempt] = []
        self._first_started = math.inf
        self._patience = math.inf  # the deadline of spare attempts
        self._iterations_left = self.options.iteration_limit
        # Attempts side by side could not share an iteration limit or a log file.
        self._may_overlap = math.isinf(self._iterations_left) and "output_file" not in self.options.values

    def begin(self, candidate: Candidate) -> bool:
        """Starts the first attempt. False, with a warning, if the solver cannot be given this candidate."""
        has_begun = self._enter(
            candidate, self.options.with_limits(self._clock.left(is_first=True), math.inf)
        )
        self._first_started = perf_counter()
        return has_begun

    def finish(self, others: Iterator[Candidate]) -> Attempt | None:
        """The attempt that solved the model, or else the earliest of those that say most."""
        while self._running or self._fill(others):
            if finished := self._wait():
                if finished.is_solved:
                    return finished
                self._account_for(finished)
                if self._ends_the_race(finished):
                    others = iter(())
            self._fill(others)
        best = min(self.attempts, key=partial(_rank, self.attempts), default=None)
        if best and best.output_file is not None:
            write_files({self.options.values["output_file"]: best.output_file})
        return best

    def close(self) -> None:
        for attempt in list(self._running):
            self._drop(attempt)

    def _enter(self, candidate: Candidate, options: Options) -> bool:
        log = None if self.attempts else self._log.solver
        if self.attempts and os.path.isfile(path := options.values.get("output_file", "")):
            self.attempts[-1].output_file = read_bytes(path)
        try:
            with self._seconds.of("write") if self._backend.reads_files else nullcontext():
                run = self._backend.prepare(candidate.job, options, log)
        except Exception as error:
            go_on_after(error, candidate.title)
            return False
        attempt = Attempt(candidate, run, self._events)
        self.attempts.append(attempt)
        self._running.append(attempt)
        attempt.start()
        return True

    def _drop(self, attempt: Attempt) -> None:
        attempt.stop()
        self._running.remove(attempt)

    def _is_spare(self, attempt: Attempt) -> bool:
        return attempt is not self.attempts[0] and not attempt.candidate.is_unreduced

    def _limit(self, attempt: Attempt) -> float:
        """The first minds the time limit itself, and so keeps its last point.

        But others that ran beside it may have taken processor time from it, which is all that it may count.
        And a client that expects IPOPT may kill us soon after the limit, unless it waits for a log file.
        """
        if attempt is self.attempts[0]:
            if len(self.attempts) > 1 or (self.options.as_ipopt and "output_file" not in self.options.values):
                return self._clock.last_call
            allowed = _OVERRUN * self.options.number("max_wall_time", math.inf) + _OVERRUN_SECONDS
            return self._first_started + allowed
        return min(self._clock.deadline, self._patience) if self._is_spare(attempt) else self._clock.deadline

    def _wait(self) -> Attempt | None:
        """Waits for news, and returns an attempt that has finished."""
        left = min(map(self._limit, self._running)) - perf_counter()
        try:
            with self._seconds.of("solve"):
                attempt = self._events.get(timeout=min(max(left, 0.0), _POLL_SECONDS))
        except Empty:
            for late in [attempt for attempt in self._running if self._limit(attempt) <= perf_counter()]:
                self._drop(late)
            return None
        if attempt not in self._running or not attempt.is_done:
            return None
        self._running.remove(attempt)
        with self._seconds.of("postsolve"):
            attempt.verdict = self._verdict_on(attempt)
        return attempt

    def _verdict_on(self, attempt: Attempt) -> Verdict:
        answer, presolved = attempt.run.answer, attempt.candidate.presolved
        try:
            if attempt.error:
                raise attempt.error
            if answer is None:
                return no_answer(attempt.run.failure)
            return judge(presolved.map, answer, None, presolved.problem) if presolved else Verdict(answer)
        except Exception as error:
            if isinstance(error, SolverError) and attempt is not self.attempts[0]:
                return no_answer(error)  # it could be started before, and what that found must not be lost
            return no_answer(go_on_after(error, attempt.candidate.title))

    def _account_for(self, failed: Attempt) -> None:
        self._iterations_left -= failed.run.iterations or 0
        if failed.candidate.is_unreduced:
            longest = max(attempt.elapsed for attempt in self.attempts)
            self._patience = perf_counter() + _GRACE * longest + _GRACE_SECONDS

    def _ends_the_race(self, failed: Attempt) -> bool:
        if failed.verdict and failed.verdict.answer.status == "limit":
            # A local solver's default limit is a failure like any other. One that the user set is final.
            return math.isfinite(self._iterations_left) or not self._backend.is_local()
        # A solver that fails on the original as on all before it is broken, or refuses an option.
        is_broken = failed.candidate.name == ORIGINAL and all(other.run.exit_code for other in self.attempts)
        return is_broken or self._iterations_left <= 0

    def _has_room(self) -> bool:
        """Whether all that run have stalled, and one more may join them or take a spare one's place."""
        may_overlap = self._may_overlap and perf_counter() >= self._first_started + _HEAD_START
        if not all(may_overlap and attempt.has_stalled for attempt in self._running):
            return False
        return len(self._running) < _AT_ONCE or any(map(self._is_spare, self._running))

    def _fill(self, others: Iterator[Candidate]) -> bool:
        """Starts the next candidate that can be started, if there is room and time for it."""
        while self._has_room() and perf_counter() < min(self._clock.deadline, self._patience):
            candidate = next(others, None)
            left = self._clock.left()
            if candidate is None or left <= 0:
                break
            if len(self._running) >= _AT_ONCE:
                self._drop(next(filter(self._is_spare, self._running)))
            is_solved = any(attempt.is_solved for attempt in self.attempts)
            self._log.note(
                f"{'incomplete suffixes' if is_solved else 'not solved so far'}; trying {candidate.title}"
            )
            try:
                if self._enter(candidate, self.options.with_limits(left, self._iterations_left)):
                    return True
            except (OutputError, SolverError) as error:  # a full disk must not cost what has been found
                warnings.warn(f"cannot try {candidate.title}: {error}", NlpresolveWarning, stacklevel=2)
        return False


def _rank(attempts: list[Attempt], attempt: Attempt) -> tuple[bool, ...]:
    """A limit or a failure gives way to "unbounded". A failure also does to what the original ended with."""
    status, has_point = attempt.status, attempt.verdict and attempt.verdict.answer.x is not None
    is_unbounded = any(other.status == "unbounded" for other in attempts)
    original_says_more = any(
        other.candidate.is_unreduced and other.status in ("limit", "infeasible") for other in attempts
    )
    is_overruled = (status == "limit" and is_unbounded) or (
        status == "failed" and (is_unbounded or original_says_more)
    )
    return status != "solved", status != "doubtful", not has_point, is_overruled
