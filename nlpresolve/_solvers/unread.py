"""The last resort for a model that we cannot read: the solver gets the file, and its answer goes back as it is."""

import os
import warnings
from queue import SimpleQueue

from .._errors import NlpresolveWarning
from .._formats.files import scratch_folder, write_files
from .._formats.nl_read import UnsupportedError
from .._model.problem import Answer
from .attempt import Attempt
from .locate import IN_PROCESS, find_solver
from .program import ProgramAttempt
from .solve import Request


def solve_unread(error: UnsupportedError, request: Request) -> Answer:
    """Raises `error` if the solver cannot read the file either."""
    warnings.warn(f"{error}; solving the model unreduced and unchecked", NlpresolveWarning, stacklevel=2)
    solver = find_solver("ipopt" if request.solver == IN_PROCESS else request.solver)
    events: SimpleQueue[Attempt] = SimpleQueue()
    with scratch_folder(request.keep_files) as folder:
        stub = os.path.join(folder, "original")
        write_files({stub + ".nl": error.content})
        attempt = ProgramAttempt(
            events, request.log, solver, stub, request.options, (error.header.n_vars, error.header.n_rows)
        )
        attempt.start()
        try:
            while not attempt.done:
                events.get()
        finally:
            attempt.stop()
    if attempt.answer is None:
        raise error
    return attempt.answer
