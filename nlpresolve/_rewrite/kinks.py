"""The terms that have no derivative at some points, on a tape that spells them `plainly`."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._model import _opcodes as op
from .._model import thresholds
from .._model.arrays import Bools, Floats, Ints, count_up, entries_of, flag, owners, where
from .._model.problem import Problem
from .._model.tape import Sums, Tape
from .._steps.rewrite import Form
from .draft import Draft
from .spellings import norms


class Pieces(NamedTuple):
    """Kink k is the largest, or for `min` the smallest, of the weight * node whose owner is k."""

    owner: Ints
    node: Ints
    weight: Floats


class Kinks(NamedTuple):
    tape: Tape
    node: Ints
    form: Ints

    @staticmethod
    def of(problem: Problem) -> Kinks:
        """But for those that the bounds keep away from their kink, and those that their users round off."""
        tape, form = problem.tape, np.full(problem.tape.size, -1, np.int32)
        for code, name in ((op.ABS, Form.ABS), (op.MAX, Form.MAX), (op.MIN, Form.MIN)):
            form[tape.op == code] = name
        form[norms(tape)] = Form.NORM
        kinks = Kinks(tape, where(form >= 0), form[form >= 0])
        if not len(kinks.node):
            return kinks
        is_away = np.isin(kinks.form, (Form.ABS, Form.NORM)) & (problem.ranges()[0, kinks.node] > 0)
        return kinks.only(_has_sharp_user(tape)[kinks.node] & ~is_away)

    def only(self, chosen: Bools) -> Kinks:
        return Kinks(self.tape, self.node[chosen], self.form[chosen])

    @property
    def way(self) -> Ints:
        """1 for a convex one, and -1 for a concave one."""
        return np.where(self.form == Form.MIN, -1, 1).astype(np.int32)

    def components(self) -> Pieces:
        """Those of the norms, whose squares add up."""
        which = where(self.form == Form.NORM)
        squares = self.tape.terms(self.tape.operands(self.node[which]))
        return Pieces(which[squares.owner], self.tape.operands(squares.node), np.sqrt(squares.weight))

    def pieces(self) -> Pieces:
        """Those of all but the norms."""
        tape, which = self.tape, where(self.form != Form.NORM)
        owner, edge = entries_of(tape.indptr, self.node[which])
        owner, node = which[owner], tape.operand[edge]
        again = self.form[owner] == Form.ABS
        weight = np.append(np.ones(len(node)), np.full(np.count_nonzero(again), -1.0))
        return Pieces(np.append(owner, owner[again]), np.append(node, node[again]), weight)

    def near(self, values: Floats, sizes: Floats, share: float = thresholds.ACTIVE) -> Bools:
        """Which have their kink within that share of the nodes' `sizes`."""
        owner, node, weight = self.pieces()
        gaps = np.abs(values[self.node][owner] - weight * values[node])
        is_tied = gaps <= share * (sizes[node] + sizes[self.node][owner])
        at_apex = (self.form == Form.NORM) & (values[self.node] <= share * sizes[self.node])
        return at_apex | (np.bincount(owner[is_tied], minlength=len(self.node)) > 1)

    def lift(self, draft: Draft, pieces: Pieces, values: Floats, units: Floats) -> Ints:
        """Each that has `pieces` becomes a variable that lies beyond them, and is returned.

        The draft's terms are these kinks. They start at the `values`, and are measured in the `units`.
        """
        which, position = np.unique(pieces.owner, return_inverse=True)
        way, unit = self.way[which], units[which]
        is_bound = self.tape.is_constant(pieces.node)
        bound, own = np.full(len(which), -np.inf), position[is_bound]
        np.maximum.at(
            bound, own, way[own] * (pieces.weight * self.tape.value[pieces.node])[is_bound] / unit[own]
        )
        bounds = np.where(way > 0, bound, -np.inf), np.where(way > 0, np.inf, -bound)
        variables = draft.add_variables(which, values[self.node[which]] / unit, *bounds)
        draft.replace(self.node[which], draft.sum((unit, variables)))
        own, node, weight = position[~is_bound], pieces.node[~is_bound], pieces.weight[~is_bound]
        gaps = draft.sum((way[own], variables[own]), (-way[own] * weight / unit[own], node))
        draft.add_rows(which[own], gaps)
        return variables

    def lift_norms(self, draft: Draft, values: Floats, units: Floats, least: float) -> Ints:
        """|u| becomes (v'v / t + t) / 2, with v = u and t >= `least`. That is |u| at t = |u|, and else more.

        At the apex, v has digits left where u is a difference that has none. It returns each
        r = (t - v'v / t) / 2, for which that value is sqrt(u'u + r^2).
        """
        owner, node, weight = self.components()
        which, position = np.unique(owner, return_inverse=True)
        weight, unit = weight / units[owner], units[which]
        parts = draft.add_variables(owner, weight * values[node])
        draft.add_rows(owner, draft.sum((1, parts), (-weight, node)), upper=0.0)
        start = np.fmax(values[self.node[which]] / unit, thresholds.INSIDE_DOMAIN)
        length = draft.add_variables(which, start, least)
        squares = draft.gather(op.SUM, position.astype(np.int32), draft.apply(op.SQUARE, parts), len(which))
        ratio = draft.apply(op.DIVIDE, squares, length)
        draft.replace(self.node[which], draft.sum((unit / 2, ratio), (unit / 2, length)))
        return draft.sum((0.5, length), (-0.5, ratio))


def _has_sharp_user(tape: Tape) -> Bools:
    """By node. |u|^2, max(u, 0)^1.5 and u * |u| have derivatives everywhere, since the kink is at 0."""
    user, node = owners(tape.indptr), tape.operand
    last = tape.operand[tape.indptr[user + 1] - 1]
    has_zero = flag(tape.size, user[tape.is_constant(node) & (tape.value[node] == 0)])
    is_at_zero = ~np.isin(tape.op, (op.MAX, op.MIN)) | (has_zero & (np.diff(tape.indptr) == 2))
    is_flat = (tape.op[user] == op.SQUARE) | ((tape.op[user] == op.CONSTANT_POWER) & (tape.value[last] > 1))
    products = where((tape.op[user] == op.TIMES) & (tape.op[node] == op.ABS))
    other = tape.operands(user[products]) + last[products] - node[products]
    is_flat[products] = _are_proportional(tape, other, tape.operands(node[products]))
    return flag(tape.size, node[~(is_flat & is_at_zero[node])])


def _are_proportional(tape: Tape, first: Ints, second: Ints) -> Bools:
    """As far as one is the other, or both are multiples of one node."""

    def core(sums: Sums, nodes: Ints) -> Ints:
        is_multiple = (np.diff(sums.indptr) == 1) & (sums.constant == 0)
        return np.where(is_multiple, np.append(sums.node, count_up(1))[sums.indptr[:-1]], nodes)

    return core(tape.terms(first), first) == core(tape.terms(second), second)
