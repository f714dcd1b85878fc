"""The `default` method: which form of a model goes first, and what comes after it."""

import json
from pathlib import Path

import pytest

import nlpresolve
from nlpresolve._backends.log import Iteration
from nlpresolve._backends.options import Options
from nlpresolve._formats.outline import Outline
from nlpresolve._pipeline import route
from nlpresolve._pipeline.progress import Progress
from tests.reference import Builder, read_answer, total

from . import models
from .judging import assert_same, assert_solves, plain
from .test_retry import FAILS, REAL, SILENTLY, STALLS, attempts, calls, first_then, iterates

pytestmark = pytest.mark.usefixtures("ipopt", "by_default")


@pytest.mark.parametrize(
    ("sizes", "options", "words", "looks"),
    [
        ((500, 400, 400, True), {}, "small", "never"),
        ((12_000, 11_000, 11_000, True), {}, "struggles", "when astray"),
        ((12_000, 11_000, 5_000, True), {}, "struggles", "never"),
        ((40_000, 39_000, 39_000, True), {}, "little to remove", "at once"),
        ((40_000, 39_000, 5_000, True), {}, "little to remove", "never"),
        ((40_000, 40_000, 40_000, True), {}, "square", "never"),
        ((40_000, 39_000, 39_000, False), {}, "linear", "never"),
        ((40_000, 39_000, 39_000, True), {"warm_start_init_point": "yes"}, "warm start", "never"),
        ((40_000, 39_000, 39_000, True), {"max_iter": 3}, "few iterations", "never"),
    ],
)
def test_the_rule(sizes, options, words, looks):
    chosen = route.choose_route(Outline(*sizes), Options.of(options), may_retry=True)
    assert words in chosen.reason
    assert (chosen.looks_at_once, chosen.looks_when_astray) == (looks == "at once", looks == "when astray")


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
def test_a_small_model_goes_as_it_is_and_is_checked(cli, model, solver):
    done = cli("solve", model, "--solver", solver, "--report", "report.json")
    report = json.loads(Path("report.json").read_text())
    assert (report["method"], report["eliminated"], report["check"]["passed"]) == ("original", 0, True)
    assert done.stderr.count("since it is small") == 1 and "small" in report["reason"]
    assert_same(assert_solves(model), plain(model)[0])


def test_it_can_be_named_and_means_auto_for_a_file(cli, model):
    assert "since it is small" in cli("solve", model, "--method", "Default").stderr
    assert "auto eliminated 3" in cli(model, "small.nl", "--method", "default").stderr
    assert "--paper needs" in cli("solve", model, "--paper", code=2).stderr


def test_a_square_model_keeps_its_root(saved):
    model = saved(models.two_roots())
    assert nlpresolve.solve(model, "lm").x[0] == pytest.approx(-2)
    assert nlpresolve.solve(model).x[0] == plain(model)[0].x[0] == pytest.approx(2)


def test_a_square_model_is_not_solved_again_for_its_duals(saved, fake):
    """The solver's answer to what is left has one dual, on the line after the counts."""
    solver = fake('"$ipopt" "$@"; sed "13s/.*/1e6/" "$sol" > "$stub.new"; mv "$stub.new" "$sol"')
    solution = nlpresolve.solve(saved(models.two_roots(has_objective=True)), "lm", solver=solver)
    assert attempts(solution) == [("lm", "solved")]
    assert abs(solution.x[0]) == pytest.approx(2)


@pytest.fixture
def as_large(monkeypatch):
    monkeypatch.setattr(route, "_MEDIUM", 10)
    monkeypatch.setattr(route, "_LARGE", 10)


@pytest.fixture
def as_medium(monkeypatch):
    monkeypatch.setattr(route, "_MEDIUM", 10)


def test_a_large_model_is_reduced_first_if_it_shrinks(saved, as_large):
    solution = nlpresolve.solve(saved(models.chain(5)))
    assert attempts(solution) == [("auto", "solved")]
    assert "the model is large and auto eliminated 20 of 25" in solution.report["reason"]


def test_a_large_model_that_does_not_shrink_goes_as_it_is(saved, as_large):
    m = Builder()
    xs = [m.var(f"x{k}", start=1) for k in range(12)]
    for k in range(11):
        m.equal(f"circle{k}", xs[k] ** 2 + xs[k + 1] ** 2, 3)
    m.minimize(total((x - 2) ** 2 for x in xs))
    solution = nlpresolve.solve(saved(m))
    assert attempts(solution) == [("original", "solved")] and "little to remove" in solution.report["reason"]


def test_a_medium_model_stays_as_it_is_while_all_goes_well(saved, as_medium):
    solution = nlpresolve.solve(saved(models.chain(5)))
    assert attempts(solution) == [("original", "solved")] and "presolve" not in solution.report["seconds"]


@pytest.mark.parametrize("ending", ["exec sleep 600", SILENTLY], ids=["it goes on", "it ends before we look"])
def test_a_reduction_takes_over_from_a_medium_model_that_goes_astray(saved, fake, as_medium, ending):
    solution = nlpresolve.solve(
        saved(models.chain(5)), solver=fake(first_then(f"{iterates(20)}; {ending}; exit"))
    )
    assert attempts(solution) == [("original", "stopped"), ("auto", "solved")]
    assert "struggles with the original" in solution.report["reason"]


