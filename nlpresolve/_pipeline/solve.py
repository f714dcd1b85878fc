"""The whole way: load, presolve, solver, retry and verdict."""

import warnings
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain, islice

from .._backends.backend import Backend, Job
from .._backends.choice import choose_backend
from .._backends.log import Log
from .._backends.options import Options
from .._errors import NlpresolveWarning, RefusalError, SolverError
from .._formats.files import PathLike, label
from .._formats.load import ModelFile, parse_model, read_content
from .._formats.nl_header import Header
from .._formats.nl_read import parse_header
from .._imported.binding import PATIENCE, Binding
from .._model.problem import Answer, Problem, Shape
from .._model.profile import UNKNOWN_SOLVER
from .._model.thresholds import PROOF_MARGIN, SAME_OBJECTIVE
from .._restore.check import Check
from .._restore.postsolve import incomplete_suffixes, warn_of_incomplete_suffixes
from .._restore.verdict import FEASIBLE_POINT, NO_ANSWER, OUT_OF_CPU_TIME, OUT_OF_TIME, Verdict, no_answer
from .._timing import Seconds
from .attempt import Attempt
from .clock import Clock
from .explanation import explained
from .faults import go_on_after
from .plan import Candidate, Plan
from .race import Race
from .rehearsal import as_from_solver, in_solvers_words, rehearse_if_no_iterations
from .request import Request
from .rescue import RESCUE_WORK
from .result import ORIGINAL, Result

_TRIES_FOR_ACCURACY = 2  # of the forms, and of the rescues; the later ones are for hard models
_PATIENT = 0.2  # the share of a time limit that a library which hangs may cost
_LEAST_PATIENCE = 0.25  # seconds, in which its process can start even on a busy machine
_UNSEEN_ITERATIONS = 200  # what a rescue counts as if its log does not tell


def solve_file(path: PathLike, request: Request) -> Result:
    seconds = Seconds()
    with seconds.of("read"):
        content, path = read_content(path)
        try:
            model: ModelFile | Exception = parse_model(content, path)
        except Exception as error:
            model = error
    if isinstance(model, ModelFile):
        return solve(model, request, seconds)
    if isinstance(model, RefusalError):
        warnings.warn(f"{model}; solving the model unreduced and unchecked", NlpresolveWarning, stacklevel=2)
    else:
        go_on_after(model, f"reading {label(path)} for presolve and the check")
    return _solve_unread(content, parse_header(content, path), model, request, seconds)


def solve(model: ModelFile, request: Request, seconds: Seconds) -> Result:
    """A solver that cannot be found or started shows in the result, which still has a report to give."""
    options = request.options
    patience = min(PATIENCE, max(_PATIENT * options.time_limit, _LEAST_PATIENCE))
    with Binding(options.flags, options.environment, patience) as binding:
        with seconds.of("read"):
            model = model._replace(problem=binding.bind(model.problem))
        result = _solve(model, request, seconds)
    answer, functions = result.verdict.answer, model.problem.tape.imports.functions
    if not (answer.code == NO_ANSWER and any(function.name in answer.message for function in functions)):
        binding.warn()  # or the solver has said it
    return result


