"""Runs the examinations, in the order of how likely their findings are to be the cause."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from .._analysis.propagation import find_conflict
from .._model.problem import Answer, Problem
from .._model.profile import SolverProfile
from .._model.thresholds import DIAGNOSIS_PASSES
from .._reduce.methods import METHODS
from .._reduce.presolve import presolve
from .._steps.map import Proof
from . import conflicts, corners, features, numerical, structural
from .fixed import Folded, faults, with_fixed
from .report import ERROR, WARNING, Finding, Report
from .subject import Subject


@np.errstate(all="ignore")
def proof_of(problem: Problem, profile: SolverProfile) -> Proof | None:
    return presolve(problem, METHODS["auto"], profile).map.proof


def of_model(
    problem: Problem, profile: SolverProfile, answer: Answer | None, folded: Folded | None = None
) -> Report:
    """The answer counts only if it does not claim to be solved."""
    proof = None if folded and folded.lacks_values else proof_of(problem, profile)
    failed = None if answer and answer.claims_solved else answer
    return of_failure(problem, profile, failed, proof, folded=folded)


@np.errstate(all="ignore")
def of_failure(
    problem: Problem,
    profile: SolverProfile,
    answer: Answer | None,
    proof: Proof | None = None,
    was_refused: bool = False,
    has_time: bool = True,
    folded: Folded | None = None,
) -> Report:
    """`proof` is presolve's, if it has one. The model `was_refused` if the solver gave no answer at all.

    Only the modelling tool knows which fixed variables it has `folded` into the problem's constants.
    """
    subject = Subject(profile.interpret(problem), profile, answer)
    findings = _findings(subject, proof, was_refused, has_time)
    if folded is None:
        return Report(subject.structure, findings)
    if folded.lacks_values:
        findings = chain(structural.overdetermined(subject), structural.underdetermined(subject))
    named = (with_fixed(finding, subject, folded) for finding in findings)
    return Report(subject.structure, chain(faults(folded), named), knows_fixed=True)


def _findings(subject: Subject, proof: Proof | None, was_refused: bool, has_time: bool) -> Iterator[Finding]:
    problem = subject.problem
    yield from features.unsupported(problem, ERROR if was_refused else WARNING)
    crossed = list(conflicts.crossed_bounds(subject))
    yield from crossed
    # A solver's relaxation of the bounds may hide a conflict from presolve, but does not mend the model.
    proof = proof or find_conflict(problem, subject.profile.overlooked, 0.0, DIAGNOSIS_PASSES)
    # Equalities that outnumber their variables seldom agree. Then the proof is only the symptom.
    is_symptom = proof is not None and np.isin(proof.constraint, subject.structure.overdetermined.rows).all()
    if is_symptom:
        yield from structural.overdetermined(subject)
    if proof and not crossed:
        yield conflicts.proved(problem, proof)
    yield from structural.dependent_rows(subject)
    if not is_symptom:
        yield from structural.overdetermined(subject)
    yield from structural.underdetermined(subject)
    yield from numerical.undefined(subject)
    if not proof:
        stalls = list(corners.at_the_last_point(subject))
        yield from stalls
        # Rows that fail are then only a symptom, unless solving them is all that the model asks.
        if problem.degrees_of_freedom <= 0 or not any(finding.severity == ERROR for finding in stalls):
            yield from conflicts.at_the_last_point(subject, has_time)
        yield from conflicts.at_the_start(subject)
    yield from numerical.overflowing(subject)
    yield from numerical.unevaluated(subject)
    yield from numerical.scaling(subject)
