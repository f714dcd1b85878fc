"""Findings on rows and bounds that do not hold: by a proof, at the start, or where the solver gave up."""

from collections.abc import Iterator

import numpy as np

from .._analysis.elastic import local_conflict
from .._model.arrays import Ints, flag, magnitude, where
from .._model.problem import Problem
from .._model.thresholds import CHECK_TOLERANCE, FEASIBILITY, PROOF_MARGIN
from .._restore.point import Point
from .._restore.verdict import FAILED_CHECK
from .._steps.map import Proof
from .report import ERROR, NOTE, Finding
from .subject import Subject
from .words import by_family, constraint_line, counted, row_line

_FEW_OFF = 0.05  # of the rows; if no more fail at the start, the model was changed after it was initialised
_RUNAWAY = 1e10  # no variable of a model that was meant so gets this large


def proved(problem: Problem, proof: Proof) -> Finding:
    title = f"infeasible, by proof: these cannot hold together, and miss by {proof.gap:.6g}"
    order = np.argsort(
        proof.constraint[::-1] >= problem.n_rows, kind="stable"
    )  # the row that misses is first
    return _conflict(problem, "infeasible", title, proof.constraint[::-1][order], proof.side[::-1][order], "")


def _conflict(problem: Problem, kind: str, title: str, constraint: Ints, side: Ints, doubt: str) -> Finding:
    def details() -> Iterator[str]:
        return (
            constraint_line(problem, *pair) for pair in zip(constraint.tolist(), side.tolist(), strict=True)
        )

    rows, cols = (
        constraint[constraint < problem.n_rows],
        constraint[constraint >= problem.n_rows] - problem.n_rows,
    )
    advice = f"relax one of these, or correct a value that is fixed in them{doubt}"
    return Finding(ERROR, kind, title, details, advice, rows, np.unique(cols))


def crossed_bounds(subject: Subject) -> Iterator[Finding]:
    """IPOPT refuses them, however slightly they cross."""
    problem, (lower, upper) = subject.problem, subject.problem.constraint_bounds()
    crossed = where(lower > upper)

    def details() -> Iterator[str]:
        for k in crossed.tolist():
            name = problem.row_name(k) if k < problem.n_rows else problem.col_name(k - problem.n_rows)
            yield f"{float(lower[k])!r} <= {name} <= {float(upper[k])!r}"

    if len(crossed):
        rows, cols = crossed[crossed < problem.n_rows], crossed[crossed >= problem.n_rows] - problem.n_rows
        yield Finding(ERROR, "bounds", "a lower bound is above its upper bound", details, "", rows, cols)


def at_the_start(subject: Subject) -> Iterator[Finding]:
    problem, point = subject.problem, subject.start
    rows = subject.rows_off(point, CHECK_TOLERANCE)
    if 0 < len(rows) <= _FEW_OFF * problem.n_rows and not len(subject.structure.surplus_rows):
        title = f"the start satisfies all but {counted(len(rows), 'row')}, so a recent change may be there"
        yield Finding(NOTE, "start", title, lambda: _furthest_off(subject, point, rows), rows=rows)


def at_the_last_point(subject: Subject, has_time: bool) -> Iterator[Finding]:
    """The search for a conflict needs SciPy, which takes a good part of a second to import."""
    problem, point, answer = subject.problem, subject.last, subject.failed
    if point is None or answer is None:
        return
    runaways = where(np.abs(point.x) > _RUNAWAY * magnitude(subject.start.x))
    if len(runaways):
        cols = runaways[np.argsort(-np.abs(point.x[runaways]), kind="stable")]
        yield Finding(
            ERROR,
            "diverged",
            f"{counted(len(cols), 'variable')} grew without limit",
            lambda: (f"variable {problem.col_name(col)} = {point.x[col]:.3g}" for col in cols.tolist()),
            "bound them, or look for a missing row or a wrong sign in the objective",
            cols=cols,
        )
        return
    rows = subject.rows_off(point, FEASIBILITY if answer.status == "infeasible" else CHECK_TOLERANCE)
    if not len(rows):
        if np.isfinite(point.outputs[: problem.n_rows]).all() and answer.code != FAILED_CHECK:
            title = "every row holds at the solver's last point, so the trouble is with optimality"
            advice = "a higher limit, or better scaling" if answer.status == "limit" else "better scaling"
            yield Finding(NOTE, "feasible", title, tuple, advice)
        return
    may_conflict = has_time and answer.status != "limit" and not len(subject.structure.surplus_rows)
    if may_conflict and (found := local_conflict(point, int(rows[0]), subject.sizes(point))):
        is_bound = found.constraint >= problem.n_rows
        n_bounds, is_lead = int(is_bound.sum()), np.cumsum(is_bound) * is_bound == 1
        order = np.argsort(~is_lead, kind="stable")  # the weightiest bound says most
        title = (
            "local conflict, not a proof: no short step from the last point satisfies "
            + counted(len(order) - n_bounds, "row")
            + f" and {counted(n_bounds, 'bound')}" * bool(n_bounds)
        )
        doubt = ", or start elsewhere"
        yield _conflict(problem, "conflict", title, found.constraint[order], found.side[order], doubt)
    title = f"{counted(len(rows), 'row')} {'fails' if len(rows) == 1 else 'fail'} at the solver's last point"
    blocked = _blocking(subject, point, rows)[1]
    yield Finding(
        ERROR,
        "violated",
        title,
        lambda: _furthest_off(subject, point, rows, True),
        "",
        rows,
        np.unique(blocked),
    )


def _furthest_off(subject: Subject, point: Point, rows: Ints, with_bounds: bool = False) -> Iterator[str]:
    """The worst of each family, and the bounds that keep its variables from mending it."""
    problem, misses = subject.problem, subject.misses(point)
    has_families = problem.row_names is not None
    families = by_family((row, problem.row_name(row) + "," * (not has_families)) for row in rows.tolist())
    row_of, cols, sides = _blocking(subject, point, rows if with_bounds else rows[:0])
    for row, *others in families.values():
        more = f" (and {len(others):,} like it)" * bool(others)
        yield row_line(problem, row, f"is off by {abs(misses[row]):.3g}{more}")
        for entry in where(row_of == row).tolist():
            yield f"  blocked by {constraint_line(problem, problem.n_rows + cols[entry], sides[entry])}"


def _blocking(subject: Subject, point: Point, rows: Ints) -> tuple[Ints, Ints, Ints]:
    """The rows, variables and sides where a variable is at the bound that it would have to cross."""
    problem, incidence = subject.problem, subject.incidence
    entries = where(flag(problem.tape.n_outputs, rows)[incidence.row] & (np.abs(point.slopes) > 0))
    row, col = incidence.row[entries], incidence.col[entries]
    side = (point.slopes[entries] * subject.misses(point)[row] < 0).astype(np.int32)
    room = (1 - 2 * side) * (point.x[col] - np.array([problem.lower, problem.upper])[side, col])
    is_blocked = (room <= PROOF_MARGIN * subject.sizes(point)[col]) & subject.structure.can_move[col]
    return row[is_blocked], col[is_blocked], side[is_blocked]