def _solve(model: ModelFile, request: Request, seconds: Seconds) -> Result:
    backend = _backend(request, model.problem)
    profile, options = (
        (backend.profile, backend.options)
        if isinstance(backend, Backend)
        else (UNKNOWN_SOLVER, request.options)
    )
    clock = Clock(request.options.given_at, options.time_limit, seconds.get("read", 0.0))
    plan = Plan(model, request, profile, clock, seconds)
    first = plan.first(has_solver=isinstance(backend, Backend))
    presolved = first.presolved if first else None
    if request.launch and not (first and first.job.launch):
        request.launch.close()

    def unattempted(verdict: Verdict, error: SolverError | None = None) -> Result:
        method = first.name if first else request.method.name
        return Result(
            model.problem, verdict, method, presolved, 0, seconds=seconds, reason=plan.reason, error=error
        )

    try:
        if first and first.verdict:
            alone = unattempted(first.verdict)
            if isinstance(backend, Backend):
                alone = as_from_solver(alone, backend, request.log, clock)
            return explained(alone, model.problem, clock, seconds) if alone.presolved else alone
        if isinstance(backend, SolverError):
            raise backend
        with closing(backend), closing(Race(backend, request.log, clock, seconds)) as race:
            best = _run(race, plan, first, backend)
            if best and best.is_solved:
                best = _with_all_suffixes(best, race, plan, request)
    except SolverError as error:
        return unattempted(no_answer(error), error)
    if best is None:
        return unattempted(no_answer("no form of the model could be given to the solver"))
    result = _result(model.problem, race, best, request, seconds)._replace(reason=plan.reason)
    if best.candidate.verdict:
        result = in_solvers_words(result, backend)
    rehearse_if_no_iterations(result, backend, clock)
    result = _noting_relaxation(result, backend) if model.problem.integer.any() else result
    return result if best.run.is_refused else explained(result, model.problem, clock, seconds)


def _run(race: Race, plan: Plan, first: Candidate | None, backend: Backend) -> Attempt | None:
    if not (first and race.begin(first)):
        race.begin(first := plan.original())
    elif plan.route and plan.route.looks_when_astray and race.goes_astray():
        shortcut = plan.shortcut("the solver struggles with the original")
        if shortcut and not race.begin(first := shortcut):
            race.begin(first := plan.original())
    opener = race.attempts[-1] if race.attempts else None
    others = chain(plan.plain_twin(opener) if opener else (), plan.retries(first, backend))
    best = race.finish(others)
    if best and opener and opener.run.has_broken_down and not best.is_solved:  # perhaps after it gave way
        best = next((race.instead_of(best, twin, lambda _: True) for twin in plan.plain_twin(opener)), best)
    if best is None or best.candidate.verdict or best.status == "unbounded":
        return best
    if not best.is_solved:
        return best if race.is_futile else _rescued(best, race, plan.rescues(backend), plan.log)
    check = best.verdict.check if best.verdict else None
    ran_alone = best.candidate is first and best.progress.gave_way_at is None
    if check is None or check.passed or check.broken_sets or not (ran_alone and plan.route):
        return best
    if plan.route.is_small or plan.hides_freedom:
        others = chain(
            islice(others, _TRIES_FOR_ACCURACY), islice(plan.rescues(backend), _TRIES_FOR_ACCURACY)
        )
        return _more_accurate(best, check, race, others, plan.sense)
    return best


def _rescued(failed: Attempt, race: Race, rescues: Iterator[Candidate], log: Log) -> Attempt:
    """One at a time, and only now: none may overtake an attempt that would give the solver's own answer."""
    work = 0
    while work < RESCUE_WORK and (candidate := next(rescues, None)):
        log.note(f"not solved so far; trying {candidate.title}")
        if (best := race.instead_of(failed, candidate, _is_sound)) is not failed:
            return best
        last = race.attempts[-1]
        if last.run.is_refused:
            break
        work += (
            last.progress.work(_UNSEEN_ITERATIONS)
            if last.run.iterations is None and last.run.answer
            else last.handover
        )
    return failed


def _is_sound(rescue: Attempt) -> bool:
    """IPOPT calls the nearest point of a square model without a root feasible, if it misses by under 1e-4."""
    answer, check = rescue.verdict or Verdict(Answer("", None))
    return (
        check is not None and check.passed and (answer.code != FEASIBLE_POINT or check.primal <= PROOF_MARGIN)
    )


def _more_accurate(
    solved: Attempt, check: Check, race: Race, others: Iterator[Candidate], sense: float
) -> Attempt:
    """Another answer replaces one that fails the check, if it passes and its objective is no worse."""
    limit = sense * check.objective + SAME_OBJECTIVE * max(1.0, abs(check.objective))

    def is_better(other: Attempt) -> bool:
        found = other.verdict.check if other.verdict else None
        return found is not None and found.passed and sense * found.objective <= limit

    for candidate in others:
        if (best := race.instead_of(solved, candidate, is_better)) is not solved:
            return best
    return solved


