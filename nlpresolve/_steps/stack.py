"""The steps that lead from the original problem to a reduced one, and the way back through them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._model.arrays import Floats, Ints, count_up
from .._model.problem import Shape
from .force import Force
from .move_start import MoveStart
from .scale import Scale
from .sources import BoundSources
from .step import Origin, Step
from .substitute import Substitute


class Pivots(NamedTuple):
    """Eliminated variables of the original, and the original bounds that defined each."""

    col: Ints
    sources: BoundSources


class Substitution(NamedTuple):
    """A `Substitute` step in the original's terms."""

    step: Substitute
    pivots: Pivots
    inputs: Ints  # the original variable behind each of the definitions' own
    units: Floats  # those of the stack at that time


class Forcing(NamedTuple):
    """A `Force` step, and the original bounds behind the variable and the row of each of its entries."""

    step: Force
    of_cols: BoundSources
    of_rows: BoundSources


class PostsolveStack(NamedTuple):
    """It never changes: `push` returns another.

    Each dual undo sends a bound's multiplier to one bound, times a factor. So they are composed as the
    steps come, and `sources` undoes them all at once. Only the `forcings` are left for later.
    """

    steps: tuple[Step, ...]
    shapes: tuple[Shape, ...]  # of the original, and of the problem after each step
    origin: Origin  # of the last problem's rows and variables, in the original
    sources: BoundSources  # of its bounds, in the original
    units: Floats  # by original variable: it is this many times the one that stands, or last stood, for it
    substitutions: tuple[Substitution, ...]
    forcings: tuple[Forcing, ...] = ()

    @staticmethod
    def empty(shape: Shape) -> PostsolveStack:
        origin = Origin(count_up(shape.n_rows), count_up(shape.n_vars))
        sources = BoundSources.own(count_up(shape.n_constraints))
        return PostsolveStack((), (shape,), origin, sources, np.ones(shape.n_vars), ())

    @property
    def shape(self) -> Shape:
        return self.shapes[-1]

    @property
    def constraints(self) -> Ints:
        """The original constraint that each present one stands for."""
        return self.origin.constraints(self.shapes[0])

    @property
    def n_eliminated(self) -> int:
        return self.shapes[0].n_vars - self.shape.n_vars

    @property
    def keeps_model(self) -> bool:
        """Whether the last problem is the original, perhaps from another start."""
        return all(isinstance(step, MoveStart) for step in self.steps)

    def push(self, step: Step) -> PostsolveStack:
        before, origin, sources = self.shape, self.origin, self.sources
        if not step.fits(before):
            raise ValueError(f"step {len(self.steps)} ({step.kind}) does not fit its problem")
        if (change := step.origin(before)) is not None:
            origin = Origin(self.constraints[change.rows], origin.cols[change.cols])
        if type(step).undo_dual is not Step.undo_dual:
            own = BoundSources.own(count_up(origin.shape.n_constraints))
            sources = step.undo_dual(own, before).through(sources)
        elif change is not None:  # the default only renumbers, and this is faster
            sources = sources.at(change.constraints(before))

        units, substitutions, cols = self.units, self.substitutions, self.origin.cols
        if isinstance(step, Scale):
            units = units.copy()
            units[cols[step.col]] *= step.unit
        elif isinstance(step, Substitute):
            pivots = Pivots(cols[step.col], self.sources.at(step.pivot))
            substitutions = (*substitutions, Substitution(step, pivots, cols[step.inputs], units))
        forcings = self.forcings
        if isinstance(step, Force):
            forcings = (*forcings, Forcing(step, sources.at(step.constraint), sources.at(step.row)))
        steps, shapes = (*self.steps, step), (*self.shapes, origin.shape)
        return PostsolveStack(steps, shapes, origin, sources, units, substitutions, forcings)

    def undo_primal(self, x: Floats, down_to: int = 0) -> Floats:
        """Undoes the steps, last first, until `down_to` of them are left."""
        for position in reversed(range(down_to, len(self.steps))):
            x = self.steps[position].undo_primal(x, self.shapes[position])
        return x

    def pivots(self) -> Pivots:
        """Those of all substitutions, in the order in which they were taken."""
        parts = [substitution.pivots for substitution in self.substitutions]
        return Pivots(
            np.concatenate([count_up(0), *(part.col for part in parts)]),
            BoundSources.joined([part.sources for part in parts]),
        )
