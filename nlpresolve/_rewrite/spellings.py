"""The ways in which people write a kink, each turned into `abs`, `max` or `min`. No value changes."""

from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np

from .._model import _opcodes as op
from .._model import thresholds
from .._model.arrays import Bools, Floats, Ints, count_up, entries_of, flag, owners, totals, where
from .._model.editor import Editor
from .._model.tape import Sums, Tape


def plainly(tape: Tape) -> Tape:
    editor = Editor(tape)
    _less(editor)
    piecewise_as_hinges(editor, partial(_hinge, editor))
    _root_of_square(editor)
    tape = editor.finish()
    for _ in range(thresholds.MAX_NESTED_MAXIMA):
        before = tape
        for code, has_tiers in product((op.MAX, op.MIN), (True, False)):
            tape = _without_conditions(tape, code, has_tiers)
        tape = _with_maxima(tape)
        if tape is before:
            break
    return tape


def norms(tape: Tape) -> Ints:
    """The square roots of sums of squares."""
    powers = where(tape.op == op.CONSTANT_POWER)
    roots = where((tape.op == op.SQRT) | flag(tape.size, powers[tape.value[tape.operands(powers, 1)] == 0.5]))
    terms = tape.terms(tape.operands(roots))
    has_other = flag(len(roots), terms.owner[(tape.op[terms.node] != op.SQUARE) | (terms.weight < 0)])
    return roots[~has_other & (terms.constant == 0) & (np.diff(terms.indptr) > 0)]


def _hinge(editor: Editor, nodes: Ints) -> Ints:
    return editor.apply(op.MAX, nodes, editor.constants(np.zeros(len(nodes))))


def _less(editor: Editor) -> None:
    tape, nodes = editor.tape, where(editor.tape.op == op.LESS)
    editor.replace(
        nodes, _hinge(editor, editor.sum((1, tape.operands(nodes)), (-1, tape.operands(nodes, 1))))
    )


def piecewise_as_hinges(editor: Editor, hinge: Callable[[Ints], Ints]) -> None:
    """AMPL's term is the first slope's line, and a `hinge` max(u, 0) at each breakpoint. It is 0 at 0."""
    tape, nodes = editor.tape, where(editor.tape.op == op.PIECEWISE)
    argument, (owner, edge) = tape.operand[tape.indptr[nodes + 1] - 1], entries_of(tape.indptr, nodes)
    is_break = ((edge - tape.indptr[nodes][owner]) % 2 == 1) & (edge < tape.indptr[nodes + 1][owner] - 1)
    owner, edge = owner[is_break], edge[is_break]
    before, place, after = (tape.value[tape.operand[edge + k]] for k in (-1, 0, 1))
    hinges = hinge(editor.sum((1, argument[owner]), constant=-place))
    at_zero = totals(owner, (after - before) * np.maximum(-place, 0.0), len(nodes))
    bends = editor.gather(op.SUM, owner, hinges, len(nodes), after - before, -at_zero)
    editor.replace(nodes, editor.sum((tape.value[tape.operands(nodes)], argument), (1, bends)))


def _root_of_square(editor: Editor) -> None:
    tape, nodes = editor.tape, norms(editor.tape)
    nodes = nodes[np.diff(tape.terms(tape.operands(nodes)).indptr) == 1]
    terms = tape.terms(tape.operands(nodes))
    editor.replace(
        nodes, editor.sum((np.sqrt(terms.weight), editor.apply(op.ABS, tape.operands(terms.node))))
    )


