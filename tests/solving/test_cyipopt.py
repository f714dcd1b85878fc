"""IPOPT in this process behaves as the ipopt program does."""

import gzip
import json
import re
import signal
import subprocess
from pathlib import Path
from unittest.mock import patch

import pytest
from numpy.testing import assert_allclose

import nlpresolve
from nlpresolve._backends import in_process, schur
from nlpresolve._pipeline import plan, progress
from tests.reference import Builder, read_answer, total

from . import models
from .judging import assert_same, assert_solves, eventually, iterations, plain

pytest.importorskip("cyipopt")
pytestmark = pytest.mark.usefixtures("ipopt")


def table(log):
    """Iteration, objective and primal infeasibility, while round-off plays no part."""
    rows = re.findall(r"^ +(\d+)r? +(\S+e\S+) (\S+e\S+) ", log, re.MULTILINE)
    return [float(entry) for row in rows[:4] for entry in row]


def assert_like_the_program(model, capfd, method="auto", **options):
    """The host goes through the same interface of IPOPT's, so it is held to the same."""

    def run(solver):
        solution = nlpresolve.solve(model, method, solver=solver, options=options, log=True, retry=False)
        nlpresolve.write(solution, "model.sol")
        return read_answer("model.sol"), capfd.readouterr().out

    expected, expected_log = run("ipopt")
    with (
        patch.object(schur, "_LEAST_HOSTED", 0),
        patch("nlpresolve._backends.program.lay_out", side_effect=AssertionError),
    ):
        hosted = run("ipopt")
    lists_its_option_file = "user-set options" in expected_log
    assert hosted[1].count("\n") == expected_log.count("\n") + lists_its_option_file
    for answer, log in (hosted, run("cyipopt")):
        assert (answer.code, answer.message) == (expected.code, expected.message)
        assert_same(answer, expected)
        assert iterations(log) == iterations(expected_log)
        assert table(log) == pytest.approx(table(expected_log), rel=1e-6, abs=1e-9) and table(log)
    return log


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("method", ["none", "auto", "lm"])
def test_same_answer_and_log(saved, capfd, method, maximize):
    model = saved(models.plant(maximize))
    assert_like_the_program(model, capfd, method)
    assert_solves(model)


def test_options_of_every_type_from_every_place(model, capfd, monkeypatch):
    monkeypatch.setenv("ipopt_options", "mu_init=1 maxit=3")
    Path("ipopt.opt").write_text("bound_push 2d-1\nprint_user_options yes\n")
    log = assert_like_the_program(model, capfd, mu_strategy="adaptive", wantsol=1)
    assert iterations(log) == 3 and "bound_push = 0.2" in log and "Tried to set" not in log


def test_an_approximate_hessian_will_do(model):
    options = {"hessian_approximation": "limited-memory"}
    nlpresolve.write(
        nlpresolve.solve(model, "auto", solver="cyipopt", options=options, retry=False), "model.sol"
    )
    assert_solves(model)


@pytest.mark.parametrize("option", ["no_such_option=1", "tol=-1", "max_iter=many"])
def test_refused_option_is_named(model, option):
    solution = nlpresolve.solve(model, "auto", solver="cyipopt", options=dict([option.split("=")]))
    assert solution.code == 521 and option in solution.message


@pytest.mark.parametrize("maximize", [False, True])
def test_user_scaling(saved, capfd, maximize):
    m = models.plant(maximize)
    m.suffix("scaling_factor", {"b": 8.0, "c": 0.1})
    m.suffix("scaling_factor", {"balance": 0.01}, kind="row")
    m.suffix("scaling_factor", {"objective0": 30.0}, kind="objective")
    log = assert_like_the_program(saved(m), capfd, nlp_scaling_method="user-scaling")
    scaled, unscaled = map(float, re.search(r"Objective\.+: +(\S+) +(\S+)", log).groups())
    assert scaled == pytest.approx(30 * unscaled)


@pytest.mark.parametrize("maximize", [False, True])
def test_warm_start(saved, capfd, maximize):
    m = models.plant(maximize)
    layout = m.write("model.nl")
    solved, _ = plain(Path("model.nl"))
    m.variables = {name: v._replace(start=solved.x[layout.cols[name]]) for name, v in m.variables.items()}
    m.rows = {name: row._replace(dual=solved.y[layout.rows[name]]) for name, row in m.rows.items()}
    for name, z in (("ipopt_zL_in", solved.z_lower), ("ipopt_zU_in", solved.z_upper)):
        m.suffix(name, {col: float(z[index]) for col, index in layout.cols.items()})
    pushes = {f"warm_start_{what}_push": 1e-9 for what in ("bound", "mult_bound", "slack_bound")}
    log = assert_like_the_program(saved(m), capfd, warm_start_init_point="yes", mu_init=1e-9, **pushes)
    assert iterations(log) <= 2


