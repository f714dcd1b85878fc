"""The runner plays hand-written lists, on solvers that follow a script by a clock of their own."""

from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np
import pytest

from nlpresolve._engines.engine import Job, Run
from nlpresolve._engines.ipopt import Iteration
from nlpresolve._engines.options import Options
from nlpresolve._engines.solver import Solver
from nlpresolve._engines.transcript import Log
from nlpresolve._errors import NlpresolveWarning, OutputError
from nlpresolve._model.problem import Answer, Shape
from nlpresolve._model.profile import UNKNOWN_SOLVER
from nlpresolve._pipeline.clock import Clock
from nlpresolve._pipeline.forms import Form
from nlpresolve._pipeline.policy import ASTRAY, ORIGINAL, SLOW, Attempt, Facts, Settings, Turn
from nlpresolve._pipeline.runner import Runner
from nlpresolve._timing import Seconds

# An iteration is 1,000 of work, so a turn is 100 iterations and entering 10.
SETTINGS = Settings(work_per_iteration=0, entry_work=10_000, entry_iterations=0, least_budget=inf)
TURN, SIZE = Turn(100_000, 400), Shape(500, 500)
UNSOLVED = ("failed", "infeasible", "limit")


class Script(NamedTuple):
    """It stalls from its 12th iteration on. With the `code` None it then hangs."""

    iterations: int
    code: int | str | None = 0
    pace: float = 0.01  # seconds for an iteration
    nonzeros: int = 0


class ScriptedRun(Run):
    def __init__(self, script, stage, asked, told):
        super().__init__(asked, told)
        self.script, self.stage, self.told, self.began = script, stage, told, stage.now
        self.process, self.nonzeros, self.is_closed = self, script.nonzeros, False

    def read(self):
        due = min(int((self.stage.now - self.began) / self.script.pace), self.script.iterations)
        for number in range(0 if self.iterations is None else self.iterations + 1, due + 1):
            self._note(Iteration(number, True, 1 / (1 + number), 1.0))
        self.has_ended = due == self.script.iterations and self.script.code is not None
        if self.has_ended and self.script.code != "crash":
            self.answer = Answer("scripted", self.script.code, np.zeros(1))

    def interrupt(self):
        self.script = self.script._replace(iterations=self.iterations + 1, code=403)

    def close(self):
        self.is_closed = True


class Stage:
    """The engine and the clock."""

    def __init__(self, scripts, ctrl_c_at):
        self.scripts, self.now, self.runs, self.ctrl_c_at = scripts, 0.0, [], ctrl_c_at

    def start(self, job, asked, told):
        script = self.scripts[job.name]
        script = script.pop(0) if isinstance(script, list) else script
        if isinstance(script, Exception):
            raise script
        self.runs.append(ScriptedRun(script, self, asked, told))
        return self.runs[-1]

    def wait(self, _):
        self.now += 0.1
        assert self.now < 10_000, "the runner waits for ever"
        if self.now >= self.ctrl_c_at:
            self.ctrl_c_at = inf
            raise KeyboardInterrupt


class ScriptedForm(Form):
    def fingerprint(self):
        return self.job.name


class Played(NamedTuple):
    best: object
    endings: list
    stage: Stage


def play(attempts, scripts, settings=SETTINGS, options=(), ctrl_c_at=inf, is_ctrl_c=bool, began_at=0.0):
    def make(attempt, allowed, point):
        if attempt.form == ORIGINAL:
            return ScriptedForm(Job(attempt.name, SIZE, None))
        return ReducedForm(Job(attempt.name, SIZE, None), Reduced()) if allowed else None

    stage, given = Stage(scripts, ctrl_c_at), Options.gather(options)
    stage.now = began_at
    clock = Clock(0.0, given.time_limit, Seconds(), settings, lambda: stage.now, stage.wait)
    facts = Facts(None, Solver("/scripted"), given, UNKNOWN_SOLVER)
    runner = Runner(make, {"program": stage, "library": stage}, facts, Log(), clock)
    best = runner.play(attempts, is_ctrl_c)
    assert all(run.is_closed for run in stage.runs)
    return Played(best, [(trial.attempt.name, trial.status) for trial in runner.trials], stage)


