"""The whole way: presolve, solver, retry and postsolve."""

import contextlib
import os
from dataclasses import replace
from functools import partial
from time import perf_counter

import numpy as np

from .._errors import SolverError
from .._formats.files import PathLike
from .._formats.nl_read import UnsupportedError
from .._model.problem import Answer, Problem
from .._presolve import Presolved, summary
from .._restore.check import Tolerances
from .._restore.proof import summarise
from .._restore.verdict import NO_ANSWER, PROVEN_INFEASIBLE, Verdict, judge
from .._timing import Seconds
from .attempt import Attempt, Events
from .contender import Contender
from .guard import guarded_folder
from .lineup import Lineup, try_presolve
from .locate import IN_PROCESS, find_solver, is_ipopt_like
from .options import Options
from .outcome import ORIGINAL, Outcome
from .program import ProgramAttempt, lay_down
from .race import Race, Run
from .request import Request
from .source import Source
from .unread import solve_unread

__all__ = ["Request", "solve", "solve_file"]


def solve_file(path: PathLike, request: Request) -> Outcome:
    try:
        source = Source.read(path)
    except UnsupportedError as error:
        try:
            return solve_unread(error, request)
        except SolverError as failure:
            return Outcome(error.header, _no_answer(failure), None, ORIGINAL, error=failure)
    return solve(source, request)


def solve(source: Source, request: Request) -> Outcome:
    """A solver that cannot be started shows in the outcome, which still has a report to give."""
    began, seconds = perf_counter(), Seconds(read=source.seconds)
    presolved = try_presolve(source, request.method, request, seconds)
    if presolved and not presolved.map.proof:
        request.say(summary(presolved))
    with seconds.of("postsolve"):
        verdict, error = presolved and _without_solver(presolved), None
    if not verdict:
        try:
            return _with_solver(source, presolved, request, seconds, began)
        except SolverError as failure:
            verdict, error = Verdict(_no_answer(failure)), failure
    answer, check = verdict
    return Outcome(source.problem, answer, check, request.method, presolved, 0, seconds=seconds, error=error)


def _no_answer(failure: SolverError) -> Answer:
    return Answer(f"nlpresolve: {failure}", NO_ANSWER)


def _without_solver(presolved: Presolved) -> Verdict | None:
    """The answer to a model that is proven infeasible, or that has no variable left."""
    map_ = presolved.map
    if map_.proof:
        return Verdict(Answer(f"nlpresolve: {summarise(map_.original, map_.proof)}", PROVEN_INFEASIBLE))
    if (map_.cols >= 0).any():
        return None
    x, y = np.zeros(len(map_.cols)), np.zeros(len(map_.rows))
    verdict = judge(
        map_, Answer("nlpresolve: Optimal Solution Found by presolve alone", 0, x, y), Tolerances()
    )
    return verdict if verdict.check and verdict.check.passed and not verdict.check.unchecked_rows else None


def _with_solver(
    source: Source, presolved: Presolved | None, request: Request, seconds: Seconds, began: float
) -> Outcome:
    solver = _choose_solver(source.problem, request)
    lineup = Lineup(source, request, solver, seconds)
    first = lineup.first(presolved)
    with contextlib.nullcontext("") if solver == IN_PROCESS else guarded_folder(request.keep_files) as folder:
        if folder and request.keep_files:
            request.say(f"the solver's files stay in {folder}")
        race = Race(partial(_prepare, request, solver, folder, seconds), request.options, seconds, began)
        best = race.run(first, lineup.after(first), past_limits=is_ipopt_like(solver))
    answer, check = best.verdict
    if best.contender is not first:
        _show_log(best, request)
    if best.contender is not first and best.is_solved:
        note = f"nlpresolve: solved on retry, with {best.contender.title}"
        answer = replace(answer, message=f"{answer.message}\n{note}")
    seconds.update(best.attempt.seconds)
    return Outcome(
        source.problem,
        answer,
        check,
        method=best.contender.name,
        presolved=best.contender.presolved,
        iterations=best.attempt.iterations,
        attempts=tuple(run.record() for run in race.runs),
        seconds=seconds,
        crashed=best.attempt.crashed,
    )


def _choose_solver(problem: Problem, request: Request) -> str:
    solver = find_solver(request.solver)
    if solver == IN_PROCESS and (feature := _beyond_cyipopt(problem)):
        request.say(f"the model has {feature}, so it goes to the ipopt program")
        return find_solver("ipopt")
    return solver


def _beyond_cyipopt(problem: Problem) -> str | None:
    if problem.tape.opaque_outputs().any():
        return "imported functions" if problem.functions else "operators without derivatives"
    if problem.n_logical or (problem.complement >= 0).any():
        return "logical or complementarity rows"
    return "several objectives" if problem.n_objectives > 1 else None


def _prepare(
    request: Request,
    solver: str,
    folder: str,
    seconds: Seconds,
    contender: Contender,
    events: Events,
    options: Options,
    is_first: bool,
) -> Attempt:
    if not is_first:
        request.say(f"not solved so far; trying {contender.title}")
    log, problem = request.log if is_first else None, contender.problem
    if solver == IN_PROCESS and contender.presolved:
        from .in_process import InProcessAttempt  # few runs need it

        return InProcessAttempt(events, log, problem, contender.presolved.layout, options)
    stub = os.path.join(folder, contender.name)
    with seconds.of("write"):
        options = lay_down(stub, contender.files, solver, options)
    contender.files.clear()
    return ProgramAttempt(events, log, solver, stub, options, (problem.n_vars, problem.n_rows))


def _show_log(run: Run, request: Request) -> None:
    """With a prefix, so that clients do not take it for more iterations of the first attempt."""
    if request.log and run.attempt.held_log:
        prefix = f"nlpresolve[{run.contender.name}]: ".encode()
        request.log(b"".join(prefix + line + b"\n" for line in run.attempt.held_log.splitlines()))
