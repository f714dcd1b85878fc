"""What happens after the first attempt fails or stalls."""

import json
import re
import tarfile
from pathlib import Path

import pytest

import nlpresolve
from nlpresolve._pipeline import clock, plan, progress, race
from nlpresolve._pipeline.rescue import RESCUES

from . import models
from .judging import assert_solves, is_running


def iterates(count, mark="r"):
    """Iterations in IPOPT's format that get nowhere. With `r`, they are in the restoration phase."""
    line = f"%4d{mark} 1.0000000e+00 5.00e+00 1.00e+03   0.7 0.00e+00    -  0.00e+00 0.00e+00   0"
    return f"""awk 'BEGIN {{ for (i = 0; i < {count}; i++) printf "{line}\\n", i }}'"""


STALLS = f"echo $$ >> stalled; {iterates(9999)}; exec sleep 600"  # long enough for any rival to win
REAL = 'exec "$ipopt" "$@"'
# Two iterations, then the status of a failed restoration phase.
FAILS = (
    '"$ipopt" "$1" -AMPL max_iter=2 option_file_name=none; '
    'sed "s/^objno 0 400/objno 0 501/" "$sol" > "$stub.new"; '
    'mv "$stub.new" "$sol"; exit'
)


def first_then(first, later=REAL):
    return f"if mkdir first 2> /dev/null; then {first}; fi; {later}"


def attempts(solution):
    return [(attempt["method"], attempt["status"]) for attempt in solution.report["attempts"]]


def calls():
    return Path("calls").read_text().splitlines()


@pytest.fixture
def short_order(monkeypatch):
    """On `plant`, d2 and ld1 come to different models."""
    monkeypatch.setattr(plan, "RETRY_ORDER", ("d2", "original", "ld1"))


@pytest.mark.parametrize(
    ("trouble", "status"), [(FAILS, "failed"), (STALLS, "stopped")], ids=["fails", "stalls"]
)
def test_rescue_is_reported(cli, model, fake, trouble, status):
    done = cli("solve", model, "--solver", fake(first_then(trouble)), "--report", "report.json")
    report = json.loads(Path("report.json").read_text())
    first, second = report["attempts"]
    assert (first["method"], first["status"], second["status"]) == ("auto", status, "solved")
    assert report["method"] == second["method"] != "auto"
    assert f"solved on retry ({report['method']})" in done.stderr
    assert f"nlpresolve[{report['method']}]: EXIT: Optimal Solution Found." in done.stdout
    assert "solved on retry" in assert_solves(model).message
    assert not any(is_running(pid) for path in Path().glob("stalled") for pid in path.read_text().split())


@pytest.mark.parametrize(
    "switch", [["solve", "model.nl", "--no-retry"], ["model", "-AMPL", "presolve_retry=no"]]
)
def test_retry_can_be_turned_off(cli, model, fake, switch):
    done = cli(*switch, f"presolve_solver={fake(first_then(FAILS))}", code=0 if "-AMPL" in switch else 1)
    assert len(calls()) == 1
    assert "not solved" in done.stderr


def test_another_reduction_is_tried_after_the_original(model, fake, short_order):
    solution = nlpresolve.solve(model, "d2", solver=fake(f'if [ "$name" != ld1 ]; then {FAILS}; fi; {REAL}'))
    assert attempts(solution) == [("d2", "failed"), ("original", "failed"), ("ld1", "solved")]
    assert solution.report["eliminated"] == 1


def test_a_crash_on_the_original_alone_does_not_end_the_retries(model, fake, short_order):
    solver = fake(first_then(FAILS, f'[ "$name" = original ] && exit 1; {REAL}'))
    assert attempts(nlpresolve.solve(model, "d2", solver=solver))[-1] == ("ld1", "solved")


