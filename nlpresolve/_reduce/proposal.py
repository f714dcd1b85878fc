"""What a reduction hands to the driver."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._model import _walk
from .._model.arrays import Bools, Bytes, Ints, where
from .._model.tape import Sums, Tape
from .._steps.step import Step
from .._steps.substitute import Substitute
from .stage import Stage


class Proposal(NamedTuple):
    """Steps to apply in order. Each is numbered as the problem is after those before it."""

    steps: tuple[Step, ...] = ()
    refusals: Bytes | None = None  # a `Kept` for each variable of the stage whose pivot was turned down
    repair: str = ""  # the fault that it mends, for the user


# A reduction looks at a stage and changes nothing.
Proposer = Callable[[Stage], Proposal]


def substitution(stage: Stage, col: Ints, pivot: Ints, tape: Tape, sums: Sums, carried: Bools) -> Substitute:
    """The step in which variable col[k] is sum k of the nodes of `tape`, because of constraint pivot[k].

    `tape` is the stage's, perhaps `with_nodes` added. `carried` has three rows: whether the variable's
    lower bound, its upper bound and the domain of its definition must live on in a row.
    """
    sides = carried[:2] & np.isfinite([stage.problem.lower[col], stage.problem.upper[col]])
    needs_row = where(sides.any(axis=0) | carried[2])
    return Substitute(col, pivot, *_walk.select_sums(tape, sums), col[needs_row], *sides[:, needs_row])
