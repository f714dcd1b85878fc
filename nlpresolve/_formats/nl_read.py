"""From a .nl file, text or binary, to a problem.

Sparsity and linearity come from the expressions, since headers misstate them. These habits are accepted:

    AMPL    any options in line 1, any grouping of defined variables, and a wrong count of G entries in
            models with logical rows
    Pyomo   unsorted J and G segments, from its old writer
    JuMP    linear terms inside the trees, and empty J segments
    SCIP    no k segment, no J for nonlinear rows, and a name for an objective that is not there
    CasADi  everything declared nonlinear, and bounds at the end
"""

from dataclasses import replace

import numpy as np

from .._errors import InputError, RefusalError
from .._model import _walk
from .._model._simplify import simplify
from .._model.arrays import count_up
from .._model.derivatives import Incidence
from .._model.imports import Function, Imports
from .._model.problem import Problem, Suffix, Target
from .._model.tape import Tape
from ._nl_scan import Segments, UnknownOperator
from ._tokens import Damage, Reader
from .files import PIPE, label, stem, warn_if_unterminated
from .names import read_names
from .nl_header import Header, read_header


def parse_header(content: bytes, path: str) -> Header:
    """For a model whose segments are beyond us."""
    reader = Reader(content)
    try:
        return read_header(reader, content)[0]
    except Damage as damage:
        raise InputError(f"{label(path)}{reader.place(reader.item)}: {damage}") from None


def parse_problem(content: bytes, path: str) -> Problem:
    """The model in a file's content, with its names if they lie beside the file."""
    problem, header = _parse(content, label(path))
    if path == PIPE:
        return problem
    outputs = problem.tape.n_outputs
    # AMPL's longest name may be that of a defined variable, and SCIP names an objective that it left out.
    col_names = read_names(
        path, stem(path) + ".col", (problem.n_vars,), header.longest_col_name, header.n_defined > 0
    )
    counts = (outputs, problem.first_objective, outputs + (header.by_mp and not header.n_objectives))
    row_names = read_names(path, stem(path) + ".row", counts, header.longest_row_name)
    if row_names is not None:
        row_names = row_names[:outputs] + tuple(f"objective{k}" for k in range(outputs - len(row_names)))
    return replace(problem, col_names=col_names, row_names=row_names)


def _parse(data: bytes, name: str) -> tuple[Problem, Header]:
    reader = Reader(data)
    try:
        header, reader = read_header(reader, data)
        segments = Segments(reader, header)
        segments.read()
        _require_all_segments(header, segments)
        tape = _order(header, segments)
        _require_all_entries(header, segments, tape)
    except UnknownOperator as unknown:  # a newer solver may know it
        raise RefusalError(f"{name}{reader.place(reader.item)}: {unknown}") from None
    except Damage as damage:
        raise InputError(f"{name}{reader.place(reader.item)}: {damage}") from None
    except _walk.CycleError as cycle:
        place = reader.place(segments.defined_at[cycle.args[0]])
        raise InputError(f"{name}{place}: the definition of v{cycle.args[0]} depends on itself") from None
    if not reader.binary:
        warn_if_unterminated(data, name)
    (lower, upper), (row_lower, row_upper) = (
        np.empty((2, 0)) if bounds is None else bounds for bounds in (segments.bounds, segments.row_bounds)
    )
    problem = Problem(
        simplify(tape),
        lower,
        upper,
        np.where(np.isinf(segments.x0), np.nan, segments.x0),
        header.integer,
        row_lower,
        row_upper,
        segments.y0,
        segments.complement,
        segments.maximize,
        suffixes=tuple(
            Suffix(name.decode("latin-1"), Target(kind & 3), bool(kind & 4), index, value)
            for name, kind, index, value in segments.suffixes
        ),
        dialect=header.dialect,
    )
    return problem, header


def _require_all_segments(header: Header, segments: Segments) -> None:
    missing = []
    first = 0
    for letter, count in (("C", header.n_rows), ("L", header.n_logical), ("O", header.n_objectives)):
        missing += [f"{letter}{k}" for k in np.flatnonzero(segments.tree[first : first + count] < 0)[:1]]
        first += count
    missing += [f"V{header.n_vars + k}" for k in np.flatnonzero(segments.definition[header.n_vars :] < 0)[:1]]
    if len(segments.functions) < header.n_functions:
        missing.append("F")
    if header.n_rows and segments.row_bounds is None:
        missing.append("r")
    if header.n_vars and segments.bounds is None:
        missing.append("b")
    if missing:
        raise Damage(f"the file ends without segment {missing[0]}; it may have been cut short")


def _order(header: Header, segments: Segments) -> Tape:
    functions = tuple(
        Function(name.decode("latin-1"), kind, count)
        for _, (name, kind, count) in sorted(segments.functions.items())
    )
    raw = segments.finish(Imports(functions, tuple(string.decode("latin-1") for string in segments.strings)))
    columns = count_up(raw.n_vars)
    if header.n_defined:  # a cycle is damage even among definitions that nothing uses
        _walk.gather(raw, segments.definition, columns, columns[header.n_vars :])
    return _walk.gather(raw, segments.definition, columns, raw.output_nodes)


def _require_all_entries(header: Header, segments: Segments, tape: Tape) -> None:
    """Catches a file that was cut between two segments."""
    in_rows, in_objectives = int(segments.column_counts.sum()), segments.gradient_entries
    promised = segments.promised_counts
    has_all_j = in_rows == header.jacobian_entries or (
        promised is None and _is_whole_by_scip(header, segments, tape)
    )
    # With logical rows AMPL miscounts the G entries. Nothing follows the last objective's, though.
    has_all_g = in_objectives == header.gradient_entries or (
        header.n_logical > 0 and (header.n_objectives == 0 or segments.linear_part[-1] >= 0)
    )
    if not (has_all_j and has_all_g):
        raise Damage(
            f"the file has {in_rows} J and {in_objectives} G entries, but its header states "
            f"{header.jacobian_entries} and {header.gradient_entries}; it may have been cut short"
        )
    if promised is not None and not np.array_equal(np.cumsum(segments.column_counts)[:-1], promised):
        raise Damage("the J segments do not have the entries per variable that the k segment states")


def _is_whole_by_scip(header: Header, segments: Segments, tape: Tape) -> bool:
    """SCIP writes no k, and no J for a nonlinear row, but counts that row's variables.

    Any other file that is cut just before k looks the same, so it takes a J, a G or SCIP's header as well.
    """
    has_linear_part = segments.linear_part >= 0
    return bool(
        (header.by_mp or has_linear_part.any())
        and not has_linear_part[: min(header.nonlinear_rows, header.n_rows)].any()
        and Incidence.of(tape).indptr[header.n_rows] >= header.jacobian_entries
    )
