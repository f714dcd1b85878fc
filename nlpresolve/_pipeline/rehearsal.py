"""A run of the solver on a model of one variable, where presolve has answered alone.

Some callers need more of a solver than its answer: they parse its log or its `output_file`, or count on it to
refuse a bad option. The little model has the same objective value as the answer, or is infeasible like it.
"""

from contextlib import closing
from dataclasses import replace

from .._backends.backend import Backend, Job
from .._backends.log import Log
from .._formats.load import parse_model
from .._restore.verdict import Verdict
from .._timing import Seconds
from .attempt import Attempt
from .clock import Clock
from .plan import Candidate
from .race import Race
from .result import Result

_HEADER = (
    "g3 1 1 0\n 1 {rows} 1 0 0\n {rows} 1\n 0 0\n {rows} 1 {rows}\n"
    " 0 0 0 1\n 0 0 0 0 0\n {rows} 1\n 0 0\n 0 0 0 0 0\n"
)
_SQUARE = "o5\nv0\nn2\n"


def in_solvers_words(result: Result, backend: Backend) -> Result:
    answer, check = result.verdict
    return result._replace(verdict=Verdict(replace(answer, z_names=backend.z_names), check))


def as_from_solver(result: Result, backend: Backend, log: Log, clock: Clock) -> Result:
    """Presolve's own result as this solver would word it, or else the solver's refusal of the options."""
    result = in_solvers_words(result, backend)
    if not (backend.options.as_ipopt or "output_file" in backend.options.values):
        return result
    log.note("presolve has the answer; the solver gets a model of one variable, for its log")
    attempt = _rehearse(result, backend, log, clock)
    if attempt and attempt.verdict and attempt.run.answer is None:
        return result._replace(verdict=attempt.verdict, presolved=None, exit_code=attempt.run.exit_code)
    return result


def rehearse_if_no_iterations(result: Result, backend: Backend, clock: Clock) -> None:
    """Where presolve found the answer and the solver only confirmed it, the `output_file` needs one too."""
    was_confirmed = result.verdict.answer.claims_solved and result.iterations == 0 and result.n_eliminated
    if was_confirmed and "output_file" in backend.options.values:
        _rehearse(result, backend, Log(), clock)


def _rehearse(result: Result, backend: Backend, log: Log, clock: Clock) -> Attempt | None:
    with closing(backend), closing(Race(backend, log, clock, Seconds())) as race:
        race.begin(_little_model(result.objective, not result.is_proven_infeasible))
        return race.finish(iter(()))


def _little_model(objective: float | None, is_feasible: bool) -> Candidate:
    """min x^2 + objective, subject to x^2 <= -1 unless it is feasible.

    From x = 1 it takes an iteration, and IDAES's homotopy divides by their number.
    """
    text = _HEADER.format(rows=int(not is_feasible))
    text += "" if is_feasible else f"C0\n{_SQUARE}r\n1 -1\nk0\nJ0 1\n0 0\n"
    text += f"O0 0\no0\n{_SQUARE}n{objective or 0.0!r}\nx1\n0 1\nb\n3\nG0 1\n0 0\n"
    problem, content = parse_model(text.encode(), "rehearsal")
    return Candidate(Job("rehearsal", problem.shape, problem, content), None)
