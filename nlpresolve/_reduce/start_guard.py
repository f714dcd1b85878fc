"""Rows do not guard domains as bounds do: a reduced model must be computable where the solver starts."""

import numpy as np

from .._model import _calculus, _walk, operators
from .._model.arrays import Bools, Floats, Ints, flag, owners, where
from .._model.derivatives import Jacobian
from .._model.tape import Tape
from .stage import Stage


def can_start(stage: Stage) -> bool:
    """Whether values and first and second derivatives exist at the first iterate, as far as we can tell."""
    tape, slopes = stage.problem.tape, stage.slopes
    if (
        np.isfinite(stage.values).all()
        and np.isfinite(stage.jacobian.partials).all()
        and np.isfinite(slopes).all()
    ):
        return True
    if not operators.having(operators.Trait.BRANCH)[tape.op].any():
        return not _failing(tape, stage.jacobian, stage.values).any()
    known = ~tape.opaque_outputs()  # a node may fail in a branch that is not taken
    outputs = stage.values[tape.first_output :]
    return bool(np.isfinite(outputs[known]).all() and np.isfinite(slopes[known[stage.incidence.row]]).all())


def culprits(before: Stage, after: Stage) -> Ints:
    """The original variables whose change of start makes `after` fail; those eliminated, if there are any."""
    n_vars = before.setting.original.n_vars
    x = np.zeros(n_vars)
    x[after.cols] = after.problem.first_iterate()
    x = after.trail.joined(n_vars).restore(x)[before.cols]
    tape, jacobian = before.problem.tape, Jacobian(before.problem.tape)
    values = _calculus.evaluate(tape, x)
    jacobian.at(values)
    involved = _walk.below(tape, _failing(tape, jacobian, values))[: tape.n_vars] & ~before.pinned_cols
    gone = involved & ~flag(n_vars, after.cols)[before.cols]
    return before.cols[gone if gone.any() else involved]


def _failing(tape: Tape, jacobian: Jacobian, values: Floats) -> Bools:
    """The nodes that fail although their operands do not."""
    owner, edges = owners(tape.start), len(tape.operand)
    bad = ~np.isfinite(values) | flag(tape.size, owner[~np.isfinite(jacobian.partials[:edges])])
    bad[jacobian.atoms[where(~np.isfinite(jacobian.partials[edges:])) // 3]] = True
    excused = flag(tape.size, owner[~np.isfinite(values[tape.operand])]) | (tape.op == operators.VARIABLE)
    return bad & ~excused & ~operators.having(operators.Trait.OPAQUE)[tape.op]
