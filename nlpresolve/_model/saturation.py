"""Switches that overflow on the way to a harmless value, and the same functions in a form that does not.

    tanh(t)               ->  tanh(max(min(t, 40), -40))     ASL's derivative divides by cosh(t)
    u / (c + w exp(t))    ->  u / (c + w exp(min(t, 200)))   u has no exp in it, or is that same exp(t)
    log(c + w exp(t))     ->  log(c + w exp(min(t, 200))) + max(t - 200, 0)

The weight w is no smaller than round-off beside c, so the values are the same to the last digit, or are all
but 0.
"""

from dataclasses import replace

import numpy as np

from . import _calculus, _intervals, _walk, thresholds
from ._opcodes import DIVIDE, EXP, LOG, MAX, MIN, SUM, TANH
from ._simplify import simplify
from .arrays import Bools, Floats, Ints, count_up, flag, owners, where
from .problem import Problem
from .tape import Sums, Tape


def with_steep_tanh_saturated(problem: Problem) -> Problem:
    """Only where overflow is likely, since not every solver takes `min` and `max`."""
    return _rewritten(problem, steep_tanh(problem), count_up(0), count_up(0))


def steep_tanh(problem: Problem) -> Ints:
    tape = problem.tape
    if not (tape.op == TANH).any():
        return count_up(0)
    nodes, reach = _unlimited(problem, TANH)
    argument, steepest = _first_operand(tape, nodes), np.zeros(tape.size)
    np.maximum.at(steepest, owners(tape.indptr), np.abs(tape.weight))
    at_start = _calculus.evaluate(tape, np.clip(np.nan_to_num(problem.x0), problem.lower, problem.upper))
    is_steep = np.isfinite(reach) | (steepest[argument] >= thresholds.STEEP_ARGUMENT)
    is_steep |= np.abs(at_start[argument]) > thresholds.TANH_SATURATED
    return nodes[is_steep & (reach > thresholds.ASL_TANH_RANGE)]


def saturated(problem: Problem) -> Problem:
    """Wherever the bounds allow an overflow."""
    tape = problem.tape
    if not ((tape.op == TANH) | (tape.op == EXP)).any():
        return problem
    tanh, reach = _unlimited(problem, TANH)
    exps, highest = _unlimited(problem, EXP)
    return _rewritten(
        problem,
        tanh[reach > thresholds.ASL_TANH_RANGE],
        *_switches(tape, flag(tape.size, exps[highest > thresholds.EXP_SATURATED])),
    )


def _first_operand(tape: Tape, nodes: Ints) -> Ints:
    return tape.operand[tape.indptr[nodes]]


def _unlimited(problem: Problem, op: int) -> tuple[Ints, Floats]:
    """The nodes of a kind that have not been rewritten, and how large their argument may be."""
    tape = problem.tape
    nodes = where(tape.op == op)
    nodes = nodes[~np.isin(tape.op[_first_operand(tape, nodes)], (MIN, MAX))]
    low, high = np.full(tape.size, -np.inf), np.full(tape.size, np.inf)
    low[: tape.n_vars], high[: tape.n_vars] = problem.lower, problem.upper
    _intervals.propagate_up(tape, low, high)
    return nodes, (np.maximum(-low, high) if op == TANH else high)[_first_operand(tape, nodes)]


def _switches(tape: Tape, is_exp: Bools) -> tuple[Ints, Ints]:
    """The quotients and the logarithms that have the form above."""
    sums = where((tape.op == SUM) & (np.diff(tape.indptr) == 1))
    ratio = tape.weight[tape.indptr[sums]] / np.where(tape.value[sums] == 0, np.inf, tape.value[sums])
    is_shifted = flag(tape.size, sums[is_exp[_first_operand(tape, sums)] & (ratio > thresholds.CANCELLATION)])
    quotients, logs = where(tape.op == DIVIDE), where(tape.op == LOG)
    quotients = quotients[is_shifted[tape.operand[tape.indptr[quotients] + 1]]]
    numerator, divisor = (tape.operand[tape.indptr[quotients] + k] for k in range(2))
    is_mild = ~_walk.above(tape, tape.op == EXP)[numerator] | (numerator == _first_operand(tape, divisor))
    return quotients[is_mild], logs[is_shifted[_first_operand(tape, logs)]]


def _rewritten(problem: Problem, tanh: Ints, quotients: Ints, logs: Ints) -> Problem:
    if not len(tanh) + len(quotients) + len(logs):
        return problem
    tape, new = problem.tape, _NewNodes(problem.tape)

    def capped(sums: Ints) -> tuple[Ints, Ints, Ints]:
        """Each argument t, its capped exp, and the sum with that."""
        t = _first_operand(tape, _first_operand(tape, sums))
        exp = new.add(EXP, new.add(MIN, t, new.constant(len(t), thresholds.EXP_SATURATED)))
        return t, exp, new.add(SUM, exp, weight=tape.weight[tape.indptr[sums]], value=tape.value[sums])

    below = new.add(MIN, _first_operand(tape, tanh), new.constant(len(tanh), thresholds.TANH_SATURATED))
    new_tanh = new.add(TANH, new.add(MAX, below, new.constant(len(tanh), -thresholds.TANH_SATURATED)))
    numerator, divisor = (tape.operand[tape.indptr[quotients] + k] for k in range(2))
    _, exp, shifted = capped(divisor)
    new_quotients = new.add(
        DIVIDE, np.where(numerator == _first_operand(tape, divisor), exp, numerator), shifted
    )
    t, _, shifted = capped(_first_operand(tape, logs))
    excess = new.add(SUM, t, value=-thresholds.EXP_SATURATED)
    new_logs = new.add(SUM, new.add(LOG, shifted), new.add(MAX, excess, new.constant(len(t), 0.0)))

    tape = new.tape
    image = count_up(tape.size)
    image[np.concatenate([tanh, quotients, logs])] = np.concatenate([new_tanh, new_quotients, new_logs])
    tape = tape._replace(operand=image[tape.operand])
    kept = np.full(tape.n_vars, -1, np.int32)
    return replace(problem, tape=simplify(_walk.gather(tape, kept, count_up(tape.n_vars), tape.output_nodes)))


class _NewNodes:
    def __init__(self, tape: Tape) -> None:
        self.tape = tape

    def constant(self, count: int, value: float) -> Ints:
        return self._append(SUM, Sums.of_constants(np.full(count, value)))

    def add(
        self, op: int, *operands: Ints, weight: Floats | float = 1.0, value: Floats | float = 0.0
    ) -> Ints:
        """One node for each element of the operands."""
        count, node = len(operands[0]), np.column_stack(operands).ravel()
        indptr = count_up(count + 1) * np.int32(len(operands))
        return self._append(op, Sums(indptr, node, np.ones(len(node)) * weight, np.zeros(count) + value))

    def _append(self, op: int, nodes: Sums) -> Ints:
        first = self.tape.first_output
        self.tape = self.tape.with_nodes(np.full(len(nodes.constant), op, np.uint8), nodes)
        return count_up(self.tape.first_output, first)
