"""Which way a model presses each of its expressions.

An expression is pressed DOWN if a higher value may worsen the objective or break a row, a bound or a domain,
and UP if a lower one may. An equality presses BOTH ways, unless it only defines a variable: then it passes on
the pressure on that.
"""

from functools import cached_property

import numpy as np

from .._model import _opcodes as op
from .._model import _walk, thresholds
from .._model.arrays import OUTWARDS, Bools, Bytes, Ints, count_up, flag, invert, where
from .._model.derivatives import Incidence
from .._model.problem import Problem
from .._model.saturation import logs_of_exponentials
from .._model.tape import Sums, Tape
from . import _pressure
from ._pressure import BOTH, DOWN, UP
from .spellings import norms


class Pressure:
    """On the atoms that are `watched`. It holds even if each goes beyond its range on its `open_side`.

    `sense` is 1 if the solver minimises, and `defined` are the variables that depend on those atoms.
    """

    def __init__(self, problem: Problem, sense: float, watched: Ints, open_side: Ints | None = None) -> None:
        rows, self.defined = _definitions(problem, watched)
        self._free = free = where(~flag(problem.n_vars, self.defined))
        others, outputs = where(~flag(problem.n_rows, rows)), problem.tape.output_nodes
        constraints = np.append(self.defined + problem.n_rows, others)
        roots = np.concatenate([self.defined, outputs[others], outputs[problem.n_rows :], watched])
        self._tape = tape = _linked(problem, rows, self.defined, roots)
        bounded, objectives, ends = np.split(tape.output_nodes, [len(constraints), len(roots) - len(watched)])
        nodes, sides = tape.operands(ends), np.zeros(tape.size, np.int32)
        sides[nodes] = 0 if open_side is None else open_side
        ranges = tape.ranges(np.array([problem.lower[free], problem.upper[free]]), sides)
        bounds = OUTWARDS * problem.constraint_bounds()[:, constraints]

        rounding = thresholds.ACCUMULATED_ROUND_OFF * np.abs(bounds)
        may_break = OUTWARDS * ranges[:, bounded] > bounds + rounding
        depends = _walk.above(tape, flag(tape.size, nodes))[bounded] & (bounds[0] > -bounds[1])
        side, position = np.nonzero(~may_break & np.isfinite(bounds) & depends)
        self.implied = side.astype(np.int32), constraints[position]  # bounds on what depends on those atoms
        self._on_nodes = np.zeros(tape.size, np.uint8)
        self._on_nodes[bounded] = UP * may_break[0] + DOWN * may_break[1]
        self._on_nodes[objectives] = DOWN if sense > 0 else UP
        _pressure.press_down(tape, ranges[0], ranges[1], self._on_nodes)
        self.on_watched: Bytes = self._on_nodes[nodes]

    @property
    def is_convex(self) -> bool:
        """Whether every atom is convex and only pressed down, or concave and only pressed up."""
        tape = self._tape
        allowed = DOWN * np.isin(tape.op, (op.ABS, op.MAX, op.SQUARE, op.EXP, op.COSH))
        allowed += UP * np.isin(tape.op, (op.MIN, op.SQRT, op.LOG, op.LOG10))
        allowed += BOTH * np.isin(tape.op, (op.VARIABLE, op.SUM, op.BARRIER))
        powers = where(tape.op == op.CONSTANT_POWER)
        exponent = tape.value[tape.operands(powers, 1)]
        is_even_or_broken = (exponent % 2 != 1) & (exponent > 0)
        allowed[powers] = np.where(exponent > 1, DOWN, UP) * is_even_or_broken
        allowed[np.append(norms(tape), logs_of_exponentials(tape))] = DOWN
        return not (self._on_nodes & ~allowed).any()

    @cached_property
    def definitions(self) -> tuple[Tape, Ints]:
        """The `defined` variables in terms of others, and those others."""
        nodes = self._tape.output_nodes[: len(self.defined)]
        tape, inputs = _walk.select_sums(self._tape, self._tape.terms(nodes))
        return tape, self._free[inputs]


def _definitions(problem: Problem, watched: Ints) -> tuple[Ints, Ints]:
    """Rows, and the variable that each defines: of several, one with few bounds that is nowhere nonlinear."""
    tape = problem.tape
    is_equality = problem.row_lower == problem.row_upper
    is_watched: Bools = _walk.above(tape, flag(tape.size, watched))[tape.first_output :]
    if problem.has_sets or not (is_equality & is_watched[: problem.n_rows]).any():
        return count_up(0), count_up(0)
    indptr, row, col, _, nonlinear = Incidence.of(tape)
    rank = 2 * np.isfinite([problem.lower, problem.upper]).sum(axis=0) + flag(problem.n_vars, col[nonlinear])
    is_barred = (
        nonlinear | tape.opaque_outputs()[row] | (problem.integer | (problem.lower >= problem.upper))[col]
    )
    rank = np.where(is_barred, -1, rank[col]).astype(np.int32)
    found = _pressure.definitions(
        indptr, col, rank, is_watched.view(np.uint8), is_equality.view(np.uint8), problem.n_vars
    )
    return row[found], col[found]


def _linked(problem: Problem, rows: Ints, cols: Ints, roots: Ints) -> Tape:
    """The tape of the `roots`, in which each of these rows stands for its variable."""
    tape = problem.tape
    terms = tape.terms(tape.output_nodes[rows])
    is_own, owner = terms.node == cols[terms.owner], terms.owner
    pivot, indptr = terms.weight[is_own], terms.indptr - count_up(len(rows) + 1)
    weight, constant = -(terms.weight / pivot[owner]), (problem.row_lower[rows] - terms.constant) / pivot
    definition = np.full(tape.n_vars, -1, np.int32)
    definition[cols] = count_up(tape.size + len(rows), tape.size)
    tape = tape.with_outputs(Sums(indptr, terms.node[~is_own], weight[~is_own], constant))
    return _walk.gather(tape, definition, invert(where(definition < 0), tape.n_vars), roots)
