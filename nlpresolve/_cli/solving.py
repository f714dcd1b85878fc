"""What `solve` and the AMPL protocol share: from a model's file to its .sol file and an exit code."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .._engines.options import Options
from .._engines.transcript import Log
from .._formats import files
from .._formats.load import ModelFile, input_files, load_model
from .._pipeline.explanation import Source
from .._pipeline.result import Result
from .._pipeline.solve import Request, solve, solve_file
from .._request import request_for
from .._timing import Seconds
from . import console, replies

if TYPE_CHECKING:
    from .ampl import Call

_WRITE_SOL = 1  # a bit of `wantsol`
_INSIDE_THE_SOLVER = ("function", "jacobian", "hessian", "other")


def solve_to_file(
    model: str,
    output: str,
    options: Options,
    *,
    report: str | None,
    quiet: bool,
    verbose: bool,
    plan: bool,
    keep_files: bool,
    schur: str | None,
    **choices: Any,
) -> int:
    from .._formats.save import format_json  # a client's call does without

    options = options.with_own("presolve_schur", schur) if schur else options
    options = options.with_own("presolve_keep_files", "yes") if keep_files else options
    if plan:
        from .planning import print_plan

        return print_plan(model, request_for(options, console.LOG, **choices))
    output, report = _destination(output), report and _destination(report)
    results = [path for path in (output, report) if path]
    _clear(results, input_files(model))
    log = Log() if quiet else _aside(console.LOG) if files.PIPE in results else console.LOG
    result = _solve(model, None, request_for(options, log, **choices))
    contents = {} if result.error else {output: result.sol_file()}
    files.write_files(contents | ({report: format_json(result.report())} if report else {}))
    if result.error:
        raise result.error
    if not quiet:
        _say_shares(result, console.say)
    if verbose:
        _say_details(result)
    return console.conclude(result, quiet)


def answer_client(call: Call, options: Options, log: Log, source: Source | None = None) -> tuple[int, Result]:
    """Where a file is expected, the exit code is 0 if there is one, as from any AMPL solver."""
    assert call.stub is not None
    stub, bounds_file, output = call.stub, call.value("-b"), call.value("-o")
    wantsol = int(options.number("wantsol", "-s" in call.flags))
    expects_file = call.has_client or output is not None
    if output is None and (call.has_client or wantsol & _WRITE_SOL):
        output = files.stem(stub) + ".sol"
    output = output and _destination(output)
    _clear([output] if output else [], [*input_files(stub), *filter(None, [bounds_file])])
    request = request_for(options, _aside(log) if output == files.PIPE else log)
    result = _solve(stub, bounds_file, request._replace(source=source))
    if result.error:
        raise result.error
    answer = replies.as_from_ipopt(result) if options.as_ipopt else replies.for_any_client(result)
    if answer and call.has_client and not files.is_stream(stub) and replies.is_from_jump(stub):
        answer = replies.for_jump(answer)
    if answer and output:
        files.write_files({output: result.sol_file(answer)})
    if answer and not call.has_client and output != files.PIPE:
        console.log(replies.printed(answer, result, wantsol).encode(errors="replace"))
    _say_shares(result, log.note)
    code = console.conclude(result, False, log.note)
    return (0 if answer else result.exit_code) if expects_file else code, result


def _aside(log: Log) -> Log:
    """Keeps standard output clean for a result."""
    return log._replace(solver=log.errors)


def _destination(path: str) -> str:
    return files.PIPE if path == "/dev/stdout" else path


def _solve(stub: str, bounds_file: str | None, request: Request) -> Result:
    request = request._replace(is_ctrl_c=console.is_ctrl_c)
    if not bounds_file:
        return solve_file(stub, request)
    from .._formats.bounds_file import with_bounds_from

    seconds = Seconds()
    with seconds.of("read"):
        problem = with_bounds_from(bounds_file, load_model(stub).problem)
    return solve(ModelFile(problem, None), request, seconds)


def _clear(results: list[str], inputs: list[str]) -> None:
    """Before the solve: nobody may take an old result for a new one, or wait for one that has no place."""
    files.require_distinct(inputs, results)
    for path in results:
        files.remove_stale(path)
    for path in results:
        files.require_writable(path)


def _say_shares(result: Result, say: Callable[[str], None]) -> None:
    """Only our own derivatives can be timed."""
    if all(part in result.seconds for part in _INSIDE_THE_SOLVER):
        total = sum(result.seconds[part] for part in _INSIDE_THE_SOLVER)
        shares = (f"{part} {result.seconds[part] / total:.0%}" for part in _INSIDE_THE_SOLVER)
        say(f"time in the solver: {', '.join(shares)}")


def _say_details(result: Result) -> None:
    for method, status, iterations, seconds, *_ in result.attempts:
        count = "" if iterations is None else f"{iterations} iterations and "
        console.say(f"attempt {method}: {status} after {count}{seconds:.3f} s")
    console.say(console.format_seconds(result.seconds))
