"""What every kind of step provides."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from .._model.arrays import Floats, Ints
from .._model.problem import Problem, Shape
from .sources import BoundSources


class Origin(NamedTuple):
    """What each row and variable of a problem was in an earlier one."""

    rows: Ints  # a constraint: a row, or the bounds of a variable that has gone
    cols: Ints  # a variable

    @property
    def shape(self) -> Shape:
        return Shape(len(self.rows), len(self.cols))

    def constraints(self, earlier: Shape) -> Ints:
        return np.concatenate([self.rows, self.cols + np.int32(earlier.n_rows)])


class Step(ABC):
    """One change to a problem, as plain data: a frozen dataclass whose fields are arrays or tapes.

    Its indices are those of the problem just before it, so any step may follow any other. The defaults
    suit a step that keeps every row and variable in its place, with its meaning.
    """

    kind: ClassVar[str]  # its name in a map

    @abstractmethod
    def fits(self, before: Shape) -> bool:
        """Whether its arrays agree with each other and with a problem of this shape."""

    @abstractmethod
    def apply(self, problem: Problem) -> Problem:
        """The problem after it. Names, suffixes and starting multipliers are not its concern."""

    def origin(self, before: Shape) -> Origin | None:
        """None if nothing is added, removed or reordered."""
        return None

    def undo_primal(self, x: Floats, before: Shape) -> Floats:
        """The variables before it, given those after it."""
        return x

    def undo_dual(self, bounds: BoundSources, before: Shape) -> BoundSources:
        """Turns bounds of the problem after it into those before it to which their multipliers belong."""
        origin = self.origin(before)
        return bounds if origin is None else bounds.renumbered(origin.constraints(before))
