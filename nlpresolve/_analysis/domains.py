"""Where a model cannot be evaluated or differentiated, and the way to a point where it can."""

from enum import IntEnum

import numpy as np

from .._model import _calculus, _walk, operators, thresholds
from .._model import _opcodes as op
from .._model.arrays import Bools, Bytes, Floats, Ints, flag, invert, magnitude, owners, where
from .._model.derivatives import Jacobian
from .._model.linear import solve_symmetric
from .._model.problem import Problem
from .._model.profile import SolverProfile
from .._model.tape import Sums, Tape
from . import _propagate

_BRANCH = operators.having(operators.Trait.BRANCH)
_INSIDE = thresholds.INSIDE_DOMAIN


class Lacks(IntEnum):
    """The lowest order that a node lacks at a point."""

    NOTHING = 0
    VALUE = 1
    SLOPE = 2
    CURVATURE = 3


def lacking(tape: Tape, values: Floats) -> Bytes:
    """A `Lacks` for each node that fails although its operands do not."""
    atoms, edges = where((tape.op != op.SUM) & (tape.op != op.VARIABLE)), len(tape.operand)
    partials, lacks = np.zeros(_calculus.count_partials(tape)), np.zeros(tape.size, np.uint8)
    _calculus.differentiate(tape, atoms, values, partials)
    has_value, has_partial = np.isfinite(values), np.isfinite(partials)
    if has_value.all() and has_partial.all():
        return lacks
    owner = owners(tape.indptr)
    lacks[atoms[where(~has_partial[edges : edges + 3 * len(atoms)]) // 3]] = Lacks.CURVATURE
    lacks[owner[~has_partial[:edges]]] = Lacks.SLOPE
    lacks[~has_value] = Lacks.VALUE
    lacks[owner[~has_value[tape.operand]]] = Lacks.NOTHING
    lacks[(tape.op == op.VARIABLE) | tape.opaque_ops[tape.op]] = Lacks.NOTHING
    return lacks


def failing_nodes(tape: Tape, values: Floats) -> Bools:
    return lacking(tape, values) != Lacks.NOTHING


def in_the_way(tape: Tape, x: Floats) -> Bytes:
    """`lacking`, but for what only a branch needs that is not taken."""
    values = _calculus.evaluate(tape, x)
    lacks = lacking(tape, values)
    if not (lacks.any() and _BRANCH[tape.op].any()):
        return lacks
    jacobian = Jacobian(tape)
    is_broken = flag(tape.n_outputs, jacobian.incidence.row[~np.isfinite(jacobian.at(values))])
    is_broken = (is_broken | ~np.isfinite(values[tape.first_output :])) & ~tape.opaque_outputs()
    counts = _propagate.needed_by(tape, np.ones(tape.n_outputs, np.uint8)) >= 0
    return lacks * (counts | _walk.below(tape, flag(tape.size, tape.output_nodes[is_broken])))


def stated_start(problem: Problem) -> Floats:
    """IPOPT takes its scales from the slopes here, before it pushes the start inside the bounds."""
    is_used = ~np.isnan(problem.x0) & (problem.lower != problem.upper)
    return np.where(is_used, problem.x0, np.clip(0.0, problem.lower, problem.upper))


def defined_start(problem: Problem, profile: SolverProfile) -> Floats | None:
    """A start from which the solver can begin. None if that of the problem is one, or if none is found.

    Only the variables of what fails are moved. ASL ends the run where a value has no slope, even at the
    stated start, whereas IPOPT just does without scales if a value is missing there.
    """
    tape, can_move = problem.tape, problem.lower < problem.upper
    first, stated = profile.first_iterate(problem), stated_start(problem)
    failing = _movable(tape, first, can_move)
    x = _search(problem, profile, first, failing) if failing.any() else first
    if x is None:
        return None
    moved = x != first
    if not np.array_equal(stated, first):
        is_fatal = in_the_way(tape, np.where(moved, x, stated)) == Lacks.SLOPE
        if is_fatal.any():
            moved |= _walk.below(tape, is_fatal)[: tape.n_vars] & (stated != first)
    return np.where(moved, x, problem.x0) if moved.any() else None


def _movable(tape: Tape, x: Floats, can_move: Bools) -> Bools:
    failing = in_the_way(tape, x) != Lacks.NOTHING
    return failing & _walk.above(tape, flag(tape.size, where(can_move))) if failing.any() else failing


def _search(problem: Problem, profile: SolverProfile, x: Floats, failing: Bools) -> Floats | None:
    """Newton steps that take the failing operands into their domains. Random ones help where those do not."""
    tape, can_move, random = problem.tape, problem.lower < problem.upper, np.random.RandomState(0)
    watched, fewest, origin = failing, np.count_nonzero(failing), x
    for round_ in range(thresholds.MAX_DOMAIN_ROUNDS):
        x = profile.pushed_inside(problem, x + _towards_domains(problem, profile, x, where(watched)))
        failing = _movable(tape, x, can_move)
        if np.count_nonzero(failing) >= fewest and not (failing & ~watched).any():
            radius = thresholds.FIRST_JITTER * thresholds.JITTER_GROWTH**round_
            jittered = origin + radius * magnitude(origin) * random.uniform(-1, 1, len(x))
            x = profile.pushed_inside(problem, np.where(_walk.below(tape, failing)[: len(x)], jittered, x))
            failing = _movable(tape, x, can_move)
        if not failing.any():
            return x
        watched, fewest = watched | failing, min(fewest, np.count_nonzero(failing))
    return None


def _towards_domains(problem: Problem, profile: SolverProfile, x: Floats, nodes: Ints) -> Floats:
    """The shortest step that puts the nodes' operands well inside their domains, to first order."""
    tape, n_vars = problem.tape, problem.n_vars
    nodes = nodes[tape.indptr[nodes] < tape.indptr[nodes + 1]]
    kind = tape.op[nodes]
    operand = tape.operand[tape.indptr[nodes] + (kind == op.DIVIDE)]
    operands, cols = _walk.select_sums(tape, Sums.of_nodes(operand))
    jacobian, values = Jacobian(operands), _calculus.evaluate(operands, x[cols])
    now, slopes = values[operands.first_output :], np.nan_to_num(jacobian.at(values), posinf=0, neginf=0)
    miss = np.nan_to_num(_well_inside(kind, now) - now)
    row, col = jacobian.incidence.row, cols[jacobian.incidence.col]
    wish = np.bincount(col, slopes * miss[row], n_vars)
    can_follow = profile.pushed_inside(problem, x + np.sign(wish) * magnitude(x)) != x
    cols = cols[can_follow[cols] | ((wish == 0) & (problem.lower < problem.upper))[cols]]
    place, step = invert(cols, n_vars), np.zeros(n_vars)
    diagonal = np.append(magnitude(x[cols]) ** -2, np.zeros(len(nodes)))
    right_side = np.append(
        np.zeros(len(cols)), miss * flag(len(nodes), row[(place[col] >= 0) & (slopes != 0)])
    )
    if len(cols):
        found = solve_symmetric(
            row + np.int32(len(cols)), place[col], slopes, diagonal, right_side, len(cols)
        )
        step[cols] = 0.0 if found is None else found[: len(cols)]
    return step


def _well_inside(kind: Bytes, operand: Floats) -> Floats:
    """The nearest such value of the first operand, or of a divisor. NaN where it is not known."""
    positive = np.maximum(operand, _INSIDE * magnitude(np.minimum(operand, 0)))
    targets = (
        ((op.LOG, op.LOG10, op.SQRT, op.POWER, op.CONSTANT_POWER, op.SIGNPOW), positive),
        ((op.ASIN, op.ACOS, op.ATANH), np.clip(operand, _INSIDE - 1, 1 - _INSIDE)),
        ((op.ACOSH,), np.maximum(operand, 1 + _INSIDE)),
        ((op.DIVIDE,), np.where(np.abs(operand) < _INSIDE, np.where(operand < 0, -1, 1) * _INSIDE, operand)),
        ((op.EXP, op.SINH, op.COSH), np.clip(operand, -1 / _INSIDE, 1 / _INSIDE)),
    )
    return np.select([np.isin(kind, kinds) for kinds, _ in targets], [value for _, value in targets], np.nan)
