"""Ways to solve a block of equalities within its variables' bounds, from a poor start."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from .._model import _calculus, _walk, thresholds
from .._model.arrays import Floats, Ints, count_up, invert, magnitude, totals, where
from .._model.derivatives import Jacobian
from .._model.tape import Tape

Solver = Callable[[Floats], Floats]


def in_groups(tape: Tape, group: Ints) -> Iterator[tuple[slice, Tape, Ints]]:
    """For each `group` of outputs, in their order: its place, its own tape, and that tape's inputs.

    It halves the tape until one group is left, so that no group pays for the size of the whole.
    """
    waiting = [(0, len(group), tape, count_up(tape.n_vars))] if len(group) else []
    while waiting:
        first, end, tape, inputs = waiting.pop()
        tape, used = _walk.select_sums(tape, tape.outputs)
        inputs, own = inputs[used], group[first:end]
        if own[0] == own[-1]:
            yield slice(first, end), tape, inputs
            continue
        cut = int(np.searchsorted(own, (own[0] + own[-1]) // 2, side="right"))
        waiting.append((first + cut, end, _walk.select_outputs(tape, count_up(len(own), cut)), inputs))
        waiting.append((first, first + cut, _walk.select_outputs(tape, count_up(cut)), inputs))


class Budget:
    """Counts the work of factorisations, so that a search ends at the same place on any machine."""

    def __init__(self, work: float, has_time: Callable[[], bool]) -> None:
        self.work, self._has_time = work, has_time

    @property
    def is_left(self) -> bool:
        return self.work > 0 and self._has_time()


class System:
    """The outputs of a tape are to lie within `targets`, by moving its `unknowns` from the point `x`.

    The other inputs stay. `sizes` are the least against which a change of each unknown is measured.
    """

    def __init__(
        self,
        tape: Tape,
        x: Floats,
        unknowns: Ints,
        bounds: Floats,
        targets: Floats,
        sizes: Floats,
        budget: Budget,
    ) -> None:
        self.tape, self.x, self.unknowns, self.targets = tape, x.copy(), unknowns, targets
        self.bounds, self.sizes, self.budget = bounds, sizes, budget
        self._jacobian, self._factorisations = Jacobian(tape), 0
        incidence = self._jacobian.incidence
        col = invert(unknowns, tape.n_vars)[incidence.col]
        self._entries = where(col >= 0)
        self.row, self.col = incidence.row[self._entries], col[self._entries]
        self.is_nonlinear = incidence.nonlinear[self._entries]

    def misses(self, y: Floats) -> Floats:
        self.x[self.unknowns] = y
        self._values = _calculus.evaluate(self.tape, self.x)
        outputs = self._values[self.tape.first_output :]
        return outputs - np.clip(outputs, *self.targets)

    def linearised(self, y: Floats) -> tuple[Floats, Floats, Floats, Floats] | None:
        """The misses and the slopes, with every unknown in its `unit` and every row divided by its `length`.

        Returns those two as well, or None where the rows cannot be differentiated.
        """
        misses, unit = self.misses(y), np.maximum(np.abs(y), self.sizes)
        slopes = self._jacobian.at(self._values)[self._entries] * unit[self.col]
        length = np.sqrt(totals(self.row, slopes**2, len(misses)))
        length[length == 0] = 1.0
        if not (np.isfinite(misses).all() and np.isfinite(length).all()):
            return None
        return misses / length, slopes / length[self.row], unit, length

    def damped_newton(self, y: Floats, most_steps: int = thresholds.MAX_DAMPED_STEPS) -> Floats | None:
        """A step is halved until it shortens the misses, or the next step that the same matrix would give."""
        share = 1.0
        for _ in range(most_steps):
            if (at := self.linearised(y)) is None:
                return None
            misses, slopes, unit, length = at
            if not misses.any():
                return y
            if (solve := self._factorise(self.row, self.col, slopes, len(y))) is None:
                return None
            step = -solve(misses)
            if np.abs(step).max() < thresholds.NEWTON_TOLERANCE:
                return self._towards(y, step * unit, thresholds.TO_THE_BOUNDARY)
            share = min(1.0, 4 * share)
            while True:
                ahead = self._towards(y, share * step * unit, thresholds.TO_THE_BOUNDARY)
                after, enough = self.misses(ahead) / length, 1 - thresholds.SUFFICIENT_DECREASE * share
                if _norm(after) < enough * _norm(misses) or _norm(solve(after)) < enough * _norm(step):
                    break
                if (share := share / 2) < thresholds.MIN_DAMPING:
                    return None
            y = ahead
        return None

    def least_squares(self, y: Floats) -> tuple[Floats, bool]:
        """Levenberg and Marquardt's method: its last point, and whether the rows hold there.

        It needs neither a square nor a regular matrix. An unknown slows down as it nears a bound.
        """
        damping, size = thresholds.FIRST_DAMPING, len(y) + self.tape.n_outputs
        is_equality = self.targets[0] == self.targets[1]
        row = np.concatenate([self.row + len(y), self.col, count_up(size)])
        col = np.concatenate([self.col, self.row + len(y), count_up(size)])
        for _ in range(thresholds.MAX_LEAST_SQUARES_STEPS):
            if (at := self.linearised(y)) is None:
                break
            misses, slopes, unit, length = at
            if np.abs(misses).max() < thresholds.SOLVED_BLOCK:
                return y, True
            is_falling = totals(self.col, slopes * misses[self.row], len(y)) > 0
            freedom = np.sqrt(
                np.minimum(np.where(is_falling, y - self.bounds[0], self.bounds[1] - y) / unit, 1)
            )
            slopes = slopes * freedom[self.col] * (is_equality | (misses != 0))[self.row]
            for _ in range(thresholds.MAX_HALVINGS):
                diagonal = np.sqrt(damping) * np.where(count_up(size) < len(y), 1.0, -1.0)
                solve = self._factorise(row, col, np.concatenate([slopes, slopes, diagonal]), size)
                if solve is None:
                    return y, False
                step = solve(np.append(np.zeros(len(y)), -misses))[: len(y)] * freedom * unit
                ahead = self._towards(y, step, thresholds.CAUTIOUS_TO_THE_BOUNDARY)
                if _norm(self.misses(ahead) / length) < _norm(misses):
                    break
                damping *= thresholds.DAMPING_RISE
            else:
                break
            y, damping = ahead, max(damping / thresholds.DAMPING_FALL, thresholds.LEAST_DAMPING)
        return y, False

    def continuation(self, y: Floats) -> Floats | None:
        """Takes the misses to zero in steps, which shrink when Newton's method fails."""
        first, done, step = self.misses(y), 0.0, 1.0
        most = self._factorisations + thresholds.MAX_FACTORISATIONS
        while done < 1:
            if step <= thresholds.MIN_CONTINUATION_STEP or self._factorisations >= most:
                return None
            share = min(1.0, done + step)
            found = self._newton(y, (1 - share) * first)
            if found is None:
                step /= 4
            else:
                y, done, step = found, share, 2 * step
        return y

    def _newton(self, y: Floats, allowed: Floats) -> Floats | None:
        """A point within the bounds that has the `allowed` misses; None if the full steps do not shrink."""
        last = np.inf
        for _ in range(thresholds.MAX_NEWTON_STEPS):
            residual = allowed - self.misses(y)
            solve = self._factorise(
                self.row, self.col, self._jacobian.at(self._values)[self._entries], len(y)
            )
            if solve is None:
                return None
            step = solve(residual)
            length = np.abs(step / magnitude(y)).max()
            if length < thresholds.NEWTON_TOLERANCE:
                return y
            if not length < thresholds.NEWTON_CONTRACTION * last:
                return None
            y, last = np.clip(y + step, *self.bounds), length
        return None

    def _towards(self, y: Floats, step: Floats, share: float) -> Floats:
        """Each unknown goes at most this share of the way to a bound."""
        return np.clip(y + step, *(y + share * (self.bounds - y)))

    def _factorise(self, row: Ints, col: Ints, value: Floats, size: int) -> Solver | None:
        """None if the matrix is singular or not finite, or the budget is spent."""
        self._factorisations += 1
        self.budget.work -= size + thresholds.WORK_PER_FACTORISATION
        if not (self.budget.is_left and np.isfinite(value).all()):
            return None
        try:
            if size <= thresholds.MAX_INVERTED_SIZE:
                return np.linalg.inv(totals(row * size + col, value, size**2).reshape(size, size)).__matmul__
            return linalg.splu(sparse.csc_array((value, (row, col)), shape=(size, size))).solve
        except (np.linalg.LinAlgError, RuntimeError):
            return None


def _norm(values: Floats) -> float:
    return float(np.sqrt(values @ values))
