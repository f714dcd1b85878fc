"""Plays a list of attempts, and keeps the best answer.

Attempts run side by side at any speed, but their news is taken in the order of counted work: always from the
one that has come least far. So the load on the machine changes when a solve ends, and not how.
"""

import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, nullcontext

from .._engines.engine import Engine, Run, with_factorisation
from .._engines.ipopt import NOT_SET_UP, without_output_file
from .._engines.options import Options
from .._engines.transcript import Log
from .._errors import NlpresolveWarning, OutputError, SolverError
from .._restore.verdict import no_answer
from .._system import wait_for
from .._timing import Seconds
from .clock import Clock
from .faults import go_on_after
from .forms import Form
from .policy import ASTRAY, LIBRARY, NOT_STARTED, ORIGINAL, PROGRAM, RUNNING, SLOW, Attempt
from .trial import Trial, best_of, reason_for

Maker = Callable[[Attempt, float], Form | None]  # given the seconds that presolve may take


class Runner:
    """`factorisation` is the file of our library."""

    def __init__(
        self,
        make: Maker,
        engines: Mapping[str, Engine],
        factorisation: str | None,
        options: Options,
        log: Log,
        clock: Clock,
        seconds: Seconds,
    ) -> None:
        self._make, self._engines, self._factorisation = make, engines, factorisation
        self._options, self._log, self._clock, self._seconds = options, log, clock, seconds
        self._settings = clock.settings
        self.trials: list[Trial] = []
        self._live: list[Trial] = []
        self._work = 0  # how far the solve has come
        self._budget = float("inf")  # how far it may come; set whenever no leading attempt runs

    def play(self, attempts: Sequence[Attempt], is_ctrl_c: Callable[[], bool] = bool) -> Trial | None:
        """The trial that stands. After an interrupt that `is_ctrl_c`, the solver may still give its point."""
        with closing(self):
            try:
                self._play(list(attempts))
            except KeyboardInterrupt:
                if not (is_ctrl_c() and self._keeps_point()):
                    raise
        return best_of(self.trials)

    def close(self) -> None:
        self._stop(self._live)
        for engine in self._engines.values():
            engine.close()

    def _play(self, waiting: list[Attempt]) -> None:
        while waiting or self._live:
            standing = self._standing()
            if (
                self._live
                and self._clock.is_pressing
                and not any(t.is_unreduced for t in self.trials if t.counts)
            ):
                if owed := [each for each in waiting if each.form == ORIGINAL and SLOW in each.after][:1]:
                    waiting.remove(owed[0])
                    self._try(owed[0])
                    continue
            if waiting and standing in waiting[0].after:
                self._try(waiting.pop(0))
            elif waiting and (not self._live or waiting[0].after == (NOT_STARTED,)):
                waiting.pop(0)
            else:
                self._take_news()

    def _standing(self) -> str:
        if not self._live:
            best = best_of(self.trials)
            return (
                NOT_STARTED if best is None else "over" if self.trials[-1].run.is_refused else best.standing
            )
        newest = self.trials[-1]
        is_stuck = newest.progress.has_stalled and self._hangs(newest)
        is_pressed = newest.progress.is_astray and self._clock.is_pressing
        if newest not in self._live or newest.progress.has_had_its_turn or is_stuck or is_pressed:
            return SLOW
        return ASTRAY if newest.progress.is_astray else RUNNING

    def _try(self, attempt: Attempt) -> None:
        had_ours = any(trial.is_unreduced and trial.counts and trial.has_ours for trial in self.trials)
        is_spent = self._work > self._budget and not attempt.leads
        if is_spent or (attempt.is_twin and not had_ours) or (self.trials and self._clock.left() <= 0):
            return
        form = self._make(attempt, self._clock.for_presolve(attempt.opens))
        if not form or (not form.verdict and any(trial.repeats(attempt, form) for trial in self.trials)):
            return
        if attempt.opens:
            self._stop(self._live)
            if reason := reason_for(attempt, form):
                self._log.note(reason)
        else:
            self._log.note(f"not solved so far; trying {attempt.title}")
            size, settings = form.job.shape.n_constraints, self._settings
            is_sequential = attempt.start is not None and attempt.start.is_sequential
            iterations = settings.sequential_iterations if is_sequential else settings.entry_iterations
            self._work += settings.entry_work + iterations * size
        self._start(attempt, form)

    def _start(self, attempt: Attempt, form: Form) -> None:
        asked = self._options.with_time_left(self._clock.left(attempt.opens)).overriding(attempt.options)
        told = asked if attempt.leads else asked.on_one_thread()
        told = without_output_file(told) if self.trials else told
        if attempt.factorisation and self._factorisation:
            told = with_factorisation(told, self._factorisation)
        try:
            with self._seconds.of("write") if attempt.engine == PROGRAM else nullcontext():
                run = (
                    Run(asked, told)
                    if form.verdict
                    else self._engines[attempt.engine].start(form.job, asked, told)
                )
        except Exception as error:
            if plain := self._fallback(attempt):
                return self._start(plain, form)
            if self.trials and isinstance(error, OutputError | SolverError):  # nothing found so far is lost
                warnings.warn(f"cannot try {attempt.title}: {error}", NlpresolveWarning, stacklevel=2)
            else:
                go_on_after(error, attempt.title)
            return None
        trial = Trial(attempt, form, run, self._work, self._clock)
        self.trials.append(trial)
        self._live.append(trial)
        self._budget = float("inf") if attempt.leads else self._budget
        return self._end(trial) if form.verdict else None

    def _fallback(self, attempt: Attempt) -> Attempt | None:
        """The same with nothing of ours inside the solver, or with less if there is only the library."""
        plain = attempt.plain if PROGRAM in self._engines else attempt._replace(factorisation=False)
        return plain if plain != attempt else None

    def _take_news(self) -> None:
        trial = min(self._live, key=lambda trial: (self._hangs(trial), trial.position))
        if trial.run.news:
            trial.take_iteration()
            self._work = max(self._work, trial.position)
            if self._is_out(trial):
                self._stop([trial])
        elif trial.run.has_ended:
            self._end(trial)
        else:
            with self._seconds.of("solve"):
                wait_for([each.run.process for each in self._live if not each.run.has_ended])
                for each in self._live:
                    each.read(self._log if each is self.trials[0] else None)
            self._stop([each for each in self._live if self._is_overdue(each)])

    def _is_out(self, trial: Trial) -> bool:
        attempt, progress = trial.attempt, trial.progress
        if attempt.leads:
            n_infeasible = sum(other.status == "infeasible" for other in self.trials)
            return (
                attempt.concedes and progress.has_stalled and n_infeasible >= self._settings.infeasible_forms
            )
        is_spent = self._work > self._budget and progress.is_astray
        return is_spent or (progress.has_had_its_turn and not attempt.goes_on)

    def _hangs(self, trial: Trial) -> bool:
        """Only a clock can tell."""
        clock, run = self._clock, trial.run
        is_late = clock.now() > clock.patience(trial.heard_at, trial.heard_at - clock.began)
        return is_late and not (run.news or run.has_ended)

    def _is_overdue(self, trial: Trial) -> bool:
        """The first minds the time limit itself, and so keeps its last point.

        But others that ran beside it may have taken processor time from it, which is all that it may count.
        And a client that expects IPOPT may kill us soon after the limit, unless it waits for a log file.
        """
        options, clock = self._options, self._clock
        if not trial.attempt.opens:
            is_stuck = not trial.attempt.leads and trial.progress.has_stalled and self._hangs(trial)
            limit = clock.began if is_stuck else clock.deadline
        elif len(self.trials) > 1 or (options.as_ipopt and "output_file" not in options.values):
            limit = clock.last_call
        else:
            limit = clock.patience(trial.began, options.number("max_wall_time", options.timeout))
        return clock.now() >= limit and not trial.run.has_ended

    def _end(self, trial: Trial) -> None:
        run, plain = trial.run, self._fallback(trial.attempt)
        has_broken_down = not trial.form.verdict and (
            run.answer is None or (run.answer.code or 0) >= NOT_SET_UP
        )
        if plain and has_broken_down and not run.is_under_way:  # neither the log nor the report shows it
            if run.declined or (trial.attempt.factorisation and self._options.schur == "yes"):
                why = run.declined or "it did not start with ours"
                self._log.note(f"IPOPT keeps its linear solver, since {why}")
            self._live.remove(trial)
            self.trials.remove(trial)
            run.close()
            only_declined = run.declined and trial.attempt.engine == LIBRARY
            plain = trial.attempt._replace(factorisation=False) if only_declined else plain
            return self._start(plain, trial.form)
        with self._seconds.of("postsolve"):
            try:
                trial.judge()
            except Exception as error:
                trial.verdict = no_answer(go_on_after(error, trial.attempt.title))
        self._stop(self._live if trial.is_decisive else [trial])
        if plain and has_broken_down and self._clock.left() > 0:
            if not any(other.repeats(plain, trial.form) for other in self.trials):
                why = f"gave up, since {run.declined}" if run.declined else "may have broken down"
                self._log.note(f"our code inside IPOPT {why}; trying {plain.title} without it")
                self._start(plain._replace(after=(SLOW,)), trial.form)
        return None

    def _stop(self, trials: Sequence[Trial]) -> None:
        for trial in list(trials):
            self._live.remove(trial)
            trial.close(self._log if trial is self.trials[0] else None)
            if trial.attempt.leads and not any(other.attempt.leads for other in self._live):
                allowed = self._work + self._settings.budget * trial.progress.work
                self._budget = max(allowed, self._settings.least_budget)

    def _keeps_point(self) -> bool:
        """As IPOPT does on Ctrl-C, the earliest attempt that leads ends its iteration and gives its point."""
        leading = [trial for trial in self._live if trial.attempt.leads][:1]
        self._stop([trial for trial in self._live if trial not in leading])
        for trial in leading:
            trial.run.process.interrupt()
            limit = self._clock.patience(self._clock.now(), self._clock.now() - self._clock.began)
            while not trial.run.has_ended and self._clock.now() < limit:
                wait_for([trial.run.process])
                trial.read(self._log if trial is self.trials[0] else None)
            if trial.run.answer:
                trial.judge()
        best = best_of(self.trials)
        return best is not None and best.mark_interrupted()