class Reduced:
    """As much of a map as the runner looks at."""

    rewrites = ()

    class stack:
        steps = ("one",)


class ReducedForm(ScriptedForm):
    def judge(self, answer, is_convex):
        return Form(self.job).judge(replace(answer), is_convex)


def first(name="first", **fields):
    return Attempt(name, name, turn=TURN, leads=True, **fields)


def later(name, **fields):
    return Attempt(name, name, turn=TURN, **{"after": (SLOW, *UNSOLVED)} | fields)


@pytest.mark.parametrize(("iterations", "winner"), [(150, "first"), (170, "second")])
@pytest.mark.parametrize("paces", [(0.001, 0.5), (0.5, 0.001)])
def test_the_winner_is_the_one_with_less_work_whichever_ends_sooner(iterations, winner, paces):
    """The second enters at 110 iterations of the first, and needs 50."""
    scripts = {"first": Script(iterations, 0, paces[0]), "second": Script(50, 0, paces[1])}
    assert play([first(), later("second")], scripts).best.attempt.name == winner


def test_nothing_follows_a_solution():
    assert play([first(), later("second")], {"first": Script(99)}).endings == [("first", "solved")]


@pytest.mark.parametrize(("goes_on", "ending"), [(False, "stopped"), (True, "solved")])
def test_after_its_turn_an_attempt_counts_only_if_it_goes_on(goes_on, ending):
    scripts = {"first": Script(5, 501), "second": Script(105, 0, 1e-4), "third": Script(50)}
    endings = play([first(), later("second", goes_on=goes_on), later("third")], scripts).endings
    assert endings[1:] == [("second", ending), ("third", "stopped" if goes_on else "solved")]


def test_a_rescue_waits_until_all_else_has_ended():
    scripts = {"first": Script(5000, 400), "rescue": Script(1, 501)}
    stage = play([first(), later("rescue", after=UNSOLVED, is_rescue=True)], scripts).stage
    assert stage.runs[1].began >= 50


@pytest.mark.parametrize("hanging", ["first", "second"])
def test_an_attempt_that_hangs_is_not_waited_for(hanging):
    scripts = {"first": Script(20, None), "second": Script(50)}
    if hanging == "second":
        scripts = {"first": Script(900), "second": Script(0, None)}
    played = play([first(), later("second")], scripts)
    assert played.best.status == "solved" and (hanging, "stopped") in played.endings


def test_one_that_goes_astray_is_replaced():
    scripts = {"first": Script(9999), "second": Script(500)}
    played = play([first(), later("second", after=(ASTRAY, SLOW), leads=True)], scripts)
    assert played.endings == [("first", "stopped"), ("second", "solved")] and played.stage.runs[1].began < 1


def test_a_leading_attempt_outlasts_the_budget():
    scripts = {"first": Script(5, 501), ORIGINAL: Script(3000)}
    played = play([first(), later(ORIGINAL, leads=True)], scripts, SETTINGS._replace(least_budget=0))
    assert played.best.status == "solved"


@pytest.mark.parametrize(("iterations", "least", "count"), [(10, 0, 1), (10, 500_000, 5), (300, 0, 8)])
def test_a_failure_costs_the_budget(iterations, least, count):
    """Once the first has ended, that is twice its work, or the least. Each later one does 100,000."""
    names = [f"form{k}" for k in range(20)]
    scripts = {"first": Script(iterations, 200)} | dict.fromkeys(names, Script(9999))
    played = play([first(), *map(later, names)], scripts, SETTINGS._replace(least_budget=least))
    assert (played.best.attempt.name, len(played.endings) - 1) == ("first", count)


@pytest.mark.parametrize(("nonzeros", "ending"), [(2000, "solved"), (400_000, "stopped")])
def test_the_budget_counts_nonzeros(nonzeros, ending):
    scripts = {"first": Script(5, 200), "dense": Script(90, 0, nonzeros=nonzeros)}
    played = play([first(), later("dense", goes_on=True)], scripts, SETTINGS._replace(least_budget=500_000))
    assert played.endings[1] == ("dense", ending)


