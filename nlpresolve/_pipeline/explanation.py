"""What a solve adds to its message: why it failed, or that the model it solved is singular."""

from dataclasses import replace

from .._analysis.structure import Structure
from .._errors import go_on_after
from .._model.problem import Problem
from .._restore.verdict import NO_ANSWER
from .clock import Clock
from .result import Result

_LINES, _WIDTH = 12, 160  # of a diagnosis in a message; a flowsheet's names take half of such a line


def explained(result: Result, problem: Problem, clock: Clock) -> Result:
    """It costs no answer: it is left out if time is short, or if it fails."""
    answer, settings = result.verdict.answer, clock.settings
    spare_time = clock.last_call - clock.now() - clock.reads(settings.diagnosis_reads)
    is_suspect = problem.degrees_of_freedom <= 0 or result.was_retried or not answer.claims_solved
    if spare_time < 0 or not (is_suspect or problem.shape.n_constraints <= settings.large):
        return result
    try:
        if answer.claims_solved or answer.status == "doubtful":
            result = result._replace(singularity=_singularity(problem))
            lines = [f"warning: {result.singularity}"] * bool(result.singularity)
        else:
            with result.seconds.of("diagnose"):
                lines = _diagnosis(result, problem, spare_time > settings.import_scipy)
    except Exception as error:
        go_on_after(error, "the diagnosis")
        return result
    message = "\n".join([answer.message.rstrip(), *(f"nlpresolve: {line}" for line in lines)])
    return (
        result._replace(verdict=result.verdict._replace(answer=replace(answer, message=message)))
        if lines
        else result
    )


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
