"""How large the expressions of a model are at a point."""

import numpy as np

from .._model import _calculus
from .._model._blur import blur
from .._model._opcodes import SUM, VARIABLE
from .._model.arrays import Floats, magnitude, where
from .._model.problem import Problem
from .._model.tape import Tape
from .._model.thresholds import BLUR


def partials_at(tape: Tape, values: Floats) -> Floats:
    """As `_calculus.differentiate` has them."""
    partials = np.append(tape.weight, np.zeros(_calculus.count_partials(tape) - len(tape.weight)))
    _calculus.differentiate(tape, where((tape.op != SUM) & (tape.op != VARIABLE)), values, partials)
    return partials


def node_sizes(tape: Tape, values: Floats, of_variables: Floats) -> Floats:
    """Each node's value, plus how far it would move with the variables if nothing cancelled."""
    sizes = np.abs(values) + blur(tape, values, partials_at(tape, values), BLUR * of_variables) / BLUR
    return np.where(np.isfinite(sizes), sizes, 0.0)


def usual_sizes(problem: Problem, x: Floats) -> Floats:
    """Of the variables, as a solver takes them: at least 1, unless the bounds are closer."""
    return np.minimum(magnitude(x), problem.upper - problem.lower)
