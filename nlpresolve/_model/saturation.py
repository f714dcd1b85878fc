"""Functions that overflow on the way to a harmless value, and the same functions in a form that does not.

    tanh(t)               ->  tanh(max(min(t, 40), -40))     ASL's derivative divides by cosh(t)
    u / (c + w exp(t))    ->  u / (c + w exp(min(t, 200)))   u has no exp in it, or is that same exp(t)
    log(sum w exp(t))     ->  m + log(sum w exp(t - m))      m is the largest t, and a constant has t = 0

In the quotient, w is no smaller than round-off beside c, so the values are the same to the last digit, or are
all but 0. The logarithm is the same for any m, so the kinks of m cancel in its derivatives.
"""

from dataclasses import replace

import numpy as np

from . import _calculus, _walk, thresholds
from ._opcodes import ABS, BARRIER, DIVIDE, EXP, LOG, LOG10, MAX, MIN, SUM, TANH
from .arrays import Floats, Ints, count_up, flag, owners, where
from .editor import Editor
from .problem import Problem
from .tape import Tape


def with_steep_tanh_saturated(problem: Problem) -> Problem:
    """Only where overflow is likely, since not every solver takes `min` and `max`."""
    editor = Editor(problem.tape)
    _limit_tanh(editor, steep_tanh(problem))
    return _finished(problem, editor)


def steep_tanh(problem: Problem) -> Ints:
    tape = problem.tape
    if not (tape.op == TANH).any():
        return count_up(0)
    nodes, reach = _unlimited(problem, TANH)
    argument, steepest = tape.operands(nodes), np.zeros(tape.size)
    np.maximum.at(steepest, owners(tape.indptr), np.abs(tape.weight))
    at_start = _calculus.evaluate(tape, np.clip(np.nan_to_num(problem.x0), problem.lower, problem.upper))
    is_steep = np.isfinite(reach) | (steepest[argument] >= thresholds.STEEP_ARGUMENT)
    is_steep |= np.abs(at_start[argument]) > thresholds.TANH_SATURATED
    return nodes[is_steep & (reach > thresholds.ASL_TANH_RANGE)]


def saturated(problem: Problem) -> Problem:
    """Wherever the bounds allow an overflow."""
    tape, editor = problem.tape, Editor(problem.tape)
    if not ((tape.op == TANH) | (tape.op == EXP)).any():
        return problem
    tanh, reach = _unlimited(problem, TANH)
    _limit_tanh(editor, tanh[reach > thresholds.ASL_TANH_RANGE])
    exps, highest = _unlimited(problem, EXP)
    _limit_quotients(editor, exps[highest > thresholds.EXP_SATURATED])
    shift_exponents(editor, overflowing_logs(problem))
    return _finished(problem, editor)


def evaluable(problem: Problem, x: Floats) -> Problem:
    """The problem itself, unless an exponential is near the end of the doubles at x."""
    if not len(exps := where(problem.tape.op == EXP)):
        return problem
    exponents = _calculus.evaluate(problem.tape, x)[problem.tape.operands(exps)]
    return saturated(problem) if (np.abs(exponents) > thresholds.EXP_SATURATED).any() else problem


def logs_of_exponentials(tape: Tape) -> Ints:
    """The logarithms of sums whose terms are all exponentials, and which have no negative part."""
    logs = where((tape.op == LOG) | (tape.op == LOG10))
    terms = tape.terms(tape.operands(logs))
    has_other = flag(len(logs), terms.owner[(tape.op[terms.node] != EXP) | (terms.weight < 0)])
    return logs[~has_other & (terms.constant >= 0) & (np.diff(terms.indptr) > 0)]


