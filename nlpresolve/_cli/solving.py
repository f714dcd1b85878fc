"""What `solve` and the AMPL protocol share: from a model's file to its .sol file and an exit code."""

import contextlib

from .._formats import files
from .._presolve import method_name
from .._solvers.options import Options
from .._solvers.outcome import Outcome
from .._solvers.request import Request
from .._solvers.solve import solve_file
from .._solvers.source import input_files
from . import console

_INSIDE_THE_SOLVER = ("function", "jacobian", "hessian", "other")


def solve_to_file(
    model: str,
    output: str | None,
    options: Options,
    *,
    method: str | None = None,
    solver: str | None = None,
    retry: bool | None = None,
    keep: tuple[str, ...] = (),
    paper: bool = False,
    inline: bool = False,
    keep_files: bool = False,
    report: str | None = None,
    quiet: bool = False,
    verbose: bool = False,
) -> int:
    """Flags win over the presolve_* options."""
    output, report = (files.PIPE if path == "/dev/stdout" else path for path in (output, report))
    results = [path for path in (output, report) if path]
    _clear(results, model)
    request = Request(
        options,
        method_name(method or options.own.get("presolve_method", "auto"), paper),
        solver=solver or options.own.get("presolve_solver"),
        retry=options.switch("presolve_retry", True) if retry is None else retry,
        keep=(*keep, *options.own.get("presolve_keep", "").split()),
        paper=paper,
        inline=inline,
        keep_files=keep_files or options.switch("presolve_keep_files", False),
        log=None if quiet else console.log,
        say=console.silent if quiet else console.say,
    )
    with console.stdout_to_stderr() if files.PIPE in results else contextlib.nullcontext():
        outcome = solve_file(model, request)
    contents = {output: outcome.sol_file()} if output and not outcome.error else {}
    if report:
        contents[report] = console.as_json(outcome.report())
    files.write_files(contents)
    if outcome.error:
        raise outcome.error
    if not quiet:
        _say_shares(outcome)
    if verbose:
        _say_details(outcome)
    return console.conclude(outcome, quiet)


def _clear(results: list[str], model: str) -> None:
    """Before the solve: nobody may take an old result for a new one, or wait for one that has no place."""
    files.require_distinct(input_files(model), results)
    for path in results:
        files.remove_stale(path)
    for path in results:
        files.require_writable(path)


def _say_shares(outcome: Outcome) -> None:
    """Only cyipopt's callbacks can be timed."""
    if all(part in outcome.seconds for part in _INSIDE_THE_SOLVER):
        total = sum(outcome.seconds[part] for part in _INSIDE_THE_SOLVER)
        shares = (f"{part} {outcome.seconds[part] / total:.0%}" for part in _INSIDE_THE_SOLVER)
        console.say(f"time in the solver: {', '.join(shares)}")


def _say_details(outcome: Outcome) -> None:
    for method, status, iterations, seconds in outcome.attempts:
        count = "" if iterations is None else f"{iterations} iterations and "
        console.say(f"attempt {method}: {status} after {count}{seconds:.3f} s")
    console.say(console.format_seconds(outcome.seconds))
