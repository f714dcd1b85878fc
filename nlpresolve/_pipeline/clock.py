"""How a solve shares out the user's time limit, which presolve and postsolve count against too."""

from collections.abc import Callable
from time import perf_counter
from typing import NamedTuple

from .policy import Settings


class Clock(NamedTuple):
    began: float
    limit: float  # in seconds; infinite if there is none
    read_seconds: float  # from which the other phases are foretold
    settings: Settings
    now: Callable[[], float] = perf_counter

    @property
    def deadline(self) -> float:
        """By when every solver must have stopped."""
        reads = self.settings.uncounted_reads + self.settings.postsolve_reads
        return self.began + self.limit - reads * self.read_seconds

    @property
    def last_call(self) -> float:
        """By when a solver that has not stopped must be ended, for an answer to be written in time."""
        settings = self.settings
        return self.began + self.limit + settings.last_call - settings.postsolve_reads * self.read_seconds

    @property
    def is_pressing(self) -> bool:
        return self.now() > self.began + self.settings.pressing * self.limit

    def left(self, is_first: bool = False) -> float:
        return self.deadline + self.settings.leeway * is_first - self.now()

    def for_presolve(self, is_first: bool) -> float:
        """Half of what is left, or nothing if that is too little to begin."""
        allowed = self.left(is_first) / 2
        return allowed if allowed > self.settings.presolve_reads * self.read_seconds else 0.0

    def patience(self, since: float, before: float) -> float:
        """The time at which a solver counts as hanging."""
        return since + self.settings.silence + self.settings.silence_growth * before
