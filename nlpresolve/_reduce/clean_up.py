"""Clean-up of rows: constant, parallel and implied ones go, and a row in one variable becomes a bound."""

import numpy as np

from .._model.arrays import Bools, Floats, Ints, count_up, magnitude, where
from .._model.thresholds import CANCELLATION, FEASIBILITY, MAX_RELAXATION_GROWTH, NOISE, PROTECTED_CONFLICT
from .._steps.bounds import MoveBounds, differences
from .._steps.drop_rows import DropRows
from .._steps.sources import BoundSources
from .._steps.step import Step
from . import _rows, ranges
from .proposal import Proposal
from .stage import Stage


class Conflict(Exception):
    """Bounds that cannot hold. Column k of `sources` is a pair of original ones that misses by gap[k].

    A scale of 0 leaves a side out: a constant row conflicts with one of its own bounds alone. Where a
    conflict takes more than two, `group` says which one each column belongs to.
    """

    def __init__(self, stage: Stage, sources: BoundSources, gap: Floats, group: Ints | None = None) -> None:
        self.stage, self.sources, self.gap = stage, sources, gap
        self.group = count_up(len(gap)) if group is None else group


def tidy_rows(stage: Stage) -> Proposal:
    """Rows are dropped last, so that all its steps share the stage's numbering."""
    draft = _Draft(stage)
    draft.drop_constant_rows()
    move = draft.merge_rows()
    moved = draft.bounds.copy()
    draft.close_gaps(move)
    draft.drop_implied_bounds()
    change = differences(moved, np.where(draft.alive, draft.bounds, moved))
    drop = DropRows(where(~draft.alive))
    steps: list[tuple[Step, Ints]] = [(move, move.side), (change, change.side), (drop, drop.row)]
    return Proposal(tuple(step for step, entries in steps if len(entries)))


