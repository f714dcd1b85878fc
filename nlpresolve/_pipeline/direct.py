"""The direct way: the solver starts on the client's own file, and if it solves it, nothing more is done.

This must add next to nothing to a call of a hundredth of a second. So the modules on this way load neither
NumPy nor the slower parts of the standard library: `re`, `enum`, `typing`, `dataclasses`, `contextlib`,
`collections`, `threading` and `subprocess`. Each imports what its annotations need under a `TYPE_CHECKING`
of its own. Whatever else happens, the full way takes over the solver's process, so no work is done twice.
"""

from __future__ import annotations

import os
from time import perf_counter

from .._backends.launch import HELD, Launch
from .._backends.library import find_library
from .._backends.locate import IN_PROCESS, find_solver
from .._backends.log import iterations_in
from .._backends.probation import Probation
from .._backends.schur import loading_options, wants_schur
from .._errors import SolverError
from .._formats.outline import may_have_sets, read_code, read_outline
from .._posix import usable_cores
from .progress import Progress
from .route import DEFAULT, choose_route, repays_reading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._backends.log import Log
    from .._backends.options import Options
    from .._formats.outline import Outline
    from .route import Route

PRESSING = 1 / 3  # of a time limit; after it, an attempt's turn is over sooner, so that others get theirs
_SOLVED = range(100)  # result codes


class Direct:
    """The solver at work on the user's file, and why."""

    def __init__(self, launch: Launch, outline: Outline, route: Route, path: str) -> None:
        self.launch, self.route = launch, route
        self.outline, self._path = outline, path

    @staticmethod
    def begin(stub: str, options: Options) -> Direct | None:
        """None if the call asks for more than that, or if anything is amiss: the full way then says what."""
        stub, own = stub.removesuffix(".nl"), options.own
        path, answer = stub + ".nl", stub + ".sol"
        is_plain_call = (
            own.get("presolve_method", DEFAULT).lower() == DEFAULT
            and not own.get("presolve_keep")
            and not options.switch("presolve_keep_files", False)
            and not options.needs_new_file
        )
        # ASL takes a path with `=` in it for an option.
        if not is_plain_call or "=" in stub or not os.path.isfile(path) or os.path.islink(answer):
            return None
        if not os.access(os.path.dirname(stub) or ".", os.W_OK) or not (outline := read_outline(path)):
            return None
        route = choose_route(outline, options, options.switch("presolve_retry", True))
        if route.looks_at_once and usable_cores() == 1:  # the solver would take its time from presolve
            return None
        try:
            if os.path.isfile(answer):
                os.remove(answer)
            solver = find_solver(own.get("presolve_solver"))
            if solver == IN_PROCESS or os.path.exists(answer):
                return None
            if not wants_schur(options, outline.size, outline.is_square, solver):
                return Direct(Launch(solver, stub, options), outline, route, path)
            if options.without_filed(loading_options()).needs_new_file:
                return None
            if repays_reading(outline, os.path.getsize(path), options) and find_library(solver):
                return None
            return Direct(Probation(solver, stub, options, schur=True), outline, route, path)
        except (OSError, SolverError):
            return None

    def abandon(self) -> None:
        """Ends the solver. Its answer goes too: it may be half written, or not be the one that stands."""
        self.launch.close()
        if os.path.isfile(self.launch.answer_path):
            os.remove(self.launch.answer_path)

    def solves(self, options: Options, log: Log) -> bool:
        """Follows the solver until it has solved the model, or until the full way must take over."""
        launch, route = self.launch, self.route
        if route.looks_at_once:
            return False
        log.note(route.reason)
        if self.outline.hints_at_trouble or may_have_sets(self._path):
            return False
        # Our factorisation repays loading the full way now, so that presolve can begin at once if it must.
        if route.looks_when_astray and isinstance(launch, Probation) and usable_cores() > 1:
            __import__("nlpresolve._pipeline.solve")
        progress = Progress(self.outline.size, options.given_at, self.outline)
        pressing = options.given_at + PRESSING * options.time_limit
        for lines in launch.follow(log):
            for iteration in iterations_in(lines):
                progress.note(iteration)
            if progress.gave_way_at is not None or (progress.is_astray and route.looks_when_astray):
                return False
            is_overdue = perf_counter() > pressing or progress.is_stuck
            if not launch.has_ended and (is_overdue or len(launch.log) > HELD):
                return False
        return launch.exit_code == 0 and read_code(launch.answer_path) in _SOLVED
