"""What `solve` and the AMPL protocol share: from a model's file to its .sol file and an exit code."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import nlpresolve

from .._api import fulfil
from .._backends.log import Log
from .._backends.options import Options
from .._backends.schur import SCHUR_KEY
from .._errors import SolverError
from .._formats import files
from .._formats.load import ModelFile, input_files
from .._formats.save import format_json
from .._pipeline.direct import Direct
from .._pipeline.request import Request
from .._pipeline.result import Result
from .._pipeline.route import DEFAULT
from .._reduce.methods import find_method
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
    **choices: Any,
) -> int:
    output, report = _destination(output), report and _destination(report)
    results = [path for path in (output, report) if path]
    _clear(results, input_files(model))
    try:
        with _stdout_to_stderr() if files.PIPE in results else contextlib.nullcontext():
            solution = _solve(model, options, Log() if quiet else console.LOG, **choices)
    except SolverError as error:
        if report and error._solution:
            files.write_files({report: format_json(error._solution.report)})
        raise
    nlpresolve.write(solution, output, report=report)
    if not quiet:
        _say_shares(solution._result, console.say)
    if verbose:
        _say_details(solution._result)
    return console.conclude(solution, quiet)


def answer_client(call: Call, options: Options, log: Log, direct: Direct | None) -> tuple[int, Result]:
    """Where a file is expected, the exit code is 0 if there is one, as from any AMPL solver."""
    assert call.stub is not None
    stub, bounds_file, output = call.stub, call.value("-b"), call.value("-o")
    wantsol = int(options.number("wantsol", "-s" in call.flags))
    expects_file = call.has_client or output is not None
    if output is None and (call.has_client or wantsol & _WRITE_SOL):
        output = files.stem(stub) + ".sol"
    output = output and _destination(output)
    if not direct:  # or an answer that is there is the solver's
        _clear([output] if output else [], [*input_files(stub), *filter(None, [bounds_file])])
    with _stdout_to_stderr() if output == files.PIPE else contextlib.nullcontext():
        solution = _solve(_with_bounds(stub, bounds_file) if bounds_file else stub, options, log, direct)
    if direct:
        direct.abandon()
    result = solution._result
    answer = replies.as_from_ipopt(result) if options.as_ipopt else replies.for_any_client(result)
    if answer and output:
        files.write_files({output: result.sol_file(answer)})
    if answer and not call.has_client and output != files.PIPE:
        console.log(replies.printed(answer, result, wantsol).encode(errors="replace"))
    _say_shares(result, log.note)
    code = console.conclude(solution, False, log.note)
    return (0 if answer else result.exit_code) if expects_file else code, result


@contextlib.contextmanager
def _stdout_to_stderr() -> Iterator[None]:
    """Keeps standard output clean for a result, also of what IPOPT prints from inside this process."""
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        os.dup2(saved, 1)
        os.close(saved)


def _destination(path: str) -> str:
    return files.PIPE if path == "/dev/stdout" else path


def _with_bounds(stub: str, bounds_file: str) -> nlpresolve.Model:
    from .._formats.bounds_file import with_bounds_from

    model = nlpresolve.read(stub)
    return nlpresolve.Model(ModelFile(with_bounds_from(bounds_file, model._problem), None), model._seconds)


def _solve(
    model: nlpresolve.Model | str,
    options: Options,
    log: Log,
    direct: Direct | None = None,
    method: str | None = None,
    solver: str | None = None,
    retry: bool | None = None,
    keep: tuple[str, ...] = (),
    paper: bool = False,
    inline: bool = False,
    keep_files: bool = False,
    schur: str | None = None,
) -> nlpresolve.Solution:
    """Flags win over the presolve_* options."""
    keep_files = keep_files or options.switch("presolve_keep_files", False)
    options = options.with_own(SCHUR_KEY, schur) if schur else options
    request = Request(
        find_method(method or options.own.get("presolve_method", DEFAULT), paper),
        solver or options.own.get("presolve_solver"),
        options.with_own("presolve_keep_files", str(keep_files)),
        options.switch("presolve_retry", True) if retry is None else retry,
        (*keep, *options.own.get("presolve_keep", "").split()),
        inline,
        log,
        direct,
    )
    return fulfil(request, model)


def _clear(results: list[str], inputs: list[str]) -> None:
    """Before the solve: nobody may take an old result for a new one, or wait for one that has no place."""
    files.require_distinct(inputs, results)
    for path in results:
        files.remove_stale(path)
    for path in results:
        files.require_writable(path)


def _say_shares(result: Result, say: Callable[[str], None]) -> None:
    """Only cyipopt's callbacks can be timed."""
    if all(part in result.seconds for part in _INSIDE_THE_SOLVER):
        total = sum(result.seconds[part] for part in _INSIDE_THE_SOLVER)
        shares = (f"{part} {result.seconds[part] / total:.0%}" for part in _INSIDE_THE_SOLVER)
        say(f"time in the solver: {', '.join(shares)}")


def _say_details(result: Result) -> None:
    for method, status, iterations, seconds in result.attempts:
        count = "" if iterations is None else f"{iterations} iterations and "
        console.say(f"attempt {method}: {status} after {count}{seconds:.3f} s")
    console.say(console.format_seconds(result.seconds))
