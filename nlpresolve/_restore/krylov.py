"""Directions for the second-order test where the Hessian is too dense to form.

A difference of slopes gives its product with a vector. A few such products span a small space that holds its
most negative curvature and most of Newton's step.
"""

from collections.abc import Iterator

import numpy as np

from .._model import thresholds
from .._model.arrays import Floats, irregular
from .kkt import Kkt
from .point import Point
from .stationarity import Stationarity
from .walk import Lead


def krylov_leads(first_order: Stationarity) -> Iterator[list[Lead]]:
    """Negative curvature, then Newton's step. As in `descent.py`, what is active holds."""
    sizes, is_active, n_rows = first_order.sizes, first_order.is_active, len(first_order.y)
    point, units, y = sizes.point, sizes.variables, first_order.y * is_active[:n_rows]
    projector = Kkt(point)
    projector.factorise(
        point, sizes.constraints, np.where(is_active, np.inf, np.arange(len(is_active)) >= n_rows)
    )

    def allowed(move: Floats) -> Floats:
        return projector.solve(move)[0] * ~is_active[n_rows:]

    def slopes(move: Floats) -> Floats:
        there = Point(point.problem, point.x + move * units, point.jacobian)
        costs = there.by_column(there.terms(y, first_order.answer.objective))
        return np.where(np.isfinite(costs), first_order.sense * costs * units / sizes.objective, 0.0)

    basis: list[Floats] = []
    here, products = slopes(np.zeros(len(units))), []
    waiting = [irregular(len(units)), here]
    while waiting and len(basis) < thresholds.KRYLOV_PRODUCTS:
        move = allowed(waiting.pop(0))
        length = np.linalg.norm(move)
        for earlier in basis:
            move -= (move @ earlier) * earlier
        if np.linalg.norm(move) > thresholds.DIFFERENCE_STEP * length:  # or the differences' error is all
            basis.append(move / np.linalg.norm(move))
            step = thresholds.DIFFERENCE_STEP / np.abs(basis[-1]).max()
            products.append((slopes(step * basis[-1]) - here) / step)
            waiting.append(products[-1])
    if not basis:
        return
    curvatures, mixtures = np.linalg.eigh(np.array(basis) @ np.transpose(products))
    directions = mixtures.T @ np.array(basis)
    if curvatures[0] < 0:
        yield [Lead(sign * directions[0], thresholds.SHORTEST_PROBE, False) for sign in (1, -1)]
    newton = -(directions @ here / np.maximum(np.abs(curvatures), thresholds.LEAST_CURVATURE)) @ directions
    if (length := np.abs(newton).max()) > thresholds.BALANCED:
        yield [Lead(newton, np.clip(length, thresholds.ACTIVE, thresholds.FIRST_PROBE), True)]
