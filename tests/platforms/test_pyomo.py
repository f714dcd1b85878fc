"""Pyomo, where it finds no IPOPT program."""

import pytest
from pyomo.contrib.appsi.cmodel import cmodel_available

MODEL = """
import pyomo.environ as pyo
import nlpresolve.pyomo

def solve(solver):
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(initialize=1), pyo.Var(bounds=(None, 3))
    m.link = pyo.Constraint(expr=m.y == m.x**3 + 2)
    m.cost = pyo.Objective(expr=(m.y - 5) ** 2 + 3 * m.x)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    pyo.assert_optimal_termination(solver.solve(m, options={"tol": 1e-9}))
    print(m.y.value, m.dual[m.link])
"""
ACTIVATED = """
solvers = [pyo.SolverFactory(name) for name in {names}]
assert not solvers[0].available(False)
solve(pyo.SolverFactory("nlpresolve"))
nlpresolve.pyomo.activate()
for solver in solvers:
    assert solver.available() and solver.version()[:2] == (3, 14)
    solve(solver)
assert nlpresolve.pyomo.statistics().calls == 1 + len(solvers)
nlpresolve.pyomo.deactivate()
assert not pyo.SolverFactory("ipopt").available(False)
"""


def test_every_interface_solves_while_it_is_activated(bare):
    """At y = 3 and x = 1, stationarity in x makes the dual -1."""
    names = ["ipopt", "ipopt_v2", *["appsi_ipopt"] * bool(cmodel_available)]  # not every wheel has that
    printed = bare("-c", MODEL + ACTIVATED.format(names=names), program="python").stdout
    assert list(map(float, printed.split())) == pytest.approx([3, -1] * (1 + len(names)), abs=1e-6)


def test_an_option_from_pyomo_beats_the_environments(bare, monkeypatch):
    """Pyomo adds ipopt_options to a copy of the environment, which on Windows has it in capitals."""
    monkeypatch.setenv("ipopt_options", "tol=-1")
    script = 'nlpresolve.pyomo.activate(); solve(pyo.SolverFactory("ipopt"))'
    printed = bare("-c", MODEL + script, program="python").stdout
    assert list(map(float, printed.split())) == pytest.approx([3, -1], abs=1e-6)
