"""Applies what a method proposes, round by round, with the clean-up and the guards that all methods share."""

from collections.abc import Callable

import numpy as np

from .._model.arrays import flag
from . import fixing, start_guard
from .matching import MatchingBounds
from .protect import pin
from .rewrite import substitute
from .stage import Definitions, Kept, Setting, Stage
from .tidy import tidy_rows

Selector = Callable[[Stage], Definitions]

_REPAIRS = 8  # tries to find the variables that a failing start needs
_PASSES = 60  # rounds stop after the work of this many passes over the model
_FREE_WORK = 2e7  # and of this many nodes more
_ROUND_WORK = 2e4  # what a round costs besides its nodes


class Reduction:
    """`stage` is the problem so far. A clean-up may raise `tidy.Conflict`."""

    def __init__(self, setting: Setting) -> None:
        self.stage = Stage.first(setting)
        self.refusals = np.zeros(setting.original.n_vars, np.uint8)  # the last `Kept` for each variable
        self.matching: MatchingBounds | None = None
        self._work_left = _PASSES * setting.original.tape.size + _FREE_WORK
        self._clean = False

    def apply(self, select: Selector) -> None:
        """One round, and its clean-up."""
        for _ in range(_REPAIRS):
            after = self._substitute(self.stage, select)
            if after is self.stage and self._clean:
                break
            after = self._clean_up(after)
            if after.problem.degrees_of_freedom < 0 <= self.stage.problem.degrees_of_freedom:
                break  # bounds that meet have become equalities, and IPOPT would refuse the model
            if after is self.stage or start_guard.can_start(after) or not start_guard.can_start(self.stage):
                self.stage, self._clean = after, True
                break
            cols = start_guard.culprits(self.stage, after)
            if not len(cols):
                break
            setting = self.stage.setting
            self.stage = self.stage.under(pin(setting, setting.original.n_rows + cols, Kept.START))

    def clean_up(self) -> None:
        self.apply(lambda _: Definitions.none())

    def repeat(self, select: Selector, least_share: float = 0.0) -> None:
        """Applies rounds until one removes no more than this share of the variables."""
        while self._work_left > 0:
            before = self.stage.problem.n_vars
            self.apply(select)
            if before - self.stage.problem.n_vars <= least_share * before:
                return

    def go_back(self, stage: Stage, reason: Kept) -> None:
        """Undoes the rounds since an earlier stage."""
        restored = stage.cols[~flag(len(self.refusals), self.stage.cols)[stage.cols]]
        self.stage, self.refusals[restored] = stage, reason

    def _substitute(self, stage: Stage, select: Selector) -> Stage:
        definitions = select(stage)
        if definitions.refusals is not None:
            refused = definitions.refusals != Kept.NO_REASON
            self.refusals[stage.cols[refused]] = definitions.refusals[refused]
        if not len(definitions.col):
            return stage
        self._work_left -= stage.problem.tape.size + _ROUND_WORK
        return substitute(stage, definitions)

    def _clean_up(self, stage: Stage) -> Stage:
        while not stage.setting.paper:
            tidied = tidy_rows(stage)
            stage = self._substitute(tidied, fixing.by_any_means) if self._work_left > 0 else tidied
            if stage is tidied:
                break
        return stage
