"""How a solve shares out the user's time limit, which presolve and postsolve count against too."""

from time import perf_counter
from typing import NamedTuple

from .direct import PRESSING

# Pyomo kills a solver one second after its limit. The first attempt may use half of that, so that starting
# Python does not cost a small model a solve that the plain solver would have finished.
_LEEWAY_SECONDS, _LAST_CALL_SECONDS = 0.5, 0.75
# The other phases, as multiples of the time that reading the model took. docs/benchmarks.md has them for opf.
_PRESOLVE = 4
_UNCOUNTED = 6  # the solver loads its file before its clock starts, and ends its last iteration after
_POSTSOLVE = 2


class Clock(NamedTuple):
    """Times are those of `perf_counter`."""

    began: float
    limit: float  # in seconds; infinite if there is none
    read_seconds: float

    @property
    def deadline(self) -> float:
        """By when every solver must have stopped."""
        return self.began + self.limit - (_UNCOUNTED + _POSTSOLVE) * self.read_seconds

    @property
    def last_call(self) -> float:
        """By when a solver that has not stopped must be ended, for an answer to be written in time."""
        return self.began + self.limit + _LAST_CALL_SECONDS - _POSTSOLVE * self.read_seconds

    @property
    def is_pressing(self) -> bool:
        return perf_counter() > self.began + PRESSING * self.limit

    def left(self, is_first: bool = False) -> float:
        return self.deadline + _LEEWAY_SECONDS * is_first - perf_counter()

    def presolve_deadline(self, is_first: bool) -> float | None:
        """Presolve may have half of what is left. None if that is too little to begin."""
        allowed = self.left(is_first) / 2
        return perf_counter() + allowed if allowed > _PRESOLVE * self.read_seconds else None
