"""What happens after the first attempt fails or stalls."""

import json
import re
from pathlib import Path

import pytest

import nlpresolve
from nlpresolve._pipeline import plan, race

from . import models
from .judging import assert_solves, is_running

# An endless restoration phase, in IPOPT's format.
STALLS = (
    'echo $$ >> stalled; i=0; while [ $i -lt 999 ]; do printf "%4dr%s\\n" $i '
    '" 1.0000000e+00 5.00e+00 1.00e+03   0.7 0.00e+00    -  0.00e+00 0.00e+00   0"; i=$((i+1)); done; '
    "exec sleep 600"
)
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
    monkeypatch.setattr(race, "_GRACE_SECONDS", 600)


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


def test_stalled_first_attempt_may_still_win(model, fake):
    slow = STALLS.replace("exec sleep 600", "until [ -e rival ]; do sleep 0.02; done")
    solution = nlpresolve.solve(model, solver=fake(first_then(f"{slow}; {REAL}", "touch rival; sleep 600")))
    assert [status for _, status in attempts(solution)] == ["solved", "stopped"]
    assert "retry" not in solution.message


def test_time_limit_covers_all_attempts(model, fake):
    """The second would never end, and it is told only of the time that is left."""
    solver = fake(first_then(FAILS, "sleep 600"))
    solution = nlpresolve.solve(model, solver=solver, options={"max_wall_time": 2})
    assert [status for _, status in attempts(solution)] in (["failed", "stopped"], ["failed"])
    limits = [float(re.search(r"max_wall_time=(\S+)", call)[1]) for call in calls()]
    assert limits[0] == 2 and all(limit < 2 for limit in limits[1:])
    assert solution.x is not None


def test_solver_that_ignores_its_time_limit_is_ended(model, fake, monkeypatch):
    monkeypatch.setattr(race, "_OVERRUN_SECONDS", 0)
    solution = nlpresolve.solve(model, solver=fake("sleep 600"), options={"max_wall_time": 0.1})
    assert (solution.status, solution.code, attempts(solution)) == ("limit", 402, [("auto", "stopped")])


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
@pytest.mark.parametrize("place", ["argument", "environment", "file"])
def test_iteration_limit_is_not_got_round(model, ipopt, monkeypatch, solver, place):
    pytest.importorskip("cyipopt")
    if place == "environment":
        monkeypatch.setenv("ipopt_options", "max_iter 2")
    if place == "file":
        Path("ipopt.opt").write_text("# a limit\nmax_iter 2\n")
    solution = nlpresolve.solve(model, solver=solver, options={"max_iter": 2} if place == "argument" else {})
    assert attempts(solution) == [("auto", "limit")]
    assert (solution.code, solution.report["iterations"]) == (400, 2)
    assert solution.x is not None


@pytest.mark.parametrize("in_file", [False, True])
def test_later_attempts_get_the_iterations_that_are_left(model, fake, in_file):
    if in_file:
        Path("ipopt.opt").write_text("max_iter 5\n")
    solution = nlpresolve.solve(
        model, solver=fake(first_then(FAILS)), options={} if in_file else {"max_iter": 5}
    )
    assert [attempt["iterations"] for attempt in solution.report["attempts"]] == [2, 3]
    assert solution.status != "solved"


def test_limit_of_another_kind_of_solver_ends_the_solve(model, fake):
    solver = fake('exec "$ipopt" "$@" max_iter=1', name="branch-and-bound")
    assert attempts(nlpresolve.solve(model, solver=solver)) == [("auto", "limit")]


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
def test_infeasible_model_costs_one_solve_for_each_form_at_most(saved, ipopt, solver):
    pytest.importorskip("cyipopt")
    solution = nlpresolve.solve(saved(models.out_of_reach()), solver=solver)
    methods = [method for method, _ in attempts(solution)]
    assert solution.status == "infeasible" and solution.x is not None
    assert "original" in methods
    assert len(set(methods)) == len(methods) <= len(plan.RETRY_ORDER) + 1 <= 6  # as the manual states


def test_later_reductions_get_limited_time_once_the_original_has_failed(
    model, fake, short_order, monkeypatch
):
    monkeypatch.setattr(race, "_GRACE_SECONDS", 0.2)
    solution = nlpresolve.solve(model, "d2", solver=fake(f'[ "$name" = ld1 ] && sleep 600; {FAILS}'))
    assert attempts(solution)[:2] == [("d2", "failed"), ("original", "failed")]
    assert attempts(solution)[2:] in ([("ld1", "stopped")], [])
