"""Findings on the numbers at a point: what cannot be evaluated, and what is badly scaled."""

from collections.abc import Iterator

import numpy as np

from .._analysis.domains import Lacks, in_the_way, stated_start
from .._model import _calculus, _opcodes
from .._model.arrays import Bytes, Floats, where
from .._model.problem import Target
from .._model.saturation import steep_tanh
from .._model.tape import Tape
from .formulas import node_formula
from .places import LONGEST_FORMULA, around, by_row_family
from .report import ERROR, NOTE, WARNING, Finding
from .subject import Subject
from .words import by_family, counted, grouped

_LACKS = {Lacks.VALUE: "value", Lacks.SLOPE: "derivative", Lacks.CURVATURE: "second derivative"}
_MOST_VALUES = 3  # in one line
# A largest derivative beyond the first is worth a look. Beyond the second, it swamps the solver's tolerance.
_POOR_SCALE, _BAD_SCALE = 1e4, 1e8
_WORST_SCALED = 5  # of the rows, and of the variables


def undefined(subject: Subject) -> Iterator[Finding]:
    problem = subject.problem
    first, stated = subject.profile.first_iterate(problem), stated_start(problem)
    severity = WARNING if subject.has_moved else ERROR
    advice = "give these variables a start, or bounds, that keep the expression defined"
    if (lacks := in_the_way(problem.tape, first)).any():
        yield _undefined(subject, first, lacks, severity, "at the start", advice)
    elif ((lacks := in_the_way(problem.tape, stated)) == Lacks.SLOPE).any():
        # IPOPT looks there only for its own scaling, which a model with factors is unlikely to be given.
        severity = WARNING if problem.suffix("scaling_factor", Target.VARIABLE) else severity
        advice = "start these variables off their bounds"
        yield _undefined(subject, stated, lacks * (lacks == Lacks.SLOPE), severity, "at the start", advice)
    if subject.last and subject.has_moved and (lacks := in_the_way(problem.tape, subject.last.x)).any():
        advice = "bound these variables away from there"
        yield _undefined(subject, subject.last.x, lacks, ERROR, "at the solver's last point", advice)


def _undefined(subject: Subject, x: Floats, lacks: Bytes, severity: str, place: str, advice: str) -> Finding:
    problem, tape = subject.problem, subject.problem.tape
    nodes = where(lacks > 0)
    nodes = nodes[np.argsort(lacks[nodes], kind="stable")]
    # The libraries are gone by the time that the details are asked for.
    values, calls, complaints = _calculus.evaluate(tape, x), tape.imports.calls, {}
    if calls and (tape.op[nodes] == _opcodes.CALL).any():
        shown = [node for node in by_row_family(problem, nodes) if tape.op[node] == _opcodes.CALL]
        complaints = {node: " ".join(calls.complaint(tape, node, values).split()) for node in shown}

    def details() -> Iterator[str]:
        for node, place in by_row_family(problem, nodes).items():
            yield f"{place} has no {_LACKS[Lacks(lacks[node])]}"
            yield "  " + ", ".join(_operands(subject, node, values))
            if complaints.get(node):
                yield f"  the function says: {complaints[node]}"

    title = f"{counted(len(nodes), 'expression')} cannot be evaluated {place}"
    return Finding(severity, "undefined", title, details, advice, *around(problem, nodes))


