"""An attempt that has begun, and which of several stands."""

from collections.abc import Sequence
from dataclasses import replace

from .._engines.engine import Run
from .._engines.transcript import Log
from .._errors import go_on_after
from .._model.arrays import Floats
from .._model.thresholds import PROOF_MARGIN
from .._restore.postsolve import incomplete_suffixes
from .._restore.verdict import FEASIBLE_POINT, INTERRUPTED, no_answer
from .clock import Clock
from .forms import Form
from .policy import INCOMPLETE, LIBRARY, PROGRAM, Attempt
from .progress import Progress
from .result import AttemptSummary

_STOPPED = b"nlpresolve: this attempt was stopped. Number of Iterations: %d\n"  # which Pyomo looks for


class Trial:
    """It began when the solve had done the work `entry`. Only the first has a live `log`."""

    def __init__(self, attempt: Attempt, form: Form, run: Run, entry: int, clock: Clock, log: Log | None):
        self.attempt, self.form, self.run = attempt, form, run
        self.progress = Progress(form.job.shape.n_constraints, attempt.turn, clock.settings)
        self.verdict = no_answer("the solver was stopped")
        self.status = "running"  # then "stopped", or that of its verdict
        self.source: Trial | None = None  # the one from whose point it goes on
        self.position = self._entry = entry
        self._clock, self._log, self._seconds = clock, log, 0.0
        self.began = self._heard_at = clock.now()

    @property
    def had_original(self) -> bool:
        """Whether it gives the solver the model unchanged, and has not been cut short."""
        is_changed = self.attempt.is_rescue or (self.form.map and self.form.map.stack.steps)
        return not is_changed and self.status != "stopped"

    @property
    def has_ours(self) -> bool:
        return self.attempt.engine == LIBRARY or self.run.is_factorised

    @property
    def hangs(self) -> bool:
        """Only a clock can tell."""
        limit = self._clock.patience(self._heard_at, self._heard_at - self._clock.began)
        return not (self.run.news or self.run.has_ended) and self._clock.now() > limit

    @property
    def is_stuck(self) -> bool:
        return self.progress.has_stalled and self.hangs

    @property
    def is_decisive(self) -> bool:
        """IPOPT calls a point feasible that misses the rows of a square model without a root by 1e-4."""
        answer, check = self.verdict.answer, self.verdict.check
        is_sound = check and (answer.code != FEASIBLE_POINT or check.primal <= PROOF_MARGIN)
        is_solved = answer.claims_solved and (is_sound or not self.attempt.is_rescue)
        return bool(self.form.verdict or self.verdict.is_relaxed or is_solved)

    @property
    def claims_solved(self) -> bool:
        """By its solver's word, whatever the verdict."""
        return self.run.answer is not None and self.run.answer.claims_solved

    @property
    def owes_solution(self) -> bool:
        """It leads, and the check has refused what the plain solver would have called a solution."""
        return self.attempt.leads and not self.is_decisive and (self.claims_solved or self.source is not None)

    @property
    def leaves_no_hope(self) -> bool:
        """It went first, and has ended locally infeasible, or without a solution after a long run."""
        was_long = (self.run.iterations or 0) >= self.attempt.turn.iterations
        return self.attempt.opens and self.status in ("infeasible", *("failed", "limit") * was_long)

    @property
    def standing(self) -> str:
        """Its status, or what its solution lacks."""
        map_, answer = self.form.map, self.run.answer
        if self.form.verdict or self.verdict.is_relaxed:
            return "answered"
        is_incomplete = self.status == "solved" and map_ and answer and incomplete_suffixes(map_, answer)
        return INCOMPLETE if is_incomplete else self.status

    def cost(self, work: int) -> float:
        return work * (self._clock.settings.factorised_cost if self.run.is_factorised else 1)

    def summary(self) -> AttemptSummary:
        attempt, iterations = self.attempt, 0 if self.form.verdict else self.run.iterations
        how = attempt.engine, self.run.is_factorised, dict(attempt.options)
        return AttemptSummary(attempt.name, self.status, iterations, self._seconds, *how)

    def repeats(self, attempt: Attempt, form: Form) -> bool:
        """A program gets both the user's file and ours: ASL has wrong derivatives for some that we mend."""

        def key(attempt: Attempt, form: Form) -> tuple[object, ...]:
            is_own_file = attempt.engine == PROGRAM and form.job.content is not None
            return form.job.shape, attempt.engine, attempt.factorisation, attempt.options, is_own_file

        is_owed = attempt.leads and self.status == "stopped"
        is_alike = not is_owed and key(attempt, form) == key(self.attempt, self.form)
        return is_alike and form.fingerprint() == self.form.fingerprint()

    def read(self) -> None:
        """While a plain solver may yet take its place unseen, its log is held back."""
        try:
            self.run.read()
        except Exception as error:
            self.run.has_ended, self.run.failure = True, go_on_after(error, self.attempt.title)
        if self._log and (self.run.is_under_way or not (self.has_ours or self.attempt.factorisation)):
            self.run.transcript.show(self._log)

    def take_iteration(self) -> None:
        self.progress.note(self.run.news.popleft(), self.run.nonzeros)
        self.position, self._heard_at = self._entry + self.progress.work, self._clock.now()

    def judge(self, trusts_inertia: bool) -> None:
        is_convex = trusts_inertia and self.run.is_convex
        try:
            with self._clock.seconds.of("postsolve"):
                answer = self.run.answer
                judged = self.form.judge(answer, is_convex) if answer else no_answer(self.run.failure)
        except Exception as error:
            judged = no_answer(go_on_after(error, self.attempt.title))
        self.verdict = self.form.verdict or judged
        self.status = self.verdict.answer.status

    def mark_interrupted(self) -> bool:
        """Returns whether it has a point to show for that."""
        answer = self.verdict.answer
        if not self.is_decisive and answer.code != INTERRUPTED:
            message = f"nlpresolve: User requested stop.\nAn earlier attempt said: {answer.message}"
            self.verdict = self.verdict._replace(answer=replace(answer, code=INTERRUPTED, message=message))
        return answer.x is not None

    def close(self) -> None:
        self.run.close()
        self._seconds = self._clock.now() - self.began
        self.status = "stopped" if self.status == "running" else self.status
        if self._log:
            self.run.transcript.show(self._log)
            if self._log.solver and not self.run.has_ended and self.run.iterations is not None:
                self._log.solver(_STOPPED % self.run.iterations)


