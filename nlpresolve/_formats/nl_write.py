"""From a problem to a text .nl file, in the order of variables and rows that the format demands.

ASL mishandles some valid files, above all in their defined variables (V segments). Each of its faults is
followed here by the form that `_nl_emit.pyx` writes to avoid it:

- It takes apart a V that is a sum and a term of another sum, and loses parts. So a V is one nonlinear term,
  or a sum that only nonlinear operators use.
- It mishandles some linear parts of V segments. So no V has one.
- It forgets a V in a sum if an earlier term in the same variables has none. So terms with a V come first.
- It gets the gradient of a lone `v` node wrong. So no V and no body is one.
- It may get the Hessian of a V wrong that has a call in it and mentions no other V. So the call gets one
  argument through a V of its own, exp(0) * argument.
- It rejects or misdifferentiates operators 76 to 78. So powers use operator 5.
- It gets the Hessian wrong through any operand of `min` or `max` but the first, and the value of some
  piecewise-linear terms. `safe_kinks.py` has other forms for those.
- It overflows its stack on deep trees. So sums are lists, and deep trees are cut into V segments.
- It evaluates every V, even one that only an untaken branch needs. So such an expression is repeated in
  place, unless it is linear, very deep, or would add too many nodes.
- Version 20231111 can lose linear arguments of nonlinear operators. See `limit_linear_arguments`.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._errors import RefusalError
from .._model._opcodes import MAX, MIN, PIECEWISE
from .._model.arrays import Bools, Floats, Ints, count_up, flag, invert, magnitude, where
from .._model.derivatives import Incidence
from .._model.problem import Problem, Target
from .._model.profile import UNKNOWN_SOLVER
from .._model.thresholds import MAX_MOVED_CONSTANT, MAX_RELAXATION_GROWTH
from ._nl_emit import Expressions, write_bounds, write_linear_parts
from ._tokens import Writer
from .names import longest_name
from .order import STAND_IN, FileOrder

MOST_NODES = 50_000_000  # in all trees together, beyond those that the model has anyway
_MOST_REPEATED = 1_000_000  # nodes that are written again to keep V segments out of branches
_SHARED_IN_BRANCH = 2_000  # beyond that, the size from which a branch's expression is a V after all
DEEPEST_TREE = 4_000  # a level here is up to three of the 10,000 that every ASL reader takes

# Blocks of variables in file order. In the first three, integers follow the continuous variables.
_IN_BOTH, _IN_ROWS, _IN_OBJECTIVES, _LINEAR, _BINARY, _INTEGER = 0, 2, 4, 6, 7, 8


class Layout(NamedTuple):
    """A problem as its file will have it."""

    problem: Problem  # padded
    order: FileOrder  # of the problem before padding
    cols: Ints  # the problem's variable at each position
    outputs: Ints  # likewise its rows, logical rows and objectives
    block_sizes: Ints
    nonlinear: Bools  # by output of the problem
    incidence: Incidence
    infinity: float  # the solver ignores a bound of this size


def lay_out(
    problem: Problem, incidence: Incidence | None = None, infinity: float = UNKNOWN_SOLVER.infinity
) -> Layout:
    """`incidence` is the problem's, if the caller has it."""
    if np.isin(problem.tape.op, (MAX, MIN, PIECEWISE)).any():
        from .safe_kinks import with_safe_kinks  # few models have those

        problem, incidence = replace(problem, tape=with_safe_kinks(problem.tape)), None
    has_variables, padded = problem.n_vars > 0, problem.padded()
    if incidence is None or padded is not problem:
        problem, incidence = padded, Incidence.of(padded.tape)
    row, col = incidence.row, incidence.col
    is_logical = (row >= problem.n_rows) & (row < problem.first_objective)
    in_rows = flag(problem.n_vars, col[(incidence.nonlinear & (row < problem.n_rows)) | is_logical])
    in_objectives = flag(problem.n_vars, col[incidence.nonlinear & (row >= problem.first_objective)])
    binary = problem.integer & (problem.lower == 0) & (problem.upper == 1)
    block = np.select(
        [in_rows & in_objectives, in_rows, in_objectives, binary, problem.integer],
        [_IN_BOTH, _IN_ROWS, _IN_OBJECTIVES, _BINARY, _INTEGER],
        _LINEAR,
    ).astype(np.uint8)
    block += problem.integer & (block < _LINEAR)
    nonlinear = problem.tape.nonlinear_outputs()
    rows = np.argsort(~nonlinear[: problem.n_rows], kind="stable")
    outputs = np.concatenate([rows, count_up(problem.tape.n_outputs, problem.n_rows)]).astype(np.int32)
    cols = np.argsort(block, kind="stable").astype(np.int32)
    order = FileOrder(outputs[: problem.n_rows], cols if has_variables else np.array([STAND_IN], np.int32))
    block_sizes = np.bincount(block, minlength=_INTEGER + 1).astype(np.int32)
    return Layout(problem, order, cols, outputs, block_sizes, nonlinear, incidence, infinity)


