"""The first-order conditions at a kink or at the edge of a domain, where the model has no derivatives.

They are those of a smooth *local model*. In it each such kink is a variable beyond its pieces, and each such
domain is a constraint. It has every point of the model, so an optimum of it is one of the model.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .._model import _calculus, thresholds
from .._model.arrays import Floats, totals
from .._model.problem import Problem, Shape
from .._rewrite.domains import Edges
from .._rewrite.draft import Draft
from .._rewrite.kinks import Kinks, Pieces
from .._rewrite.scales import node_sizes, partials_at
from .._rewrite.spellings import plainly
from .._steps.rewrite import Form, Rewrite
from .point import Point
from .sizes import Sizes
from .stationarity import Stationarity


def at_corners(plain: Stationarity, are_given: bool) -> Stationarity | None:
    """With multipliers for the local model, of which the answer's own stay if they `are_given`.

    None if the point is at no corner.
    """
    point, answer, sizes = plain.sizes.point, plain.answer, plain.sizes.variables
    if point.problem.is_beyond_ipopt:
        return None
    problem, x = replace(point.problem, tape=plainly(point.problem.tape)), point.x
    kinks, values = _held_kinks(problem, plain)
    if len(kinks.node):
        sizes = np.append(sizes, node_sizes(problem.tape, values, sizes)[kinks.node])
        step = _lifting(problem, kinks, values)
        problem, x = step.apply(problem), np.append(x, step.x0)
    of_kinks = problem.n_rows
    if guards := _guarding(problem, x, sizes):
        problem, x = guards.apply(problem), np.append(x, guards.x0)
    elif not len(kinks.node):
        return None
    x0 = np.append(point.problem.x0, np.full(len(x) - len(point.x), np.nan))
    y = np.append(plain.y, np.zeros(problem.n_rows - len(plain.y)))
    local = Sizes(Point(replace(problem, x0=x0), x), answer.objective)
    has_z = are_given and not (answer.z_lower is None and answer.z_upper is None)
    z_lower, z_upper = np.pad(plain.z, [(0, 0), (0, len(x) - len(point.x))]) if has_z else (None, None)
    found = Stationarity(local, replace(answer, x=x, y=y, z_lower=z_lower, z_upper=z_upper), plain.sense)
    return _balanced(found, Shape(len(plain.y) * are_given, len(point.x) * has_z), kinks, of_kinks)


def _lifting(problem: Problem, kinks: Kinks, values: Floats) -> Rewrite:
    """A norm's variable is at the height of its pyramid."""
    draft, pieces, values = Draft(problem, kinks.node, kinks.form), _pieces(kinks), values.copy()
    is_norm, heights = kinks.form[pieces.owner] == Form.NORM, pieces.weight * values[pieces.node]
    np.maximum.at(values, kinks.node[pieces.owner[is_norm]], heights[is_norm])
    kinks.lift(draft, pieces, values, np.ones(len(kinks.node)))
    return Rewrite(**draft.fields())


def _guarding(problem: Problem, x: Floats, sizes: Floats) -> Rewrite | None:
    """For the roots and powers that are at their edge. A logarithm has no value there."""
    edges, values = Edges.of(problem), _calculus.evaluate(problem.tape, x)
    units, values = node_sizes(problem.tape, values, sizes)[edges.argument], values[edges.argument]
    is_near = (edges.exponent > 0) & (values <= thresholds.ACTIVE * units) & (units > 0)
    return (
        edges.only(is_near).step(np.maximum(values[is_near], 0.0), units[is_near]) if is_near.any() else None
    )


def _balanced(found: Stationarity, given: Shape, kinks: Kinks, end: int) -> Stationarity:
    """Least squares allows a norm the slopes of its pyramid, whose rows come last before row `end`.

    Where they are too steep, they are reflected into the norm's own, and least squares goes on from there.
    """
    best = start = found
    for _ in range(thresholds.MAX_SUBGRADIENT_ROUNDS):
        found = found.by_least_squares(thresholds.MAX_SUBGRADIENT_ROUNDS, given)
        excess = np.pad(_excess(kinks, found.y[:end]), (0, len(found.y) - end))
        allowed = found.with_duals(found.y - excess) if excess.any() else found
        best = allowed if best is start or allowed.error < best.error else best
        if not excess.any() or best.error <= thresholds.BALANCED:
            break
        found = found.with_duals(found.y - 2 * excess)
    return best


def _held_kinks(problem: Problem, plain: Stationarity) -> tuple[Kinks, Floats]:
    """Those at the point that may hold it there, and all nodes' values.

    One that the Lagrangian pulls the other way is a ridge, which the search for a descent looks beyond.
    """
    kinks, tape = Kinks.of(problem), problem.tape
    values = _calculus.evaluate(tape, plain.sizes.point.x)
    weights = np.zeros(tape.n_outputs)
    weights[: problem.n_rows], weights[plain.sizes.output] = -plain.active_y, 1.0
    pull = _calculus.adjoints(tape, partials_at(tape, values), plain.sense * weights)[kinks.node] * kinks.way
    return kinks.only(
        kinks.near(values, node_sizes(tape, values, plain.sizes.variables)) & ~(pull < 0)
    ), values


def _pieces(kinks: Kinks) -> Pieces:
    """A norm's come last. They are a pyramid that is nowhere flatter, and has all its subgradients."""
    own, (owner, node, weight) = kinks.pieces(), kinks.components()
    weight = weight * np.sqrt(np.bincount(owner))[owner]
    return Pieces(
        np.r_[own.owner, owner, owner], np.r_[own.node, node, node], np.r_[own.weight, weight, -weight]
    )


def _excess(kinks: Kinks, y: Floats) -> Floats:
    """The part of each multiplier that gives a norm a steeper slope than it has."""
    owner, count = kinks.components().owner, len(kinks.node)
    rising, falling = np.split(y[len(y) - 2 * len(owner) :], 2)
    slopes = np.sqrt(totals(owner, (rising - falling) ** 2 * np.bincount(owner)[owner], count))
    allowed = np.abs(totals(owner, rising + falling, count))
    excess = np.where(slopes > allowed, 1 - allowed / slopes, 0.0)[owner] * (rising - falling) / 2
    return np.r_[np.zeros(len(y) - 2 * len(owner)), excess, -excess]
