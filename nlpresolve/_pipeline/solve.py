"""The one route: load, facts, policy, runner, and the result."""

import os
import warnings
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from .._engines.discovery import INSTALL_PROGRAM, find_solver, installed, libraries, solvers_named
from .._engines.engine import Job
from .._engines.library import COMMON_POOL, Library, Pool
from .._engines.options import Options
from .._engines.profiles import profile_of
from .._engines.program import Program
from .._engines.solver import FIRST_WITH_OUR_CODE, Solver
from .._engines.transcript import Log, OutputFile
from .._errors import NlpresolveWarning, RefusalError, SolverError, go_on_after
from .._formats.files import PathLike, label
from .._formats.load import ModelFile, parse_model, read_content
from .._formats.nl_read import parse_header
from .._imported.binding import PATIENCE, Binding
from .._model.problem import UNO_Z_NAMES, Answer, Problem, Shape
from .._restore.postsolve import warn_of_incomplete_suffixes
from .._restore.verdict import INTERRUPTED, NO_ANSWER, OUT_OF_CPU_TIME, OUT_OF_TIME, Verdict, no_answer
from .._timing import Seconds
from . import policy
from .clock import Clock
from .explanation import Source, explained, named
from .forms import Form, Forms, Wishes
from .policy import DEFAULT, INCOMPLETE, LIBRARY, ORIGINAL, PROGRAM, Attempt, Facts, Settings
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
    attempts: Callable[[Facts, Settings], list[Attempt]] = policy.attempts
    source: Source | None = None
    pool: Pool = COMMON_POOL

    def binding(self) -> Binding:
        options, settings = self.options, self.settings
        patience = min(PATIENCE, max(settings.library_share * options.time_limit, settings.least_library))
        return Binding(options.flags, options.environment, patience)

    def facts(self, problem: Problem | None) -> Facts:
        is_discrete = problem is not None and problem.is_discrete and not self.options.wants_relaxation
        solver = find_solver(self.solver, is_discrete, self.options.usual_solver)
        if solver.is_library and (feature := policy.needs_program(problem)):
            solver = _program_for(feature, is_free=not (self.solver or self.options.wants_relaxation))
            self.log.note(f"the model has {feature}, so it goes to the {solver.name} program")
        options = self.options.as_read_by(solver.name)
        return Facts(problem, solver, options, profile_of(solver, options, problem), self.method, self.retry)


def _program_for(feature: str, is_free: bool) -> Solver:
    """IPOPT's, or any if the choice `is_free`."""
    for solver in installed() if is_free else solvers_named("ipopt"):
        if not solver.is_library:
            return solver
    raise SolverError(
        f"the model has {feature}, which IPOPT's library does not take; name a solver that is a program, "
        f"or install one with {INSTALL_PROGRAM}"
    )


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
        result = play(request.facts(None), lambda *_: form, request, result)
    except SolverError as error:
        return result._replace(verdict=no_answer(error), error=error)
    if result.verdict.answer.code == NO_ANSWER:  # the solver cannot read it either
        raise model
    return result


def solve(model: ModelFile, request: Request, seconds: Seconds) -> Result:
    """A solver that cannot be found or started shows in the result, which still has a report to give."""
    if request.wishes.keep:
        model = model._replace(problem=named(model.problem, request.source))
    with request.binding() as binding:
        with seconds.of("read"):
            model = model._replace(problem=binding.bind(model.problem))
        result = solve_bound(model, request, seconds)
    answer, functions = result.verdict.answer, model.problem.tape.imports.functions
    if not (answer.code == NO_ANSWER and any(function.name in answer.message for function in functions)):
        binding.warn()  # or the solver has said it
    return result


def solve_bound(model: ModelFile, request: Request, seconds: Seconds) -> Result:
    """For a model that has its libraries of functions."""
    verdict, options = no_answer("the solver did not start"), request.options
    result = Result(model.problem, verdict, request.method, iterations=0, seconds=seconds)
    try:
        facts = request.facts(model.problem)
        result = play(facts, Forms(model, facts, request.wishes, seconds).make, request, result)
        result, options = _rehearsed(result, facts, request), facts.options
    except SolverError as error:  # which matters only if presolve cannot answer alone
        method = "auto" if request.method == DEFAULT else request.method
        form = Forms(model, None, request.wishes, seconds).make(Attempt(method, method), float("inf"))
        result = result._replace(method=method, presolved=form and form.presolved)
        if not (form and form.verdict):
            return result._replace(verdict=no_answer(error), error=error)
        result = result._replace(verdict=form.verdict)
    if result.is_refused or result.verdict.answer.code == INTERRUPTED:
        return result
    return explained(result, model.problem, Clock.of(options, seconds, request.settings), request.source)


