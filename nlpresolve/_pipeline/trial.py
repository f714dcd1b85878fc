"""An attempt that has begun."""

from dataclasses import replace

from .._engines.engine import Run
from .._engines.transcript import Log
from .._errors import go_on_after
from .._model.thresholds import PROOF_MARGIN
from .._restore.postsolve import incomplete_suffixes
from .._restore.verdict import FEASIBLE_POINT, INTERRUPTED, no_answer
from .clock import Clock
from .forms import Form
from .policy import INCOMPLETE, LIBRARY, PROGRAM, REWRITTEN, Attempt
from .progress import Progress
from .result import AttemptSummary

_STOPPED = b"nlpresolve: this attempt was stopped. Number of Iterations: %d\n"  # which Pyomo looks for


class Trial:
    """It began when the solve had done the work `entry`. Only the first has a live `log`."""

    def __init__(self, attempt: Attempt, form: Form, run: Run, entry: int, clock: Clock, log: Log | None):
        self.attempt, self.form, self.run = attempt, form, run
        edges = len(form.job.problem.tape.operand) if form.job.problem else 0
        self.progress = Progress(form.job.shape.n_constraints, attempt.turn, clock.settings, edges)
        self.verdict = no_answer("the solver was stopped")
        self.status = "running"  # then "stopped", or that of its verdict
        self.source: Trial | None = None  # the one from whose point it goes on
        self.position = self._entry = entry
        self._clock, self._log, self._seconds = clock, log, 0.0
        self.began = self._heard_at = clock.now()

    @property
    def had_original(self) -> bool:
        """Whether it gives the solver the model unchanged, and has not been cut short."""
        map_ = self.form.map
        is_changed = self.attempt.is_rescue or (map_ and (map_.stack.steps or map_.rewrites))
        return not is_changed and self.status != "stopped"

    @property
    def is_exact(self) -> bool:
        """Whether it has the model rewritten, and neither reduced nor smoothed."""
        return self.attempt.form == REWRITTEN and not self.attempt.widths

    @property
    def stumbles(self) -> bool:
        """On a form that a later one may have cleared of the cause."""
        return self.progress.stumbles and (self.had_original or self.is_exact)

    @property
    def has_priority(self) -> bool:
        """No other attempt can do better than one on a convex model, so it waits for none."""
        return self.form.is_convex and not self.progress.is_astray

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
        is_checked = self.status == "solved" and self.verdict.check
        return (
            INCOMPLETE
            if is_checked and map_ and answer and incomplete_suffixes(map_, answer)
            else self.status
        )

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
