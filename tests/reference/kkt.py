"""How far an answer is from a KKT point of a model.

The convention, for minimising and maximising alike, is  grad f = J'y + z_lower + z_upper.
When minimising, a positive multiplier belongs to a lower bound and a negative one to an upper bound.
"""

from math import inf, isfinite, isnan
from typing import NamedTuple

import numpy as np


class Residuals(NamedTuple):
    primal: float
    dual: float
    slack: float


def residuals(model, answer):
    """The worst scaled residual of each kind, never NaN.

    An answer without row duals is judged on the primal alone: the other two figures are 0.
    Whatever depends on an imported function goes unchecked; any other NaN counts as infinity.
    """
    x = np.zeros(0) if answer.x is None else np.asarray(answer.x, dtype=float)
    if len(x) != model.n_var or not np.isfinite(x).all():
        return Residuals(inf, inf, inf)
    rows = model.rows(x)
    unchecked = model.calls_imported(model.row_bodies) & np.isnan(rows)
    primal = _primal(model, x, rows, unchecked)
    if answer.y is None and model.n_con:
        return Residuals(primal, 0.0, 0.0)

    y = np.zeros(0) if answer.y is None else np.asarray(answer.y, dtype=float)
    bound_multipliers = [
        np.asarray(z, dtype=float) for z in (answer.z_lower, answer.z_upper) if z is not None
    ]
    if len(y) != model.n_con or not all(np.isfinite(values).all() for values in (y, *bound_multipliers)):
        return Residuals(primal, inf, inf)
    k = max(answer.objno or 0, 0)
    terms, unknown = _stationarity_terms(model, x, y, k)
    if not bound_multipliers:
        bound_multipliers = [[sum(column) for column in terms]]

    sense = -1.0 if model.n_obj and model.maximize[k] else 1.0
    dual, slack = [], []
    for col, column in enumerate(terms):
        if col in unknown:
            continue
        own = [float(z[col]) for z in bound_multipliers]
        dual.append(abs(sum(column) - sum(own)) / max(1.0, sum(map(abs, column + own))))
        slack += [_slack(sense * z, x[col], model.lower[col], model.upper[col]) for z in own]
    for row in np.flatnonzero(~unchecked):
        if row not in model.complements:
            slack.append(_slack(sense * y[row], rows[row], model.row_lower[row], model.row_upper[row]))
    objective = model.objective(x, k)
    return Residuals(
        primal, _worst(dual), _worst(slack) / max(1.0, abs(objective) if isfinite(objective) else 0)
    )


def _worst(values):
    return float(max((inf if isnan(value) else value for value in values), default=0.0))


def _violation(value, lower, upper):
    if not isfinite(value):
        return inf
    below = (lower - value) / max(1.0, abs(lower)) if value < lower else 0.0
    above = (value - upper) / max(1.0, abs(upper)) if value > upper else 0.0
    return max(below, above)


def _primal(model, x, rows, unchecked):
    violations = [_violation(*entry) for entry in zip(x, model.lower, model.upper, strict=True)]
    for row in np.flatnonzero(~unchecked):
        violations.append(_violation(rows[row], model.row_lower[row], model.row_upper[row]))
        if (col := model.complements.get(row)) is not None:
            violations.append(abs(x[col] - np.clip(x[col] - rows[row], model.lower[col], model.upper[col])))
    if model.logical_bodies:
        holds = model.logicals(x)
        violations += list(1 - holds[~(model.calls_imported(model.logical_bodies) & np.isnan(holds))])
    return _worst(violations)


def _stationarity_terms(model, x, y, k):
    """The terms of grad f - J'y by column, and the columns where an imported function hides one."""
    gradient = model.gradient(x, k)
    terms = [[entry] for entry in gradient.tolist()]
    unknown = set()
    if model.n_obj and model.calls_imported(model.objective_bodies)[k]:
        unknown.update(np.flatnonzero(np.isnan(gradient)).tolist())
    imported, y = model.calls_imported(model.row_bodies), y.tolist()
    jacobian = model.jacobian(x).tocoo()
    for row, col, entry in zip(
        jacobian.row.tolist(), jacobian.col.tolist(), jacobian.data.tolist(), strict=True
    ):
        if y[row] != 0:
            terms[col].append(-y[row] * entry)
            if isnan(entry) and imported[row]:
                unknown.add(col)
    return terms, unknown


def _slack(multiplier, value, lower, upper):
    """Being beyond the bound is distance 0: the primal figure already counts that."""
    if multiplier == 0 or lower == upper:
        return 0.0
    distance = value - lower if multiplier > 0 else upper - value
    return abs(multiplier) * min(max(distance, 0.0), 1.0)