class _Draft:
    """The bounds of all constraints, and which of them stay, as the steps found so far would leave them."""

    def __init__(self, stage: Stage) -> None:
        self.stage, self.n_rows = stage, stage.problem.n_rows
        self.bounds = stage.problem.constraint_bounds()
        self.terms = stage.problem.tape.outputs
        self.length = np.diff(self.terms.indptr[: self.n_rows + 1])
        self.free = ~np.concatenate([stage.protected_rows, stage.protected_cols])
        self.alive = np.ones(len(self.free), dtype=bool)

    def source_size(self, sources: BoundSources) -> Floats:
        """The magnitude of some original bounds, in the units of the constraints that now hold them."""
        original = self.stage.context.original_bounds
        return magnitude(original[sources.side, sources.constraint]) * np.abs(sources.scale)

    def drop_constant_rows(self) -> None:
        rows = where((self.length == 0) & self.free[: self.n_rows])
        if not len(rows):
            return
        value, sources = self.terms.constant[rows], self.stage.stack.sources.at(rows)
        miss = np.array([self.bounds[0, rows] - value, value - self.bounds[1, rows]])
        broken = miss > FEASIBILITY * self.source_size(sources)
        if broken.any():
            which = where(broken.any(axis=0))
            sources = BoundSources(sources.constraint, sources.scale * broken)
            raise Conflict(self.stage, sources.at(which), miss.max(axis=0)[which])
        self.alive[rows[np.isfinite(value)]] = False

    def merge_rows(self) -> MoveBounds:
        """Moves the bounds of a row to the variable or the earlier row that it is a multiple of."""
        indptr, _, weight, constant = self.terms
        rows, target = self._multiples()
        if not len(rows):
            return MoveBounds(rows, rows, np.empty(0), rows, np.empty(0))
        is_row = target < self.n_rows
        target_row = np.where(is_row, target, rows)
        # row = ratio * (target - its constant) + the row's constant
        ratio = weight[indptr[rows]] / np.where(is_row, weight[indptr[target_row]], 1.0)
        moved = (self.bounds[:, rows] - constant[rows]) / ratio + np.where(is_row, constant[target_row], 0.0)
        size = self.source_size(self.stage.stack.sources.at(rows)) / np.abs(ratio)
        moved, size = (np.where(ratio < 0, pair[::-1], pair) for pair in (moved, size))
        # The solver relaxes the target's bound, and that must not cost the row much more than its own would.
        gentle = np.isinf(self.bounds[:, rows]).all(axis=0) | (
            (magnitude(moved) <= MAX_RELAXATION_GROWTH * size) | np.isinf(moved)
        ).all(axis=0)
        exact = (moved[0] == moved[1]) & is_row & (self.bounds[0, target] == self.bounds[1, target])
        is_seen = (np.abs(moved) < self.stage.profile.infinity) | np.isinf(moved)
        taken = (gentle | exact) & is_seen.all(axis=0)
        self.alive[rows[taken]] = False
        side, winner = self._tightest(moved, target, taken)
        self.bounds[side, target[winner]] = moved[side, winner]
        return MoveBounds(side, target[winner], moved[side, winner], rows[winner], 1 / ratio[winner])

    def _multiples(self) -> tuple[Ints, Ints]:
        """The rows that are multiples of another constraint, and those constraints."""
        indptr, node, weight, _ = self.terms
        problem, n_rows = self.stage.problem, self.n_rows
        usable = self.free[:n_rows] & (self.length > 0)
        leader = _rows.find_parallel(problem.tape, usable.view(np.uint8))
        single = where(usable & (self.length == 1))
        single = single[node[indptr[single]] < problem.n_vars]
        single = single[self.free[n_rows + node[indptr[single]]]]
        leader[single] = n_rows + node[indptr[single]]
        rows = where((leader >= 0) & (leader != count_up(n_rows)))
        rows = rows[np.abs(weight[indptr[rows]]) > NOISE * self.stage.row_scale[rows]]
        return rows, leader[rows]

    def _tightest(self, moved: Floats, target: Ints, taken: Bools) -> tuple[Ints, Ints]:
        """The sides and columns of `moved` that tighten a target's bound most. Of equal ones, the last."""
        winners = []
        for side, sign in ((0, 1.0), (1, -1.0)):
            tighter = where(taken & (sign * moved[side] > sign * self.bounds[side, target]))
            tighter = tighter[np.lexsort((sign * moved[side, tighter], target[tighter]))]
            winners.append(tighter[np.diff(target[tighter], append=-1) != 0])
        return np.repeat(count_up(2), [len(part) for part in winners]), np.concatenate(winners)

    def close_gaps(self, move: MoveBounds) -> None:
        """Bounds that meet, or cross within the solver's tolerance, become equal."""
        lower, upper = self.bounds
        close = where(self.alive & (lower != upper) & (lower >= upper - 2 * CANCELLATION * np.abs(upper)))
        if not len(close):
            return
        sources = move.undo_dual(BoundSources.own(close), self.stage.problem.shape)
        sources = sources.through(self.stage.stack.sources)
        gap, tolerance = lower[close] - upper[close], FEASIBILITY * self.source_size(sources)
        free = self.free[close]
        broken = gap > tolerance.sum(axis=0) * np.where(free, 1.0, PROTECTED_CONFLICT)
        if broken.any():
            raise Conflict(self.stage, sources.at(where(broken)), gap[broken])
        self.bounds[:, close[free]] = (lower[close] - gap * tolerance[0] / tolerance.sum(axis=0))[free]

    def drop_implied_bounds(self) -> None:
        problem, n_rows, relaxation = self.stage.problem, self.n_rows, self.stage.profile.relaxation
        bounds = self.bounds[:, :n_rows]
        open_rows: Bools = (self.alive & self.free)[:n_rows] & (bounds[0] < bounds[1])
        if not open_rows.any():
            return
        col_bounds = self.bounds[:, n_rows:]
        if np.array_equal(col_bounds, [problem.lower, problem.upper]):
            found, restricts_domain = self.stage.node_ranges
        else:
            found, restricts_domain = ranges.from_bounds(problem, col_bounds, relaxation)
        first = problem.tape.first_output
        implied = found.imply(slice(first, first + n_rows), bounds, relaxation)
        implied &= open_rows & ~restricts_domain[:n_rows]
        bounds[0, implied[0]], bounds[1, implied[1]] = -np.inf, np.inf
        self.alive[:n_rows] &= ~implied.all(axis=0)