def test_users_own_file_is_tried_even_if_nothing_was_reduced(model, fake):
    solver = fake(f'cmp -s "$1" model.nl || exit 1; {REAL}')
    assert attempts(nlpresolve.solve(model, "none", solver=solver))[-1][1] == "solved"


SILENTLY = '"$ipopt" "$@" > /dev/null'


@pytest.mark.parametrize(("iterations", "winner"), [(1000, "d2"), (2000, "original")])
@pytest.mark.parametrize("is_slow", ["d2", "original"])
def test_the_winner_is_the_one_with_less_work_whichever_ends_sooner(
    model, fake, monkeypatch, iterations, winner, is_slow
):
    """The first gives way after about 800 iterations, and the second enters some 300 later."""
    monkeypatch.setattr(plan, "RETRY_ORDER", ("original",))
    waits = f'[ "$name" = {is_slow} ] && until [ -e done ]; do sleep 0.02; done'
    first = f"{iterates(900)}; {waits}; {SILENTLY}; {iterates(iterations)} | tail -n +901"
    second = f"{waits}; {SILENTLY}; {iterates(100, ' ')}"
    solver = fake(f'if [ "$name" = d2 ]; then {first}; else {second}; fi; touch done')
    solution = nlpresolve.solve(model, "d2", solver=solver)
    assert (solution.status, solution.report["method"]) == ("solved", winner)
    assert ("retry" in solution.message) == (winner != "d2")


def test_a_spare_attempt_that_is_solved_after_its_turn_does_not_count(model, fake, monkeypatch):
    """Whether it would be stopped in time depends on the clock."""
    monkeypatch.setattr(plan, "RETRY_ORDER", ("ld1", "original"))
    solver = fake(first_then(FAILS, f'[ "$name" = original ] && {REAL}; {SILENTLY}; {iterates(1000)}'))
    solution = nlpresolve.solve(model, "d2", solver=solver)
    assert attempts(solution) == [("d2", "failed"), ("ld1", "stopped"), ("original", "solved")]


@pytest.mark.parametrize("hanging", ["d2", "original"])
def test_an_attempt_that_hangs_is_not_waited_for(model, fake, monkeypatch, hanging):
    monkeypatch.setattr(plan, "RETRY_ORDER", ("original",))
    monkeypatch.setattr(progress, "_SILENCE_SECONDS", 0.5)
    first = iterates(20) if hanging == "d2" else iterates(2000)
    script = f'[ "$name" = d2 ] && {first}; [ "$name" = {hanging} ] && exec sleep 600; {SILENTLY}'
    solution = nlpresolve.solve(model, "d2", solver=fake(script))
    assert solution.status == "solved" and (hanging, "stopped") in attempts(solution)


def test_the_original_gets_its_turn_within_a_time_limit(model, fake):
    solver = fake(f'[ "$name" = original ] && {REAL}; exec sleep 600')
    solution = nlpresolve.solve(model, "d2", solver=solver, options={"max_wall_time": 4})
    assert attempts(solution) == [("d2", "stopped"), ("original", "solved")]


def test_time_limit_covers_all_attempts(model, fake):
    """The second would never end, and it is told only of the time that is left."""
    solver = fake(first_then(FAILS, "sleep 600"))
    solution = nlpresolve.solve(model, "auto", solver=solver, options={"max_wall_time": 2})
    first, *later = (status for _, status in attempts(solution))
    assert first == "failed" and set(later) <= {"stopped"}
    limits = [float(re.search(r"max_wall_time=(\S+)", call)[1]) for call in calls()]
    assert limits[0] == 2 and all(limit < 2 for limit in limits[1:])
    assert solution.x is not None


