"""How an attempt is getting on, told from its iterations alone, so that a busy machine sees the same.

*Work* stands in for time: one iteration on one variable or row is one unit. It takes about 2 microseconds
with MUMPS, and a third of that with our factorisation.
"""

from __future__ import annotations

from time import perf_counter

TYPE_CHECKING = False  # see `direct.py`
if TYPE_CHECKING:
    from .._backends.log import Iteration
    from .._formats.outline import Outline

_WORK_PER_ITERATION = 300  # besides the size: what an iteration of the smallest model costs

# An attempt has stalled after
_PATIENCE = 40  # iterations without halving the error,
_FEASIBLE, _FEASIBLE_PATIENCE = 1e-3, 150  # the same once the rows nearly hold, when the objective leads,
_RESTORATION = 10  # or iterations spent looking for feasibility.
# It has gone astray if it has stalled, and also if its infeasible start foretells a long solve:
_BLOCKED = 0.005  # the first step changes the violation by at most this share,
_SLOW_START = 6  # or this many iterations do not halve the error. So it has if
_DIVERGED = 100  # the violation grows to this multiple of the start's, or of 1 if that was less,
_MANY_ITERATIONS = 100  # or after this many. Seven in eight of the solves that succeed take fewer.

_TURN = 250_000  # work before a stalled attempt gives way: about what preparing another costs
# IPOPT often recovers from a stall, and its answer is the one that users expect. So an original that goes
# first gives way only after
_LONG_TURN = 5_000_000  # this work, if it has stalled,
_LONG_RUN, _LONG_RUN_WORK = 400, 1_500_000  # or after both these iterations and this work.
_SQUARE_RUN = 50  # the iterations for a square model that is astray: Newton's method is quick or lost

# A solver hangs if it is silent for these seconds, plus this multiple of the time before.
_SILENCE_SECONDS, _SILENCE = 5.0, 2.0


class Progress:
    def __init__(self, size: int, began: float, original: Outline | None = None) -> None:
        """`began` is when the whole solve did, by `perf_counter`. `original` is given if that goes first."""
        self.iterations = 0
        self.has_stalled = False
        self.is_astray = False
        self.gave_way_at: int | None = None  # the iteration from which the next attempt may run
        self._iteration_work, self._original = size + _WORK_PER_ITERATION, original
        self._best, self._best_at, self._restoring, self._at_start = float("inf"), 0, 0, float("inf")
        self._began, self._last_news = began, perf_counter()

    def work(self, iterations: int) -> int:
        return iterations * self._iteration_work

    @property
    def hangs(self) -> bool:
        """Only a clock can tell. Load slows the time before the silence as much as the silence itself."""
        return perf_counter() - self._last_news > _SILENCE_SECONDS + _SILENCE * (
            self._last_news - self._began
        )

    @property
    def is_stuck(self) -> bool:
        return self.has_stalled and self.hangs

    def note(self, iteration: Iteration) -> None:
        number, violation = iteration.number, iteration.primal_error
        self._restoring += iteration.is_restoring
        error = violation + _FEASIBLE * min(iteration.dual_error, 1.0)
        if error < self._best / 2:
            self._best, self._best_at = error, number
        if number == 0:
            self._at_start = violation
        is_feasible = self._best < 2 * _FEASIBLE
        patience = _FEASIBLE_PATIENCE if is_feasible else _PATIENCE
        is_blocked = number == 1 and abs(violation / (self._at_start or 1.0) - 1) <= _BLOCKED
        starts_badly = not is_feasible and (is_blocked or (number >= _SLOW_START and self._best_at == 0))
        has_diverged = violation > _DIVERGED * max(self._at_start, 1.0)
        self.has_stalled |= self._restoring > _RESTORATION or number > self._best_at + patience
        self.is_astray |= self.has_stalled or starts_badly or has_diverged or number >= _MANY_ITERATIONS
        if self.gave_way_at is None and self._has_had_its_turn(number):
            self.gave_way_at = number
        self.iterations, self._last_news = number, perf_counter()  # last, since another thread reads these

    def _has_had_its_turn(self, iterations: int) -> bool:
        work = self.work(iterations)
        is_lost = self._original is not None and self._original.is_square and self.is_astray
        if iterations >= (_SQUARE_RUN if is_lost else _LONG_RUN) and work >= _LONG_RUN_WORK:
            return True
        return self.has_stalled and work >= (_LONG_TURN if self._original else _TURN)