def best_of(trials: Sequence[Trial]) -> Trial | None:
    """The first that is decisive and lacks nothing. Else the earliest of those that say most.

    None stands if another has reached a clearly better feasible point, but for the plain solver's solution.
    """

    def is_beaten(trial: Trial) -> bool:
        rivals = [
            other for other in trials if other.is_decisive or not (trial.is_decisive and trial.had_original)
        ]
        is_exempt = trial.verdict.level is None and (trial.is_decisive or trial.status == "unbounded")
        return not is_exempt and any(other.verdict.beats(trial.verdict) for other in rivals)

    if interrupted := [trial for trial in trials if trial.verdict.answer.code == INTERRUPTED]:
        return next((trial for trial in trials if trial.is_decisive), interrupted[0])
    unbeaten = [trial for trial in trials if not is_beaten(trial)]
    if decisive := [trial for trial in unbeaten if trial.is_decisive]:
        return min(
            decisive, key=lambda trial: (trial.standing == INCOMPLETE, trial.verdict.onward is not None)
        )
    counting = [
        each
        for each in unbeaten
        if not each.attempt.is_rescue or (each.verdict.level and not each.verdict.answer.claims_solved)
    ]
    is_unbounded = any(trial.status == "unbounded" for trial in counting)
    original_says_more = any(
        each.had_original and each.status in ("limit", "infeasible") for each in counting
    )

    def rank(trial: Trial) -> tuple[bool, ...]:
        """A limit or a failure gives way to "unbounded", and a failure also to the original's ending."""
        answer, status = trial.verdict.answer, trial.status
        is_overruled = status == "failed" and original_says_more
        is_overruled |= status in ("limit", "failed") and is_unbounded
        return status != "doubtful", answer.x is None, status == "stopped", is_overruled

    return min(counting or [each for each in trials if not each.attempt.is_rescue], key=rank, default=None)


def next_start(trial: Trial, trials: Sequence[Trial], is_local: bool) -> Floats | None:
    """Where to go on after a `trial` that has just ended, if anywhere.

    A claim of success is worth it unless it is beaten, and any other point if it beats all. A rough solution
    gets one try. Anything else gets two, and more while they get somewhere.
    """
    verdict, source, others = trial.verdict, trial.source, [each for each in trials if each is not trial]
    if not (is_local or trial.claims_solved):  # any other solver would only repeat its search
        return None
    rivals = [each for each in others if verdict.level or each.is_decisive]
    if trial.claims_solved and (source or not verdict.level):
        is_worth_it = not any(each.verdict.beats(verdict) for each in rivals)
    else:
        is_worth_it = all(verdict.beats(each.verdict) for each in others) or trial.is_decisive
    onward = verdict.onward if is_worth_it else None
    if not source:
        return onward
    if source.is_decisive or trial.status == "unbounded" or (trial.is_decisive and is_worth_it):
        return None if source.is_decisive else onward
    if not source.source:
        return source.verdict.onward if onward is None else onward
    return onward if verdict.beats(source.verdict) or verdict.error < source.verdict.error / 2 else None
