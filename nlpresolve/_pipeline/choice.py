"""Which of several trials stands, and from which point the solve goes on."""

from collections.abc import Sequence

from .._model.arrays import Floats
from .._restore.verdict import INTERRUPTED
from .policy import INCOMPLETE
from .trial import Trial


def best_of(trials: Sequence[Trial]) -> Trial | None:
    """The first that is decisive and lacks nothing. Else the earliest of those that say most."""
    unbeaten = [trial for trial in trials if not _is_beaten(trial, trials)]
    if decisive := [trial for trial in unbeaten if trial.is_decisive]:
        return min(decisive, key=lambda each: (each.standing == INCOMPLETE, each.verdict.onward is not None))
    own = [trial for trial in trials if not trial.attempt.is_rescue]
    # A rescue's failure says nothing about the model, but its feasible point may be the best.
    telling = [each for each in unbeaten if each in own or (each.verdict.level and each.status != "solved")]
    is_settled = any(
        each.status == "unbounded" or (each.is_exact and each.status == "infeasible") for each in telling
    )
    original_says_more = any(each.had_original and each.status in ("limit", "infeasible") for each in telling)

    def rank(trial: Trial) -> tuple[bool, ...]:
        """A limit or a failure gives way to "unbounded", and to "infeasible" without the kinks.

        A failure also gives way to the original's ending.
        """
        answer, status = trial.verdict.answer, trial.status
        is_overruled = status == "failed" and original_says_more
        is_overruled |= status in ("limit", "failed") and is_settled
        says_little = answer.x is None, status == "stopped", is_overruled
        return answer.code != INTERRUPTED, status != "doubtful", *says_little

    return min(telling or own, key=rank, default=None)


def _is_beaten(trial: Trial, trials: Sequence[Trial]) -> bool:
    """By a clearly better feasible point. The plain solver's solution gives way only to another solution."""
    if trial.verdict.level is None and (trial.is_decisive or trial.status == "unbounded"):
        return False
    is_plain = trial.is_decisive and trial.had_original
    return any(other.verdict.beats(trial.verdict) for other in trials if other.is_decisive or not is_plain)


def next_start(trial: Trial, trials: Sequence[Trial]) -> Floats | None:
    """Where to go on after a `trial` that has just ended, if anywhere.

    A rough solution gets one try. Any other point gets two, and more while they get somewhere.
    """
    verdict, source = trial.verdict, trial.source
    onward = verdict.onward if _is_promising(trial, [each for each in trials if each is not trial]) else None
    if not source:
        return onward
    if source.is_decisive or trial.status == "unbounded":
        return None
    if trial.is_decisive and not _is_beaten(trial, trials):
        return onward
    if not source.source:
        return source.verdict.onward if onward is None else onward
    return onward if verdict.beats(source.verdict) or verdict.error < source.verdict.error / 2 else None


def _is_promising(trial: Trial, others: Sequence[Trial]) -> bool:
    """A feasible point must be the best so far, or each form would send the solver from the same saddle."""
    verdict = trial.verdict
    if not trial.claims_solved or (verdict.level and not (trial.source or trial.is_decisive)):
        return all(verdict.beats(other.verdict) for other in others)
    return not any(other.verdict.beats(verdict) for other in others if verdict.level or other.is_decisive)
