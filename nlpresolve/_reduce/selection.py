"""Runs the eliminator on a stage under a policy."""

from typing import NamedTuple

import numpy as np

from .._model import _walk
from .._model.arrays import Bools, Bytes, Floats, Ints, flag, magnitude, owners, totals
from . import ranges
from ._eliminate import Eliminator
from .policy import Policy
from .stage import Definitions, Stage

_NO_BOUND = np.array([[-np.inf], [np.inf]])


class Rows(NamedTuple):
    """What the eliminator needs to know of each output. It updates these arrays as it goes."""

    usable: Bools
    constant: Floats  # the row is terms + constant = 0
    scale: Floats
    height: Ints
    risky: Bools  # it restricts its variables to its domain, so it must not vanish
    repeats: Bools  # it names a variable more than once
    prescribed: Ints  # the pivot of each row, or empty if the eliminator chooses


class Cols(NamedTuple):
    """Likewise of each variable."""

    eligible: Bools
    bounds: Floats
    ranges: ranges.Ranges  # by node; empty if no bound is to be proved redundant
    limits: ranges.Ranges  # a definition within these needs no bounds
    start: Floats
    given: Bools
    stiffness: Floats  # the squared length of the variable's Jacobian column, at the start
    unit: Floats
    width: Floats  # the most variables in an atom that it is in, or 0
    reason: Bytes  # a `Kept`, where a pivot was refused


def select(stage: Stage, policy: Policy, prescribed: Ints | None = None) -> Definitions:
    """`prescribed` holds a column for each output, or -1; otherwise the eliminator chooses."""
    problem, incidence = stage.problem, stage.incidence
    usable = stage.pivot_rows if prescribed is None else prescribed >= 0
    linear = usable[incidence.row] & ~incidence.nonlinear & ~stage.pinned_cols[incidence.col]
    if not (linear & (np.diff(incidence.start) <= policy.most_variables)[incidence.row]).any():
        return Definitions.none()

    found, risky = stage.node_ranges
    candidates: Bools | None = flag(problem.n_vars, incidence.col[linear])
    if stage.setting.paper:
        found, candidates = ranges.Ranges(np.empty((2, 0)), np.empty((2, 0))), None
    slopes = np.where(np.isfinite(stage.slopes), np.clip(stage.slopes, -1e100, 1e100), 0.0)
    leaves = _walk.leaf_counts(problem.tape)
    rows = _rows(stage, usable, risky, leaves, np.empty(0, np.int32) if prescribed is None else prescribed)
    cols = _cols(stage, found, candidates, slopes, leaves)
    before = np.where(cols.given, cols.start, np.nan)
    eliminator = Eliminator(policy, problem.tape, incidence, slopes, rows, cols, stage.setting.most_load)
    pivot_rows, pivot_cols, sums, carried = eliminator.run()
    moved = cols.given & (cols.start != before) & (not stage.setting.paper)
    start = np.where(moved, cols.start, problem.start)
    return Definitions(pivot_cols, pivot_rows, sums, carried, start, cols.reason)


def _rows(stage: Stage, usable: Bools, risky: Bools, leaves: Floats, prescribed: Ints) -> Rows:
    problem, tape, n_rows = stage.problem, stage.problem.tape, stage.problem.n_rows
    constant, scale = tape.outputs.constant.copy(), np.zeros(tape.n_outputs)
    constant[:n_rows] -= np.where(usable[:n_rows], problem.row_lower, 0.0)
    scale[:n_rows] = stage.setting.row_scale[stage.rows]
    heights = _walk.heights(tape)[tape.first_output :]
    repeats = leaves[tape.first_output :] > np.diff(stage.incidence.start)
    return Rows(usable, constant, scale, heights, risky.copy(), repeats, prescribed)


def _cols(
    stage: Stage, found: ranges.Ranges, candidates: Bools | None, slopes: Floats, leaves: Floats
) -> Cols:
    """The bounds of the `candidates` do not bind where other rows imply them."""
    problem, incidence = stage.problem, stage.incidence
    bounds = binding = np.array([problem.lower, problem.upper])
    if candidates is not None and np.isfinite(bounds[:, candidates]).any():
        binding = np.where(ranges.implied_by_rows(problem, candidates), _NO_BOUND, bounds)
    given = ~np.isnan(problem.start)
    start = np.where(given, np.clip(problem.start, *bounds), stage.values[: problem.n_vars])
    return Cols(
        eligible=~stage.pinned_cols,
        bounds=bounds,
        ranges=found,
        limits=ranges.allowances(binding),
        start=start,
        given=given,
        stiffness=totals(incidence.col, slopes**2 * (incidence.row < problem.n_rows), problem.n_vars),
        unit=magnitude(start),
        width=_widths(stage, leaves),
        reason=np.zeros(problem.n_vars, np.uint8),
    )


def _widths(stage: Stage, leaves: Floats) -> Floats:
    tape, incidence = stage.problem.tape, stage.incidence
    row, col = incidence.row[incidence.nonlinear], incidence.col[incidence.nonlinear]
    by_row, by_col = np.zeros(tape.n_outputs), np.zeros(tape.n_vars)
    np.maximum.at(by_row, owners(tape.outputs.start), leaves[tape.outputs.node])
    np.maximum.at(by_col, col, np.minimum(by_row, np.bincount(row, minlength=tape.n_outputs))[row])
    return by_col
