"""What `solve` and the AMPL protocol share: from a model's file to its .sol file and an exit code."""

import sys

from .. import _api
from .._formats import files
from .._formats.nl_read import find_model
from .._presolve import method_name
from .._solvers.locate import IN_PROCESS
from .._solvers.options import Options
from .._solvers.solve import Request
from . import console


def solve_file(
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
    verbosity: int = 1,
) -> int:
    """Flags win over the presolve_* options."""
    outputs = [path for path in (output, report) if path is not None]
    files.require_distinct([find_model(model)], outputs)
    if output is not None:
        files.remove_stale(output)
    for path in outputs:
        files.require_writable(path)
    say = console.say if verbosity else console.silent
    solver = solver or options.own.get("presolve_solver")
    piped = files.PIPE in outputs
    log = console.writing_to(sys.stderr.buffer if piped else sys.stdout.buffer) if verbosity else None
    if piped and solver == IN_PROCESS:  # it can only print to standard output
        log = None
    request = Request(
        options,
        method_name(method or options.own.get("presolve_method", "auto"), paper),
        solver,
        options.switch("presolve_retry", True) if retry is None else retry,
        keep + tuple(options.own.get("presolve_keep", "").split()),
        *(paper, inline, keep_files or options.switch("presolve_keep_files", False), log, say),
    )
    solution = _api.fulfil(model, request)
    contents = {} if output is None else {output: _api.solution_content(solution)}
    files.write_files(contents | ({} if report is None else {report: console.as_json(solution.report)}))

    seconds = solution._details.get("seconds", {})
    if "hessian" in seconds:
        shares = ", ".join(f"{p} {100 * seconds[p] / sum(seconds[q] for q in _PARTS):.0f}%" for p in _PARTS)
        say(f"time in the solver: {shares}")
    if verbosity > 1:
        for attempt in solution._details.get("attempts", ()):
            say(
                "attempt {method}: {status} after {iterations} iterations and {seconds:.3f} s".format(
                    **attempt
                )
            )
        say(console.format_seconds(seconds))
    return conclude(
        solution,
        verbosity,
        solution._details.get("method") if len(solution._details.get("attempts", ())) > 1 else None,
    )


_PARTS = ("function", "jacobian", "hessian", "other")


def conclude(solution: _api.Solution, verbosity: int, retried: str | None = None) -> int:
    """Says how it ended, and gives the exit code. A failure is reported even under --quiet."""
    if solution.status != "solved":
        console.say(f"not solved ({solution.status}): {solution.message.removeprefix('nlpresolve: ')}")
        if solution._proven_infeasible:
            return console.INFEASIBLE
        return console.SOLVER_FAILED if solution._solver_crashed else console.NOT_SOLVED
    if verbosity:
        objective = "" if solution.objective is None else f", objective {solution.objective:.10g}"
        console.say(f"solved{f' on retry ({retried})' if retried else ''}{objective}")
    if verbosity and solution.check:
        console.say(f"residuals on the original model: {solution.check}")
    if solution.check and solution.check.fractional_integers:
        console.say(
            f"warning: {solution.check.fractional_integers} integer variables are fractional; the solver relaxed them"
        )
    return 0
