"""The one route: load, facts, policy, runner, and the result."""

import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from .._engines.engine import Engine, Job
from .._engines.library import Library
from .._engines.options import Options
from .._engines.profiles import profile_of
from .._engines.program import Program
from .._engines.solver import CYIPOPT, find_solver
from .._engines.transcript import Log, OutputFile
from .._errors import NlpresolveWarning, RefusalError, SolverError
from .._formats.files import PathLike, label
from .._formats.load import ModelFile, parse_model, read_content
from .._formats.nl_read import parse_header
from .._imported.binding import PATIENCE, Binding
from .._model.problem import UNO_Z_NAMES, Answer, Problem, Shape
from .._restore.postsolve import warn_of_incomplete_suffixes
from .._restore.verdict import INTERRUPTED, NO_ANSWER, OUT_OF_CPU_TIME, OUT_OF_TIME, Verdict, no_answer
from .._timing import Seconds
from .clock import Clock
from .explanation import explained
from .faults import go_on_after
from .forms import Form, Forms, Wishes
from .policy import (
    DEFAULT,
    INCOMPLETE,
    LIBRARY,
    ORIGINAL,
    PROGRAM,
    Attempt,
    Facts,
    Settings,
    attempts,
    needs_program,
)
from .rehearsal import little_model
from .result import Result
from .runner import Maker, Runner
from .trial import Trial


class Request(NamedTuple):
    options: Options
    method: str = DEFAULT
    solver: str | None = None
    retry: bool = True
    wishes: Wishes = Wishes()
    log: Log = Log()
    is_ctrl_c: Callable[[], bool] = bool  # see `Runner.play`
    places: Sequence[str] = ()  # for temporary files, if the usual ones have no room
    settings: Settings = Settings()
    choose: Callable[[Facts, Settings], list[Attempt]] = attempts


def request_for(
    options: Options,
    log: Log,
    method: str | None = None,
    solver: str | None = None,
    retry: bool | None = None,
    keep: Sequence[str] = (),
    paper: bool = False,
    inline: bool = False,
) -> Request:
    """Arguments win over the presolve_* options. A bad one is an error whatever the model and the solver."""
    method = (options.own.get("presolve_method", DEFAULT) if method is None else method).lower()
    if method != DEFAULT or paper:
        from .._reduce.methods import find_method  # the ordinary call needs no reductions

        find_method(method, paper)
    options = options.with_own("presolve_schur", options.schur)
    retry = options.switch("presolve_retry", True) if retry is None else retry
    wishes = Wishes((*keep, *options.own.get("presolve_keep", "").split()), method * paper, inline)
    return Request(options, method, solver or options.own.get("presolve_solver"), retry, wishes, log)


def plan(problem: Problem | None, request: Request) -> list[Attempt]:
    with _binding(request) as binding:
        return request.choose(_facts(problem and binding.bind_or_warn(problem), request), request.settings)


def solve_file(path: PathLike, request: Request) -> Result:
    """The solver gets a model that we cannot read as it is, and its answer is final."""
    seconds = Seconds()
    with seconds.of("read"):
        content, path = read_content(path)
        try:
            model: ModelFile | Exception = parse_model(content, path)
        except Exception as error:
            model = error
    request = request._replace(places=[os.path.dirname(path) or "."])
    if isinstance(model, ModelFile):
        return solve(model, request, seconds)
    if isinstance(model, RefusalError):
        warnings.warn(f"{model}; solving the model unreduced and unchecked", NlpresolveWarning, stacklevel=2)
    else:
        go_on_after(model, f"reading {label(path)} for presolve and the check")
    header = parse_header(content, path)
    form = Form(Job(ORIGINAL, Shape(header.n_rows, header.n_vars), None, content))
    result = Result(header, no_answer("the solver did not start"), ORIGINAL, seconds=seconds)
    try:
        result = _play(_facts(None, request), lambda *_: form, request, result)
    except SolverError as error:
        return result._replace(verdict=no_answer(error), error=error)
    if result.verdict.answer.code == NO_ANSWER:  # the solver cannot read it either
        raise model
    return result


def solve(model: ModelFile, request: Request, seconds: Seconds) -> Result:
    """A solver that cannot be found or started shows in the result, which still has a report to give."""
    with _binding(request) as binding:
        with seconds.of("read"):
            model = model._replace(problem=binding.bind(model.problem))
        result = _solve(model, request, seconds)
    answer, functions = result.verdict.answer, model.problem.tape.imports.functions
    if not (answer.code == NO_ANSWER and any(function.name in answer.message for function in functions)):
        binding.warn()  # or the solver has said it
    return result


def _binding(request: Request) -> Binding:
    options, settings = request.options, request.settings
    patience = min(PATIENCE, max(settings.library_share * options.time_limit, settings.least_library))
    return Binding(options.flags, options.environment, patience)


def _facts(problem: Problem | None, request: Request) -> Facts:
    solver = find_solver(request.solver)
    if solver.path == CYIPOPT and (feature := needs_program(problem) if problem else "what we cannot read"):
        request.log.note(f"the model has {feature}, so it goes to the ipopt program")
        solver = find_solver("ipopt")
    options = request.options.as_read_by(solver.name)
    return Facts(
        problem, solver, options, profile_of(solver, options, problem), request.method, request.retry
    )


