"""A smooth model for kinks whose epigraph alone would give too much away.

Each kink may lie between its own value and that of its rounded form: |u| <= t <= sqrt(u^2 + e^2). Where the
optimum presses it down, that is exact at once. Elsewhere the error falls with e.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from .._model import _calculus
from .._model import _opcodes as op
from .._model.arrays import Floats, where
from .._model.editor import Editor
from .._model.problem import Problem
from .._model.tape import Tape
from .._steps.rewrite import Form, Smoothing
from .draft import Draft
from .kinks import Kinks
from .scales import node_sizes, usual_sizes
from .spellings import plainly


def smoothing(problem: Problem, x: Floats, width: float, least: float, is_in_scale: bool) -> Smoothing | None:
    """e is that share of the kink's size at x. None without a kink. See `Kinks.lift_norms` and `Scope`."""
    problem = replace(problem, tape=_in_pairs(plainly(problem.tape)))
    kinks, tape = Kinks.of(problem), problem.tape
    kinks = kinks.only(~tape.in_branches()[kinks.node])
    if not len(kinks.node):
        return None
    draft, values = Draft(problem, kinks.node, kinks.form), _calculus.evaluate(tape, x)
    sizes = node_sizes(tape, values, usual_sizes(problem, x))
    (owner, node, weight), size = (pieces := kinks.pieces()), sizes[kinks.node]
    np.maximum.at(size, owner, sizes[node])
    size = np.where(size > 0, size, 1.0)
    units = size if is_in_scale else np.ones(len(size))

    # Both rows are in a unit that leaves the solver's tolerance far below e.
    which, lifted = where(kinks.form != Form.NORM), kinks.lift(draft, pieces, values, units)
    order = np.argsort(owner, kind="stable")
    gaps = (
        draft.sum((units[which], lifted), (-weight[each], node[each])) for each in (order[::2], order[1::2])
    )
    product = draft.apply(op.TIMES, *gaps)
    draft.add_rows(which, draft.sum((-1 / (width * size[which] ** 2), product), constant=width))
    which, excess = where(kinks.form == Form.NORM), kinks.lift_norms(draft, values, units, least)
    draft.add_rows(which, draft.sum(((units / size)[which], excess)), upper=width)
    return Smoothing(**draft.fields())


def _in_pairs(tape: Tape) -> Tape:
    editor = Editor(tape)
    for code in (op.MAX, op.MIN):
        editor.pair_up(where((tape.op == code) & (np.diff(tape.indptr) != 2)), partial(editor.apply, code))
    return editor.finish()
