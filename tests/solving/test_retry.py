"""What happens after the first attempt fails or stalls."""

import json
import tarfile
from pathlib import Path

import pytest

import nlpresolve
from nlpresolve._pipeline.policy import Settings

from . import models
from .fakes import FAILS, REAL, SHORT, STALLS, attempts, calls, first_then, solve_with
from .judging import assert_solves, is_running


@pytest.mark.parametrize(
    ("trouble", "status"), [(FAILS, "failed"), (STALLS, "stopped")], ids=["fails", "stalls"]
)
def test_rescue_is_reported(cli, model, fake, trouble, status):
    done = cli("solve", model, "-m", "auto", "--solver", fake(first_then(trouble)), "--report", "report.json")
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


def test_another_reduction_is_tried_after_the_original(model, fake):
    solution = solve_with(SHORT, model, "d2", solver=fake(f'if [ "$name" != ld1 ]; then {FAILS}; fi; {REAL}'))
    assert attempts(solution) == [("d2", "failed"), ("original", "failed"), ("ld1", "solved")]
    assert solution.report["eliminated"] == 1


def test_a_crash_on_the_original_alone_does_not_end_the_retries(model, fake):
    solver = fake(first_then(FAILS, f'[ "$name" = original ] && exit 1; {REAL}'))
    assert attempts(solve_with(SHORT, model, "d2", solver=solver))[-1] == ("ld1", "solved")


def test_users_own_file_is_tried_even_if_nothing_was_reduced(model, fake):
    solver = fake(f'cmp -s "$1" model.nl || exit 1; {REAL}')
    assert attempts(nlpresolve.solve(model, "none", solver=solver))[-1][1] == "solved"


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
def test_each_attempt_gets_the_whole_iteration_limit(model, fake, in_file):
    """All but the original are made to crawl."""
    if in_file:
        Path("ipopt.opt").write_text("max_iter 25\n")
    solver = fake(f'[ "$name" = original ] && {REAL}; {REAL} mu_init=1e9 barrier_tol_factor=1e-9 tol=1e-30')
    solution = solve_with(SHORT, model, "d2", solver=solver, options={} if in_file else {"max_iter": 25})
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
    rescues = {each.name for each in Settings().rescues}
    methods = [method for method, _ in attempts(solution) if method not in rescues]
    assert solution.status == "infeasible" and solution.x is not None
    assert "original" in methods
    assert len(set(methods)) == len(methods) <= 6
