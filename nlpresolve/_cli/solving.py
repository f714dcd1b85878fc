"""What `solve` and the AMPL protocol share: from a model's file to its .sol file and an exit code."""

import contextlib
from typing import Any

import nlpresolve

from .._backends.options import Options
from .._errors import SolverError
from .._formats import files
from .._formats.load import ModelFile, input_files
from .._formats.save import format_json
from .._pipeline.request import Log
from .._pipeline.result import Result
from . import console, replies

_INSIDE_THE_SOLVER = ("function", "jacobian", "hessian", "other")


def solve_to_file(
    model: str,
    output: str,
    options: Options,
    *,
    report: str | None,
    quiet: bool,
    verbose: bool,
    **choices: Any,
) -> int:
    output, report = _destination(output), report and _destination(report)
    results = [path for path in (output, report) if path]
    _clear(results, input_files(model))
    try:
        with console.stdout_to_stderr() if files.PIPE in results else contextlib.nullcontext():
            solution = _solve(model, options, quiet, **choices)
    except SolverError as error:
        if report and error._solution:
            files.write_files({report: format_json(error._solution.report)})
        raise
    nlpresolve.write(solution, output, report=report)
    if not quiet:
        _say_shares(solution._result)
    if verbose:
        _say_details(solution._result)
    return console.conclude(solution, quiet)


def answer_client(
    stub: str, output: str | None, options: Options, bounds_file: str | None, wantsol: int | None
) -> tuple[int, int]:
    """Returns the exit code of `solve`, and that for a client. With `wantsol` None, no answer is printed."""
    output = output and _destination(output)
    _clear([output] if output else [], [*input_files(stub), *filter(None, [bounds_file])])
    with console.stdout_to_stderr() if output == files.PIPE else contextlib.nullcontext():
        solution = _solve(_with_bounds(stub, bounds_file) if bounds_file else stub, options, quiet=False)
    result = solution._result
    answer = replies.as_from_ipopt(result) if options.as_ipopt else replies.for_any_client(result)
    if answer and output:
        files.write_files({output: result.sol_file(answer)})
    if answer and wantsol is not None and output != files.PIPE:
        console.log(replies.printed(answer, result, wantsol).encode(errors="replace"))
    _say_shares(result)
    return console.conclude(solution, quiet=False), 0 if answer else result.exit_code


def _destination(path: str) -> str:
    return files.PIPE if path == "/dev/stdout" else path


def _with_bounds(stub: str, bounds_file: str) -> nlpresolve.Model:
    from .._formats.bounds_file import with_bounds_from

    model = nlpresolve.read(stub)
    return nlpresolve.Model(ModelFile(with_bounds_from(bounds_file, model._problem), None), model._seconds)


def _solve(
    model: nlpresolve.Model | str,
    options: Options,
    quiet: bool,
    method: str | None = None,
    solver: str | None = None,
    retry: bool | None = None,
    keep: tuple[str, ...] = (),
    paper: bool = False,
    inline: bool = False,
    keep_files: bool = False,
) -> nlpresolve.Solution:
    """Flags win over the presolve_* options."""
    keep_files = keep_files or options.switch("presolve_keep_files", False)
    return nlpresolve.solve(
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
