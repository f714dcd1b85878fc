"""The step that eliminates variables."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .._model import _calculus, _walk
from .._model._simplify import simplify
from .._model.arrays import Bools, Floats, Ints, count_up, distinct, flag, invert, same_length, where, within
from .._model.problem import Problem, Shape
from .._model.tape import Sums, Tape
from .step import Origin, Step


@dataclass(frozen=True, eq=False)
class Substitute(Step):
    """Replaces each variable col[k] by a definition d_k(x), which constraint pivot[k] implies.

    The pivot is an equality, which goes, or the variable's own bounds. A definition may hold nodes that
    the problem does not have, and other variables of `col` as long as nothing is cyclic. The bounds of the
    variables in `bounded` become rows  lower <= d_k(x) <= upper,  after the remaining rows.

    Primal:  x[col[k]] = d_k(x).
    Dual:    a row made from bounds gives its multiplier back to them. The pivots' multipliers y_P are
             unknown, and stationarity in the eliminated variables E has one equation for each:

                 J[P, E]' y_P = grad f[E] - (what the other multipliers contribute).

             `_restore/multipliers.py` solves this once for all steps, on the original problem. So the
             pivots must come in an order in which Gaussian elimination can take them.
    """

    kind = "substitute"

    col: Ints
    pivot: Ints
    definitions: Tape  # output k is d_k
    inputs: Ints  # the problem's variable that each of that tape's stands for
    bounded: Ints  # a variable of `col` for each new row
    has_lower: Bools  # whether that row takes its lower bound
    has_upper: Bools

    def fits(self, before: Shape) -> bool:
        if not (
            len(self.col) == len(self.pivot) == self.definitions.n_outputs
            and len(self.inputs) == self.definitions.n_vars
            and same_length(self.bounded, self.has_lower, self.has_upper)
            and distinct(self.col, before.n_vars)
            and distinct(self.pivot, before.n_constraints)
            and within(self.inputs, before.n_vars)
            and within(self.bounded, before.n_vars)
            and flag(before.n_vars, self.col)[self.bounded].all()
        ):
            return False
        try:
            self._in_survivors(before)
        except _walk.CycleError:
            return False
        return True

    def apply(self, problem: Problem) -> Problem:
        rows, cols = self._survivors(problem.shape)
        tape, defining_nodes = self._added_to(problem.tape)
        definition = np.full(problem.n_vars, -1, np.int32)
        definition[self.col] = defining_nodes
        new_col, outputs = invert(cols, problem.n_vars), tape.output_nodes
        roots = np.concatenate([outputs[rows], self.bounded, outputs[problem.n_rows :]])
        complement = np.concatenate([problem.complement[rows], np.full(len(self.bounded), -1, np.int32)])
        tape = _walk.gather(tape, definition, new_col, roots)
        return replace(
            problem,
            tape=simplify(tape),
            lower=problem.lower[cols],
            upper=problem.upper[cols],
            x0=problem.x0[cols],
            integer=problem.integer[cols],
            row_lower=np.append(
                problem.row_lower[rows], np.where(self.has_lower, problem.lower[self.bounded], -np.inf)
            ),
            row_upper=np.append(
                problem.row_upper[rows], np.where(self.has_upper, problem.upper[self.bounded], np.inf)
            ),
            y0=np.full(len(complement), np.nan),
            complement=np.append(new_col, np.int32(-1))[complement],
        )

    def origin(self, before: Shape) -> Origin:
        rows, cols = self._survivors(before)
        return Origin(np.concatenate([rows, self.bounded + np.int32(before.n_rows)]), cols)

    def undo_primal(self, x: Floats, before: Shape) -> Floats:
        restored = np.empty(before.n_vars)
        restored[~flag(before.n_vars, self.col)] = x
        tape, survivors = self._in_survivors(before)
        restored[self.col] = _calculus.evaluate(tape, restored[survivors])[tape.first_output :]
        return restored

    def _survivors(self, before: Shape) -> tuple[Ints, Ints]:
        is_pivot = flag(before.n_constraints, self.pivot)
        return where(~is_pivot[: before.n_rows]), where(~flag(before.n_vars, self.col))

    def _added_to(self, tape: Tape) -> tuple[Tape, Ints]:
        """The tape with the definitions' nodes, and the node of each. `simplify` merges those that it had."""
        own, n_inputs = self.definitions, len(self.inputs)
        node = np.append(self.inputs, count_up(tape.first_output + own.size - n_inputs, tape.first_output))
        operands = Sums(own.indptr[n_inputs:], node[own.operand], own.weight, own.value[n_inputs:])
        return tape.with_nodes(own.op[n_inputs:], operands), node[own.first_output :]

    def _in_survivors(self, before: Shape) -> tuple[Tape, Ints]:
        """The definitions in terms of surviving variables alone, and those variables."""
        outputs = self.definitions.output_nodes
        definition = np.append(outputs, np.int32(-1))[invert(self.col, before.n_vars)[self.inputs]]
        surviving = where(definition < 0)
        if len(surviving) == len(self.inputs):
            return self.definitions, self.inputs
        tape = _walk.gather(self.definitions, definition, invert(surviving, len(self.inputs)), outputs)
        return tape, self.inputs[surviving]
