"""The size and sparsity of a problem."""

import numpy as np

from .derivatives import Incidence, count_hessian_entries
from .problem import Problem

Stats = dict[str, int | float | None]


def structure(problem: Problem) -> Stats:
    """Counts come from the expressions, not from the file's header."""
    incidence = Incidence.of(problem.tape)
    entries = int(incidence.indptr[problem.n_rows])
    linear = entries - int(np.count_nonzero(incidence.nonlinear[:entries]))
    return {
        "variables": problem.n_vars,
        "constraints": problem.n_rows,
        "equalities": int(np.count_nonzero(problem.row_lower == problem.row_upper)),
        "nonlinear_constraints": int(np.count_nonzero(problem.tape.nonlinear_outputs()[: problem.n_rows])),
        "integer_variables": int(np.count_nonzero(problem.integer)),
        "jacobian_nonzeros": entries,
        "linear_nonzeros": linear,
        "nonzeros_per_row": entries / max(problem.n_rows, 1),
        "linear_nonzeros_per_row": linear / max(problem.n_rows, 1),
        "hessian_nonzeros": count_hessian_entries(problem.tape),
    }
