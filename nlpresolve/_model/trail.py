"""What reductions leave behind for the way back."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import _calculus, _walk
from .arrays import Floats, Ints, count_up, invert, where
from .operators import VARIABLE
from .tape import Tape


class Sources(NamedTuple):
    """Where the lower (row 0) and upper (row 1) bounds of some constraints came from.

    A multiplier m on a bound is worth m * scale on the original's `constraint`, and a negative
    scale makes it the opposite bound there.
    """

    constraint: Ints
    scale: Floats

    @staticmethod
    def own(count: int) -> Sources:
        return Sources(np.tile(count_up(count), (2, 1)), np.ones((2, count)))

    @staticmethod
    def joined(parts: list[Sources]) -> Sources:
        parts = [Sources.own(0), *parts]
        return Sources(
            np.hstack([part.constraint for part in parts]), np.hstack([part.scale for part in parts])
        )

    @property
    def side(self) -> Ints:
        """Which bound of the original constraint each one is: 0 for its lower, 1 for its upper."""
        return np.array([[0], [1]]) ^ (self.scale < 0)

    def at(self, positions: Ints) -> Sources:
        return Sources(self.constraint.take(positions, axis=1), self.scale.take(positions, axis=1))


class Eliminations(NamedTuple):
    """Variable col[k] of the original is output k of `definitions`, whose variables are the original's.

    `sources` names the constraint that defined it. Taken in this order, the pivots are not zero.
    """

    col: Ints
    sources: Sources
    definitions: Tape

    def restore(self, kept: Floats) -> Floats:
        """All variables, given a full-length vector in which the kept ones are right."""
        tape, survivors = self._in_survivors()
        x = kept.copy()
        x[self.col] = _calculus.evaluate(tape, kept[survivors])[tape.first_output :]
        return x

    def is_acyclic(self) -> bool:
        try:
            self._in_survivors()
        except _walk.CycleError:
            return False
        return True

    def _in_survivors(self) -> tuple[Tape, Ints]:
        n_vars, outputs = self.definitions.n_vars, self.definitions.output_nodes
        definition = np.full(n_vars, -1, np.int32)
        definition[self.col] = outputs
        survivors = where(definition < 0)
        return _walk.gather(self.definitions, definition, invert(survivors, n_vars), outputs), survivors


class Round(NamedTuple):
    """One substitution. Its tape's variables are the original's `inputs`."""

    col: Ints
    sources: Sources
    tape: Tape
    inputs: Ints


class Trail(tuple[Round, ...]):
    def then(self, col: Ints, sources: Sources, tape: Tape, inputs: Ints) -> Trail:
        tape, used = tape.without_unused_variables()  # or each round would hold the whole model's memory
        return Trail((*self, Round(col, sources, tape, inputs[used])))

    def joined(self, n_vars: int) -> Eliminations:
        inner, outer, size = [], [], n_vars
        for _, _, tape, inputs in self:
            node = np.concatenate([inputs, count_up(size + tape.first_output - tape.n_vars, size)])
            size += tape.first_output - tape.n_vars
            inner.append(_piece(tape, node, tape.n_vars, tape.first_output))
            outer.append(_piece(tape, node, tape.first_output, tape.size))
        nothing = np.zeros(n_vars, np.int32)
        variables = (np.full(n_vars, VARIABLE, np.uint8), nothing, nothing[:0], np.empty(0), np.zeros(n_vars))
        op, counts, operand, weight, value = map(np.concatenate, zip(variables, *inner, *outer, strict=True))
        start = np.concatenate([[0], np.cumsum(counts)]).astype(np.int32)
        col = np.concatenate([nothing[:0], *(step.col for step in self)])
        sources = Sources.joined([step.sources for step in self])
        return Eliminations(col, sources, Tape(n_vars, len(col), op, start, operand, weight, value))


def _piece(tape: Tape, new_node: Ints, first: int, end: int) -> tuple[np.ndarray, ...]:
    edges = slice(tape.start[first], tape.start[end])
    counts = np.diff(tape.start[first : end + 1])
    return (
        tape.op[first:end],
        counts,
        new_node[tape.operand[edges]],
        tape.weight[edges],
        tape.value[first:end],
    )
