"""Every route gives the same verdict, and mends what it can."""

import json
import shutil

import pyomo.environ as pyo
import pytest

import nlpresolve
from tests.conftest import program
from tests.reference import Builder, exp, read_answer, read_model, residuals

from .test_kinds import OPTIMA
from .units import InUnits

pytestmark = pytest.mark.usefixtures("ipopt")


@pytest.fixture
def activated():
    nlpresolve.pyomo.activate()
    yield
    nlpresolve.pyomo.deactivate()


def written(name, path):
    OPTIMA[name](m := InUnits())
    m.builder.write(path)
    return path


def methods(solution):
    return [attempt["method"] for attempt in solution.report["attempts"]]


@pytest.mark.parametrize("route", ["-AMPL", "solve", "as IPOPT", "API"])
def test_every_reported_false_success_gets_its_answer(shared, cli, tmp_path, route, subtests):
    program("bonmin")
    cases = json.loads((shared / "reported" / "answers.json").read_text())
    cases = {name: case for name, case in cases.items() if case["kind"] == "false"}
    assert cases
    for name, case in cases.items():
        source, options = shared / "reported" / f"{name}.nl", case.get("options", [])
        path, model = shutil.copy(source, tmp_path / "m.nl"), read_model(source)
        if route == "as IPOPT" and model.integer.any():
            continue
        with subtests.test(name):
            if route == "API":
                solution = nlpresolve.solve(path, options=dict(option.split("=") for option in options))
                nlpresolve.write(solution, tmp_path / "m.sol")
            elif route == "solve":
                cli("solve", path, *options, code=int(case["status"] != "solved"))
            else:
                cli(path, "-AMPL", *options, program="nlpresolve" + "-ipopt" * (route != "-AMPL"))
            answer = read_answer(tmp_path / "m.sol")
            least, most = {"solved": (0, 99), "infeasible": (200, 599), "unbounded": (300, 399)}[
                case["status"]
            ]
            assert least <= answer.code <= most, answer.message
            x = dict(zip(source.with_suffix(".col").read_text().split(), answer.x, strict=True))
            assert {col: x[col] for col in case.get("x", {})} == pytest.approx(case.get("x", {}), abs=1e-6)
            if case["status"] == "solved":
                objective = model.objective(answer.x)
                assert objective == pytest.approx(case.get("objective", objective), abs=1e-5)
                assert objective <= case.get("at_most", objective)
                assert case.get("unchecked") or max(residuals(model, answer)) < 1e-6


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("saddle_at_zero", "improves the objective"),
        ("faint_objective", "improves the objective"),
        ("parts_per_billion", "mercury is missed"),
        ("tiny_range", "k is missed"),
    ],
)
def test_what_is_not_mended_is_no_success_on_any_route(cli, tmp_path, name, reason):
    path = written(name, tmp_path / "m.nl")
    solution = nlpresolve.solve(path, retry=False)
    assert solution.code in (100, 520) and not solution.check.passed and reason in solution.message
    for each in ("nlpresolve", "nlpresolve-ipopt"):
        cli(path, "-AMPL", "presolve_retry=no", program=each, warns=True)
        assert read_answer(tmp_path / "m.sol").code == solution.code
    cli("-m", "none", path, "same.nl")
    cli("same.nl", "-AMPL", program="ipopt")
    assert reason in cli("postsolve", "same.nlmap", "same.sol", "a.sol", code=1).stderr
    assert "FAILED" in cli("check", "same.nl", "same.sol", code=1).stdout


@pytest.mark.parametrize(
    "options", [{"warm_start_init_point": "yes"}, {"hessian_approximation": "limited-memory"}], ids=str
)
@pytest.mark.parametrize("name", ["saddle_at_zero", "steep_start", "tiny_range"])
@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
def test_other_options_and_engines_mend_too(tmp_path, name, options, solver):
    expected = OPTIMA[name](m := InUnits())
    solution, found = m.solve(tmp_path / "m.nl", options=options, solver=solver)
    assert solution.status == "solved"
    assert {col: found[col] for col in expected} == pytest.approx(expected, rel=1e-4)


