"""The driver: the only code that applies steps. It checks each, cleans up, and guards the start."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._model.arrays import Ints, flag
from .._model.kept import Kept
from .._model.thresholds import FREE_NODES, MAX_PASSES, MAX_START_REPAIRS, NODES_PER_ROUND
from .._steps.stack import PostsolveStack
from .._steps.step import Step
from .._steps.substitute import Substitute
from . import start_guard
from .context import Context
from .proposal import Proposal, Proposer
from .stage import Stage


class Conventions(NamedTuple):
    """What the driver does around every round of a method."""

    clean_up: Sequence[Proposer]  # in turn, for as long as they remove variables
    amend: Callable[[Proposal], Proposal] = lambda proposal: proposal
    bound_row_endings: tuple[str, str] = ("_bounds", "_bounds")  # with a lower bound, and without
    minds_start: bool = True  # if not, it is enough that the solver can start at all
    repairs: Sequence[Proposer] = ()  # once before the method's rounds, and once after them


class Checkpoint(NamedTuple):
    stage: Stage
    is_clean: bool


class Presolver:
    """A clean-up may raise `clean_up.Conflict`. A step that breaks the rules raises ValueError."""

    def __init__(self, context: Context, conventions: Conventions) -> None:
        original = context.original
        self._stage = Stage(context, original.bare(), PostsolveStack.empty(original.shape))
        self._conventions, self._is_clean = conventions, False
        self._repaired: Stage | None = None
        self.repairs: list[str] = []
        self._nodes_left = MAX_PASSES * original.tape.size + FREE_NODES
        self.refusals = np.zeros(original.n_vars, np.uint8)  # the last `Kept` for each original variable

    @property
    def stage(self) -> Stage:
        return self._stage

    def apply(self, propose: Proposer) -> None:
        """Applies a proposal as it is, with no clean-up and no guard of the start."""
        after = self._after(self._stage, proposal := propose(self._stage))
        self.repairs += [proposal.repair] * bool(proposal.repair and proposal.steps)
        self._stage, self._is_clean = after, self._is_clean and after is self._stage

    def run_round(self, propose: Proposer) -> None:
        """Applies a proposal and cleans up, but for the variables without which the start would be spoilt."""
        for _ in range(MAX_START_REPAIRS):
            before = self._stage
            after = self._after(before, propose(before))
            if after is before and self._is_clean:
                return
            after = self._cleaned(after)
            if after.problem.degrees_of_freedom < 0 <= before.problem.degrees_of_freedom:
                return  # bounds that meet have become equalities, and a solver would refuse the model
            if after is before or start_guard.can_start(after) or not start_guard.can_start(before):
                cols, reason = self._displaced(before, after), Kept.FAR_FROM_START
                if not len(cols):
                    self._stage, self._is_clean = after, True
            else:
                cols, reason = start_guard.culprits(before, after), Kept.START
            if not len(cols):
                return
            context = before.context.protecting(before.context.original.n_rows + cols, reason)
            self._stage = Stage(context, before.problem, before.stack)

    def repair(self) -> None:
        for propose in self._conventions.repairs if self._stage is not self._repaired else ():
            self.apply(propose)
        self._repaired = self._stage

    def clean_up(self) -> None:
        self.run_round(lambda _: Proposal())

    def repeat(self, propose: Proposer, min_yield: float = 0.0) -> None:
        """Runs rounds until one removes no more than this share of the variables."""
        while self._may_go_on():
            before = self._stage.problem.n_vars
            self.run_round(propose)
            if before - self._stage.problem.n_vars <= min_yield * before:
                return

    def checkpoint(self) -> Checkpoint:
        """It holds none of the stage's derivatives and ranges, which take more memory than its problem."""
        return Checkpoint(Stage(self._stage.context, self._stage.problem, self._stage.stack), self._is_clean)

    def roll_back(self, checkpoint: Checkpoint, reason: Kept = Kept.NO_REASON) -> None:
        """Forgets the steps since a checkpoint. The variables that come back are kept for this reason."""
        then, now = checkpoint.stage.stack.origin.cols, self._stage.stack.origin.cols
        self.refusals[then[~flag(len(self.refusals), now)[then]]] = reason
        self._stage, self._is_clean = checkpoint

    def _displaced(self, before: Stage, after: Stage) -> Ints:
        if after is before or not self._conventions.minds_start:
            return np.empty(0, np.int32)
        return start_guard.displaced(before, after)

    def _may_go_on(self) -> bool:
        return self._nodes_left > 0 and self._stage.context.has_time

    def _cleaned(self, stage: Stage) -> Stage:
        while True:
            n_vars = stage.problem.n_vars
            for propose in self._conventions.clean_up:
                proposal = propose(stage)
                if self._may_go_on() or not any(isinstance(step, Substitute) for step in proposal.steps):
                    stage = self._after(stage, proposal)
            if stage.problem.n_vars == n_vars:
                return stage

    def _after(self, stage: Stage, proposal: Proposal) -> Stage:
        steps, refusals, _ = self._conventions.amend(proposal)
        if refusals is not None:
            refused = refusals != Kept.NO_REASON
            self.refusals[stage.stack.origin.cols[refused]] = refusals[refused]
        for step in steps:
            stack = stage.stack.push(step)
            if isinstance(step, Substitute):
                _require_equalities(stage, step)
                self._nodes_left -= stage.problem.tape.size + NODES_PER_ROUND
            after = Stage(stage.context, step.apply(stage.problem), stack)
            _require_protected_intact(stage, step, after)
            stage = after
        return stage


def _require_equalities(stage: Stage, step: Substitute) -> None:
    problem = stage.problem
    is_row = step.pivot < problem.n_rows
    rows = step.pivot[is_row]
    if (problem.row_lower[rows] != problem.row_upper[rows]).any() or (
        step.pivot[~is_row] != problem.n_rows + step.col[~is_row]
    ).any():
        raise ValueError("a pivot is neither an equality nor its variable's own bounds")


def _require_protected_intact(before: Stage, step: Step, after: Stage) -> None:
    """Each protected row and variable is still there, as a row or a variable, with its bounds and unit."""

    def protected_part(stage: Stage) -> list[np.ndarray]:
        problem, rows, cols = stage.problem, stage.protected_rows, stage.protected_cols
        origin = stage.stack.origin
        return [
            *(origin.rows[rows], problem.row_lower[rows], problem.row_upper[rows]),
            *(origin.cols[cols], problem.lower[cols], problem.upper[cols]),
            stage.stack.units[origin.cols[cols]],
        ]

    if before.context.protected.any() and not all(
        np.array_equal(old, new)
        for old, new in zip(protected_part(before), protected_part(after), strict=True)
    ):
        raise ValueError(f"a step ({step.kind}) changes a protected row or variable")
