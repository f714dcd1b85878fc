"""Runs the eliminator on a stage under a policy."""

from typing import NamedTuple

import numpy as np

from .._model import _walk
from .._model.arrays import Bools, Bytes, Floats, Ints, flag, magnitude, owners, totals, where
from .._model.kept import Kept
from .._model.thresholds import MAX_SLOPE
from .._steps.move_start import MoveStart
from . import ranges
from ._eliminate import Eliminator
from .policy import Policy
from .proposal import Proposal, substitution
from .stage import Stage

_NO_BOUND = np.array([[-np.inf], [np.inf]])


class RowData(NamedTuple):
    """What the eliminator needs to know of each output. It updates these arrays as it goes."""

    usable: Bools  # it may define a variable
    constant: Floats  # the row is terms + constant = 0
    intercept: Floats  # and its tangent at the start is slopes * variables + intercept = 0
    scale: Floats  # see `Stage.row_scale`
    height: Ints  # the most atoms between it and a variable
    restricts_domain: Bools  # it has no value somewhere within the bounds, so it must not vanish
    repeats: Bools  # it names a variable more than once
    prescribed: Ints  # the pivot of each row, or empty if the eliminator chooses
    objective: int  # the output that the solver optimises, or -1
    objective_slope: float  # see `Context`


class ColumnData(NamedTuple):
    """Likewise of each variable."""

    eligible: Bools
    bounds: Floats
    ranges: ranges.Ranges  # by node; empty if no bound is to be proved redundant
    limits: ranges.Ranges  # a definition within these needs no bounds
    x0: Floats
    given: Bools  # whether x0 is the user's, or follows from the user's
    stated_x0: Floats  # the user's own, or NaN
    blanket_x0: float  # see `Context`
    stiffness: Floats  # the squared length of the variable's Jacobian column, at the start
    magnitude: Floats  # at the start
    width: Floats  # the most variables in an atom that it is in, or 0
    refusal: Bytes  # a `Kept`, where a pivot was refused


def select(stage: Stage, policy: Policy, prescribed: Ints | None = None) -> Proposal:
    """`prescribed` holds a column for each output, or -1; otherwise the eliminator chooses.

    A prescribed pivot is left out unless it is linear, in an equality, and admissible.
    """
    prepared = prepare(stage, policy, prescribed)
    if prepared is None:
        return Proposal()
    eliminator, _, cols = prepared
    before = np.where(cols.given, cols.x0, np.nan)
    pivot_rows, pivot_cols, sums, carried = eliminator.run()
    del eliminator, prepared  # its matrix is larger than the model
    if not len(pivot_cols):
        return Proposal((), cols.refusal)
    step = substitution(stage, pivot_cols, pivot_rows, stage.problem.tape, sums, carried)
    moved = where(cols.given & (cols.x0 != before) & ~flag(len(before), pivot_cols))
    return Proposal((MoveStart(moved, cols.x0[moved]), step) if len(moved) else (step,), cols.refusal)


def prepare(
    stage: Stage, policy: Policy, prescribed: Ints | None = None
) -> tuple[Eliminator, RowData, ColumnData] | None:
    """An eliminator for a stage, and the arrays that it works on. None if it is sure to find nothing."""
    problem, incidence = stage.problem, stage.incidence
    usable = stage.pivot_rows if prescribed is None else stage.pivot_rows & (prescribed >= 0)
    linear = usable[incidence.row] & ~incidence.nonlinear & ~stage.protected_cols[incidence.col]
    if not (linear & (np.diff(incidence.indptr) <= policy.limits.max_variables)[incidence.row]).any():
        return None
    candidates = flag(problem.n_vars, incidence.col[linear]) if policy.drops_implied_bounds else None
    slopes = np.where(np.isfinite(stage.slopes), np.clip(stage.slopes, -MAX_SLOPE, MAX_SLOPE), 0.0)
    leaves = _walk.leaf_counts(problem.tape)
    rows = _row_data(
        stage, usable, slopes, leaves, np.empty(0, np.int32) if prescribed is None else prescribed
    )
    cols = _column_data(stage, candidates, slopes, leaves)
    limits = stage.context.max_load, stage.profile.infinity
    return Eliminator(policy, problem.tape, incidence, slopes, rows, cols, *limits), rows, cols


def _row_data(stage: Stage, usable: Bools, slopes: Floats, leaves: Floats, prescribed: Ints) -> RowData:
    problem, tape, n_rows = stage.problem, stage.problem.tape, stage.problem.n_rows
    right_side, scale = np.zeros((2, tape.n_outputs))
    right_side[:n_rows] = np.where(usable[:n_rows], problem.row_lower, 0.0)
    constant = tape.outputs.constant - right_side
    tangent = totals(stage.incidence.row, slopes * stage.values[stage.incidence.col], tape.n_outputs)
    intercept = stage.values[tape.first_output :] - right_side - tangent
    scale[:n_rows] = stage.row_scale
    heights = _walk.heights(tape)[tape.first_output :]
    lengths = np.diff(stage.incidence.indptr)
    repeats = leaves[tape.first_output :] > lengths
    objective = problem.first_objective if problem.n_objectives and lengths[problem.first_objective] else -1
    return RowData(
        *(usable, constant, intercept, scale, heights, stage.node_ranges[1].copy(), repeats, prescribed),
        *(objective, stage.context.objective_slope),
    )


def _column_data(stage: Stage, candidates: Bools | None, slopes: Floats, leaves: Floats) -> ColumnData:
    """The bounds of the `candidates` do not bind where other rows imply them. With None, all bounds bind."""
    problem, incidence, relaxation = stage.problem, stage.incidence, stage.profile.relaxation
    bounds = binding = np.array([problem.lower, problem.upper])
    if candidates is not None and np.isfinite(bounds[:, candidates]).any():
        binding = np.where(ranges.implied_by_rows(problem, candidates, relaxation), _NO_BOUND, bounds)
    given = ~np.isnan(problem.x0)
    x0 = np.where(given, np.clip(problem.x0, *bounds), stage.values[: problem.n_vars])
    because = stage.context.protected_because[stage.stack.origin.cols]
    given |= (because == Kept.START) | (because == Kept.FAR_FROM_START)  # these must not take another's start
    return ColumnData(
        eligible=~stage.protected_cols,
        bounds=bounds,
        ranges=ranges.Ranges(*np.empty((2, 2, 0))) if candidates is None else stage.node_ranges[0],
        limits=ranges.allowances(binding, relaxation),
        x0=x0,
        given=given,
        stated_x0=stage.context.original.x0[stage.stack.origin.cols],
        blanket_x0=stage.context.blanket_x0,
        stiffness=totals(incidence.col, slopes**2 * (incidence.row < problem.n_rows), problem.n_vars),
        magnitude=magnitude(x0),
        width=_widths(stage, leaves),
        refusal=np.zeros(problem.n_vars, np.uint8),
    )


def _widths(stage: Stage, leaves: Floats) -> Floats:
    tape, incidence = stage.problem.tape, stage.incidence
    row, col = incidence.row[incidence.nonlinear], incidence.col[incidence.nonlinear]
    by_row, by_col = np.zeros(tape.n_outputs), np.zeros(tape.n_vars)
    np.maximum.at(by_row, owners(tape.outputs.indptr), leaves[tape.outputs.node])
    np.maximum.at(by_col, col, np.minimum(by_row, np.bincount(row, minlength=tape.n_outputs))[row])
    return by_col
