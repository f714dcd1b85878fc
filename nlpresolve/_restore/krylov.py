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
from .walk import Lead, along_newton, both_ways


def krylov_leads(first_order: Stationarity) -> Iterator[list[Lead]]:
    """Negative curvature, then Newton's step. As in `descent.py`, what is active holds."""
    sizes, is_active, n_rows = first_order.sizes, first_order.is_active, len(first_order.y)
    point, units = sizes.point, sizes.variables
    projector = Kkt(point)
    projector.factorise(
        point, sizes.constraints, np.where(is_active, np.inf, np.arange(len(is_active)) >= n_rows)
    )

    def allowed(move: Floats) -> Floats:
        return projector.solve(move)[0] * ~is_active[n_rows:]

    def slopes(there: Point) -> Floats:
        uphill = first_order.uphill(there)
        return np.where(np.isfinite(uphill), uphill, 0.0)

    basis: list[Floats] = []
    here, products = slopes(point), []
    waiting = [irregular(len(units)), here]
    while waiting and len(basis) < thresholds.KRYLOV_PRODUCTS:
        move = allowed(waiting.pop(0))
        length = np.linalg.norm(move)
        for earlier in basis:
            move -= (move @ earlier) * earlier
        if np.linalg.norm(move) > thresholds.DIFFERENCE_STEP * length:  # or the differences' error is all
            basis.append(move / np.linalg.norm(move))
            step = thresholds.DIFFERENCE_STEP / np.abs(basis[-1]).max()
            near = Point(point.problem, point.x + step * basis[-1] * units, point.jacobian)
            products.append((slopes(near) - here) / step)
            waiting.append(products[-1])
    if not basis:
        return
    curvatures, mixtures = np.linalg.eigh(np.array(basis) @ np.transpose(products))
    directions = mixtures.T @ np.array(basis)
    if curvatures[0] < 0:
        yield both_ways(directions[0], thresholds.SHORTEST_PROBE, False)
    newton = -(directions @ here / np.maximum(np.abs(curvatures), thresholds.LEAST_CURVATURE)) @ directions
    yield along_newton(newton)