def format_problem(layout: Layout, inline: bool = False) -> bytearray:
    problem = layout.problem
    tape, n_rows, first_objective = problem.tape, problem.n_rows, problem.first_objective
    position = invert(layout.cols, problem.n_vars)
    rows, logical, objectives = np.split(layout.outputs, [n_rows, first_objective])
    trees = _plan_trees(problem, position, inline)
    constants = tape.outputs.constant
    moved = _constants_for_bounds(problem, layout.infinity)
    row_lower, row_upper = (problem.row_lower - moved)[rows], (problem.row_upper - moved)[rows]

    out = Writer()
    out.text(_header(problem, layout, row_lower, row_upper, trees.n_defined).encode())
    for index, (name, kind, count) in enumerate(tape.imports.functions):
        out.text(f"F{index} {kind} {count} {name}\n".encode("latin-1"))
    _write_suffixes(out, problem, position, invert(layout.outputs, tape.n_outputs))
    trees.write_definitions(out)
    trees.write_bodies(out, ord("C"), rows, (constants[:n_rows] - moved)[rows])
    trees.write_bodies(out, ord("L"), logical, constants[logical])
    trees.write_bodies(out, ord("O"), objectives, constants[objectives], problem.maximize)
    for letter, values in (("d", problem.y0[rows]), ("x", problem.x0[layout.cols])):
        given = where(~np.isnan(values))
        if len(given):
            out.text(f"{letter}{len(given)}\n".encode())
            out.entries(given, values[given])
    lower, upper = problem.lower[layout.cols], problem.upper[layout.cols]
    sides = (np.isfinite(lower) + 2 * np.isfinite(upper)).astype(np.int32)
    if n_rows:
        out.text(b"r\n")
        write_bounds(
            out, row_lower, row_upper, np.append(position, np.int32(-1))[problem.complement[rows]], sides
        )
    out.text(b"b\n")
    write_bounds(out, lower, upper, sides[:0], sides)
    _write_linear_parts(out, problem, layout, position)
    return out.finish()


def _plan_trees(problem: Problem, position: Ints, inline: bool) -> Expressions:
    strings, own_size = problem.tape.imports.as_bytes()[1], len(problem.tape.operand)
    trees = Expressions(problem.tape, position, strings, inline, np.inf)
    if not inline and trees.size > _MOST_REPEATED + 8 * own_size:
        trees = Expressions(problem.tape, position, strings, inline, _SHARED_IN_BRANCH)
    if trees.size > MOST_NODES + 4 * own_size:
        trouble = f"have {trees.size:.3g} nodes (the limit is {MOST_NODES:.3g})"
    elif trees.depth > DEEPEST_TREE:
        trouble = f"be {trees.depth} levels deep (solvers read at most {DEEPEST_TREE})"
    else:
        return trees
    if inline:
        raise RefusalError(f"with --inline the expressions would {trouble}; leave it out, or eliminate less")
    raise RefusalError(f"the model's logical expressions, which cannot be shared, would {trouble}")


