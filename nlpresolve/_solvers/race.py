"""Retry: when an attempt fails or stalls, others start, at most two at a time, until one passes the check."""

import math
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from queue import Empty
from time import perf_counter

from .._errors import NlpresolveWarning, OutputError
from .._model.problem import Answer
from .._restore.verdict import NO_ANSWER, Verdict
from .._timing import Seconds
from .attempt import Attempt, Events
from .contender import Contender, warn_without
from .options import Options
from .outcome import ORIGINAL, Record

_AT_ONCE = 2
_HEAD_START = 0.5  # seconds for the first attempt alone: preparing another takes about as long
_GRACE = 2.0  # once the original has failed, later reductions get this multiple of the longest attempt
_GRACE_SECONDS = 1.0  # and this much more
_OVERRUN = 2.0  # a first attempt hangs if it takes this multiple of max_wall_time
_OVERRUN_SECONDS = 5.0  # and this much more
_OUT_OF_TIME = Verdict(Answer("nlpresolve: the solver did not stop at its time limit, and was ended", 402))

# Makes an attempt that has not started. The flag says whether it is the first, whose log is live.
Prepare = Callable[[Contender, Events, Options, bool], Attempt]


@dataclass(eq=False)
class Run:
    contender: Contender
    attempt: Attempt
    verdict: Verdict = _OUT_OF_TIME  # until the attempt ends by itself

    @property
    def is_solved(self) -> bool:
        return self.verdict.answer.claims_solved

    def record(self) -> Record:
        status = "stopped" if self.verdict is _OUT_OF_TIME else self.verdict.answer.status
        return Record(self.contender.name, status, self.attempt.iterations, self.attempt.elapsed)


class Race:
    """The first attempt and the unreduced model run to their end, so nothing that either solves is lost.

    The other reductions are *spare*: they give way when they stall.
    """

    def __init__(self, prepare: Prepare, options: Options, seconds: Seconds, began: float) -> None:
        self.runs: list[Run] = []
        self._prepare, self._options, self._seconds = prepare, options, seconds
        self._events = Events()
        self._running: list[Run] = []
        self._deadline = began + options.time_limit
        self._hung_at = (
            perf_counter() + _OVERRUN * options.number("max_wall_time", math.inf) + _OVERRUN_SECONDS
        )
        self._alone_until = perf_counter() + _HEAD_START
        self._patience = math.inf  # the deadline of spare runs
        self._iterations_left = options.iteration_limit
        # Attempts side by side could not share an iteration limit or a log file.
        self._may_overlap = math.isinf(self._iterations_left) and "output_file" not in options.values

    def run(self, first: Contender, others: Iterator[Contender], past_limits: bool) -> Run:
        """The run that solved the model, or else the earliest that is doubtful, or has a point to show.

        With `past_limits`, a limit that is the solver's own default does not end the race.
        """
        try:
            self._enter(first, self._options)
            while self._running:
                if finished := self._wait():
                    if finished.is_solved:
                        return finished
                    self._account_for(finished)
                    if self._ends_the_race(finished, past_limits):
                        others = iter(())
                self._fill(others)
        finally:
            for run in self._running:
                run.attempt.stop()
        return min(
            self.runs, key=lambda run: (run.verdict.answer.status != "doubtful", run.verdict.answer.x is None)
        )

    def _enter(self, contender: Contender, options: Options) -> None:
        run = Run(contender, self._prepare(contender, self._events, options, not self.runs))
        self.runs.append(run)
        self._running.append(run)
        run.attempt.start()

    def _drop(self, run: Run) -> None:
        run.attempt.stop()
        self._running.remove(run)

    def _is_spare(self, run: Run) -> bool:
        return run is not self.runs[0] and not run.contender.is_unreduced

    def _limit(self, run: Run) -> float:
        """The first minds the time limit itself, and so keeps its last point."""
        if run is self.runs[0]:
            return self._hung_at
        return min(self._deadline, self._patience) if self._is_spare(run) else self._deadline

    def _wait(self) -> Run | None:
        """Waits for news, and returns a run that has finished."""
        left = min(map(self._limit, self._running)) - perf_counter()
        try:
            with self._seconds.of("solve"):
                attempt = self._events.get(timeout=min(max(left, 0.0), 0.1))
        except Empty:
            for run in [run for run in self._running if self._limit(run) <= perf_counter()]:
                self._drop(run)
            return None
        finished = next((run for run in self._running if run.attempt is attempt and attempt.done), None)
        if finished:
            self._running.remove(finished)
            with self._seconds.of("postsolve"):
                finished.verdict = self._judge(finished.contender, attempt)
        return finished

    def _judge(self, contender: Contender, attempt: Attempt) -> Verdict:
        if attempt.error:
            raise attempt.error
        if attempt.answer is None:
            return Verdict(Answer(f"nlpresolve: {attempt.failure}", NO_ANSWER))
        try:
            return contender.judge(attempt.answer, self._options)
        except Exception as error:
            warn_without(contender.name, error)
            return Verdict(Answer(f"nlpresolve: the answer could not be restored: {error}", NO_ANSWER))

    def _account_for(self, failed: Run) -> None:
        self._iterations_left -= failed.attempt.iterations or 0
        if failed.contender.is_unreduced:
            longest = max(run.attempt.elapsed for run in self.runs)
            self._patience = perf_counter() + _GRACE * longest + _GRACE_SECONDS

    def _ends_the_race(self, failed: Run, past_limits: bool) -> bool:
        if failed.verdict.answer.status == "limit":
            return not past_limits or math.isfinite(self._iterations_left)
        # A solver that fails on the original as on all before it is broken, or refuses an option.
        is_broken = failed.contender.name == ORIGINAL and all(run.attempt.crashed for run in self.runs)
        return is_broken or self._iterations_left <= 0

    def _has_room(self) -> bool:
        """Whether all that run have stalled, and one more may join them or take a spare one's place."""
        may_overlap = self._may_overlap and perf_counter() >= self._alone_until
        if not all(may_overlap and run.attempt.stalled for run in self._running):
            return False
        return len(self._running) < _AT_ONCE or any(map(self._is_spare, self._running))

    def _fill(self, others: Iterator[Contender]) -> None:
        if not self._has_room() or perf_counter() >= min(self._deadline, self._patience):
            return
        contender = next(others, None)
        left = self._deadline - perf_counter()
        if contender is None or left <= 0:
            return
        if len(self._running) >= _AT_ONCE:
            self._drop(next(filter(self._is_spare, self._running)))
        try:
            self._enter(contender, self._options.with_limits(left, self._iterations_left))
        except OutputError as error:  # a full disk must not cost what the earlier attempts have found
            warnings.warn(f"cannot try {contender.title}: {error}", NlpresolveWarning, stacklevel=2)
