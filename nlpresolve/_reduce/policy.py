"""Which pivots the eliminator may take, and what each one costs."""

from math import inf
from typing import NamedTuple

NOISE = 1e-9  # a coefficient this small beside those that its row has had may be round-off
LEAST_PIVOT = 1e-4  # beside the largest constant coefficient of its row


class Policy(NamedTuple):
    # The rows to use.
    most_variables: float = inf
    linear_only: bool = False
    equal_coefficients: bool = False

    # Limits on a pivot. A gain is the derivative of an eliminated variable by a survivor.
    least_pivot: float = LEAST_PIVOT
    most_gain: float = 1e12  # through constant coefficients
    most_slope: float = inf  # at the start point, relative to the variables' sizes there
    most_depth: float = inf  # nested atoms between a row and a variable
    most_width: float = inf  # variables in one atom, whose Hessian may be dense
    most_shift: float = inf  # of a given start value by a linear row, relative to its size

    # Costs, in Jacobian entries. Without `weigh`, all allowed pivots are taken, least work first.
    weigh: bool = False
    most_cost: float = inf
    entry_cost: float = 1.0  # for each Jacobian entry gained, less those lost
    hessian_cost: float = 0.0  # for each Hessian entry, estimated
    bound_row_cost: float = 0.0  # when the variable's bounds need a row
    nonlinear_row_cost: float = 0.0  # for each linear row that turns nonlinear
    spoiled_pivot_cost: float = 0.0  # for each other pivot that it makes impossible
