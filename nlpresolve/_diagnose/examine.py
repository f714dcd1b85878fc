"""Runs the examinations, in the order of how likely their findings are to be the cause."""

from collections.abc import Iterator

import numpy as np

from .._analysis.propagation import find_conflict
from .._model.problem import Answer, Problem
from .._model.profile import SolverProfile
from .._model.thresholds import DIAGNOSIS_PASSES
from .._reduce.methods import METHODS
from .._reduce.presolve import presolve
from .._steps.map import Proof
from . import conflicts, features, numerical, structural
from .report import ERROR, WARNING, Finding, Report
from .subject import Subject


@np.errstate(all="ignore")
def of_model(problem: Problem, profile: SolverProfile, answer: Answer | None) -> Report:
    """The answer counts only if it does not claim to be solved."""
    proof = presolve(problem, METHODS["auto"], profile).map.proof
    return of_failure(problem, profile, None if answer and answer.claims_solved else answer, proof)


@np.errstate(all="ignore")
def of_failure(
    problem: Problem,
    profile: SolverProfile,
    answer: Answer | None,
    proof: Proof | None = None,
    was_refused: bool = False,
    has_time: bool = True,
) -> Report:
    """`proof` is presolve's, if it has one. The model `was_refused` if the solver gave no answer at all."""
    subject = Subject(profile.interpret(problem), profile, answer)
    return Report(subject.structure, _findings(subject, proof, was_refused, has_time))


def _findings(subject: Subject, proof: Proof | None, was_refused: bool, has_time: bool) -> Iterator[Finding]:
    problem = subject.problem
    yield from features.unsupported(problem, ERROR if was_refused else WARNING)
    crossed = list(conflicts.crossed_bounds(subject))
    yield from crossed
    # A solver's relaxation of the bounds may hide a conflict from presolve, but does not mend the model.
    proof = proof or find_conflict(problem, subject.profile.overlooked, 0.0, DIAGNOSIS_PASSES)
    if proof and not crossed:
        yield conflicts.proved(problem, proof)
    yield from structural.dependent_rows(subject)
    yield from structural.overdetermined(subject)
    yield from structural.underdetermined(subject)
    yield from numerical.undefined(subject)
    if not proof:
        yield from conflicts.at_the_last_point(subject, has_time)
        yield from conflicts.at_the_start(subject)
    yield from numerical.overflowing(subject)
    yield from numerical.unevaluated(subject)
    yield from numerical.scaling(subject)
