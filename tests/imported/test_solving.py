"""With its library, a model with imported functions is reduced, solved and checked like any other."""

import json
import os
import pickle
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import nlpresolve
from tests.formats.answers import text_answer
from tests.reference import Builder, exp, log, random_model, read_answer, total
from tests.solving.judging import assert_same, iterations, plain

from .twins import heater, residuals_on_twin, with_calls

pytestmark = pytest.mark.usefixtures("ipopt")
SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.fixture
def model(saved):
    return saved(with_calls(heater()))


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
@pytest.mark.parametrize(("method", "least"), [("none", 0), ("d2", 4), ("auto", 4), ("lm", 5), ("max", 5)])
def test_the_answer_is_ipopts_and_every_row_is_checked(cli, model, solver, method, least):
    done = cli("solve", model, "-m", method, "--solver", solver, "--no-retry", "--report", "report.json")
    report = json.loads(Path("report.json").read_text())
    assert "goes to the ipopt program" not in done.stderr and report["eliminated"] >= least
    assert report["check"]["passed"] and report["check"]["unchecked_rows"] == 0
    assert_same(read_answer("model.sol"), plain(model)[0])
    assert max(residuals_on_twin(heater(), model, "model.sol")) < 1e-6


@pytest.mark.parametrize("seed", range(2 * int(os.environ.get("NLPRESOLVE_TEST_SEEDS", 10))))
def test_random_models(saved, seed):
    twin = random_model(seed)
    path = saved(with_calls(twin))
    solver, method = ("ipopt", "cyipopt")[seed % 2], ("auto", "max", "d2")[seed % 3]
    solution = nlpresolve.solve(path, method, solver=solver, retry=False, options={"tol": 1e-9})
    nlpresolve.write(solution, "model.sol")
    assert solution.check.unchecked_rows == 0
    assert max(residuals_on_twin(twin, path, "model.sol")) < 1e-5


PYOMO_SCRIPT = """
import json, sys, pyomo.environ as pyo, nlpresolve.pyomo
library, way = sys.argv[1:]
m = pyo.ConcreteModel()
m.apply, m.product = (pyo.ExternalFunction(library=library, function=name) for name in ("apply", "product"))
m.t = pyo.Var(bounds=(1, 5), initialize=2)
m.flow = pyo.Var(bounds=(0.1, 4), initialize=1)
m.reduced, m.vapour, m.duty = (pyo.Var(initialize=start) for start in (0.4, 1.5, 2))
m.scale = pyo.Constraint(expr=m.reduced == m.t / 5)
m.saturation = pyo.Constraint(expr=m.vapour == m.apply("exp", m.reduced))
m.balance = pyo.Constraint(expr=m.duty == m.product(m.flow, "by", m.t, 2))
m.boiling = pyo.Constraint(expr=m.vapour * m.flow >= 2.5)
m.cost = pyo.Objective(expr=m.duty + (m.t - 3) ** 2)
m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
if way == "activate":
    nlpresolve.pyomo.activate()
solver = pyo.SolverFactory("ipopt", executable=way if way.startswith("/") else None)
pyo.assert_optimal_termination(solver.solve(m, logfile="log", options={"tol": 1e-10}))
rows, cols = (list(m.component_data_objects(kind)) for kind in (pyo.Constraint, pyo.Var))
print(json.dumps([m.dual[row] for row in rows] + [col.value for col in cols]))
"""


@pytest.mark.parametrize(
    "way", ["activate", str(Path(sys.prefix, "bin", "nlpresolve-ipopt"))], ids=["in", "out"]
)
def test_pyomos_external_functions(cli, library, monkeypatch, way):
    monkeypatch.delenv("AMPLFUNC")
    monkeypatch.setenv("nlpresolve_options", "presolve_method=max presolve_retry=no")
    expected, found = (
        json.loads(cli("-c", PYOMO_SCRIPT, library, how, program=sys.executable).stdout.replace("\b", ""))
        for how in ("plain", way)
    )
    said = Path("log").read_text()
    assert "eliminated 3 of 5" in said and "residuals on the original model" in said and "warning" not in said
    assert_allclose(found, expected, rtol=1e-7)


@pytest.mark.parametrize(("wrong", "figure"), [("vapour", "primal"), ("saturation", "dual")])
def test_a_wrong_answer_fails_the_check(model, wrong, figure):
    right, names = plain(model)[0], nlpresolve.read(model)
    Path("right.sol").write_bytes(text_answer(right.y, right.x))
    y = right.y + 0.01 * (np.array(names.constraint_names) == wrong)
    x = right.x + 0.01 * (np.array(names.variable_names) == wrong)
    Path("wrong.sol").write_bytes(text_answer(y, x))
    assert nlpresolve.check(model, "right.sol").passed
    check = nlpresolve.check(model, "wrong.sol")
    assert not check.passed and getattr(check, figure) > 1e-3


