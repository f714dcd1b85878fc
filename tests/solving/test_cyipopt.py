"""The library engine, on cyipopt's IPOPT and on the program's, behaves as the ipopt program does."""

import gzip
import json
import re
import signal
import subprocess
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

import nlpresolve
from nlpresolve._pipeline.policy import Attempt, Settings
from tests.reference import Builder, read_answer, total

from . import models
from .fakes import attempts, solve_with
from .judging import assert_same, assert_solves, iterations, plain

pytest.importorskip("cyipopt")
pytestmark = pytest.mark.usefixtures("ipopt")


def table(log):
    """Iteration, objective and primal infeasibility, while round-off plays no part."""
    rows = re.findall(r"^ +(\d+)r? +(\S+e\S+) (\S+e\S+) ", log, re.MULTILINE)
    return [float(entry) for row in rows[:4] for entry in row]


def assert_like_the_program(model, method="auto", **options):
    def run(solver, engine):
        once = [Attempt(method, method, engine=engine, leads=True)]
        solution = solve_with(once, model, solver=solver, options=options, log=(log := bytearray()).extend)
        assert solution.report["attempts"][0]["engine"] == engine
        nlpresolve.write(solution, "model.sol")
        return read_answer("model.sol"), log.decode()

    expected, expected_log = run("ipopt", "program")
    for answer, log in (run("ipopt", "library"), run("cyipopt", "library")):
        assert "user-set options" in log or log.count("\n") == expected_log.count("\n")
        assert (answer.code, answer.message) == (expected.code, expected.message)
        assert_same(answer, expected)
        assert iterations(log) == iterations(expected_log)
        assert table(log) == pytest.approx(table(expected_log), rel=1e-6, abs=1e-9) and table(log)
    return log


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("method", ["none", "auto", "lm"])
def test_same_answer_and_log(saved, method, maximize):
    model = saved(models.plant(maximize))
    assert_like_the_program(model, method)
    assert_solves(model)


def test_options_of_every_type_from_every_place(model, monkeypatch):
    monkeypatch.setenv("ipopt_options", "mu_init=1 maxit=3")
    Path("ipopt.opt").write_text("bound_push 2d-1\nprint_user_options yes\n")
    log = assert_like_the_program(model, mu_strategy="adaptive", wantsol=1)
    assert iterations(log) == 3 and "bound_push = 0.2" in log and "Tried to set" not in log


def test_the_last_of_an_options_names_wins(model, monkeypatch):
    monkeypatch.setenv("ipopt_options", "maxit=3 max_iter=7 maxit=4 outlev=5")
    assert iterations(assert_like_the_program(model)) == 4


def test_an_approximate_hessian_covers_the_nonlinear_variables_alone(saved):
    m = models.plant()
    m.row("linear", m.var("spare", 0, 5) + m.var("other", 1, 3), 2, 4)
    assert_like_the_program(saved(m), "none", hessian_approximation="limited-memory")


def test_an_approximate_hessian_needs_no_exact_one(saved):
    """That would have 200 million entries."""
    m = Builder()
    xs = [m.var(f"x{k}", start=1) for k in range(20_000)]
    m.minimize((total(xs) / len(xs) - 2) ** 2 + total((x - 2) ** 2 for x in xs))
    solution = nlpresolve.solve(
        saved(m), solver="cyipopt", options={"hessian_approximation": "limited-memory"}
    )
    assert attempts(solution) == [("original", "solved")] and solution.x == pytest.approx(2)


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
def test_both_engines_see_the_unscaled_violation(saved, solver):
    """It is 1e9 at the start, which IPOPT scales to 100, and the limit for feasibility is between the two."""
    m = models.chain(5)
    m.equal("steep", 1e9 * m.var("steep", start=2) ** 2, 3e9)
    settings = Settings(medium=10, feasible=1e4, slow_start=0)
    assert attempts(solve_with(settings, saved(m), solver=solver))[0] == ("original", "stopped")


@pytest.mark.parametrize("option", ["no_such_option=1", "tol=-1", "max_iter=many", "resto.tol=1e-6"])
def test_refused_option_is_named(model, option):
    solution = nlpresolve.solve(model, "auto", solver="cyipopt", options=dict([option.split("=")]))
    assert solution.code == 521 and option in solution.message


@pytest.mark.parametrize("maximize", [False, True])
def test_user_scaling(saved, maximize):
    m = models.plant(maximize)
    m.suffix("scaling_factor", {"b": 8.0, "c": 0.1})
    m.suffix("scaling_factor", {"balance": 0.01}, kind="row")
    m.suffix("scaling_factor", {"objective0": 30.0}, kind="objective")
    log = assert_like_the_program(saved(m), nlp_scaling_method="user-scaling")
    scaled, unscaled = map(float, re.search(r"Objective\.+: +(\S+) +(\S+)", log).groups())
    assert scaled == pytest.approx(30 * unscaled)


@pytest.mark.parametrize("maximize", [False, True])
def test_warm_start(saved, maximize):
    m = models.plant(maximize)
    layout = m.write("model.nl")
    solved, _ = plain(Path("model.nl"))
    m.variables = {name: v._replace(start=solved.x[layout.cols[name]]) for name, v in m.variables.items()}
    m.rows = {name: row._replace(dual=solved.y[layout.rows[name]]) for name, row in m.rows.items()}
    for name, z in (("ipopt_zL_in", solved.z_lower), ("ipopt_zU_in", solved.z_upper)):
        m.suffix(name, {col: float(z[index]) for col, index in layout.cols.items()})
    pushes = {f"warm_start_{what}_push": 1e-9 for what in ("bound", "mult_bound", "slack_bound")}
    log = assert_like_the_program(saved(m), warm_start_init_point="yes", mu_init=1e-9, **pushes)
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


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
@pytest.mark.parametrize(("call", "code"), [(["solve", "model.nl"], 130), (["model", "-AMPL"], 0)])
def test_ctrl_c_writes_the_last_point(saved, solver, call, code):
    """Newton's steps jump to and fro across the solution for ever."""
    m = Builder()
    xs = [m.var(f"x{k}", start=3) for k in range(3)]
    m.minimize(total(abs(x - 0.1) ** 1.5 for x in xs))
    endless = ["accept_every_trial_step=yes", "max_iter=1000000000", "acceptable_iter=0", "tiny_step_tol=0"]
    saved(m)
    with subprocess.Popen(
        ["nlpresolve", *call, f"presolve_solver={solver}", *endless],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        assert any(line.startswith("  20 ") for line in process.stdout)
        process.send_signal(signal.SIGINT)
        log, errors = process.stdout.read(), process.stderr.read()
    answer = read_answer("model.sol")
    assert (process.returncode, answer.code) == (code, 403) and "User requested stop" in errors
    assert len(answer.x) == 3 and iterations(log) > 20
