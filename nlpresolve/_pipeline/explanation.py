"""What a solve adds to its message: why it failed, or that the model it solved is singular."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING, Protocol

from .._analysis.structure import Structure
from .._errors import go_on_after
from .._model.problem import Problem
from .._restore.verdict import NO_ANSWER
from .clock import Clock
from .result import Result

if TYPE_CHECKING:
    from .._diagnose.report import Report

_LINES, _WIDTH = 12, 160  # of a diagnosis in a message; a flowsheet's names take half of such a line
_SOURCE_WRITES = 3  # a source writes its model again, walks it once more, and makes the names
_STAND_IN = re.compile(r"(?<= )([xr])(\d+)(?=[ ,;:]|$)", re.MULTILINE)  # for a name, as `Problem` makes them


class Source(Protocol):
    """The model in the tool that wrote the file, if that is in our process. It is asked only at need."""

    @property
    def seconds(self) -> float:
        """How long the tool took to write the file."""

    def names(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """Those of the file's variables, and of its rows. The objectives' may follow."""

    def diagnose(self, result: Result, has_time: bool) -> Report | None:
        """None if it cannot tell more than the file does."""


def named(problem: Problem, source: Source | None) -> Problem:
    if source is None or problem.col_names:
        return problem
    col_names, row_names = source.names()
    row_names += ("the objective",) * (problem.tape.n_outputs - len(row_names))
    return replace(problem, col_names=col_names, row_names=row_names)


def summary(report: Report) -> list[str]:
    return report.first_lines(_LINES, _WIDTH) or ["no fault was found in the model"]


def explained(result: Result, problem: Problem, clock: Clock, source: Source | None) -> Result:
    """It costs no answer: it is left out if time is short, or if it fails."""
    if source and not (result.verdict.answer.claims_solved or problem.col_names):
        result = _with_message(result, _renamed(result.verdict.answer.message, problem, source))
    answer, settings = result.verdict.answer, clock.settings
    spare_time = clock.last_call - clock.now() - clock.reads(settings.diagnosis_reads)
    is_suspect = problem.degrees_of_freedom <= 0 or result.was_retried or not answer.claims_solved
    if spare_time < 0 or not (is_suspect or problem.shape.n_constraints <= settings.large):
        return result
    try:
        if answer.claims_solved or answer.status == "doubtful":
            result = result._replace(singularity=_singularity(problem, source))
            lines = [f"warning: {result.singularity}"] * bool(result.singularity)
        else:
            with result.seconds.of("diagnose"):
                lines = summary(_diagnosis(result, problem, source, spare_time, settings.import_scipy))
    except Exception as error:
        go_on_after(error, "the diagnosis")
        return result
    message = "\n".join([answer.message.rstrip(), *(f"nlpresolve: {line}" for line in lines)])
    return _with_message(result, message) if lines else result


def _with_message(result: Result, message: str) -> Result:
    verdict = result.verdict
    return result._replace(verdict=verdict._replace(answer=replace(verdict.answer, message=message)))


def _renamed(message: str, problem: Problem, source: Source) -> str:
    """The verdict was worded before anyone knew that names would be needed."""
    head, newline, rest = message.partition("\n")
    if not (head.startswith("nlpresolve: ") and _STAND_IN.search(head)):
        return message
    problem = named(problem, source)
    names = {"x": problem.col_names or (), "r": problem.row_names or ()}

    def name(found: re.Match[str]) -> str:
        known, index = names[found[1]], int(found[2])
        return known[index] if index < len(known) else found[0]

    return _STAND_IN.sub(name, head) + newline + rest


def _singularity(problem: Problem, source: Source | None) -> str:
    structure = Structure(problem)
    if not len(structure.surplus_rows):
        return ""
    rows, cols = structure.overdetermined
    example = named(problem, source).row_name(structure.surplus_rows[0])
    return (
        f"the model is structurally singular: it has {len(rows) - len(cols):,} too many equalities among "
        f"{len(rows):,} such as {example}, so the answer or its duals are not unique; "
        f"`{'nlpresolve.pyomo.diagnose' if source else 'nlpresolve diagnose'}` says more"
    )


def _diagnosis(
    result: Result, problem: Problem, source: Source | None, spare_time: float, for_scipy: float
) -> Report:
    from .._diagnose.examine import of_failure

    left = spare_time - _SOURCE_WRITES * source.seconds if source else 0.0
    if source and left > 0 and (report := source.diagnose(result, left > for_scipy)):
        return report
    problem, has_time = named(problem, source), spare_time > for_scipy
    answer, proof = result.verdict.answer, result.presolved and result.presolved.map.proof
    return of_failure(problem, result.profile, answer, proof, answer.code == NO_ANSWER, has_time)
