"""A solve that fails inside Pyomo says why in the model's names, in each interface, and only where wanted."""

import logging
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor

import pyomo.environ as pyo
import pytest
from pyomo.common.log import pyomo_formatter
from pyomo.common.tee import capture_output
from pyomo.contrib.appsi.solvers import Ipopt as AppsiIpopt
from pyomo.contrib.gdpopt.util import SuppressInfeasibleWarning
from pyomo.contrib.solver.solvers.ipopt import Ipopt

import nlpresolve.pyomo
from nlpresolve._pipeline import explanation
from nlpresolve._pyomo.source import Written

from .test_pyomo import plant
from .test_pyomo_diagnosis import plot, splitter, with_variables

INTERFACES = ["ipopt", "nlpresolve", "ipopt_v2", "Ipopt", "appsi_ipopt"]


@pytest.fixture(autouse=True)
def active(ipopt):
    nlpresolve.pyomo.activate()
    yield
    nlpresolve.pyomo.deactivate()


def out_of_reach(demand="demand"):
    """In the unit disc, x y is at most 0.5. Pyomo's presolve takes the copy, and its writer scales y."""
    m = with_variables("x y copy", order=0.7)
    m.disc = pyo.Constraint(expr=m.x**2 + m.y**2 <= 1)
    m.same = pyo.Constraint(expr=m.copy == 2 * m.x)
    m.add_component(demand, pyo.Constraint(expr=m.copy * m.y / 2 >= m.order))
    m.cost = pyo.Objective(expr=m.x)
    m.scaling_factor = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    m.scaling_factor[m.y] = 10
    return m


def on_the_screen(interface, m, caplog):
    """The lines that Pyomo's log and the traceback show, of a solve with every default."""
    raised = []
    try:
        (Ipopt() if interface == "Ipopt" else pyo.SolverFactory(interface)).solve(m)
    except Exception as error:
        raised = traceback.format_exception_only(error)
    text = "\n".join([*map(pyomo_formatter.format, caplog.records), *raised])
    assert "\\x3a" not in text
    return [line.strip(" |") for line in text.splitlines()]


@pytest.mark.parametrize("interface", INTERFACES)
@pytest.mark.parametrize(
    ("build", "title", "culprit"),
    [
        (plot, "3 equalities for 2 variables", "skew = 2.5"),
        (splitter, "2 equalities for 1 variable", "bottom = 5"),
    ],
    ids=["too few degrees of freedom", "by proof"],
)
def test_an_overspecified_model_is_called_so(interface, build, title, culprit, caplog):
    lines = on_the_screen(interface, build(), caplog)
    assert lines.count(f"error: overspecified: {title}") == 1 and f"fixed variable {culprit}" in lines
    assert not any("price" in line for line in lines)


@pytest.mark.parametrize("interface", INTERFACES)
def test_the_last_point_is_judged_in_the_models_own_rows_and_units(interface, caplog):
    lines = on_the_screen(interface, out_of_reach(), caplog)
    assert "fixed variable order = 0.7" in lines and "row disc: x^2 + y^2 <= 1" in lines
    assert any(line.startswith("row demand is off by 0.2:") for line in lines)


@pytest.mark.parametrize("interface", ["ipopt", "ipopt_v2", "appsi_ipopt"])
@pytest.mark.parametrize("labels", [False, True])
def test_a_caller_that_loads_nothing_gets_the_message_and_no_warning(interface, labels, caplog):
    solver = pyo.SolverFactory(interface)
    results = solver.solve(out_of_reach(), load_solutions=False, symbolic_solver_labels=labels)
    head, *rest = results.solver.message.splitlines()
    assert head.endswith("Problem may be infeasible.") and "    |     fixed variable order = 0.7" in rest
    assert not [record for record in caplog.records if record.levelno >= logging.WARNING]


def test_the_new_interface_has_the_message_also_if_pyomos_presolve_stops_the_solve():
    m = with_variables("x", low=1, high=2)
    m.one, m.two = pyo.Constraint(expr=m.x == m.low), pyo.Constraint(expr=m.x**2 == m.high)
    results = Ipopt().solve(m, load_solutions=False, raise_exception_on_nonoptimal_result=False)
    assert results.termination_condition.name == "provenInfeasible"
    assert all(words in results.extra_info.solver_message for words in ("overspecified", "variable high = 2"))


def test_appsis_own_results_have_the_message():
    solver = AppsiIpopt()
    solver.config.load_solution = False
    assert "fixed variable order = 0.7" in solver.solve(out_of_reach()).message


def test_without_time_to_write_the_model_again_the_rows_still_have_names(monkeypatch):
    monkeypatch.setattr(explanation, "_SOURCE_WRITES", 1e9)
    message = pyo.SolverFactory("ipopt").solve(plot(), options={"max_wall_time": 60}).solver.message
    assert "overspecified" in message and "row leans" in message and "fixed variable" not in message


