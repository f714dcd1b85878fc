"""Rounds off the kinks that no rewrite can remove. This changes the model, by less and less as `width` falls."""

from dataclasses import replace

import numpy as np

from .._model import _calculus
from .._model import _opcodes as op
from .._model.arrays import Floats, Ints, magnitude, where
from .._model.editor import Editor
from .._model.problem import Problem
from .._steps.rewrite import Form
from .kinks import Kinks
from .scales import node_sizes
from .spellings import plainly


def has_kinks(problem: Problem) -> bool:
    return bool(len(Kinks.of(replace(problem, tape=plainly(problem.tape))).node))


def smoothed(problem: Problem, x: Floats, width: float) -> Problem | None:
    """|u| becomes sqrt(u^2 + e^2), where e is that share of the kink's size at x. None without a kink."""
    kinks = Kinks.of(replace(problem, tape=plainly(problem.tape)))
    if not len(kinks.node):
        return None
    tape, editor = kinks.tape, Editor(kinks.tape)
    sizes = node_sizes(
        tape, _calculus.evaluate(tape, x), np.minimum(magnitude(x), problem.upper - problem.lower)
    )
    owner, node, _ = kinks.pieces()
    reach = sizes[kinks.node]
    np.maximum.at(reach, owner, sizes[node])
    softness = (width * np.where(reach > 0, reach, 1.0)) ** 2

    def root(squares: Ints, which: Ints) -> Ints:
        return editor.apply(op.SQRT, editor.sum((1, squares), constant=softness[which]))

    which = where(kinks.form == Form.NORM)
    editor.replace(kinks.node[which], root(tape.operands(kinks.node[which]), which))
    which = where(kinks.form == Form.ABS)
    editor.replace(kinks.node[which], root(editor.apply(op.SQUARE, tape.operands(kinks.node[which])), which))
    owner, node = (each[kinks.form[owner] != Form.ABS] for each in (owner, node))
    while (has_next := np.append(owner[1:] == owner[:-1], False)).any():  # pairs, as in a knockout
        left = where(has_next & ((np.arange(len(owner)) - np.searchsorted(owner, owner)) % 2 == 0))
        a, b, which = node[left], node[left + 1], owner[left]
        gap = root(editor.apply(op.SQUARE, editor.sum((1, a), (-1, b))), which)
        node[left] = editor.sum((0.5, a), (0.5, b), (0.5 * kinks.way[which], gap))
        owner, node = np.delete(owner, left + 1), np.delete(node, left + 1)
    editor.replace(kinks.node[owner], node)
    return replace(problem, tape=editor.finish())
