"""Which backend a model gets."""

from .._model.problem import Problem
from .backend import Backend
from .locate import IN_PROCESS, find_solver
from .log import Log
from .options import Options
from .program import Program


def choose_backend(name: str | None, options: Options, problem: Problem | None, log: Log) -> Backend:
    """`name` is the user's choice, if any. A `problem` of None is a file that we cannot read."""
    solver = find_solver(name)
    if solver != IN_PROCESS:
        return Program(solver, options, problem, log)
    if problem is not None:
        from . import in_process  # few solves need it
        from .c_interface import unsupported_feature

        feature = unsupported_feature(problem)
        if feature is None:
            return in_process.InProcessIpopt(options, problem, log)
        log.note(f"the model has {feature}, so it goes to the ipopt program")
    return Program(find_solver("ipopt"), options, problem, log)
