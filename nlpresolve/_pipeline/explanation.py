"""What a solve adds to its message: why it failed, or that the model it solved is singular."""

from dataclasses import replace
from time import perf_counter

from .._analysis.structure import Structure
from .._model.problem import Problem
from .._restore.verdict import NO_ANSWER, Verdict
from .._timing import Seconds
from .clock import Clock
from .faults import go_on_after
from .result import Result

_LINES, _WIDTH = 12, 160  # of a diagnosis in a message; a flowsheet's names take half of such a line
_DIAGNOSIS = 15  # its time, as a multiple of that of reading the model
_IMPORT_SECONDS = 1.5  # what a busy machine may need for SciPy and the search for a local conflict
_ALWAYS_MATCHED = 50_000  # variables plus rows; a larger model is examined only if it is square, or was hard


def explained(result: Result, problem: Problem, clock: Clock, seconds: Seconds) -> Result:
    """It costs no answer: it is left out if time is short, or if it fails."""
    answer, check = result.verdict
    spare_time = clock.last_call - perf_counter() - _DIAGNOSIS * clock.read_seconds
    is_suspect = problem.degrees_of_freedom <= 0 or result.was_retried or not answer.claims_solved
    if spare_time < 0 or not (is_suspect or problem.shape.n_constraints <= _ALWAYS_MATCHED):
        return result
    try:
        if answer.claims_solved or answer.status == "doubtful":
            result = result._replace(singularity=_singularity(problem))
            lines = [f"warning: {result.singularity}"] * bool(result.singularity)
        else:
            with seconds.of("diagnose"):
                lines = _diagnosis(result, problem, spare_time > _IMPORT_SECONDS)
    except Exception as error:
        go_on_after(error, "the diagnosis")
        return result
    message = "\n".join([answer.message.rstrip(), *(f"nlpresolve: {line}" for line in lines)])
    return result._replace(verdict=Verdict(replace(answer, message=message), check)) if lines else result


def _singularity(problem: Problem) -> str:
    structure = Structure(problem)
    if not len(structure.surplus_rows):
        return ""
    rows, cols = structure.overdetermined
    return (
        f"the model is structurally singular: it has {len(rows) - len(cols):,} too many equalities among "
        f"{len(rows):,} such as {problem.row_name(structure.surplus_rows[0])}, so the answer or its "
        "duals are not unique; `nlpresolve diagnose` says more"
    )


def _diagnosis(result: Result, problem: Problem, has_time: bool) -> list[str]:
    from .._diagnose.examine import of_failure

    answer, proof = result.verdict.answer, result.presolved and result.presolved.map.proof
    report = of_failure(problem, result.profile, answer, proof, answer.code == NO_ANSWER, has_time)
    return report.first_lines(_LINES, _WIDTH) or ["no fault was found in the model"]
