"""How a solve shares out the user's time limit, which presolve and postsolve count against too."""

from collections.abc import Callable, Sequence
from time import perf_counter
from typing import NamedTuple

from .._engines.options import Options
from .._system import Process, wait_for
from .._timing import Seconds
from .policy import Settings


class Clock(NamedTuple):
    began: float
    limit: float  # in seconds; infinite if there is none
    seconds: Seconds  # by phase; that of reading foretells the others
    settings: Settings
    now: Callable[[], float] = perf_counter
    wait: Callable[[Sequence[Process]], None] = wait_for

    @staticmethod
    def of(options: Options, seconds: Seconds, settings: Settings) -> "Clock":
        return Clock(options.given_at, options.time_limit, seconds, settings)

    def reads(self, count: float) -> float:
        return count * self.seconds.get("read", 0.0)

    @property
    def deadline(self) -> float:
        """By when every solver must have stopped."""
        return self.began + self.limit - self.reads(self.settings.uncounted_reads)

    @property
    def last_call(self) -> float:
        """By when a solver that has not stopped must be ended, for an answer to be written in time."""
        return self.began + self.limit + self.settings.last_call - self.reads(self.settings.postsolve_reads)

    @property
    def is_pressing(self) -> bool:
        return self.now() > self.began + self.settings.pressing * self.limit

    def left(self, is_first: bool = False) -> float:
        return self.deadline + self.settings.leeway * is_first - self.now()

    def for_presolve(self, is_first: bool) -> float:
        """Half of what is left, or nothing if that is too little to begin."""
        allowed = self.left(is_first) / 2
        return allowed if allowed > self.reads(self.settings.presolve_reads) else 0.0

    def patience(self, since: float, before: float) -> float:
        """The time at which a solver counts as hanging."""
        return since + self.settings.silence + self.settings.silence_growth * before