def _clock(options: Options, request: Request, result: Result) -> Clock:
    return Clock(options.given_at, options.time_limit, result.seconds.get("read", 0.0), request.settings)


def _solve(model: ModelFile, request: Request, seconds: Seconds) -> Result:
    verdict, options = no_answer("no form of the model could be given to the solver"), request.options
    result = Result(model.problem, verdict, request.method, iterations=0, seconds=seconds)
    try:
        facts = _facts(model.problem, request)
        result = _play(facts, Forms(model, facts, request.wishes, seconds).make, request, result)
        result, options = _rehearsed(result, facts, request), facts.options
    except SolverError as error:  # which matters only if presolve cannot answer alone
        method = "auto" if request.method == DEFAULT else request.method
        form = Forms(model, None, request.wishes, seconds).make(Attempt(method, method), float("inf"))
        result = result._replace(method=method, presolved=form and form.presolved)
        if not (form and form.presolved and form.verdict):
            return result._replace(verdict=no_answer(error), error=error)
        request.log.note(form.presolved.summary())
        result = result._replace(verdict=form.verdict)
    if result.is_refused or result.verdict.answer.code == INTERRUPTED:
        return result
    return explained(result, model.problem, _clock(options, request, result))


def _play(facts: Facts, make: Maker, request: Request, result: Result) -> Result:
    """Fills in the `result` from the trial that stands, if any could begin."""
    solver, options, log = facts.solver, facts.options, request.log
    engines: dict[str, Engine] = {LIBRARY: Library(solver)}
    if solver.path != CYIPOPT:
        engines[PROGRAM] = Program(solver, facts.profile.infinity, request.places, log.note)
    clock, output_file = _clock(options, request, result), OutputFile(options)
    runner = Runner(make, engines, solver.factorisation, options, log, clock, result.seconds)
    best, trials = runner.play(request.choose(facts, request.settings), request.is_ctrl_c), runner.trials
    if best is None:
        return result
    run, form, is_first = best.run, best.form, best is trials[0]
    if not is_first:  # with a prefix, so that clients do not take it for more iterations of the first
        run.transcript.show(log, f"nlpresolve[{best.attempt.name}]: ".encode())
    if not form.verdict:
        output_file.settle(None if is_first else bytes(run.transcript.whole), run.is_factorised)
    if best.standing == INCOMPLETE and form.map and run.answer:
        warn_of_incomplete_suffixes(form.map, run.answer)
    result.seconds.update(run.seconds)
    opener = next((trial for trial in reversed(trials) if trial.attempt.opens), best)
    return result._replace(
        verdict=_worded(best, is_first, facts),
        method=best.attempt.name,
        presolved=form.presolved,
        profile=form.map.profile if form.map else facts.profile,
        iterations=0 if form.verdict else run.iterations,
        attempts=() if is_first and form.verdict else tuple(trial.summary() for trial in trials),
        exit_code=run.exit_code,
        is_refused=run.is_refused,
        schur=run.is_factorised,
        reason=opener.reason if request.method == DEFAULT else None,
    )


def _worded(best: Trial, is_first: bool, facts: Facts) -> Verdict:
    if best.verdict is None:
        options = facts.options
        code = OUT_OF_CPU_TIME if options.number("max_cpu_time", -1) == options.time_limit else OUT_OF_TIME
        return Verdict(Answer("nlpresolve: the solver did not stop at its time limit, and was ended", code))
    answer, check = best.verdict
    lines = [answer.message]
    if answer.claims_solved and not is_first:
        lines.append(f"nlpresolve: solved on retry, with {best.attempt.title}")
    if check and facts.problem and facts.problem.integer.any() and facts.solver.is_local:
        lines.append(  # IPOPT says so only in its log, which few clients show
            "nlpresolve: the solver ignores integrality, so this answers the relaxed model; "
            f"{check.fractional_integers} integer variables are fractional"
        )
    z_names = UNO_Z_NAMES if best.form.verdict and facts.solver.is_uno else answer.z_names
    return Verdict(replace(answer, message="\n".join(lines), z_names=z_names), check)


def _rehearsed(result: Result, facts: Facts, request: Request) -> Result:
    """Where presolve found the answer, and the solver at most confirmed it. A refusal of the options stands."""
    options, is_alone = facts.options, result.presolved is not None and not result.attempts
    was_confirmed = result.verdict.answer.claims_solved and result.iterations == 0 and result.n_eliminated
    if not (
        (is_alone and options.as_ipopt) or ((is_alone or was_confirmed) and "output_file" in options.values)
    ):
        return result
    log, form = (
        request.log if is_alone else Log(),
        little_model(result.objective, not result.is_proven_infeasible),
    )
    log.note("presolve has the answer; the solver gets a model of one variable, for its log")
    once = Attempt(
        "rehearsal", ORIGINAL, leads=True, engine=LIBRARY if facts.solver.path == CYIPOPT else PROGRAM
    )
    request = request._replace(log=log, choose=lambda *_: [once])
    run = _play(facts, lambda *_: form, request, result._replace(seconds=Seconds()))
    if is_alone and run.verdict.answer.code == NO_ANSWER:
        return result._replace(verdict=run.verdict, presolved=None, exit_code=run.exit_code, is_refused=True)
    return result