def _operands(subject: Subject, node: int, values: Floats) -> Iterator[str]:
    """The values that break a node: of its operands, and then of the variables in those."""
    problem, tape = subject.problem, subject.problem.tape
    operands = _operands_of(tape, node)
    inner = [k for k in operands[:_MOST_VALUES] if k >= tape.n_vars and _operands_of(tape, k)]
    for operand in inner:
        text = node_formula(tape, operand, problem.col_name, LONGEST_FORMULA // _MOST_VALUES)
        yield f"{text} = {values[operand] + 0.0:.6g}"
    cols, seen = [], set(operands)
    for below in operands:  # which grows
        if below < tape.n_vars:
            cols.append(below)
            if len(cols) == _MOST_VALUES:
                break
        operands += [k for k in _operands_of(tape, below) if k not in seen]
        seen.update(_operands_of(tape, below))
    for col in cols:
        yield f"{problem.col_name(col)} = {values[col] + 0.0:.6g}{_origin(subject, col)}"


def _operands_of(tape: Tape, node: int) -> list[int]:
    return tape.operand[tape.indptr[node] : tape.indptr[node + 1]].tolist()


def _origin(subject: Subject, col: int) -> str:
    problem, structure = subject.problem, subject.structure
    row = structure.row_of_col[col]
    if not structure.can_move[col]:
        return " (fixed)"
    remarks = ["no start given"] * bool(np.isnan(problem.x0[col]))
    if row >= 0 and structure.indptr[row + 1] - structure.indptr[row] == 1:
        remarks.append(f"set by row {problem.row_name(row)}")
    return f" ({'; '.join(remarks)})" if remarks else ""


def unevaluated(subject: Subject) -> Iterator[Finding]:
    problem = subject.problem
    if len(rows := where(problem.tape.opaque_outputs()[: problem.n_rows])):
        title = f"{counted(len(rows), 'row')} with imported functions or counting operators went unevaluated"
        yield Finding(
            NOTE,
            "unevaluated",
            title,
            lambda: grouped("row", rows, problem.row_name),
            "",
            rows,
            is_background=True,
        )


def overflowing(subject: Subject) -> Iterator[Finding]:
    problem = subject.problem
    if not len(nodes := steep_tanh(problem)):
        return
    title = "the derivative of tanh overflows in ASL where its argument is beyond 710"
    advice = "make the switch less steep, or bound its variables; presolve writes it in a safe form"
    yield Finding(
        WARNING,
        "overflow",
        title,
        lambda: by_row_family(problem, nodes).values(),
        advice,
        *around(problem, nodes),
    )


def scaling(subject: Subject) -> Iterator[Finding]:
    """By the largest derivative of each row, and in each variable, after the user's own factors."""
    problem, incidence = subject.problem, subject.incidence
    point = subject.last if subject.last and subject.has_moved else subject.start
    entries = where((incidence.row < problem.n_rows) & subject.structure.can_move[incidence.col])
    row, col = incidence.row[entries], incidence.col[entries]
    slopes = (
        np.abs(point.slopes[entries])
        * subject.factors(Target.ROW)[row]
        / subject.factors(Target.VARIABLE)[col]
    )
    found = []
    for index, size in ((row, problem.n_rows), (col, problem.n_vars)):
        largest = np.zeros(size)
        np.maximum.at(largest, index, np.nan_to_num(slopes, posinf=0.0))
        badness = np.where(largest > 0, np.maximum(largest, 1 / largest), 1.0)
        poor = where(badness > _POOR_SCALE)
        found.append((poor[np.argsort(-badness[poor], kind="stable")], largest, badness.max(initial=1.0)))
    (rows, by_row, worst_row), (cols, by_col, worst_col) = found
    if not len(rows) + len(cols):
        return

    def details() -> Iterator[str]:
        lines = [
            (
                -max(largest[first], 1 / largest[first]),
                f"{noun} {name_of(first)}",
                largest[first],
                len(others),
            )
            for noun, indices, name_of, largest in (
                ("row", rows, problem.row_name, by_row),
                ("variable", cols, problem.col_name, by_col),
            )
            for first, *others in list(by_family((k, name_of(k)) for k in indices.tolist()).values())[
                :_WORST_SCALED
            ]
        ]
        for _, name, value, more in sorted(lines):
            yield f"{value:.0e} in {name}" + f" (and {more:,} like it)" * bool(more)

    places = (counted(len(poor), noun) for poor, noun in ((rows, "row"), (cols, "variable")) if len(poor))
    title = f"badly scaled: in {' and '.join(places)} the largest derivative is far from 1"
    severity = WARNING if max(worst_row, worst_col) > _BAD_SCALE else NOTE
    advice = "change their units, or give them scaling factors"
    yield Finding(severity, "scaling", title, details, advice, rows, cols, is_background=True)