def _with_all_suffixes(solved: Attempt, race: Race, plan: Plan, request: Request) -> Attempt:
    """Only the original can give a suffix of the solver's own for every variable and row."""
    presolved, answer = solved.candidate.presolved, solved.run.answer
    if not (presolved and answer and incomplete_suffixes(presolved.map, answer)):
        return solved
    if not any(attempt.candidate.is_unreduced and attempt.verdict for attempt in race.attempts):
        request.log.note("incomplete suffixes; trying the original model")
        if (original := race.instead_of(solved, plan.original(), lambda _: True)) is not solved:
            return original
    warn_of_incomplete_suffixes(presolved.map, answer)
    return solved


def _noting_relaxation(result: Result, backend: Backend) -> Result:
    """IPOPT says that it ignores integers only in its log, which few clients show."""
    answer, check = result.verdict
    if not (check and backend.is_local()):
        return result
    note = (
        "nlpresolve: the solver ignores integrality, so this answers the relaxed model; "
        f"{check.fractional_integers} integer variables are fractional"
    )
    return result._replace(verdict=Verdict(replace(answer, message=f"{answer.message}\n{note}"), check))


def _backend(request: Request, problem: Problem) -> Backend | SolverError:
    """A missing solver is an error only once it is needed: presolve may answer alone."""
    try:
        return choose_backend(request.solver, request.options, problem, request.log)
    except SolverError as error:
        return error


def _solve_unread(
    content: bytes, header: Header, why: Exception, request: Request, seconds: Seconds
) -> Result:
    """The last resort for a model that we cannot read: the solver gets the file, and its answer is final."""
    job = Job(ORIGINAL, Shape(header.n_rows, header.n_vars), None, content, launch=request.launch)
    try:
        backend = choose_backend(request.solver, request.options, None, request.log)
        clock = Clock(request.options.given_at, backend.options.time_limit, 0.0)
        with closing(backend), closing(Race(backend, request.log, clock, seconds)) as race:
            race.begin(Candidate(job, None))
            best = race.finish(iter(()))
    except SolverError as error:
        return Result(header, no_answer(error), ORIGINAL, seconds=seconds, error=error)
    if best is None or (best.verdict and best.run.answer is None):  # the solver cannot read it either
        raise why
    return _result(header, race, best, request, seconds)


def _result(
    original: Problem | Header, race: Race, best: Attempt, request: Request, seconds: Seconds
) -> Result:
    answer, check = best.verdict or _ended(race.options)
    if best is not race.attempts[0]:
        _show_log(best, request)
        if best.is_solved:
            note = f"nlpresolve: solved on retry, with {best.candidate.title}"
            answer = replace(answer, message=f"{answer.message}\n{note}")
    seconds.update(best.run.seconds)
    return Result(
        original,
        Verdict(answer, check),
        method=best.candidate.name,
        presolved=best.candidate.presolved,
        iterations=best.run.iterations,
        attempts=tuple(attempt.summary() for attempt in race.attempts),
        seconds=seconds,
        exit_code=best.run.exit_code,
        schur=best.run.uses_schur,
    )


def _ended(options: Options) -> Verdict:
    code = OUT_OF_CPU_TIME if options.number("max_cpu_time", -1) == options.time_limit else OUT_OF_TIME
    return Verdict(Answer("nlpresolve: the solver did not stop at its time limit, and was ended", code))


def _show_log(attempt: Attempt, request: Request) -> None:
    """With a prefix, so that clients do not take it for more iterations of the first attempt."""
    if request.log.solver and attempt.run.held_log:
        prefix = f"nlpresolve[{attempt.candidate.name}]: ".encode()
        request.log.solver(b"".join(prefix + line + b"\n" for line in attempt.run.held_log.splitlines()))
