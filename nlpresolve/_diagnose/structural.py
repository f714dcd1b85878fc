"""Findings on how the equalities and the variables fit together."""

from collections.abc import Iterator

import numpy as np

from .._analysis.dependence import Combinations, among_entries, among_equalities
from .._model.arrays import flag, magnitude, where
from .._model.problem import Problem
from .._model.thresholds import CHECK_TOLERANCE, DIAGNOSIS_PASSES, FEASIBILITY, NOISE
from .report import ERROR, NOTE, WARNING, Finding
from .subject import Subject
from .words import counted, grouped, row_line

_FEW = 6  # rows that are worth showing one by one
_MOST_TERMS = 5  # of a combination, in one line


def overdetermined(subject: Subject) -> Iterator[Finding]:
    """In an initialised model, the few rows that fail at the start are those that were changed since."""
    problem, structure = subject.problem, subject.structure
    rows, cols = structure.overdetermined
    if not len(rows):
        return
    off = subject.rows_off(subject.start, CHECK_TOLERANCE)
    off = off[flag(problem.n_rows, rows)[off]]
    off = off if len(off) <= _FEW < len(rows) else off[:0]

    def details() -> Iterator[str]:
        yield from (row_line(problem, row, "fails at the start") for row in off.tolist())
        rest = rows[~flag(problem.n_rows, off)[rows]]
        if len(rows) <= _FEW:
            yield from (row_line(problem, row) for row in rest.tolist())
        else:  # a short row is more often a specification
            shortest_first = rest[np.argsort(np.diff(structure.indptr)[rest], kind="stable")]
            yield from grouped("row", shortest_first, problem.row_name)
        yield from grouped("variable", cols, problem.col_name)

    surplus = len(rows) - len(cols)
    title = f"overspecified: {counted(len(rows), 'equality')} for {counted(len(cols), 'variable')}"
    advice = f"remove {surplus:,} of these rows, or unfix {counted(surplus, 'variable')} that they use"
    yield Finding(ERROR, "overdetermined", title, details, advice, rows, cols)


def underdetermined(subject: Subject) -> Iterator[Finding]:
    """A variable that no row gives explicitly is most likely the parameter that was to be fixed."""
    problem, structure, incidence = subject.problem, subject.structure, subject.incidence
    rows, cols = structure.underdetermined
    is_used = flag(problem.n_vars, incidence.col) | flag(
        problem.n_vars, problem.complement[problem.complement >= 0]
    )
    unused = where(structure.can_move & ~is_used)
    if len(unused):
        title = f"no row or objective uses {counted(len(unused), 'variable')}"
        yield Finding(
            NOTE,
            "unused",
            title,
            lambda: grouped("variable", unused, problem.col_name),
            cols=unused,
            is_background=True,
        )
    cols = cols[is_used[cols]]
    spare = len(cols) - len(rows) - np.count_nonzero(problem.complement >= 0)
    is_limited = flag(problem.n_vars, incidence.col[~structure.is_equality[incidence.row]])[cols].any()
    are_decisions = subject.has_objective and (problem.degrees_of_freedom > 0 or is_limited)
    if spare <= 0 or are_decisions:
        return
    is_given = flag(problem.n_vars, structure.col[~incidence.nonlinear[structure.entries]])
    likeliest_first = cols[np.lexsort((np.diff(structure.by_column[0])[cols], is_given[cols]))]

    def details() -> Iterator[str]:
        yield from grouped("variable", likeliest_first, problem.col_name)
        yield from grouped("row", rows, problem.row_name)

    # With inequalities on them, any point that satisfies those may be all that is wanted. And spare variables
    # make no model infeasible.
    is_infeasible = subject.failed is not None and subject.failed.status == "infeasible"
    severity = WARNING if (is_limited or is_infeasible) and not len(structure.surplus_rows) else ERROR
    title = f"underspecified: {counted(len(rows), 'equality')} for {counted(len(cols), 'variable')}"
    advice = f"fix {spare:,} of these variables, or add as many equalities" + ", or an objective" * (
        not subject.has_objective
    )
    yield Finding(severity, "underdetermined", title, details, advice, rows, cols)


def dependent_rows(subject: Subject) -> Iterator[Finding]:
    """At every point, or failing that at one where they hold, as a total balance and its parts may be."""
    problem, structure = subject.problem, subject.structure
    has_terms = np.diff(structure.indptr) > 0  # a row without is in the overdetermined part
    found, right_side = among_equalities(problem, has_terms, DIAGNOSIS_PASSES)
    if len(found.row):
        miss, mass = found.of(right_side)
        count = len(miss)
        agree = (np.abs(miss) <= FEASIBILITY * magnitude(mass)).all()
        yield _dependence(
            problem,
            found,
            ERROR if problem.degrees_of_freedom <= 0 and not (agree and subject.has_moved) else WARNING,
            "dependent",
            f"{counted(count, 'equality')} {'follows' if count == 1 else 'follow'} from others"
            + ("" if agree else ", with right sides that do not agree"),
        )
    elif not len(structure.surplus_rows):
        point = subject.last if subject.last and subject.has_moved else subject.start
        row, col = structure.row, structure.col
        slopes, largest = (
            point.slopes[structure.entries] * subject.sizes(point)[col],
            np.zeros(problem.n_rows),
        )
        np.maximum.at(largest, row, np.abs(slopes))
        holds = has_terms & np.isfinite(largest) & np.isfinite(point.outputs[: problem.n_rows])
        holds[subject.rows_off(point, CHECK_TOLERANCE)] = False
        found = among_entries(holds, row, col, np.nan_to_num(slopes / largest[row]), DIAGNOSIS_PASSES, NOISE)
        if len(found.row):
            largest[largest == 0] = 1.0
            found = found._replace(
                weight=found.weight * largest[found.dependent][found.owner] / largest[found.row]
            )
            place = "the start" if point is subject.start else "the solver's last point"
            title = f"at {place}, {counted(len(found.dependent), 'equality')} adds nothing to first order"
            yield _dependence(problem, found, WARNING, "singular", title.replace("s adds", "s add"))
    if not found.is_complete:
        yield Finding(
            NOTE,
            "unfinished",
            "the search for dependent rows was cut short, since it fills in",
            tuple,
            is_background=True,
        )


def _factor(weight: float) -> str:
    size = f"{abs(weight):.4g}"
    return f" {'-' if weight < 0 else '+'} {'' if size == '1' else f'{size}*'}"


def _dependence(problem: Problem, found: Combinations, severity: str, kind: str, title: str) -> Finding:
    def details() -> Iterator[str]:
        for first, end in zip(found.indptr.tolist(), found.indptr[1:].tolist(), strict=False):
            others = first + 1 + np.argsort(-np.abs(found.weight[first + 1 : end]), kind="stable")
            terms = "".join(
                _factor(-weight) + problem.row_name(row)
                for row, weight in zip(found.row[others[:_MOST_TERMS]], found.weight[others], strict=False)
            )
            terms += f" and {len(others) - _MOST_TERMS:,} more" * (len(others) > _MOST_TERMS)
            yield f"{problem.row_name(found.row[first])} = {terms.removeprefix(' +').strip() or 'a constant'}"

    advice = (
        "remove the row on the left of each line"
        if kind == "dependent"
        else ("remove one row of each line if that is so wherever they hold; otherwise start elsewhere")
    )
    return Finding(severity, kind, title, details, advice, np.unique(found.row))