def _constants_for_bounds(problem: Problem, infinity: float) -> Floats:
    """Each row's constant moves to its bounds, as is customary, unless that loosens the row.

    Solvers relax a bound in proportion to its size. A complementarity row has no bounds to take it.
    """
    constant = problem.tape.outputs.constant[: problem.n_rows]
    lower, upper = problem.row_lower, problem.row_upper
    with np.errstate(all="ignore"):
        harmless = (magnitude(lower - constant) <= MAX_RELAXATION_GROWTH * magnitude(lower)) & (
            magnitude(upper - constant) <= MAX_RELAXATION_GROWTH * magnitude(upper)
        )
        harmless &= np.maximum(magnitude(lower - constant), magnitude(upper - constant)) < infinity
    movable = (
        (harmless | (lower == upper)) & (problem.complement < 0) & (np.abs(constant) < MAX_MOVED_CONSTANT)
    )
    return np.where(movable, constant, 0.0)


def _header(problem: Problem, layout: Layout, row_lower: Floats, row_upper: Floats, n_defined: int) -> str:
    blocks, n_rows, indptr = layout.block_sizes, problem.n_rows, layout.incidence.indptr
    in_both, in_rows, in_objectives = (
        blocks[:_IN_ROWS].sum(),
        blocks[:_IN_OBJECTIVES].sum(),
        blocks[:_LINEAR].sum(),
    )
    equalities = np.count_nonzero(row_lower == row_upper)
    ranges = np.count_nonzero(np.isfinite(row_lower) & np.isfinite(row_upper)) - equalities
    nonlinear_rows = layout.nonlinear[:n_rows]
    # Objectives keep their order, since users choose one by number; overstating nonlinearity is harmless.
    nonlinear_objectives = np.flatnonzero(layout.nonlinear[problem.first_objective :]).max(initial=-1) + 1
    paired = problem.complement >= 0
    lower, upper = problem.lower[problem.complement[paired]], problem.upper[problem.complement[paired]]
    lines = [
        (problem.n_vars, n_rows, problem.n_objectives, ranges, equalities, problem.n_logical),
        (
            *(nonlinear_rows.sum(), nonlinear_objectives),
            *((paired & ~nonlinear_rows).sum(), (paired & nonlinear_rows).sum()),
            *((np.isfinite(lower) & np.isfinite(upper)).sum(), (np.isfinite(lower) & (lower != 0)).sum()),
        ),
        (0, 0),
        (in_rows, in_objectives if in_objectives > in_rows else in_both, in_both),
        (0, len(problem.tape.imports.functions), 0, 1),
        (blocks[_BINARY], blocks[_INTEGER], *blocks[1:_LINEAR:2]),
        (indptr[n_rows], indptr[-1] - indptr[problem.first_objective]),
        (longest_name(problem.row_names), longest_name(problem.col_names)),
        (n_defined, 0, 0, 0, 0),
    ]
    return "g3 1 1 0\n" + "".join(" " + " ".join(map(str, line)) + "\n" for line in lines)


def _write_suffixes(out: Writer, problem: Problem, col_position: Ints, row_position: Ints) -> None:
    for suffix in problem.suffixes:
        if suffix.target in (Target.VARIABLE, Target.ROW):
            suffix = suffix.renumbered(col_position if suffix.target == Target.VARIABLE else row_position)
        if len(suffix.index):
            out.text(
                f"S{suffix.target + 4 * suffix.real} {len(suffix.index)} {suffix.name}\n".encode("latin-1")
            )
            out.entries(suffix.index, suffix.value)


def _write_linear_parts(out: Writer, problem: Problem, layout: Layout, position: Ints) -> None:
    incidence, n_vars = layout.incidence, problem.n_vars
    col = position[incidence.col]
    order = np.argsort(incidence.row.astype(np.int64) * n_vars + col, kind="stable")
    col, coefficient = col[order], incidence.coefficient[order]
    out.text(f"k{max(n_vars - 1, 0)}\n".encode())
    per_column = np.bincount(col[: incidence.indptr[problem.n_rows]], minlength=n_vars)
    out.reals(np.cumsum(per_column[:-1], dtype=np.float64))
    for letter, outputs in (
        ("J", layout.outputs[: problem.n_rows]),
        ("G", layout.outputs[problem.first_objective :]),
    ):
        write_linear_parts(out, ord(letter), outputs, incidence.indptr, col, coefficient)
