"""Which pivots the eliminator may take, and what each one costs.

`_admissibility.pyx` and `_cost.pyx` give the formulas in which these settings stand.
"""

from math import inf
from typing import NamedTuple

from .._model.thresholds import MAX_GAIN, MAX_LOST_START, MAX_STEEPENING, MIN_GRADIENT_SHARE, MIN_PIVOT


class Limits(NamedTuple):
    """A pivot that breaks one of these is never taken. The defaults hold for every method."""

    # On its row.
    max_variables: float = inf
    linear_only: bool = False
    equal_coefficients: bool = False

    # On the pivot. A gain is the derivative of an eliminated variable by a survivor.
    min_pivot: float = MIN_PIVOT  # beside the largest constant coefficient of its row
    max_gain: float = MAX_GAIN  # through constant coefficients
    max_slope: float = inf  # the gain at the start, relative to the variables' magnitudes there
    max_depth: float = inf  # nested atoms between a row and a variable
    max_width: float = inf  # variables in one atom, whose Hessian may be dense
    max_shift: float = inf  # of a given start by a linear row, relative to its magnitude
    max_lost_start: float = MAX_LOST_START  # the same by a nonlinear row, which cannot pass it on

    # On what the solver sees of the objective.
    min_share: float = MIN_GRADIENT_SHARE
    max_steepening: float = MAX_STEEPENING


class Costs(NamedTuple):
    """In Jacobian entries. The cheapest admissible pivot goes first, while it costs at most `budget`."""

    weighs_fill: bool = False  # if not, only the last three count
    budget: float = inf
    entry: float = 1.0  # for each Jacobian entry gained, less those lost
    hessian_entry: float = 0.0  # for each Hessian entry, estimated
    bound_row: float = 0.0  # if the variable's bounds or domain need a row
    nonlinear_row: float = 0.0  # for each linear row that turns nonlinear
    spoiled_pivot: float = 0.0  # for each other pivot that it makes impossible

    # These break ties, so together they are worth one entry at most.
    steep_pair: float = 0.5  # the smaller coefficient of a pair would need a row for its bounds
    moved_bound: float = 0.25  # of a pair, the variable with bounds had best stay
    effort: float = 0.25  # short definitions merge first, so that a chain is not copied at each link


class Policy(NamedTuple):
    limits: Limits = Limits()
    costs: Costs = Costs()
    drops_implied_bounds: bool = True  # if not, every finite bound of an eliminated variable lives on


# `auto`. The figures were fitted to IPOPT's run time on the benchmark models.
CAREFUL = Policy(
    Limits(
        max_variables=12,  # longer rows hardly ever fit the budget, and are slow to price
        min_pivot=1e-2,  # the usual threshold of sparse LU
        max_gain=1e6,  # ten digits of a survivor still count
        max_slope=1e8,  # IPOPT's gradient scaling stops at a factor of 1e-8
        max_depth=50,  # ASL's Hessian slows down with depth
        max_width=16,  # at most 136 Hessian entries from one atom
        max_shift=0.1,  # a start that a row misses by more was probably chosen on purpose
    ),
    Costs(
        weighs_fill=True,
        budget=2.2,  # about what a row and a column cost the factorisation
        hessian_entry=0.3,  # the estimate counts entries that already exist
        nonlinear_row=0.25,
        bound_row=100,  # never paid: such a row only trades the variable for a slack
    ),
)

# `max`: it all but ignores fill, and takes first the pivots that leave the most others possible.
TEARING = Policy(
    Limits(
        max_variables=60,
        max_gain=1e10,  # this follows a matching, whose own gains are not counted here
        max_depth=6,  # beyond this depth and width, ASL needs minutes for a Hessian
        max_width=40,
    ),
    Costs(weighs_fill=True, entry=0.01, spoiled_pivot=10),
)
