"""A model and an answer in the terms of IPOPT's C interface, as the ipopt program would translate them."""

import numpy as np

from .._model.arrays import Floats
from .._model.problem import Answer, Problem, Target
from .ipopt_words import IPOPT_WORDS
from .options import Options

# The result code that the ipopt program gives each return status.
_CODES = {
    0: 0,
    1: 1,
    2: 200,
    3: 500,
    4: 300,
    5: 403,
    6: 2,
    -1: 400,
    -2: 501,
    -3: 502,
    -4: 401,
    -5: 402,
    -13: 550,
}


def unsupported_feature(problem: Problem) -> str | None:
    """What a model has that only the ipopt program can deal with."""
    if problem.tape.opaque_outputs().any():
        lacks_libraries = problem.tape.imports.functions and not problem.tape.imports.can_call
        return (
            "imported functions that we cannot call" if lacks_libraries else "operators without derivatives"
        )
    if problem.n_logical or (problem.complement >= 0).any():
        return "logical or complementarity rows"
    return "several objectives" if problem.n_objectives > 1 else None


def start_of(problem: Problem) -> list[Floats]:
    """x, and the multipliers of the rows and both bounds. IPOPT reads those only for a warm start."""
    sense, n_vars = problem.sense(), problem.n_vars
    lower, upper = (problem.suffix(name, Target.VARIABLE) for name in ("ipopt_zL_in", "ipopt_zU_in"))
    return [
        np.where(np.isnan(problem.x0), np.maximum(problem.lower, np.minimum(problem.upper, 0.0)), problem.x0),
        -sense * np.nan_to_num(problem.y0),
        sense * lower.dense(n_vars) if lower else np.ones(n_vars),
        -sense * upper.dense(n_vars) if upper else np.ones(n_vars),
    ]


def user_scales(problem: Problem, options: Options) -> tuple[float, Floats, Floats] | None:
    """Of the objective, the variables and the rows, if the options ask for them."""
    if options.word("nlp_scaling_method") != "user-scaling":
        return None

    def factors(target: Target, size: int) -> Floats:
        suffix = problem.suffix("scaling_factor", target)
        found = suffix.dense(size) if suffix else np.ones(size)
        return np.where((found > 0) | ((found < 0) & (target == Target.OBJECTIVE)), found, 1.0)

    objective = float(factors(Target.OBJECTIVE, 1)[0])
    return objective, factors(Target.VARIABLE, problem.n_vars), factors(Target.ROW, problem.n_rows)


def answer_of(solver: str, status: int, sense: float, *vectors: Floats) -> Answer:
    """`vectors` are those of `start_of`, as IPOPT has left them."""
    x, y, z_lower, z_upper = vectors
    code = _CODES.get(status, 599)
    return Answer(f"{solver}: {IPOPT_WORDS[code]}", code, x, -sense * y, sense * z_lower, -sense * z_upper)
