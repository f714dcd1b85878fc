"""When every form of a model has failed: other starts and strategies, at a bounded cost."""

import json
from pathlib import Path

import pytest

import nlpresolve
from benchmarks.pairs import flowsheets
from nlpresolve._engines.options import ONE_THREAD
from nlpresolve._pipeline.policy import Settings
from nlpresolve._reduce.methods import rescue
from nlpresolve._reduce.restarts import proposer
from tests.reductions.bench import Bench
from tests.reference import Builder, exp, read_answer, read_model, residuals, total

from . import models
from .fakes import FAILS, attempts, calls, solve_with
from .judging import assert_solves, plain

pytestmark = pytest.mark.usefixtures("ipopt")

RESCUES = Settings().rescues


def behind_a_ridge():
    """From the start, each violation is least at -1. The rows hold only from 3 on."""
    m = Builder()
    x = [m.var(f"x{k}", -2, 10, start=-1.3 + 0.1 * k) for k in range(3)]
    for k, each in enumerate(x):
        m.row(f"ridge{k}", each**3 - 3 * each, lower=18)
    m.minimize(total((each + 1) ** 2 for each in x))
    return m


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
def test_another_start_finds_what_no_form_does(saved, solver):
    pytest.importorskip("cyipopt")
    model = saved(behind_a_ridge())
    assert plain(model)[0].code == 200
    solution = nlpresolve.solve(model, solver=solver)
    nlpresolve.write(solution, "model.sol")
    assert assert_solves(model).x == pytest.approx([3, 3, 3])
    assert solution.report["method"] in [each.name for each in RESCUES] and "on retry" in solution.message


def test_a_random_start_is_the_same_every_time(saved):
    settings = Settings(rescues=[each for each in RESCUES if each.name.startswith("restart")])
    first, second = (solve_with(settings, saved(behind_a_ridge())) for _ in range(2))
    assert first.status == "solved" and "a random start" in first.message
    assert (attempts(first), first.x.tobytes()) == (attempts(second), second.x.tobytes())


def recycle(stages=4):
    """Each stage heats its feed, and a share of the last one's product goes back. Every start is far off."""
    m = Builder()
    flows = [m.var(f"flow[{k}]", 1e-8, start=1e-4) for k in range(stages + 1)]
    heats = [m.var(f"t[{k}]", 1, start=1) for k in range(stages + 1)]
    m.equal("mix", flows[0], 100 + 0.6 * flows[-1])
    m.equal("mixed_heat", flows[0] * heats[0], 100 * 300 + 0.6 * flows[-1] * heats[-1])
    for k in range(stages):
        m.equal(f"loss[{k}]", flows[k + 1] * (1 + exp(5 - 2500 / heats[k])), flows[k])
        m.equal(f"heat[{k}]", flows[k + 1] * heats[k + 1], flows[k] * heats[k] + 500)
    return m


def test_the_sequential_start_solves_a_recycle_before_the_solver_begins(saved):
    method = rescue("sequential", False, proposer(True, "midway", 0, 0))
    reduced = Bench(Path()).reduce_with(saved(recycle()), method)
    assert reduced.model.rows(reduced.model.start) == pytest.approx(reduced.model.row_lower, abs=1e-5)
    assert reduced.start["flow[0]"] > 100


@pytest.mark.parametrize("name", ["hda_opt_cold", "methanol_square_cold", "nf_opt_cold"])
def test_a_cold_flowsheet(shared, cli, name):
    (case,) = (each for each in flowsheets() if each.name == name)
    cli("solve", case.model, "-o", "cold.sol", "-q", *case.options)
    assert residuals(read_model(case.model), read_answer(Path("cold.sol"))).primal < 1e-5


def test_every_unexplained_fault_gets_its_answer_or_its_names(shared, cli, subtests):
    cases = json.loads((shared / "faults" / "answers.json").read_text())
    for name, case in ((name, case) for name, case in cases.items() if case["kind"] == "unexplained"):
        with subtests.test(name):
            path = shared / "faults" / f"{name}.nl"
            cli("-o", "fault.sol", path, "-AMPL", warns=True)
            answer, model = read_answer(Path("fault.sol")), read_model(path)
            assert (answer.code < 100) == (case["status"] == "solved"), answer.message
            assert all(f"row {row}" in answer.message for row in case.get("names", ()))
            if "objective" in case:
                assert model.objective(answer.x) == pytest.approx(case["objective"], abs=1e-5)
                assert case.get("unchecked") or max(residuals(model, answer)) < 1e-5


@pytest.mark.parametrize("place", ["argument", "environment", "file"])
def test_an_option_that_the_user_set_is_never_changed(model, fake, monkeypatch, place):
    mine = {"mu_strategy": "monotone", "bound_push": "0.02", "max_iter": "77"}
    if place == "environment":
        monkeypatch.setenv("ipopt_options", " ".join(f"{key}={value}" for key, value in mine.items()))
    if place == "file":
        Path("ipopt.opt").write_text("".join(f"{key} {value}\n" for key, value in mine.items()))
    nlpresolve.solve(model, solver=fake(FAILS), options=mine if place == "argument" else {})
    given = {word for call in calls() for word in call.split() if "=" in word}
    assert {"bound_relax_factor=0", "bound_frac=1e-8"} <= given
    assert {word for word in given if word.partition("=")[0] in mine} <= {f"{k}={v}" for k, v in mine.items()}


@pytest.mark.parametrize("chosen", ["", "3"])
def test_later_attempts_get_one_thread_unless_the_user_chose(model, fake, monkeypatch, chosen):
    for name in ONE_THREAD:
        monkeypatch.delenv(name, raising=False)
    if chosen:
        monkeypatch.setenv("OMP_NUM_THREADS", chosen)
    nlpresolve.solve(model, solver=fake(f'echo "$name=$OMP_NUM_THREADS" >> threads\n{FAILS}'))
    threads = dict(line.split("=") for line in Path("threads").read_text().split())
    assert threads["original"] == chosen
    assert threads["auto"] == threads["restart-1"] == (chosen or "1")


def test_a_solver_of_another_kind_gets_no_rescue(model, fake):
    nlpresolve.solve(model, solver=fake(FAILS, name="branch-and-bound"))
    assert len(calls()) == 2


def test_a_hopeless_model_costs_each_attempt_once_and_keeps_the_solvers_own_answer(saved):
    model = saved(models.out_of_reach())
    solution = nlpresolve.solve(model)
    methods = [method for method, _ in attempts(solution)]
    assert methods[1 - len(RESCUES) :] == [each.name for each in RESCUES if each.name != "positive"]
    assert len(set(methods)) == len(methods) <= 14
    assert (solution.status, solution.report["method"]) == ("infeasible", "original")
    assert solution.x == pytest.approx(plain(model)[0].x)


def test_without_retry_there_is_no_rescue(saved):
    assert attempts(nlpresolve.solve(saved(behind_a_ridge()), retry=False)) == [("original", "infeasible")]


def test_more_equalities_than_variables_are_solved_if_they_agree(cli, saved):
    m = Builder()
    x, y = m.var("x", start=1.2), m.var("y", start=2.5)
    m.equal("circle", x**2 + y**2, 10)
    m.equal("hyperbola", x * y, 3)
    m.equal("cubic", x**3 + y**3, 28)
    done = cli(saved(m), "-AMPL", warns=True)
    assert assert_solves(Path("model.nl")).x == pytest.approx([1, 3])
    assert "structurally singular" in done.stderr