def overflowing_logs(problem: Problem) -> Ints:
    """Those whose sum may overflow within the bounds, or vanish, and which have not been rewritten."""
    tape, logs = problem.tape, logs_of_exponentials(problem.tape)
    if not len(logs):
        return logs
    terms, (low, high) = tape.terms(tape.operands(logs)), problem.ranges()
    exponent, limit = tape.operands(terms.node), thresholds.EXP_SATURATED
    parts = tape.terms(exponent)
    is_shifted = flag(
        len(logs), terms.owner[parts.owner[(tape.op[parts.node] == BARRIER) & (parts.weight == -1)]]
    )
    is_shifted &= terms.constant == 0
    may_vanish = (terms.constant == 0) & ~flag(len(logs), terms.owner[low[exponent] > -limit])
    return logs[(flag(len(logs), terms.owner[high[exponent] > limit]) | may_vanish) & ~is_shifted]


def shift_exponents(editor: Editor, logs: Ints) -> None:
    def larger(a: Ints, b: Ints) -> Ints:
        """More solvers take `abs` than `max`."""
        return editor.sum((0.5, a), (0.5, b), (0.5, editor.apply(ABS, editor.sum((1, a), (-1, b)))))

    tape = editor.tape
    terms = tape.terms(tape.operands(logs))
    with_constant = where(terms.constant > 0)
    owner = np.append(terms.owner, with_constant)
    weight = np.append(terms.weight, terms.constant[with_constant])
    exponent = np.append(tape.operands(terms.node), editor.constants(np.zeros(len(with_constant))))
    order = np.argsort(owner, kind="stable")
    largest = editor.apply(BARRIER, editor.fold(owner[order], exponent[order], larger))
    exps = editor.apply(EXP, editor.sum((1, exponent), (-1, largest[owner])))
    rest = editor.apply(LOG, editor.gather(SUM, owner, exps, len(logs), weight))
    factor = np.where(tape.op[logs] == LOG10, 1 / np.log(10), 1.0)
    editor.replace(logs, editor.sum((factor, largest), (factor, rest)))


def _unlimited(problem: Problem, op: int) -> tuple[Ints, Floats]:
    """The nodes of a kind that have not been rewritten, and how large their argument may be."""
    tape, (low, high) = problem.tape, problem.ranges()
    nodes = where(tape.op == op)
    nodes = nodes[~np.isin(tape.op[tape.operands(nodes)], (MIN, MAX))]
    return nodes, (np.maximum(-low, high) if op == TANH else high)[tape.operands(nodes)]


def _limit_tanh(editor: Editor, nodes: Ints) -> None:
    limit = np.full(len(nodes), thresholds.TANH_SATURATED)
    below = editor.apply(MIN, editor.tape.operands(nodes), editor.constants(limit))
    editor.replace(nodes, editor.apply(TANH, editor.apply(MAX, below, editor.constants(-limit))))


def _limit_quotients(editor: Editor, exps: Ints) -> None:
    """Those that have the form above, with one of these exponentials."""
    tape = editor.tape
    sums = where((tape.op == SUM) & (np.diff(tape.indptr) == 1))
    ratio = tape.weight[tape.indptr[sums]] / np.where(tape.value[sums] == 0, np.inf, tape.value[sums])
    sums = sums[flag(tape.size, exps)[tape.operands(sums)] & (ratio > thresholds.CANCELLATION)]
    nodes = where(tape.op == DIVIDE)
    nodes = nodes[flag(tape.size, sums)[tape.operands(nodes, 1)]]
    is_own = tape.operands(nodes) == tape.operands(tape.operands(nodes, 1))
    is_mild = is_own | ~_walk.above(tape, tape.op == EXP)[tape.operands(nodes)]
    nodes, is_own = nodes[is_mild], is_own[is_mild]
    divisor, limit = tape.operands(nodes, 1), editor.constants(np.full(len(nodes), thresholds.EXP_SATURATED))
    exp = editor.apply(EXP, editor.apply(MIN, tape.operands(tape.operands(divisor)), limit))
    divisor = editor.sum((tape.weight[tape.indptr[divisor]], exp), constant=tape.value[divisor])
    editor.replace(nodes, editor.apply(DIVIDE, np.where(is_own, exp, tape.operands(nodes)), divisor))


def _finished(problem: Problem, editor: Editor) -> Problem:
    tape = editor.finish()
    return problem if tape is problem.tape else replace(problem, tape=tape)