def test_the_original_still_gets_its_turn_after_that(saved, fake, as_medium):
    solver = fake(first_then(STALLS, f'[ "$name" = original ] && {REAL}; {FAILS}'))
    assert attempts(nlpresolve.solve(saved(models.chain(5)), solver=solver))[-1] == ("original", "solved")


def test_a_small_model_that_stalls_and_recovers_keeps_its_own_answer(model, fake):
    solution = nlpresolve.solve(model, solver=fake(f"{SILENTLY}; {iterates(2999)}"))
    assert attempts(solution) == [("original", "solved")]


@pytest.mark.parametrize("trouble", [FAILS, STALLS, "kill -s SEGV $$"], ids=["fails", "stalls", "crashes"])
@pytest.mark.parametrize("call", [["solve", "model.nl"], ["model", "-AMPL"]], ids=["solve", "-AMPL"])
def test_a_reduction_comes_in_when_the_original_does_not_do(cli, model, fake, call, trouble):
    done = cli(*call, f"presolve_solver={fake(first_then(trouble))}")
    assert [line.split()[0] for line in calls()] == ["model" if "-AMPL" in call else "original", "auto"]
    assert "solved on retry, with method auto" in assert_solves(model).message
    assert done.stderr.count("since it is small") == 1


@pytest.mark.parametrize("call", [["solve", "model.nl"], ["model", "-AMPL"]], ids=["solve", "-AMPL"])
def test_a_failure_is_followed_by_a_proof(cli, saved, call):
    saved(models.contradiction())
    cli(*call, code=0 if "-AMPL" in call else 3)
    answer = read_answer("model.sol")
    assert answer.code == 200 and "same" in answer.message


def test_a_failure_is_followed_by_presolves_own_answer(saved, fake):
    solution = nlpresolve.solve(saved(models.nothing_left()), solver=fake("exit 1"))
    assert (solution.status, solution.x.tolist(), len(calls())) == ("solved", [4, 3], 1)


def test_without_a_solver_presolve_may_still_answer(saved):
    assert nlpresolve.solve(saved(models.nothing_left()), solver="no-such-solver").x.tolist() == [4, 3]


@pytest.mark.parametrize("program", ["nlpresolve", "nlpresolve-ipopt"])
@pytest.mark.parametrize(("solver", "is_relaxed"), [("ipopt", True), ("pounce", True), ("bonmin", False)])
def test_the_message_says_if_integers_were_relaxed(cli, saved, program, solver, is_relaxed):
    saved(models.whole_numbers())
    cli("model", "-AMPL", f"presolve_solver={solver}", program=program, warns=is_relaxed)
    answer = read_answer("model.sol")
    assert answer.code < 100
    assert ("relaxed model; 1 integer variables are fractional" in answer.message) == is_relaxed


def test_our_file_of_an_unchanged_model_is_tried_too(saved, fake):
    m = Builder()
    x = m.var("x", start=1)
    m.minimize((x - 2) ** 4 + x**2)
    solution = nlpresolve.solve(saved(m), solver=fake(first_then(FAILS)))
    assert attempts(solution) == [("original", "failed"), ("auto", "solved")]


def test_auto_runs_to_its_end_as_a_later_attempt(model, fake):
    solver = fake(f'[ "$name" = auto ] || {{ {FAILS}; }}; {SILENTLY}; {iterates(2000)}')
    assert ("auto", "solved") in attempts(nlpresolve.solve(model, solver=solver))


def test_a_solver_that_crashes_on_three_forms_is_given_no_more(model, fake):
    assert len(attempts(nlpresolve.solve(model, solver=fake("exit 1")))) == 3


@pytest.mark.parametrize(
    ("violations", "astray_from"),
    [
        ([10, 6, 4, 3.5, 3, 2.9, 2.8, 2.7], None),
        ([10, 9.9, 9.8, 9.7, 9.6, 9.5, 9.4, 9.3], 6),
        ([10, 9.99, 1], 1),
        ([10, 1, 900, 1100, 1], 3),
        ([0, 0, 90, 0, 0, 0, 0, 0], None),
        ([1e-9] * 120, 100),
    ],
    ids=["steady", "slow start", "blocked", "diverging", "a step off a feasible start", "long"],
)
def test_when_an_attempt_has_gone_astray(violations, astray_from):
    progress, flags = Progress(1000, 0.0), []
    for number, violation in enumerate(violations):
        progress.note(Iteration(number, False, violation, 1.0))
        flags.append(progress.is_astray)
    assert (flags.index(True) if any(flags) else None) == astray_from


@pytest.mark.parametrize(
    ("sloppy", "winner"),
    [("tol=0.1 compl_inf_tol=1", "auto"), ("bound_relax_factor=1e-3 constr_viol_tol=1e-3", "original")],
    ids=["stops short", "oversteps a bound, to a lower objective"],
)
def test_an_inaccurate_answer_gives_way_only_to_one_that_is_no_worse(model, fake, sloppy, winner):
    solution = nlpresolve.solve(model, solver=fake(first_then(f"{REAL} {sloppy}")))
    assert (solution.status, solution.report["method"]) == ("solved", winner)
    assert solution.check.passed == (winner == "auto") and len(calls()) > 1
