"""Changes a tape, many nodes at a time."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _walk
from ._opcodes import SUM, VARIABLE
from ._simplify import simplify
from .arrays import Bytes, Floats, Ints, count_up, entries_of, offsets, where
from .tape import Sums, Tape


class Editor:
    """Each method that makes nodes makes one for each element of its arguments, and returns their numbers.

    Those may be negative, and serve only as operands of further nodes and for `replace` and `finish`.
    """

    def __init__(self, tape: Tape) -> None:
        self.tape, self._size, self._n_new_vars = tape, tape.size, 0
        self._ops: list[Bytes] = [tape.op]
        self._nodes = [Sums(tape.indptr, tape.operand, tape.weight, tape.value)]
        self._old, self._new = count_up(0), count_up(0)

    def variables(self, count: int) -> Ints:
        """They will follow the tape's own."""
        self._n_new_vars += count
        return -1 - count_up(self._n_new_vars, self._n_new_vars - count)

    def constants(self, values: Floats) -> Ints:
        return self._append(SUM, Sums.of_constants(values))

    def apply(self, op: int, *operands: Ints) -> Ints:
        count = len(operands[0])
        return self.gather(
            op, count_up(count).repeat(len(operands)), np.column_stack(operands).ravel(), count
        )

    def sum(self, *terms: tuple[ArrayLike, Ints], constant: Floats | float = 0.0) -> Ints:
        """The terms are pairs of weights and nodes."""
        count = len(terms[0][1])
        weights = np.concatenate([np.broadcast_to(weight, count) for weight, _ in terms])
        nodes = np.concatenate([node for _, node in terms])
        return self.gather(SUM, np.tile(count_up(count), len(terms)), nodes, count, weights, constant)

    def gather(
        self,
        op: int,
        owner: Ints,
        operands: Ints,
        count: int,
        weights: Floats | float = 1.0,
        constant: Floats | float = 0.0,
    ) -> Ints:
        """`count` nodes with any number of operands. Node owner[k] has operands[k]."""
        order, indptr = np.argsort(owner, kind="stable"), offsets(np.bincount(owner, minlength=count))
        weights, constant = np.ones(len(owner)) * weights, np.zeros(count) + constant
        return self._append(op, Sums(indptr, operands[order], weights[order], constant))

    def fold(self, owner: Ints, operands: Ints, combine: Callable[[Ints, Ints], Ints]) -> Ints:
        """Combines the operands of each owner two at a time, as in a knockout. The owners must ascend."""
        operands = operands.copy()
        while (has_next := np.append(owner[1:] == owner[:-1], False)).any():
            left = where(has_next & ((np.arange(len(owner)) - np.searchsorted(owner, owner)) % 2 == 0))
            operands[left] = combine(operands[left], operands[left + 1])
            owner, operands = np.delete(owner, left + 1), np.delete(operands, left + 1)
        return operands

    def pair_up(self, nodes: Ints, combine: Callable[[Ints, Ints], Ints]) -> None:
        """Replaces each of the tape's nodes by the `fold` of its operands."""
        owner, edge = entries_of(self.tape.indptr, nodes)
        self.replace(nodes, self.fold(owner, self.tape.operand[edge], combine))

    def replace(self, old: Ints, new: Ints) -> None:
        """Wherever they are used, in new nodes too."""
        self._old, self._new = np.append(self._old, old), np.append(self._new, new)

    def finish(self, outputs: Ints | None = None) -> Tape:
        """A simplified tape with these nodes as its outputs, or else with the old outputs."""
        tape, shift = self.tape, self._n_new_vars
        if not len(self._old) and outputs is None:
            return tape
        image = count_up(self._size + shift)
        image[self._old + shift] = self._new + shift
        counts = [np.zeros(shift, np.int32), *(np.diff(part.indptr) for part in self._nodes)]
        whole = tape._replace(
            n_vars=tape.n_vars + shift,
            op=np.concatenate([np.full(shift, VARIABLE, np.uint8), *self._ops]),
            indptr=offsets(np.concatenate(counts)),
            operand=image[np.concatenate([part.node for part in self._nodes]) + shift],
            weight=np.concatenate([part.weight for part in self._nodes]),
            value=np.concatenate([np.zeros(shift), *(part.constant for part in self._nodes)]),
        )
        column = np.append(count_up(whole.n_vars, tape.n_vars)[::-1], count_up(tape.n_vars))
        roots = (tape.output_nodes if outputs is None else outputs) + shift
        return simplify(_walk.gather(whole, np.full(whole.n_vars, -1, np.int32), column, roots))

    def _append(self, op: int, nodes: Sums) -> Ints:
        self._ops.append(np.full(len(nodes.constant), op, np.uint8))
        self._nodes.append(nodes)
        self._size += len(nodes.constant)
        return count_up(self._size, self._size - len(nodes.constant))