@pytest.mark.parametrize("interface", ["ipopt", "ipopt_v2"])
def test_what_silences_pyomos_warning_silences_ours(interface, caplog, capfd):
    with SuppressInfeasibleWarning():
        results = pyo.SolverFactory(interface).solve(out_of_reach())
    assert "row demand" in results.solver.message
    assert not caplog.records and capfd.readouterr() == ("", "")


@pytest.mark.parametrize("interface", ["ipopt", "ipopt_v2"])
def test_a_caller_that_captures_the_solvers_output_gets_the_diagnosis_there_alone(interface, caplog):
    """So does IDAES's `solver_log`, around solves that may well fail."""
    with capture_output() as output:
        results = pyo.SolverFactory(interface).solve(out_of_reach(), tee=True)
    assert "row demand" in output.getvalue() and "row demand" in results.solver.message
    assert "demand" not in caplog.text and len(caplog.records) == (interface == "ipopt")


def test_a_model_that_is_solved_is_not_asked_for_names(monkeypatch):
    for name in ("names", "diagnose"):
        monkeypatch.setattr(Written, name, lambda *_: pytest.fail("a success needs no names"))
    for interface in ("ipopt", "ipopt_v2", "appsi_ipopt"):
        assert pyo.check_optimal_termination(pyo.SolverFactory(interface).solve(plant()))


@pytest.mark.parametrize("interface", ["ipopt", "appsi_ipopt"])
def test_a_proof_keeps_ipopts_words_and_has_names_in_its_first_line(interface):
    m = splitter()
    m.least = pyo.Objective(expr=m.bill)
    message = pyo.SolverFactory(interface).solve(m, load_solutions=False).solver.message
    assert "row balance" in message.splitlines()[0] and "Problem may be infeasible" in message


def test_a_failed_check_has_names(fake):
    shifted = '"$ipopt" "$@" > /dev/null; sed -i.old -E \'s/^[0-9]\\.[0-9]{6,}$/7.5/\' "$sol"'
    m = with_variables("side")
    m.area = pyo.Constraint(expr=m.side**2 == 2)
    solver = pyo.SolverFactory("ipopt", executable=str(fake(shifted)))
    results = solver.solve(m, load_solutions=False, options={"presolve_retry": "no"})
    assert "fails the check on the original model: area is missed" in results.solver.message


def test_the_warning_of_a_singular_model_has_names(capsys):
    m = with_variables("x y z")
    m.twice = pyo.Constraint([2, 3], rule=lambda m, power: m.x**power == 2**power)
    m.rest = pyo.Constraint(expr=m.y + m.z == m.x)
    assert pyo.check_optimal_termination(pyo.SolverFactory("ipopt").solve(m, tee=True))
    assert "too many equalities among 2 such as twice[" in capsys.readouterr().out


def test_variables_to_keep_need_no_labels(capsys):
    m = with_variables("x y z")
    m.one, m.two = pyo.Constraint(expr=m.y == 2 * m.x), pyo.Constraint(expr=m.z == 3 * m.x)
    m.cost = pyo.Objective(expr=(m.y - 1) ** 2 + m.z**2)
    before = nlpresolve.pyomo.statistics().sped_up
    pyo.SolverFactory("ipopt").solve(m, options={"presolve_method": "d2", "presolve_keep": "x y z"}, tee=True)
    assert nlpresolve.pyomo.statistics().sped_up == before and "warning" not in capsys.readouterr().out


def test_threads_keep_their_names_apart(monkeypatch):
    """Both models are written before either is solved."""
    both_written, answer = threading.Barrier(2, timeout=60), nlpresolve.pyomo._solve

    def answer_together(*arguments):
        both_written.wait()
        return answer(*arguments)

    def message(name):
        settings = {"load_solutions": False, "raise_exception_on_nonoptimal_result": False}
        return Ipopt().solve(out_of_reach(name), **settings).extra_info.solver_message

    monkeypatch.setattr(nlpresolve.pyomo, "_solve", answer_together)
    with ThreadPoolExecutor(2) as pool:
        north, south = pool.map(message, ["north", "south"])
    assert "row north" in north and "south" not in north and "row south" in south and "north" not in south


def test_pyomo_is_as_before_once_it_is_switched_off():
    nlpresolve.pyomo.deactivate()
    message = pyo.SolverFactory("ipopt").solve(out_of_reach(), load_solutions=False).solver.message
    assert "\\x3a" in message and "demand" not in message


@pytest.mark.parametrize("interface", ["ipopt", "ipopt_v2"])
def test_a_rewritten_model_is_solved_and_says_so(interface):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=4)
    m.cost = pyo.Objective(expr=pyo.Expr_if(m.x >= 1, 3 * m.x - 3, 1 - m.x) + 0.1 * m.x**2)
    results = pyo.SolverFactory(interface).solve(m)
    assert pyo.check_optimal_termination(results) and m.x.value == pytest.approx(1)
    assert "rewrote 1 maximum" in results.solver.message and "\\x3a" not in results.solver.message