@pytest.mark.parametrize("method", ["none", "auto"])
def test_step_outside_a_domain_is_cut_back(saved, capfd, method):
    solution = nlpresolve.solve(
        saved(models.steep_logarithm()), method, solver="cyipopt", log=True, retry=False
    )
    assert_allclose(solution.x, [1, 2], atol=1e-6)
    assert "Cutting back alpha due to evaluation error" in capfd.readouterr().out


@pytest.mark.parametrize("shape", ["no objective", "linear", "start outside the domain"])
def test_odd_shapes_end_as_with_the_program(saved, shape):
    m = Builder()
    x, y = m.var("x", 0, 5, 1), m.var("y", start=-1)
    if shape == "no objective":
        m.equal("circle", x**2 + y**2, 2)
        m.equal("line", x + 2 * y, -1.2)
    elif shape == "linear":
        m.row("sum", x + y, 1, 2)
        m.minimize(2 * x + y)
    else:
        m.minimize(x + y**0.5)
    ours, theirs = (nlpresolve.solve(saved(m), "none", solver=s, retry=False) for s in ("cyipopt", "ipopt"))
    assert ours.code == theirs.code == (550 if "domain" in shape else 0)
    assert_allclose(ours.x, theirs.x, atol=1e-6)


@pytest.mark.parametrize("method", ["none", "lm"])
@pytest.mark.parametrize(
    "name", ["Pyomo-pyomo/test_mod_nl1", "coin-or-minotaur/ampl", "coin-or-minotaur/ex4"]
)
def test_ipopts_derivative_checker_passes(shared, capfd, name, method):
    Path("model.nl").write_bytes(gzip.decompress((shared / "corpus" / f"{name}.nl.gz").read_bytes()))
    options = {"derivative_test": "second-order", "point_perturbation_radius": 0.5, "max_iter": 0}
    nlpresolve.solve("model.nl", method, solver="cyipopt", options=options, log=True)
    assert "No errors detected by derivative checker." in capfd.readouterr().out


def test_time_is_broken_down(cli, model, scratch):
    done = cli("solve", model, "--solver", "cyipopt", "--report", "report.json", "--keep-files")
    seconds = json.loads(Path("report.json").read_text())["seconds"]
    assert all(seconds[part] > 0 for part in ("function", "jacobian", "hessian", "other"))
    assert re.search(r"function \d+%, jacobian \d+%, hessian \d+%, other \d+%", done.stderr)
    assert not any(scratch.iterdir())


def test_failed_attempt_is_rescued(model, capfd, monkeypatch):
    """The reduced model's objective has no value anywhere."""

    class Spoiled(in_process.Callbacks):
        def objective(self, x):
            return super().objective(x if len(x) == 6 else x * float("nan"))

    monkeypatch.setattr(in_process, "Callbacks", Spoiled)
    monkeypatch.setattr(plan, "RETRY_ORDER", ("original",))
    solution = nlpresolve.solve(model, "d2", solver="cyipopt", log=True)
    assert (solution.status, solution.report["method"]) == ("solved", "original")
    log = capfd.readouterr().out
    assert log.count("EXIT") == 1 and "nlpresolve[original]:    1 " in log


def test_stalled_attempt_is_overtaken(model, monkeypatch):
    """The first stalls at once, and then hangs."""

    class Waiting(in_process.InProcessRun):
        def _iterate(self, *news):
            goes_on = super()._iterate(*news)
            return goes_on if self._problem.n_vars == 6 else not eventually(lambda: self._is_stopped)

    monkeypatch.setattr(in_process, "InProcessRun", Waiting)
    monkeypatch.setattr(progress, "_PATIENCE", -1)
    monkeypatch.setattr(progress, "_SILENCE_SECONDS", 0.5)
    monkeypatch.setattr(plan, "RETRY_ORDER", ("original",))
    solution = nlpresolve.solve(model, "d2", solver="cyipopt")
    assert [attempt["status"] for attempt in solution.report["attempts"]] == ["stopped", "solved"]
    nlpresolve.write(solution, "model.sol")
    assert_solves(model)


def test_ctrl_c_ends_the_solve(saved):
    """Newton's steps jump to and fro across the solution for ever."""
    m = Builder()
    xs = [m.var(f"x{k}", start=3) for k in range(3)]
    m.minimize(total(abs(x - 0.1) ** 1.5 for x in xs))
    endless = ["accept_every_trial_step=yes", "max_iter=1000000000", "acceptable_iter=0", "tiny_step_tol=0"]
    with subprocess.Popen(
        ["nlpresolve", "solve", saved(m), "--solver", "cyipopt", *endless],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        assert any(line.startswith("  20 ") for line in process.stdout)
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate(timeout=120)
    assert (process.returncode, errors.splitlines()[-1]) == (130, "nlpresolve: interrupted")
    assert not Path("model.sol").exists()
