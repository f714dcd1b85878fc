"""An attempt that has begun, and which of several stands."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from .._engines.engine import Run
from .._engines.transcript import Log
from .._model.thresholds import PROOF_MARGIN, SAME_OBJECTIVE
from .._restore.postsolve import incomplete_suffixes
from .._restore.verdict import FEASIBLE_POINT, INTERRUPTED, Verdict, no_answer
from .clock import Clock
from .forms import Form, has_freedom
from .policy import INACCURATE, INCOMPLETE, LIBRARY, PROGRAM, Attempt
from .progress import Progress
from .result import AttemptSummary


class Trial:
    """It began when the solve had done the work `entry`."""

    def __init__(self, attempt: Attempt, form: Form, run: Run, entry: int, clock: Clock) -> None:
        self.attempt, self.form, self.run = attempt, form, run
        self.progress = Progress(form.job.shape.n_constraints, attempt.turn, clock.settings)
        self.verdict: Verdict | None = None  # none if it was stopped
        self._entry, self._now = entry, clock.now
        self.began = self.heard_at = clock.now()
        self.elapsed: float | None = None  # once it is closed

    @property
    def position(self) -> int:
        return self._entry + self.progress.work

    @property
    def status(self) -> str:
        return self.verdict.answer.status if self.verdict else "stopped"

    @property
    def counts(self) -> bool:
        """Whether it runs, or has run to its end."""
        return self.elapsed is None or self.verdict is not None

    @property
    def is_unreduced(self) -> bool:
        return not (self.attempt.is_rescue or (self.form.map and self.form.map.stack.steps))

    @property
    def has_ours(self) -> bool:
        return self.attempt.engine == LIBRARY or self.run.is_factorised

    @property
    def is_decisive(self) -> bool:
        """IPOPT calls the nearest point of a square model without a root feasible, if it misses by under 1e-4."""
        if self.status != "solved" or not self.attempt.is_rescue or not self.verdict:
            return self.status == "solved" or self.form.verdict is not None
        answer, check = self.verdict
        return bool(
            check and check.passed and (answer.code != FEASIBLE_POINT or check.primal <= PROOF_MARGIN)
        )

    @cached_property
    def standing(self) -> str:
        """Once it has ended: its status, or what its solution lacks."""
        map_, check = self.form.map, self.verdict and self.verdict.check
        if self.form.verdict or self.status != "solved" or not (map_ and check and self.run.answer):
            return "answered" if self.form.verdict else self.status
        if incomplete_suffixes(map_, self.run.answer):
            return INCOMPLETE
        return (
            INACCURATE if not (check.passed or check.broken_sets) and has_freedom(map_.original) else "solved"
        )

    @property
    def reason(self) -> str:
        return reason_for(self.attempt, self.form)

    def summary(self) -> AttemptSummary:
        attempt, iterations = self.attempt, 0 if self.form.verdict else self.run.iterations
        how = attempt.engine, self.run.is_factorised, dict(attempt.options)
        return AttemptSummary(attempt.name, self.status, iterations, self.elapsed or 0.0, *how)

    def repeats(self, attempt: Attempt, form: Form) -> bool:
        """A program gets both the user's file and ours: ASL has wrong derivatives for some that we rewrite."""

        def key(attempt: Attempt, form: Form) -> tuple[object, ...]:
            is_own_file = attempt.engine == PROGRAM and form.job.content is not None
            return form.job.shape, attempt.engine, attempt.factorisation, attempt.options, is_own_file

        is_alike = (self.counts or not attempt.leads) and key(attempt, form) == key(self.attempt, self.form)
        return is_alike and form.fingerprint() == self.form.fingerprint()

    def read(self, log: Log | None) -> None:
        """While it may yet be replaced unseen by a plain solver, its log is held back."""
        if not self.run.has_ended:
            self.run.read()
        if log and (self.run.is_under_way or self.attempt.plain == self.attempt):
            self.run.transcript.show(log)

    def take_iteration(self) -> None:
        self.progress.note(self.run.news.popleft(), self.run.nonzeros)
        self.heard_at = self._now()

    def judge(self) -> None:
        answer = self.run.answer
        self.verdict = self.form.verdict or (
            self.form.judge(answer) if answer else no_answer(self.run.failure)
        )

    def mark_interrupted(self) -> bool:
        """Whether it has a point to show for that."""
        if self.verdict and not self.is_decisive:
            answer, check = self.verdict
            if answer.code != INTERRUPTED:
                message = f"nlpresolve: User requested stop.\nAn earlier attempt said: {answer.message}"
                self.verdict = Verdict(replace(answer, code=INTERRUPTED, message=message), check)
        return self.verdict is not None and self.verdict.answer.x is not None

    def close(self, log: Log | None) -> None:
        self.run.close()
        self.elapsed = self._now() - self.began
        if log:
            self.run.transcript.show(log)
            if log.solver and not self.run.has_ended and self.run.iterations is not None:
                # Pyomo holds this against the lines above.
                log.solver(
                    b"nlpresolve: this attempt was stopped. Number of Iterations: %d\n" % self.run.iterations
                )


def reason_for(opener: Attempt, form: Form) -> str:
    if not form.presolved:
        return opener.why and f"the solver gets the original model, since {opener.why}"
    if opener.most_left > 1:
        return "" if form.presolved.map.proof else form.presolved.summary()
    found = "presolve has the answer" if form.verdict else form.presolved.summary()
    return f"a reduction goes first, since {opener.why} and {found}"


def best_of(trials: Sequence[Trial]) -> Trial | None:
    """The first that is decisive, unless a later one mends it. Or else the earliest of those that say most."""
    if decisive := [trial for trial in trials if trial.is_decisive]:
        return next((other for other in decisive[1:] if _mends(other, decisive[0])), decisive[0])
    statuses = {trial.status for trial in trials if not trial.attempt.is_rescue}
    original_says_more = any(each.is_unreduced and each.status in ("limit", "infeasible") for each in trials)

    def rank(trial: Trial) -> tuple[bool, ...]:
        """A limit or a failure gives way to "unbounded". A failure also does to what the original ended with."""
        answer = trial.verdict and trial.verdict.answer
        is_overruled = trial.status in ("limit", "failed") and "unbounded" in statuses
        is_overruled |= trial.status == "failed" and original_says_more
        is_last_word = answer is not None and answer.code == INTERRUPTED
        return (
            not is_last_word,
            trial.status != "doubtful",
            not answer or answer.x is None,
            not answer,
            is_overruled,
        )

    return min((trial for trial in trials if not trial.attempt.is_rescue), key=rank, default=None)


def _mends(other: Trial, solved: Trial) -> bool:
    """It replaces an inaccurate answer only if it passes the check, with an objective that is no worse."""
    map_, found, check = (
        solved.form.map,
        other.verdict and other.verdict.check,
        solved.verdict and solved.verdict.check,
    )
    if solved.standing != INACCURATE or not (map_ and found and check):
        return other.status == "solved"
    loss = map_.profile.sense(map_.original) * (found.objective - check.objective)
    return found.passed and loss <= SAME_OBJECTIVE * max(1.0, abs(check.objective))
