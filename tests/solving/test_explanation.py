"""A failed solve says why, in the model's names, wherever its caller looks."""

from pathlib import Path

import pyomo.environ as pyo
import pytest

import nlpresolve
import nlpresolve.pyomo
from nlpresolve._diagnose import examine
from nlpresolve._engines.ipopt import cause_in
from nlpresolve._errors import InternalErrorWarning
from tests.reference import Builder, exp, read_answer

from . import models

pytestmark = pytest.mark.usefixtures("ipopt")


def overspecified():
    m = Builder()
    u, v = m.var("u", start=1), m.var("v", start=2)
    m.equal("area", u * v, 6)
    m.equal("diagonal", u**2 + v**2, 13)
    m.equal("cost", exp(u - v) + exp(v - u), 2.5)
    return m


@pytest.mark.parametrize(
    ("command", "code"),
    [
        (["solve", "model.nl"], None),
        (["model", "-AMPL"], 0),
        (["model", "-AMPL", "presolve_solver=cyipopt"], 0),
    ],
    ids=["solve", "ampl", "cyipopt"],
)
def test_the_names_are_on_standard_error_and_in_the_answer(cli, saved, command, code):
    pytest.importorskip("cyipopt")
    saved(overspecified())
    done = cli(*command, code=code)
    for text in (done.stderr, read_answer(Path("model.sol")).message):
        assert "overspecified: 3 equalities for 2 variables" in text
        assert all(f"row {name}" in text for name in ("area", "diagonal", "cost"))


def test_the_stand_in_for_ipopt_explains_without_a_sol_file(cli, saved):
    done = cli(saved(overspecified()), "-AMPL", program="nlpresolve-ipopt", code=None)
    assert "row diagonal" in done.stderr and not Path("model.sol").exists()


def test_equalities_that_outnumber_their_variables_and_disagree_are_called_overspecified(saved):
    m = Builder()
    top = m.var("top")
    m.equal("split", top, 3)
    m.equal("balance", top + 5, 10)
    lines = nlpresolve.solve(saved(m)).message.splitlines()
    assert "overspecified: 2 equalities for 1 variable" in lines[1] and "by proof" in "".join(lines[2:])


def test_the_solvers_verdict_stays_in_front(saved):
    solution = nlpresolve.solve(saved(models.out_of_reach()))
    head, *ours = solution.message.strip().splitlines()
    assert "locally infeasible" in head and all(line.startswith("nlpresolve: ") for line in ours)
    assert "local conflict, not a proof" in ours[0] and len(ours) <= 12 and "row far" in solution.message


@pytest.mark.parametrize("way", ["nlpresolve", "activate"])
def test_pyomo_users_see_it(way):
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(initialize=1), pyo.Var(initialize=1)
    m.disc = pyo.Constraint(expr=m.x**2 + m.y**2 <= 1)
    m.demand = pyo.Constraint(expr=m.x * m.y >= 0.7)
    m.cost = pyo.Objective(expr=m.x)
    if way == "activate":
        nlpresolve.pyomo.activate()
    try:
        solver = pyo.SolverFactory("ipopt" if way == "activate" else way)
        results = solver.solve(m, load_solutions=False)
    finally:
        nlpresolve.pyomo.deactivate()
    assert results.solver.termination_condition == pyo.TerminationCondition.infeasible
    assert "row demand" in results.solver.message and "row disc" in results.solver.message


def test_complementarity_is_pointed_at_a_solver_that_takes_it(saved):
    m = Builder()
    price, excess = m.var("price", 0, start=1), m.var("excess", start=1)
    m.complement("market", excess - 2, price)
    m.minimize((price - 3) ** 2 + excess**2)
    solution = nlpresolve.solve(saved(m))
    assert len(solution.report["attempts"]) == 1
    assert all(word in solution.message for word in ("complementarity", "row market", "Knitro"))


def test_a_singular_model_that_is_solved_gets_a_warning(cli, saved):
    done = cli("solve", saved(models.misplaced_specification(outlet=6)), warns=True)
    answer = read_answer(Path("model.sol"))
    assert answer.code < 100
    assert all(
        "warning: the model is structurally singular" in text for text in (done.stderr, answer.message)
    )


def test_a_claim_that_fails_the_check_is_not_repeated(cli, model, fake):
    shifted = '"$ipopt" "$@" > /dev/null; sed -i.old -E \'s/^[0-9]\\.[0-9]{6,}$/7.5/\' "$sol"'
    done = cli("solve", model, "--solver", fake(shifted), "--no-retry", code=1)
    assert "not solved" in done.stderr and "it claims an optimum" in done.stderr
    assert "Optimal Solution Found" not in done.stderr + read_answer(Path("model.sol")).message


TABLE = b"Overall NLP error.......:   1e-09    1e-09\nNumber of objective function evaluations = 3\n"


@pytest.mark.parametrize(
    ("log", "cause"),
    [
        (b"Error evaluating constraint 3: can't evaluate log(-2).\n" + TABLE, "can't evaluate log(-2)"),
        (b"Exception message: in x.cpp\nEXIT: Problem has too few degrees of freedom.\n", "too few degrees"),
        (b"terminate called after throwing\n  what():  std::bad_alloc\n", "bad_alloc"),
        (TABLE + b"EXIT: Optimal Solution Found.\n", ""),
    ],
)
def test_the_cause_is_the_telling_line_of_the_log(log, cause):
    found, _ = cause_in(log, has_iterated=True)
    assert cause in found and bool(found) == bool(cause)


def test_a_diagnosis_that_breaks_down_costs_no_answer(saved, monkeypatch):
    monkeypatch.setattr(examine, "of_failure", lambda *_: 1 / 0)
    with pytest.warns(InternalErrorWarning, match="the diagnosis"):
        solution = nlpresolve.solve(saved(models.out_of_reach()), retry=False)
    assert solution.status == "infeasible" and solution.x is not None
