"""`nlpresolve -v --verbose`: the solvers that are found, and what each can take of ours, by trying it."""

import os
import platform
import sys

from .. import __version__
from .._engines.discovery import find_solver, installed
from .._engines.factorisation import factorisation_library
from .._engines.options import Options
from .._engines.solver import FIRST_WITH_OUR_CODE, Solver
from .._errors import SolverError
from .._pipeline.policy import LIBRARY, ORIGINAL, Attempt
from .._pipeline.rehearsal import little_model
from .._pipeline.result import Result
from .._pipeline.solve import Request, play
from .._restore.verdict import no_answer
from .._timing import Seconds

_PATIENCE_SECONDS = 10  # for a model of one variable, even from a cold disk


def print_inventory() -> int:
    print(f"nlpresolve {__version__}, on Python {platform.python_version()} in {sys.prefix}")
    print(f"factorisation: {factorisation_library() or 'none, since it could not be built'}")
    default, solvers = find_solver(None), dict[str, Solver]()  # without any, that says how to get one
    for solver in installed():
        solvers.setdefault(solver.path if solver.is_library else os.path.realpath(solver.path), solver)
    for solver in solvers.values():
        print(f"\n--solver {solver.path}" + " (the default)" * (solver.path == default.path))
        print("".join(f"    {line}\n" for line in _described(solver)), end="", flush=True)
    return 0


def _described(solver: Solver) -> list[str]:
    name, version = solver.identity
    title = " ".join(filter(None, [name, ".".join(map(str, version))]))
    if not solver.is_ipopt_itself:
        why = "only with --schur yes, since it is a script" if solver.factorisation else "no, it is not IPOPT"
        return [title, f"takes our factorisation: {why}"]
    plain = _tried(solver, False)
    message = plain.verdict.answer.message.strip()
    if not plain.verdict.answer.claims_solved:
        return [title, f"does not work: {message.removeprefix('nlpresolve: ')}"]
    lines = [message.partition(":")[0], *([f"library: {solver.library}"] if solver.library else [])]
    if version < FIRST_WITH_OUR_CODE:
        factorisation = "no, that needs IPOPT 3.14"
    elif solver.factorisation and _tried(solver, True).schur:
        factorisation = "yes"
    elif solver.factorisation and _tried(solver, True, "yes").schur:
        factorisation = "only with --schur yes, since its own may be better than MUMPS"
    else:
        factorisation = "no, it does not load it"
    attempts = _tried(solver, False, engine=LIBRARY).attempts if solver.library else ()
    derivatives = "yes" if attempts and attempts[-1].engine == LIBRARY else "no, that needs its library, 3.14"
    return [*lines, f"takes our factorisation: {factorisation}", f"takes our derivatives: {derivatives}"]


def _tried(solver: Solver, factorisation: bool, schur: str = "auto", engine: str = "") -> Result:
    """The user's options stay out of it."""
    environment = {key: value for key, value in os.environ.items() if not key.lower().endswith("_options")}
    arguments = [f"option_file_name={os.devnull}", f"presolve_schur={schur}"]
    options = Options.gather(arguments, environment=environment)
    options = options.but(timeout=_PATIENCE_SECONDS)
    form, request = little_model(0.0, True), Request(options, solver=solver.path)
    assert form.job.problem is not None
    facts = request.facts(form.job.problem)
    plain = facts.plain(Attempt(ORIGINAL, ORIGINAL, leads=True))
    once = plain._replace(factorisation=factorisation, engine=engine or plain.engine)
    result = Result(form.job.problem, no_answer("it did not start"), ORIGINAL, seconds=Seconds())
    try:
        return play(facts, lambda *_: form, request._replace(attempts=lambda *_: [once]), result)
    except SolverError as error:
        return result._replace(verdict=no_answer(error))
