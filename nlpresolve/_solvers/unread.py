"""The last resort for a model that we cannot read: the solver gets the file, and its answer is final."""

import os
import warnings

from .._errors import NlpresolveWarning
from .._formats.nl_read import UnsupportedError
from .._timing import Seconds
from .attempt import Events
from .guard import guarded_folder
from .locate import IN_PROCESS, find_solver
from .outcome import ORIGINAL, Outcome, Record
from .program import ProgramAttempt, lay_down
from .request import Request


def solve_unread(error: UnsupportedError, request: Request) -> Outcome:
    """Raises `error` if the solver cannot read the file either."""
    warnings.warn(f"{error}; solving the model unreduced and unchecked", NlpresolveWarning, stacklevel=2)
    solver = find_solver(request.solver)
    if solver == IN_PROCESS:
        solver = find_solver("ipopt")
    header, events = error.header, Events()
    with guarded_folder(request.keep_files) as folder:
        if request.keep_files:
            request.say(f"the solver's files stay in {folder}")
        stub = os.path.join(folder, ORIGINAL)
        options = lay_down(stub, {".nl": error.content}, solver, request.options)
        attempt = ProgramAttempt(events, request.log, solver, stub, options, (header.n_vars, header.n_rows))
        try:
            attempt.start()
            while not attempt.done:
                events.get()
        finally:
            attempt.stop()
    if attempt.answer is None:
        raise attempt.error or error
    return Outcome(
        header,
        attempt.answer,
        check=None,
        method=ORIGINAL,
        iterations=attempt.iterations,
        attempts=(Record(ORIGINAL, attempt.answer.status, attempt.iterations, attempt.elapsed),),
        seconds=Seconds(solve=attempt.elapsed),
    )
