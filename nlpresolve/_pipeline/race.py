"""Retry: when an attempt fails or has had its turn, the next one enters, until one is solved.

The race is run in counted work, not in seconds. An attempt enters at the work at which the one before it
failed or gave way, and the one that is solved at the least work wins. Attempts may run side by side at any
speed: a solved one just waits until no other can still beat it. So load changes when the race ends, not how.
"""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import partial
from threading import Event
from time import perf_counter

from .._backends.backend import Backend
from .._backends.log import Log
from .._backends.options import Options
from .._errors import NlpresolveWarning, OutputError, SolverError
from .._formats.files import read_bytes, write_files
from .._restore.verdict import Verdict, judge, no_answer
from .._timing import Seconds
from .attempt import Attempt
from .clock import Clock
from .faults import go_on_after
from .plan import Candidate
from .progress import Progress
from .result import ORIGINAL

# The work that preparing a later attempt counts as. It is on the high side, so that an earlier attempt that
# is solved seldom has to wait for it.
_ENTRY_WORK, _ENTRY_ITERATIONS = 100_000, 5
_FORMS_TO_CRASH_ON = 3  # a start that ASL cannot evaluate may need `simulated`, which comes third
_OVERRUN = 2.0  # a first attempt hangs if it takes this multiple of max_wall_time
_OVERRUN_SECONDS = 5.0  # and this much more
_POLL_SECONDS = 0.1  # how late a solver that hangs, or time that presses, may be noticed
# Below this size, the threads of BLAS make a solve slower: twice as slow alone, and ten times beside another.
# The first attempt and the original keep them, since they must round as the plain solver does.
_REPAYS_THREADS = 50_000