@pytest.mark.parametrize(
    ("reduction", "ending"),
    [(Script(5, 200), "stopped"), (Script(500, 400), "stopped"), (Script(5, 501), "solved")],
    ids=["infeasible", "a long failure", "a quick failure"],
)
def test_a_stalled_original_concedes_only_where_there_is_little_hope(reduction, ending):
    scripts = {"first": reduction, ORIGINAL: Script(900)}
    played = play([first(), later(ORIGINAL, leads=True, concedes=True)], scripts)
    assert played.endings[-1] == (ORIGINAL, ending)


def test_the_original_gets_its_turn_within_a_time_limit():
    scripts = {"first": Script(0, None), ORIGINAL: Script(5)}
    played = play(
        [first(), later("second"), later(ORIGINAL, leads=True)], scripts, options=["max_wall_time=30"]
    )
    assert played.endings == [("first", "stopped"), (ORIGINAL, "solved")]
    assert played.stage.runs[1].told.time_limit == pytest.approx(20, abs=0.2)


def test_a_time_limit_covers_all_attempts():
    scripts = {"first": Script(500, 501), "second": Script(0, None)}
    played = play(
        [first(), later("second", after=UNSOLVED), later("third")], scripts, options=["max_cpu_time=9"]
    )
    assert played.endings == [("first", "failed"), ("second", "stopped")] and played.stage.now < 9.2


def test_a_solver_that_ignores_its_time_limit_is_ended():
    played = play([first()], {"first": Script(0, None)}, options=["max_wall_time=10"])
    assert played.endings == [("first", "stopped")] and played.stage.now == pytest.approx(25, abs=0.2)


@pytest.mark.parametrize(("began_at", "name", "left"), [(400, "first", 600.5), (1001, ORIGINAL, 0.001)])
def test_the_solver_gets_the_time_that_is_left(began_at, name, left):
    scripts = {name: Script(1)}
    played = play([first(), first(ORIGINAL)], scripts, options=["max_cpu_time=1000"], began_at=began_at)
    assert played.endings == [(name, "solved")] and played.stage.runs[0].told.time_limit == left


def test_a_slow_read_sets_time_aside_for_the_way_back():
    quick, slow = (Clock(0, 1000, Seconds(read=seconds), SETTINGS, lambda: 0) for seconds in (10, 100))
    assert (quick.left(), quick.for_presolve(False), slow.for_presolve(True)) == (920, 460, 0)


@pytest.mark.parametrize(("iterations", "shown"), [(0, []), (3, [("first", "failed")])])
def test_after_a_breakdown_the_plain_solver_runs(iterations, shown):
    scripts = {"first": [Script(iterations, "crash"), Script(5)]}
    played = play([first(engine="library")], scripts)
    assert played.endings == [*shown, ("first", "solved")] and played.best.attempt.engine == "program"


def test_a_full_disk_costs_one_attempt():
    scripts = {"first": Script(5, 200), "second": OutputError("no space"), "third": Script(5, 501)}
    with pytest.warns(NlpresolveWarning, match="method second is not possible: no space"):
        played = play([first(), later("second"), later("third")], scripts)
    assert (
        played.endings == [("first", "infeasible"), ("third", "failed")]
        and played.best.status == "infeasible"
    )


@pytest.mark.parametrize("script", [Script(9999), Script(5, 200)], ids=["it still runs", "it has ended"])
def test_ctrl_c_keeps_the_first_attempts_point(script):
    scripts = {"first": script, "second": Script(9999)}
    best = play([first(), later("second", goes_on=True)], scripts, ctrl_c_at=5, is_ctrl_c=lambda: True).best
    assert (best.attempt.name, best.verdict.answer.code) == ("first", 403)
    assert best.verdict.answer.x is not None


def test_any_other_interrupt_goes_on_to_the_caller():
    with pytest.raises(KeyboardInterrupt):
        play([first()], {"first": Script(9999)}, ctrl_c_at=1)
