"""The whole way: load, presolve, solver, retry and verdict."""

import warnings
from contextlib import closing
from dataclasses import replace
from time import perf_counter

from .._backends.backend import Backend, Job
from .._backends.choice import choose_backend
from .._errors import NlpresolveWarning, RefusalError, SolverError
from .._formats.files import PathLike, label
from .._formats.load import ModelFile, parse_model, read_content
from .._formats.nl_header import Header
from .._formats.nl_read import parse_header
from .._model.problem import Answer, Problem, Shape
from .._model.profile import UNKNOWN_SOLVER
from .._restore.verdict import OUT_OF_TIME, Verdict, judge_without_solver, no_answer
from .._timing import Seconds
from .attempt import Attempt
from .faults import go_on_after
from .plan import Candidate, Plan
from .race import Race
from .request import Request
from .result import ORIGINAL, Result

_ENDED = Verdict(Answer("nlpresolve: the solver did not stop at its time limit, and was ended", OUT_OF_TIME))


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
    began = perf_counter()
    backend = _backend(request, model.problem)
    plan = Plan(model, request, backend.profile if isinstance(backend, Backend) else UNKNOWN_SOLVER, seconds)
    first = plan.reduced(request.method)
    presolved = first.presolved if first else None
    if presolved and not presolved.map.proof:
        request.log.note(presolved.summary())

    def unattempted(verdict: Verdict, error: SolverError | None = None) -> Result:
        return Result(model.problem, verdict, request.method.name, presolved, 0, seconds=seconds, error=error)

    if first and (verdict := _without_solver(first, seconds)):
        return unattempted(verdict)
    try:
        if isinstance(backend, SolverError):
            raise backend
        with closing(backend), closing(Race(backend, request, seconds, began)) as race:
            if not (first and race.begin(first)):
                race.begin(first := plan.original())
            best = race.finish(plan.retries(first, backend))
    except SolverError as error:
        return unattempted(no_answer(error), error)
    if best is None:
        return unattempted(no_answer("no form of the model could be given to the solver"))
    return _result(model.problem, race, best, request, seconds)


def _backend(request: Request, problem: Problem) -> Backend | SolverError:
    """A missing solver is an error only once it is needed: presolve may answer alone."""
    try:
        return choose_backend(request.solver, request.options, problem, request.log.note)
    except SolverError as error:
        return error


def _without_solver(candidate: Candidate, seconds: Seconds) -> Verdict | None:
    try:
        with seconds.of("postsolve"):
            return judge_without_solver(candidate.presolved.map) if candidate.presolved else None
    except Exception as error:
        go_on_after(error, "answering without a solver")
        return None


def _solve_unread(
    content: bytes, header: Header, why: Exception, request: Request, seconds: Seconds
) -> Result:
    """The last resort for a model that we cannot read: the solver gets the file, and its answer is final."""
    job = Job(ORIGINAL, Shape(header.n_rows, header.n_vars), None, content)
    try:
        backend = choose_backend(request.solver, request.options, None, request.log.note)
        with closing(backend), closing(Race(backend, request, seconds, perf_counter())) as race:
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
    answer, check = best.verdict or _ENDED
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
        crashed=best.run.crashed,
    )


def _show_log(attempt: Attempt, request: Request) -> None:
    """With a prefix, so that clients do not take it for more iterations of the first attempt."""
    if request.log.solver and attempt.run.held_log:
        prefix = f"nlpresolve[{attempt.candidate.name}]: ".encode()
        request.log.solver(b"".join(prefix + line + b"\n" for line in attempt.run.held_log.splitlines()))