class Race:
    """The first attempt, `auto` and the unreduced model run to their end, so nothing that they solve is lost.

    The other reductions are *spare*: they are stopped when they give way. Only one attempt's log is live.
    """

    def __init__(self, backend: Backend, log: Log, clock: Clock, seconds: Seconds) -> None:
        self.attempts: list[Attempt] = []
        self._backend, self._clock, self._seconds = backend, clock, seconds
        self.options, self._log = backend.options, log
        self._news = Event()
        self._running: list[Attempt] = []
        self._first, self._first_started = 0, perf_counter()  # its place among the attempts

    def begin(self, candidate: Candidate) -> bool:
        """Starts a first attempt, in the place of any other. False, with a warning, if it cannot start."""
        self.close()
        self._first = len(self.attempts)
        has_begun = self._enter(candidate, self.options.with_time_left(self._clock.left(is_first=True)))
        self._first_started = perf_counter()
        return has_begun

    def goes_astray(self) -> bool:
        """Waits until the first attempt has, or has ended."""
        first = self.attempts[self._first]
        while not (first.is_done or first.progress.is_astray or self._clock.is_pressing):
            self._wait()
        return first.progress.is_astray

    def finish(self, others: Iterator[Candidate]) -> Attempt | None:
        """The attempt that wins, or else the earliest of those that say most."""
        if len(self.attempts) == self._first:
            return None
        while True:
            self._settle()
            entered = self.attempts[self._first :]
            decisive = [
                each for each in entered if each.is_solved or (each.verdict and each.candidate.verdict)
            ]
            leader = min(decisive, key=lambda attempt: attempt.work, default=None)
            # In this order, or an attempt could give way and pass the leader between the two questions.
            is_open = any(self._may_beat(attempt, leader) for attempt in self._running)
            if self._is_next_due(leader) and self._enter_next(others):
                continue
            if not is_open:
                break
            self._wait()
        self.close()
        return self._stands(leader or min(entered, key=partial(_rank, entered)))

    def instead_of(
        self, solved: Attempt, candidate: Candidate, is_better: Callable[[Attempt], bool]
    ) -> Attempt:
        """One more attempt, after the race. It stands if it is solved too, and better."""
        other = self.finish(iter(())) if self._clock.left() > 0 and self.begin(candidate) else None
        return self._stands(other if other and other.is_solved and is_better(other) else solved)

    @property
    def is_futile(self) -> bool:
        """Whether the race ended since no attempt can succeed, and not since there are none left."""
        return self._ends_the_race(self.attempts[-1])

    def _stands(self, best: Attempt) -> Attempt:
        if best.output_file is not None:
            write_files({self.options.values["output_file"]: best.output_file})
        return best

    def close(self) -> None:
        for attempt in list(self._running):
            self._drop(attempt)

    def _enter(self, candidate: Candidate, options: Options) -> bool:
        is_first, job = len(self.attempts) == self._first, candidate.job
        log = None if self.attempts else self._log.solver
        options = options.with_stated(job.strategy) if job.strategy else options
        is_ours = bool(self.attempts) and not (candidate.is_unreduced or job.is_plain)
        if is_ours and job.shape.n_constraints < _REPAYS_THREADS:
            options = options.on_one_thread()
        if (
            self.attempts
            and not candidate.verdict
            and os.path.isfile(path := options.values.get("output_file", ""))
        ):
            self.attempts[-1].output_file = read_bytes(path)
        try:
            with self._seconds.of("write") if self._backend.reads_files else nullcontext():
                run = candidate.run_without_solver() or self._backend.prepare(job, options, log)
        except Exception as error:
            go_on_after(error, candidate.title)
            return False
        progress = Progress(job.shape.n_constraints, self._clock.began, candidate.outline)
        entry = 0 if is_first else self.attempts[-1].handover + _ENTRY_WORK + progress.work(_ENTRY_ITERATIONS)
        attempt = Attempt(candidate, run, progress, entry, self._news)
        self.attempts.append(attempt)
        self._running.append(attempt)
        attempt.start()
        return True

    def _enter_next(self, others: Iterator[Candidate]) -> bool:
        """Starts the next candidate that can be started, while there is time."""
        while (
            self._clock.left() > 0 and (candidate := next(others, None)) and (left := self._clock.left()) > 0
        ):
            self._log.note(f"not solved so far; trying {candidate.title}")
            try:
                if self._enter(candidate, self.options.with_time_left(left)):
                    return True
            except (OutputError, SolverError) as error:  # a full disk must not cost what has been found
                warnings.warn(f"cannot try {candidate.title}: {error}", NlpresolveWarning, stacklevel=2)
        return False

    def _drop(self, attempt: Attempt) -> None:
        attempt.stop()
        self._running.remove(attempt)

    def _is_spare(self, attempt: Attempt) -> bool:
        candidate = attempt.candidate
        return candidate.is_rescue or (attempt is not self.attempts[self._first] and candidate.is_spare)

    def _wait(self) -> None:
        left = min(map(self._limit, self._running)) - perf_counter()
        with self._seconds.of("solve"):
            self._news.wait(min(max(left, 0.0), _POLL_SECONDS))
        self._news.clear()

    def _limit(self, attempt: Attempt) -> float:
        """The first minds the time limit itself, and so keeps its last point.

        But others that ran beside it may have taken processor time from it, which is all that it may count.
        And a client that expects IPOPT may kill us soon after the limit, unless it waits for a log file.
        """
        options = self.options
        if attempt is not self.attempts[self._first]:
            return self._clock.deadline
        if len(self.attempts) > 1 or (options.as_ipopt and "output_file" not in options.values):
            return self._clock.last_call
        allowed = _OVERRUN * options.number("max_wall_time", options.timeout) + _OVERRUN_SECONDS
        return self._first_started + allowed

    def _settle(self) -> None:
        """Judges the attempts that are done, and stops those that are out."""
        for attempt in list(self._running):
            is_done, progress = attempt.is_done, attempt.progress
            is_pressed = self._clock.is_pressing and progress.is_astray and not self._is_spare(attempt)
            if progress.gave_way_at is None and not is_done and (is_pressed or progress.is_stuck):
                progress.gave_way_at = progress.iterations
            # What a spare one did after it gave way does not count: how much that is depends on the clock.
            if self._is_spare(attempt) and progress.gave_way_at is not None:
                self._drop(attempt)
            elif is_done:
                self._running.remove(attempt)
                with self._seconds.of("postsolve"):
                    attempt.verdict = attempt.candidate.verdict or self._verdict_on(attempt)
            elif self._limit(attempt) <= perf_counter():
                self._drop(attempt)

    def _verdict_on(self, attempt: Attempt) -> Verdict:
        answer, presolved = attempt.run.answer, attempt.candidate.presolved
        try:
            if attempt.error:
                raise attempt.error
            if answer is None:
                return no_answer(attempt.run.failure)
            return judge(presolved.map, answer, None, presolved.problem) if presolved else Verdict(answer)
        except Exception as error:
            return no_answer(go_on_after(error, attempt.candidate.title))

    def _may_beat(self, attempt: Attempt, leader: Attempt | None) -> bool:
        return leader is None or (attempt.work <= leader.work and not attempt.progress.hangs)

    def _is_next_due(self, leader: Attempt | None) -> bool:
        newest = self.attempts[-1]
        if leader and (newest.handover + _ENTRY_WORK >= leader.work or not self._may_overlap()):
            return False
        if newest not in self._running:
            return not self._ends_the_race(newest)
        owes_original = self._clock.is_pressing and not any(
            attempt.candidate.is_unreduced for attempt in self.attempts[self._first :]
        )
        return (newest.progress.gave_way_at is not None or owes_original) and self._may_overlap()

    def _may_overlap(self) -> bool:
        """Attempts side by side could not share a log file."""
        return "output_file" not in self.options.values and self._backend.is_local()

    def _ends_the_race(self, failed: Attempt) -> bool:
        if failed.status == "limit":  # a local solver may need less on another form of the model
            return not self._backend.is_local()
        # A solver is broken if it exits with an error on every form so far, the original among them.
        had_original = any(attempt.candidate.name == ORIGINAL for attempt in self.attempts)
        is_broken = had_original and all(attempt.run.exit_code for attempt in self.attempts)
        return failed.run.is_refused or (is_broken and len(self.attempts) >= _FORMS_TO_CRASH_ON)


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
    return status != "doubtful", not has_point, is_overruled