def play(facts: Facts, make: Maker, request: Request, result: Result) -> Result:
    """Fills in the `result` from the trial that stands, if any could begin."""
    log, output_file = request.log, OutputFile(facts.options)
    with closing(Program(facts.solver, facts.profile.infinity, request.places, log.note)) as program:
        clock = Clock.of(facts.options, result.seconds, request.settings)
        library = Library(facts.solver, request.pool)
        runner = Runner(make, {PROGRAM: program, LIBRARY: library}, facts, log, clock)
        attempts = request.attempts(facts, request.settings)
        best = runner.play(attempts, request.is_ctrl_c)
    if not best:
        return result._replace(verdict=no_answer(runner.refusal))
    run, form, is_first = best.run, best.form, best is runner.trials[0]
    # A later log has a prefix, so that clients do not take it for more iterations of the first.
    run.transcript.show(log, f"nlpresolve[{best.attempt.name}]: ".encode())
    if not form.verdict:
        output_file.settle(None if is_first else bytes(run.transcript.whole), run.is_factorised)
    if best.standing == INCOMPLETE and form.map and run.answer:
        warn_of_incomplete_suffixes(form.map, run.answer)
    if not run.is_factorised and any(attempt.factorisation for attempt in attempts):
        _advise_if_old(facts.solver, log)
    result.seconds.update(run.seconds)
    return result._replace(
        verdict=_worded(best, is_first, facts),
        method=best.attempt.name,
        presolved=form.presolved,
        changes=form.changes,
        profile=form.map.profile if form.map else facts.profile,
        iterations=best.summary().iterations,
        attempts=() if is_first and form.verdict else tuple(trial.summary() for trial in runner.trials),
        exit_code=run.exit_code,
        is_refused=run.is_refused,
        schur=run.is_factorised,
        reason=runner.reason if request.method == DEFAULT else None,
    )


def _advise_if_old(solver: Solver, log: Log) -> None:
    """The user's solver is never swapped."""
    if () < (version := solver.identity.version) < FIRST_WITH_OUR_CODE and (newer := next(libraries(), None)):
        log.advice(
            f"{solver.path} is IPOPT {version[0]}.{version[1]}, which is too old for our factorisation and "
            f"derivatives; the option presolve_solver={newer.path} chooses a newer one that is installed"
        )


def _worded(best: Trial, is_first: bool, facts: Facts) -> Verdict:
    answer, check, options = best.verdict.answer, best.verdict.check, facts.options
    if best.status == "stopped":
        code = OUT_OF_CPU_TIME if options.number("max_cpu_time", -1) == options.time_limit else OUT_OF_TIME
        return Verdict(Answer("nlpresolve: the solver did not stop at its time limit, and was ended", code))
    notes = [f"solved on retry, with {best.attempt.title}"] * (answer.claims_solved and not is_first)
    notes += best.form.changes
    if check and facts.problem and facts.profile.wants_relaxation:  # few clients show a log
        if facts.problem.integer.any():
            fractional = f"{check.fractional_integers} integer variables are fractional"
            notes.append(f"the solver ignores integrality, so this answers the relaxed model; {fractional}")
        if check.broken_sets:
            notes.append(f"the solver ignores special ordered sets (SOS), and breaks {check.broken_sets}")
    z_names = UNO_Z_NAMES if best.form.verdict and facts.solver.is_uno else answer.z_names
    message = "\nnlpresolve: ".join([answer.message, *notes])
    return Verdict(replace(answer, message=message, z_names=z_names), check)


def _rehearsed(result: Result, facts: Facts, request: Request) -> Result:
    """Where presolve found the answer, and the solver at most confirmed it. A refusal of options stands."""
    is_alone, has_file = bool(result.presolved and not result.attempts), "output_file" in facts.options.values
    was_confirmed = result.verdict.answer.claims_solved and result.iterations == 0 and result.n_eliminated
    if not ((is_alone and facts.options.as_ipopt) or ((is_alone or was_confirmed) and has_file)):
        return result
    form = little_model(result.objective, not result.is_proven_infeasible)
    why = "presolve has the answer; the solver gets a model of one variable, for its log"
    once = facts.plain(Attempt("rehearsal", ORIGINAL, why, leads=True))
    request = request._replace(log=request.log if is_alone else Log(), attempts=lambda *_: [once])
    run = play(facts, lambda *_: form, request, result._replace(seconds=Seconds()))
    if is_alone and run.verdict.answer.code == NO_ANSWER:
        return result._replace(verdict=run.verdict, presolved=None, exit_code=run.exit_code, is_refused=True)
    return result
