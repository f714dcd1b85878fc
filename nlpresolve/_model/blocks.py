"""Plans a Hessian whose long sums are taken as matrices, as in a regression or the layers of a network.

Pushing edges through a sum of k terms takes k^2 steps. So the tape is *cut* at such sums: they count as
variables, and the steps give only the second derivatives S between them. Their gradients are the rows of a
dense matrix G, and the rest of the Hessian is G' S G. Sums that share no variable are in different *blocks*.
"""

import numpy as np

from . import _blocks, _hessian, _jacobian
from . import thresholds as limits
from ._opcodes import SUM
from .arrays import Bools, Ints, owners, totals, where
from .tape import Tape

Plan = tuple[Ints, Ints, Ints, Ints, int]  # row, col, slot of each entry, steps, slot count


def long_sums(tape: Tape) -> Bools:
    """The nodes that might repay a cut."""
    terms = np.diff(tape.indptr[: tape.first_output + 1])
    is_long = np.zeros(tape.size, dtype=bool)
    is_long[: len(terms)] = (terms >= limits.LONG_SUM) & (tape.op[: len(terms)] == SUM)
    if np.square(terms[is_long[: len(terms)]], dtype=float).sum() < limits.LEAST_CUT_STEPS:
        is_long[:] = False
    return is_long


def plan_hessian(tape: Tape, limit: float) -> Plan | None:
    """None beyond that many steps, of which a block's slots count as one each."""
    is_cut = long_sums(tape)
    while (plan := _hessian.plan_hessian(tape, is_cut, True, limit)) and is_cut.any():
        row, col, slot, steps, n_slots = plan
        indptr, operand, _, _, slope_slot, slope_steps, n_slots = _jacobian.plan_jacobian(
            tape, True, is_cut, n_slots
        )
        sums, is_inner = where(is_cut), row >= tape.n_vars
        slopes = np.array([sums[owners(indptr)], operand, slope_slot])
        curvature = np.array([row[is_inner], col[is_inner], slot[is_inner]])
        leader = _blocks.components(tape.size, *np.hstack([slopes[:2], curvature[:2]]))
        members = where(np.isin(leader, leader[sums]))
        members = members[np.argsort(leader[members], kind="stable")]
        block = np.searchsorted(leaders := np.unique(leader[sums]), leader).astype(np.int32)
        kinds = members[members < tape.n_vars], sums
        shapes = np.array([np.bincount(block[nodes], minlength=len(leaders)) for nodes in kinds], np.int32)
        repays, size = _repays(tape.n_vars, block, shapes, slopes, curvature)
        if not repays.all():
            is_cut[sums] = repays[block[sums]]
            continue
        if size > limit:
            return None
        *dense, last_steps, n_slots = _blocks.plan_blocks(
            tape.n_vars, slopes, curvature, members, shapes, n_slots
        )
        row, col, slot = (np.append(a[~is_inner], b) for a, b in zip(plan[:3], dense, strict=True))
        return row, col, slot, np.concatenate([steps, slope_steps, last_steps]), n_slots
    return plan


def _repays(n_vars: int, block: Ints, shapes: Ints, slopes: Ints, curvature: Ints) -> tuple[Bools, float]:
    """Which blocks cost less than their steps would at the least, and the slots that all take."""
    (width, height), count = shapes.astype(float), shapes.shape[1]
    terms = np.maximum(np.bincount(slopes[0], minlength=len(block)), 1.0)
    first, second, _ = curvature
    steps = totals(block[first], terms[first] * terms[second] / (1 + (first == second)), count)
    vectors = np.bincount(
        block[np.concatenate([slopes[0, slopes[1] >= n_vars], first, first])], minlength=count
    )
    rank = height * (np.bincount(block[first[second >= n_vars]], minlength=count) > 0)
    size = width * (width + 2 * height)
    cost = limits.BLOCK_SLOT * (size + width * vectors) + limits.BLOCK_MULTIPLICATION * rank * width**2 / 2
    return (cost < steps) & (width > 0), size.sum()
