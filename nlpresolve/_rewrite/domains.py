"""Roots, fractional powers and logarithms, in forms that have a value wherever a solver may go.

u^p, p < 1    ->  s       with the row |s|^(1/p) = u, and s >= 0. The slope at 0 is then finite too
u^p, p > 1    ->  |u|^p   with the row u >= 0, unless the bounds imply it
log(u), u^-p  ->  of v    with the row v = u, and a bound that the solver relaxes to v > 0
"""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from .._model import _opcodes as op
from .._model import _walk, thresholds
from .._model.arrays import OUTWARDS, Bools, Floats, Ints, flag, magnitude, owners, where
from .._model.editor import Editor
from .._model.problem import Problem
from .._model.tape import Tape
from .._steps.rewrite import Domains, Form
from ._pressure import DOWN, UP
from .draft import Draft
from .pressure import Pressure


class Edges(NamedTuple):
    """The terms whose argument may leave its domain."""

    problem: Problem
    node: Ints
    exponent: Floats  # 0 for a logarithm
    is_guarded: Bools  # it may do so only because the solver relaxes the bounds

    @staticmethod
    def of(problem: Problem) -> Edges:
        """A term in a branch is left out, since its domain holds only where that is taken."""
        tape = problem.tape
        node = where(np.isin(tape.op, (op.SQRT, op.CONSTANT_POWER, op.LOG, op.LOG10)))
        exponent = np.select(
            [tape.op[node] == op.SQRT, tape.op[node] == op.CONSTANT_POWER],
            [0.5, tape.value[tape.operand[tape.indptr[node + 1] - 1]]],
        )
        is_whole = (tape.op[node] == op.CONSTANT_POWER) & (exponent % 1 == 0)
        edges = Edges(problem, node, exponent, is_whole).only(~is_whole)
        if not len(edges.node):
            return edges
        argument, bounds = tape.operands(edges.node), np.array([problem.lower, problem.upper])
        margins = OUTWARDS * (bounds[0] < bounds[1]) * thresholds.FEASIBILITY * magnitude(bounds)
        (low, high), lowest = tape.ranges(bounds)[:, argument], tape.ranges(bounds + margins)[0, argument]
        is_hidden = tape.in_branches() | _walk.above(tape, tape.opaque_ops[tape.op])
        edges = edges._replace(is_guarded=low > thresholds.BLUR * lowest)
        return edges.only((lowest < 0) & (lowest < high) & (high > 0) & ~is_hidden[edges.node])

    def only(self, chosen: Bools) -> Edges:
        return Edges(self.problem, self.node[chosen], self.exponent[chosen], self.is_guarded[chosen])

    @property
    def argument(self) -> Ints:
        return self.problem.tape.operands(self.node)

    @property
    def form(self) -> Ints:
        return np.select([self.exponent > 1, self.exponent > 0], [Form.POWER, Form.ROOT], Form.LOG)

    def likely(self, sense: float) -> Edges:
        """Those whose edge an optimum may well lie on. `sense` is 1 if the solver minimises.

        For a root that is so if a bound lies there, or if the model presses it one way. A logarithm has no
        value at its edge, so it needs a factor that vanishes there, as in x log(x).
        """
        tape, pressure = self.problem.tape, Pressure(self.problem, sense, self.node).on_watched
        factors = tape.terms(tape.operand[tape.op[owners(tape.indptr)] == op.TIMES]).node
        is_root = (self.exponent > 0) & (self.is_guarded | (pressure == DOWN) | (pressure == UP))
        is_log = (self.exponent == 0) & np.isin(self.node, factors) & (pressure == DOWN)
        return self.only(is_root | is_log)

    def step(self, values: Floats, units: Floats, relaxation: float = 0.0) -> Domains:
        """The new variables start where the arguments have the `values`, and measure those in `units`."""
        problem, draft = self.problem, Draft(self.problem, self.node, self.form)
        wanted = np.empty(len(self.node), np.int32)
        logs = partial(self._logs, relaxation)
        for form, rewrite in ((Form.ROOT, self._roots), (Form.POWER, self._powers), (Form.LOG, logs)):
            which = where(self.form == form)
            wanted[which] = rewrite(draft, which, values[which] / units[which], units[which])
        tape: Tape = draft.finish(np.append(self.argument, wanted))
        arguments, inputs = _walk.select_sums(tape, tape.outputs)
        is_movable = flag(tape.n_vars, where((problem.lower < problem.upper) & ~problem.integer))
        return Domains(**draft.fields(), arguments=arguments, inputs=inputs, movable=is_movable[inputs])

    def _roots(self, draft: Draft, which: Ints, start: Floats, unit: Floats) -> Ints:
        """Like the other two, it returns what the arguments should be."""
        exponent, roots = self.exponent[which], draft.add_variables(which, start ** self.exponent[which], 0.0)
        base = np.where(1 / exponent % 2 == 0, roots, draft.apply(op.ABS, roots))
        draft.replace(self.node[which], draft.sum((unit**exponent, roots)))
        return self._equate(draft, which, _power(draft, base, 1 / exponent), unit)

    def _powers(self, draft: Draft, which: Ints, start: Floats, unit: Floats) -> Ints:
        argument, is_open = self.argument[which], ~self.is_guarded[which]
        draft.replace(self.node[which], _power(draft, draft.apply(op.ABS, argument), self.exponent[which]))
        draft.add_rows(which[is_open], draft.sum((1 / unit[is_open], argument[is_open])))
        return argument

    def _logs(self, relaxation: float, draft: Draft, which: Ints, start: Floats, unit: Floats) -> Ints:
        variables, nodes = draft.add_variables(which, start, relaxation), self.node[which]
        inside, code = draft.sum((unit, variables)), self.problem.tape.op[nodes]
        logs = np.where(code == op.LOG, draft.apply(op.LOG, inside), draft.apply(op.LOG10, inside))
        draft.replace(
            nodes, np.where(code == op.CONSTANT_POWER, _power(draft, inside, self.exponent[which]), logs)
        )
        return self._equate(draft, which, variables, unit)

    def _equate(self, draft: Draft, which: Ints, inverse: Ints, unit: Floats) -> Ints:
        draft.add_rows(which, draft.sum((1, inverse), (-1 / unit, self.argument[which])), upper=0.0)
        return draft.sum((unit, inverse))


def _power(editor: Editor, base: Ints, exponent: Floats) -> Ints:
    return editor.apply(op.CONSTANT_POWER, base, editor.constants(exponent))
