"""Reads format 1 of the map, which stored the net effect of presolve in the place of its steps.

That effect is the same as: move all bounds, substitute all variables, drop the other rows, scale.
"""

import numpy as np

from .._model.arrays import Floats, Ints, count_up, distinct, flag, invert, where, within
from .._model.problem import Problem
from .._steps.bounds import MoveBounds
from .._steps.drop_rows import DropRows
from .._steps.scale import Scale
from .._steps.sources import BoundSources
from .._steps.step import Step
from .._steps.substitute import Substitute
from .container import INT, REAL, Arrays
from .order import STAND_IN, FileOrder

_NEW_NAMES = {
    "original.tape.start": "original.tape.indptr",
    "eliminated.tape.start": "eliminated.tape.indptr",
    "reduced.kept_because": "kept_because",
}


def renamed(arrays: Arrays) -> Arrays:
    """Gives the arrays that later formats have too their later names."""
    arrays.update({new: arrays[old] for old, new in _NEW_NAMES.items()})
    return arrays


def steps_and_order(original: Problem, arrays: Arrays) -> tuple[list[Step], FileOrder]:
    n_rows, n_vars = original.shape
    rows, cols, gone = (arrays.take(name, INT) for name in ("reduced.rows", "reduced.cols", "eliminated.col"))
    units = arrays.take("reduced.units", REAL) if "reduced.units" in arrays else np.ones(len(cols))
    bounds = arrays.take("reduced.bounds", REAL).reshape(2, len(rows) + len(cols))
    sources = _sources(arrays, "reduced.sources", len(rows) + len(cols))
    pivots = _sources(arrays, "eliminated.sources", len(gone))
    has_stand_in = cols.tolist() == [STAND_IN]
    if has_stand_in:
        cols, units, bounds, sources = cols[:0], units[:0], bounds[:, :-1], sources.at(count_up(len(rows)))
    if not (
        len(units) == len(cols)
        and len(cols) + len(gone) == n_vars
        and distinct(np.concatenate([cols, gone]), n_vars)
        and within(rows, n_rows + n_vars)
        and within(pivots.constraint.ravel(), n_rows + n_vars)
    ):
        raise ValueError("its arrays do not fit together")

    # Each pivot is put where its lower bound came from: that constraint is of no other use.
    pivot = pivots.constraint[0]
    unit_of_place = np.concatenate([np.ones(len(rows)), units])
    move = _moves(
        original,
        np.concatenate([rows, cols + np.int32(n_rows), pivot]),
        np.hstack([bounds * unit_of_place, original.constraint_bounds()[:, pivot]]),
        BoundSources.joined([BoundSources(sources.constraint, sources.scale * unit_of_place), pivots]),
    )
    is_own, is_new = where(rows < n_rows), where(rows >= n_rows)  # positions in the file
    definitions = arrays.take_tape("eliminated.tape", n_vars, len(gone))
    bounded, sides = rows[is_new] - np.int32(n_rows), np.isfinite(bounds[:, is_new])
    substitute = Substitute(gone, pivot, definitions, count_up(n_vars), bounded, *sides)
    left = where(~flag(n_rows + n_vars, pivot)[:n_rows])
    drop = DropRows(where(~flag(n_rows, rows[is_own])[left]))
    new_col = invert(np.sort(cols), n_vars)[cols]
    scale = Scale(new_col[units != 1], units[units != 1])

    new_row = np.empty(len(rows), np.int32)
    new_row[is_own] = invert(np.sort(rows[is_own]), n_rows)[rows[is_own]]
    new_row[is_new] = count_up(len(rows), len(is_own))
    steps: list[tuple[Step, Ints]] = [
        (move, move.side),
        (substitute, gone),
        (drop, drop.row),
        (scale, scale.col),
    ]
    order = FileOrder(new_row, np.array([STAND_IN], np.int32) if has_stand_in else new_col)
    return [step for step, entries in steps if len(entries)], order


def _sources(arrays: Arrays, prefix: str, count: int) -> BoundSources:
    found = arrays.take_group(prefix, {"constraint": INT, "scale": REAL})
    return BoundSources(*(array.reshape(2, count) for array in found.values()))


def _moves(original: Problem, constraint: Ints, bounds: Floats, sources: BoundSources) -> MoveBounds:
    """The step that gives some constraints these bounds and sources, where they differ from their own.

    Under the paper's conventions a variable's bounds come twice, each time with one side left out.
    """
    is_own = (sources.constraint == constraint) & (sources.scale == 1)
    is_left_out = np.isinf(bounds) & (np.bincount(constraint)[constraint] > 1)
    side, k = np.nonzero(~is_own | ((bounds != original.constraint_bounds()[:, constraint]) & ~is_left_out))
    return MoveBounds(
        side.astype(np.int32),
        constraint[k],
        bounds[side, k],
        sources.constraint[side, k],
        sources.scale[side, k],
    )
