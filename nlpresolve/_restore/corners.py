"""The first-order conditions at a kink or at the edge of a domain, where the model has no derivatives.

They are those of a smooth *local model*. In it each such kink is a variable beyond its pieces, and each such
domain is a constraint. Every point of the model is one of the local model, so an optimum of that is the model's.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .._model import _calculus, thresholds
from .._model.arrays import Floats, totals, where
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

    None if the point is at no corner, or if no norm has the slopes that it would take.
    """
    point, answer = plain.sizes.point, plain.answer
    problem, x, sizes = (
        replace(point.problem, tape=plainly(point.problem.tape)),
        point.x,
        plain.sizes.variables,
    )
    if problem.is_beyond_ipopt:
        return None
    kinks, values = _held_kinks(problem, plain)
    pieces = Pieces._make(np.append(*pair) for pair in zip(kinks.pieces(), _apex_pieces(kinks), strict=True))
    if len(kinks.node):
        draft = Draft(problem, kinks.node, kinks.form)
        is_norm = kinks.form[pieces.owner] == Form.NORM
        np.maximum.at(
            values, kinks.node[pieces.owner[is_norm]], (pieces.weight * values[pieces.node])[is_norm]
        )
        kinks.lift(draft, pieces, values, np.ones(len(kinks.node)))
        step = Rewrite(**draft.fields())
        sizes = np.append(sizes, node_sizes(problem.tape, values, sizes)[kinks.node])
        problem, x = step.apply(problem), np.append(x, step.x0)
    of_kinks, edges, values = problem.n_rows, Edges.of(problem), _calculus.evaluate(problem.tape, x)
    units = node_sizes(problem.tape, values, sizes)[edges.argument]
    is_near = (edges.exponent > 0) & (values[edges.argument] <= thresholds.ACTIVE * units) & (units > 0)
    if is_near.any():
        edges = edges.only(is_near)
        step = edges.step(np.maximum(values[edges.argument], 0.0), units[is_near])
        problem, x = step.apply(problem), np.append(x, step.x0)
    elif not len(kinks.node):
        return None
    x0 = np.append(point.problem.x0, np.full(len(x) - len(point.x), np.nan))
    y = np.append(plain.y, np.zeros(problem.n_rows - len(plain.y)))
    local = Sizes(Point(replace(problem, x0=x0), x), answer.objective)
    has_z = are_given and not (answer.z_lower is None and answer.z_upper is None)
    z_lower, z_upper = np.pad(plain.z, [(0, 0), (0, len(x) - len(point.x))]) if has_z else (None, None)
    found = Stationarity(local, replace(answer, x=x, y=y, z_lower=z_lower, z_upper=z_upper), plain.sense)
    given = Shape(len(plain.y) * are_given, len(point.x) * has_z)
    found = found.improved(thresholds.MAX_SUBGRADIENT_ROUNDS, given)
    return found if _are_subgradients(kinks, found.y[:of_kinks] * plain.sense) else None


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


def _apex_pieces(kinks: Kinks) -> Pieces:
    """A pyramid that is nowhere flatter than the norm. So it allows all the norm's subgradients, and more."""
    owner, node, weight = kinks.components()
    weight = weight * np.sqrt(np.bincount(owner))[owner]
    return Pieces(np.tile(owner, 2), np.tile(node, 2), np.append(weight, -weight))


def _are_subgradients(kinks: Kinks, y: Floats) -> bool:
    """Whether the multipliers of the pyramids, which end `y`, give slopes that the norms can have."""
    owner, count = kinks.components().owner, len(kinks.node)
    rising, falling = np.split(y[len(y) - 2 * len(owner) :], 2)
    slopes = np.sqrt(totals(owner, (rising - falling) ** 2 * np.bincount(owner)[owner], count))
    allowed = totals(owner, rising + falling, count) * (1 + thresholds.CHECK_TOLERANCE)
    return not len(where(slopes > allowed))