def test_a_loose_tolerance_is_honoured(tmp_path):
    m = Builder()
    m.minimize((m.var("x", 0, 10, 8) - 2) ** 4 + m.var("y", 1, 2))
    m.write(tmp_path / "m.nl")
    loose = nlpresolve.solve(tmp_path / "m.nl", options={"tol": 1e-3, "compl_inf_tol": 1e-3})
    assert (loose.code, methods(loose)) == (0, ["original"])
    assert not nlpresolve.check(tmp_path / "m.nl", loose).passed


def rectangle():
    m = pyo.ConcreteModel()
    m.w, m.h, m.dual = pyo.Var(), pyo.Var(), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.fits = pyo.Constraint(expr=m.w**2 + m.h**2 <= 18)
    m.area = pyo.Objective(expr=m.w * m.h, sense=pyo.maximize)
    return m


@pytest.mark.usefixtures("activated")
@pytest.mark.parametrize("interface", ["ipopt", "ipopt_v2", "appsi_ipopt"])
def test_pyomo_gets_the_optimum_or_sees_that_there_is_none(interface):
    solver = pyo.SolverFactory(interface)
    assert pyo.check_optimal_termination(solver.solve(m := rectangle()))
    assert (m.w.value, m.h.value, m.dual[m.fits]) == pytest.approx((3, 3, 0.5))
    solver = pyo.SolverFactory(interface)
    results = solver.solve(rectangle(), load_solutions=False, options={"presolve_retry": "no"})
    assert not pyo.check_optimal_termination(results)


def boiler():
    m = pyo.ConcreteModel()
    m.on, m.heat, m.steam = pyo.Var(domain=pyo.Binary), pyo.Var(bounds=(0, None)), pyo.Var()
    m.size = pyo.Constraint(expr=m.heat <= 20 * m.on)
    m.loss = pyo.Constraint(expr=m.steam == 0.5 * m.heat)
    m.cost = pyo.Objective(expr=5 * m.on + (m.steam - 3) ** 2)
    return m


@pytest.mark.usefixtures("activated")
def test_integers_are_honoured_under_our_name_and_relaxed_under_ipopts():
    program("bonmin")
    assert pyo.check_optimal_termination(pyo.SolverFactory("nlpresolve").solve(m := boiler()))
    assert (m.on.value, m.heat.value) == pytest.approx((1, 6))
    assert pyo.check_optimal_termination(pyo.SolverFactory("ipopt").solve(m := boiler()))
    assert m.on.value == pytest.approx(0.275)


def test_presolve_serves_bonmin_and_a_relaxation_is_not_solved(tmp_path):
    program("bonmin")
    boiler().write(str(path := tmp_path / "m.nl"), io_options={"symbolic_solver_labels": True})
    reduced = nlpresolve.solve(path, "auto")
    assert (reduced.status, reduced.report["eliminated"], reduced.objective) == (
        "solved",
        1,
        pytest.approx(5),
    )
    relaxed = nlpresolve.solve(path, solver="ipopt")
    assert (relaxed.code, methods(relaxed)) == (100, ["original"]) and "on is not whole" in relaxed.message
    assert not nlpresolve.check(path, relaxed).passed


def test_an_ordered_set_goes_to_bonmin(tmp_path):
    program("bonmin")
    m = Builder()
    a, b = m.var("a", 0, 5), m.var("b", 0, 5)
    m.row("total", a + b, upper=9)
    m.minimize((a - 1) ** 2 + (b - 4) ** 2)
    m.suffix("sosno", {"a": 1, "b": 1})
    m.suffix("ref", {"a": 1.0, "b": 2.0})
    m.write(tmp_path / "m.nl")
    solution = nlpresolve.solve(tmp_path / "m.nl")
    assert (solution.status, solution.objective) == ("solved", pytest.approx(1))