def test_solver_that_ignores_its_time_limit_is_ended(model, fake, monkeypatch):
    monkeypatch.setattr(race, "_OVERRUN_SECONDS", 0)
    # On a slow machine, the original would join the first attempt, or take its place.
    monkeypatch.setattr(clock.Clock, "is_pressing", False)
    monkeypatch.setattr(clock, "_LEEWAY_SECONDS", 60)
    solution = nlpresolve.solve(model, "auto", solver=fake("sleep 600"), options={"max_wall_time": 0.1})
    assert (solution.status, solution.code, attempts(solution)) == ("limit", 402, [("auto", "stopped")])


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
@pytest.mark.parametrize("place", ["argument", "environment", "file"])
def test_a_very_small_iteration_limit_is_a_wish_to_stop(model, ipopt, monkeypatch, solver, place):
    pytest.importorskip("cyipopt")
    if place == "environment":
        monkeypatch.setenv("ipopt_options", "max_iter 2")
    if place == "file":
        Path("ipopt.opt").write_text("# a limit\nmax_iter 2\n")
    solution = nlpresolve.solve(
        model, "auto", solver=solver, options={"max_iter": 2} if place == "argument" else {}
    )
    assert attempts(solution) == [("auto", "limit")]
    assert (solution.code, solution.report["iterations"]) == (400, 2)
    assert solution.x is not None


@pytest.mark.parametrize("in_file", [False, True])
def test_each_attempt_gets_the_whole_iteration_limit(model, fake, short_order, in_file):
    """All but the original are made to crawl."""
    if in_file:
        Path("ipopt.opt").write_text("max_iter 25\n")
    solver = fake(f'[ "$name" = original ] && {REAL}; {REAL} mu_init=1e9 barrier_tol_factor=1e-9 tol=1e-30')
    solution = nlpresolve.solve(model, "d2", solver=solver, options={} if in_file else {"max_iter": 25})
    assert attempts(solution) == [("d2", "limit"), ("original", "solved")]
    assert solution.report["attempts"][0]["iterations"] == 25


@pytest.mark.parametrize("method", ["default", "auto"])
@pytest.mark.parametrize(
    ("solver", "option", "words"),
    [
        ("ipopt", "tolerance=1", "tolerance"),
        ("ipopt", "tol=-1", "OPTION_INVALID"),
        ("ipopt", "max_iter=many", "many"),
        ("ipopt", "linear_solver=ma57", "libhsl"),
        ("pounce", "tolerance=1", "tolerance"),
        ("cyipopt", "tolerance=1", "tolerance"),
        ("cyipopt", "linear_solver=ma57", "IPOPT"),
    ],
)
def test_a_set_up_error_stops_at_once(model, ipopt, method, solver, option, words):
    pytest.importorskip("cyipopt")
    solution = nlpresolve.solve(model, method, solver=solver, options=dict([option.split("=")]))
    assert [status for _, status in attempts(solution)] == ["failed"]
    assert words in solution.message


def test_a_missing_function_stops_at_once(shared, ipopt, tmp_path):
    with tarfile.open(shared / "flowsheets" / "models.tar.xz") as archive:
        archive.extract("pr_flash_opt_init.nl", tmp_path, filter="data")
    solution = nlpresolve.solve("pr_flash_opt_init.nl")
    assert len(attempts(solution)) == 1 and "function cubic_root_l not available" in solution.message


def test_limit_of_another_kind_of_solver_ends_the_solve(model, fake):
    solver = fake('exec "$ipopt" "$@" max_iter=1', name="branch-and-bound")
    assert attempts(nlpresolve.solve(model, "auto", solver=solver)) == [("auto", "limit")]


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
def test_infeasible_model_costs_one_solve_for_each_form_at_most(saved, ipopt, solver):
    pytest.importorskip("cyipopt")
    solution = nlpresolve.solve(saved(models.out_of_reach()), "auto", solver=solver)
    methods = [method for method, _ in attempts(solution) if method not in {each.name for each in RESCUES}]
    assert solution.status == "infeasible" and solution.x is not None
    assert "original" in methods
    assert len(set(methods)) == len(methods) <= len(plan.RETRY_ORDER) + 1 <= 6  # as the manual states