def test_the_pipeline_and_its_explanation(cli, model, library, monkeypatch):
    monkeypatch.delenv("AMPLFUNC")
    cli("-i", library, model, "small.nl")
    cli(f"-i{library}", "small.nl", "-AMPL", program="ipopt")
    assert 'vapour = apply("exp", ' in cli("explain", "small.nlmap", "vapour").stdout
    assert str(library.name).encode() not in Path("small.nlmap").read_bytes()
    said = cli("postsolve", "small.nlmap", "small.sol", "model.sol", code=2).stderr
    assert "imported functions product, apply" in said and not Path("model.sol").exists()
    cli("postsolve", "small.nlmap", "small.sol", "model.sol", "-i", library)
    assert "unchecked" not in cli("check", model, "model.sol", "-i", library).stdout
    monkeypatch.setenv("AMPLFUNC", str(library))
    assert_same(read_answer("model.sol"), plain(model)[0])


def test_a_stored_map_that_needs_the_library_still_restores_its_answer(cli, monkeypatch):
    """Like the samples of `tests/formats/test_map.py`, it is never regenerated."""
    monkeypatch.setenv("COLUMNS", "80")
    expected = json.loads((SAMPLES / "format3.json").read_text())
    solution = nlpresolve.postsolve(SAMPLES / "format3.nlmap", SAMPLES / "format3.sol")
    for field in ("objective", "x", "duals", "lower_duals", "upper_duals"):
        assert_allclose(getattr(solution, field), expected[field], rtol=1e-9, atol=1e-10, err_msg=field)
    said = cli("explain", SAMPLES / "format3.nlmap", "*", "--all").stdout
    assert said == (SAMPLES / "format3.txt").read_text()


def test_results_can_be_pickled_and_outlive_their_libraries(cli, model):
    reduction = pickle.loads(pickle.dumps(nlpresolve.presolve(model)))
    nlpresolve.write(reduction, "small.nl")
    cli("small.nl", "-AMPL", program="ipopt")
    solution = pickle.loads(pickle.dumps(nlpresolve.postsolve(reduction, "small.sol")))
    assert solution.status == "solved" and nlpresolve.check(model, solution).passed


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
def test_a_complaint_makes_the_solver_step_back(saved, logged, solver):
    twin = Builder()
    x = twin.var("x", start=9)
    twin.minimize(x - 2 * log(x))
    solution = nlpresolve.solve(saved(with_calls(twin)), "auto", solver=solver, retry=False)
    assert solution.x == pytest.approx([2]) and min(float(argument) for _, _, argument in logged()) < 0


def test_a_chain_of_fixed_arguments_is_solved_without_a_solver(saved):
    twin, expected = Builder(), [1.0]
    last = twin.var("x0", 1, 1)
    for k in range(1, 500):
        twin.equal(f"r{k}", now := twin.var(f"x{k}"), exp(-last))
        last, expected = now, [*expected, np.exp(-expected[-1])]
    solution = nlpresolve.solve(saved(with_calls(twin)), "auto", solver="no-such-solver")
    assert solution.status == "solved"
    assert_allclose(sorted(solution.x), sorted(expected))


def test_nothing_is_assumed_of_a_functions_domain_or_range(saved):
    """Nothing uses y, but its row keeps x above 0. And only the library knows that exp is positive."""
    twin = Builder()
    x, y, z = twin.var("x", -5, 5, start=1), twin.var("y"), twin.var("z", lower=0)
    twin.equal("unused", y, log(x))
    twin.equal("positive", z, exp(x))
    twin.minimize((x + 1) ** 2 + z)
    nlpresolve.write(nlpresolve.presolve(saved(with_calls(twin)), "max"), "small.nl")
    assert {"y_bounds", "z_bounds"} <= set(Path("small.row").read_text().split())


def test_a_shared_call_is_written_once(saved):
    twin = Builder()
    x, y = twin.var("x", start=1), twin.var("y")
    twin.equal("defines", y, exp(x))
    for k in range(5):
        twin.row(f"r{k}", y + twin.var(f"z{k}", 0, 1), upper=9)
    twin.minimize(-y)
    nlpresolve.write(reduction := nlpresolve.presolve(saved(with_calls(twin)), "max"), "small.nl")
    assert reduction.eliminated == 1 and Path("small.nl").read_text().count("\nf1 2\n") == 1


def test_the_diagnosis_quotes_the_function_and_presolve_mends_the_start(cli, saved):
    twin = Builder()
    x, y = twin.var("x", start=-0.5), twin.var("y", start=1)
    twin.row("entropy", log(x) + y * y, 1, 2)
    twin.minimize((x - 2) ** 2 + (y - 1) ** 2)
    path = saved(with_calls(twin))
    said = cli("diagnose", path, code=1).stdout
    assert 'in row entropy, apply("log", x) has no value' in said and "log cannot take -0.5" in said
    assert "unevaluated" not in said
    assert nlpresolve.solve(path).x == pytest.approx([2, 1], abs=1e-6)


def test_a_large_model_runs_in_the_worker(cli, saved, logged):
    twin = Builder()
    xs = [twin.var(f"x{k}", start=0.1) for k in range(6000)]
    for k in range(1, len(xs)):
        twin.row(f"r{k}", exp(xs[k - 1]) + xs[k], upper=2 + k % 3)
    twin.minimize(total((x - 1) ** 2 for x in xs))
    path = saved(with_calls(twin))
    done = cli("solve", path, "--no-retry")
    assert "time in the solver: function" in done.stderr
    assert sum(event == "exit" for _, event, _ in logged()) == 2  # the worker's and the helper's
    expected, plain_log = plain(path)
    assert iterations(done.stdout) == iterations(plain_log)
    assert_same(read_answer("model.sol"), expected)
