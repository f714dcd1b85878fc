"""Plays a list of attempts, and keeps the best answer.

Attempts run side by side at any speed, but their news is taken in the order of counted work: always from the
one that has come least far. So the load on the machine changes when a solve ends, and not how.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext

from .._engines.engine import Engine, Run, with_factorisation
from .._engines.ipopt import NOT_SET_UP, without_output_file
from .._engines.transcript import Log
from .._errors import go_on_after
from .._model.arrays import Floats
from .._system import release_kept_pages
from .choice import best_of, next_start
from .clock import Clock
from .forms import Form
from .policy import (
    ASTRAY,
    NOT_STARTED,
    ONWARD,
    ORIGINAL,
    PROGRAM,
    RUNNING,
    SLOW,
    STALLED,
    STUMBLING,
    Attempt,
    Facts,
    for_form,
    next_smoothing,
    trusts_inertia,
)
from .trial import Trial

Maker = Callable[[Attempt, float, Floats | None], Form | None]  # as `Forms.make`


class Runner:
    def __init__(self, make: Maker, engines: Mapping[str, Engine], facts: Facts, log: Log, clock: Clock):
        self._make, self._engines, self._facts, self._log, self._clock = make, engines, facts, log, clock
        self._trusts_inertia = trusts_inertia(facts, clock.settings)
        self.trials: list[Trial] = []
        self.reason = self.refusal = ""  # why the first went first, and why the last could not begin
        self._live: list[Trial] = []
        self._resumptions: list[Attempt] = []  # they wait for no place in the list, and may come again
        self._work = 0  # how far the solve has come
        self._budget = float("inf")  # the work that is left, once no leading attempt runs

    def play(self, attempts: Sequence[Attempt], is_ctrl_c: Callable[[], bool] = bool) -> Trial | None:
        """The trial that stands. After an interrupt that `is_ctrl_c`, the solver may still give its point."""
        waiting = [attempt for attempt in attempts if ONWARD not in attempt.after]
        self._resumptions = [attempt for attempt in attempts if ONWARD in attempt.after]
        try:
            while waiting or self._live:
                if attempt := self._due(waiting):
                    self._try(attempt)
                elif self._live:
                    self._take_news()
        except KeyboardInterrupt:
            if not (is_ctrl_c() and self._keeps_point()):
                raise
        finally:
            self._stop(self._live)
        return best_of(self.trials)

    def _due(self, waiting: list[Attempt]) -> Attempt | None:
        """Takes it out of the list, with those before it whose occasion has passed."""
        if self._live and self._clock.is_pressing and not any(trial.had_original for trial in self.trials):
            for owed in (each for each in waiting if each.form == ORIGINAL and SLOW in each.after):
                return waiting.pop(waiting.index(owed))
        standing = self._standing()
        if STUMBLING in standing and waiting and standing.isdisjoint(waiting[0].after):
            for early in (each for each in waiting if each.is_urgent and not standing.isdisjoint(each.after)):
                return waiting.pop(waiting.index(early))
        while waiting and standing.isdisjoint(waiting[0].after):
            if self._live and NOT_STARTED not in waiting[0].after:
                return None
            waiting.pop(0)
        return waiting.pop(0) if waiting else None

    def _solution(self) -> Trial | None:
        """The best trial, if that is decisive. This is asked at every iteration, when mostly none is."""
        best = best_of(self.trials) if any(trial.is_decisive for trial in self.trials) else None
        return best if best and best.is_decisive else None

    def _standing(self) -> set[str]:
        for trial in reversed(self._live):
            progress = trial.progress
            is_pressed = progress.is_astray and self._clock.is_pressing
            is_heeded = trial is self.trials[-1] or trial.attempt.opens
            if is_heeded and not (progress.has_had_its_turn or trial.is_stuck or is_pressed):
                if self._solution():
                    return {RUNNING}
                troubles = [STUMBLING, *[STALLED] * progress.has_stalled] * trial.stumbles
                return {ASTRAY if progress.is_astray else RUNNING, *troubles}
        if any(trial.attempt.leads for trial in self._live):
            return {RUNNING if self._solution() else SLOW}
        best = best_of(self.trials)
        ended = {NOT_STARTED if not best else "refused" if self.trials[-1].run.is_refused else best.standing}
        return ended if not self._live or (best and best.is_decisive) else {SLOW, *ended}

    def _try(self, attempt: Attempt, point: Floats | None = None, source: Trial | None = None) -> None:
        settings, is_late = self._clock.settings, bool(self.trials) and self._clock.left() <= 0
        is_needless = attempt.is_twin and not any(each.had_original and each.has_ours for each in self.trials)
        if is_late or is_needless or (self._budget <= 0 and not attempt.leads):
            return
        form = self._make(attempt, self._clock.for_presolve(attempt.opens), point)
        if not form:
            return
        attempt = for_form(attempt, form.job.problem, self._facts, settings)
        if not form.verdict and any(trial.repeats(attempt, form) for trial in self.trials):
            return
        if attempt.opens:
            self._stop(self._live)
            self.reason = form.reason(attempt)
        else:
            is_sequential = attempt.start is not None and attempt.start.is_sequential
            iterations = settings.sequential_iterations if is_sequential else settings.entry_iterations
            self._work += settings.entry_work * (not attempt.is_urgent)
            self._work += iterations * form.job.shape.n_constraints
            self._budget -= iterations * form.job.shape.n_constraints
        so_far = "solved only roughly" if source and source.is_decisive else "not solved so far"
        self._log.note(self.reason if attempt.opens else f"{so_far}; trying {attempt.title}")
        self._start(attempt, form, source)

    def _start(self, attempt: Attempt, form: Form, source: Trial | None) -> None:
        clock = self._clock
        asked = self._facts.options.with_time_left(clock.left(attempt.opens)).overriding(attempt.options)
        told = with_factorisation(asked) if attempt.factorisation else asked
        told = told if attempt.leads else told.on_one_thread()
        told = without_output_file(told) if self.trials else told
        engine = self._engines[attempt.engine]
        try:
            with clock.seconds.of("write") if attempt.engine == PROGRAM else nullcontext():
                run = Run(asked, told) if form.verdict else engine.start(form.job, asked, told)
        except Exception as error:
            if (plain := self._facts.plain(attempt)).engine != attempt.engine:
                return self._start(plain, form, source)
            self.refusal = go_on_after(error, attempt.title, has_answer=bool(self.trials))
            return None
        release_kept_pages()
        trial = Trial(attempt, form, run, self._work, clock, None if self.trials else self._log)
        trial.source = source
        self.trials.append(trial)
        self._live.append(trial)
        self._budget = float("inf") if attempt.leads else self._budget
        return self._end(trial) if form.verdict else None

    def _take_news(self) -> None:
        trial = min(self._live, key=lambda trial: (trial.hangs, not trial.has_priority, trial.position))
        if trial.run.news:
            trial.take_iteration()
            self._budget -= trial.cost(max(trial.position - self._work, 0))
            self._work = max(self._work, trial.position)
            self._stop([trial] * self._is_out(trial))
        elif trial.run.has_ended:
            self._end(trial)
        else:
            self._wait()
            self._stop([each for each in self._live if self._is_overdue(each) and not each.run.has_ended])

    def _wait(self) -> None:
        running = [trial for trial in self._live if not trial.run.has_ended]
        with self._clock.seconds.of("solve"):
            self._clock.wait([trial.run.process for trial in running])
            for trial in running:
                trial.read()

    def _is_out(self, trial: Trial) -> bool:
        attempt, progress = trial.attempt, trial.progress
        if attempt.opens and (best := self._solution()):
            return not self._may_overtake(trial, best)
        if attempt.leads:
            is_lost = attempt.concedes and progress.has_had_its_turn and not progress.is_feasible
            return is_lost and any(each.leaves_no_hope for each in self.trials)
        is_spent = self._budget <= 0 and progress.is_astray
        return is_spent or (progress.has_had_its_turn and not attempt.goes_on)

    def _may_overtake(self, trial: Trial, best: Trial) -> bool:
        """The plain solver goes on beside a solution until it is lost, unless it has seen a better point."""
        map_, level, progress = trial.form.map, best.verdict.level, trial.progress
        if not (trial.attempt.opens and trial.had_original and map_ and level) or best.form.is_convex:
            return False
        sense = map_.profile.sense(map_.original)
        is_better = (progress.lowest if sense > 0 else -progress.highest) < level[0]
        is_over = progress.is_lost and progress.work >= self._clock.settings.entry_work
        return (is_better or not is_over) and not self._clock.is_pressing

    def _is_overdue(self, trial: Trial) -> bool:
        """The first minds the time limit itself, and so keeps its last point.

        But others that ran beside it may have taken processor time from it, which is all that it may count.
        And a client that expects IPOPT may kill us soon after the limit, unless it waits for a log file.
        """
        options, clock = self._facts.options, self._clock
        if not trial.attempt.opens:
            return clock.now() >= clock.deadline or (trial.is_stuck and not trial.attempt.leads)
        if trial.hangs and any(each.is_decisive for each in self.trials):
            return True
        if len(self.trials) > 1 or (options.as_ipopt and "output_file" not in options.values):
            return clock.now() >= clock.last_call
        return clock.now() >= clock.patience(trial.began, options.number("max_wall_time", options.timeout))

    def _end(self, trial: Trial) -> None:
        """The one fallback: if a solver with our code inside it breaks down, it starts again without that."""
        run, attempt, form = trial.run, trial.attempt, trial.form
        plain = self._facts.plain(attempt)
        plain = attempt._replace(factorisation=False) if run.declined and not run.is_under_way else plain
        code = run.answer.code or 0 if run.answer else NOT_SET_UP
        falls_back = plain != attempt and run.has_ended and code >= NOT_SET_UP
        if falls_back and (run.declined or (attempt.factorisation and self._facts.options.schur == "yes")):
            self._log.note(f"IPOPT keeps its linear solver, since {run.declined or 'ours did not work'}")
        if falls_back and not run.is_under_way:  # neither the log nor the report shows it
            self._live.remove(trial)
            self.trials.remove(trial)
            run.close()
            return self._start(plain, form, trial.source)
        trial.judge(self._trusts_inertia)
        self._stop([trial])
        if self._solution() is trial:
            self._stop([other for other in self._live if not self._may_overtake(other, trial)])
        if falls_back and self._clock.left() > 0 and not any(t.repeats(plain, form) for t in self.trials):
            self._log.note(f"IPOPT has broken down with our code inside it; trying {plain.title} without")
            self._start(plain if trial.source else plain._replace(after=(SLOW,)), form, trial.source)
        elif trial.claims_solved or self._facts.solver.is_local:  # any other would only repeat its search
            self._resume(trial)
        return None

    def _resume(self, trial: Trial) -> None:
        verdict, is_settled = trial.verdict, trial.is_decisive and trial.verdict.onward is None
        if trial.attempt.widths[1:] and trial.claims_solved and not is_settled:
            point = verdict.answer.x if verdict.onward is None else verdict.onward
            return self._try(next_smoothing(trial.attempt, self._facts, self._clock.settings), point)
        names = [each.name for each in self._resumptions]
        left = self._resumptions[names.index(trial.attempt.name) + 1 if trial.source else 0 :]
        if left and (point := next_start(trial, self.trials)) is not None:
            self._try(left[0].continuing() if trial.owes_solution else left[0], point, trial)
        return None

    def _stop(self, trials: Sequence[Trial]) -> None:
        settings = self._clock.settings
        for trial in list(trials):
            self._live.remove(trial)
            trial.close()
            if trial.attempt.leads and not any(other.attempt.leads for other in self._live):
                cost = trial.cost(trial.progress.work)
                allowed = max(settings.budget * cost, settings.least_budget - cost)
                is_given_up = trial.status == "stopped" and not any(each.is_decisive for each in self.trials)
                self._budget = 0 if is_given_up else allowed

    def _keeps_point(self) -> bool:
        """As IPOPT does on Ctrl-C, the earliest attempt that leads ends its iteration and gives its point."""
        clock, leading = self._clock, [trial for trial in self._live if trial.attempt.leads][:1]
        self._stop([trial for trial in self._live if trial not in leading])
        for trial in leading:
            trial.run.process.interrupt()
            limit = clock.patience(clock.now(), clock.now() - clock.began)
            while not trial.run.has_ended and clock.now() < limit:
                self._wait()
            trial.judge(self._trusts_inertia)
        best = best_of(self.trials)
        return best is not None and best.mark_interrupted()
