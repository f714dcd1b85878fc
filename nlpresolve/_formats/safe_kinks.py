"""The kinks that ASL gets wrong, in forms that it gets right."""

from functools import partial

import numpy as np

from .._model import _opcodes as op
from .._model import _walk, operators
from .._model.arrays import Ints, flag, where
from .._model.editor import Editor
from .._model.tape import Tape
from .._rewrite.spellings import piecewise_as_hinges

_LINEAR_IN_PIECES = operators.having(operators.Trait.STEPWISE) | flag(256, np.array([op.SUM, op.VARIABLE]))


def with_safe_kinks(tape: Tape) -> Tape:
    """A piecewise-linear term gets `abs`, and a `min` or `max` that has a part in the Hessian gets `if`."""
    editor, is_curved = Editor(tape), ~_LINEAR_IN_PIECES[tape.op]
    piecewise_as_hinges(editor, lambda nodes: editor.sum((0.5, nodes), (0.5, editor.apply(op.ABS, nodes))))

    def choose(test: int, a: Ints, b: Ints) -> Ints:
        return editor.apply(op.IF_ELSE, editor.apply(test, a, b), a, b)

    in_hessian = _walk.above(tape, is_curved) | _walk.below(tape, is_curved)
    for code, test in ((op.MAX, op.GE), (op.MIN, op.LE)):
        editor.pair_up(where(in_hessian & (tape.op == code)), partial(choose, test))
    return editor.finish()
