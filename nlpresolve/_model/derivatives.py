"""Sparse first and second derivatives of a tape. The sparsity is worked out once.

Each is planned as a list of multiply-add operations (`steps.h`), and replayed at every point. The Jacobian
takes a reverse sweep for each row. The Hessian takes edge pushing, whose cost follows the pairs of nodes that
interact, where the chain rule would multiply whole gradients at every nonlinear node.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._errors import RefusalError
from . import _calculus, _hessian, _jacobian, blocks
from ._opcodes import SUM, VARIABLE
from .arrays import Bools, Floats, Ints, owners, where
from .tape import Tape
from .thresholds import MAX_COUNTED_HESSIAN_STEPS, MAX_HESSIAN_STEPS, STEPS_PER_EDGE


class Incidence(NamedTuple):
    """Which variables each output depends on, in compressed rows with ascending columns."""

    indptr: Ints
    row: Ints
    col: Ints
    coefficient: Floats  # of the variable as a term of the row, else 0
    nonlinear: Bools  # it is in one of the row's atoms

    @staticmethod
    def of(tape: Tape) -> "Incidence":
        indptr, col, coefficient, nonlinear, *_ = _jacobian.plan_jacobian(tape, False)
        return Incidence(indptr, owners(indptr), col, coefficient, nonlinear)


class Jacobian:
    """Evaluates the Jacobian, in the order of `incidence`."""

    def __init__(self, tape: Tape) -> None:
        indptr, col, coefficient, nonlinear, self.slot, self.steps, self.n_slots = _jacobian.plan_jacobian(
            tape, True
        )
        self.incidence = Incidence(indptr, owners(indptr), col, coefficient, nonlinear)
        self._tape = tape
        self.atoms = where((tape.op != SUM) & (tape.op != VARIABLE))
        edges = len(tape.operand)
        self.partials = np.concatenate([tape.weight, np.zeros(_calculus.count_partials(tape) - edges)])

    def at(self, values: Floats) -> Floats:
        """The entries, given the value of every node. Leaves the local derivatives in `partials`."""
        _calculus.differentiate(self._tape, self.atoms, values, self.partials)
        return self.of_partials(self.partials)

    def of_partials(self, partials: Floats) -> Floats:
        slots = np.zeros(self.n_slots)
        slots[0] = 1.0
        _calculus.accumulate(self.steps, partials, slots)
        return slots.take(self.slot)


def _most_steps(tape: Tape, spare_steps: float) -> float:
    """What a sparse Hessian of that tape may take, and so many more."""
    return spare_steps + STEPS_PER_EDGE * len(tape.operand)


class Hessian:
    """The lower triangle of the Hessian of a weighted sum of the outputs. A place may come twice."""

    def __init__(self, tape: Tape, spare_steps: float = np.inf) -> None:
        plan = blocks.plan_hessian(tape, min(_most_steps(tape, spare_steps), MAX_HESSIAN_STEPS))
        if plan is None:
            raise RefusalError("its Hessian is too dense to evaluate in this process")
        self.row, self.col, self.slot, self.steps, self.n_slots = plan
        self._outputs = slice(tape.first_output, tape.size)

    def at(self, partials: Floats, weights: Floats) -> Floats:
        """The entries, given `Jacobian.partials` at the point."""
        slots = np.zeros(self.n_slots)
        slots[:1], slots[self._outputs] = 1.0, weights
        _calculus.accumulate(self.steps, partials, slots)
        return slots.take(self.slot)


class Plans:
    """The derivatives of a tape, each planned when it is first wanted."""

    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self._hessians: dict[float, Hessian] = {}

    @cached_property
    def jacobian(self) -> Jacobian:
        return Jacobian(self.tape)

    def hessian(self, spare_steps: float = np.inf) -> Hessian:
        if spare_steps not in self._hessians:
            self._hessians[spare_steps] = Hessian(self.tape, spare_steps)
        return self._hessians[spare_steps]


def hessian_pattern(tape: Tape, most_steps: float) -> tuple[Ints, Ints] | None:
    """The rows and columns of the lower triangle, once each; None if finding them takes more steps."""
    plan = _hessian.plan_hessian(tape, np.zeros(tape.size, dtype=bool), False, most_steps)
    return plan and plan[:2]


def count_hessian_entries(tape: Tape) -> int | None:
    """Structural entries in the lower triangle, diagonal included; None if too many to count."""
    pattern = hessian_pattern(tape, _most_steps(tape, MAX_COUNTED_HESSIAN_STEPS))
    return pattern and len(pattern[0])
