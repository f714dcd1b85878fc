"""The `default` method: which form of a model goes first, and what comes after it."""

import json
import re
from pathlib import Path

import pytest

import nlpresolve
from nlpresolve._pipeline.policy import Settings
from tests.reference import Builder, read_answer, read_model, residuals, total

from . import models
from .fakes import FAILS, REAL, SILENTLY, STALLS, attempts, calls, first_then, iterates, solve_with
from .judging import assert_same, assert_solves, plain

pytestmark = pytest.mark.usefixtures("ipopt")

AS_MEDIUM, AS_LARGE = Settings(medium=10), Settings(medium=10, large=10)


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


def test_a_large_model_is_reduced_first_if_it_shrinks(saved):
    solution = solve_with(AS_LARGE, saved(models.chain(5)))
    assert attempts(solution) == [("auto", "solved")]
    assert "the model is large and auto eliminated 20 of 25" in solution.report["reason"]


def test_a_large_model_that_does_not_shrink_goes_as_it_is(saved):
    m = Builder()
    xs = [m.var(f"x{k}", start=1) for k in range(12)]
    for k in range(11):
        m.equal(f"circle{k}", xs[k] ** 2 + xs[k + 1] ** 2, 3)
    m.minimize(total((x - 2) ** 2 for x in xs))
    solution = solve_with(AS_LARGE, saved(m))
    assert attempts(solution) == [("original", "solved")] and "little to remove" in solution.report["reason"]


def test_a_medium_model_stays_as_it_is_while_all_goes_well(saved):
    solution = solve_with(AS_MEDIUM, saved(models.chain(5)))
    assert attempts(solution) == [("original", "solved")] and "presolve" not in solution.report["seconds"]


@pytest.mark.parametrize("ending", ["exec sleep 600", SILENTLY], ids=["it goes on", "it ends before we look"])
def test_a_reduction_takes_over_from_a_medium_model_that_goes_astray(saved, fake, ending):
    solution = solve_with(
        AS_MEDIUM, saved(models.chain(5)), solver=fake(first_then(f"{iterates(20)}; {ending}; exit"))
    )
    assert attempts(solution) == [("original", "stopped"), ("auto", "solved")]
    assert "struggles with the original" in solution.report["reason"]


def test_the_original_still_gets_its_turn_after_that(saved, fake):
    solver = fake(first_then(STALLS, f'[ "$name" = original ] && {REAL}; {FAILS}'))
    assert attempts(solve_with(AS_MEDIUM._replace(resumptions=()), saved(models.chain(5)), solver=solver))[
        -1
    ] == (
        "original",
        "solved",
    )


def test_a_small_model_that_stalls_and_recovers_keeps_its_own_answer(model, fake):
    solution = nlpresolve.solve(model, solver=fake(f"{SILENTLY}; {iterates(2999)}"))
    assert attempts(solution) == [("original", "solved")]


@pytest.mark.parametrize("trouble", [FAILS, STALLS, "kill -s SEGV $$"], ids=["fails", "stalls", "crashes"])
@pytest.mark.parametrize("call", [["solve", "model.nl"], ["model", "-AMPL"]], ids=["solve", "-AMPL"])
def test_a_reduction_comes_in_when_the_original_does_not_do(cli, model, fake, call, trouble):
    done = cli(*call, f"presolve_solver={fake(first_then(trouble))}")
    assert [line.split()[0] for line in calls()] == ["original", "auto"]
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
    assert answer.code // 100 == (is_relaxed and program == "nlpresolve")
    assert ("this answers the relaxed model" in answer.message) == is_relaxed


def test_our_file_of_an_unchanged_model_is_tried_too(saved, fake):
    m = Builder()
    x = m.var("x", start=1)
    m.minimize((x - 2) ** 4 + x**2)
    solution = solve_with(Settings(resumptions=()), saved(m), solver=fake(first_then(FAILS)))
    assert attempts(solution) == [("original", "failed"), ("auto", "solved")]


def test_auto_runs_to_its_end_as_a_later_attempt(model, fake):
    solver = fake(f'[ "$name" = auto ] || {{ {FAILS}; }}; {SILENTLY}; {iterates(2000)}')
    assert ("auto", "solved") in attempts(nlpresolve.solve(model, solver=solver))


@pytest.mark.parametrize(
    "sloppy",
    ["tol=0.1 compl_inf_tol=1", "bound_relax_factor=1e-3 constr_viol_tol=1e-3"],
    ids=["stops short", "oversteps a bound, to a lower objective"],
)
def test_an_inaccurate_answer_is_mended_from_its_point(model, fake, sloppy):
    solution = nlpresolve.solve(model, solver=fake(first_then(f"{REAL} {sloppy}")))
    assert attempts(solution) == [("original", "doubtful"), ("resume-1", "solved")]
    nlpresolve.write(solution, "model.sol")
    assert_solves(model)


@pytest.mark.parametrize("program", ["nlpresolve", "nlpresolve-ipopt"])
def test_an_answer_from_asls_wrong_derivatives_is_caught_on_every_route(cli, shared, program):
    path = shared / "reported" / "nested-expressions.nl"
    for name, command in (("plain.sol", "ipopt"), ("ours.sol", program)):
        cli("-o", name, path, "-AMPL", program=command)
    assert residuals(read_model(path), read_answer("plain.sol")).dual > 1e-3
    assert_solves(path, "ours.sol")


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
@pytest.mark.parametrize(
    "option",
    ["print_level=0", "print_frequency_iter=1000", "suppress_all_output=yes", "output_file=ipopt.log"],
)
def test_what_is_printed_does_not_change_the_attempts(saved, solver, option):
    """Here the original has gone astray after its first iteration."""
    settings, model = AS_MEDIUM._replace(many_iterations=1), saved(models.chain(5))
    log = []
    solution = solve_with(settings, model, solver=solver, options=dict([option.split("=")]), log=log.append)
    assert attempts(solution) == [("original", "stopped"), ("auto", "solved")]
    assert bool(re.search(rb"\]: +1 +\d", b"".join(log))) == option.startswith("output_file")