def two_valleys(path):
    """The deep one is narrow and curved, so that IPOPT is well inside it long before it converges."""
    m = Builder()
    x, y = m.var("x", -2, 14, -1.5), m.var("y", -2, 14, 2)
    m.minimize(
        -50 / (1 + 2 * (y - x**2) ** 2 + 0.002 * (1 - x) ** 2)
        - 5 * exp(-0.02 * ((x - 11) ** 2 + (y - 2) ** 2))
    )
    m.write(path)
    return path


@pytest.mark.parametrize("limit", [11, 13, 15])
def test_no_answer_is_worse_than_a_feasible_point_that_was_reached(tmp_path, limit):
    path, options = two_valleys(tmp_path / "m.nl"), {"max_iter": limit}
    first, last = (
        nlpresolve.solve(path, options=options, retry=False),
        nlpresolve.solve(path, options=options),
    )
    assert first.status == "limit" and methods(last)[1] == "resume-1"
    assert last.objective <= first.objective < -45


def answered(m, folder, x, y):
    m.write(folder / "m.nl")
    lines = "done\n\nOptions", 3, 1, 1, 0, len(y), len(y), len(x), len(x), *y, *x, "objno 0 0\n"
    (folder / "m.sol").write_text("\n".join(map(str, lines)))
    return folder / "m.nl", folder / "m.sol"


@pytest.mark.parametrize(("gap", "passes"), [(1e-3, True), (1e-12, False)])
def test_a_point_at_a_pole_does_not_pass_by_the_luck_of_rounding(tmp_path, gap, passes):
    m = Builder()
    a, b = m.var("a"), m.var("b")
    m.equal("ratio", 1 / (a - b), 1 / ((1 + gap) - 1))
    assert nlpresolve.check(*answered(m, tmp_path, [1 + gap, 1], [0])).passed == passes


def test_wrong_multipliers_are_replaced_and_the_point_stays(tmp_path):
    m = Builder()
    x, y = m.var("x"), m.var("y")
    m.row("line", x + y, lower=2)
    m.row("far", x - y, upper=7)
    m.minimize(x**2 + y**2)
    model, sol = answered(m, tmp_path, [1, 1], [-5, 3])
    assert not nlpresolve.check(model, sol).passed
    reduction = nlpresolve.presolve(model, "none")
    solution = nlpresolve.postsolve(reduction, sol)
    assert (solution.code, [*solution.x]) == (0, [1, 1]) and solution.duals == pytest.approx([2, 0], abs=1e-9)


@pytest.mark.parametrize("size", [5, 4000])
def test_a_saddle_in_one_corner_of_a_large_model_is_found(tmp_path, size):
    m = InUnits()
    chain, wall = [m.var(f"x{k}", start=0) for k in range(size)], m.var("wall", start=0)
    for k in range(1, size):
        m.equal(f"link{k}", chain[k] - 0.5 * chain[k - 1], 1)
    m.minimize((chain[0] - 1) ** 2 + (wall**2 - 4) ** 2)
    solution, found = m.solve(tmp_path / "m.nl")
    assert (solution.status, abs(found["wall"])) == ("solved", pytest.approx(2))


@pytest.mark.parametrize("code", [1, 500])
def test_the_check_confirms_an_optimum_at_which_the_solver_is_stuck(tmp_path, ipopt, code):
    """Pyomo's APPSI interface takes nothing but code 0 for optimal."""
    solver = tmp_path / "stuck-ipopt"
    edit = f'case "$1" in *resume*) sed -i "s/^objno 0 0/objno 0 {code}/" "${{1%.nl}}.sol"; esac'
    solver.write_text(f'#!/bin/sh\n"{ipopt}" "$@"; {edit}\n')
    solver.chmod(0o755)
    solution = nlpresolve.solve(written("tiny_range", tmp_path / "m.nl"), solver=solver)
    assert (solution.code, solution.objective) == (0, pytest.approx(16)) and "confirms" in solution.message
