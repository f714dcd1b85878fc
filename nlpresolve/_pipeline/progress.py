"""How an attempt is getting on, told from its iterations alone. `Settings` explains the terms."""

from .._engines.ipopt import Iteration
from .policy import Settings, Turn


class Progress:
    def __init__(self, size: int, turn: Turn, settings: Settings, edges: int = 0) -> None:
        """The `edges` are those of the model's tape."""
        self.work = 0
        self.has_stalled = self.is_astray = self.has_had_its_turn = self.is_feasible = self.is_lost = False
        self.lowest, self.highest = float("inf"), -float("inf")  # of the objective, where the rows have held
        self._n_cut = self._n_trials = 0
        self._size, self._turn, self._settings, self._edges = size, turn, settings, edges
        self._best, self._best_at, self._restoring, self._at_start = float("inf"), 0, 0, float("inf")

    def note(self, iteration: Iteration, nonzeros: int = 0) -> None:
        limits, number, violation = self._settings, iteration.number, iteration.primal_error
        self.work = number * max(self._size + limits.work_per_iteration, nonzeros // limits.nonzeros_per_unit)
        self._n_trials += iteration.n_trials
        self.work = max(self.work, self._n_trials * self._edges // limits.edges_per_unit)
        self._restoring += iteration.is_restoring
        error = violation + limits.feasible * min(iteration.dual_error, 1.0)
        if error < self._best / 2:
            self._best, self._best_at = error, number
        if number == 0:
            self._at_start = violation
        self.is_feasible = self._best < 2 * limits.feasible
        patience = limits.feasible_patience if self.is_feasible else limits.patience
        is_blocked = number == 1 and abs(violation / (self._at_start or 1.0) - 1) <= limits.blocked
        is_slow = number >= limits.slow_start and self._best_at == 0
        starts_badly = not self.is_feasible and (is_blocked or is_slow)
        has_diverged = violation > limits.diverged * max(self._at_start, 1.0)
        self.has_stalled |= self._restoring > limits.restoration or number > self._best_at + patience
        self.is_astray |= self.has_stalled or starts_badly or has_diverged or number >= limits.many_iterations
        self.is_lost = self.has_stalled or (self.is_astray and number >= self._turn.iterations)
        self.has_had_its_turn |= self.is_lost and self.work >= self._turn.work
        self._n_cut += iteration.n_trials >= limits.cut_step
        if violation <= limits.holding and not iteration.is_restoring:
            self.lowest = min(self.lowest, iteration.objective)
            self.highest = max(self.highest, iteration.objective)

    @property
    def stumbles(self) -> bool:
        return self._n_cut >= self._settings.cut_steps or self.has_stalled
