"""Clean-up of rows: constant, parallel and implied ones go, and a row in one variable becomes a bound."""

import numpy as np

from .._model.arrays import Bools, Floats, Ints, count_up, magnitude, where
from .._model.problem import RELAXATION
from .._model.trail import Sources
from . import _rows, ranges
from .policy import NOISE
from .stage import Stage

_CERTAIN = 1e4  # tolerances by which the bounds of a protected row or variable must cross to count


class Conflict(Exception):
    """Bounds that cannot hold. Column k of `sources` is a pair of them that misses by gap[k].

    A scale of 0 leaves a side out: a constant row conflicts with one of its own bounds alone.
    """

    def __init__(self, stage: Stage, sources: Sources, gap: Floats) -> None:
        self.stage, self.sources, self.gap = stage, sources, gap


def tidy_rows(stage: Stage) -> Stage:
    """Returns the stage itself if there is nothing to do."""
    problem, n_rows = stage.problem, stage.problem.n_rows
    before = problem.constraint_bounds()
    work = _Work(stage, before.copy())
    work.drop_constant_rows()
    work.merge_rows()
    work.close_gaps()
    work.drop_implied_bounds()
    if work.alive.all() and np.array_equal(before, work.bounds):
        return stage
    return stage.keeping_rows(where(work.alive[:n_rows]), work.bounds, work.sources)


class _Work:
    def __init__(self, stage: Stage, bounds: Floats) -> None:
        self.stage, self.bounds = stage, bounds
        self.sources = Sources(stage.sources.constraint.copy(), stage.sources.scale.copy())
        self.n_rows = stage.problem.n_rows
        self.terms = stage.problem.tape.outputs
        self.length = np.diff(self.terms.start[: self.n_rows + 1])
        self.free = ~np.concatenate([stage.pinned_rows, stage.pinned_cols])
        self.alive = np.ones(len(self.free), dtype=bool)

    def source_size(self, sources: Sources) -> Floats:
        """max(1, |bound|) of the original bounds, in the units of the constraints that now hold them."""
        original = self.stage.setting.original_bounds
        return magnitude(original[sources.side, sources.constraint]) * np.abs(sources.scale)

    def tolerance(self, constraints: Ints) -> Floats:
        return 2 * RELAXATION * self.source_size(self.sources.at(constraints))

    def drop_constant_rows(self) -> None:
        rows = where((self.length == 0) & self.free[: self.n_rows])
        value = self.terms.constant[rows]
        miss = np.array([self.bounds[0, rows] - value, value - self.bounds[1, rows]])
        broken = miss > self.tolerance(rows)
        if broken.any():
            which = where(broken.any(axis=0))
            constraint, scale = self.sources.at(rows[which])
            raise Conflict(self.stage, Sources(constraint, scale * broken[:, which]), miss.max(axis=0)[which])
        self.alive[rows[np.isfinite(value)]] = False

    def merge_rows(self) -> None:
        """Moves the bounds of a row to the variable or the earlier row that it is a multiple of."""
        start, node, weight, constant = self.terms
        problem, n_rows = self.stage.problem, self.n_rows
        usable = self.free[:n_rows] & (self.length > 0)
        leader = _rows.find_parallel(problem.tape, usable.view(np.uint8))
        single = where(usable & (self.length == 1))
        single = single[node[start[single]] < problem.n_vars]
        single = single[self.free[n_rows + node[start[single]]]]
        leader[single] = n_rows + node[start[single]]
        rows = where((leader >= 0) & (leader != count_up(n_rows)))
        rows = rows[np.abs(weight[start[rows]]) > NOISE * self.stage.setting.row_scale[self.stage.rows[rows]]]
        target = leader[rows]
        is_row = target < n_rows
        target_row = np.where(is_row, target, rows)
        # row = ratio * (target - its constant) + the row's constant
        ratio = weight[start[rows]] / np.where(is_row, weight[start[target_row]], 1.0)
        moved = (self.bounds[:, rows] - constant[rows]) / ratio + np.where(is_row, constant[target_row], 0.0)
        constraint, scale = self.sources.at(rows)
        moved, constraint, scale = (
            np.where(ratio < 0, pair[::-1], pair) for pair in (moved, constraint, scale / ratio)
        )
        # The solver relaxes the target's bound, and that must not cost the row much more than its own would.
        size = self.source_size(Sources(constraint, scale))
        gentle = np.isinf(self.bounds[:, rows]).all(axis=0) | (
            (magnitude(moved) <= ranges.STEEPEST * size) | np.isinf(moved)
        ).all(axis=0)
        exact = (moved[0] == moved[1]) & is_row & (self.bounds[0, target] == self.bounds[1, target])
        taken = (gentle | exact) & ((np.abs(moved) < 1e18) | np.isinf(moved)).all(axis=0)
        self.alive[rows[taken]] = False
        for side, sign in ((0, 1.0), (1, -1.0)):
            gain = sign * (moved[side] - np.nan_to_num(self.bounds[side, target]))
            tighter = where(taken & (gain > 0))
            tighter = tighter[
                np.argsort(sign * moved[side, tighter], kind="stable")
            ]  # the last one written wins
            self.bounds[side, target[tighter]] = moved[side, tighter]
            self.sources.constraint[side, target[tighter]] = constraint[side, tighter]
            self.sources.scale[side, target[tighter]] = scale[side, tighter]

    def close_gaps(self) -> None:
        """Bounds that meet or cross by a hair become equal."""
        lower, upper = self.bounds
        close = where(self.alive & (lower != upper) & (lower >= upper - 1e-13 * np.abs(upper)))
        gap, tolerance = lower[close] - upper[close], self.tolerance(close)
        free = self.free[close]
        broken = gap > tolerance.sum(axis=0) * np.where(free, 1.0, _CERTAIN)
        if broken.any():
            raise Conflict(self.stage, self.sources.at(close[broken]), gap[broken])
        self.bounds[:, close[free]] = (lower[close] - gap * tolerance[0] / tolerance.sum(axis=0))[free]

    def drop_implied_bounds(self) -> None:
        problem, n_rows = self.stage.problem, self.n_rows
        bounds = self.bounds[:, :n_rows]
        open_rows: Bools = (self.alive & self.free)[:n_rows] & (bounds[0] < bounds[1])
        if not open_rows.any():
            return
        col_bounds = self.bounds[:, n_rows:]
        is_unchanged = np.array_equal(col_bounds, [problem.lower, problem.upper])
        found, risky = self.stage.node_ranges if is_unchanged else ranges.from_bounds(problem, col_bounds)
        first = problem.tape.first_output
        implied = found.imply(slice(first, first + n_rows), bounds) & open_rows & ~risky[:n_rows]
        bounds[0, implied[0]], bounds[1, implied[1]] = -np.inf, np.inf
        self.alive[:n_rows] &= ~implied.all(axis=0)
