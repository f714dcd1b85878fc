"""Judges a conflict that presolve ran into, and words it."""

import numpy as np

from .._model import operators
from .._model.arrays import Bools, Floats, Ints, invert, magnitude, totals, where
from .._model.map import Proof
from .._model.problem import Problem
from .._model.trail import Eliminations, Sources
from .multipliers import PivotBlock, route
from .point import Point

_JUMPS = operators.having(operators.Trait.JUMPS | operators.Trait.LOGICAL)
_JUMPS[48] = True  # atan2, at its cut
_TRIED = 5
_MOST_UNSEEN_ROUND_OFF = 1e-4


def examine(point: Point, eliminations: Eliminations, sources: Sources, gap: Floats) -> Proof | Ints:
    """A proof of infeasibility, or else the constraints to leave to the solver.

    Unit multipliers on a conflicting pair, completed through the pivots, say how much the gap changes with
    each original bound. It is a proof only if moving them all by far more than a solver's tolerance
    could not close it. Derivatives miss what acts through a flat spot, so whatever defines a nonlinear
    variable takes part too, and must be free of jumps and of much round-off.
    """
    problem = point.problem
    block, bounds = PivotBlock(point, eliminations), problem.constraint_bounds()
    count = bounds.shape[1]
    incidence = point.jacobian.incidence
    sizes = totals(incidence.row, np.abs(point.slopes * point.x[incidence.col]), problem.tape.n_outputs)
    round_off = np.concatenate([1e-11 * sizes[: problem.n_rows], np.zeros(problem.n_vars)])
    round_off[: problem.n_rows][problem.tape.outputs_using(_JUMPS)[: problem.n_rows]] = np.inf

    def multipliers(pairs: Ints, weights: Floats) -> Floats:
        known = route(np.array([weights, -weights]), sources.at(pairs), count)
        found = block.complete(known, None, 1.0)
        return np.where(np.abs(found) <= 1e-13 * np.abs(found).max(), 0.0, found)

    for pair in np.argsort(-gap, kind="stable")[:_TRIED]:
        found = multipliers(np.array([pair]), np.ones(1))
        taking_part = _with_nonlinear_causes(point, eliminations, found != 0)
        side, used = np.nonzero(taking_part)
        weight, size = np.abs(found[side, used]), magnitude(bounds[side, used])
        if not (round_off[used] < np.where(weight > 0, np.inf, _MOST_UNSEEN_ROUND_OFF)).all():
            continue
        if gap[pair] > max(
            1e-4 * (weight * size).max(initial=0), (weight * (1e-6 * size + round_off[used])).sum()
        ):
            rank = np.full(count, len(eliminations.col))
            rank[eliminations.sources.constraint] = np.arange(len(eliminations.col))
            order = np.argsort(rank[used], kind="stable")
            side, used, weight = side[order], used[order], weight[order]
            last = max(
                np.flatnonzero((weight > 0) & (rank[used] == rank[used][weight > 0].max())),
                key=lambda k: used[k] in sources.constraint[:, pair],
            )
            miss = float(gap[pair] / weight[last])
            return Proof(used.astype(np.int32), bounds[side, used], side.astype(np.int32), miss)
    everything = where(np.ones(len(gap), dtype=bool))
    involved = multipliers(everything, 1 + np.sqrt(everything + 2.0) % 1) != 0
    involved[:, sources.constraint[sources.scale != 0]] = True
    return where(_with_nonlinear_causes(point, eliminations, involved).any(axis=0))


def _with_nonlinear_causes(point: Point, eliminations: Eliminations, bounds: Bools) -> Bools:
    """Adds to some bounds (by side and constraint) those that define their rows' nonlinear variables."""
    problem, incidence = point.problem, point.jacobian.incidence
    n_rows, (constraint, scale) = problem.n_rows, eliminations.sources
    seeds = (incidence.row < n_rows) & incidence.nonlinear
    seeds[seeds] = bounds.any(axis=0)[incidence.row[seeds]]
    pivot_of_col = invert(eliminations.col, problem.n_vars)
    reached, waiting = {-1}, set(pivot_of_col[incidence.col[seeds]].tolist()) - {-1}
    while waiting:
        reached.add(pivot := waiting.pop())
        for source in constraint[:, pivot].tolist():
            if source < n_rows:
                cols = incidence.col[incidence.start[source] : incidence.start[source + 1]]
            else:
                cols = np.array([source - n_rows])
            waiting |= set(pivot_of_col[cols].tolist()) - reached
    pivots = sorted(reached - {-1})
    causes = np.zeros_like(bounds)
    causes[Sources(constraint, scale).side[:, pivots], constraint[:, pivots]] = True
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
