"""What the bounds and rows imply about every node. The solver never sees these tighter ranges.

`relaxation` is that of the solver's profile.
"""

from typing import NamedTuple

import numpy as np

from .._model import _intervals, _walk
from .._model.arrays import OUTWARDS, Bools, Floats
from .._model.problem import Problem
from .._model.thresholds import ACCUMULATED_ROUND_OFF, MAX_RELAXATION_GROWTH


class Ranges(NamedTuple):
    """Two rows each, low and high, by node: under the bounds as stated, and as a solver relaxes them."""

    exact: Floats
    relaxed: Floats

    def imply(self, nodes: slice, bounds: Floats, relaxation: float) -> Bools:
        """Which of these nodes' bounds can never be broken."""
        exact, relaxed = allowances(bounds, relaxation)
        return (OUTWARDS * self.exact[:, nodes] <= OUTWARDS * exact) & (
            OUTWARDS * self.relaxed[:, nodes] <= OUTWARDS * relaxed
        )


def widened(bounds: Floats, share: float) -> Floats:
    margin = np.abs(bounds)  # in place from here on: temporaries would double the time
    np.maximum(margin, 1.0, out=margin)
    margin *= OUTWARDS * share
    margin += bounds
    return margin


def allowances(bounds: Floats, relaxation: float) -> Ranges:
    """How far the two kinds of range may reach for a bound to count as implied."""
    relaxed = max(MAX_RELAXATION_GROWTH * relaxation, ACCUMULATED_ROUND_OFF)
    return Ranges(widened(bounds, ACCUMULATED_ROUND_OFF), widened(bounds, relaxed))


def from_bounds(problem: Problem, bounds: Floats, relaxation: float) -> tuple[Ranges, Bools]:
    """The ranges under these variable bounds, and the outputs that may leave their domain within them.

    Such an output restricts its variables even if its own bounds do not, so it must not vanish.
    """
    tape = problem.tape
    exact, relaxed = tape.blank_ranges(bounds), tape.blank_ranges(widened(bounds, relaxation))
    risky = _intervals.propagate_up(tape, *exact)
    _intervals.propagate_up(tape, *relaxed)
    return Ranges(exact, relaxed), (_walk.above(tape, risky) if risky.any() else risky)[tape.first_output :]


def implied_by_rows(problem: Problem, candidates: Bools, relaxation: float) -> Bools:
    """The candidates' bounds that follow from the rows and the bounds of the other variables.

    No candidate's bound is used in the proof, so any number of them can be dropped together.
    """
    tape = problem.tape
    rows = slice(tape.first_output, tape.first_output + problem.n_rows)
    bounds = np.array([problem.lower, problem.upper])
    others = np.where(candidates, np.inf * OUTWARDS, bounds)
    row_bounds = np.array([problem.row_lower, problem.row_upper])
    ranges = Ranges(tape.blank_ranges(others), tape.blank_ranges(widened(others, relaxation)))
    ranges.exact[:, rows], ranges.relaxed[:, rows] = row_bounds, widened(row_bounds, relaxation)
    for low, high in ranges:
        for _ in range(2):
            _intervals.propagate_up(tape, low, high)
            _intervals.propagate_down(tape, low, high)
    return ranges.imply(slice(problem.n_vars), bounds, relaxation) & candidates