def _without_conditions(tape: Tape, code: int, has_tiers: bool) -> Tape:
    """`if c >= 0 then a else b` is max(a, b), if a and b meet at c = 0 and a - b is a rising line in c.

    If it `has_tiers`, a branch that is a `max` takes part piece by piece. `code` may also be that of `min`.
    """
    nodes = where(tape.op == op.IF_ELSE)
    nodes = nodes[np.isin(tape.op[tape.operands(nodes)], (op.LT, op.LE, op.GE, op.GT))]
    if not len(nodes):
        return tape
    test, count, sign = tape.operands(nodes), len(nodes), 1.0 if code == op.MAX else -1.0
    ends = np.append(tape.operands(nodes, 1), tape.operands(nodes, 2))
    branches = tape.terms(ends, code) if has_tiers else Sums.of_nodes(ends)
    owner, trial = branches.owner % count, Editor(tape)
    way = np.where(np.isin(tape.op[test], (op.GE, op.GT)), 1.0, -1.0)
    margin = trial.sum((way, tape.operands(test)), (-way, tape.operands(test, 1)))[owner]
    lead = trial.sum((sign, branches.node), (-sign, branches.node[branches.indptr[owner]]))
    sums = trial.finish(np.append(lead, margin)).outputs
    leading = np.where(np.diff(sums.indptr) > 0, np.append(sums.weight, 0.0)[sums.indptr[:-1]], 0.0)
    slope = np.divide(*np.split(leading, 2))
    rest = trial.finish(trial.sum((1, lead), (-slope, margin))).outputs
    firsts = branches.indptr[:-1]
    level, other_level = np.split(np.maximum.reduceat(rest.constant, firsts), 2)
    is_it = np.minimum.reduceat(slope, firsts)[:count] > np.maximum.reduceat(slope, firsts)[count:]
    is_it &= np.abs(level - other_level) <= thresholds.CANCELLATION * np.abs(level)
    is_it &= ~flag(count, owner[np.diff(rest.indptr) > 0])
    editor = Editor(tape)
    editor.replace(nodes[is_it], editor.gather(code, owner, branches.node, count)[is_it])
    return editor.finish()


def _with_maxima(tape: Tape) -> Tape:
    """Turns (a + b + |a - b|) / 2 into max(a, b), which plainly rises with a and with b.

    For any L, |u| = max(L + u, L - u) - L. Here L has those terms of u that outweigh all their `abs` in the
    sum around it. Of nested ones, the outermost is taken.
    """
    edges = where(tape.op[tape.operand] == op.ABS)
    if not len(edges):
        return tape
    user = owners(tape.indptr)
    edges = edges[tape.op[user[edges]] == op.SUM]
    inside = tape.terms(tape.operands(tape.operand[edges]))
    twin, is_shared = _find(tape, user, user[edges][inside.owner], inside.node)
    is_shared &= ~flag(len(user), twin[is_shared])[edges][inside.owner]
    claim = np.abs(tape.weight[edges][inside.owner] * inside.weight)
    claims = totals(twin[is_shared], claim[is_shared], len(user))
    is_shared &= (claims <= np.abs(tape.weight) * (1 + thresholds.CANCELLATION))[twin]
    chosen = np.unique(inside.owner[is_shared])
    nodes, first = np.unique(tape.operand[edges[chosen]], return_index=True)
    if not len(nodes):
        return tape
    editor, sign = Editor(tape), np.sign(tape.weight[twin] * tape.weight[edges][inside.owner])
    weights: Floats = sign * np.abs(inside.weight) * is_shared
    level = editor.gather(op.SUM, inside.owner, inside.node, len(edges), weights)[chosen[first]]
    scale = np.abs(tape.weight[edges[chosen[first]]])
    pieces = (editor.sum((scale, level), (way * scale, tape.operands(nodes))) for way in (1, -1))
    editor.replace(nodes, editor.sum((1 / scale, editor.apply(op.MAX, *pieces)), (-1, level)))
    return editor.finish()


def _find(tape: Tape, user: Ints, sums: Ints, terms: Ints) -> tuple[Ints, Bools]:
    """The edge by which each of these sums has that term, and whether there is one."""
    edges = count_up(len(user))[tape.op[user] == op.SUM]
    keys, wanted = (
        a.astype(np.int64) * tape.size + b for a, b in ((user[edges], tape.operand[edges]), (sums, terms))
    )
    place = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return edges[place], keys[place] == wanted
