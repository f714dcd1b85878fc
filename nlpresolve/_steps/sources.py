"""Where bounds came from, which says where their multipliers belong."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._model.arrays import Floats, Ints, count_up, totals

_SIDES = np.array([[0], [1]], np.int32)  # lower, upper


class BoundSources(NamedTuple):
    """For the lower (row 0) and upper (row 1) bounds of some constraints: a bound of an earlier problem.

    A multiplier m on a bound is worth m * scale on that problem's `constraint`, and a negative scale
    makes it the opposite bound there.
    """

    constraint: Ints
    scale: Floats

    @staticmethod
    def own(constraints: Ints) -> BoundSources:
        """Each bound of these constraints is its own source."""
        return BoundSources(np.array([constraints, constraints]), np.ones((2, len(constraints))))

    @staticmethod
    def joined(parts: list[BoundSources]) -> BoundSources:
        constraints, scales = zip(BoundSources.own(count_up(0)), *parts, strict=True)
        return BoundSources(np.hstack(constraints), np.hstack(scales))

    @property
    def side(self) -> Ints:
        """Which bound of its source each one is: 0 for the lower, 1 for the upper."""
        return _SIDES ^ (self.scale < 0)

    def at(self, positions: Ints) -> BoundSources:
        return BoundSources(self.constraint.take(positions, axis=1), self.scale.take(positions, axis=1))

    def renumbered(self, old_of_new: Ints) -> BoundSources:
        return BoundSources(old_of_new.take(self.constraint), self.scale)

    def through(self, earlier: BoundSources) -> BoundSources:
        """The sources of these sources, given those of all constraints of their problem."""
        index = self._flat(earlier.constraint.shape[1])
        return BoundSources(earlier.constraint.take(index), self.scale * earlier.scale.take(index))

    def route(self, multipliers: Floats, n_constraints: int) -> Floats:
        """Gives these bounds' multipliers to their sources. The result has a row for each side too."""
        values = (multipliers * self.scale).ravel()
        return totals(self._flat(n_constraints).ravel(), values, 2 * n_constraints).reshape(2, n_constraints)

    def _flat(self, n_constraints: int) -> np.ndarray:
        """Each source's position among all lower bounds, followed by all upper bounds."""
        index = self.constraint.astype(np.intp)
        index[1] += n_constraints
        if (is_flipped := self.scale < 0).any():
            index += is_flipped * np.array([[n_constraints], [-n_constraints]])
        return index
