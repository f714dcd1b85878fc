"""The expression DAG, as flat arrays. Nothing that walks it recurses, so it may have any depth."""

from typing import NamedTuple

import numpy as np

from . import _intervals, _opcodes, _walk, operators
from .arrays import OUTWARDS, Bools, Bytes, Floats, Ints, count_up, entries_of, offsets, owners
from .imports import NO_IMPORTS, Imports


class Sums(NamedTuple):
    """Weighted sums of a tape's nodes, in compressed rows: constant[i] + sum of weight * node."""

    indptr: Ints
    node: Ints
    weight: Floats
    constant: Floats

    @property
    def owner(self) -> Ints:
        """The sum that each term is in."""
        return owners(self.indptr)

    @staticmethod
    def of_nodes(nodes: Ints) -> "Sums":
        return Sums(count_up(len(nodes) + 1), nodes, np.ones(len(nodes)), np.zeros(len(nodes)))

    @staticmethod
    def of_constants(values: Floats) -> "Sums":
        return Sums(np.zeros(len(values) + 1, np.int32), np.empty(0, np.int32), np.empty(0), values)


class Tape(NamedTuple):
    """A vector function. The first `n_vars` nodes are its variables and the last `n_outputs` its results.

    Node i applies op[i] to operand[indptr[i]:indptr[i + 1]], and operands come before their users.
    A sum is value[i] plus its weighted operands, so a constant is a sum of nothing. Every output is
    a sum, and nothing uses an output. For a string or a call, value[i] says which of the `imports`.

    After `simplify`, a sum's terms are distinct variables and *atoms* (nodes that are not sums) in
    ascending order, and equal subexpressions are one node.
    """

    n_vars: int
    n_outputs: int
    op: Bytes
    indptr: Ints
    operand: Ints
    weight: Floats
    value: Floats
    imports: Imports = NO_IMPORTS

    @property
    def size(self) -> int:
        return len(self.op)

    @property
    def first_output(self) -> int:
        return self.size - self.n_outputs

    @property
    def output_nodes(self) -> Ints:
        return count_up(self.size, self.first_output)

    @property
    def outputs(self) -> Sums:
        indptr = self.indptr[self.first_output :]
        first = indptr[0]
        return Sums(
            indptr - first, self.operand[first:], self.weight[first:], self.value[self.first_output :]
        )

    def operands(self, nodes: Ints, position: int = 0) -> Ints:
        """One of each node."""
        return self.operand[self.indptr[nodes] + position]

    def terms(self, nodes: Ints, op: int = _opcodes.SUM) -> Sums:
        """The nodes as sums, or as lists of another `op`. One of another kind is its own term."""
        is_sum = self.op[nodes] == op
        indptr = offsets(np.where(is_sum, self.indptr[nodes + 1] - self.indptr[nodes], 1))
        node, weight = nodes[owners(indptr)], np.ones(indptr[-1])
        inside, edges = is_sum[owners(indptr)], entries_of(self.indptr, nodes[is_sum])[1]
        node[inside], weight[inside] = self.operand[edges], self.weight[edges]
        return Sums(indptr, node, weight, np.where(is_sum, self.value[nodes], 0.0))

    def is_constant(self, nodes: Ints) -> Bools:
        return (self.op[nodes] == _opcodes.SUM) & (self.indptr[nodes] == self.indptr[nodes + 1])

    def nonlinear_outputs(self) -> Bools:
        indptr, node, _, _ = self.outputs
        return np.bincount(owners(indptr)[node >= self.n_vars], minlength=self.n_outputs) > 0

    def outputs_using(self, ops: Bools) -> Bools:
        """The outputs that depend on an operator flagged in a table by code."""
        marked = ops[self.op]
        return (_walk.above(self, marked) if marked.any() else marked)[self.first_output :]

    def blank_ranges(self, bounds: Floats) -> Floats:
        """Two rows, low and high, by node. The variables have these bounds, and the rest is unknown."""
        ranges = np.empty((2, self.size))
        ranges[:, : self.n_vars], ranges[:, self.n_vars :] = bounds, np.inf * OUTWARDS
        return ranges

    def ranges(self, bounds: Floats, open_side: Ints | None = None) -> Floats:
        """What each node can be within the variables' bounds. See `propagate_up`."""
        ranges = self.blank_ranges(bounds)
        _intervals.propagate_up(self, ranges[0], ranges[1], open_side)
        return ranges

    def in_branches(self) -> Bools:
        """The nodes that a condition may keep from being evaluated."""
        return _walk.below(self, operators.having(operators.Trait.BRANCH)[self.op])

    @property
    def opaque_ops(self) -> Bools:
        """A table by code of what we cannot evaluate."""
        return operators.OPAQUE if self.imports.can_call else operators.OPAQUE_WITHOUT_LIBRARIES

    def opaque_outputs(self) -> Bools:
        return self.outputs_using(self.opaque_ops)

    def with_outputs(self, more: Sums) -> "Tape":
        """The same tape with further outputs after its own."""
        return Tape(
            self.n_vars,
            self.n_outputs + len(more.constant),
            np.concatenate([self.op, np.full(len(more.constant), _opcodes.SUM, np.uint8)]),
            np.concatenate([self.indptr, more.indptr[1:] + self.indptr[-1]]),
            np.concatenate([self.operand, more.node]),
            np.concatenate([self.weight, more.weight]),
            np.concatenate([self.value, more.constant]),
            self.imports,
        )

    def with_nodes(self, op: Bytes, nodes: Sums) -> "Tape":
        """The same tape with further nodes, numbered from `first_output`. They may use one another.

        Node k applies op[k] to the operands of sum k, whose weights are 1 unless it is a sum.
        """
        at, edge = self.first_output, self.indptr[self.first_output]
        return self._replace(
            op=np.insert(self.op, at, op),
            indptr=np.concatenate(
                [self.indptr[:at], nodes.indptr[:-1] + edge, self.indptr[at:] + nodes.indptr[-1]]
            ),
            operand=np.concatenate([self.operand[:edge], nodes.node, self.operand[edge:]]),
            weight=np.concatenate([self.weight[:edge], nodes.weight, self.weight[edge:]]),
            value=np.insert(self.value, at, nodes.constant),
        )

    def with_first_variable(self) -> "Tape":
        """The same function, with a variable that nothing uses before its own."""
        return self._replace(
            n_vars=self.n_vars + 1,
            op=np.insert(self.op, 0, _opcodes.VARIABLE),
            indptr=np.insert(self.indptr, 0, 0),
            operand=self.operand + 1,
            value=np.insert(self.value, 0, 0.0),
        )

    def is_sound(self) -> bool:
        """Whether kernels can walk this tape without leaving its arrays. For tapes read from disk."""
        counts = np.diff(self.indptr)
        if not (
            min(self.n_vars, self.n_outputs) >= 0
            and self.n_vars + self.n_outputs <= self.size == len(self.value) == len(self.indptr) - 1
            and self.indptr[0] == 0
            and self.indptr[-1] == len(self.operand) == len(self.weight)
            and (self.indptr >= 0).all()
            and (counts >= 0).all()
        ):
            return False
        arity = operators.ARITY[self.op]
        any_count = (self.op == _opcodes.SUM) | (self.op == _opcodes.CALL)
        return bool(
            operators.KNOWN[self.op].all()
            and np.array_equal(self.op == _opcodes.VARIABLE, count_up(self.size) < self.n_vars)
            and (self.op[self.first_output :] == _opcodes.SUM).all()
            and (any_count | np.where(arity < 0, counts >= -arity, counts == arity)).all()
            and (not self.imports.functions or self._has_its_imports())
            and (self.operand >= 0).all()
            and (self.operand < np.minimum(owners(self.indptr), self.first_output)).all()
        )

    def _has_its_imports(self) -> bool:
        tables = {_opcodes.CALL: self.imports.functions, _opcodes.STRING: self.imports.strings}
        return all(
            np.isin(self.value[self.op == op], count_up(len(items))).all() for op, items in tables.items()
        )
