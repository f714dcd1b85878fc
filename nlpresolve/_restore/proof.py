"""Judges a conflict that presolve ran into, and words it."""

import numpy as np

from .._model import _opcodes, operators
from .._model.arrays import Bools, Floats, Ints, count_up, invert, magnitude, totals, where
from .._model.problem import Problem
from .._model.profile import SolverProfile
from .._model.thresholds import (
    CANCELLATION,
    CHECK_TOLERANCE,
    MAX_PROOF_TRIES,
    MAX_RELAXATION_GROWTH,
    PROOF_MARGIN,
    PROOF_ROUND_OFF,
)
from .._steps.map import Proof
from .._steps.sources import BoundSources
from .._steps.stack import Pivots
from .multipliers import PivotBlock
from .point import Point

_JUMPS = operators.having(operators.Trait.JUMPS | operators.Trait.LOGICAL)
_JUMPS[_opcodes.ATAN2] = True  # at its cut


def examine(
    problem: Problem,
    profile: SolverProfile,
    x: Floats,
    pivots: Pivots,
    pairs: BoundSources,
    group: Ints,
    gap: Floats,
) -> Proof | Ints:
    """A proof of infeasibility, or else the constraints to leave to the solver.

    Each `group` of `pairs` of bounds misses by its `gap`. Multipliers of 1 and -1 on its pairs, completed
    through the pivots at x, give the rate w_i at which the gap changes with each original bound b_i. With the
    magnitudes |b_i|, it is a proof if

        gap > tolerance * max of w_i |b_i|                  no one bound can give way enough, and
        gap > sum of w_i * (margin * |b_i| + round-off_i)   nor can all of them together.

    The tolerance is what this solver may overlook, and the margin is a hundred times its relaxation.
    Derivatives miss what acts through a flat spot, so whatever defines a nonlinear variable takes part
    too, and must be free of jumps and of round-off beyond the check's tolerance.
    """
    point, bounds = Point(problem, x), problem.constraint_bounds()
    block, round_off = PivotBlock(point, pivots), _round_off(point)
    tolerance = profile.overlooked
    margin = max(PROOF_MARGIN, MAX_RELAXATION_GROWTH * profile.relaxation)

    def multipliers(which: Ints, weights: Floats) -> Floats:
        known = pairs.at(which).route(np.array([weights, -weights]), bounds.shape[1])
        found = block.complete(known, None, 1.0)
        return np.where(np.abs(found) <= CANCELLATION * np.abs(found).max(), 0.0, found)

    for conflict in np.argsort(-gap, kind="stable")[:MAX_PROOF_TRIES]:
        own = where(group == conflict)
        found = multipliers(own, np.ones(len(own)))
        side, used = np.nonzero(_with_nonlinear_causes(point, pivots, found != 0))
        weight, size = np.abs(found[side, used]), magnitude(bounds[side, used])
        if not (round_off[used] < np.where(weight > 0, np.inf, CHECK_TOLERANCE)).all():
            continue
        alone = tolerance * (weight * size).max(initial=0)
        together = (weight * (margin * size + round_off[used])).sum()
        if gap[conflict] > max(alone, together):
            rank = np.full(bounds.shape[1], len(pivots.col))
            rank[pivots.sources.constraint] = np.arange(len(pivots.col))
            order = np.argsort(rank[used], kind="stable")
            side, used, weight = side[order], used[order], weight[order]
            latest = np.flatnonzero((weight > 0) & (rank[used] == rank[used][weight > 0].max()))
            last = latest[np.isin(used[latest], pairs.constraint[:, own]).argmax()]
            miss = float(gap[conflict] / weight[last])
            return Proof(used.astype(np.int32), bounds[side, used], side.astype(np.int32), miss)
    involved = (
        multipliers(count_up(len(group)), 1 + np.sqrt(group + 2.0) % 1) != 0
    )  # weights that cannot cancel
    involved[:, pairs.constraint[pairs.scale != 0]] = True
    return where(_with_nonlinear_causes(point, pivots, involved).any(axis=0))


def _round_off(point: Point) -> Floats:
    """How far each constraint's value may be off. At a jump there is no limit."""
    problem, incidence = point.problem, point.jacobian.incidence
    sizes = totals(incidence.row, np.abs(point.slopes * point.x[incidence.col]), problem.tape.n_outputs)
    by_output = np.where(problem.tape.outputs_using(_JUMPS), np.inf, PROOF_ROUND_OFF * sizes)
    return np.concatenate([by_output[: problem.n_rows], np.zeros(problem.n_vars)])


def _with_nonlinear_causes(point: Point, pivots: Pivots, bounds: Bools) -> Bools:
    """Adds to some bounds (by side and constraint) those that define their rows' nonlinear variables."""
    problem, incidence = point.problem, point.jacobian.incidence
    n_rows, constraint = problem.n_rows, pivots.sources.constraint
    seeds = (incidence.row < n_rows) & incidence.nonlinear
    seeds[seeds] = bounds.any(axis=0)[incidence.row[seeds]]
    pivot_of_col = invert(pivots.col, problem.n_vars)
    reached, waiting = {-1}, set(pivot_of_col[incidence.col[seeds]].tolist()) - {-1}
    while waiting:
        reached.add(pivot := waiting.pop())
        for source in constraint[:, pivot].tolist():
            if source < n_rows:
                cols = incidence.col[incidence.indptr[source] : incidence.indptr[source + 1]]
            else:
                cols = np.array([source - n_rows])
            waiting |= set(pivot_of_col[cols].tolist()) - reached
    taken = sorted(reached - {-1})
    causes = np.zeros_like(bounds)
    causes[pivots.sources.side[:, taken], constraint[:, taken]] = True
    equalities = where(problem.row_lower == problem.row_upper)  # named once
    causes[0, equalities] = causes[:, equalities].any(axis=0) & ~bounds[:, equalities].any(axis=0)
    causes[1, equalities] = False
    return bounds | (causes & np.isfinite(problem.constraint_bounds()))


def describe(problem: Problem, proof: Proof) -> tuple[str, ...]:
    """One line for each row or bound."""
    lines = []
    for constraint, bound, side in zip(proof.constraint, proof.bound, proof.side, strict=True):
        if constraint >= problem.n_rows:
            lines.append(
                f"bound {problem.col_name(constraint - problem.n_rows)} {('>=', '<=')[side]} {bound:.12g}"
            )
        elif problem.row_lower[constraint] == problem.row_upper[constraint]:
            lines.append(f"row {problem.row_name(constraint)}")
        else:
            lines.append(f"row {problem.row_name(constraint)} {('>=', '<=')[side]} {bound:.12g}")
    return tuple(lines)


def summarise(problem: Problem, proof: Proof, most: int = 8) -> str:
    lines = describe(problem, proof)
    if len(lines) > most:
        lines = (*lines[: most // 2], f"{len(lines) - most} more", *lines[-most // 2 :])
    return (
        f"the model is infeasible: these cannot hold together (they miss by {proof.gap:.6g}): "
        + "; ".join(lines)
    )
