"""What `solve` and the AMPL protocol share: from a model's file to its .sol file and an exit code."""

import contextlib

import nlpresolve

from .._backends.options import Options
from .._errors import SolverError
from .._formats import files
from .._formats.load import input_files
from .._formats.save import format_json
from .._pipeline.request import Log
from .._pipeline.result import Result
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
    """Flags win over the presolve_* options. A `report` needs an `output`."""
    output, report = (files.PIPE if path == "/dev/stdout" else path for path in (output, report))
    results = [path for path in (output, report) if path]
    _clear(results, input_files(model))
    keep_files = keep_files or options.switch("presolve_keep_files", False)
    try:
        with console.stdout_to_stderr() if files.PIPE in results else contextlib.nullcontext():
            solution = nlpresolve.solve(
                model,
                method or options.own.get("presolve_method", "auto"),
                solver=solver or options.own.get("presolve_solver"),
                options=options.with_own("presolve_keep_files", str(keep_files)),
                retry=options.switch("presolve_retry", True) if retry is None else retry,
                keep=(*keep, *options.own.get("presolve_keep", "").split()),
                paper=paper,
                inline=inline,
                log=Log() if quiet else Log(console.log, console.say),
            )
    except SolverError as error:
        if report and error._solution:
            files.write_files({report: format_json(error._solution.report)})
        raise
    if output:
        nlpresolve.write(solution, output, report=report)
    if not quiet:
        _say_shares(solution._result)
    if verbose:
        _say_details(solution._result)
    return console.conclude(solution, quiet)


def _clear(results: list[str], inputs: list[str]) -> None:
    """Before the solve: nobody may take an old result for a new one, or wait for one that has no place."""
    files.require_distinct(inputs, results)
    for path in results:
        files.remove_stale(path)
    for path in results:
        files.require_writable(path)


def _say_shares(result: Result) -> None:
    """Only cyipopt's callbacks can be timed."""
    if all(part in result.seconds for part in _INSIDE_THE_SOLVER):
        total = sum(result.seconds[part] for part in _INSIDE_THE_SOLVER)
        shares = (f"{part} {result.seconds[part] / total:.0%}" for part in _INSIDE_THE_SOLVER)
        console.say(f"time in the solver: {', '.join(shares)}")


def _say_details(result: Result) -> None:
    for method, status, iterations, seconds in result.attempts:
        count = "" if iterations is None else f"{iterations} iterations and "
        console.say(f"attempt {method}: {status} after {count}{seconds:.3f} s")
    console.say(console.format_seconds(result.seconds))
